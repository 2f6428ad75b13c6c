//! Where results go. A run that fails leaves an existing file as it was, and no new one.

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
    pending: Option<Pending>,
    pub is_terminal: bool,
    /// Whether the run goes on when this is a pipe that closes, for the sake of another output.
    pub may_close: bool,
}

/// A file that is removed unless the run succeeds.
struct Pending {
    written: TempPath,
    replaces: Option<PathBuf>,
}

impl Output {
    pub fn create(path: &Path) -> Outcome<Self> {
        let (name, is_terminal, writer, pending): (_, _, Box<dyn Write + Send>, _) =
            if path == STANDARD {
                ("standard output".into(), io::stdout().is_terminal(), Box::new(io::stdout()), None)
            } else {
                let (file, pending) = open(path).map_err(|error| Failure::writing(path, &error))?;
                (path.to_owned(), file.is_terminal(), Box::new(file), pending)
            };
        Ok(Self { name, writer, pending, is_terminal, may_close: false })
    }

    /// Whether it is a file that the run must end to complete.
    pub fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    /// Writes and flushes, so that the records of a live pipe appear at once.
    pub fn send(&mut self, bytes: &[u8]) -> Outcome<()> {
        match self.writer.write_all(bytes).and_then(|()| self.writer.flush()) {
            Err(error) if self.may_close && error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            sent => sent.map_err(|error| Failure::writing(&self.name, &error)),
        }
    }

    /// Sends `bytes`, and leaves them empty.
    pub fn drain(&mut self, bytes: &mut Vec<u8>) -> Outcome<()> {
        self.send(bytes).map(|()| bytes.clear())
    }

    /// Keeps the file.
    pub fn commit(self) -> Outcome<()> {
        drop(self.writer);
        let kept = match self.pending {
            Some(Pending { written, replaces: Some(target) }) => written.persist(target),
            Some(Pending { written, replaces: None }) => written.keep().map(drop),
            None => Ok(()),
        };
        kept.map_err(|failure| Failure::writing(&self.name, &failure.error))
    }
}

/// Prints a whole result.
pub fn print(text: impl AsRef<[u8]>) -> Outcome<()> {
    Output::create(STANDARD.as_ref())?.send(text.as_ref())
}

fn open(path: &Path) -> io::Result<(File, Option<Pending>)> {
    let Ok(existing) = path.metadata() else {
        // In place, so that it can be followed, and keeps what an interrupted run has written.
        let file = File::create(path)?;
        return Ok((
            file,
            Some(Pending {
                written: TempPath::try_from_path(path.canonicalize()?)?,
                replaces: None,
            }),
        ));
    };
    // Also for a plain file, so that one which is read-only is not replaced.
    let file = OpenOptions::new().append(true).open(path)?;
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
        .iter()
        .any(|alias| path.starts_with(alias));
    if !existing.is_file() || is_descriptor {
        return Ok((file, None));
    }
    // Through any link, so that the link stays one.
    let target = path.canonicalize()?;
    let (file, written) = tempfile::Builder::new()
        .prefix(".statistician-")
        .tempfile_in(target.parent().unwrap_or(&target))?
        .into_parts();
    file.set_permissions(existing.permissions())?;
    Ok((file, Some(Pending { written, replaces: Some(target) })))
}
