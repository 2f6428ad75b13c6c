//! The one pass over the logs.

use std::fmt;
use std::sync::{Arc, OnceLock};

use statistician_syntax::caret::quote;

use super::chapter::Chapter;
use super::diff::{Diff, diff};
use super::notes::{Brief, Notes};
use super::pattern::{Pattern, patterns};
use super::population::Population;
use super::shapes::Shape;
use crate::book::Book;
use crate::book::common::is_message_key;
use crate::filter::expression::{Node, Program, Record};
use crate::logs::{Entry, Event, Logs};
use crate::query::selection::Selection;
use crate::query::{Query, QueryError, QueryWarning};

/// How the records are parted into the two sides of a [`Diff`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// At the moment of greatest change, which is searched for.
    Greatest,
    /// At a time, written as for [`Query::since`].
    At(String),
    /// The records that pass this test are the later side. The fields that it tests are left out.
    When(String),
    /// The logs from the one with this index on are the later side.
    FromLog(usize),
}

/// Counts the messages and the values of a log over time, for its patterns, its changes or a report.
///
/// It takes in the records that a [`Query`] keeps. [`Query::of`] names what to group in place of the
/// message.
pub struct Survey {
    plan: Arc<Plan>,
    /// One for each format that has had a record.
    populations: Vec<Option<Population>>,
    /// The patterns of each, once they have been asked for.
    patterns: OnceLock<Vec<Vec<Shape>>>,
    warnings: Vec<QueryWarning>,
}

struct Plan {
    selection: Selection,
    brief: Brief,
    formats: Vec<Option<&'static str>>,
    split: Split,
    /// What the records of the later side pass.
    test: Option<Program>,
}

impl Survey {
    /// A survey for [`patterns`](Self::patterns) alone, which looks at no other field.
    ///
    /// # Errors
    ///
    /// If a part of the query does not fit the book.
    pub fn for_patterns(query: &Query, book: &Book) -> Result<Self, QueryError> {
        Self::new(query, book, Split::Greatest, false, false)
    }

    /// A survey for [`diff`](Self::diff).
    ///
    /// # Errors
    ///
    /// If a part of the query, or the split, does not fit the book.
    pub fn for_diff(query: &Query, book: &Book, split: Split) -> Result<Self, QueryError> {
        Self::new(query, book, split, true, false)
    }

    /// A survey for [`chapters`](Self::chapters), and for the patterns and the greatest change.
    ///
    /// # Errors
    ///
    /// If a part of the query does not fit the book.
    pub fn for_report(query: &Query, book: &Book) -> Result<Self, QueryError> {
        Self::new(query, book, Split::Greatest, true, true)
    }

