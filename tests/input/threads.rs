//! Batches in several threads.

use std::io::{self, Read};

use statistician::{Batch, Lines};

use super::{Stalled, gzip};

fn numbers(batch: &Batch) -> Vec<u64> {
    batch.lines().map(|line| line.number()).collect()
}

fn text() -> String {
    (0..100_000).map(|n| format!("line {n}\n")).collect()
}

#[test]
fn results_come_in_order_and_an_error_comes_last() {
    let archive = gzip(text().as_bytes());
    let mut seen = Vec::new();
    let outcome =
        Lines::new(&archive[..archive.len() - 4]).par_batches(4, numbers, |_, numbers| {
            seen.extend(numbers);
            io::Result::Ok(())
        });
    assert!(seen.into_iter().eq(1..=100_000));
    assert_eq!(outcome.unwrap_err().to_string(), "line 100001: the gzip archive is truncated");
}

#[test]
fn a_failure_ends_the_run_without_waiting_for_a_live_pipe() {
    let outcome = Lines::new(b"a\n".chain(Stalled))
        .par_batches(4, numbers, |_, _| Err(io::Error::other("closed")));
    assert_eq!(outcome.unwrap_err().to_string(), "closed");
}

#[test]
#[should_panic(expected = "in the first batch")]
fn a_panic_reaches_the_caller() {
    let work = |batch: &Batch| assert_ne!(numbers(batch)[0], 1, "in the first batch");
    Lines::new(text().as_bytes()).par_batches(3, work, |_, ()| io::Result::Ok(())).unwrap();
}
