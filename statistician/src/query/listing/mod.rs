//! The records themselves: which ones, in what order, and with what columns.

mod stages;

use std::collections::HashSet;
use std::fmt;

use super::diagnosis::Purpose;
use super::error::QueryError;
use super::figures::{Heading, Role};
use super::question::Query;
use super::selection::{Named, Selection, in_option};
use super::units::UnitsSeen;
use super::warning::QueryWarning;
use crate::book::Book;
use crate::filter::Type;
use crate::filter::expression::{Expr, Node, Program, Record};
use crate::input::Stop;
use crate::logs::{Entry, Event, Logs};
use crate::rows::Table;
use crate::schema::{Kind, Value};
use stages::{Candidates, Stages};

/// The records that a [`Query`] keeps, in the order and with the columns that it names.
///
/// ```
/// use statistician::{Book, Logs, Query};
///
/// let book = Book::from_lines("<path> <status:u16> in <took:duration>")?;
/// let log = "/pay 200 in 1s\n/pay 502 in 30s\n/ 200 in 20ms\n";
/// let slowest = Query::new().show("_line, took/1ms as ms").sort("took").top(2).list(&book)?;
/// let (table, warnings) = slowest.run(Logs::from_reader("log", log.as_bytes()))?;
/// assert_eq!(table.row(0).unwrap()["ms"].as_f64(), Some(30_000.0));
/// assert_eq!((table.len(), warnings.len()), (2, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Listing {
    query: Query,
    selection: Selection,
    columns: Vec<(String, Program)>,
    sort: Option<Program>,
    /// Whether the reader wants every field of a record.
    fills_all: bool,
    needs_numbers: bool,
}

impl Query {
    /// The listing of the records that it keeps.
    ///
    /// # Errors
    ///
    /// If a part of the query does not fit the book, or is about groups.
    pub fn list(&self, book: &Book) -> Result<Listing, QueryError> {
        if self.has_groups() {
            return Err(QueryError::with_help(
                "a listing has no groups",
                "`Query::run` gives those",
            ));
        } else if self.before + self.after > 0 && (self.sort.is_some() || self.is_reversed) {
            return Err(QueryError::new(
                "sorted records have no neighbours to be shown around them",
            ));
        }
        let (mut selection, mut columns) =
            (Selection::new(self, book)?, Vec::<(String, Program)>::new());
        for Named { name, expr } in selection.items("--show", &self.show)? {
            if columns.iter().any(|column| column.0 == name) {
                return Err(QueryError::new(format_args!(
                    "--show: two columns are called `{name}`"
                )));
            }
            columns.push((
                name,
                selection.compile(&expr, Purpose::Figure).map_err(in_option("--show"))?,
            ));
        }
        let sort = self.sort.as_deref().map(|text| selection.value("--sort", text)).transpose()?;
        let fills_all = columns.is_empty();
        Ok(Listing {
            query: self.clone(),
            fills_all,
            needs_numbers: fills_all,
            selection,
            columns,
            sort,
        })
    }
}

impl Listing {
    /// Gives it a column for each field of its kinds, unless the query has named some.
    #[must_use]
    pub fn with_all_columns(mut self) -> Self {
        if self.columns.is_empty() {
            let (fields, mut seen) = (self.selection.fields(), HashSet::new());
            let names =
                self.kinds().flat_map(|kind| kind.1.names().iter()).filter(|it| seen.insert(*it));
            let column =
                |name: &str| Some((name.to_owned(), fields.compile(&Expr::name(name)).ok()?));
            self.columns = names.filter_map(column).collect();
        }
        self
    }

    /// Says that the reader wants only the text and the columns of a record. That is faster, and
    /// what stands in its other fields is unspecified.
    #[must_use]
    pub fn without_fields(self) -> Self {
        Self { fills_all: false, ..self }
    }

    /// Says that the reader has no use for the numbers of lines. [`Query::tail`] then does not count
    /// the lines that it passes over in a large file, whose numbers start at the tail instead.
    #[must_use]
    pub fn without_line_numbers(self) -> Self {
        Self { needs_numbers: false, ..self }
    }

    /// The kinds whose records it may have, each with its index in the book.
    pub fn kinds(&self) -> impl Iterator<Item = (usize, &Kind)> + Clone {
        self.selection.filter.kinds()
    }

    /// The columns that [`Query::show`] has named.
    pub fn columns(&self) -> Vec<Heading> {
        let heading = |(name, program): &(String, Program)| {
            let is_plain = program.nodes.iter().all(|node| match node {
                Node::Path(path) => !path.may_have_several(),
                other => matches!(other, Node::Field(_) | Node::Constant(_) | Node::Line),
            });
            let field_type = match program.shared_type() {
                Type::Declared(ty) if is_plain => Some(ty),
                _ => None,
            };
            Heading {
                field_type,
                ..Heading::new(name, Role::Value, UnitsSeen::declared(program).unit())
            }
        };
        self.columns.iter().map(heading).collect()
    }

