//! How time grows with the length of a hostile line, and shrinks with threads.

use std::hint::black_box;

use statistician::{Reporter, RuleSet};
use statistician_benches::{Bound, Race, logs};

use crate::combat::Event;

pub fn run(race: &mut Race) {
    let rules = RuleSet::new(["<a> <b> <c> <d> <e> end <n:u8>"]).unwrap();
    let lines = [50_000, 500_000].map(|words| "word ".repeat(words) + "end x");
    for (name, line) in ["hostile/50,000 words", "hostile/500,000 words"].into_iter().zip(&lines) {
        // The same size for both, so that the ratio is one of times.
        race.time(name, lines[1].len(), || assert!(rules.parse(line).is_err()));
    }
    race.compare(
        "time to reject 500,000 words, to 50,000",
        "hostile/50,000 words",
        &["hostile/500,000 words"],
        Bound::AtMost(15.0),
    );

    let log = logs::combat().repeat(40);
    for (name, is_parallel) in [("Reporter/parse", false), ("Reporter/par_parse", true)] {
        race.time(name, log.len(), || {
            let mut reporter = Reporter::<Event<'_>>::new();
            if is_parallel {
                reporter.par_parse(&log)
            } else {
                reporter.parse(&log)
            }
            black_box(reporter);
        });
    }
    race.compare(
        "Reporter on all cores, to one",
        "Reporter/par_parse",
        &["Reporter/parse"],
        Bound::None,
    );
}
