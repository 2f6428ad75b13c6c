//! Batches in several threads.

use std::io::{self, Read};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, mpsc};
use std::time::Duration;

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

#[test]
fn workers_pass_a_slow_batch_but_not_without_end() {
    let (started, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let (passed, has_passed) = mpsc::channel();
    let has_passed = Mutex::new(has_passed);
    let work = |batch: &Batch| {
        let ahead = started.fetch_add(1, SeqCst).saturating_sub(finished.load(SeqCst));
        assert!(ahead < 10, "{ahead} batches are held at once");
        if batch.lines().next().unwrap().number() > 1 {
            return passed.send(()).unwrap();
        }
        // The other worker must get through several batches alone.
        for _ in 0..5 {
            has_passed.lock().unwrap().recv_timeout(Duration::from_secs(60)).unwrap();
        }
    };
    let finish = |_: &Batch, ()| {
        finished.fetch_add(1, SeqCst);
        io::Result::Ok(())
    };
    Lines::new(text().repeat(4).as_bytes()).par_batches(2, work, finish).unwrap();
    assert!(finished.load(SeqCst) > 30);
}
