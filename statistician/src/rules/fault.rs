//! What is wrong with rules, and where.

use std::error::Error;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use statistician_syntax::caret::printable;
use statistician_syntax::{self as syntax, Dialect, Rule, Span};

/// One thing that is wrong with a rule, a rule file or a rule book.
///
/// `Display` gives the place, the message, the rule with a caret, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    message: String,
    pub(crate) rule: Option<usize>,
    pub(crate) path: Option<PathBuf>,
    pub(crate) line: Option<usize>,
    pub(super) phrase: Option<Box<str>>,
    /// Printable lines that follow the message.
    details: Vec<String>,
}

impl Fault {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        let message = printable(&message.to_string()).into_owned();
        Self { message, rule: None, path: None, line: None, phrase: None, details: Vec::new() }
    }

    /// A fault with carets under a part of a rule, and of the phrases that lead there.
    pub(crate) fn drawn(message: impl fmt::Display, rule: &Rule, span: &Span) -> Self {
        let phrase = rule.phrase_at(span.start).map(Box::from);
        Self { phrase, ..Self::new(message).detail(&rule.draw(span)) }
    }

    /// The fault for a syntax error.
    pub(crate) fn in_rule(error: &syntax::Error, rule: &Rule) -> Self {
        let fault = Self::drawn(error.message(), rule, &error.span);
        rule.help(error, Dialect::RUNTIME).iter().fold(fault, |fault, help| fault.help(help))
    }

    pub(crate) fn detail(mut self, lines: &str) -> Self {
        self.details.extend(lines.lines().map(|line| printable(line).into_owned()));
        self
    }

    pub(crate) fn help(self, help: &str) -> Self {
        self.detail(&format!("  help: {help}"))
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The index of the rule at fault, counting all rules but the envelope from zero.
    pub fn rule(&self) -> Option<usize> {
        self.rule
    }

    /// The name of the phrase in whose text the fault lies, if it lies in one.
    pub fn phrase(&self) -> Option<&str> {
        self.phrase.as_deref()
    }

    /// The file, where the rules come from one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line of the rule file or rule book, counting from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.path.as_ref().map(|path| printable(&path.to_string_lossy()).into_owned());
        match (path, self.line, self.rule) {
            (Some(path), Some(line), _) => write!(f, "{path}:{line}: ")?,
            (Some(path), None, _) => write!(f, "{path}: ")?,
            (None, Some(line), _) => write!(f, "line {line}: ")?,
            (None, None, Some(rule)) => write!(f, "rule {rule}: ")?,
            (None, None, None) => {}
        }
        f.write_str(&self.message)?;
        self.details.iter().try_for_each(|line| write!(f, "\n{line}"))
    }
}

/// Rules cannot be loaded. It holds every independent [`Fault`], not only the first.
pub struct RulesError {
    faults: Vec<Fault>,
    /// Where the file could not be read at all.
    pub(crate) io: Option<io::ErrorKind>,
    /// It is never changed, so a panic cannot leave it broken.
    pub(crate) source: Option<AssertUnwindSafe<Box<dyn Error + Send + Sync>>>,
}

impl RulesError {
    pub(crate) fn new(faults: Vec<Fault>) -> Self {
        Self { faults, io: None, source: None }
    }

    /// The faults, in the order of the rules. There is at least one.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The kind of I/O error, where the file could not be read.
    pub fn io_error_kind(&self) -> Option<io::ErrorKind> {
        self.io
    }
}

impl fmt::Display for RulesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let faults: Vec<String> = self.faults.iter().map(Fault::to_string).collect();
        f.write_str(&faults.join("\n\n"))
    }
}

/// As `Display`, so that `unwrap` and `main` show the carets.
impl fmt::Debug for RulesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The source is the [`InputError`](crate::InputError) of a file that could not be read.
impl Error for RulesError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.source.as_ref().map(|source| &*source.0 as _)
    }
}
