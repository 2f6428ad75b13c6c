//! One group as a row of keys and figures, and the order of the rows.

use std::cmp::Reverse;
use std::time::Duration;

use jiff::SignedDuration;

use super::measure::{Aggregate, Method};
use super::plan::Plan;
use super::{Groups, keys};
use crate::filter::expression::{Program, Record, SortKey};
use crate::query::figures::{Count, Role};
use crate::query::units::Unit;
use crate::schema::{FieldType, Value};
use crate::summary::Summary;
use crate::summary::steps::time_at;

const MAX_EMPTY_STEPS: usize = 1_000_000;

/// Where a step starts, and the type of its times.
type Step = (SignedDuration, FieldType);

#[derive(Clone, Copy)]
pub struct Group<'g> {
    pub plan: &'g Plan,
    groups: &'g Groups,
    /// A group with no records has no place, but may have a step.
    place: Result<usize, Option<Step>>,
}

/// The groups that pass `--having`. There may be millions, so each is only a number.
pub struct Chosen<'g> {
    plan: &'g Plan,
    groups: &'g Groups,
    empty: Vec<Option<Step>>,
    /// Those from the number of groups on stand for the empty ones.
    places: Vec<u32>,
    pub lacks_empty_steps: bool,
}

impl Groups {
    /// With `is_tested` false, it has those that fail `--having` too.
    pub fn chosen<'g>(&'g self, plan: &'g Plan, is_tested: bool) -> Chosen<'g> {
        let empty = if plan.has_empty_groups { self.empty_groups(plan) } else { Some(Vec::new()) };
        let (lacks_empty_steps, empty) = (empty.is_none(), empty.unwrap_or_default());
        let all = 0..(self.counts.len() + empty.len()) as u32;
        let mut chosen =
            Chosen { plan, groups: self, empty, places: Vec::new(), lacks_empty_steps };
        let passes = |place: &u32| {
            !is_tested || plan.having.iter().all(|it| chosen.group(*place).passes(it))
        };
        chosen.places = all.filter(passes).collect();
        chosen
    }

    /// `None` if there are too many.
    fn empty_groups(&self, plan: &Plan) -> Option<Vec<Option<Step>>> {
        let mut empty =
            Vec::from_iter((self.counts.is_empty() && plan.by.is_empty()).then_some(None));
        let Some(steps) = &plan.steps else { return Some(empty) };
        let step = |place: usize| Group { plan, groups: self, place: Ok(place) }.step();
        let mut starts: Vec<Step> = (0..self.counts.len()).filter_map(step).collect();
        // For an alarm, the whole steps between the bounds and the records are silence too.
        let is_instant = |step: &Step| step.1 == FieldType::Timestamp;
        if !plan.fail_if.is_empty() && !starts.is_empty() && starts.iter().all(is_instant) {
            let [since, until] = plan.selection.bounds(&plan.query);
            let before = since.and_then(|it| {
                if let Value::Timestamp(time) = it {
                    time.checked_sub(Duration::from_nanos(1)).ok()
                } else {
                    None
                }
            });
            let ends =
                [before.map(Value::from), until.filter(|it| matches!(it, Value::Timestamp(_)))];
            starts.extend(
                ends.iter()
                    .flatten()
                    .filter_map(|end| Some((steps.start_of(end)?, FieldType::Timestamp))),
            );
        }
        starts.sort_unstable_by_key(|step| step.0);
        for [(from, ty), (to, _)] in starts.array_windows() {
            let (count, mut start) = (steps.count_between(*from, *to, *ty), *from);
            if count > MAX_EMPTY_STEPS - empty.len() {
                return None;
            }
            for _ in 0..count {
                start = steps.next(start, *ty);
                empty.push(Some((start, *ty)));
            }
        }
        Some(empty)
    }

    /// What the figures of an aggregate are measured in.
    pub fn unit(&self, aggregate: Aggregate) -> Unit {
        match (aggregate.role, aggregate.measure) {
            (Role::Rate, _) => Unit::Share,
            (Role::Count | Role::Missing | Role::Distinct, _) | (_, None) => Unit::None,
            (_, Some(measure)) => self.readings[measure].units.unit(),
        }
    }
}

impl<'g> Chosen<'g> {
    fn group(&self, place: u32) -> Group<'g> {
        let empty = (place as usize).checked_sub(self.groups.counts.len());
        let place = empty.map_or(Ok(place as usize), |index| Err(self.empty[index]));
        Group { plan: self.plan, groups: self.groups, place }
    }

    pub fn into_groups(mut self) -> impl ExactSizeIterator<Item = Group<'g>> {
        std::mem::take(&mut self.places).into_iter().map(move |place| self.group(place))
    }

    /// The first by `--sort`. Without that, the largest: in order of time where there are steps.
    pub fn ordered(mut self) -> Self {
        let (plan, mut places) = (self.plan, std::mem::take(&mut self.places));
        let by_size = |place: &u32| (Reverse(self.group(*place).count()), *place);
        let top = plan.query.top.filter(|top| *top < places.len());
        if let Some(sort) = &plan.sort {
            let mut keyed: Vec<_> =
                places.iter().map(|it| (self.group(*it).sort_key(sort), *it)).collect();
            keyed.sort_unstable_by(|left, right| {
                let by_key =
                    SortKey::order(left.0.as_ref(), right.0.as_ref(), plan.query.is_reversed);
                by_key.then_with(|| by_size(&left.1).cmp(&by_size(&right.1)))
            });
            places = keyed.into_iter().take(top.unwrap_or(usize::MAX)).map(|it| it.1).collect();
        } else if plan.query.is_reversed && plan.steps.is_none() {
            places.sort_unstable_by_key(|place| (self.group(*place).count(), *place));
            places.truncate(top.unwrap_or(usize::MAX));
        } else {
            if let Some(top) = top {
                places.select_nth_unstable_by_key(top, by_size);
                places.truncate(top);
            }
            places.sort_unstable_by_key(|place| {
                let start = self
                    .group(*place)
                    .step()
                    .map(|step| if plan.query.is_reversed { -step.0 } else { step.0 });
                (start.is_none(), start, by_size(place))
            });
        }
        Self { places, ..self }
    }
}

