//! Tests joined by "and", ready for each kind.

use jiff::tz::TimeZone;

use super::error::FilterError;
use super::expression::{Node, Probe, Program, Record};
use super::fields::Fields;
use super::operand::Operand;
use super::test::{Operator, Test, Type, typed};
use crate::rows::Row;
use crate::schema::{FieldType, Kind, Value};

/// Tests such as `status>=500`, all of which a record must pass.
///
/// A test is a field or a [path](crate::FieldPath), one of `= != < <= > >= ~ !~`, and a value in the
/// field's type. `~` searches with a regex. A list passes if an item does, and a record with no
/// value passes only `field=`. `_kind`, `_time`, `_level` and `_message` are fields too.
///
/// Tests are joined by `and`, `or`, `not` and brackets, and their left side may be computed, as in
/// `status in (502, 504) or bytes/1KiB>100`.
///
/// ```
/// use statistician::{Book, Filter};
///
/// let book = Book::from_lines("<client:ip> <status:u16> in <took:duration>")?;
/// let filter = Filter::new(book.kinds()).and("client=10.0.0.0/8")?.and("took>250ms or status>=500")?;
/// assert!(filter.passes_row(&book.parse("10.1.2.3 200 in 1.5s")?));
/// assert!(!filter.passes_row(&book.parse("10.1.2.3 200 in 90ms")?));
///
/// let error = filter.and("stauts=200").unwrap_err();
/// assert_eq!(error.help(), "did you mean `status`?");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Filter {
    pub(crate) fields: Fields,
    pub(crate) tests: Vec<Program>,
}

impl Filter {
    /// A filter for the records of these kinds, which passes them all.
    pub fn new(kinds: &[Kind]) -> Self {
        Self { fields: Fields::of_kinds(kinds, TimeZone::UTC), tests: Vec::new() }
    }

    /// Names the zone of times without an offset, for the tests that follow. It is UTC otherwise.
    #[must_use]
    pub fn zone(mut self, zone: TimeZone) -> Self {
        self.fields.now = super::moment::Now::new(zone.clone());
        self.fields.common = self.fields.common.in_zone(zone).into();
        self
    }

    /// Passes only some kinds. The tests that follow are checked against those alone.
    #[must_use]
    pub fn only_kinds(mut self, mut is_chosen: impl FnMut(&Kind) -> bool) -> Self {
        for (kind, was_chosen) in self.fields.kinds.iter().zip(&mut self.fields.is_chosen) {
            *was_chosen &= is_chosen(kind);
        }
        self
    }

    /// Adds a test.
    ///
    /// # Errors
    ///
    /// If it is no test, no kind has a field, or a value fits its field in none.
    pub fn and(mut self, test: &str) -> Result<Self, FilterError> {
        self.tests.push(self.fields.test(test)?.0);
        Ok(self)
    }

    /// Passes the records from a time on, by the first time field of each kind, or else by the time
    /// in its pairs or JSON.
    ///
    /// The time is a date, a stamp, `today`, `yesterday`, a span such as `2h` for two hours ago, or
    /// a time of day. For dated records, that is on the day of the first to be tested.
    ///
    /// # Errors
    ///
    /// If no kind can have a time, or the text is no such time.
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
        let Fields { kinds, is_chosen, common, now, .. } = &self.fields;
        let test_for = |index: usize| -> Result<Node, FilterError> {
            let declared =
                common.time_field(index).map(|(at, ty)| (kinds[index].fields()[at].name(), ty));
            let (name, ty) = declared.unwrap_or(("_time", FieldType::Timestamp));
            let operand = match Operand::time_of_day(time, now) {
                Some(time) if ty != FieldType::Date => time,
                _ => match (typed(name, time, ty, now)?, ty, operator) {
                    // A day that has begun before the time goes on after it.
                    (Operand::Moment(moment), FieldType::Date, Operator::AtLeast) => {
                        Operand::Moment(moment.start_of_day())
                    }
                    (operand, ..) => operand,
                },
            };
            Ok(Node::Test(Node::Time(common.clone()).into(), vec![Test::new(operator, operand)]))
        };
        let has_time = |index: usize| is_chosen[index] && common.may_have_time(index);
        let tests: Vec<_> = (0..kinds.len()).map(|at| has_time(at).then(|| test_for(at))).collect();
        if !tests.iter().flatten().any(Result::is_ok) {
            let first = tests.into_iter().flatten().find_map(Result::err);
            return Err(first.unwrap_or_else(Fields::no_time));
        }
        let never = || Node::Constant(false.into());
        let nodes: Vec<Node> =
            tests.into_iter().map(|it| it.and_then(Result::ok).unwrap_or_else(never)).collect();
        let text =
            format!("{} {time}", if operator == Operator::Below { "--until" } else { "--since" });
        self.tests.push(Program {
            types: vec![Type::Declared(FieldType::Bool); nodes.len()],
            tests: vec![Probe::new(&text, "_time", nodes.clone())],
            keys: Vec::new(),
            nodes,
            text,
        });
        Ok(self)
    }

    /// The kinds that it has been [kept to](Self::only_kinds), each with its index.
    pub fn kinds(&self) -> impl Iterator<Item = (usize, &Kind)> + Clone {
        self.fields.chosen()
    }

    /// Whether a record passes, given the index of its kind and a value for each of its fields, as
    /// [`Book::parse_into`](crate::Book::parse_into) gives them.
    #[inline]
    pub fn passes(&self, kind: usize, values: &[Value<'_>]) -> bool {
        self.passes_record(&Record::of_values(kind, values))
    }

    #[inline]
    pub(crate) fn passes_record(&self, record: &Record<'_>) -> bool {
        self.fields.is_chosen.get(record.kind) == Some(&true)
            && self.tests.iter().all(|test| test.nodes[record.kind].holds(record))
    }

    /// Whether a row passes. One that has not the name and the fields of one of the kinds does not.
    pub fn passes_row(&self, row: &Row<Value<'_>>) -> bool {
        self.kind_of(row).is_some_and(|kind| self.passes(kind, row.values()))
    }

    pub(crate) fn kind_of(&self, row: &Row<Value<'_>>) -> Option<usize> {
        let is_own = |kind: &Kind| Some(kind.name()) == row.kind() && kind.names() == row.names();
        self.fields.kinds.iter().position(is_own)
    }
}
