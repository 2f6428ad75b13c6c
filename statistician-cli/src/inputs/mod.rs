//! The logs that a command reads.

mod schedule;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use same_file::Handle;
use statistician::__private::is_wrapped;
use statistician::{Batch, Book, Framing, InputErrorKind, InputOptions, Lines};
use statistician_syntax::caret::printable;

use crate::args::Reading;
use crate::failure::{Failure, Outcome};
use crate::interrupt::Stop;
use crate::progress::Progress;
use crate::rotation::files_in;
use crate::sample::Replays;

/// What stands for standard input or output among paths.
pub const STANDARD: &str = "-";

pub struct Inputs {
    pub paths: Vec<PathBuf>,
    pub options: InputOptions,
    replays: Replays,
    /// Their bytes, if they are all plain files.
    pub total_bytes: Option<u64>,
    /// For each path, whether a folder has brought it in.
    is_found: Vec<bool>,
    pub has_stock_rules: bool,
    pub follows: bool,
    pub stop: Stop,
    /// Whether anything may set `stop` while a read waits.
    pub may_stop: bool,
}

/// One file or pipe of an input. A followed log has one for each time that it is rotated.
pub struct Opened<'i> {
    pub input: usize,
    inputs: &'i Inputs,
    reader: Box<dyn Read + Send>,
    may_wait: bool,
}

impl Inputs {
    /// Fails for a missing file or an empty folder before anything is read or written.
    pub fn new(files: &[PathBuf], reading: &Reading) -> Outcome<Self> {
        let mut options = InputOptions::new().container(reading.parsing.container);
        if let Some(label) = &reading.encoding {
            options = options.encoding(label)?;
        }
        if let Some(bytes) = reading.max_line {
            options = options.max_line(bytes.get());
        }
        let (mut paths, mut is_found) = (Vec::new(), Vec::new());
        let standard = [STANDARD.into()];
        for path in if files.is_empty() { &standard } else { files } {
            let is_folder = path != STANDARD && path.is_dir();
            paths.extend(if is_folder { logs_in(path)? } else { vec![path.clone()] });
            is_found.resize(paths.len(), is_folder);
        }
        let sizes: Vec<_> = paths
            .iter()
            .map(|path| size(path).map_err(|error| unreadable(path, &error)))
            .collect::<Outcome<_>>()?;
        Ok(Self {
            paths,
            options,
            replays: reading.replays.clone(),
            total_bytes: sizes.into_iter().sum(),
            is_found,
            has_stock_rules: false,
            follows: false,
            stop: Stop::default(),
            may_stop: false,
        })
    }

    pub fn open(&self, input: usize) -> Outcome<Opened<'_>> {
        let path = &self.paths[input];
        let reader: Box<dyn Read + Send> = match path == STANDARD {
            _ if let Some(sampled) = self.replays.take(path) => Box::new(sampled),
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path).map_err(|error| unreadable(path, &error))?),
        };
        let may_wait = plain_file(path, Handle::stdin).is_none();
        let reader = match may_wait && self.may_stop {
            true => self.stop.during_reads(reader),
            false => self.stop.between_reads(reader),
        };
        Ok(Opened { input, inputs: self, reader, may_wait })
    }

    /// Whether the error only shows that a file of a folder is no log.
    pub fn may_skip(&self, input: usize, kind: InputErrorKind) -> bool {
        self.is_found[input] && kind == InputErrorKind::Unsupported
    }

    /// Says so if the batch starts a container's log that the book was not written for.
    pub fn note_wrapping(&self, input: usize, book: &Book, batch: &Batch, progress: &Progress) {
        let Some(first) = batch.lines().next().filter(|line| line.number() == 1) else { return };
        let text = first.text().lines().next().filter(|_| first.container_stream().is_none());
        if text.is_some_and(is_wrapped)
            && (self.has_stock_rules || book.parse(first.text()).is_err())
        {
            let name = self.paths[input].to_string_lossy();
            let help = "is a container's log: add --container to unwrap its lines";
            progress.say(format_args!("note: {} {help}", printable(&name)));
        }
    }

    /// Lets the run go on if it was stopped on purpose, or a file of a folder is no log.
    pub fn excuse(
        &self,
        input: usize,
        kind: InputErrorKind,
        error: impl Display,
        progress: &Progress,
    ) -> Outcome<()> {
        if self.may_skip(input, kind) {
            progress.warn(format_args!("skipped {error}"));
        } else if !self.stop.is_set() {
            return Err(Failure::new(error));
        }
        Ok(())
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

impl Opened<'_> {
    pub fn lines(self, progress: &Progress) -> Lines<impl Read + Send + use<>> {
        let lines = self.inputs.options.read(progress.watch(self.reader));
        lines.with_path(&self.inputs.paths[self.input])
    }

    /// The lines joined into the book's records.
    pub fn records(self, book: &Book, progress: &Progress) -> Lines<impl Read + Send + use<>> {
        let is_live = self.may_wait && *book.framing() != Framing::Line;
        let lines = self.lines(progress).framed_by(book);
        if is_live { lines.live() } else { lines }
    }

    /// Takes a stop for the end, for a reader that can mend half a line later.
    pub fn ending_at_stop(self) -> Self {
        Self { reader: self.inputs.stop.as_end(self.reader), ..self }
    }
}

fn logs_in(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let files = files_in(folder).map_err(|error| unreadable(folder, &error))?;
    if files.is_empty() {
        return Err(Failure::with_help(
            format_args!("{}: the folder has no files", folder.display()),
            "hidden files and folders within it are left out: name them",
        ));
    }
    Ok(files.into_iter().map(|(_, path)| path).collect())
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
    path.metadata().map(|file| file.is_file().then_some(file.len()))
}

pub fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::new(format_args!("{}: {error}", path.display()))
}