    /// The values of those columns, if the entry is a record.
    pub fn values<'v>(
        &'v self,
        entry: &Entry<'v>,
    ) -> Option<impl Iterator<Item = Value<'v>> + use<'v>> {
        let record = Record::of_entry(entry)?;
        Some(self.columns.iter().map(move |column| column.1.nodes[record.kind].value(&record)))
    }

    /// Whether an entry is there for its own sake, and not as the neighbour of another.
    pub fn keeps(&self, entry: &Entry<'_>) -> bool {
        self.selection.search.as_ref().is_none_or(|it| it.is_in(entry.line().text()))
            && self.passes(entry)
    }

    /// An unmatched line has nothing to test, so only a search or a tail by itself keeps one.
    #[inline]
    fn passes(&self, entry: &Entry<'_>) -> bool {
        match Record::of_entry(entry) {
            Some(record) => self.selection.keeps(&record),
            None => {
                entry.is_unmatched()
                    && !self.has_tests()
                    && (self.selection.search.is_some() || self.query.tail.is_some())
            }
        }
    }

    fn has_tests(&self) -> bool {
        !self.selection.filter.tests.is_empty() || self.query.kind.is_some()
    }

    fn has_stages(&self) -> bool {
        let Query { before, after, top, tail, is_reversed, .. } = self.query;
        before + after > 0 || top.or(tail).is_some() || is_reversed || self.sort.is_some()
    }

    /// Whether it leaves anything out, or changes the order.
    pub fn is_selective(&self) -> bool {
        self.has_tests() || self.selection.search.is_some() || self.has_stages()
    }

    /// Reads the logs, and gives a row for each record, with the warnings. With no
    /// [`Query::show`], it has a column for each field.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn run(self, mut logs: Logs) -> Result<(Table, Vec<QueryWarning>), QueryError> {
        let (listing, mut rows, mut warnings) = (self.with_all_columns(), Vec::new(), Vec::new());
        let work = |rows: &mut Vec<Vec<Value<'static>>>, entry: Entry<'_>| {
            rows.extend(
                listing.values(&entry).map(|values| values.map(Value::into_owned).collect()),
            );
        };
        listing.read(&mut logs, work, |event| match event.into_part() {
            Ok(part) => {
                rows.append(part);
                Ok(())
            }
            Err(event) => QueryWarning::collect(event, &mut warnings),
        })?;
        warnings.extend(QueryWarning::of_unmatched(&logs).into_iter().chain(listing.warnings()));
        Ok((Heading::table(&listing.columns(), rows.into_iter()), warnings))
    }

    /// As [`Logs::read`], but `work` is given only what the listing has, in its order. That is every
    /// line, unless it [is selective](Self::is_selective).
    ///
    /// # Errors
    ///
    /// If a log cannot be read, if a test could be applied to no record at all, or the first error
    /// of `tell`.
    pub fn read<Part: Default + Send, E: From<QueryError> + Send>(
        &self,
        logs: &mut Logs,
        work: impl Fn(&mut Part, Entry<'_>) + Sync,
        tell: impl FnMut(Event<'_, Part>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let book = if self.fills_all {
            self.selection.book.clone()
        } else {
            self.selection.lean_book(logs)
        };
        self.selection.prepare(logs)?;
        if self.has_stages() {
            self.read_in_stages(&book, logs, &work, tell)?;
        } else {
            let is_selective = self.is_selective();
            let work = |part: &mut Part, entry: Entry<'_>| {
                if self.passes(&entry) || !is_selective {
                    work(part, entry);
                }
            };
            logs.read_or(&book, work, tell).map_err(QueryError::from)??;
        }
        Ok(self.selection.conclude(logs)?)
    }

    fn read_in_stages<Part: Default + Send, E: From<QueryError> + Send>(
        &self,
        book: &Book,
        logs: &mut Logs,
        work: &(dyn Fn(&mut Part, Entry<'_>) + Sync),
        mut tell: impl FnMut(Event<'_, Part>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let (mut stages, mut part) = (Stages::new(self, logs), Part::default());
        if stages.needs_every_record() {
            logs.search = None;
        }
        if let Some(records) = self.query.tail {
            let has_line = |it: &Program| it.any_node(|node| matches!(node, Node::Line));
            let needs_numbers = self.needs_numbers || self.selection.any_program(has_line);
            logs.skip_to_last(book, records, needs_numbers).map_err(QueryError::from)?;
        }
        // So that a thread which waits for a pipe can be ended once there are enough records.
        logs.stop.get_or_insert_with(Stop::new);
        let note = |candidates: &mut Candidates, entry: Entry<'_>| candidates.add(self, &entry);
        // An error with no cause says that there are enough.
        let read = logs.read_or(book, note, |event| {
            let mut out = |entry: Entry<'_>| work(&mut part, entry);
            let other = match event.split() {
                Ok(candidates) => {
                    stages.take_in(candidates, &mut out);
                    None
                }
                Err(event) => Some(event),
            };
            if matches!(other, Some(Event::Progress(progress)) if progress.is_quiet) {
                stages.end_tails(&mut out);
            }
            other.map_or(Ok(()), &mut tell).and_then(|()| tell(Event::Part(&mut part)))?;
            if stages.has_enough() { Err(None) } else { Ok(()) }
        });
        read.map_err(QueryError::from)?.or_else(|cause: Option<E>| cause.map_or(Ok(()), Err))?;
        stages.end_tails(&mut |entry| work(&mut part, entry));
        stages.drain_sorted(|entries| {
            entries.for_each(|entry| work(&mut part, entry));
            tell(Event::Part(&mut part))
        })?;
        tell(Event::Part(&mut part))
    }

    /// Why it is empty, and which keys no record has had so far.
    pub fn warnings(&self) -> Vec<QueryWarning> {
        self.selection.warnings()
    }
}

impl fmt::Debug for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listing").field("query", &self.query).finish_non_exhaustive()
    }
}
