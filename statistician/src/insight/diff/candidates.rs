//! All that might differ between two sides, and the split at which most does.

use std::borrow::Cow;

use super::LEAST_RATIO;
use crate::book::common::{is_level_key, level_under};
use crate::insight::field::{Field, Values};
use crate::insight::population::Population;
use crate::insight::shapes::Shape;
use crate::insight::significance::{Prefix, Shares};
use crate::insight::tally::{Slot, Tally};
use crate::schema::Level;

pub const PATTERN: &str = "_pattern";
/// Stands for having the field at all.
pub const ANY_VALUE: &str = "*";

/// The chance that a log in which nothing changes shows a change. A third each goes to the patterns
/// of warnings and errors, the other patterns, and the fields.
const FALSE_ALARMS: f64 = 0.03;
/// Neighbouring splits give nearly the same test, so a search counts as only so many.
const TESTS_OF_A_SEARCH: f64 = 8.0;
/// Fewer occurrences could never be more than chance.
const FEWEST: u64 = 3;
/// So many values of a field show how its values usually come: evenly, or each in a burst.
const VALUES_FOR_DISPERSION: usize = 16;

pub struct Candidate<'c> {
    pub field: &'c str,
    pub value: &'c str,
    /// The same for candidates of which a record has only one.
    pub table: usize,
    pub tally: Cow<'c, Tally>,
    total: Cow<'c, Tally>,
    pub missed: u64,
    pub level: Option<Level>,
    /// The field, if this is about its numbers.
    pub measure: Option<&'c Field>,
    least_dispersion: f64,
    /// The first slot that is tested.
    start: Slot,
    /// The evidence that it needs.
    pub threshold: f64,
}

pub fn candidates<'c>(
    population: &'c Population,
    patterns: &'c [Shape],
    tested: &[String],
    populations: usize,
    is_searched: bool,
) -> Vec<Candidate<'c>> {
    let searches = if is_searched { TESTS_OF_A_SEARCH } else { 1.0 };
    let threshold =
        |tests: usize| (3.0 * (tests * populations) as f64 * searches / FALSE_ALARMS).ln();
    // What a program says as it starts is no change.
    let slots = &population.total.slots;
    let start = slots.get(slots.len() / 25).filter(|_| is_searched).map_or(Slot::MIN, |it| it.0);
    let plain = |field: &'c str, value: &'c str, tally: Cow<'c, Tally>, tests: usize| Candidate {
        total: Cow::Borrowed(&population.total),
        table: 0,
        missed: 0,
        level: None,
        measure: None,
        least_dispersion: 1.0,
        threshold: threshold(tests),
        start,
        field,
        value,
        tally,
    };
    let is_wanted = |name: &str| {
        tested.iter().all(|it| it != name && !(is_level_key(it) && is_level_key(name)))
    };
    // The fields of a record with no message say all that its pattern could.
    let is_telling =
        |it: &&Shape| it.tally.count >= FEWEST && (!it.is_made_up || population.fields.is_empty());
    let patterns = || patterns.iter().filter(is_telling).filter(|_| is_wanted(PATTERN));
    let bad = patterns().filter(|it| it.worst >= Some(Level::Warn)).count();
    let others = patterns().count() - bad;
    let pattern = |shape: &'c Shape| {
        let tests = if shape.worst >= Some(Level::Warn) { bad } else { others };
        Candidate {
            level: shape.worst,
            missed: population.shapes.missed,
            ..plain(PATTERN, &shape.text, Cow::Borrowed(&shape.tally), tests)
        }
    };
    let mut all: Vec<Candidate<'c>> = patterns().map(pattern).collect();
    // The pattern `link is *` would hide that a link is down.
    let wordings = || patterns().flat_map(|it| &it.wordings).filter(is_telling);
    let own = |shape: &'c Shape| Candidate {
        table: 1,
        threshold: threshold(2 * wordings().count()),
        ..pattern(shape)
    };
    all.extend(wordings().map(own));

    let fields =
        || population.fields.iter().filter(|it| it.name != "_level" && is_wanted(&it.name));
    let field_count = fields().filter(|it| it.is_measure() || it.has_categories()).count();
    let tables = fields()
        .filter(|it| it.has_categories())
        .flat_map(|it| [&it.values].into_iter().chain(&it.masks).map(move |values| (it, values)));
    for (table, (field, values)) in (2..).zip(tables) {
        let least_dispersion = usual_dispersion(values, &population.total);
        // A mask with no words says only that there is a value.
        let says_something =
            |text: &str| std::ptr::eq(values, &field.values) || text.contains(char::is_alphabetic);
        for counted in
            values.counted.iter().filter(|it| it.tally.count >= FEWEST && says_something(&it.text))
        {
            let level = is_level_key(&field.name)
                .then(|| level_under(&field.name, &(&*counted.text).into()))
                .flatten();
            let own = plain(
                &field.name,
                &counted.text,
                Cow::Borrowed(&counted.tally),
                field_count * values.entered,
            );
            all.push(Candidate { missed: counted.missed, table, level, least_dispersion, ..own });
        }
    }
    for (table, field) in (all.len() + 2..).zip(fields()) {
        all.push(Candidate {
            table,
            ..plain(&field.name, ANY_VALUE, Cow::Borrowed(&field.present), 4 * fields().count())
        });
    }
    for field in fields().filter(|field| field.is_measure()) {
        const QUANTILES: [f64; 6] = [0.25, 0.5, 0.75, 0.9, 0.97, 0.995];
        let above = |limit: f64| {
            let bins = field.bins.values().filter(|(sum, tally)| sum / tally.count as f64 > limit);
            bins.fold(Tally::default(), |mut all, bin| (all.merge(&bin.1), all).1)
        };
        let total = above(f64::NEG_INFINITY);
        for part in QUANTILES {
            let tally = Cow::Owned(above(quantile(field, part, |tally| tally.count)));
            let own = plain(&field.name, "", tally, field_count * QUANTILES.len());
            all.push(Candidate {
                total: Cow::Owned(total.clone()),
                measure: Some(field),
                table: usize::MAX,
                ..own
            });
        }
    }
    all.sort_by_key(|candidate| candidate.field);
    all
}

