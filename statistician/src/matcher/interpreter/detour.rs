//! Takes the steps at which the fast path stops, and sends it on from there.
//!
//! For `<(<n:u8>|<word:word>)> end` on `five  end`, the fast path stops at `n`, which finds no digit.
//! It is sent back to the group, to take the next branch. Then it stops at
//! the second blank, which is passed over here.

use statistician_syntax::program::StateKind;

use super::backtrack::Backtracker;
use super::fast_path::{Choice, Exit, FastPath, Stop};
use super::graph::{CompiledState, is_empty};
use super::workspace::{Engine, Workspace};
use crate::matcher::captures::Capture;
use crate::matcher::search::haystack::{Haystack, Short};

pub(crate) struct Detour<'d> {
    pub states: &'d [CompiledState],
    pub fast_path: &'d FastPath,
    pub line: Short<'d>,
    pub fuel: isize,
}

/// The next state, where that starts, and whether it could also start sooner.
type Way = (usize, usize, bool);

impl Detour<'_> {
    /// Whether the rule matches, unless only a search from the start can tell.
    #[inline(always)]
    pub fn run(mut self, mut exit: Exit, workspace: &mut Workspace) -> Option<bool> {
        // The state that was last gone back to. Its first ways have failed, and must not be taken again.
        let (mut has_choice, mut resumed) = (false, None);
        loop {
            let (state, start) = (usize::from(exit.state), usize::from(exit.start));
            let way: Option<Way> = match exit.stop {
                Stop::Failed => None,
                Stop::Blanks if let Some(way) = self.past_blanks(exit, workspace) => Some(way),
                _ if is_empty(&self.states[state].state) => None,
                _ if resumed == Some(state) => return None,
                _ => self.first_way(state, start, workspace),
            };
            if self.fuel < 0 {
                return None;
            }
            let outcome = if let Some((to, at, has_blanks)) = way {
                has_choice |= has_blanks;
                self.fast_path.resume(self.line, &mut workspace.captures, to, at)
            } else if let Some((earlier, choice)) =
                self.last_choice(exit, &mut workspace.captures.slots)
            {
                // The fast path has no budget of its own, and may have read to the end of the line.
                self.fuel -= ((self.line.len() - start) / 4 + 4) as isize;
                resumed = Some(earlier);
                self.fast_path.take(self.line, &mut workspace.captures, choice)
            } else {
                return (!has_choice && !self.states[state].state.follows_choice).then_some(false);
            };
            let Err(later) = outcome else { return Some(true) };
            exit = later;
        }
    }

    /// The first of the remaining edges that stands where the field ends. The field is captured.
    #[inline(always)]
    fn past_blanks(&mut self, exit: Exit, workspace: &mut Workspace) -> Option<Way> {
        let (state, line) = (&self.states[usize::from(exit.state)], self.line.padded());
        workspace.slowest_engine = Engine::Backtracker.max(workspace.slowest_engine);
        // The end of the last text depends on the blanks themselves.
        if matches!(state.state.kind, StateKind::LastText) {
            return None;
        }
        let mut remaining = state.literals.iter().enumerate().skip(self.fast_path.edge_of(exit));
        remaining.find_map(|(edge, literal)| {
            let (after, blanks) = literal.end(line, exit.end.into(), &mut self.fuel)?;
            state.capture(
                line,
                exit.start.into()..exit.end.into(),
                edge,
                &mut workspace.captures.slots,
            );
            Some((state.state.edges[edge].to, after + blanks, blanks > 0))
        })
    }

    /// The first way out of a state. Its field is captured.
    fn first_way(&mut self, index: usize, start: usize, workspace: &mut Workspace) -> Option<Way> {
        let (Workspace { captures, stacks, slowest_engine, .. }, line) =
            (workspace, self.line.padded());
        *slowest_engine = Engine::Backtracker.max(*slowest_engine);
        if self.states[index].is_closed_at(line, start) {
            return None;
        }
        let mut backtracker = Backtracker::new(self.states, line, stacks, self.fuel);
        let way: Option<Way> = backtracker.step(index, start, &mut captures.slots);
        self.fuel = backtracker.fuel();
        way
    }

    /// The state before one that has failed, and its next way on. Further back, only states that have
    /// taken no text are known. What those on the way have captured is cleared.
    fn last_choice(&self, exit: Exit, captures: &mut [Capture]) -> Option<(usize, Choice)> {
        let (mut state, before) = (usize::from(exit.state), self.fast_path.choice_before(exit));
        loop {
            if let Some(capture) = captures.get_mut(self.states[state].slot) {
                *capture = Capture::ABSENT;
            }
            if before.is_some() {
                return before;
            }
            let (parent, edge) = self.states[state].parent?;
            if edge + 1 < self.states[parent].literals.len() {
                return Some((parent, self.fast_path.edge(parent, edge + 1, exit.start.into())?));
            }
            state = parent;
        }
    }
}
