//! The table that a question about groups gives.

use std::fmt;
use std::sync::Arc;

use jiff::SignedDuration;
use jiff::tz::TimeZone;
use statistician_syntax::caret::quote;

use super::diagnosis::{Purpose, Watched};
use super::error::QueryError;
use super::figures::{Heading, Role};
use super::groups::{Entries, Group, Groups, Plan};
use super::question::Query;
use super::units::{Unit, UnitsSeen};
use super::warning::QueryWarning;
use crate::book::Book;
use crate::filter::Type;
use crate::filter::expression::{Program, Record};
use crate::logs::{Entry, Event, Logs};
use crate::rows::{Row, Table};
use crate::schema::{FieldType, Value};
use crate::summary::steps::time_at;

/// The table that a [`Query`] gives for the records so far: a row for each group, with its keys
/// and then its figures.
///
/// It keeps the figures and not the records, so its memory grows only with the groups.
pub struct Answer {
    plan: Arc<Plan>,
    groups: Groups,
    /// What reading the logs has come upon, where no caller was told at once.
    warnings: Vec<QueryWarning>,
}

/// A row of an [`Answer`].
#[derive(Clone)]
pub struct AnswerRow<'a> {
    group: Group<'a>,
    values: Vec<Value<'a>>,
}

impl Query {
    /// Reads the logs, and gives the answer. It also has the [warnings](Answer::warnings) about them.
    ///
    /// # Errors
    ///
    /// As [`start`](Self::start) and [`Answer::read`].
    pub fn run(&self, book: &Book, mut logs: Logs) -> Result<Answer, QueryError> {
        let (mut answer, mut warnings) = (self.start(&logs.with_columns(book)?)?, Vec::new());
        answer.read(&mut logs, |_, event| QueryWarning::collect(event, &mut warnings))?;
        warnings.extend(QueryWarning::of_unmatched(&logs));
        Ok(Answer { warnings, ..answer })
    }

    /// The answer for no records yet, to which rows or logs can be added.
    ///
    /// # Errors
    ///
    /// If a part of the query does not fit the book.
    pub fn start(&self, book: &Book) -> Result<Answer, QueryError> {
        let plan = Plan::new(self, book)?;
        Ok(Answer { groups: Groups::new(&plan), plan: plan.into(), warnings: Vec::new() })
    }
}

impl Answer {
    /// Takes in a row of the book, if the query keeps it. A row has no `_text`, `_line` or `_file`.
    ///
    /// # Errors
    ///
    /// If the row is of no kind of the book, or would make too many groups.
    pub fn add(&mut self, row: &Row<Value<'_>>) -> Result<(), QueryError> {
        let mut entries = Entries::default();
        entries.add(&self.plan, &self.plan.selection.record_of(row)?);
        self.groups.take_in(&self.plan, &mut entries)
    }

    /// Takes in the records of logs. `observe` is shown the answer so far with each [`Event`], so
    /// that it can report warnings, or draw a table while the logs are followed.
    ///
    /// # Errors
    ///
    /// If a log cannot be read, if there are too many groups, if a test could be applied to no
    /// record at all, or the first error of `observe`.
    pub fn read<E: From<QueryError> + Send>(
        &mut self,
        logs: &mut Logs,
        mut observe: impl FnMut(&Self, Event<'_>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let plan = self.plan.clone();
        plan.selection.prepare(logs)?;
        if plan.gap.is_some() {
            logs.merge_if_several();
        }
        let work = |entries: &mut Entries, entry: Entry<'_>| {
            Record::of_entry(&entry).into_iter().for_each(|record| entries.add(&plan, &record));
        };
        let book = plan.selection.lean_book(logs);
        let read = logs.read_or(&book, work, |event| match event.into_part() {
            Ok(entries) => Ok(self.groups.take_in(&plan, entries)?),
            Err(event) => observe(self, event),
        });
        read.map_err(QueryError::from)??;
        plan.selection.conclude(logs)?;
        Ok(self.check_tests_of_groups()?)
    }

