//! What differs between two sides of a log.
//!
//! Each pattern, each value of a field, and each number's being above one of its quantiles is a
//! candidate: something that a record has or has not. Those whose share differs by more than chance
//! are ranked by the size of the effect, and one that an earlier one explains is left out.

mod candidates;

use super::axis::Stamp;
use super::population::Population;
use super::shapes::Shape;
use super::significance::Shares;
use super::tally::Slot;
use crate::query::units::Unit;
use crate::schema::{Level, Value};
use candidates::{ANY_VALUE, Candidate, PATTERN, candidates};

/// A share must change by this factor to matter, and so must a median. A tail is less steady.
const LEAST_RATIO: f64 = 1.25;
const LEAST_TAIL_RATIO: f64 = 1.5;
/// Two candidates are one fact if each has this part of the other's records.
const SAME_RECORDS: f64 = 0.75;

/// The differences between two sides of a log. See [`Survey::diff`](super::Survey::diff).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Diff {
    /// The time that parts the sides. It is `Null` where they are parted in another way, and where
    /// the search for the greatest change has found none.
    pub at: Value<'static>,
    /// The same as the number of a line, for a log with no times.
    pub line: Option<u64>,
    /// The number of records on each side.
    pub records: [u64; 2],
    /// The most telling first.
    pub changes: Vec<Change>,
}

/// One difference between the two sides.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// How it differs.
    pub direction: Direction,
    /// A field, a key of pairs or JSON, or `_pattern`.
    pub field: String,
    /// A pattern, a value or its mask, or `*` for a key that has come or gone. For a number it names the figure, such as `p50` or `p99`.
    pub value: String,
    /// On each side, the number of records or else that figure, which is within 2%.
    pub figures: [f64; 2],
    /// What the figures of a number are measured in.
    pub unit: Unit,
    /// On each side, the number of records of the same format.
    pub records: [u64; 2],
    /// That format.
    pub format: Option<&'static str>,
    /// The worst level of a pattern.
    pub level: Option<Level>,
    /// The fields and values that the same records have, and so are the same fact.
    pub with: Vec<(String, String)>,
    effect: f64,
}

/// How something differs on the later side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Only the later side has it.
    New,
    /// Only the earlier side has it.
    Gone,
    /// Its share is larger.
    More,
    /// Its share is smaller.
    Less,
    /// The number is greater.
    Higher,
    /// The number is less.
    Lower,
}

impl Direction {
    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        ["new", "gone", "more", "less", "higher", "lower"][self as usize]
    }

    /// Whether it is about the figure of a number, and not about a count of records.
    pub fn is_of_number(self) -> bool {
        matches!(self, Self::Higher | Self::Lower)
    }
}

/// A candidate whose change is more than chance.
struct Found<'c> {
    candidate: &'c Candidate<'c>,
    shares: Shares,
    change: Change,
}

/// `tested` are the fields to leave out. With `is_searched` the slots are times, and otherwise sides.
pub(super) fn diff(
    populations: &[(&Population, Vec<Shape>)],
    tested: &[String],
    is_searched: bool,
) -> Diff {
    let has_times = populations.iter().any(|it| it.0.axis.time_type.is_some());
    let taking_part =
        populations.iter().filter(|it| !is_searched || it.0.axis.time_type.is_some() == has_times);
    let all: Vec<_> = taking_part
        .map(|(own, shapes)| {
            (*own, candidates(own, shapes, tested, populations.len(), is_searched))
        })
        .collect();
    let mut diff = Diff::default();
    let best = all
        .iter()
        .filter(|_| is_searched)
        .filter_map(|(own, list)| Some((own, candidates::best_split(own, list)?)));
    let moment = best
        .max_by(|left, right| left.1.1.total_cmp(&right.1.1))
        .map(|(own, best)| (&own.axis, own.axis.start(best.0)));
    for (population, candidates) in &all {
        let axis = &population.axis;
        let split = if is_searched {
            moment.map_or(Slot::MAX, |it| axis.slot(it.1 + axis.width / 2))
        } else {
            1
        };
        let records = population.total.sides(split);
        diff.records = [0, 1].map(|side| diff.records[side] + records[side]);
        let found =
            candidates.iter().filter_map(|it| Found::of(it, population, split, is_searched));
        diff.changes.extend(telling(found.collect(), !tested.is_empty()));
    }
    diff.changes.sort_by(|left, right| right.effect.total_cmp(&left.effect));
    if let Some((axis, unit)) = moment.filter(|_| !diff.changes.is_empty()) {
        diff.at = axis.time(unit).map_or(Value::Null, Stamp::value);
        diff.line = axis.time_type.is_none().then_some(unit as u64);
    }
    diff
}

