//! A growing file, which ends when rotation has put another in its place.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::time::{Duration, Instant, SystemTime};

use super::rotated::Rotated;
use crate::input::unpacked;
use crate::logs::folder::Identity;
use crate::logs::head::Head;

/// The bytes before each read that must still be as they were.
const TAIL_BYTES: usize = 1024;
/// The quiet time after which the last writer is taken to have left a renamed file.
const LAST_WRITES: Duration = Duration::from_millis(300);

pub(super) struct Generation {
    /// Among very many logs it is closed between reads, and found again by its name.
    file: Option<File>,
    identity: Identity,
    offset: u64,
    /// The last of the bytes that have been read.
    tail: Vec<u8>,
    /// The length and the time of change that the closed file had when it was last found quiet.
    quiet_at: Option<(u64, Option<SystemTime>)>,
    /// Since when it has been quiet, with another file in its place.
    replaced: Option<Instant>,
}

impl Generation {
    pub fn new(file: File, keeps_open: bool) -> io::Result<Self> {
        Ok(Self {
            identity: Identity::of(&file.metadata()?),
            file: keeps_open.then_some(file),
            offset: 0,
            tail: Vec::new(),
            quiet_at: None,
            replaced: None,
        })
    }

    #[cfg(feature = "logs")]
    pub fn skip_to(&mut self, offset: u64, mut file: &File) -> io::Result<()> {
        let start = offset.saturating_sub(TAIL_BYTES as u64);
        file.seek(SeekFrom::Start(start))?;
        file.take(offset - start).read_to_end(&mut self.tail)?;
        self.offset = offset;
        Ok(())
    }

    /// The number of new bytes, or `None` if any others are to be had only from a rotated file.
    pub fn read(&mut self, buffer: &mut [u8], rotated: &mut Rotated) -> io::Result<Option<usize>> {
        let read = match self.file.take() {
            Some(file) => {
                let read = self.read_from(&file, buffer, rotated);
                self.file = Some(file);
                read?
            }
            None => self.reopen_and_read(buffer, rotated)?,
        };
        if read != Some(0) {
            self.replaced = None;
        } else if let Some(since) = self.replaced {
            return Ok(read.filter(|_| since.elapsed() < LAST_WRITES));
        } else if self.has_successor(rotated) {
            self.replaced = Some(Instant::now());
        }
        Ok(read)
    }

    fn reopen_and_read(
        &mut self,
        buffer: &mut [u8],
        rotated: &mut Rotated,
    ) -> io::Result<Option<usize>> {
        let is_own = |file: &Metadata| Identity::of(file) == self.identity;
        let named = rotated.path().metadata().ok().filter(is_own);
        let state = named.map(|file| (file.len(), file.modified().ok()));
        if state.is_none() || state == self.quiet_at {
            return Ok(Some(0));
        }
        let file = match File::open(rotated.path()) {
            Ok(file) if is_own(&file.metadata()?) => file,
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => return Ok(Some(0)),
        };
        let read = self.read_from(&file, buffer, rotated)?;
        self.quiet_at = state.filter(|_| read == Some(0));
        Ok(read)
    }

    /// `None` if the file has been truncated, even if it has since grown again.
    fn read_from(
        &mut self,
        mut file: &File,
        buffer: &mut [u8],
        rotated: &mut Rotated,
    ) -> io::Result<Option<usize>> {
        file.seek(SeekFrom::Start(self.offset))?;
        let length = file.read(buffer)?;
        // Afterwards, so that the bytes are known to be from before any truncation.
        let head =
            (self.offset == 0 || length > 0 && !rotated.last().is_full()).then(|| Head::of(file));
        let mut before = Vec::with_capacity(self.tail.len());
        file.seek(SeekFrom::Start(self.offset - self.tail.len() as u64))?;
        file.take(self.tail.len() as u64).read_to_end(&mut before)?;
        if before != self.tail || head.as_ref().is_some_and(|head| !head.is_like(rotated.last())) {
            return Ok(None);
        }
        head.into_iter().for_each(|head| rotated.lengthen_last(head));
        self.offset += length as u64;
        before.extend(&buffer[length.saturating_sub(TAIL_BYTES)..length]);
        self.tail = before[before.len().saturating_sub(TAIL_BYTES)..].into();
        Ok(Some(length))
    }

    /// What its rotated file has beyond the bytes that were read, if there is such a file.
    pub fn rest_in_copy(&self, rotated: &mut Rotated) -> Box<dyn Read + Send + Sync> {
        let mut rest = || {
            let copy = rotated.find_last()?;
            rotated.lengthen_last(Head::of(&copy));
            let (mut copy, mut tail) = (unpacked(copy), self.tail.clone());
            io::copy(&mut (&mut copy).take(self.offset - tail.len() as u64), &mut io::sink())
                .ok()?;
            copy.read_exact(&mut tail).ok().filter(|()| tail == self.tail).map(|()| copy)
        };
        // A file that is still open has been read to its end, unless it was truncated.
        let is_whole = self.file.is_some() && self.replaced.is_some();
        match (!is_whole).then(&mut rest).flatten() {
            Some(copy) => Box::new(copy),
            None => Box::new(io::empty()),
        }
    }

    /// A writer keeps to a renamed file until it is told, so an empty new file says nothing.
    fn has_successor(&self, rotated: &mut Rotated) -> bool {
        match rotated.path().metadata() {
            Ok(named) if Identity::of(&named) == self.identity => false,
            Ok(named) if named.len() > 0 => true,
            _ => !rotated.unread_if_changed().is_empty(),
        }
    }
}
