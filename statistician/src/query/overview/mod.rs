//! What is in a log: the count of each kind, and a profile of each field.

mod commonest;
mod profile;

use std::cmp::Reverse;
use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;

use super::error::QueryError;
use super::question::Query;
use super::selection::Selection;
use super::warning::QueryWarning;
use crate::book::Book;
use crate::filter::expression::Record;
use crate::logs::{Entry, Event, Logs, RecordBuffer};
use crate::rows::Row;
use crate::schema::{Field, Value};
pub use profile::Profile;
use profile::Scratch;

/// What the records so far hold: the count of each kind, and a [`Profile`] of each field.
///
/// ```
/// use statistician::{Book, Query};
///
/// let book = Book::from_lines("<who> paid <sum:u32>")?;
/// let mut overview = Query::new().overview(&book)?;
/// for line in ["ada paid 3", "bo paid 4", "ada paid 5"] {
///     overview.add(&book.parse(line)?)?;
/// }
/// let [who, sum] = overview.kinds()[0].profiles() else { panic!() };
/// assert_eq!(who.commonest(1).unwrap()[0].0, "ada");
/// assert_eq!(sum.summary().unwrap().mean(), Some(4.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Overview {
    selection: Arc<Selection>,
    envelope: Section,
    /// For each kind of the book, if it was chosen.
    kinds: Vec<Option<Section>>,
    seen: u64,
    scratch: Scratch,
}

/// The records of one kind with its own fields, or all records with those of the envelope.
#[derive(Debug)]
pub struct Section {
    kind: Option<String>,
    count: u64,
    profiles: Vec<Profile>,
}

impl Query {
    /// The overview of no records yet. It takes in those that the query keeps, and has no use for
    /// its groups and figures.
    ///
    /// # Errors
    ///
    /// If the kind, a test or a time does not fit the book.
    pub fn overview(&self, book: &Book) -> Result<Overview, QueryError> {
        let (selection, header) = (Selection::new(self, book)?, book.envelope_fields());
        let mut kinds: Vec<_> = book.kinds().iter().map(|_| None).collect();
        for (index, kind) in selection.filter.kinds() {
            kinds[index] = Some(Section::new(Some(kind.name()), &kind.fields()[header.len()..]));
        }
        let (envelope, scratch) = (Section::new(None, header), Scratch::default());
        Ok(Overview { selection: selection.into(), envelope, kinds, seen: 0, scratch })
    }
}

impl Overview {
    /// Takes in a row of the book, if the query keeps it.
    ///
    /// # Errors
    ///
    /// If the row is of no kind of the book.
    pub fn add(&mut self, row: &Row<Value<'_>>) -> Result<(), QueryError> {
        let record = self.selection.record_of(row)?;
        self.seen += 1;
        if self.selection.keeps(&record) {
            self.take_in(record.kind, row.values());
        }
        Ok(())
    }

    /// Takes in the records of logs, as [`Answer::read`](super::Answer::read) does.
    ///
    /// # Errors
    ///
    /// If a log cannot be read, or the first error of `observe`.
    pub fn read<E: From<QueryError> + Send>(
        &mut self,
        logs: &mut Logs,
        mut observe: impl FnMut(&Self, Event<'_>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let selection = self.selection.clone();
        selection.prepare(logs)?;
        let work = |(kept, seen): &mut (RecordBuffer, u64), entry: Entry<'_>| {
            let Some(record) = Record::of_entry(&entry) else { return };
            *seen += 1;
            if selection.keeps(&record) {
                kept.push(&entry);
            }
        };
        let read = logs.read_or(&selection.book, work, |event| match event.into_part() {
            Ok((kept, seen)) => {
                self.seen += std::mem::take(seen);
                let Ok(()) = kept.try_drain(|entry| {
                    entry
                        .record()
                        .into_iter()
                        .for_each(|(found, values)| self.take_in(found.kind, values));
                    Ok::<(), Infallible>(())
                });
                Ok(())
            }
            Err(event) => observe(self, event),
        });
        read.map_err(QueryError::from)??;
        Ok(selection.conclude(logs)?)
    }

    /// What its figures do not show.
    pub fn warnings(&self) -> Vec<QueryWarning> {
        self.selection.warnings()
    }

    fn take_in(&mut self, kind: usize, values: &[Value<'_>]) {
        let mut values = values.iter();
        for section in [&mut self.envelope].into_iter().chain(&mut self.kinds[kind]) {
            section.count += 1;
            for (profile, value) in section.profiles.iter_mut().zip(&mut values) {
                profile.add(value, section.count, &mut self.scratch);
            }
        }
    }

    /// The number of records that it has been shown, whether the query kept them or not.
    pub fn seen(&self) -> u64 {
        self.seen
    }

    /// All the records that the query kept, with the fields that lead every kind.
    pub fn envelope(&self) -> &Section {
        &self.envelope
    }

    /// The chosen kinds, commonest first.
    pub fn kinds(&self) -> Vec<&Section> {
        let mut kinds: Vec<_> = self.kinds.iter().flatten().collect();
        kinds.sort_by_key(|section| Reverse(section.count));
        kinds
    }
}

impl Section {
    fn new(kind: Option<&str>, fields: &[Field]) -> Self {
        let profiles = fields.iter().map(|field| Profile::of_field(field.name(), field)).collect();
        Self { kind: kind.map(String::from), count: 0, profiles }
    }

    /// The name of its kind, unless it is the envelope's.
    pub fn kind(&self) -> Option<&str> {
        self.kind.as_deref()
    }

    /// The number of its records.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// A profile for each of its fields.
    pub fn profiles(&self) -> &[Profile] {
        &self.profiles
    }
}

impl fmt::Debug for Overview {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Overview").field("kinds", &self.kinds()).finish_non_exhaustive()
    }
}
