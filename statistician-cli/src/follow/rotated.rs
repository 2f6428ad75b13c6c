//! Finds generations among the rotated files beside a log.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use same_file::Handle;
use statistician::__private::unpacked;

use crate::rotation::{Name, files_in};

const HEAD_BYTES: usize = 4096;
/// How many of the last generations are remembered.
const REMEMBERED: usize = 64;
/// A file system may keep times no more exactly than this.
const TIME_STEP: Duration = Duration::from_secs(2);

/// The first bytes of a generation, unpacked. The NULs that truncation leaves are not among them.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Head(Vec<u8>);

impl Head {
    /// Leaves the file at its start. It is empty if the file cannot be read.
    pub fn of(file: &File) -> Self {
        Self::read_from(file, unpacked)
    }

    /// Whether the file with this head is not compressed.
    pub fn is_plain_start_of(&self, file: &File) -> bool {
        self.is_like(&Self::read_from(file, |file| file))
    }

    fn read_from<'f, R: Read>(mut file: &'f File, content: fn(&'f File) -> R) -> Self {
        let _ = file.rewind();
        let bytes = BufReader::new(content(file)).bytes().map_while(Result::ok);
        let head = bytes.skip_while(|byte| *byte == 0).take(HEAD_BYTES).collect();
        let _ = file.rewind();
        Self(head)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds the next bytes of the generation, and says whether it needed them.
    pub fn extend(&mut self, bytes: &[u8]) -> bool {
        let (was_empty, before) = (self.is_empty(), self.0.len());
        let bytes = bytes.iter().skip_while(|byte| was_empty && **byte == 0);
        self.0.extend(bytes.take(HEAD_BYTES - before));
        self.0.len() > before
    }

    /// Whether the two may be of one generation at different times.
    pub fn is_like(&self, other: &Self) -> bool {
        !self.is_empty() && !other.is_empty() && self.0.iter().zip(&other.0).all(|(a, b)| a == b)
    }

    /// Whether a file with this head is still what it was with that one.
    pub fn continues(&self, earlier: &Self) -> bool {
        self == earlier || self.is_like(earlier)
    }
}

/// A clone shares what has been read.
#[derive(Clone)]
pub(super) struct Rotated {
    path: PathBuf,
    /// Files that were last written before this hold nothing new.
    since: SystemTime,
    /// The newest rotated file at the start, and then the last generations.
    read: Arc<Mutex<VecDeque<Head>>>,
    /// The folder's time of change, when it was last found to have nothing unread.
    listed: Option<SystemTime>,
}

impl Rotated {
    pub fn new(path: &Path) -> Self {
        let since = SystemTime::now() - TIME_STEP;
        let rotated = Self { path: path.to_owned(), since, read: Arc::default(), listed: None };
        let newest = rotated.newest_first().next().map(|found| found.0);
        rotated.note_read(newest.unwrap_or_default());
        rotated
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn note_read(&self, head: Head) {
        let mut read = self.read();
        read.push_back(head);
        if read.len() > REMEMBERED {
            read.remove(1);
        }
    }

    /// For a generation of which more has been read since it was noted.
    pub fn lengthen_last(&self, head: &Head) {
        self.read()
            .back_mut()
            .into_iter()
            .filter(|last| last.0.len() < head.0.len())
            .for_each(|last| last.clone_from(head));
    }

    /// The rotated files that are newer than all that have been read, oldest first.
    pub fn unread(&self) -> Vec<(Head, File)> {
        let is_unread = |found: &(Head, File)| !self.read().iter().any(|it| it.is_like(&found.0));
        let mut unread: Vec<_> = self.newest_first().take_while(is_unread).collect();
        unread.reverse();
        unread
    }

    /// As `unread`, but next to free while the folder stays as it is.
    pub fn unread_if_changed(&mut self) -> Vec<(Head, File)> {
        let changed = self.place().0.metadata().and_then(|folder| folder.modified()).ok();
        if changed.is_some() && changed == self.listed {
            return Vec::new();
        }
        let is_settled = |time: &SystemTime| time.elapsed().map_or(true, |age| age > TIME_STEP);
        let (settled, unread) = (changed.filter(is_settled), self.unread());
        self.listed = settled.filter(|_| unread.is_empty());
        unread
    }

    /// The rotated file of the generation with this head.
    pub fn find(&self, head: &Head) -> Option<File> {
        let all = Self { since: SystemTime::UNIX_EPOCH, ..self.clone() };
        all.newest_first().find(|found| found.0.is_like(head)).map(|found| found.1)
    }

    /// The rotated files that are not empty, as they all were at one moment.
    fn newest_first(&self) -> impl Iterator<Item = (Head, File)> + use<> {
        let mut files = self.open_all();
        while let again = self.open_all()
            && again != files
        {
            files = again;
        }
        let files = files.into_iter().rev().filter_map(|found| found.1?.as_file().try_clone().ok());
        files.map(|file| (Head::of(&file), file)).filter(|found| !found.0.is_empty())
    }

    fn open_all(&self) -> Vec<(PathBuf, Option<Handle>)> {
        let (folder, own) = self.place();
        let is_old = |path: &Path| {
            path.metadata().and_then(|file| file.modified()).is_ok_and(|time| time < self.since)
        };
        let files = files_in(&folder).unwrap_or_default().into_iter();
        let files =
            files.filter(|(name, path)| name.log == own.log && name.age < own.age && !is_old(path));
        files.map(|(_, path)| (path.clone(), Handle::from_path(path).ok())).collect()
    }

    /// Through any link, because a file is rotated where it lies.
    fn place(&self) -> (PathBuf, Name) {
        let path = self.path.canonicalize().unwrap_or_else(|_| Path::new(".").join(&self.path));
        (path.parent().unwrap_or(&path).to_owned(), Name::of(&path))
    }

    fn read(&self) -> MutexGuard<'_, VecDeque<Head>> {
        self.read.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
