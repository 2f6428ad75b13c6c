//! A question as it is written, before it meets a book.

use std::time::Duration;

use statistician_syntax::caret::quote;
use statistician_syntax::spelling;

use super::error::QueryError;
use crate::book::Book;
use crate::filter::Filter;

/// A question about records: which of them count, how they are grouped, and what figures each
/// group gets.
///
/// Its parts are written as on the command line, and may come in any order. They are checked
/// against a book by [`run`](Self::run), [`start`](Self::start) or [`to_filter`](Self::to_filter),
/// before any reading. Stamps, bounds and steps all go by the [zone](Book::zone) of that book.
///
/// ```no_run
/// use statistician::{Book, Logs, Query};
///
/// let book = Book::open("access.toml")?;
/// let query = Query::new().filter("status>=500").by("path").top(10);
/// for row in query.run(&book, Logs::open(["/var/log/nginx"])?)?.rows() {
///     println!("{} failed {} times", row.values()[0], row.values()[1]);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Query {
    kind: Option<String>,
    filters: Vec<String>,
    since: Option<String>,
    until: Option<String>,
    pub(super) by: Vec<String>,
    pub(super) every: Option<Duration>,
    pub(super) of: Option<String>,
    pub(super) distinct: Option<String>,
    rate: Vec<String>,
    pub(super) top: Option<usize>,
    pub(super) max_groups: Option<u32>,
}

impl Query {
    /// The question that counts all records.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps only the records of one kind.
    pub fn kind(self, name: impl Into<String>) -> Self {
        Self { kind: Some(name.into()), ..self }
    }

    /// Keeps only the records that pass a [test](Filter), such as `status>=500`, as `--where` does.
    /// Each call adds one.
    pub fn filter(mut self, test: impl Into<String>) -> Self {
        self.filters.push(test.into());
        self
    }

    /// Keeps only the records from a time on: a date, a stamp, or `2h` for two hours ago.
    pub fn since(self, time: impl Into<String>) -> Self {
        Self { since: Some(time.into()), ..self }
    }

    /// Keeps only the records before a time.
    pub fn until(self, time: impl Into<String>) -> Self {
        Self { until: Some(time.into()), ..self }
    }

    /// Groups by a field or a [path](crate::FieldPath). `_kind` and `_file` are fields too. Each
    /// call adds one.
    pub fn by(mut self, key: impl Into<String>) -> Self {
        self.by.push(key.into());
        self
    }

    /// Groups by the first time field of each kind, in steps of this length.
    pub fn every(self, step: Duration) -> Self {
        Self { every: Some(step), ..self }
    }

    /// Summarises a number, a duration or a size in each group.
    pub fn of(self, field: impl Into<String>) -> Self {
        Self { of: Some(field.into()), ..self }
    }

    /// Counts the different values of a field in each group.
    pub fn distinct(self, field: impl Into<String>) -> Self {
        Self { distinct: Some(field.into()), ..self }
    }

    /// Gives the part of each group that passes a test. Each call adds a test that must hold too.
    pub fn rate(mut self, test: impl Into<String>) -> Self {
        self.rate.push(test.into());
        self
    }

    /// Keeps only so many of the largest groups.
    pub fn top(self, groups: usize) -> Self {
        Self { top: Some(groups), ..self }
    }

    /// Makes it an error if there are more groups than this. The default is 5,000,000.
    pub fn max_groups(self, groups: u32) -> Self {
        Self { max_groups: Some(groups), ..self }
    }

    /// What passes the records that it keeps.
    ///
    /// # Errors
    ///
    /// If the kind, a test or a time does not fit the book.
    pub fn to_filter(&self, book: &Book) -> Result<Filter, QueryError> {
        let mut filter = self.filter_of("--where", &self.filters, book)?;
        if let Some(time) = &self.since {
            filter = filter.since(time).map_err(|it| QueryError::in_option("--since", &it))?;
        }
        if let Some(time) = &self.until {
            filter = filter.until(time).map_err(|it| QueryError::in_option("--until", &it))?;
        }
        Ok(filter)
    }

    /// Whether a test or a bound compares times, so that the answer depends on the book's zone.
    pub fn compares_times(&self, book: &Book) -> bool {
        let filters = [self.to_filter(book).ok(), self.rate_filter(book).ok().flatten()];
        filters.iter().flatten().any(Filter::compares_times)
    }

    /// What its tests allow but most likely do not mean, such as quotes that are part of a value.
    pub fn notes(&self) -> Vec<String> {
        let tests = self.filters.iter().map(|test| ("--where", test));
        let tests = tests.chain(self.rate.iter().map(|test| ("--rate", test)));
        let note = |(option, test): (&str, &String)| {
            Some(format!("{option} {}: {}", quote(test), Filter::doubt_about(test)?))
        };
        tests.filter_map(note).collect()
    }

    pub(super) fn rate_filter(&self, book: &Book) -> Result<Option<Filter>, QueryError> {
        (!self.rate.is_empty()).then(|| self.filter_of("--rate", &self.rate, book)).transpose()
    }

    fn filter_of(&self, option: &str, tests: &[String], book: &Book) -> Result<Filter, QueryError> {
        let mut filter = Filter::new(book.kinds()).zone(book.time_zone());
        // Headings give no records.
        let mut indices = 0..;
        filter = filter.only_kinds(|_| indices.next().is_some_and(|kind| !book.is_heading(kind)));
        if let Some(name) = &self.kind {
            let names = || filter.kinds().map(|(_, kind)| kind.name());
            if names().all(|known| known != name) {
                let advice = spelling::advice(name, names(), "kinds");
                return Err(QueryError::with_help(format!("there is no kind `{name}`"), advice));
            }
            filter = filter.only_kinds(|kind| kind.name() == name);
        }
        let tested = tests.iter().try_fold(filter, |filter, test| filter.and(test));
        tested.map_err(|error| QueryError::in_option(option, &error))
    }
}
