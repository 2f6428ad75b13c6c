//! The first lines of a log, taken without using up a pipe.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use statistician_syntax::{Dialect, ParsedKind, Span};

use super::set::{Log, Logs};
use crate::formats::detect::SAMPLE_LINES;
use crate::formats::{self, Format};
use crate::input::{InputError, InputOptions, Lines, after_prefix};

/// Long lines make do with a shorter sample.
const MAX_BYTES: usize = 256 * 1024;

/// A live pipe is judged after each pause, until a format fits or the tries run out.
const TRIES: usize = 10;

/// The first lines of a log, by which its format is recognised. See [`Logs::sample`].
#[derive(Debug, Default)]
pub struct Sample {
    path: PathBuf,
    lines: Vec<String>,
    is_container: bool,
    pub(super) is_prefixed: bool,
    pub(super) format: OnceLock<Option<Format>>,
}

impl Logs {
    /// The first lines of the first log that has any text. A pipe is not used up by this, and one
    /// that is live is watched for up to five seconds after its first line.
    ///
    /// # Errors
    ///
    /// If a log cannot be read at all.
    pub fn sample(&mut self) -> Result<Sample, InputError> {
        let mut sample = Sample::default();
        for log in &mut self.logs {
            sample = Sample::of(log, &self.options)?;
            if !sample.lines.is_empty() {
                break;
            }
        }
        Ok(sample)
    }
}

impl Sample {
    /// That of a file of a folder which is no text is empty.
    pub(super) fn of(log: &mut Log, options: &InputOptions) -> Result<Self, InputError> {
        let mut tries = 0;
        // An archive gives no lines until a whole block of it has come.
        let is_enough = |sample: &Self| {
            tries += usize::from(!sample.lines.is_empty());
            tries == TRIES || sample.format().is_some()
        };
        match log.peek(
            &options.clone().container(true),
            false,
            |lines| Self::take(lines).map(|it| it.without_prefixes().unwrap_or(it)),
            is_enough,
        ) {
            Err(error) if log.may_skip(&error) => {
                Ok(Self { path: log.path.clone(), ..Self::default() })
            }
            taken => taken,
        }
    }

    /// The same lines without the prefixes of `docker compose logs` or `kubectl logs --prefix`, if
    /// nearly all have one and a format fits what is left.
    fn without_prefixes(&self) -> Option<Self> {
        let bare: Vec<&str> = self.lines.iter().filter_map(|line| after_prefix(line)).collect();
        let lines =
            bare.iter().filter(|it| !it.trim().is_empty()).map(|it| (*it).to_owned()).collect();
        let sample = Self { path: self.path.clone(), lines, is_prefixed: true, ..Self::default() };
        (10 * bare.len() >= 8 * self.lines.len() && sample.format().is_some()).then_some(sample)
    }

    /// Fails only if there is no line at all. A later error is met again when the log is read.
    fn take(mut lines: Lines<impl Read>) -> Result<Self, InputError> {
        let path = lines.path().map(Path::to_owned).unwrap_or_default();
        let (mut sample, mut bytes, mut wrapped) = (Self { path, ..Self::default() }, 0, 0);
        while sample.lines.len() < SAMPLE_LINES && bytes < MAX_BYTES {
            match lines.next_line() {
                Ok(Some(line)) if line.is_blank() || line.is_too_long() => {}
                Ok(Some(line)) => {
                    bytes += line.text().len();
                    wrapped += usize::from(line.container_stream().is_some());
                    sample.lines.push(line.text().to_owned());
                }
                Err(error) if sample.lines.is_empty() => return Err(error),
                Ok(None) | Err(_) => break,
            }
        }
        sample.is_container = 2 * wrapped > sample.lines.len();
        Ok(sample)
    }

    /// The log that it is from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Up to 200 lines, none of which is blank.
    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    /// Whether most of them were unwrapped from a container's log, which
    /// [`InputOptions::container`] then has to do too.
    pub fn is_container(&self) -> bool {
        self.is_container
    }

    /// The stock format that fits it.
    pub fn format(&self) -> Option<Format> {
        *self.format.get_or_init(|| formats::detect(&self.lines))
    }

    /// How many of its lines would have a field if they were rules. That tells a rule file from a log.
    pub fn lines_like_rules(&self) -> usize {
        self.lines.iter().filter(|line| line.contains('<') && has_field(line)).count()
    }
}

fn has_field(line: &str) -> bool {
    let (kind, faults) = ParsedKind::parse([line], Dialect::RUNTIME, |_| None);
    let is_sound = |span: &Span| !faults.iter().any(|(_, fault)| span.contains(&fault.span.start));
    kind.rules[0].placeholders.iter().any(|field| is_sound(&field.span))
}
