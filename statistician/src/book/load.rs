//! From a file or its text to a book.

use std::fs::File;
use std::io::{self, Read};
use std::panic::AssertUnwindSafe;
use std::path::Path;

use super::assemble::assemble;
use super::check::check;
use super::framing::Framing;
use super::loaded::Book;
use super::outline::Outline;
use crate::input::{InputError, InputOptions, Warning, WarningKind};
use crate::rules::{Fault, RulesError};

/// The most text in a rule file or a rule book.
const MAX_FILE_BYTES: usize = 16 * 1024 * 1024;

impl Book {
    /// Loads a rule book if the path ends in `.toml`, and otherwise a rule file.
    ///
    /// The file is decoded as a log is, and may have up to 16 MiB and 50,000 rules.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or with every fault of every bad rule.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, RulesError> {
        let path = path.as_ref();
        let (text, warnings) = read(path)?;
        let mut book = Self::load(outline(path, &text), Some(path)).map_err(|error| {
            // The other faults may be no more than what the wrong encoding made of the text.
            misread(&warnings)
                .map_or(error, |fault| RulesError::new(in_file(vec![fault], Some(path))))
        })?;
        (book.path, book.warnings) = (Some(path.to_owned()), warnings);
        Ok(book)
    }

    /// Loads the text of a rule book.
    ///
    /// # Errors
    ///
    /// If it is no rule book, or with every fault of every bad rule.
    pub fn from_toml(text: &str) -> Result<Self, RulesError> {
        Self::load(Outline::of_toml(text), None)
    }

    /// Loads the text of a rule file: one rule a line, each its own kind.
    ///
    /// # Errors
    ///
    /// If it has no rules, or with every fault of every bad rule.
    pub fn from_lines(text: &str) -> Result<Self, RulesError> {
        Self::load(Outline::of_rule_file(text), None)
    }

    /// The same rules with another `record`, such as for a rule file, which cannot name one.
    ///
    /// # Errors
    ///
    /// With every fault of the rules that it lists, and of those in which `\n` changes its meaning.
    pub fn with_framing(self, framing: Framing) -> Result<Self, RulesError> {
        let outline = Outline { framing, framing_line: None, ..Outline::clone(&self.outline) };
        let mut book = Self::load(Ok(outline), self.path.as_deref())?;
        book.rules.clock = self.rules.clock;
        (book.path, book.warnings, book.is_stock) = (self.path, self.warnings, self.is_stock);
        #[cfg(feature = "time")]
        if self.has_container_fields {
            return book.with_container_fields();
        }
        Ok(book)
    }

    /// Finds the rules that are certainly unreachable, and the examples that land in the wrong kind
    /// or in none. In a file that is not valid in its encoding, that is the one fault.
    pub fn check(&self) -> Vec<Fault> {
        let faults = match misread(&self.warnings) {
            Some(fault) => vec![fault],
            None => check(self, &assemble(&self.outline)),
        };
        in_file(faults, self.path.as_deref())
    }

    /// Finds the bad rules of a file, together with what [`check`](Self::check) finds in the rest.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn check_path(path: impl AsRef<Path>) -> Result<Vec<Fault>, RulesError> {
        let path = path.as_ref();
        let (text, warnings) = read(path)?;
        let faults = match misread(&warnings).map_or_else(|| outline(path, &text), Err) {
            Err(fault) => vec![fault],
            Ok(outline) => {
                let assembly = assemble(&outline);
                let others = check(&Self::new(outline, &assembly), &assembly);
                [assembly.faults, others].concat()
            }
        };
        Ok(in_file(faults, Some(path)))
    }

    fn load(outline: Result<Outline, Fault>, path: Option<&Path>) -> Result<Self, RulesError> {
        let error = |faults| RulesError::new(in_file(faults, path));
        let outline = outline.map_err(|fault| error(vec![fault]))?;
        let assembly = assemble(&outline);
        if assembly.faults.is_empty() {
            Ok(Self::new(outline, &assembly))
        } else {
            Err(error(assembly.faults))
        }
    }
}

fn outline(path: &Path, text: &str) -> Result<Outline, Fault> {
    let is_book = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    if is_book { Outline::of_toml(text) } else { Outline::of_rule_file(text) }
}

/// The fault of a file whose bytes could only be guessed at.
fn misread(warnings: &[Warning]) -> Option<Fault> {
    let is_guess = |warning: &&Warning| {
        matches!(warning.kind(), WarningKind::NotUtf8 | WarningKind::Undecodable)
    };
    let line = warnings.iter().find(is_guess)?.line();
    let mut fault = Fault::new("the file is not in UTF-8, so its text may be misread");
    fault.line = line.try_into().ok();
    Some(fault.help("save it as UTF-8, whatever the encoding of the logs"))
}

pub(super) fn in_file(mut faults: Vec<Fault>, path: Option<&Path>) -> Vec<Fault> {
    faults.sort_by_key(Fault::line);
    for fault in &mut faults {
        fault.path = path.map(Path::to_owned);
    }
    faults
}

/// The decoded text of a file, with `\n` after each line.
fn read(path: &Path) -> Result<(String, Vec<Warning>), RulesError> {
    let unreadable = |message: String, kind| {
        let mut error = RulesError::new(in_file(vec![Fault::new(message)], Some(path)));
        error.io = Some(kind);
        error
    };
    let failed = |error: InputError| {
        let mut unreadable = unreadable(error.reason(), error.io_error_kind());
        unreadable.source = Some(AssertUnwindSafe(error.into()));
        unreadable
    };
    let too_large = || {
        let message = format!("a rule file may have at most {} MiB", MAX_FILE_BYTES >> 20);
        unreadable(message, io::ErrorKind::FileTooLarge)
    };
    // UTF-16 takes two bytes for each that is kept.
    let max_bytes = 2 * MAX_FILE_BYTES as u64;
    let file = match path.metadata() {
        Ok(file) if file.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(file) if file.len() > max_bytes => return Err(too_large()),
        _ => File::open(path),
    };
    // A device or a pipe has no length, and may have no end.
    let mut file = file.map_err(|error| failed(error.into()))?.take(max_bytes + 1);
    let mut lines = InputOptions::new().max_line(MAX_FILE_BYTES).read(&mut file).with_path(path);
    let mut text = String::new();
    while let Some(line) = lines.next_line().map_err(failed)? {
        if line.is_too_long() || text.len() + line.text().len() > MAX_FILE_BYTES {
            return Err(too_large());
        }
        text.extend([line.text(), "\n"]);
    }
    let warnings = lines.take_warnings();
    if file.limit() == 0 { Err(too_large()) } else { Ok((text, warnings)) }
}