    fn new(
        query: &Query,
        book: &Book,
        split: Split,
        has_fields: bool,
        has_text: bool,
    ) -> Result<Self, QueryError> {
        let mut selection = Selection::new(query, book)?;
        let subject = query.of.as_deref().map(|text| selection.value("--of", text)).transpose()?;
        let test = match &split {
            Split::At(time) => Some(selection.bound("--at", time)?),
            Split::When(test) => Some(selection.condition("--when", test)?),
            Split::Greatest | Split::FromLog(_) => None,
        };
        let of_kinds: Vec<_> = (0..book.kinds().len()).map(|kind| book.format_of(kind)).collect();
        let mut formats = Vec::new();
        let population = |format: &Option<&'static str>| {
            formats.extend((!formats.contains(format)).then_some(*format));
            (
                formats.iter().position(|it| it == format).unwrap_or(0),
                of_kinds.iter().filter(|it| *it == format).count() > 1,
            )
        };
        let brief = Brief {
            populations: of_kinds.iter().map(population).collect(),
            common: (*selection.fields().common).clone(),
            book: book.clone(),
            subject,
            has_fields,
            has_text,
        };
        let populations = formats.iter().map(|_| None).collect();
        let plan = Plan { selection, brief, formats, split, test }.into();
        Ok(Self { plan, populations, patterns: OnceLock::new(), warnings: Vec::new() })
    }

    /// Reads the logs, and keeps the [warnings](Self::warnings) about them.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn run(mut self, mut logs: Logs) -> Result<Self, QueryError> {
        let mut warnings = Vec::new();
        self.read(&mut logs, |event| QueryWarning::collect(event, &mut warnings))?;
        self.warnings.extend(warnings.into_iter().chain(QueryWarning::of_unmatched(&logs)));
        Ok(self)
    }

    /// Takes in the records of logs, and shows `observe` each [`Event`].
    ///
    /// # Errors
    ///
    /// If a log cannot be read, if a test could be applied to no record at all, if one side of
    /// the split has no records, or the first error of `observe`.
    pub fn read<E: From<QueryError> + Send>(
        &mut self,
        logs: &mut Logs,
        mut observe: impl FnMut(Event<'_>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let plan = self.plan.clone();
        self.patterns.take();
        plan.selection.prepare(logs)?;
        let work = |notes: &mut Notes, entry: Entry<'_>| {
            let Some(record) = Record::of_entry(&entry).filter(|it| plan.selection.keeps(it))
            else {
                return;
            };
            let is_after = match (&plan.split, &plan.test) {
                (Split::FromLog(first), _) => Some(entry.log() >= *first),
                (_, test) => test.as_ref().map(|test| test.nodes[record.kind].holds(&record)),
            };
            notes.add(&plan.brief, &record, entry.log(), is_after);
        };
        let read = logs.read_or(&plan.selection.book, work, |event| match event.into_part() {
            Ok(notes) => {
                self.take_in(notes);
                Ok(())
            }
            Err(event) => observe(event),
        });
        read.map_err(QueryError::from)??;
        plan.selection.conclude(logs)?;
        Ok(self.check_sides()?)
    }

    /// To have compared nothing must not pass for having found no change.
    fn check_sides(&self) -> Result<(), QueryError> {
        let populations = || self.populations.iter().flatten();
        let Some(first) =
            populations().next().filter(|_| populations().all(|it| it.total.slots.len() < 2))
        else {
            return Ok(());
        };
        let which = if first.total.sides(1)[0] == 0 { "every" } else { "no" };
        let (reason, help) = match (&self.plan.split, first.span) {
            (Split::Greatest, _) => return Ok(()),
            (Split::When(test), _) => (
                format!("{which} record passes {}", quote(test)),
                "`stats --by` shows the values of a field".into(),
            ),
            (Split::At(time), Some([from, to])) => (
                format!("{which} record is after {time}"),
                format!("the times are from {} to {}", from.value(), to.value()),
            ),
            _ => (
                "no format has records on both sides".into(),
                "name two logs of the same program".into(),
            ),
        };
        Err(QueryError::with_help(format_args!("there is nothing to compare: {reason}"), help))
    }

    fn take_in(&mut self, notes: &mut Notes) {
        let Plan { selection, brief, formats, .. } = &*self.plan;
        for record in &notes.records {
            let index = record.population;
            let new = || {
                let first =
                    notes.records.iter().filter(|it| it.population == index).find_map(|it| it.time);
                Population::new(
                    formats[index],
                    first,
                    selection.fields().now.zone(),
                    brief.has_text,
                )
            };
            self.populations[index].get_or_insert_with(new).add(notes, record);
        }
        notes.clear();
    }

    fn with_patterns(&self) -> Vec<(&Population, Vec<Shape>)> {
        let populations = || self.populations.iter().flatten();
        let patterns =
            self.patterns.get_or_init(|| populations().map(|it| it.shapes.patterns()).collect());
        populations().zip(patterns.iter().cloned()).collect()
    }

    /// The number of records that it has taken in.
    pub fn records(&self) -> u64 {
        self.populations.iter().flatten().map(|it| it.total.count).sum()
    }

    /// The patterns of the messages, commonest first. A record with no message is grouped by its
    /// request, its `query` or its text.
    pub fn patterns(&self) -> Vec<Pattern> {
        patterns(&self.with_patterns())
    }

    /// The changes that are more than chance. Two samples of the same traffic have none.
    pub fn diff(&self) -> Diff {
        let Plan { split, test, .. } = &*self.plan;
        let mut diff =
            diff(&self.with_patterns(), &self.plan.tested_fields(), *split == Split::Greatest);
        if let (Split::At(_), Some(test)) = (split, test) {
            diff.at = test.time().unwrap_or_default();
        }
        diff
    }

    /// A chapter for each format, if it is a survey [for a report](Self::for_report).
    pub fn chapters(&self) -> Vec<Chapter> {
        self.populations.iter().flatten().filter_map(Chapter::of).collect()
    }

    /// What its figures do not show.
    pub fn warnings(&self) -> Vec<QueryWarning> {
        let mut warnings = [self.warnings.clone(), self.plan.selection.warnings()].concat();
        let populations = || self.populations.iter().flatten();
        warnings.extend(
            populations().any(|it| it.has_more_fields).then_some(QueryWarning::TooManyFields),
        );
        warnings
    }
}

impl Plan {
    /// The names of what `--when` tests, as the survey knows them.
    fn tested_fields(&self) -> Vec<String> {
        let (Split::When(_), Some(test)) = (&self.split, &self.test) else { return Vec::new() };
        let mut names: Vec<String> = test.tests.iter().map(|probe| probe.subject.clone()).collect();
        for (node, kind) in test.nodes.iter().zip(self.brief.book.kinds()) {
            let name = |field: usize| kind.fields()[field].name();
            node.visit(&mut |part| match part {
                Node::Field(field) => names.push(name(*field).into()),
                Node::Path(path) if path.keys().is_empty() => names.push(name(path.field()).into()),
                Node::Path(path) => names.extend([
                    path.keys().into(),
                    format!("{}.{}", name(path.field()), path.keys()),
                ]),
                Node::Message(_) | Node::Text => names.push("_message".into()),
                _ => {}
            });
        }
        names.extend(names.iter().any(|name| is_message_key(name)).then(|| "_pattern".into()));
        names
    }
}

impl fmt::Debug for Survey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Survey").field("records", &self.records()).finish_non_exhaustive()
    }
}