impl<'c> Found<'c> {
    fn of(
        candidate: &'c Candidate<'c>,
        population: &Population,
        split: Slot,
        has_times: bool,
    ) -> Option<Self> {
        let shares = candidate.shares(split).filter(|it| it.1 > 0.0)?.0;
        let mut change = Change {
            direction: match (candidate.tally.sides(split), candidate.missed) {
                ([0, _], 0) => Direction::New,
                ([_, 0], 0) => Direction::Gone,
                _ if shares.rises() => Direction::More,
                _ => Direction::Less,
            },
            field: candidate.field.into(),
            value: candidate.value.into(),
            figures: candidate.tally.sides(split).map(|count| count as f64),
            unit: Unit::None,
            records: population.total.sides(split),
            format: population.format,
            level: candidate.level,
            with: Vec::new(),
            effect: shares.effect(),
        };
        if let Some(field) = candidate.measure {
            let differs = |(name, part, least): (&'static str, f64, f64)| {
                let figures = [0, 1]
                    .map(|side| candidates::quantile(field, part, |it| it.sides(split)[side]));
                let [small, large] = [
                    figures[0].abs().min(figures[1].abs()),
                    figures[0].abs().max(figures[1].abs()),
                ];
                let has_enough = shares.totals.iter().all(|total| total * (1.0 - part) >= 5.0);
                let agrees =
                    figures[0] != figures[1] && (figures[1] > figures[0]) == shares.rises();
                (has_enough && agrees && large >= least * small).then_some((name, figures))
            };
            let tails = [("p90", 0.9), ("p95", 0.95), ("p99", 0.99)]
                .map(|it| (it.0, it.1, LEAST_TAIL_RATIO));
            let ratio = |it: &(&str, [f64; 2])| (it.1[1] / it.1[0]).ln().abs();
            let tail = || {
                tails
                    .into_iter()
                    .filter_map(differs)
                    .max_by(|left, right| ratio(left).total_cmp(&ratio(right)))
            };
            let (name, figures) = differs(("p50", 0.5, LEAST_RATIO)).or_else(tail)?;
            let direction = if shares.rises() { Direction::Higher } else { Direction::Lower };
            // A number is more often a symptom than a cause.
            change = Change {
                direction,
                value: name.into(),
                figures,
                unit: field.unit(),
                effect: change.effect / 2.0,
                ..change
            };
        } else if has_times
            && candidate.level < Some(Level::Warn)
            && keeps_its_pace(shares, population, split)
        {
            return None;
        }
        // Where one value takes the place of another, the one that has come says more.
        change.effect *= if shares.rises() { 1.2 } else { 1.0 };
        Some(Self { candidate, shares, change })
    }

    /// Whether its change is only the room that others have made or taken.
    fn is_displaced_by(&self, earlier: &[Self]) -> bool {
        let Candidate { field, table, .. } = self.candidate;
        let holds_without = |is_rival: &dyn Fn(&Candidate<'_>) -> bool| {
            let rivals = earlier
                .iter()
                .filter(|it| it.shares.rises() != self.shares.rises() && is_rival(it.candidate));
            let rest = rivals.fold(self.shares.totals, |rest, it| {
                [0, 1].map(|side| rest[side] - it.shares.counts[side])
            });
            let among_rest = Shares { totals: rest, ..self.shares };
            among_rest.rises() == self.shares.rises()
                && among_rest.ratio() >= LEAST_RATIO
                && among_rest.evidence() >= self.candidate.threshold
        };
        self.candidate.measure.is_none()
            && !(holds_without(&|it| it.table == *table)
                && (*field == PATTERN
                    || holds_without(&|it| it.table == 0)
                        && holds_without(&|it| it.field == "_kind")))
    }

