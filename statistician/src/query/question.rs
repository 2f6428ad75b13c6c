//! A question as it is written, before it meets a book.

use std::time::Duration;

/// A question about records: which of them count, how they are grouped, and what figures each
/// group gets.
///
/// Its parts are written as on the command line, and may come in any order. They are checked
/// against a book by [`run`](Self::run), [`start`](Self::start) or [`list`](Self::list), before any
/// reading. Stamps, bounds and steps all go by the [zone](crate::Book::zone) of that book.
///
/// An expression is a field, a key of pairs or JSON, arithmetic on those, or one of the functions
/// `mask`, `lower`, `len`, `part`, `hour`, `weekday`, `network`, `if` and `coalesce`. Every record
/// has the fields `_time`, `_level`, `_message`, `_kind`, `_text`, `_line`, `_file` and `_format`.
/// [`Book::extract`](crate::Book::extract) adds fields that stand inside a message.
///
/// ```no_run
/// use statistician::{Book, Logs, Query};
///
/// let book = Book::open("access.toml")?;
/// let query = Query::new().filter("status>=500").by("mask(path)").top(10);
/// for row in query.run(&book, Logs::open(["/var/log/nginx"])?)?.rows() {
///     println!("{} failed {} times", row.values()[0], row.values()[1]);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Query {
    pub(super) kind: Option<String>,
    pub(super) filters: Vec<String>,
    pub(super) since: Option<String>,
    pub(super) until: Option<String>,
    pub(super) grep: Option<String>,
    pub(super) show: Vec<String>,
    pub(super) sort: Option<String>,
    pub(super) is_reversed: bool,
    pub(super) top: Option<usize>,

    pub(super) by: Vec<String>,
    pub(super) every: Option<Duration>,
    pub(super) gap: Option<Duration>,
    pub(crate) of: Option<String>,
    pub(super) distinct: Option<String>,
    pub(super) rate: Vec<String>,
    pub(super) having: Vec<String>,
    pub(super) fail_if: Vec<String>,
    pub(super) max_groups: Option<u32>,

    pub(super) before: usize,
    pub(super) after: usize,
    pub(super) tail: Option<usize>,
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

    /// Keeps only the records that pass a [test](crate::Filter), such as `status>=500 or took>1s`, as
    /// `--where` does. Each call adds one.
    pub fn filter(mut self, test: impl Into<String>) -> Self {
        self.filters.push(test.into());
        self
    }

    /// Keeps only the records from a time on: a date, a stamp, `today`, `yesterday`, `2h` for two
    /// hours ago, or `14:07` on the day of the first record.
    pub fn since(self, time: impl Into<String>) -> Self {
        Self { since: Some(time.into()), ..self }
    }

    /// Keeps only the records before a time.
    pub fn until(self, time: impl Into<String>) -> Self {
        Self { until: Some(time.into()), ..self }
    }

    /// Keeps only the records, and the unmatched lines, whose text has a match for a regex.
    pub fn grep(self, regex: impl Into<String>) -> Self {
        Self { grep: Some(regex.into()), ..self }
    }

    /// Names the columns, between commas. For a listing they are expressions. For groups they are
    /// figures, as in `count, p95(took) as slow, rate(status>=500)`. Each call adds some.
    pub fn show(mut self, columns: impl Into<String>) -> Self {
        self.show.push(columns.into());
        self
    }

    /// Orders the records by an expression, or the groups by a key or a figure, largest first.
    pub fn sort(self, expression: impl Into<String>) -> Self {
        Self { sort: Some(expression.into()), ..self }
    }

    /// Turns the order around. What has no value to be sorted by stays last.
    pub fn reverse(self) -> Self {
        Self { is_reversed: true, ..self }
    }

    /// Keeps only so many of the first records, or of the largest groups.
    pub fn top(self, count: usize) -> Self {
        Self { top: Some(count), ..self }
    }

    /// Groups by expressions, between commas, as in `method, mask(path) as route`. Each call adds some.
    pub fn by(mut self, keys: impl Into<String>) -> Self {
        self.by.push(keys.into());
        self
    }

    /// Groups by time, in steps of this length.
    pub fn every(self, step: Duration) -> Self {
        Self { every: Some(step), ..self }
    }

    /// Cuts groups into sessions, each of which ends once it has been quiet so long. It adds the
    /// figures `start` and `end`. Several logs are merged by time for it.
    pub fn gap(self, quiet: Duration) -> Self {
        Self { gap: Some(quiet), ..self }
    }

    /// Summarises a number, a duration or a size in each group.
    pub fn of(self, expression: impl Into<String>) -> Self {
        Self { of: Some(expression.into()), ..self }
    }

    /// Counts the different values of an expression in each group.
    pub fn distinct(self, expression: impl Into<String>) -> Self {
        Self { distinct: Some(expression.into()), ..self }
    }

    /// Gives the part of each group that passes a test. Each call adds a test that must hold too.
    pub fn rate(mut self, test: impl Into<String>) -> Self {
        self.rate.push(test.into());
        self
    }

    /// Keeps only the groups whose keys and figures pass a test, as in `count>=100`. Each call adds one.
    pub fn having(mut self, test: impl Into<String>) -> Self {
        self.having.push(test.into());
        self
    }

    /// Makes the answer [fail](super::Answer::failures) if a group passes a test, as in `count=0`.
    /// With no keys there is then always one group. Each call adds a test that is enough by itself.
    pub fn fail_if(mut self, test: impl Into<String>) -> Self {
        self.fail_if.push(test.into());
        self
    }

    /// Makes it an error if there are more groups than this. The default is 5,000,000.
    pub fn max_groups(self, groups: u32) -> Self {
        Self { max_groups: Some(groups), ..self }
    }

    /// Adds so many records before and after each one that a listing keeps, as grep does.
    pub fn context(self, before: usize, after: usize) -> Self {
        Self { before, after, ..self }
    }

    /// Lets a listing see only the last records of each log, and then those that following brings.
    pub fn tail(self, records: usize) -> Self {
        Self { tail: Some(records), ..self }
    }

    /// Whether it has a part that only groups can answer, or that says which figures they get.
    pub fn has_groups(&self) -> bool {
        let lists = [&self.by, &self.rate, &self.having, &self.fail_if];
        lists.iter().any(|list| !list.is_empty())
            || self.every.or(self.gap).is_some()
            || self.of.as_ref().or(self.distinct.as_ref()).is_some()
    }
}
