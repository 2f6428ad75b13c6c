//! Where results go. A run that fails leaves an existing file as it was, and no new one.

mod pending;
pub mod signals;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use crate::args::STANDARD;
use crate::failure::{Failure, Outcome};
use pending::Pending;

pub struct Output {
    /// For messages.
    name: PathBuf,
    writer: Box<dyn Write + Send>,
    pending: Option<Pending>,
    pub is_terminal: bool,
    /// Whether the run goes on when this is a pipe that closes, for the sake of another output.
    pub may_close: bool,
}

impl Output {
    pub fn create(path: &Path) -> Outcome<Self> {
        let (name, is_terminal, writer, pending): (_, _, Box<dyn Write + Send>, _) =
            if path == STANDARD {
                ("standard output".into(), io::stdout().is_terminal(), Box::new(io::stdout()), None)
            } else {
                let (file, pending) =
                    pending::open(path).map_err(|error| Failure::writing(path, &error))?;
                (path.to_owned(), file.is_terminal(), Box::new(file), pending)
            };
        Ok(Self { name, writer, pending, is_terminal, may_close: false })
    }

    /// Whether it is a file that the run must end to complete.
    pub fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    /// Has a signal remove even a new file, for a format of which a part is of no use.
    pub fn keep_only_if_whole(&self) {
        if let Some(Pending::New(written)) = &self.pending {
            signals::hold().push(written.to_path_buf());
        }
    }

    /// Writes and flushes, so that the records of a live pipe appear at once. A signal leaves a
    /// file with all of `bytes` or none.
    pub fn send(&mut self, bytes: &[u8]) -> Outcome<()> {
        let _held = self.is_pending().then(signals::hold);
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
        let kept = self.pending.map_or(Ok(()), Pending::commit);
        kept.map_err(|error| Failure::writing(&self.name, &error))
    }
}

/// Prints a whole result. A closed pipe does not change how the run turned out.
pub fn print(text: impl AsRef<[u8]>) -> Outcome<()> {
    Output { may_close: true, ..Output::create(STANDARD.as_ref())? }.send(text.as_ref())
}
