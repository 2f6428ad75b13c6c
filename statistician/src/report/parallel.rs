//! A reporter that uses several threads.

use std::io::Read;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;

use super::kinds::{Kinds, KindsFrom, OwnedKinds};
use super::reporter::Reporter;
use crate::input::{Batch, InputError, Lines, lock, split_blocks};

const BLOCK: usize = 128 * 1024;

impl<K: Kinds<Records: Send>> Reporter<K> {
    /// As [`parse`](Self::parse), on the threads of rayon's current pool. Records, their order
    /// and line numbers are the same.
    pub fn par_parse<'text>(&mut self, text: &'text str)
    where
        K: KindsFrom<'text>,
    {
        let (clock, spare_parts) = (self.clock.clone(), Mutex::new(Vec::new()));
        let parse = |block: &&'text str| {
            let spare = lock(&spare_parts).pop();
            let mut part = spare.unwrap_or_else(|| Self::with_clock(clock.clone()));
            part.parse(block);
            part
        };
        let blocks: Vec<&str> = match Self::boundary() {
            None => split_blocks(text, BLOCK).collect(),
            Some(boundary) => boundary.blocks(text, BLOCK).collect(),
        };
        // No thread waits for another: one that has parsed a block appends those that are due,
        // which are mostly its own and still in its cache.
        let parts: Vec<Mutex<Option<Self>>> = blocks.iter().map(|_| Mutex::new(None)).collect();
        let (next, lines_before) = (AtomicUsize::new(0), self.counts.total());
        let append_due = |(whole, appended): &mut (&mut Self, usize)| {
            while let Some(mut part) = parts.get(*appended).and_then(|part| lock(part).take()) {
                let offset = whole.counts.total() - lines_before;
                part.unmatched.iter_mut().for_each(|line| line.number += offset);
                whole.append(&mut part);
                lock(&spare_parts).push(part);
                *appended += 1;
            }
        };
        let whole = Mutex::new((self, 0));
        (0..rayon::current_num_threads()).into_par_iter().for_each(|_| {
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some(block) = blocks.get(index)
            {
                let part = parse(block);
                *lock(&parts[index]) = Some(part);
                if let Ok(mut whole) = whole.try_lock() {
                    append_due(&mut whole);
                }
            }
        });
        append_due(&mut lock(&whole));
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
        lines.par_batches(rayon::current_num_threads(), parse, |batch, mut part| {
            self.warnings.extend_from_slice(batch.warnings());
            self.append(&mut part);
            Ok(())
        })
    }

    /// Leaves `later` empty, with its storage.
    fn append(&mut self, later: &mut Self) {
        K::append(&mut self.records, &mut later.records);
        self.unmatched.append(&mut later.unmatched);
        self.counts += std::mem::take(&mut later.counts);
    }
}
