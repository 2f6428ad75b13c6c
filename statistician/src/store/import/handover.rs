//! Hands batches to a second thread, which can thus tell that a live input has gone quiet.
//!
//! A read cannot time out, and a reader need not be `Send`. So the calling thread reads, and it is
//! the consumer that moves.

use std::io::Read;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{panic, thread};

use crate::input::framing::Joiner;
use crate::input::{Batch, Boundary, InputError, Lines};

/// The batches that may wait for the consumer.
const READ_AHEAD: usize = 2;

/// The consumer's end of [`Lines::feed`].
pub(super) struct Feed {
    batches: Receiver<Batch>,
    spent: Sender<Batch>,
    current: Option<Batch>,
}

impl Feed {
    /// Waits for a batch, and says false if the input ends or fails instead.
    pub fn wait(&mut self) -> bool {
        self.current = self.current.take().or_else(|| self.batches.recv().ok());
        self.current.is_some()
    }

    /// Calls `work` on the next batch, unless the input ends or is quiet for `patience`.
    pub fn next_within<T>(
        &mut self,
        patience: Duration,
        work: impl FnOnce(&Batch) -> T,
    ) -> Result<T, RecvTimeoutError> {
        let batch = self.current.take().map_or_else(|| self.batches.recv_timeout(patience), Ok)?;
        let result = work(&batch);
        // The reader may have finished.
        let _ = self.spent.send(batch);
        Ok(result)
    }
}

impl<R: Read> Lines<R> {
    /// Reads to the end, and feeds each batch to `consume` in another thread.
    ///
    /// The consumer gets every line at once, and in the order of their numbers. `observe` is shown
    /// the records of `boundary`, when they are complete.
    ///
    /// Gives the consumer's result and how the input ended. If the consumer returns early, reading
    /// stops with the next batch.
    pub(super) fn feed<T: Send>(
        &mut self,
        boundary: Option<&Boundary>,
        mut observe: impl FnMut(&Batch),
        consume: impl FnOnce(Feed) -> T + Send,
    ) -> (T, Result<(), InputError>) {
        let ((sender, batches), (spent, spare)) = (mpsc::sync_channel(READ_AHEAD), mpsc::channel());
        let decoder = &mut self.decoder;
        decoder.unwrapper.iter_mut().for_each(|unwrapper| unwrapper.keeps_order = true);
        decoder.joiner.take_if(|joiner| !joiner.is_holding());
        let mut joiner = boundary.map(|boundary| Joiner::new(boundary, &decoder.options));
        let mut records = Batch::default();
        thread::scope(|scope| {
            let consumer = scope.spawn(move || consume(Feed { batches, spent, current: None }));
            let read = loop {
                let mut batch = spare.try_recv().unwrap_or_default();
                let read = self.next_batch(&mut batch);
                let has_lines = matches!(read, Ok(true));
                batch.framing = None;
                if let Some(joiner) = &mut joiner {
                    records.clone_from(&batch);
                    joiner.exchange(&mut records, !has_lines);
                    self.decoder.name_warnings(&mut records);
                    (!records.is_empty()).then(|| observe(&records));
                } else if has_lines {
                    observe(&batch);
                }
                if !has_lines {
                    break read.map(drop);
                }
                if sender.send(batch).is_err() {
                    break Ok(());
                }
            };
            drop(sender);
            (consumer.join().unwrap_or_else(|panic| panic::resume_unwind(panic)), read)
        })
    }
}
