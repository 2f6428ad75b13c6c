//! A lazy DFA that tells how far down the list of rules a line has to be tried.
//!
//! The layouts of a log format start alike, with a stamp and a level, and part late. No text tells
//! them apart, and each that fails costs more than a match. This reads the start of the line once
//! for all of them: each state knows the first rule that may still match. It only ever rules out, so
//! it may stop at any byte, and the result does not depend on it.
//!
//! States are made when a line first needs them. Threads share them, and read them with no lock.

use std::collections::HashMap;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicU32};
use std::sync::{Arc, Mutex, PoisonError};

use statistician_syntax::shape::{Scanner, Thread};
use statistician_syntax::to_regex;

use crate::matcher::compiled::CompiledRule;

/// With more rules, a state takes too long to make.
pub(crate) const MAX_RULES: usize = 64;
const MAX_STATES: usize = 2048;
/// The last column stands for all bytes beyond ASCII too, at which reading stops.
const COLUMNS: usize = 128;

/// The rows of a step that has not been worked out, of one that ends the reading, and of the start.
const UNKNOWN: usize = 0;
const STOP: usize = COLUMNS;
const START: usize = 2 * COLUMNS;
/// Marks the rank of a state from which reading on is of no use.
const FINAL: u8 = 0x80;
/// A rule that still matches after these bytes has reached text that takes anything.
const JUNK: &[u8] = b"\x01 \"\x01";

/// The threads of each rule.
type State = Vec<Vec<Thread>>;

#[derive(Debug)]
pub(crate) struct Dfa {
    /// For each state and byte, the row of the next state.
    steps: Box<[AtomicU32]>,
    /// For each state, the first rule that may still match, perhaps with [`FINAL`].
    ranks: Box<[AtomicU8; MAX_STATES]>,
    /// For each state, the first rule that matches a line which ends there, or `FINAL` until that is known.
    ends: Box<[AtomicU8; MAX_STATES]>,
    /// A rule that has none is never ruled out.
    scanners: Vec<Option<Scanner>>,
    states: Mutex<States>,
}

#[derive(Debug, Default)]
struct States {
    all: Vec<Arc<State>>,
    rows: HashMap<Arc<State>, usize>,
}

/// How much of a line has been read, and the row of the state there.
pub(crate) struct Walk {
    at: usize,
    row: usize,
}

impl Walk {
    pub const START: Self = Self { at: 0, row: START };
}

impl Dfa {
    #[cold]
    pub fn new(rules: &[Arc<CompiledRule>]) -> Self {
        let scanner = |rule: &Arc<CompiledRule>| Scanner::relaxed(&to_regex(rule.rule()));
        let dfa = Self {
            steps: (0..MAX_STATES * COLUMNS).map(|_| AtomicU32::new(UNKNOWN as u32)).collect(),
            ranks: Box::new([const { AtomicU8::new(FINAL) }; MAX_STATES]),
            ends: Box::new([const { AtomicU8::new(FINAL) }; MAX_STATES]),
            scanners: rules.iter().map(scanner).collect(),
            states: Mutex::default(),
        };
        let mut states =
            States { all: vec![Arc::default(); START / COLUMNS], rows: HashMap::new() };
        let first_threads = |it: &Option<Scanner>| it.as_ref().map(Scanner::first_threads);
        let start = dfa.scanners.iter().map(|it| first_threads(it).unwrap_or_default()).collect();
        dfa.row_of(start, &mut states);
        Self { states: Mutex::new(states), ..dfa }
    }

    /// Reads on until the rules before `goal` are ruled out, or until that is of no use. It gives
    /// the first rule that may match, or the number of rules if none can.
    #[inline]
    pub fn first_possible(&self, line: &[u8], walk: &mut Walk, goal: usize) -> usize {
        let Walk { mut at, mut row } = *walk;
        let mut rank: usize = self.rank(row);
        while rank < goal
            && let Some(byte) = line.get(at)
        {
            let column: usize = usize::from(*byte).min(COLUMNS - 1);
            let mut next = self.steps[row + column].load(Acquire) as usize;
            if next < START {
                next = self.work_out(row, column);
                if next == STOP {
                    break;
                }
            }
            (at, row, rank) = (at + 1, next, self.rank(next));
        }
        *walk = Walk { at, row };
        if rank < goal && at == line.len() {
            return self.first_at_end(row);
        }
        rank & !usize::from(FINAL)
    }

    #[inline(always)]
    fn rank(&self, row: usize) -> usize {
        self.ranks[row / COLUMNS % MAX_STATES].load(Relaxed).into()
    }

    fn first_at_end(&self, row: usize) -> usize {
        let mut known = self.ends[row / COLUMNS].load(Relaxed);
        if known == FINAL {
            let states = self.states.lock().unwrap_or_else(PoisonError::into_inner);
            known = self.first(&states.all[row / COLUMNS], Scanner::accepts) as u8;
            self.ends[row / COLUMNS].store(known, Relaxed);
        }
        known.into()
    }

    #[cold]
    fn work_out(&self, row: usize, column: usize) -> usize {
        if column == COLUMNS - 1 || self.steps[row + column].load(Relaxed) as usize == STOP {
            return STOP;
        }
        let mut states = self.states.lock().unwrap_or_else(PoisonError::into_inner);
        let advance = |(scanner, threads): (&Option<Scanner>, &Vec<Thread>)| match scanner {
            Some(scanner) if !threads.is_empty() => scanner.advance(threads, column as u8),
            _ => Vec::new(),
        };
        let next: State =
            self.scanners.iter().zip(&*states.all[row / COLUMNS]).map(advance).collect();
        let next: usize = self.row_of(next, &mut states);
        self.steps[row + column].store(next as u32, Release);
        next
    }

    fn row_of(&self, state: State, states: &mut States) -> usize {
        if let Some(row) = states.rows.get(&state) {
            return *row;
        } else if states.all.len() == MAX_STATES {
            return STOP;
        }
        let first: usize = self.first(&state, |_, threads| !threads.is_empty());
        let is_final = self.scanners.get(first).and_then(Option::as_ref).is_none_or(|scanner| {
            let advance = |threads: Vec<Thread>, byte: &u8| scanner.advance(&threads, *byte);
            scanner.accepts(&JUNK.iter().fold(state[first].clone(), advance))
        });
        let (index, state) = (states.all.len(), Arc::new(state));
        self.ranks[index].store(first as u8 | if is_final { FINAL } else { 0 }, Relaxed);
        states.all.push(state.clone());
        states.rows.insert(state, index * COLUMNS);
        index * COLUMNS
    }

    /// The first rule whose threads pass, or that has no scanner.
    fn first(&self, state: &State, passes: fn(&Scanner, &[Thread]) -> bool) -> usize {
        let mut rules = self.scanners.iter().zip(state);
        let found = rules
            .position(|(scanner, threads)| scanner.as_ref().is_none_or(|it| passes(it, threads)));
        found.unwrap_or(self.scanners.len())
    }
}
