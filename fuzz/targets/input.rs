//! Any bytes are lines or an error, and the lines are numbered in order and hold no line end.

#![no_main]

use statistician::InputOptions;
use statistician_fuzz::{Trickle, records};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (step, limit) in [(usize::MAX, 1 << 20), (1 + bytes.len() % 7, 30)] {
        let lines = records(InputOptions::new().max_line(limit).read(Trickle(bytes, step)));
        for ((number, _, text), expected) in lines.into_iter().flatten().zip(1..) {
            assert!(number == expected && !text.contains(['\r', '\n']));
        }
    }
});
