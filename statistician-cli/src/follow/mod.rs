//! `--follow`: reads a log as it grows, and goes on with the file that takes its place.
//!
//! Each file that has had the log's name is a generation, and is read as an input of its own.
//! Rotation may rename, copy, compress and delete a generation at any moment, so one is known by
//! its first bytes. What was rotated away before it could be read is read from the rotated file.

mod generation;
mod rotated;

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::head::Head;
use crate::interrupt::Stop;
use generation::Generation;
use rotated::Rotated;

/// How long to wait before a file that has not changed is looked at again.
const POLL: Duration = Duration::from_millis(100);

pub struct Follower {
    rotated: Rotated,
    /// Generations that were rotated before they could be opened, oldest first.
    missed: VecDeque<(Head, File)>,
    /// Whether the last generation has not been read to its end.
    is_midway: Arc<AtomicBool>,
    stop: Stop,
}

impl Follower {
    /// The files that have been rotated by now are left out.
    pub fn new(path: &Path, stop: Stop) -> Self {
        Self {
            rotated: Rotated::new(path),
            missed: VecDeque::new(),
            is_midway: Arc::default(),
            stop,
        }
    }

    /// Waits for the next generation that is not empty. Gives `None` once the run is stopped, or
    /// the reader has given up on the last.
    pub fn next(&mut self) -> io::Result<Option<Box<dyn Read + Send>>> {
        while !self.stop.is_set() && !self.is_midway.load(Ordering::SeqCst) {
            if let Some((head, file)) = self.missed.pop_front() {
                // Its writer may not have left the newest yet.
                if self.missed.is_empty() && head.is_plain_start_of(&file) {
                    return Ok(Some(self.generation(file, head)));
                }
                self.rotated.note_read(head);
                return Ok(Some(Box::new(file)));
            }
            // First, so that the list has every generation before this one.
            let file = match File::open(self.rotated.path()) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => None,
                opened => Some(opened?),
            };
            let head_now = || file.as_ref().map(Head::of).unwrap_or_default();
            let head = head_now();
            let mut missed = if head.is_empty() {
                self.rotated.unread_if_changed()
            } else {
                self.rotated.unread()
            };
            let now = head_now();
            if !now.continues(&head) {
                continue;
            }
            // It may have been renamed since it was opened, or be waiting for truncation.
            missed.truncate(missed.iter().position(|it| it.0 == now).unwrap_or(usize::MAX));
            missed.pop_if(|copy| copy.0.is_start_of(&now));
            match file {
                _ if !missed.is_empty() => self.missed = missed.into(),
                Some(file) if !head.is_empty() => return Ok(Some(self.generation(file, head))),
                _ => std::thread::sleep(POLL),
            }
        }
        Ok(None)
    }

    fn generation(&self, file: File, head: Head) -> Box<dyn Read + Send> {
        self.is_midway.store(true, Ordering::SeqCst);
        let generation = Generation::new(file, head, self.rotated.clone(), self.stop.clone());
        Box::new(generation.chain(End(self.is_midway.clone())))
    }
}

/// Clears a flag when it is reached.
struct End(Arc<AtomicBool>);

impl Read for End {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.store(false, Ordering::SeqCst);
        Ok(0)
    }
}
