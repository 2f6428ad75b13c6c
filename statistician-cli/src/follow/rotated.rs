//! Finds generations among the rotated files beside a log.

use std::collections::VecDeque;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use same_file::Handle;

use crate::head::Head;
use crate::rotation::{Name, files_in};
use crate::sync::lock;

/// How many of the last generations are remembered.
const REMEMBERED: usize = 64;
/// A file system may keep times no more exactly than this.
const TIME_STEP: Duration = Duration::from_secs(2);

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
        let newest = rotated.oldest_first().pop().map(|found| found.0);
        rotated.note_read(newest.unwrap_or_default());
        rotated
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn note_read(&self, head: Head) {
        let mut read = lock(&self.read);
        read.push_back(head);
        if read.len() > REMEMBERED {
            read.remove(1);
        }
    }

    /// For a generation of which more has been read since it was noted.
    pub fn lengthen_last(&self, head: &Head) {
        lock(&self.read)
            .back_mut()
            .into_iter()
            .filter(|last| last.len() < head.len())
            .for_each(|last| last.clone_from(head));
    }

    /// The rotated files that are newer than all that have been read, oldest first.
    pub fn unread(&self) -> Vec<(Head, File)> {
        let (mut files, read) = (self.oldest_first(), lock(&self.read));
        let known = files.iter().rposition(|file| read.contains(&file.0));
        let last = places(&read, &files).flatten().last();
        files.split_off(last.max(known).map_or(0, |last| last + 1))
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

    /// The rotated file of the last generation, which has this head.
    pub fn find_last(&self, head: &Head) -> Option<File> {
        let mut files = self.oldest_first();
        let place = places(&lock(&self.read), &files).last().flatten();
        let recent = place.map(|place| files.swap_remove(place));
        // A copy may have kept the time of its last line.
        let all = || Self { since: SystemTime::UNIX_EPOCH, ..self.clone() }.oldest_first();
        recent.or_else(|| all().into_iter().rfind(|file| file.0.is_like(head))).map(|file| file.1)
    }

    /// The rotated files that are not empty, as they all were at one moment.
    fn oldest_first(&self) -> Vec<(Head, File)> {
        let mut files = self.open_all();
        while let again = self.open_all()
            && again != files
        {
            files = again;
        }
        let files = files.into_iter().filter_map(|found| found.1?.as_file().try_clone().ok());
        files.map(|file| (Head::of(&file), file)).filter(|found| !found.0.is_empty()).collect()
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
}

/// The places among `files` of the last generations that were read, in order.
///
/// A short head, such as a banner, is the start of many files. So this counts on from the last
/// generation that is there just as it was read, and gives each later one the next file like it.
fn places(read: &VecDeque<Head>, files: &[(Head, File)]) -> impl Iterator<Item = Option<usize>> {
    let unchanged = |(generation, head): (usize, &Head)| {
        Some((generation, files.iter().rposition(|file| file.0 == *head)?))
    };
    let (first, mut next) = read.iter().enumerate().rev().find_map(unchanged).unwrap_or((0, 0));
    read.iter().skip(first).map(move |head| {
        let place = next + files[next..].iter().position(|file| file.0.is_like(head))?;
        next = place + 1;
        Some(place)
    })
}
