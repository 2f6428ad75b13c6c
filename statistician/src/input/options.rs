//! The settings of the input path.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::error::InputError;
use super::lines::Lines;
use super::source;

pub(crate) const DEFAULT_MAX_LINE: usize = 16 * 1024 * 1024;

/// How [`Lines`] reads, where the defaults do not serve.
#[derive(Clone, Debug)]
pub struct InputOptions {
    pub(super) encoding: Option<source::Named>,
    pub(super) max_line: usize,
    pub(super) is_container: bool,
}

impl InputOptions {
    /// The defaults: the encoding is recognised, and a line may have 16 MiB.
    pub fn new() -> Self {
        Self { encoding: None, max_line: DEFAULT_MAX_LINE, is_container: false }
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

    /// Sets the most bytes that a line may have. A longer one is skipped with a warning, and a
    /// record of several lines ends there.
    #[must_use]
    pub fn max_line(self, bytes: usize) -> Self {
        Self { max_line: bytes, ..self }
    }

    /// Sets whether the lines of Docker's `json-file` driver and of CRI runtimes are unwrapped.
    ///
    /// The parts of a long line are joined, and a line that is not wrapped passes as it is.
    ///
    /// ```
    /// use statistician::InputOptions;
    ///
    /// let log = "2025-04-02T10:20:05Z stderr P no \n2025-04-02T10:20:05Z stderr F disk\n";
    /// let mut lines = InputOptions::new().container(true).read(log.as_bytes());
    /// let line = lines.next_line()?.unwrap();
    /// assert_eq!((line.text(), line.container_stream()), ("no disk", Some("stderr")));
    /// # Ok::<(), statistician::InputError>(())
    /// ```
    #[must_use]
    pub fn container(self, unwraps: bool) -> Self {
        Self { is_container: unwraps, ..self }
    }

    /// The lines of a reader.
    pub fn read<R: Read>(&self, reader: R) -> Lines<R> {
        Lines::with_options(reader, self)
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
        let file = file.map_err(|error| InputError::from(error).in_file(Some(path)))?;
        Ok(self.read(file).with_path(path))
    }
}

impl Default for InputOptions {
    fn default() -> Self {
        Self::new()
    }
}
