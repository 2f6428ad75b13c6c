//! Reads decoded batches, in this thread or in one of its own.

use std::io::Read;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use super::batch::Batch;
use super::cutter::Cutter;
use super::decoder::Decoder;
use super::error::InputError;
use super::options::InputOptions;
use super::source::{self, Source};

pub(super) struct BatchReader<R> {
    stage: Stage<R>,
    decoder: Decoder,
}

enum Stage<R> {
    Unopened(R, Option<source::Named>),
    Open(Box<Cutter<R>>),
    /// The mutex only keeps `Lines` `Sync`.
    InThread(Mutex<Receiver<Result<Batch, InputError>>>),
    Failed,
}

/// What a wait for input came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    Lines,
    Quiet,
    End,
}

impl<R: Read> BatchReader<R> {
    pub fn new(reader: R, options: &InputOptions) -> Self {
        let max_line = options.max_line;
        Self {
            stage: Stage::Unopened(reader, options.encoding),
            decoder: Decoder {
                max_line,
                lines_read: 0,
                has_warned: false,
                may_switch: false,
                split_ends: options.is_container.then(Default::default),
            },
        }
    }

    /// A read cannot time out, but a wait for another thread's read can.
    pub fn in_thread(mut self) -> Self
    where
        R: Send + 'static,
    {
        let ((sender, batches), decoder) = (mpsc::sync_channel(1), self.decoder.clone());
        thread::spawn(move || {
            loop {
                let mut batch = Batch::default();
                let read = self.next(&mut batch, None);
                if matches!(read, Ok(Arrival::End)) || sender.send(read.map(|_| batch)).is_err() {
                    break;
                }
            }
        });
        Self { stage: Stage::InThread(Mutex::new(batches)), decoder }
    }

    /// Replaces `batch`. Only a reader in its own thread can run out of `patience`.
    pub fn next(
        &mut self,
        batch: &mut Batch,
        patience: Option<Duration>,
    ) -> Result<Arrival, InputError> {
        let mut block = batch.recycle();
        let lines_read = self.decoder.lines_read;
        let mut cutter = match mem::replace(&mut self.stage, Stage::Failed) {
            Stage::Unopened(reader, named) => {
                let source = Source::open(reader, named)?;
                self.decoder.may_switch = source.is_transcoded();
                Box::new(Cutter::new(source, self.decoder.max_line))
            }
            Stage::Open(cutter) => cutter,
            Stage::InThread(mut batches) => {
                let receiver = batches.get_mut().unwrap_or_else(PoisonError::into_inner);
                let received = receiver.recv_timeout(patience.unwrap_or(Duration::MAX));
                self.stage = Stage::InThread(batches);
                return match received {
                    Ok(read) => read.map(|read| *batch = read).map(|()| Arrival::Lines),
                    Err(RecvTimeoutError::Timeout) => Ok(Arrival::Quiet),
                    Err(RecvTimeoutError::Disconnected) => Ok(Arrival::End),
                };
            }
            Stage::Failed => return Ok(Arrival::End),
        };
        cutter.next(&mut block).map_err(|error| InputError::from(error).after_line(lines_read))?;
        self.decoder.decode(block, cutter.source.may_be_legacy, batch);
        self.stage = Stage::Open(cutter);
        Ok(if batch.text.is_empty() { Arrival::End } else { Arrival::Lines })
    }
}
