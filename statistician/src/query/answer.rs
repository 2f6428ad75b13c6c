//! The table that a question gives.

use std::fmt;
use std::sync::Arc;

use jiff::SignedDuration;
use jiff::tz::TimeZone;

use super::error::QueryError;
use super::figures::{OF_SUMMARY, Role};
use super::groups::{Entries, Group, Groups, Plan, Record};
use super::question::Query;
use super::units::Unit;
use crate::book::Book;
use crate::logs::{Entry, Event, LogWarning, Logs};
use crate::rows::{Row, Table};
use crate::schema::{FieldType, Names, Value};
use crate::summary::steps::time_at;
use crate::text::counted;

/// The table that a [`Query`] gives for the records so far: a row for each group, with its keys
/// and then its figures.
///
/// It keeps the figures and not the records, so its memory grows only with the groups.
pub struct Answer {
    /// It fills only the fields that the plan reads.
    book: Book,
    plan: Arc<Plan>,
    groups: Groups,
    top: Option<usize>,
    /// What reading the logs has come upon, where no caller was told at once.
    warnings: Vec<AnswerWarning>,
}

/// A column of an [`Answer`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AnswerColumn {
    /// A key as the query names it, or a figure such as `count` or `p90`.
    pub name: String,
    /// The same, but as in `group.count` for a key that has the name of a figure.
    pub label: String,
    /// What it holds.
    pub role: Role,
    /// What its numbers are measured in.
    pub unit: Unit,
}

/// A row of an [`Answer`].
#[derive(Clone)]
pub struct AnswerRow<'a> {
    plan: &'a Plan,
    group: Group<'a>,
    values: Vec<Value<'a>>,
}

/// What the figures of an [`Answer`] do not show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnswerWarning {
    /// What [`Query::run`] came upon in a log.
    Log(LogWarning),
    /// [`Query::run`] read so many lines that no rule took.
    Unmatched(u64),
    /// So many records are of kinds that lack a field which the query names.
    LeftOut(u64),
    /// Durations, as seconds, have been added to numbers that are none.
    MixedUnits,
}

impl Query {
    /// Reads the logs, and gives the answer. It also has the [warnings](Answer::warnings) about them.
    ///
    /// # Errors
    ///
    /// As [`start`](Self::start) and [`Answer::read`].
    pub fn run(&self, book: &Book, mut logs: Logs) -> Result<Answer, QueryError> {
        let (mut answer, mut warnings) = (self.start(&logs.with_columns(book)?)?, Vec::new());
        answer.read(&mut logs, |_, event| {
            if let Event::Warning(warning) = event {
                warnings.push(AnswerWarning::Log(warning));
            }
            Ok::<(), QueryError>(())
        })?;
        let unmatched = logs.counts().unmatched;
        warnings.extend((unmatched > 0).then_some(AnswerWarning::Unmatched(unmatched)));
        Ok(Answer { warnings, ..answer })
    }

    /// The answer for no records yet, to which rows or logs can be added.
    ///
    /// # Errors
    ///
    /// If a part of the query does not fit the book.
    pub fn start(&self, book: &Book) -> Result<Answer, QueryError> {
        let plan = Plan::new(self, book)?;
        let book = book.clone().filling_only(|kind, field| plan.needs(book, kind, field));
        let groups = Groups::new(&plan);
        Ok(Answer { book, plan: plan.into(), groups, top: self.top, warnings: Vec::new() })
    }
}

impl Answer {
    /// Takes in a row of the book, if the query keeps it.
    ///
    /// # Errors
    ///
    /// If the row is of no kind of the book, or would make too many groups.
    pub fn add(&mut self, row: &Row<Value<'_>>) -> Result<(), QueryError> {
        let kind = self.plan.filter.kind_of(row).ok_or_else(QueryError::foreign_row)?;
        let mut entries = Entries::default();
        entries.add(&self.plan, &Record { file: None, line: 0, kind, values: row.values() });
        self.groups.take_in(&self.plan, &mut entries)
    }

    /// Takes in the records of logs. `observe` is shown the answer so far with each [`Event`], so
    /// that it can report warnings, or draw a table while the logs are followed.
    ///
    /// # Errors
    ///
    /// If a log cannot be read, if there are too many groups, or the first error of `observe`.
    pub fn read<E: From<QueryError> + Send>(
        &mut self,
        logs: &mut Logs,
        mut observe: impl FnMut(&Self, Event<'_>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let (book, plan) = (self.book.clone(), self.plan.clone());
        let files: Vec<String> = logs.paths().map(|path| path.to_string_lossy().into()).collect();
        let work = |entries: &mut Entries, entry: Entry<'_>| {
            let Some((found, values)) = entry.record() else { return };
            let (file, line) = (Some(&*files[entry.log()]), entry.line().number());
            entries.add(&plan, &Record { file, line, kind: found.kind, values });
        };
        let read = logs.read_or(&book, work, |event| match event.into_part() {
            Ok(entries) => Ok(self.groups.take_in(&plan, entries)?),
            Err(event) => observe(self, event),
        });
        read.map_err(QueryError::from)?
    }

