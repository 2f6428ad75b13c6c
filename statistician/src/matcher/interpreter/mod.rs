//! Runs the graph of a rule that is compiled at run time: first on its fast path, then by backtracking.

pub(super) mod backtrack;
pub(super) mod detour;
pub(super) mod fast_path;
pub(super) mod graph;
pub(super) mod scanned;
pub(super) mod workspace;
