//! A reporter that uses several threads.

use std::io::Read;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;

use super::kinds::{Kinds, KindsFrom, OwnedKinds};
use super::reporter::Reporter;
use crate::convert::Timeline;
use crate::input::{Batch, InputError, Lines, lock, split_blocks};

const BLOCK: usize = 128 * 1024;

impl<K: Kinds<Records: Send>> Reporter<K> {
    /// As [`parse`](Self::parse), on the threads of rayon's current pool. Records, their order
    /// and line numbers are the same. Types with headings, details, carried fields or a table are
    /// read on one thread.
    pub fn par_parse<'text>(&mut self, text: &'text str)
    where
        K: KindsFrom<'text>,
    {
        if Self::has_roles() {
            return self.parse(text);
        }
        let (clock, spare_parts) = (self.clock.clone(), Mutex::new(Vec::new()));
        let parse = |block: &'text str, mut timeline: Timeline| {
            let spare = lock(&spare_parts).pop();
            let mut part = spare.unwrap_or_else(|| Self::with_clock(clock.clone()));
            part.add_text(block, &mut timeline);
            (part, timeline)
        };
        let blocks: Vec<&str> = match Self::boundary() {
            None => split_blocks(text, BLOCK).collect(),
            Some(boundary) => boundary.blocks(text, BLOCK).collect(),
        };
        // No thread waits for another: one that has parsed a block appends those that are due,
        // which are mostly its own and still in its cache.
        let parts: Vec<Mutex<Option<(Self, Timeline)>>> =
            blocks.iter().map(|_| Mutex::new(None)).collect();
        let (next, lines_before) = (AtomicUsize::new(0), self.counts.total());
        let append_due = |(whole, appended, timeline): &mut (&mut Self, usize, Timeline)| {
            while let Some(mut done) = parts.get(*appended).and_then(|part| lock(part).take()) {
                if let Err(earlier) = done.1.continue_from(timeline.clone()) {
                    done = parse(blocks[*appended], earlier);
                }
                let (mut part, offset) = (done.0, whole.counts.total() - lines_before);
                *timeline = done.1;
                part.warnings = timeline.take_warnings(None);
                part.warnings.iter_mut().for_each(|warning| warning.line += offset);
                part.unmatched.iter_mut().for_each(|line| line.number += offset);
                whole.append(&mut part);
                lock(&spare_parts).push(part);
                *appended += 1;
            }
        };
        let whole = Mutex::new((self, 0, Timeline::new(&clock)));
        (0..rayon::current_num_threads()).into_par_iter().for_each(|_| {
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some(block) = blocks.get(index)
            {
                let part = parse(block, Timeline::new(&clock));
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
        if Self::has_roles() {
            return self.read_lines(lines);
        }
        let (path, clock) = (lines.path().map(Arc::from), self.clock.clone());
        let parse = |batch: &Batch, mut timeline: Timeline| {
            let mut part = Self::with_clock(clock.clone());
            part.add_all(batch.lines(), path.as_ref(), &mut timeline);
            (part, timeline)
        };
        let mut timeline = Timeline::new(&clock);
        lines.frame(Self::boundary());
        self.warnings.extend(lines.take_warnings());
        let work = |batch: &Batch| parse(batch, Timeline::new(&clock));
        lines.par_batches(rayon::current_num_threads(), work, |batch, mut done| {
            if let Err(earlier) = done.1.continue_from(timeline.clone()) {
                done = parse(batch, earlier);
            }
            timeline = done.1;
            self.warnings.extend_from_slice(batch.warnings());
            self.warnings.append(&mut timeline.take_warnings(path.as_deref()));
            self.append(&mut done.0);
            Ok(())
        })
    }

    /// Leaves `later` empty, with its storage.
    fn append(&mut self, later: &mut Self) {
        K::append(&mut self.records, &mut later.records);
        self.unmatched.append(&mut later.unmatched);
        self.warnings.append(&mut later.warnings);
        self.counts += std::mem::take(&mut later.counts);
    }
}