    /// Its columns: the step of time, the keys, and then the figures.
    pub fn columns(&self) -> Vec<AnswerColumn> {
        let figure = |(name, role, unit): (&str, Role, Unit)| AnswerColumn {
            name: name.into(),
            label: name.into(),
            role,
            unit,
        };
        let key = |(index, (name, unit)): (usize, &(String, Unit))| {
            let is_taken = self.figures().any(|figure| figure.0.eq_ignore_ascii_case(name));
            AnswerColumn {
                name: name.clone(),
                label: if is_taken { format!("group.{name}") } else { name.clone() },
                role: if index == 0 && self.plan.steps.is_some() { Role::Step } else { Role::Key },
                unit: *unit,
            }
        };
        self.plan.keys.iter().enumerate().map(key).chain(self.figures().map(figure)).collect()
    }

    fn figures(&self) -> impl Iterator<Item = (&'static str, Role, Unit)> + use<> {
        let bare = |name: &'static str, role: Role| (name, role, Unit::None);
        let mut figures = vec![bare("count", Role::Count)];
        if self.plan.of.is_some() {
            figures.push(bare("missing", Role::Missing));
            figures.extend(OF_SUMMARY.map(|(name, role)| (name, role, self.groups.units.unit())));
        }
        figures.extend(self.plan.has_distinct.then_some(bare("distinct", Role::Distinct)));
        figures.extend(self.plan.rate.as_ref().map(|_| bare("rate", Role::Rate)));
        figures.into_iter()
    }

    /// Its rows: largest first or, where there are steps, in order of time. Each is made when it is
    /// asked for, since there may be millions.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = AnswerRow<'_>> {
        let figures: Vec<_> = self.figures().collect();
        self.groups.ordered(self.top).map(move |group| {
            let figures = figures.iter().map(|(_, role, unit)| group.figure(*role, *unit));
            AnswerRow { plan: &self.plan, group, values: group.keys().chain(figures).collect() }
        })
    }

    /// A copy of its rows, with the labels of its columns for names.
    pub fn to_table(&self) -> Table {
        let columns = self.columns();
        let names = Names::distinct(columns.iter().map(|column| &*column.label));
        let mut values = vec![Vec::new(); columns.len()];
        for row in self.rows() {
            values.iter_mut().zip(row.values).for_each(|(all, value)| all.push(value.into_owned()));
        }
        Table::new(&names, values).expect("each row has a value for each column")
    }

    /// The number of groups, also those that [`Query::top`] leaves out.
    pub fn group_count(&self) -> usize {
        self.groups.len()
    }

    /// The sum of the counts of all groups.
    pub fn total(&self) -> u64 {
        self.groups.total()
    }

    /// The zone whose clocks its steps follow.
    pub fn zone(&self) -> TimeZone {
        self.book.time_zone()
    }

    /// What its figures do not show.
    pub fn warnings(&self) -> Vec<AnswerWarning> {
        let left_out = self.groups.left_out;
        let mut warnings = self.warnings.clone();
        warnings.extend((left_out > 0).then_some(AnswerWarning::LeftOut(left_out)));
        warnings.extend(self.groups.units.are_mixed().then_some(AnswerWarning::MixedUnits));
        warnings
    }
}

impl<'a> AnswerRow<'a> {
    /// A value for each column. Figures are numbers in the column's unit, or `Null`.
    pub fn values(&self) -> &[Value<'a>] {
        &self.values
    }

    /// Whether the figure in this column counts too many different values to be exact.
    pub fn is_estimate(&self, column: &AnswerColumn) -> bool {
        column.role == Role::Distinct && self.group.distinct().is_some_and(|it| it.is_estimate)
    }

    /// The starts of the steps between this row's and a later one's. They have no rows, unless the
    /// rows between have been left out.
    pub fn steps_until(&self, later: &Self) -> impl ExactSizeIterator<Item = Value<'static>> {
        let steps = self.plan.steps.as_ref();
        let (mut start, ty) =
            self.group.step().unwrap_or((SignedDuration::ZERO, FieldType::Timestamp));
        let ends = steps.zip(self.group.step()).zip(later.group.step());
        let count = ends.map_or(0, |((steps, from), to)| steps.count_between(from.0, to.0, ty));
        (0..count).map(move |_| {
            start = steps.map_or(start, |steps| steps.next(start, ty));
            time_at(start, ty)
        })
    }
}

impl fmt::Display for AnswerWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Log(warning) => warning.fmt(f),
            Self::Unmatched(lines) => write!(f, "{} unmatched", counted(*lines, "line")),
            Self::LeftOut(records) => {
                let records = counted(*records, "record");
                write!(f, "{records} left out, of kinds that lack a named field")
            }
            Self::MixedUnits => {
                f.write_str("--of has added durations, as seconds, to numbers that are none")
            }
        }
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answer").field("groups", &self.group_count()).finish_non_exhaustive()
    }
}

impl fmt::Debug for AnswerRow<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values.fmt(f)
    }
}
