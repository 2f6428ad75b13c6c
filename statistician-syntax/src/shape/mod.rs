//! Scanners for the shapes of field types.
//!
//! A type writes its shape once, as a regex. A [`Scanner`] is compiled from that regex, and lists
//! the places where a value can end, in the order that the regex engine would try them. On
//! `12,345`, an integer ends at 2, then at 1, and then at 6.

mod class;
mod compact;
mod compile;
mod simulate;
mod threads;

pub use class::ByteSet;
use class::Class;
pub use compact::CompactRegex;
pub(crate) use compact::compact_states;
pub use compile::REGEX_NESTING;
pub(crate) use compile::{may_be_empty, parse, printable};
pub use threads::Thread;

/// The steps that backtracking may take on a text: linear, as the regex engine that takes over is.
#[inline]
pub fn fuel_for(text: &str) -> isize {
    (text.len() as isize).saturating_mul(32).saturating_add(2048)
}

/// A backtracking matcher for one shape. It needs no recursion, however long the value.
#[derive(Debug)]
pub struct Scanner {
    instructions: Vec<Instruction>,
    /// For each instruction, the bytes at which it can succeed. [`ByteSet::FOLLOWER`] stands for
    /// whatever may follow the value.
    firsts: Vec<ByteSet>,
    entry: usize,
}

/// The last number of each is the instruction that follows.
#[derive(Debug)]
enum Instruction {
    Accept,
    Bytes(Box<[u8]>, usize),
    /// From the first to the second number of characters of a class, as many as possible.
    Run(Class, usize, usize, usize),
    /// Two ways on, in order of preference.
    Split(usize, usize),
    /// At the start of a line, which is not between a CR and its LF.
    LineStart(usize),
    End(usize),
}

/// The index of [`Instruction::Accept`].
const ACCEPT: usize = 0;

/// A way not yet tried: an instruction, from each place between `at` and `least`, downwards.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    instruction: usize,
    at: usize,
    least: usize,
}

impl Choice {
    fn at(instruction: usize, at: usize) -> Self {
        Self { instruction, at, least: at }
    }
}

impl Scanner {
    /// The bytes that a value can start with. They are all, if it can be empty.
    pub fn first_bytes(&self) -> ByteSet {
        let firsts: ByteSet = self.firsts[self.entry];
        if firsts.has(ByteSet::FOLLOWER) { ByteSet::ALL } else { firsts }
    }

    /// Starts on a value at `at`. If it `may_be_missing`, a `-` and then nothing come last.
    pub fn start(&self, line: &[u8], at: usize, may_be_missing: bool, stack: &mut Vec<Choice>) {
        if may_be_missing {
            let dash = usize::from(line.get(at) == Some(&b'-'));
            stack.push(Choice { instruction: ACCEPT, at: at + dash, least: at });
        }
        stack.push(Choice::at(self.entry, at));
    }

    /// The next end of the value that was started when the stack had `base` choices.
    ///
    /// It may skip ends that no byte of `followers` follows. Each step takes `fuel`, and the search gives up when that is negative.
    pub fn next_end(
        &self,
        line: &[u8],
        stack: &mut Vec<Choice>,
        base: usize,
        followers: &ByteSet,
        fuel: &mut isize,
    ) -> Option<usize> {
        while stack.len() > base && *fuel >= 0 {
            let Choice { instruction, at, least } = stack.pop()?;
            *fuel -= self.give_back(instruction, line, least..at, followers, |it| stack.push(it));
            if let Some(end) = self.run(instruction, line, at, followers, |it| stack.push(it), fuel)
            {
                return Some(end);
            }
        }
        None
    }

    /// The first end of a value at `at`, unless that takes another choice than the first.
    pub fn first_end(&self, line: &[u8], at: usize) -> Option<usize> {
        if let [_, Instruction::Run(class, 1, usize::MAX, _)] = &self.instructions[..] {
            return Some(class.run(line, at, usize::MAX).1).filter(|end| *end > at);
        }
        self.run(self.entry, line, at, &ByteSet::ALL, drop, &mut 0)
    }

