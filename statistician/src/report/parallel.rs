//! A reporter that uses several threads.

use std::io::Read;
use std::sync::Arc;

use rayon::prelude::*;

use super::kinds::{Kinds, KindsFrom, OwnedKinds};
use super::reporter::Reporter;
use crate::input::{Batch, InputError, Lines, split_blocks};

const BLOCK: usize = 128 * 1024;
/// In one wave: enough to keep the threads level, and few enough that their memory is used again.
const BLOCKS_A_THREAD: usize = 8;

impl<K: Kinds<Records: Send>> Reporter<K> {
    /// As [`parse`](Self::parse), on the threads of rayon's current pool. Records, their order
    /// and line numbers are the same.
    pub fn par_parse<'text>(&mut self, text: &'text str)
    where
        K: KindsFrom<'text>,
    {
        let clock = self.clock.clone();
        let parse = |block: &&'text str| {
            let mut part = Self::with_clock(clock.clone());
            part.parse(block);
            part
        };
        let blocks: Vec<&str> = match Self::boundary() {
            None => split_blocks(text, BLOCK).collect(),
            Some(boundary) => boundary.blocks(text, BLOCK).collect(),
        };
        let (mut lines_before, mut parsed) = (0, Vec::new());
        let mut append_all = |parts: Vec<Self>| {
            for mut part in parts {
                part.unmatched.iter_mut().for_each(|line| line.number += lines_before);
                lines_before += part.counts.total();
                self.append(part);
            }
        };
        // One thread appends the last wave while the others parse the next.
        for wave in blocks.chunks(BLOCKS_A_THREAD * rayon::current_num_threads()) {
            (_, parsed) =
                rayon::join(|| append_all(parsed), || wave.par_iter().map(parse).collect());
        }
        append_all(parsed);
    }

    /// As [`read_lines`](Self::read_lines), on as many threads as rayon's current pool has.
    /// Records, their order and line numbers are the same.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn par_read_lines(&mut self, mut lines: Lines<impl Read + Send>) -> Result<(), InputError>
    where
        K: OwnedKinds,
    {
        let (path, clock) = (lines.path().map(Arc::from), self.clock.clone());
        let parse = |batch: &Batch| {
            let mut part = Self::with_clock(clock.clone());
            part.add_all(batch.lines(), path.as_ref());
            part
        };
        lines.frame(Self::boundary());
        self.warnings.extend(lines.take_warnings());
        lines.par_batches(rayon::current_num_threads(), parse, |batch, part| {
            self.warnings.extend_from_slice(batch.warnings());
            self.append(part);
            Ok(())
        })
    }

    fn append(&mut self, later: Self) {
        K::append(&mut self.records, later.records);
        self.unmatched.extend(later.unmatched);
        self.counts += later.counts;
    }
}
