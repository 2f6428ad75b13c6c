//! The storage in which one rule is matched.

use super::backtrack::Stacks;
use crate::matcher::captures::Captures;

/// What matching one rule needs.
#[derive(Default)]
pub(crate) struct Workspace {
    pub captures: Captures,
    pub stacks: Stacks,
    /// Whether a rule has needed more than its fast path to refuse the line.
    pub has_failed_slowly: bool,
    /// Only tests read this, and reset it.
    pub slowest_engine: Engine,
}

/// What can answer whether a rule matches, fastest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "it is only public for tests")]
pub enum Engine {
    /// The code that the derive emits.
    #[default]
    Generated,
    FastPath,
    Backtracker,
    Regex,
}
