//! From a file or its text to a book.

use std::collections::HashSet;
use std::path::Path;

use statistician_syntax::{caret, spelling};

use super::assemble::assemble;
use super::check::check;
use super::file::{in_file, misread, read};
use super::framing::Framing;
use super::loaded::Book;
use super::outline::Outline;
use super::path::FieldPath;
use super::resolve::resolve;
use crate::rules::{Fault, RulesError};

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
        let mut book = Self::load(Outline::of_file(path, &text), Some(path)).map_err(|error| {
            // The other faults may be no more than what the wrong encoding made of the text.
            misread(&warnings)
                .map_or(error, |fault| RulesError::new(in_file(vec![fault], Some(path))))
        })?;
        (book.path, book.warnings) = (Some(path.to_owned()), warnings);
        Ok(book)
    }

    /// Loads the text of a rule book. Paths after `include` and `within` are relative to the current
    /// directory, and are read: do not pass text that a stranger has written.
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
        if let Some(book) = self.map_parts(|part, _| part.with_framing(framing.clone())) {
            return book;
        }
        let mut outline = Outline::clone(&self.outline);
        outline.set_framing(framing);
        outline.table_fault().map_or(Ok(()), |fault| Err(RulesError::new(vec![fault])))?;
        let mut book = Self::of_resolved(outline, self.path.as_deref())?;
        book.rules.clock = self.rules.clock;
        (book.path, book.warnings) = (self.path, self.warnings);
        (book.format, book.time_path) = (self.format, self.time_path);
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
        let outline = misread(&warnings).map_or_else(|| Outline::of_file(path, &text), Err);
        let faults = match outline.and_then(|outline| resolve(outline, Some(path))) {
            Err(fault) => vec![fault],
            Ok(outline) => {
                let assembly = assemble(&outline);
                let others =
                    match Self::new(outline, &assembly).completed(assembly.faults.is_empty()) {
                        Ok(book) => check(&book, &assembly),
                        Err(faults) => faults,
                    };
                [assembly.faults, others].concat()
            }
        };
        Ok(in_file(faults, Some(path)))
    }

    fn load(outline: Result<Outline, Fault>, path: Option<&Path>) -> Result<Self, RulesError> {
        let outline = outline.and_then(|outline| resolve(outline, path));
        Self::of_resolved(
            outline.map_err(|fault| RulesError::new(in_file(vec![fault], path)))?,
            path,
        )
    }

    pub(super) fn of_resolved(outline: Outline, path: Option<&Path>) -> Result<Self, RulesError> {
        let assembly = assemble(&outline);
        let book = match assembly.faults.is_empty() {
            true => Self::new(outline, &assembly).completed(true),
            false => Err(assembly.faults),
        };
        book.map_err(|faults| RulesError::new(in_file(faults, path)))
    }

    /// The book with its context, together with any that it is within. A bad rule hides its
    /// fields, so context is checked only where all are sound.
    fn completed(mut self, is_sound: bool) -> Result<Self, Vec<Fault>> {
        if is_sound {
            self = self.shaped()?;
        }
        let Some(outer) = &self.outline.outer else {
            return if is_sound { self.with_sound_keys() } else { Ok(self) };
        };
        let mut book = Self::of_resolved(outer.outline.clone(), Some(&outer.path))
            .map_err(|error| error.faults().to_vec())?;
        book.format = book.format.or(outer.format);
        if book.has_context() {
            let fault =
                Fault::new("a book with headings, details, `carry` or a table has none within it");
            return Err(vec![
                self.outline.within.iter().fold(fault, |fault, key| key.blame(fault)),
            ]);
        }
        let book = Self::within(self, book)?;
        if is_sound { book.with_sound_keys() } else { Ok(book) }
    }

    /// Checks that the keys `time`, `level` and `message` name something.
    fn with_sound_keys(self) -> Result<Self, Vec<Fault>> {
        let Outline { time, level, message, .. } = &*self.outline;
        let keys = [time, level, message].into_iter().flatten().filter(|_| !self.is_table());
        let faults: Vec<Fault> =
            keys.filter_map(|key| Some(key.blame(self.lack_of(&key.text)?))).collect();
        if faults.is_empty() { Ok(self) } else { Err(faults) }
    }

    fn lack_of(&self, path: &str) -> Option<Fault> {
        self.kinds.iter().all(|kind| FieldPath::all_for(kind, path).is_empty()).then(|| {
            let mut seen = HashSet::new();
            let names = self.kinds.iter().flat_map(|kind| kind.names().iter());
            let advice = spelling::advice(path, names.filter(|it| seen.insert(*it)), "fields");
            Fault::new(format_args!("there is no field {}", caret::quote(path))).help(&advice)
        })
    }

    /// Names the field, path or key that holds the time of a record, as the key `time` of a rule
    /// book does. It may be text or a Unix time.
    ///
    /// # Errors
    ///
    /// If no kind can have it.
    pub fn with_time_field(self, path: &str) -> Result<Self, RulesError> {
        match self.lack_of(path) {
            Some(fault) => Err(RulesError::new(vec![fault])),
            None => Ok(Self { time_path: Some(path.to_owned()), ..self }),
        }
    }
}
