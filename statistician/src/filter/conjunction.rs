//! Tests joined by "and", ready for each kind.

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};
use statistician_syntax::spelling;

use super::error::FilterError;
use super::operand::Operand;
use super::test::{Operator, Test, Written, typed};
use crate::book::FieldPath;
use crate::rows::Row;
use crate::schema::{FieldType, Kind, Value};

/// Tests such as `status>=500`, all of which a record must pass.
///
/// A test is a field or a [path](FieldPath), one of `= != < <= > >= ~ !~`, and a value in the
/// field's type. `~` searches with a regex. A list passes if an item does, and a record with no
/// value passes only `field=`. `_kind` is a field too.
///
/// ```
/// use statistician::{Book, Filter};
///
/// let book = Book::from_lines("<client:ip> <status:u16> in <took:duration>")?;
/// let filter = Filter::new(book.kinds()).and("client=10.0.0.0/8")?.and("took>250ms")?;
/// assert!(filter.passes_row(&book.parse("10.1.2.3 200 in 1.5s")?));
/// assert!(!filter.passes_row(&book.parse("10.1.2.3 200 in 90ms")?));
///
/// let error = filter.and("stauts=200").unwrap_err();
/// assert_eq!(error.help(), "did you mean `status`?");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Filter {
    kinds: Vec<KindTests>,
    /// What `2h` is counted back from, in the zone of times that have no offset.
    now: ZonedDateTime,
}

#[derive(Clone, Debug)]
struct KindTests {
    kind: Kind,
    tests: Vec<(FieldPath, Test)>,
    /// Whether `only_kinds` has kept it.
    is_chosen: bool,
    /// Whether any of its records can pass.
    can_pass: bool,
}

impl Filter {
    /// A filter for the records of these kinds, which passes them all.
    pub fn new(kinds: &[Kind]) -> Self {
        let untested = |kind: &Kind| KindTests {
            kind: kind.clone(),
            tests: Vec::new(),
            is_chosen: true,
            can_pass: true,
        };
        Self {
            kinds: kinds.iter().map(untested).collect(),
            now: Timestamp::now().to_zoned_datetime(TimeZone::UTC),
        }
    }

    /// Names the zone of times without an offset, for the tests that follow. It is UTC otherwise.
    #[must_use]
    pub fn zone(mut self, zone: TimeZone) -> Self {
        self.now = self.now.with_time_zone(zone);
        self
    }

    /// Passes only some kinds. The tests that follow are checked against those alone.
    #[must_use]
    pub fn only_kinds(mut self, mut is_chosen: impl FnMut(&Kind) -> bool) -> Self {
        for own in &mut self.kinds {
            own.is_chosen &= is_chosen(&own.kind);
            own.can_pass &= own.is_chosen;
        }
        self
    }

    /// Adds a test.
    ///
    /// # Errors
    ///
    /// If it is no test, no kind has the field, or the value fits the field in none.
    pub fn and(mut self, test: &str) -> Result<Self, FilterError> {
        let (written, now) = (Written::parse(test)?, self.now.clone());
        let paths = FieldPath::in_each(self.chosen().map(|own| &own.kind), written.path);
        if paths.is_err() && written.path == "_kind" {
            return self.and_kind(&written);
        }
        let paths = paths?;
        let test_for = |path: &FieldPath| written.for_path(path, &now);
        some_fit(paths.iter().flatten().map(test_for))?;
        for (own, path) in self.chosen().zip(paths) {
            match path {
                Some(path) => {
                    let test = test_for(&path).unwrap_or_else(|_| written.misfit());
                    own.tests.push((path, test));
                }
                None => own.can_pass &= written.for_type(None, &now)?.accepts(&Value::Null),
            }
        }
        Ok(self)
    }

    fn and_kind(mut self, written: &Written<'_>) -> Result<Self, FilterError> {
        if let Some(name) = written.exact_value()
            && self.kinds.iter().all(|own| own.kind.name() != name)
        {
            let help =
                spelling::advice(name, self.kinds.iter().map(|own| own.kind.name()), "kinds");
            return Err(FilterError::new(format!("there is no kind `{name}`"), help));
        }
        let test = written.for_type(Some(FieldType::Text), &self.now)?;
        self.chosen().for_each(|own| own.can_pass &= test.accepts(&own.kind.name().into()));
        Ok(self)
    }

