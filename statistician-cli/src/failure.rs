//! How a run ends, and how the command speaks on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use statistician::query::QueryError;
use statistician::store::StoreError;
use statistician::text::printable;
use statistician::{InputError, RulesError};

static SAID: AtomicUsize = AtomicUsize::new(0);

/// How a run that did its work turned out.
pub enum Verdict {
    Good,
    /// An unmatched line under `--strict`, a group that passes `--fail-if`, a fault under `check`, or
    /// no match under `explain`.
    Wanting,
    /// Ctrl-C has ended the reading.
    Interrupted,
}

pub enum Failure {
    /// The reader of the output has had enough. The verdict is that of the lines until then.
    ClosedPipe(Verdict),
    Messages(Vec<String>),
}

pub type Outcome<T = Verdict> = Result<T, Failure>;

impl Verdict {
    pub fn good_if(is_good: bool) -> Self {
        if is_good { Self::Good } else { Self::Wanting }
    }
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Messages(vec![printable(&message.to_string()).into_owned()])
    }

    pub fn with_help(message: impl Display, help: impl Display) -> Self {
        Self::Messages(vec![format!(
            "{}\n  help: {}",
            printable(&message.to_string()),
            printable(&help.to_string())
        )])
    }

    /// The messages of several failures, if there are any.
    pub fn all_of(failures: Vec<Self>) -> Option<Self> {
        let messages = failures.into_iter().flat_map(|failure| match failure {
            Self::ClosedPipe(_) => Vec::new(),
            Self::Messages(messages) => messages,
        });
        let mut messages: Vec<_> = messages.collect();
        messages.dedup();
        (!messages.is_empty()).then_some(Self::Messages(messages))
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe(Verdict::Good),
            _ => Self::new(format_args!("{}: {error}", path.display())),
        }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::new(error)
    }
}

impl From<QueryError> for Failure {
    fn from(error: QueryError) -> Self {
        Self::Messages(vec![error.to_string()])
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        Self::new(error)
    }
}

impl From<RulesError> for Failure {
    fn from(error: RulesError) -> Self {
        Self::Messages(error.faults().iter().map(ToString::to_string).collect())
    }
}

/// Prints a line on standard error. Where that fails, there is nowhere left to say so.
pub fn say(message: impl Display) {
    SAID.fetch_add(1, Ordering::Relaxed);
    let _ = writeln!(io::stderr(), "{message}");
}

/// The number of messages so far.
pub fn said() -> usize {
    SAID.load(Ordering::Relaxed)
}
