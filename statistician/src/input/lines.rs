//! The public face of the input path.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fmt, mem};

use super::batch::{Batch, Decoder, Line};
use super::cutter::Cutter;
use super::error::InputError;
use super::source::{self, Source};
use super::split::take_line;
use super::warning::Warning;

/// How [`Lines`] reads, where the defaults do not serve.
#[derive(Clone, Debug)]
pub struct InputOptions {
    encoding: Option<source::Named>,
    max_line: usize,
}

impl InputOptions {
    /// The defaults: the encoding is recognised, and a line may have 16 MiB.
    pub fn new() -> Self {
        Self { encoding: None, max_line: 16 * 1024 * 1024 }
    }

    /// Names the encoding of input that has no byte-order mark, by its WHATWG label.
    ///
    /// # Errors
    ///
    /// If no encoding has that label.
    #[cfg(feature = "encoding")]
    pub fn encoding(self, label: &str) -> Result<Self, InputError> {
        Ok(Self { encoding: Some(source::named(label)?), ..self })
    }

    /// Sets the most bytes that a line may have. A longer one is skipped with a warning.
    #[must_use]
    pub fn max_line(self, bytes: usize) -> Self {
        Self { max_line: bytes, ..self }
    }

    /// The lines of a reader.
    pub fn read<R: Read>(&self, reader: R) -> Lines<R> {
        Lines {
            stage: Stage::Unopened(reader, self.encoding),
            decoder: Decoder {
                path: None,
                max_line: self.max_line,
                lines_read: 0,
                has_warned: false,
                may_switch: false,
            },
            current: Batch::default(),
            taken: 0,
            warnings: Vec::new(),
        }
    }

    /// The lines of a file.
    ///
    /// # Errors
    ///
    /// If it cannot be opened, or is a directory.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Lines<File>, InputError> {
        let path = path.as_ref();
        let file =
            if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
        let file = file.map_err(|error| InputError::from(error).at(Some(path), None))?;
        Ok(self.read(file).with_path(path))
    }
}

impl Default for InputOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// Hands out one decoded line at a time from a reused buffer, for files larger than memory.
///
/// It unpacks gzip, decodes, splits at any line end, and drops terminal sequences and NULs. It
/// does its own buffering, and hands out a line as soon as a live pipe has delivered it.
///
/// ```
/// use statistician::Lines;
///
/// let mut lines = Lines::new(&b"caf\xe9\r\n\x1b[31mred\x1b[0m"[..]);
/// let mut seen = Vec::new();
/// while let Some(line) = lines.next_line()? {
///     seen.push(line.number());
///     assert!(line.text().starts_with("caf") || line.text() == "red");
/// }
/// assert_eq!(seen, [1, 2]);
/// assert_eq!(lines.take_warnings()[0].line(), 1);
/// # Ok::<(), statistician::InputError>(())
/// ```
pub struct Lines<R> {
    stage: Stage<R>,
    decoder: Decoder,
    /// The batch that `next_line` works through. Its first number is that of the next line.
    current: Batch,
    /// The bytes of `current` that have been handed out.
    taken: usize,
    warnings: Vec<Warning>,
}

enum Stage<R> {
    Unopened(R, Option<source::Named>),
    Open(Box<Cutter<R>>),
    Failed,
}

impl Lines<File> {
    /// The lines of a file.
    ///
    /// # Errors
    ///
    /// If it cannot be opened, or is a directory.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        InputOptions::new().open(path)
    }
}

impl<R: Read> Lines<R> {
    /// The lines of a reader. [`InputOptions`] makes ones with other settings.
    pub fn new(reader: R) -> Self {
        InputOptions::new().read(reader)
    }

    /// Sets the path that errors and warnings name.
    #[must_use]
    pub fn with_path(mut self, path: impl Into<PathBuf>) -> Self {
        self.decoder.path = Some(path.into());
        self
    }

    /// The path that errors and warnings name.
    pub fn path(&self) -> Option<&Path> {
        self.decoder.path.as_deref()
    }

    /// The next line, blank or not, or `None` at the end.
    ///
    /// # Errors
    ///
    /// If reading fails or the input is not text. All whole lines before that have been handed
    /// out, and the next call gives `None`.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, InputError> {
        if self.taken == self.current.text.len() {
            self.refill()?;
        }
        let mut rest = &self.current.text[self.taken..];
        let Some(text) = take_line(&mut rest) else { return Ok(None) };
        self.taken = self.current.text.len() - rest.len();
        self.current.first_number += 1;
        Ok(Some(self.current.line(self.current.first_number - 1, text)))
    }

    /// The warnings that [`next_line`](Self::next_line) has come upon since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        mem::take(&mut self.warnings)
    }

    /// Replaces `batch` with the next lines and their warnings, or returns false at the end.
    ///
    /// # Errors
    ///
    /// As [`next_line`](Self::next_line).
    pub fn next_batch(&mut self, batch: &mut Batch) -> Result<bool, InputError> {
        if self.taken < self.current.text.len() {
            *batch = mem::take(&mut self.current);
            batch.text.drain(..mem::take(&mut self.taken));
            return Ok(true);
        }
        let mut block = batch.recycle();
        let may_be_legacy = self.next_block(&mut block).map_err(|error| {
            let read = self.decoder.lines_read;
            error.at(self.path(), (read > 0).then_some(read + 1))
        })?;
        self.decoder.decode(block, may_be_legacy, batch);
        Ok(!batch.text.is_empty())
    }

    fn refill(&mut self) -> Result<(), InputError> {
        let mut batch = mem::take(&mut self.current);
        self.taken = 0;
        self.next_batch(&mut batch)?;
        self.warnings.append(&mut batch.warnings);
        self.current = batch;
        Ok(())
    }

    /// Says whether bytes of the block that are not UTF-8 may be Windows-1252.
    fn next_block(&mut self, block: &mut Vec<u8>) -> Result<bool, InputError> {
        let mut cutter = match mem::replace(&mut self.stage, Stage::Failed) {
            Stage::Unopened(reader, named) => {
                let source = Source::open(reader, named)?;
                self.decoder.may_switch = source.is_transcoded();
                Box::new(Cutter::new(source, self.decoder.max_line))
            }
            Stage::Open(cutter) => cutter,
            Stage::Failed => {
                block.clear();
                return Ok(false);
            }
        };
        cutter.next(block)?;
        let may_be_legacy = cutter.source.may_be_legacy;
        self.stage = Stage::Open(cutter);
        Ok(may_be_legacy)
    }
}

impl<R> fmt::Debug for Lines<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines").field("path", &self.decoder.path).finish_non_exhaustive()
    }
}