    fn is_same_fact(&self, other: &Self) -> bool {
        let (own, theirs) = (self.candidate, other.candidate);
        if own.measure.is_some() || theirs.measure.is_some() {
            return own.field == theirs.field && own.measure.is_some() == theirs.measure.is_some();
        }
        let (within, around) =
            (own.tally.part_within(&theirs.tally), theirs.tally.part_within(&own.tally));
        // A level may have other patterns too, so it is enough that this one accounts for its change.
        let gain = |it: &Self| (it.shares.share(1) - it.shares.share(0)).abs();
        let explains = |pattern: &Self, level: &Self| {
            let is_own_level = pattern.candidate.field == PATTERN
                && level.candidate.field != PATTERN
                && level.candidate.level.is_some();
            is_own_level
                && pattern.candidate.level == level.candidate.level
                && gain(pattern) >= gain(level) / 2.0
        };
        self.shares.rises() == other.shares.rises()
            && (within.min(around) >= SAME_RECORDS
                || own.field == theirs.field
                    && own.table != theirs.table
                    && within.max(around) >= SAME_RECORDS
                || explains(self, other)
                || explains(other, self))
    }
}

/// A heartbeat has a smaller share when the traffic grows, though nothing has happened to it.
fn keeps_its_pace(shares: Shares, population: &Population, split: Slot) -> bool {
    let slots = &population.total.slots;
    let (first, last) = (slots[0].0, slots[slots.len() - 1].0);
    let lengths = [f64::from(split) - f64::from(first), f64::from(last) + 1.0 - f64::from(split)];
    population.axis.time_type.is_some()
        && Shares { totals: lengths.map(|it| it * shares.totals[0]), ..shares }.ratio() < 1.15
}

/// With `is_by_test` the question is what some records have in common, so what they lack comes last.
fn telling(mut found: Vec<Found<'_>>, is_by_test: bool) -> Vec<Change> {
    const MOST: usize = 500;
    found.sort_by(|left, right| right.change.effect.total_cmp(&left.change.effect));
    found.truncate(MOST);
    // If errors triple and successes fall by a tenth, it is the errors that have taken the room.
    found.sort_by(|left, right| {
        right
            .shares
            .ratio()
            .total_cmp(&left.shares.ratio())
            .then(right.shares.rises().cmp(&left.shares.rises()))
    });
    found.sort_by_key(|it| is_by_test && !it.shares.rises());
    // The index in `kept` of the one that stands for each fact.
    let (mut kept, mut shown): (Vec<Found<'_>>, Vec<usize>) = (Vec::new(), Vec::new());
    for mut next in found {
        if next.is_displaced_by(&kept) {
            continue;
        }
        match shown.iter_mut().find(|index| next.is_same_fact(&kept[**index])) {
            None => shown.push(kept.len()),
            Some(index) => {
                let is_better = next.candidate.rank() > kept[*index].candidate.rank();
                let (mut first, mut second) = (&mut kept[*index].change, &mut next.change);
                if is_better {
                    std::mem::swap(&mut first, &mut second);
                }
                first.effect = first.effect.max(second.effect);
                first.with.append(&mut second.with);
                let is_news = first.field != second.field && second.value != ANY_VALUE;
                first.with.extend(is_news.then(|| (second.field.clone(), second.value.clone())));
                *index = if is_better { kept.len() } else { *index };
            }
        }
        kept.push(next);
    }
    shown.into_iter().map(|index| kept[index].change.clone()).collect()
}