impl<'g> Group<'g> {
    pub fn count(self) -> u64 {
        self.place.map_or(0, |place| self.groups.counts[place])
    }

    fn reader(self, place: usize) -> keys::Reader<'g> {
        keys::Reader(
            self.groups.keys.get(self.groups.sessions.get(place).map_or(place, |it| it.key)),
        )
    }

    pub fn step(self) -> Option<Step> {
        self.plan.steps.as_ref()?;
        self.place.map_or_else(
            |step| step,
            |place| Some((self.reader(place).step()?, self.groups.time_types[place])),
        )
    }

    pub fn keys(self) -> Vec<Value<'g>> {
        let step = self
            .plan
            .steps
            .as_ref()
            .map(|_| self.step().map_or(Value::Null, |it| time_at(it.0, it.1)));
        let mut keys = Vec::from_iter(step);
        if let Ok(mut reader) = self.place.map(|place| self.reader(place)) {
            self.plan.steps.as_ref().and_then(|_| reader.step());
            keys.extend(reader);
        }
        keys.resize(self.plan.key_count(), Value::Null);
        keys
    }

    pub fn distinct(self, measure: usize) -> Option<Count> {
        self.groups.columns[measure].distincts.get(self.place.ok()?).map(Count::of)
    }

    /// A plain aggregate is a number in the unit of its column.
    pub fn figure(self, figure: &Program) -> Value<'static> {
        match self.plan.aggregate_of(figure) {
            Some(aggregate) => self.aggregate(aggregate),
            None => self.with_record(figure, |record| figure.nodes[0].value(record).into_owned()),
        }
    }

    pub fn passes(self, test: &Program) -> bool {
        self.with_record(test, |record| test.nodes[0].holds(record))
    }

    fn sort_key(self, sort: &Program) -> Option<SortKey> {
        let measure = self
            .plan
            .aggregate_of(sort)
            .filter(|it| matches!(it.role, Role::Min | Role::Max | Role::First | Role::Last));
        let name = measure
            .and_then(|it| it.measure)
            .map_or(&sort.text, |at| &self.plan.measures[at].program.text);
        SortKey::of(&self.figure(sort), name, self.plan.selection.fields().now.zone())
    }

    /// Shows `read` the group as a record with all that a program needs.
    pub fn with_record<T>(self, program: &Program, read: impl FnOnce(&Record<'_>) -> T) -> T {
        let (mut values, keys) = (self.keys(), self.plan.key_count());
        values.resize(keys + self.plan.aggregates.len(), Value::Null);
        program.reads(0, &mut |field, _| {
            let Some(aggregate) = field.checked_sub(keys).map(|at| self.plan.aggregates[at]) else {
                return;
            };
            let figure = self.aggregate(aggregate);
            let seconds = figure.as_f64().filter(|_| self.groups.unit(aggregate) == Unit::Seconds);
            values[field] = seconds
                .and_then(|it| Duration::try_from_secs_f64(it).ok())
                .map_or(figure, Value::from);
        });
        read(&Record::of_values(0, &values))
    }

    pub fn aggregate(self, aggregate: Aggregate) -> Value<'static> {
        let (groups, place, role) = (self.groups, self.place.unwrap_or(usize::MAX), aggregate.role);
        let Some(measure) = aggregate.measure else {
            let end = |it: &super::Session| if role == Role::Start { it.start } else { it.end };
            return match role {
                Role::Count => self.count().into(),
                _ => groups
                    .sessions
                    .get(place)
                    .map_or(Value::Null, |it| time_at(end(it), groups.time_types[place])),
            };
        };
        let (column, unit) = (&groups.columns[measure], groups.unit(aggregate));
        let passed = || column.passed.get(place).copied();
        match self.plan.measures[measure].method {
            Method::Passing if role == Role::Rate => {
                passed().map(|it| it as f64 / self.count() as f64).into()
            }
            Method::Passing => passed().unwrap_or(0).into(),
            Method::Distinct => self.distinct(measure).map_or(0, |count| count.value).into(),
            Method::Summary => {
                role.figure_of(column.summaries.get(place).unwrap_or(&Summary::new()), unit)
            }
            Method::First | Method::Last | Method::Least | Method::Greatest => {
                column.values.get(place).map_or(Value::Null, |kept| kept.0.clone())
            }
        }
    }
}
