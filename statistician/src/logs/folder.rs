//! The files of a folder, in the order of rotation.

use std::collections::HashMap;
use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use super::head::Head;
use super::rotation::Name;

/// A file system may keep times no more exactly than this.
pub const TIME_STEP: Duration = Duration::from_secs(2);

/// The files in a folder that are not hidden, in the order of their names.
///
/// Of a file that is being compressed, only the plain form is listed.
pub fn files_in(folder: &Path) -> io::Result<Vec<(Name, PathBuf)>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        // The entry mostly knows its type, which spares a call for each file.
        let is_file = entry.file_type().is_ok_and(|ty| ty.is_file()) || path.is_file();
        if is_file && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            files.push((Name::of(&path), path));
        }
    }
    files.sort_unstable();
    files.dedup_by(|(name, later), (_, earlier)| {
        name.is_compressed && !name.is_current() && is_archive_of(later, earlier)
    });
    Ok(files)
}

/// An archive that is still being written may show no text yet.
fn is_archive_of(archive: &Path, plain: &Path) -> bool {
    let head = |path| File::open(path).map(|file| Head::of(&file)).unwrap_or_default();
    archive.with_extension("") == plain && {
        let packed = head(archive);
        packed.is_empty() || packed.is_like(&head(plain))
    }
}

/// What tells a file from another that has taken its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] Option<SystemTime>);

impl Identity {
    #[cfg(unix)]
    pub fn of(file: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self((file.dev(), file.ino()))
    }

    #[cfg(not(unix))]
    pub fn of(file: &Metadata) -> Self {
        Self(file.created().ok())
    }
}

/// The last listing of each folder, which its logs share. Otherwise a folder of many logs would
/// be listed for each of them.
#[derive(Clone, Default)]
pub struct Listings(Arc<Mutex<HashMap<PathBuf, Listing>>>);

struct Listing {
    files: Vec<(Name, PathBuf)>,
    /// The folder's time of change, if that was so long ago that any later change will show in it.
    settled: Option<SystemTime>,
    taken: Instant,
}

impl Listings {
    /// The rotated files of a log, oldest first, as they were at most `max_age` ago.
    pub fn rotated(&self, folder: &Path, own: &Name, max_age: Duration) -> Vec<PathBuf> {
        let mut listings = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let settled = settled_change(folder);
        let serves = |listing: &Listing| {
            listing.taken.elapsed() < max_age || settled.is_some() && listing.settled == settled
        };
        if !listings.get(folder).is_some_and(serves) {
            let files = files_in(folder).unwrap_or_default();
            listings.insert(folder.into(), Listing { files, settled, taken: Instant::now() });
        }
        let files = &listings[folder].files;
        let mut older = Vec::new();
        for (name, path) in &files[files.partition_point(|file| file.0.log < own.log)..] {
            if !name.is_older_file_of(own) {
                break;
            }
            older.push(path.clone());
        }
        older
    }
}

/// A folder's time of change, unless that is so recent that another change could have the same.
pub fn settled_change(folder: &Path) -> Option<SystemTime> {
    let changed = folder.metadata().and_then(|folder| folder.modified()).ok();
    changed.filter(|time| time.elapsed().map_or(true, |age| age > TIME_STEP))
}
