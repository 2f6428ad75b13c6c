//! Works on batches in several threads, and hands the results on in the order of the input.

use std::io::Read;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::batch::Batch;
use super::error::InputError;
use super::lines::Lines;

impl<R: Read + Send> Lines<R> {
    /// Calls `work` on each batch in one of `threads` threads, and then `finish` on each batch
    /// and its result, one at a time and in the order of the input.
    ///
    /// Zero threads means one a core. Each thread holds one batch, so memory stays flat.
    ///
    /// # Errors
    ///
    /// The first error of `finish`, or that of the input once all batches before it are finished.
    pub fn par_batches<T, E: From<InputError> + Send>(
        &mut self,
        threads: usize,
        work: impl Fn(&Batch) -> T + Sync,
        finish: impl FnMut(&Batch, T) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let shared = Shared {
            input: Mutex::new((self, 0)),
            output: Mutex::new(Output { finish, turn: 0, outcome: None }),
            turn_changed: Condvar::new(),
        };
        // A pool of its own, because these workers block on the input and on each other.
        let pool =
            (threads != 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
        match pool {
            Some(Ok(pool)) => drop(pool.broadcast(|_| shared.serve(&work))),
            _ => shared.serve(&work),
        }
        lock(&shared.output).outcome.take().unwrap_or(Ok(()))
    }
}

struct Shared<'l, R, F, E> {
    /// The lines, and the turn of the next batch.
    input: Mutex<(&'l mut Lines<R>, u64)>,
    output: Mutex<Output<F, E>>,
    turn_changed: Condvar,
}

struct Output<F, E> {
    finish: F,
    turn: u64,
    /// Set when the run is over.
    outcome: Option<Result<(), E>>,
}

impl<R: Read, F, E: From<InputError>> Shared<'_, R, F, E> {
    fn serve<T>(&self, work: &impl Fn(&Batch) -> T)
    where
        F: FnMut(&Batch, T) -> Result<(), E>,
    {
        let _leaving = Leaving(self);
        let mut batch = Batch::default();
        loop {
            let mut input = lock(&self.input);
            if self.output.try_lock().is_ok_and(|output| output.outcome.is_some()) {
                return;
            }
            let (read, turn) = (input.0.next_batch(&mut batch), input.1);
            input.1 += 1;
            // Nobody starts to wait on a live pipe before it is known that the run goes on.
            let _held = batch.is_small().then_some(input);
            let result = read.map(|has_lines| has_lines.then(|| work(&batch)));
            let is_waiting =
                |output: &mut Output<F, E>| output.turn != turn && output.outcome.is_none();
            let waited = self.turn_changed.wait_while(lock(&self.output), is_waiting);
            let mut output = waited.unwrap_or_else(PoisonError::into_inner);
            if output.outcome.is_none() {
                output.outcome = match result {
                    Ok(Some(result)) => (output.finish)(&batch, result).err().map(Err),
                    Ok(None) => Some(Ok(())),
                    Err(error) => Some(Err(error.into())),
                };
            }
            if output.outcome.is_some() {
                return;
            }
            output.turn += 1;
            self.turn_changed.notify_all();
        }
    }
}

/// Ends the run when a worker leaves, so that one which panics does not keep the others waiting.
struct Leaving<'s, 'l, R, F, E>(&'s Shared<'l, R, F, E>);

impl<R, F, E> Drop for Leaving<'_, '_, R, F, E> {
    fn drop(&mut self) {
        lock(&self.0.output).outcome.get_or_insert(Ok(()));
        self.0.turn_changed.notify_all();
    }
}

/// A worker's panic reaches the caller through the pool, so a poisoned lock adds nothing.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