    /// Refuses `p95(took)>1s` where the numbers have no unit, which would never hold.
    fn check_tests_of_groups(&self) -> Result<(), QueryError> {
        let zone = self.zone();
        for program in self.plan.having.iter().chain(&self.plan.fail_if) {
            for test in Watched::all_of(program, Purpose::Alarm) {
                let applies = |group: Group<'_>| {
                    group.with_record(program, |it| test.observe(it, true, &zone))
                };
                if !self.groups.chosen(&self.plan, false).into_groups().any(applies)
                    && test.is_inapplicable()
                {
                    return Err(test.error(&zone));
                }
            }
        }
        Ok(())
    }

    /// Its columns: the step of time, the keys, and then the figures.
    pub fn columns(&self) -> Vec<Heading> {
        let plan = &*self.plan;
        let key = |(name, program): &(String, Program), role: Role| {
            let is_taken = plan.figures.iter().any(|figure| figure.0.eq_ignore_ascii_case(name));
            let label = if is_taken { format!("group.{name}") } else { name.clone() };
            Heading { label, ..Heading::new(name, role, UnitsSeen::declared(program).unit()) }
        };
        let figure = |(name, program): &(String, Program)| match plan.aggregate_of(program) {
            Some(aggregate) => Heading::new(name, aggregate.role, self.groups.unit(aggregate)),
            None if program.types == [Type::Declared(FieldType::Size)] => {
                Heading::new(name, Role::Value, Unit::Bytes)
            }
            None => Heading::new(name, Role::Value, Unit::None),
        };
        let step = plan.time.iter().filter(|_| plan.steps.is_some()).map(|it| key(it, Role::Step));
        step.chain(plan.by.iter().map(|it| key(it, Role::Key)))
            .chain(plan.figures.iter().map(figure))
            .collect()
    }

    /// Its rows: in the order of [`Query::sort`], or else largest first or, where there are steps,
    /// in order of time. Each is made when it is asked for, since there may be millions.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = AnswerRow<'_>> {
        self.groups.chosen(&self.plan, true).ordered().into_groups().map(AnswerRow::of)
    }

    /// A copy of its rows, with the labels of its columns for names.
    pub fn to_table(&self) -> Table {
        Heading::table(&self.columns(), self.rows().map(|row| row.values))
    }

    /// Each test of [`Query::fail_if`] that some groups pass, with their number.
    pub fn failures(&self) -> Vec<(&str, usize)> {
        let passing = |test: &Program| {
            self.groups.chosen(&self.plan, true).into_groups().filter(|it| it.passes(test)).count()
        };
        self.plan
            .fail_if
            .iter()
            .map(|test| (&*test.text, passing(test)))
            .filter(|it| it.1 > 0)
            .collect()
    }

    /// The number of groups, also those that [`Query::top`] leaves out.
    pub fn group_count(&self) -> usize {
        self.groups.chosen(&self.plan, true).into_groups().len()
    }

    /// Whether its rows are steps in order of time, of which only empty ones are missing.
    pub fn is_timeline(&self) -> bool {
        let Plan { steps, sort, having, query, .. } = &*self.plan;
        steps.is_some() && sort.is_none() && having.is_empty() && !query.is_reversed
    }

    /// The sum of the counts of all groups.
    pub fn total(&self) -> u64 {
        self.groups.total()
    }

    /// The zone whose clocks its steps follow.
    pub fn zone(&self) -> TimeZone {
        self.plan.selection.book.time_zone()
    }

    /// What its figures do not show.
    pub fn warnings(&self) -> Vec<QueryWarning> {
        let (plan, groups) = (&*self.plan, &self.groups);
        let mut warnings = [self.warnings.clone(), plan.selection.warnings()].concat();
        let counts = [
            (groups.left_out, QueryWarning::LeftOut as fn(u64) -> QueryWarning),
            (groups.untimed, QueryWarning::Untimed),
            (groups.out_of_order, QueryWarning::OutOfOrder),
        ];
        warnings.extend(
            counts.into_iter().filter(|it| it.0 > 0).map(|(count, warning)| warning(count)),
        );
        for (measure, reading) in plan.measures.iter().zip(&groups.readings) {
            let name = || measure.program.text.clone();
            warnings.extend(reading.units.are_mixed().then(|| QueryWarning::MixedUnits(name())));
            let is_hidden = reading.not_numbers > 0 && !measure.shows_missing;
            warnings
                .extend(is_hidden.then(|| QueryWarning::NotNumbers(name(), reading.not_numbers)));
        }
        for name in self.measures_with_no_value() {
            let is_told = |it: &QueryWarning| {
                matches!(it, QueryWarning::UnknownKey(key, _) | QueryWarning::NotNumbers(key, _)
                    | QueryWarning::NoValue(key) if name.contains(&**key))
            };
            warnings.extend(
                (!warnings.iter().any(is_told)).then(|| QueryWarning::NoValue(name.into())),
            );
        }
        let chosen = groups.chosen(plan, true);
        warnings.extend(chosen.lacks_empty_steps.then_some(QueryWarning::TooManySteps));
        if chosen.into_groups().len() == 0 && self.total() > 0 {
            let tests: Vec<String> = plan.having.iter().map(|test| quote(&test.text)).collect();
            warnings.push(QueryWarning::Empty(format!("no group passes {}", tests.join(" and "))));
        }
        warnings
    }

    /// The expressions of figures for which no record has a value. `--of` shows that as `missing`.
    fn measures_with_no_value(&self) -> impl Iterator<Item = &str> {
        let plan = &*self.plan;
        plan.aggregates.iter().filter_map(move |&aggregate| {
            let measure = &plan.measures[aggregate.measure?];
            let has_none = |group: Group<'_>| group.aggregate(aggregate).is_null();
            let is_blank =
                matches!(aggregate.role, Role::Mean | Role::Quantile(_) | Role::Min | Role::Max)
                    && !measure.shows_missing
                    && self.total() > 0
                    && self.groups.chosen(plan, false).into_groups().all(has_none);
            is_blank.then_some(&*measure.program.text)
        })
    }
}

impl<'a> AnswerRow<'a> {
    fn of(group: Group<'a>) -> Self {
        let mut values = group.keys();
        values.extend(group.plan.figures.iter().map(|figure| group.figure(&figure.1)));
        Self { group, values }
    }

    /// A value for each column. The figures of numbers are in the column's unit, or `Null`.
    pub fn values(&self) -> &[Value<'a>] {
        &self.values
    }

    /// The number of its records, whether a column has that or not.
    pub fn count(&self) -> u64 {
        self.group.count()
    }

    /// Whether the figure in the column with this index counts too many different values to be exact.
    pub fn is_estimate(&self, column: usize) -> bool {
        let plan = self.group.plan;
        let figure = column.checked_sub(plan.key_count()).and_then(|at| plan.figures.get(at));
        let measure = figure.and_then(|figure| plan.aggregate_of(&figure.1)?.measure);
        measure.and_then(|at| self.group.distinct(at)).is_some_and(|count| count.is_estimate)
    }

    /// The starts of the steps between this row's and a later one's. They have no rows, unless the
    /// rows between have been left out.
    pub fn steps_until(&self, later: &Self) -> impl ExactSizeIterator<Item = Value<'static>> {
        let steps = self.group.plan.steps.as_ref();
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
