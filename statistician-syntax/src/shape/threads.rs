//! Follows all the ways through a regex at once, a byte at a time. A DFA is built from these steps.

use super::{Instruction, Scanner};

/// A way through a scanner: an instruction, and how many of its bytes or characters have been taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread(usize, usize);

impl Scanner {
    /// The threads before the first byte.
    pub fn first_threads(&self) -> Vec<Thread> {
        vec![Thread(self.entry, 0)]
    }

    /// The threads after one more ASCII byte, in order. Where none is left, the text cannot match.
    pub fn advance(&self, threads: &[Thread], byte: u8) -> Vec<Thread> {
        let mut later: Vec<Thread> = Vec::new();
        for Thread(index, taken) in self.closure(threads, false) {
            match self.instructions[index] {
                Instruction::Bytes(ref bytes, _) if bytes.get(taken) == Some(&byte) => {
                    later.push(Thread(index, taken + 1));
                }
                Instruction::Run(ref class, min, max, _)
                    if taken < max && class.bytes.has(byte) =>
                {
                    // With no upper bound, counts above the lower one are all alike.
                    let most: usize = if max == usize::MAX { min } else { max };
                    later.push(Thread(index, most.min(taken + 1)));
                }
                _ => {}
            }
        }
        crate::sort::by_key(&mut later, |thread| *thread);
        later.dedup();
        later
    }

    /// Whether the text matches if it ends here.
    pub fn accepts(&self, threads: &[Thread]) -> bool {
        self.closure(threads, true).contains(&Thread(super::ACCEPT, 0))
    }

    /// These threads, and those that they reach with no further byte.
    fn closure(&self, threads: &[Thread], is_at_end: bool) -> Vec<Thread> {
        let (mut all, mut next) = (threads.to_vec(), 0);
        let mut is_entered: Vec<bool> = vec![false; self.instructions.len()];
        while let Some(&Thread(index, taken)) = all.get(next) {
            next += 1;
            let ways: &[usize] = match self.instructions[index] {
                Instruction::Bytes(ref bytes, next) if taken == bytes.len() => &[next],
                Instruction::Run(_, min, _, next) if taken >= min => &[next],
                Instruction::Split(first, second) => &[first, second],
                Instruction::LineStart(next) => &[next],
                Instruction::End(next) if is_at_end => &[next],
                _ => &[],
            };
            for way in ways {
                if !std::mem::replace(&mut is_entered[*way], true) {
                    all.push(Thread(*way, 0));
                }
            }
        }
        all
    }
}
