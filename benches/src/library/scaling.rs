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

    threads(benchmark, "Reporter", 400, Bound::AtLeast(1.6));
    // A virtual machine may run both threads on one physical core for all of so short a pass.
    threads(benchmark, "Reporter on a tenth", 40, Bound::None);
}

fn threads(benchmark: &mut Benchmark, group: &str, copies: usize, target: Bound) {
    let log = &logs::combat().repeat(copies);
    let [one, all, apart] =
        ["parse", "par_parse", "one for each core"].map(|name| format!("{group}/{name}"));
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
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let shares = vec![logs::combat().repeat(copies.div_ceil(cores)); cores];
    let control = Candidate::new(&apart, shares.iter().map(String::len).sum(), || {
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
    benchmark.group(vec![report(&one, false), report(&all, true), control]);
    benchmark.compare(&format!("{group}, one for each core, to one"), &apart, &[&one], Bound::None);
    benchmark.compare(&format!("{group}, on all cores, to one"), &all, &[&one], target);
}