/// Sessions and visitors come and go all the time, and the median of a field's values shows that.
fn usual_dispersion(values: &Values, total: &Tally) -> f64 {
    // In four parts of the log, so that a long session is one burst too.
    let starts = [1, 2, 3].map(|part| {
        total.slots[(part * total.slots.len()).div_ceil(4).min(total.slots.len() - 1)].0
    });
    let in_parts = |tally: &Tally| {
        let mut parts = Tally::default();
        tally.slots.iter().for_each(|(slot, count)| {
            parts.add_to_slot(starts.partition_point(|it| it <= slot) as Slot, *count)
        });
        parts
    };
    let total = in_parts(total);
    let whole = |tally: &Tally| Prefix::whole(&in_parts(tally), &total, Slot::MIN).dispersion();
    let frequent = values.counted.iter().filter(|it| it.tally.count >= 8);
    let mut all: Vec<f64> = frequent.map(|it| whole(&it.tally)).collect();
    let middle = all.len() / 2;
    if all.len() < VALUES_FOR_DISPERSION {
        1.0
    } else {
        *all.select_nth_unstable_by(middle, f64::total_cmp).1
    }
}

/// Of the numbers that `count` gives for each bin.
pub fn quantile(field: &Field, part: f64, count: impl Fn(&Tally) -> u64) -> f64 {
    let rank = part * field.bins.values().map(|bin| count(&bin.1)).sum::<u64>() as f64;
    let mut seen = 0;
    let bin =
        field.bins.values().find(|bin| (seen += count(&bin.1), seen > 0 && seen as f64 >= rank).1);
    bin.map_or(0.0, |(sum, tally)| sum / tally.count as f64)
}

impl Candidate<'_> {
    /// Of two that are one fact, the one that says more is shown: a pattern before a value, and that
    /// before a bare key. Within a field, it is the one that has more of the records.
    pub fn rank(&self) -> (bool, bool, u64) {
        let size = if self.measure.is_some() { 0 } else { self.tally.count };
        (self.field == PATTERN, self.value != ANY_VALUE, size)
    }

    /// Its shares on both sides of a split, and the evidence beyond what it needs.
    pub fn shares(&self, split: Slot) -> Option<(Shares, f64)> {
        let before = self.prefixes().find(|it| it.0 >= split)?.1;
        Some(self.judge(before, self.whole()))
    }

    fn prefixes(&self) -> impl Iterator<Item = (Slot, Prefix)> {
        Prefix::all(&self.tally, &self.total, self.start)
    }

    fn whole(&self) -> Prefix {
        Prefix::whole(&self.tally, &self.total, self.start)
    }

    #[inline]
    fn judge(&self, before: Prefix, whole: Prefix) -> (Shares, f64) {
        let mut shares = Shares {
            counts: [before.count, whole.count - before.count],
            totals: [before.total, whole.total - before.total],
        };
        // What was not counted may all have been on the side that has less.
        let rises = shares.rises();
        shares.counts[usize::from(!rises)] += self.missed as f64;
        // Half of the numbers are above their median, so that share cannot change by much.
        let matters = shares.rises() == rises
            && (shares.ratio() >= LEAST_RATIO || self.measure.is_some() && shares.effect() >= 0.1);
        // New errors matter, however they come.
        let later =
            || if self.level >= Some(Level::Warn) { 1.0 } else { before.later_dispersion(whole) };
        let dispersion = || before.dispersion().max(later()).max(self.least_dispersion);
        (shares, if matters { shares.evidence() / dispersion() - self.threshold } else { -1.0 })
    }
}

/// The slot that starts the later side, and the evidence for that. Each field counts once.
pub fn best_split(population: &Population, candidates: &[Candidate<'_>]) -> Option<(Slot, f64)> {
    let slots = &population.total.slots;
    let mut sums = vec![0.0; slots.len()];
    for of_field in candidates.chunk_by(|left, right| left.field == right.field) {
        let mut most = vec![0.0_f64; slots.len()];
        for candidate in of_field {
            let (mut index, whole) = (0, candidate.whole());
            for (slot, before) in candidate.prefixes() {
                index += slots[index..].iter().take_while(|it| it.0 < slot).count();
                most.get_mut(index)
                    .into_iter()
                    .for_each(|most| *most = most.max(candidate.judge(before, whole).1));
            }
        }
        sums.iter_mut().zip(most).for_each(|(sum, most)| *sum += most);
    }
    let splits = slots.iter().zip(sums).skip(1).filter(|it| it.1 > 0.0);
    splits.map(|(slot, sum)| (slot.0, sum)).max_by(|left, right| left.1.total_cmp(&right.1))
}
