//! Follows all the ways through a shape at once, to find its ends from the shortest on.

use std::collections::HashSet;

use super::{Instruction, Scanner};

impl Scanner {
    /// The places where a value at `at` may end, in order, in time linear in the text that is passed.
    ///
    /// The text is not known to end there yet, so every test for an end passes.
    pub(crate) fn possible_ends(&self, text: &str, mut at: usize) -> impl Iterator<Item = usize> {
        // Each is an instruction, and how many of its bytes or characters have been taken.
        let (mut threads, mut later, mut seen) =
            (vec![(self.entry, 0)], Vec::new(), HashSet::new());
        std::iter::from_fn(move || {
            while !threads.is_empty() {
                let (here, mut is_end) = (at, false);
                at = text.ceil_char_boundary(at + 1);
                let character = &text.as_bytes()[here..at];
                seen.clear();
                while let Some((index, taken)) = threads.pop() {
                    match self.instructions[index] {
                        _ if !seen.insert((index, taken)) => {}
                        Instruction::Accept => is_end = true,
                        Instruction::Bytes(ref bytes, next) if taken == bytes.len() => {
                            threads.push((next, 0))
                        }
                        Instruction::Bytes(ref bytes, _) => {
                            if !character.is_empty() && bytes[taken..].starts_with(character) {
                                later.push((index, taken + character.len()));
                            }
                        }
                        Instruction::Run(ref class, min, max, next) => {
                            threads.extend((taken >= min).then_some((next, 0)));
                            if taken < max && class.run(character, 0, 1).0 == 1 {
                                // With no upper bound, counts above the lower one are all alike.
                                later.push((
                                    index,
                                    (taken + 1).min(if max == usize::MAX { min } else { max }),
                                ));
                            }
                        }
                        Instruction::Split(first, second) => {
                            threads.extend([(first, 0), (second, 0)])
                        }
                        Instruction::LineStart(next) | Instruction::End(next) => {
                            threads.push((next, 0))
                        }
                    }
                }
                std::mem::swap(&mut threads, &mut later);
                if is_end {
                    return Some(here);
                }
            }
            None
        })
    }
}