    /// Every end of a value at `at`, or as many as its fuel allows.
    pub fn ends(&self, line: &str, at: usize) -> impl Iterator<Item = usize> {
        let (mut stack, mut fuel) = (vec![Choice::at(self.entry, at)], fuel_for(&line[at..]));
        std::iter::from_fn(move || {
            self.next_end(line.as_bytes(), &mut stack, 0, &ByteSet::ALL, &mut fuel)
        })
    }

    /// Whether an instruction can succeed at this place, by the byte there.
    #[inline(always)]
    fn is_open(&self, instruction: usize, line: &[u8], at: usize, followers: &ByteSet) -> bool {
        let (firsts, byte) = (&self.firsts[instruction], *line.get(at).unwrap_or(&ByteSet::END));
        firsts.has(byte) || firsts.has(ByteSet::FOLLOWER) && followers.has(byte)
    }

    /// Keeps the last of these places from which a run can go on, and returns the fuel for the search.
    #[inline(always)]
    fn give_back(
        &self,
        instruction: usize,
        line: &[u8],
        places: std::ops::Range<usize>,
        followers: &ByteSet,
        mut keep: impl FnMut(Choice),
    ) -> isize {
        let is_way = |at: &usize| {
            line[*at] & 0xc0 != 0x80 && self.is_open(instruction, line, *at, followers)
        };
        let found: Option<usize> = places.clone().rev().find(is_way);
        if let Some(at) = found {
            keep(Choice { instruction, at, least: places.start });
        }
        ((places.end - found.unwrap_or(places.start)) / 4) as isize
    }

    /// Follows first choices. Only those others are kept that the next byte leaves open.
    fn run(
        &self,
        mut next: usize,
        line: &[u8],
        mut at: usize,
        followers: &ByteSet,
        mut keep: impl FnMut(Choice),
        fuel: &mut isize,
    ) -> Option<usize> {
        self.is_open(next, line, at, followers).then_some(())?;
        loop {
            *fuel -= 1;
            let is_open = |way: usize| {
                self.is_open(way, line, at, followers)
                    && !matches!(&self.instructions[way], Instruction::Bytes(bytes, _) if !starts_with(line, at, bytes))
            };
            next = match self.instructions[next] {
                Instruction::Accept => return Some(at),
                Instruction::Bytes(ref bytes, next) => {
                    at += starts_with(line, at, bytes).then_some(bytes.len())?;
                    next
                }
                Instruction::Run(ref class, min, max, next) => {
                    let (count, end) = class.run(line, at, max);
                    *fuel -= ((end - at) / 4) as isize;
                    (count >= min).then_some(())?;
                    let firsts: &ByteSet = &self.firsts[next];
                    let may_give_back = || {
                        class.bytes.overlaps(firsts)
                            || firsts.has(ByteSet::FOLLOWER) && class.bytes.overlaps(followers)
                    };
                    if count > min && may_give_back() {
                        let least: usize =
                            if count == end - at { at + min } else { class.run(line, at, min).1 };
                        let at = (least..end).rev().find(|at| line[*at] & 0xc0 != 0x80)?;
                        keep(Choice { instruction: next, at, least });
                    }
                    at = end;
                    next
                }
                Instruction::Split(first, second) if is_open(first) => {
                    if is_open(second) {
                        keep(Choice::at(second, at));
                    }
                    first
                }
                Instruction::Split(_, second) => second,
                Instruction::End(next) => (at == line.len()).then_some(next)?,
                Instruction::LineStart(next) => match (&line[..at], line.get(at)) {
                    ([.., b'\r'], Some(b'\n')) => return None,
                    ([] | [.., b'\r' | b'\n'], _) => next,
                    _ => return None,
                },
            };
        }
    }
}

/// These texts are short, so a call to `memcmp` would cost more than the loop.
#[inline(always)]
pub(crate) fn starts_with(line: &[u8], at: usize, bytes: &[u8]) -> bool {
    line.len() - at >= bytes.len()
        && line[at..].iter().zip(bytes).all(|(found, byte)| found == byte)
}
