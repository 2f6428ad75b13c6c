//! Finds generations among the rotated files beside a log.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::logs::folder::{Identity, Listings, TIME_STEP, settled_change};
use crate::logs::head::Head;
use crate::logs::rotation::Name;

/// How many of the last generations are remembered.
const REMEMBERED: usize = 64;
/// How old a listing may be where a rotation that it misses will be seen later.
const RECENT: Duration = Duration::from_millis(100);

pub(super) struct Rotated {
    path: PathBuf,
    listings: Listings,
    /// Files that were last written before this hold nothing new.
    since: SystemTime,
    /// The newest rotated file at the start, and then the last generations. It is never empty.
    read: Vec<Head>,
    /// The folder's time of change, when it was last found to have nothing unread.
    listed: Option<SystemTime>,
}

impl Rotated {
    pub fn new(path: &Path, listings: Listings) -> Self {
        let since = SystemTime::now() - TIME_STEP;
        let mut rotated =
            Self { path: path.into(), listings, since, read: Vec::new(), listed: None };
        let newest = rotated.oldest_first(Duration::MAX).pop();
        rotated.read.push(newest.map(|found| found.0).unwrap_or_default());
        rotated
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn note_read(&mut self, head: Head) {
        self.read.push(head);
        if self.read.len() > REMEMBERED {
            self.read.remove(1);
        }
    }

    /// The head of the generation that is being read.
    pub fn last(&self) -> &Head {
        &self.read[self.read.len() - 1]
    }

    /// For a generation that has grown since it was noted.
    pub fn lengthen_last(&mut self, head: Head) {
        if let Some(last) = self.read.last_mut().filter(|last| last.len() < head.len()) {
            *last = head;
        }
    }

    /// The rotated files that are newer than all that have been read, oldest first.
    pub fn unread(&self) -> Vec<(Head, File)> {
        self.unread_among(self.oldest_first(Duration::ZERO))
    }

    /// As `unread`, but next to free while the folder stays as it is.
    pub fn unread_if_changed(&mut self) -> Vec<(Head, File)> {
        let settled = settled_change(&self.place().0);
        if settled.is_some() && settled == self.listed {
            return Vec::new();
        }
        let max_age = if settled.is_some() { Duration::ZERO } else { RECENT };
        if self.unread_among(self.oldest_first(max_age)).is_empty() {
            self.listed = settled;
            return Vec::new();
        }
        self.unread()
    }

    fn unread_among(&self, mut files: Vec<(Head, File)>) -> Vec<(Head, File)> {
        let known = files.iter().rposition(|file| self.read.contains(&file.0));
        let last = places(&self.read, &files).flatten().last();
        files.split_off(last.max(known).map_or(0, |last| last + 1))
    }

    /// The rotated file of the last generation.
    pub fn find_last(&self) -> Option<File> {
        let mut files = self.oldest_first(Duration::ZERO);
        if let Some(place) = places(&self.read, &files).last().flatten() {
            return Some(files.swap_remove(place).1);
        }
        // A copy may have kept the time of its last line.
        let (folder, own) = self.place();
        let all = self.listings.rotated(&folder, &own, Duration::ZERO).into_iter().rev();
        all.flat_map(File::open).find(|file| Head::of(file).is_like(self.last()))
    }

    /// The rotated files that are not empty, as they all were at one moment.
    fn oldest_first(&self, max_age: Duration) -> Vec<(Head, File)> {
        let (mut seen, mut files) = self.open_all(max_age);
        while let again = self.open_all(max_age)
            && again.0 != seen
        {
            (seen, files) = again;
        }
        let mut heads = Vec::new();
        for file in files {
            heads.extend(Some((Head::of(&file), file)).filter(|found| !found.0.is_empty()));
        }
        heads
    }

    /// Which file has each name, and those files.
    fn open_all(&self, max_age: Duration) -> (Vec<Seen>, Vec<File>) {
        let (folder, own) = self.place();
        let (mut seen, mut files) = (Vec::new(), Vec::new());
        for path in self.listings.rotated(&folder, &own, max_age) {
            if !path.metadata().and_then(|file| file.modified()).is_ok_and(|time| time < self.since)
            {
                let file = File::open(&path).ok();
                let metadata = file.as_ref().and_then(|file| file.metadata().ok());
                seen.push((path, metadata.as_ref().map(Identity::of)));
                files.extend(file);
            }
        }
        (seen, files)
    }

    /// Through any link, because a file is rotated where it lies.
    fn place(&self) -> (PathBuf, Name) {
        let path = self.path.canonicalize().unwrap_or_else(|_| Path::new(".").join(&self.path));
        (path.parent().unwrap_or(&path).to_owned(), Name::of(&path))
    }
}

type Seen = (PathBuf, Option<Identity>);

/// The places among `files` of the last generations that were read, in order.
///
/// A short head, such as a banner, is the start of many files. So this counts on from the last
/// generation that is there just as it was read, and gives each later one the next file like it.
fn places(read: &[Head], files: &[(Head, File)]) -> impl Iterator<Item = Option<usize>> {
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
