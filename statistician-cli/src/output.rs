//! Where results go. A file is replaced only once all of it has been written.

use std::fs::{File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::{Failure, Outcome};
use crate::inputs::STANDARD;

pub struct Output {
    /// For messages.
    name: PathBuf,
    writer: Box<dyn Write + Send>,
    /// The file being written, and the one that it will replace.
    replacement: Option<(TempPath, PathBuf)>,
    pub is_terminal: bool,
}

impl Output {
    pub fn standard() -> Self {
        let is_terminal = io::stdout().is_terminal();
        Self {
            name: "standard output".into(),
            writer: Box::new(io::stdout()),
            replacement: None,
            is_terminal,
        }
    }

    pub fn create(path: &Path) -> Outcome<Self> {
        if path == STANDARD {
            return Ok(Self::standard());
        }
        let (file, replacement) = open(path).map_err(|error| Failure::writing(path, &error))?;
        Ok(Self {
            name: path.to_owned(),
            is_terminal: file.is_terminal(),
            writer: Box::new(file),
            replacement,
        })
    }

    /// The file that it will replace.
    pub fn target(&self) -> Option<&Path> {
        self.replacement.as_ref().map(|(_, target)| target.as_path())
    }

    /// Writes and flushes, so that the records of a live pipe appear at once.
    pub fn send(&mut self, bytes: &[u8]) -> Outcome<()> {
        let sent = self.writer.write_all(bytes).and_then(|()| self.writer.flush());
        sent.map_err(|error| Failure::writing(&self.name, &error))
    }

    /// Puts the file in its place.
    pub fn commit(self) -> Outcome<()> {
        drop(self.writer);
        let Some((written, target)) = self.replacement else { return Ok(()) };
        written.persist(target).map_err(|failure| Failure::writing(&self.name, &failure.error))
    }
}

/// Prints a whole result.
pub fn print(text: impl AsRef<[u8]>) -> Outcome<()> {
    Output::standard().send(text.as_ref())
}

fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let mut permissions = None;
    if let Ok(existing) = path.metadata() {
        // Also for a plain file, so that one which is read-only is not replaced.
        let file = OpenOptions::new().append(true).open(path)?;
        let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
            .iter()
            .any(|alias| path.starts_with(alias));
        if !existing.is_file() || is_descriptor {
            return Ok((file, None));
        }
        permissions = Some(existing.permissions());
    }
    // Through any link, so that the link stays one.
    let target = path.canonicalize().or_else(|_| {
        let directory = path.parent().filter(|parent| *parent != "").unwrap_or(".".as_ref());
        io::Result::Ok(
            directory.canonicalize()?.join(path.file_name().ok_or(io::ErrorKind::InvalidFilename)?),
        )
    })?;
    let directory = target.parent().unwrap_or(&target);
    let (file, written) = tempfile::Builder::new()
        .prefix(".statistician-")
        .make_in(directory, |path| File::create_new(path))?
        .into_parts();
    permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
    Ok((file, Some((written, target))))
}