    /// Passes the records from a time on, by the first time field of each kind.
    ///
    /// The time is a date, a stamp, or a span such as `2h` for two hours ago.
    ///
    /// # Errors
    ///
    /// If no kind has a time field, or the text is no such time.
    pub fn since(self, time: &str) -> Result<Self, FilterError> {
        self.and_time(Operator::AtLeast, time)
    }

    /// As [`since`](Self::since), for the records before a time.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn until(self, time: &str) -> Result<Self, FilterError> {
        self.and_time(Operator::Below, time)
    }

    fn and_time(mut self, operator: Operator, time: &str) -> Result<Self, FilterError> {
        let now = self.now.clone();
        let test_for = |kind: &Kind| {
            let field = &kind.fields()[kind.time_field()?];
            let (path, ty) = (FieldPath::new(kind, field.name())?, field.field_type());
            Some(typed(field.name(), time, ty, &now).map(|operand| match (operand, ty, operator) {
                // A day that has begun before the time goes on after it.
                (Operand::Moment(moment), FieldType::Date, Operator::AtLeast) => {
                    (path, Test::new(operator, Operand::Moment(moment.start_of_day())))
                }
                (operand, ..) => (path, Test::new(operator, operand)),
            }))
        };
        let tests: Vec<_> = self.chosen().map(|own| test_for(&own.kind)).collect();
        if tests.iter().all(Option::is_none) {
            return Err(FilterError::new(
                "there is no time field",
                "give the stamp a type in the rule, as in `<time:time(%F %T)>`, \
                 or test a part of pairs or JSON, as in 'fields.time>=2024-03-01'",
            ));
        }
        some_fit(tests.iter().flatten().cloned())?;
        for (own, test) in self.chosen().zip(tests) {
            match test {
                Some(Ok(test)) => own.tests.push(test),
                _ => own.can_pass = false,
            }
        }
        Ok(self)
    }

    /// The kinds that it has been [kept to](Self::only_kinds), each with its index.
    pub fn kinds(&self) -> impl Iterator<Item = (usize, &Kind)> + Clone {
        let chosen = self.kinds.iter().enumerate().filter(|(_, own)| own.is_chosen);
        chosen.map(|(index, own)| (index, &own.kind))
    }

    fn chosen(&mut self) -> impl Iterator<Item = &mut KindTests> {
        self.kinds.iter_mut().filter(|own| own.is_chosen)
    }

    /// Whether a record passes, given the index of its kind and a value for each of its fields, as
    /// [`Book::parse_into`](crate::Book::parse_into) gives them.
    #[inline]
    pub fn passes(&self, kind: usize, values: &[Value<'_>]) -> bool {
        let own = self.kinds.get(kind).filter(|own| own.can_pass);
        own.is_some_and(|own| own.tests.is_empty() || own.all_hold(values))
    }

    /// Whether a row passes. One that has not the name and the fields of one of the kinds does not.
    pub fn passes_row(&self, row: &Row<Value<'_>>) -> bool {
        self.kind_of(row).is_some_and(|kind| self.passes(kind, row.values()))
    }

    pub(crate) fn kind_of(&self, row: &Row<Value<'_>>) -> Option<usize> {
        self.kinds
            .iter()
            .position(|own| Some(own.kind.name()) == row.kind() && own.kind.names() == row.names())
    }
}

#[cfg(feature = "query")]
impl Filter {
    /// What a test most likely does not mean, though it may.
    pub(crate) fn doubt_about(test: &str) -> Option<&'static str> {
        Written::parse(test).ok()?.doubt()
    }

    /// Whether it looks at the field in this position of a kind.
    pub(crate) fn reads(&self, kind: usize, field: usize) -> bool {
        self.kinds[kind].tests.iter().any(|(path, _)| path.field() == field)
    }

    /// Whether it looks at a time field, or reads text as a time.
    pub(crate) fn compares_times(&self) -> bool {
        let mut tests = self.kinds.iter().flat_map(|own| &own.tests);
        tests.any(|(path, test)| {
            path.item_type().is_some_and(FieldType::is_time) || test.has_moment()
        })
    }
}

impl KindTests {
    #[inline(never)]
    fn all_hold(&self, values: &[Value<'_>]) -> bool {
        self.tests.iter().all(|(path, test)| path.any(values, |item| test.accepts(item)))
    }
}

/// The first error, unless a test fits some kind: a name may have another type in each.
fn some_fit<T>(tests: impl Iterator<Item = Result<T, FilterError>>) -> Result<(), FilterError> {
    let fits = tests.map(|test| test.map(drop));
    fits.reduce(|first, next| first.or_else(|error| next.map_err(|_| error))).unwrap_or(Ok(()))
}
