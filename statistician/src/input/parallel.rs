//! Works on batches in several threads, and hands the results on in the order of the input.
//!
//! A worker that is early leaves its result in a queue and takes the next batch. Waiting its turn
//! would cost a core, because a thread that sleeps is often woken on that of its waker.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::batch::Batch;
use super::error::InputError;
use super::reader::Lines;

/// The batches that may wait in the queue while every worker has one.
const SLACK: usize = 6;
/// About as many as it takes another worker to read a batch.
const TRIES_BEFORE_SLEEP: usize = 1000;

impl<R: Read + Send> Lines<R> {
    /// Calls `work` on each batch in one of `threads` threads, and then `finish` on each batch
    /// and its result, one at a time and in the order of the input.
    ///
    /// Zero threads means one a core. There are only a few more batches than threads at any time,
    /// so memory stays flat.
    ///
    /// # Errors
    ///
    /// The first error of `finish`, or that of the input once all batches before it are finished.
    pub fn par_batches<T: Send, E: From<InputError> + Send>(
        &mut self,
        threads: usize,
        work: impl Fn(&Batch) -> T + Sync,
        mut finish: impl FnMut(&Batch, T) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        in_order(
            threads,
            |batch| self.next_batch(batch).map(|has_lines| has_lines.then_some(())).transpose(),
            |batch, read| read.is_ok().then(|| work(batch)),
            |batch, read, result| {
                read?;
                result.map_or(Ok(()), |result| finish(batch, result))
            },
        )
    }
}

/// As [`Lines::par_batches`], for any source. `next` fills a batch and says what it is, until the end.
pub(crate) fn in_order<Step: Send, T: Send, E: Send>(
    threads: usize,
    next: impl FnMut(&mut Batch) -> Option<Step> + Send,
    work: impl Fn(&Batch, &Step) -> T + Sync,
    mut finish: impl FnMut(&Batch, Step, T) -> Result<(), E> + Send,
) -> Result<(), E> {
    // A pool of its own, because these workers block on the input and on each other.
    let pool = (threads != 1)
        .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok())
        .flatten();
    let workers = pool.as_ref().map_or(1, rayon::ThreadPool::current_num_threads);
    let shared = Shared {
        input: Mutex::new((next, 0)),
        finish: Mutex::new(|batch: &Batch, (step, result): (Step, T)| finish(batch, step, result)),
        queue: Mutex::new(Queue {
            spare: vec![Batch::default(); workers + SLACK],
            worked: BTreeMap::new(),
            turn: 0,
            outcome: None,
        }),
        queue_changed: Condvar::new(),
    };
    let work = |batch: &Batch, step: Step| {
        let result = work(batch, &step);
        (step, result)
    };
    match pool {
        Some(pool) => drop(pool.broadcast(|_| shared.serve(&work))),
        None => shared.serve(&work),
    }
    lock(&shared.queue).outcome.take().unwrap_or(Ok(()))
}

struct Shared<N, F, T, E> {
    /// What reads the next batch, and the turn of that.
    input: Mutex<(N, u64)>,
    finish: Mutex<F>,
    queue: Mutex<Queue<T, E>>,
    queue_changed: Condvar,
}

/// A batch and its result, which is `None` at the end of the input.
type Worked<T> = (Batch, Option<T>);

struct Queue<T, E> {
    spare: Vec<Batch>,
    /// By turn.
    worked: BTreeMap<u64, Worked<T>>,
    /// Of the first batch that is not finished.
    turn: u64,
    /// Set when the run is over.
    outcome: Option<Result<(), E>>,
}

impl<N, F: FnMut(&Batch, T) -> Result<(), E>, T, E> Shared<N, F, T, E> {
    fn serve<Step>(&self, work: &impl Fn(&Batch, Step) -> T)
    where
        N: FnMut(&mut Batch) -> Option<Step>,
    {
        let _leaving = Leaving(self);
        while let Some(mut batch) = self.spare_batch() {
            let mut input = lock(&self.input);
            if lock(&self.queue).outcome.is_some() {
                return;
            }
            let (read, turn) = (input.0(&mut batch), input.1);
            input.1 += 1;
            // After a trickle from a live pipe, nobody waits for more until the run is known to go on.
            let held = (read.is_none() || batch.is_small()).then_some(input);
            let result = read.map(|step| work(&batch, step));
            self.hand_on(turn, (batch, result));
            if held.is_some() {
                drop(self.wait_until(|queue| queue.turn > turn));
            }
        }
    }

    fn spare_batch(&self) -> Option<Batch> {
        self.wait_until(|queue| !queue.spare.is_empty())?.spare.pop()
    }

    /// `None` if the run is over first.
    fn wait_until(
        &self,
        is_ready: impl Fn(&Queue<T, E>) -> bool,
    ) -> Option<MutexGuard<'_, Queue<T, E>>> {
        let is_waiting = |queue: &mut Queue<T, E>| queue.outcome.is_none() && !is_ready(queue);
        let waited = self.queue_changed.wait_while(lock(&self.queue), is_waiting);
        Some(waited.unwrap_or_else(PoisonError::into_inner)).filter(|queue| queue.outcome.is_none())
    }

    /// Queues a batch, and finishes every batch whose turn has come.
    fn hand_on(&self, turn: u64, worked: Worked<T>) {
        let mut queue = lock(&self.queue);
        queue.worked.insert(turn, worked);
        // The turn moves on only afterwards, so one worker at a time gets here.
        while let (None, turn) = (&queue.outcome, queue.turn)
            && let Some((batch, result)) = queue.worked.remove(&turn)
        {
            drop(queue);
            let outcome = match result {
                Some(result) => lock(&self.finish)(&batch, result).err().map(Err),
                None => Some(Ok(())),
            };
            queue = lock(&self.queue);
            queue.outcome = queue.outcome.take().or(outcome);
            queue.turn += 1;
            queue.spare.push(batch);
            self.queue_changed.notify_all();
        }
    }
}

/// Ends the run when a worker leaves, so that one which panics does not keep the others waiting.
struct Leaving<'s, N, F, T, E>(&'s Shared<N, F, T, E>);

impl<N, F, T, E> Drop for Leaving<'_, N, F, T, E> {
    fn drop(&mut self) {
        lock(&self.0.queue).outcome.get_or_insert(Ok(()));
        self.0.queue_changed.notify_all();
    }
}

/// A worker's panic reaches the caller through the pool, so a poisoned lock adds nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    for _ in 0..TRIES_BEFORE_SLEEP {
        match mutex.try_lock() {
            Ok(guard) => return guard,
            Err(_) => std::thread::yield_now(),
        }
    }
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
