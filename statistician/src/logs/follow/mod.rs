//! Reads a log as it grows, and goes on with the file that takes its place.
//!
//! Each file that has had the log's name is a generation, and is read as an input of its own.
//! Rotation may rename, copy, compress and delete a generation at any moment, so one is known by
//! its first bytes. What was rotated away before it could be read is read from the rotated file.
//!
//! Nothing here waits, so that one thread can follow any number of logs.

mod generation;
mod rotated;

use std::collections::VecDeque;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::folder::Listings;
use super::head::Head;
use crate::input::{InputError, InputOptions, Lines, Stop, unpacked};
use generation::Generation;
use rotated::Rotated;

/// After a stop, a file is still read to its end if that is no further than this.
const BYTES_AFTER_STOP: usize = 1 << 20;

/// The reader behind [`Lines::follow`]: a log that grows and is rotated.
pub struct Follow {
    rotated: Rotated,
    /// Generations that were rotated before they could be opened, oldest first.
    missed: VecDeque<(Head, File)>,
    current: Current,
    stop: Stop,
    read_after_stop: usize,
    /// Whether a file stays open while it is quiet.
    keeps_open: bool,
}

enum Current {
    None,
    Growing(Generation),
    /// A rotated file, or what its copy has beyond the bytes that were read.
    Whole(Box<dyn Read + Send + Sync>),
}

impl Lines<Follow> {
    /// The lines of a log from its start, and then those that are added to it, across rotation.
    ///
    /// Reading waits for more until [`stop_handle`](Self::stop_handle) ends it. Line numbers start
    /// again in each new file.
    ///
    /// ```no_run
    /// use statistician::{Lines, Reportable};
    ///
    /// #[derive(Reportable)]
    /// #[rule("<user> logged in")]
    /// struct Login;
    ///
    /// let lines = Lines::follow("app.log")?;
    /// let stop = lines.stop_handle();
    /// std::thread::spawn(move || {
    ///     std::thread::sleep(std::time::Duration::from_secs(60));
    ///     stop.stop();
    /// });
    /// for login in lines.parse::<Login>().flatten() {
    ///     println!("{}", login.user);
    /// }
    /// # Ok::<(), statistician::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it cannot be opened, or is no regular file. For a pipe there is [`live`](Self::live).
    pub fn follow(path: impl AsRef<Path>) -> Result<Self, InputError> {
        InputOptions::new().follow(path)
    }

    /// What ends these lines from another thread. What the log has by then is still handed out,
    /// with its last line even if that has no line end, unless more than a megabyte is unread.
    pub fn stop_handle(&self) -> Stop {
        self.followed_until().cloned().unwrap_or_default()
    }
}

impl InputOptions {
    /// As [`Lines::follow`], with these settings.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn follow(&self, path: impl AsRef<Path>) -> Result<Lines<Follow>, InputError> {
        let (path, stop) = (path.as_ref(), Stop::new());
        let follow = Follow::open(path, Listings::default(), stop.clone(), true)
            .map_err(|error| InputError::from(error).in_file(Some(path)))?;
        Ok(self.read_files(follow, stop).with_path(path))
    }
}

impl Follow {
    /// The files that have been rotated by now are left out.
    pub(super) fn open(
        path: &Path,
        listings: Listings,
        stop: Stop,
        keeps_open: bool,
    ) -> io::Result<Self> {
        if !path.metadata()?.is_file() {
            return Err(io::Error::other("only a regular file can be followed"));
        }
        let (rotated, file) = (Rotated::new(path, listings), File::open(path)?);
        let (missed, current) = (VecDeque::new(), Current::None);
        let mut follow = Self { rotated, missed, current, stop, read_after_stop: 0, keeps_open };
        let head = Head::of(&file);
        if !head.is_empty() {
            follow.start_newest(file, head)?;
        }
        Ok(follow)
    }

    /// Leaves out the first bytes of the file that it has opened.
    #[cfg(feature = "logs")]
    pub(super) fn starting_at(mut self, offset: u64) -> io::Result<Self> {
        if let Current::Growing(generation) = &mut self.current
            && offset > 0
        {
            generation.skip_to(offset, &File::open(self.rotated.path())?)?;
        }
        Ok(self)
    }

    /// Goes on to the next generation that is not empty, if there is one yet.
    fn advance(&mut self) -> io::Result<()> {
        if self.missed.is_empty() {
            // First, so that the list has every generation before this one.
            let file = match File::open(self.rotated.path()) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => None,
                opened => Some(opened?),
            };
            let head_now = || file.as_ref().map(Head::of).unwrap_or_default();
            let head = head_now();
            let mut missed = match head.is_empty() {
                true => self.rotated.unread_if_changed(),
                false => self.rotated.unread(),
            };
            let now = head_now();
            // An archive that has the log's own name does not grow, and is read only once.
            let is_archive = || file.as_ref().is_some_and(|file| !now.is_plain_start_of(file));
            if !now.continues(&head) || now.is_like(self.rotated.last()) && is_archive() {
                return Ok(());
            }
            // It may have been renamed since it was opened, or be waiting for truncation.
            missed.truncate(missed.iter().position(|it| it.0 == now).unwrap_or(usize::MAX));
            missed.pop_if(|copy| copy.0.is_start_of(&now));
            match file {
                Some(file) if missed.is_empty() && !head.is_empty() => {
                    self.start_newest(file, head)?
                }
                _ => self.missed = missed.into(),
            }
        }
        if let Some((head, file)) = self.missed.pop_front() {
            // Its writer may not have left the newest yet.
            match self.missed.is_empty() {
                true => self.start_newest(file, head)?,
                false => self.start_whole(file, head),
            }
        }
        Ok(())
    }

    fn start_newest(&mut self, file: File, head: Head) -> io::Result<()> {
        if !head.is_plain_start_of(&file) {
            self.start_whole(file, head);
            return Ok(());
        }
        self.rotated.note_read(head);
        self.current = Current::Growing(Generation::new(file, self.keeps_open)?);
        Ok(())
    }

    fn start_whole(&mut self, file: File, head: Head) {
        self.rotated.note_read(head);
        self.current = Current::Whole(Box::new(unpacked(file)));
    }
}

/// It gives the unpacked bytes of one file, and fails with `WouldBlock` while that is quiet. It
/// ends once for each file, when rotation has put another in its place.
impl Read for Follow {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_stopped = self.stop.is_stopped();
        if self.read_after_stop > BYTES_AFTER_STOP {
            self.stop.check()?;
        }
        if matches!(self.current, Current::None) {
            self.advance()?;
        }
        let length = match &mut self.current {
            Current::None => 0,
            Current::Growing(generation) => match generation.read(buffer, &mut self.rotated)? {
                Some(length) => length,
                None => {
                    self.current = Current::Whole(generation.rest_in_copy(&mut self.rotated));
                    return self.read(buffer);
                }
            },
            Current::Whole(rest) => match rest.read(buffer)? {
                0 => {
                    self.current = Current::None;
                    return Ok(0);
                }
                length => length,
            },
        };
        if is_stopped {
            self.read_after_stop += length;
        } else if length == 0 {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        Ok(length)
    }
}

impl fmt::Debug for Follow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Follow").field("path", &self.rotated.path()).finish_non_exhaustive()
    }
}
