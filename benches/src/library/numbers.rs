//! Short lines of integers, as puzzles have them.

use std::ops::Range;

use fastrand::Rng;
use statistician::Reportable;
use statistician_benches::{Benchmark, Bound, Candidate};

use crate::checked;

#[derive(Reportable, Debug, PartialEq)]
#[rule("<0>,<1> -> <2>,<3>")]
struct Segment(i32, i32, i32, i32);

#[derive(Reportable, Debug, PartialEq)]
#[rule("<0: ...>")]
struct Readings(Vec<u32>);

fn segment_by_hand(line: &str) -> Option<Segment> {
    let (from, to) = line.split_once(' ')?;
    let ((a, b), (c, d)) = (from.split_once(',')?, to.strip_prefix("-> ")?.split_once(',')?);
    Some(Segment(a.parse().ok()?, b.parse().ok()?, c.parse().ok()?, d.parse().ok()?))
}

fn readings_by_hand(line: &str) -> Option<Readings> {
    line.split(' ').map(|number| number.parse().ok()).collect::<Option<_>>().map(Readings)
}

fn compare<T: PartialEq + std::fmt::Debug>(
    benchmark: &mut Benchmark,
    (group, target): (&str, Bound),
    mut line: impl FnMut() -> String,
    derived: impl Fn(&str) -> Option<T>,
    by_hand: impl Fn(&str) -> Option<T>,
) {
    // Over fewer lines, the processor learns the branches of each by heart.
    let log: String = (0..100_000).map(|_| line() + "\n").collect();
    let lines: Vec<&str> = log.lines().collect();
    let expected: Vec<_> = lines.iter().map(|line| Some(derived(line).unwrap())).collect();
    let [own, other] = ["derive", "hand-written"].map(|name| format!("{group}/{name}"));
    benchmark.group(vec![
        Candidate::on_lines(&own, &lines, derived),
        checked(&other, &lines, &expected, by_hand),
    ]);
    benchmark.compare(&format!("{group}, to hand-written"), &own, &[&other], target);
}

pub fn run(benchmark: &mut Benchmark) {
    let rng = &mut Rng::with_seed(4);
    let ranges: [(&str, Bound, &[Range<i32>]); 4] = [
        ("four integers of two or three digits", Bound::AtLeast(1.5), &[10..100, 100..1000]),
        ("four integers below 1000", Bound::AtLeast(1.5), &[0..500, 500..1000]),
        ("four integers of three digits", Bound::None, &[100..500, 500..1000]),
        ("four integers of either sign", Bound::None, &[-999..0, 0..1000]),
    ];
    for (group, target, ranges) in ranges {
        let segment = || {
            let [a, b, c, d] = [(); 4].map(|()| {
                let range = ranges[rng.usize(..ranges.len())].clone();
                rng.i32(range)
            });
            format!("{a},{b} -> {c},{d}")
        };
        compare(
            benchmark,
            (group, target),
            segment,
            |line| Segment::parse(line).ok(),
            segment_by_hand,
        );
    }
    let readings = || [(); 20].map(|()| rng.u32(..100_000).to_string()).join(" ");
    compare(
        benchmark,
        ("20 integers", Bound::AtLeast(1.2)),
        readings,
        |line| Readings::parse(line).ok(),
        readings_by_hand,
    );
}
