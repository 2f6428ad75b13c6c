//! The settings of the input path.

use super::bytes;
#[cfg(feature = "encoding")]
use super::error::InputError;

pub(crate) const DEFAULT_MAX_LINE: usize = 16 * 1024 * 1024;

/// How [`Lines`](crate::Lines) reads, where the defaults do not serve.
#[derive(Clone, Debug)]
pub struct InputOptions {
    pub(super) encoding: Option<bytes::Named>,
    pub(crate) max_line: usize,
    pub(crate) is_container: bool,
    pub(crate) is_prefixed: bool,
}

impl InputOptions {
    /// The defaults: the encoding is recognised, and a line may have 16 MiB.
    pub fn new() -> Self {
        Self { encoding: None, max_line: DEFAULT_MAX_LINE, is_container: false, is_prefixed: false }
    }

    /// Names the encoding of input that has no byte-order mark, by its WHATWG label.
    ///
    /// # Errors
    ///
    /// If no encoding has that label.
    #[cfg(feature = "encoding")]
    pub fn encoding(self, label: &str) -> Result<Self, InputError> {
        Ok(Self { encoding: Some(bytes::named(label)?), ..self })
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

    /// Sets whether the prefixes of `docker compose logs` and `kubectl logs --prefix` are taken off.
    /// [`Line::source`](crate::Line::source) then has the name. A line with none passes as it is.
    #[must_use]
    pub fn prefixed(self, takes_off: bool) -> Self {
        Self { is_prefixed: takes_off, ..self }
    }
}

impl Default for InputOptions {
    fn default() -> Self {
        Self::new()
    }
}
