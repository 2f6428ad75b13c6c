//! An output file that only a run which succeeds may keep.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::signals;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub enum Pending {
    /// Written in place, so that it can be followed, and keeps what an interrupted run has written.
    New(TempPath),
    /// Written beside the file that it replaces.
    Renamed { written: TempPath, target: PathBuf },
    /// Written to a file with no name, for a target that must stay the same file.
    Copied { written: File, target: PathBuf },
}

/// The file to write to and, unless that is a device or the like, what becomes of it.
pub fn open(path: &Path) -> io::Result<(File, Option<Pending>)> {
    let Ok(existing) = path.metadata() else {
        signals::watch()?;
        let file = File::create(path)?;
        return Ok((file, Some(Pending::New(TempPath::try_from_path(path.canonicalize()?)?))));
    };
    // Also for a plain file, so that one which is read-only is not replaced.
    let file = OpenOptions::new().append(true).open(path)?;
    if !existing.is_file() || is_descriptor(path) {
        return Ok((file, None));
    }
    // Through any link, so that the link stays one.
    let target = path.canonicalize()?;
    let folder = target.parent().unwrap_or(&target);
    signals::watch()?;
    let mut unfinished = signals::hold();
    let beside = tempfile::Builder::new().prefix(".statistician-").tempfile_in(folder);
    if let Ok(beside) = beside
        && can_stand_in(beside.as_file(), &existing)
    {
        let (file, written) = beside.into_parts();
        file.set_permissions(existing.permissions())?;
        unfinished.push(written.to_path_buf());
        return Ok((file, Some(Pending::Renamed { written, target })));
    }
    let written = tempfile::tempfile_in(folder).or_else(|_| tempfile::tempfile())?;
    Ok((written.try_clone()?, Some(Pending::Copied { written, target })))
}

impl Pending {
    pub fn commit(self) -> io::Result<()> {
        let mut unfinished = signals::hold();
        match self {
            Self::New(written) => {
                unfinished.retain(|path| **path != *written);
                written.keep().map(drop).map_err(|failure| failure.error)
            }
            Self::Renamed { written, target } => {
                written.persist(target).map_err(|failure| failure.error)
            }
            Self::Copied { written, target } => {
                overwrite(written, OpenOptions::new().write(true).open(target)?)
            }
        }
    }
}

/// Whether a path leads, through any links, to a file that the process was given open.
fn is_descriptor(path: &Path) -> bool {
    let in_real_folder = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    let follow = |link: &PathBuf| in_real_folder(&link.parent()?.join(link.read_link().ok()?));
    let aliases = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];
    let mut steps = std::iter::successors(in_real_folder(path), follow).take(MAX_LINKS);
    steps.any(|step| aliases.iter().any(|alias| step.starts_with(alias)))
}

/// Gives `new` the owner of `old`, and says whether a rename would then lose nothing.
#[cfg(unix)]
fn can_stand_in(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let is_alike = |new: Metadata| new.dev() == old.dev();
    old.nlink() == 1
        && new.metadata().is_ok_and(is_alike)
        && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Metadata) -> bool {
    true
}

/// What lies past the old end goes first, so that a full disk leaves the old contents whole.
fn overwrite(mut new: File, mut old: File) -> io::Result<()> {
    let (new_length, old_length) = (new.metadata()?.len(), old.metadata()?.len());
    let mut copy = |start, length| {
        new.seek(SeekFrom::Start(start))?;
        old.seek(SeekFrom::Start(start))?;
        io::copy(&mut (&mut new).take(length), &mut old)
    };
    let copied = copy(old_length, u64::MAX).and_then(|_| copy(0, old_length));
    let cut = old.set_len(if copied.is_ok() { new_length } else { old_length });
    copied.and(cut)
}
