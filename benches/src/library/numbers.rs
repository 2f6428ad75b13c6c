//! Short lines of integers, as puzzles have them.

use fastrand::Rng;
use statistician::Reportable;
use statistician_benches::{Benchmark, Bound, Candidate};

use crate::checked;

#[derive(Reportable, Debug, PartialEq)]
#[rule("<0>,<1> -> <2>,<3>")]
struct Segment(u32, u32, u32, u32);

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
    (group, target): (&str, f64),
    mut line: impl FnMut() -> String,
    derived: impl Fn(&str) -> Option<T>,
    by_hand: impl Fn(&str) -> Option<T>,
) {
    let log: String = (0..10_000).map(|_| line() + "\n").collect();
    let lines: Vec<&str> = log.lines().collect();
    let expected: Vec<_> = lines.iter().map(|line| Some(derived(line).unwrap())).collect();
    let [own, other] = ["derive", "hand-written"].map(|name| format!("{group}/{name}"));
    benchmark.group(vec![
        Candidate::on_lines(&own, &lines, derived),
        checked(&other, &lines, &expected, by_hand),
    ]);
    benchmark.compare(
        &format!("{group}, to hand-written"),
        &own,
        &[&other],
        Bound::AtLeast(target),
    );
}

pub fn run(benchmark: &mut Benchmark) {
    let rng = &mut Rng::with_seed(4);
    let segment = || {
        let [a, b, c, d] = [(); 4].map(|()| rng.u32(..1000));
        format!("{a},{b} -> {c},{d}")
    };
    compare(
        benchmark,
        ("four integers", 1.5),
        segment,
        |line| Segment::parse(line).ok(),
        segment_by_hand,
    );
    let readings = || [(); 20].map(|()| rng.u32(..100_000).to_string()).join(" ");
    compare(
        benchmark,
        ("20 integers", 1.2),
        readings,
        |line| Readings::parse(line).ok(),
        readings_by_hand,
    );
}
