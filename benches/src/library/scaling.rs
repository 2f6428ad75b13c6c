//! How time grows with the length of a hostile line, and shrinks with threads.

use std::hint::black_box;

use statistician::{Reporter, RuleSet};
use statistician_benches::{Benchmark, Bound, Candidate, logs};

use crate::combat::Event;

pub fn run(benchmark: &mut Benchmark) {
    let rules = RuleSet::new(["<a> <b> <c> <d> <e> end <n:u8>"]).unwrap();
    // As many words for both, so that neither finds its line in a cache that the other outgrows.
    let reject = |name, words: usize| {
        let lines = vec!["word ".repeat(words) + "end x"; 500_000 / words];
        let rules = &rules;
        // A size that makes the ratio one of times a line.
        Candidate::new(name, 2_500_000 * lines.len(), move || {
            assert!(lines.iter().all(|line| rules.parse(line).is_err()))
        })
    };
    benchmark.group(vec![
        reject("hostile/50,000 words", 50_000),
        reject("hostile/500,000 words", 500_000),
    ]);
    benchmark.compare(
        "time to reject 500,000 words, to 50,000",
        "hostile/50,000 words",
        &["hostile/500,000 words"],
        Bound::AtMost(15.0),
    );

    let log = &logs::combat().repeat(40);
    let report = |name, is_parallel: bool| {
        Candidate::new(name, log.len(), move || {
            let mut reporter = Reporter::<Event<'_>>::new();
            if is_parallel {
                reporter.par_parse(log)
            } else {
                reporter.parse(log)
            }
            black_box(reporter);
        })
    };
    // What the machine gives to threads that share nothing, and leave their records apart.
    let lines: Vec<&str> = log.split_inclusive('\n').collect();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let shares: Vec<String> =
        lines.chunks(lines.len().div_ceil(cores)).map(<[_]>::concat).collect();
    let apart = Candidate::new("Reporter/one for each core", log.len(), || {
        std::thread::scope(|scope| {
            for share in &shares {
                scope.spawn(|| {
                    let mut reporter = Reporter::<Event<'_>>::new();
                    reporter.parse(share);
                    black_box(reporter);
                });
            }
        })
    });
    benchmark.group(vec![
        report("Reporter/parse", false),
        report("Reporter/par_parse", true),
        apart,
    ]);
    benchmark.compare(
        "a Reporter for each core, to one",
        "Reporter/one for each core",
        &["Reporter/parse"],
        Bound::None,
    );
    benchmark.compare(
        "Reporter on all cores, to one",
        "Reporter/par_parse",
        &["Reporter/parse"],
        Bound::AtLeast(1.6),
    );
}
