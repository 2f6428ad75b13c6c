//! The logs that a command reads.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use same_file::Handle;
use statistician::{Book, Framing, InputOptions, Lines};

use crate::args::Reading;
use crate::failure::{Failure, Outcome};
use crate::progress::Progress;
use crate::sample::Replays;

/// What stands for standard input or output among paths.
pub const STANDARD: &str = "-";

pub struct Inputs {
    pub paths: Vec<PathBuf>,
    pub options: InputOptions,
    replays: Replays,
    /// Their bytes, if they are all plain files.
    pub total_bytes: Option<u64>,
}

impl Inputs {
    /// Fails for a missing file or a directory before anything is read or written.
    pub fn new(files: &[PathBuf], reading: &Reading) -> Outcome<Self> {
        let mut options = InputOptions::new().container(reading.parsing.container);
        if let Some(label) = &reading.encoding {
            options = options.encoding(label)?;
        }
        if let Some(bytes) = reading.max_line {
            options = options.max_line(bytes.get());
        }
        let paths = if files.is_empty() { vec![STANDARD.into()] } else { files.to_vec() };
        let sizes: Vec<_> = paths
            .iter()
            .map(|path| size(path).map_err(|error| unreadable(path, &error)))
            .collect::<Outcome<_>>()?;
        Ok(Self {
            paths,
            options,
            replays: reading.replays.clone(),
            total_bytes: sizes.into_iter().sum(),
        })
    }

    pub fn open(
        &self,
        path: &Path,
        progress: &Progress,
    ) -> Outcome<Lines<impl Read + Send + use<>>> {
        let reader: Box<dyn Read + Send> = match path == STANDARD {
            _ if let Some(sampled) = self.replays.take(path) => Box::new(sampled),
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path).map_err(|error| unreadable(path, &error))?),
        };
        Ok(self.options.read(progress.watch(reader)).with_path(path))
    }

    /// As [`open`](Self::open), with the lines joined into the book's records.
    pub fn open_records(
        &self,
        path: &Path,
        book: &Book,
        progress: &Progress,
    ) -> Outcome<Lines<impl Read + Send + use<>>> {
        let lines = self.open(path, progress)?.framed_by(book);
        let may_wait =
            *book.framing() != Framing::Line && plain_file(path, Handle::stdin).is_none();
        Ok(if may_wait { lines.live() } else { lines })
    }

    /// Refuses an output that is one of the logs, or the rules, under any name.
    pub fn protect(&self, rules: Option<&Path>, output: &Path) -> Outcome<()> {
        let Some(written) = plain_file(output, Handle::stdout) else { return Ok(()) };
        let mut read = self.paths.iter().map(PathBuf::as_path).chain(rules);
        match read.find(|input| plain_file(input, Handle::stdin).as_ref() == Some(&written)) {
            Some(input) => Err(Failure::with_help(
                format_args!(
                    "{}: refusing to overwrite an input",
                    if output == STANDARD { input } else { output }.display()
                ),
                "write to another file",
            )),
            None => Ok(()),
        }
    }
}

/// Refuses a file of unmatched lines that is also `other`.
pub fn refuse_same_file(unmatched: &Path, other: &Path, role: &str) -> Outcome<()> {
    match [unmatched, other].map(|path| plain_file(path, Handle::stdout)) {
        [Some(one), Some(other)] if one == other => Err(Failure::new(format_args!(
            "{}: --unmatched and {role} are the same file",
            unmatched.display()
        ))),
        _ => Ok(()),
    }
}

/// The identity of a plain file. Opening anything else could block, or consume it.
fn plain_file(path: &Path, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    let handle = if path == STANDARD {
        standard().ok()
    } else {
        path.is_file().then(|| Handle::from_path(path).ok())?
    };
    handle.filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
}

fn size(path: &Path) -> io::Result<Option<u64>> {
    if path == STANDARD {
        return Ok(None);
    }
    let file = path.metadata()?;
    if file.is_dir() {
        Err(io::ErrorKind::IsADirectory.into())
    } else {
        Ok(file.is_file().then_some(file.len()))
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::new(format_args!("{}: {error}", path.display()))
}
