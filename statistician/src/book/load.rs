//! From a file or its text to a book.

use std::io;
use std::path::Path;

use super::assemble::assemble;
use super::check::check;
use super::outline::Outline;
use super::parse::Book;
use crate::input::{InputError, InputOptions, Warning};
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
        let mut book = Self::load(outline(path, &text), Some(path))?;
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

    /// Finds the rules that are certainly unreachable, and the examples that land in the wrong kind
    /// or in none.
    pub fn check(&self) -> Vec<Fault> {
        in_file(check(self, &assemble(&self.outline)), self.path.as_deref())
    }

    /// Finds the bad rules of a file, together with what [`check`](Self::check) finds in the rest.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn check_path(path: impl AsRef<Path>) -> Result<Vec<Fault>, RulesError> {
        let path = path.as_ref();
        let faults = match outline(path, &read(path)?.0) {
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

fn in_file(mut faults: Vec<Fault>, path: Option<&Path>) -> Vec<Fault> {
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
    let failed = |error: InputError| unreadable(error.reason(), error.io_error_kind());
    let too_large = || {
        let message = format!("a rule file may have at most {} MiB", MAX_FILE_BYTES >> 20);
        unreadable(message, io::ErrorKind::FileTooLarge)
    };
    // UTF-16 takes two bytes for each that is kept.
    if path.metadata().is_ok_and(|file| file.len() > 2 * MAX_FILE_BYTES as u64) {
        return Err(too_large());
    }
    let mut lines = InputOptions::new().max_line(MAX_FILE_BYTES).open(path).map_err(failed)?;
    let mut text = String::new();
    while let Some(line) = lines.next_line().map_err(failed)? {
        if line.is_too_long() || text.len() + line.text().len() > MAX_FILE_BYTES {
            return Err(too_large());
        }
        text.extend([line.text(), "\n"]);
    }
    Ok((text, lines.take_warnings()))
}
