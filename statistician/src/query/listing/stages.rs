//! What a listing does in the order of the input: the tail of each log, the neighbours of a record,
//! and then the sorting and the first so many.

use std::collections::VecDeque;

use super::Listing;
use crate::filter::expression::{Record, SortKey};
use crate::logs::{Entry, Logs, OwnedEntry};

const ENTRIES_A_PART: usize = 1024;

/// Copies of the entries of a batch that the listing may have.
#[derive(Default)]
pub(super) struct Candidates {
    entries: Vec<OwnedEntry>,
    /// The key of the last record that is among the top so far. Most records need no copy then.
    bar: Option<Option<SortKey>>,
}

pub(super) struct Stages<'s> {
    listing: &'s Listing,
    files: Vec<String>,
    /// The last records of each log, with their places in the input, until the logs have ended.
    tails: Option<Vec<Last>>,
    seen: u64,
    /// One for each log, or one for all where they are merged.
    neighbours: Vec<Neighbours>,
    kept: usize,
    sorted: Vec<(Option<SortKey>, OwnedEntry)>,
    bar: Option<Option<SortKey>>,
}

#[derive(Clone, Default)]
struct Neighbours {
    before: Last,
    /// How many are still due after the last record that was kept.
    after: usize,
}

/// The last records with their places in the input, and the unmatched lines among and after them.
#[derive(Clone, Default)]
struct Last {
    entries: VecDeque<(u64, OwnedEntry)>,
    records: usize,
}

impl Last {
    fn push(&mut self, place: u64, entry: OwnedEntry, most: usize) {
        const MAX_UNMATCHED: usize = 1000;
        self.records += usize::from(entry.is_record());
        self.entries.push_back((place, entry));
        while let Some((_, first)) = self.entries.front()
            && (self.records >= most.saturating_add(first.is_record().into())
                || self.entries.len() - self.records > MAX_UNMATCHED)
        {
            self.records -= usize::from(first.is_record());
            self.entries.pop_front();
        }
    }
}

type Out<'o> = &'o mut dyn FnMut(Entry<'_>);

impl Listing {
    fn needs_every_record(&self) -> bool {
        self.query.tail.is_some() || self.query.before + self.query.after > 0
    }

    fn sort_key(&self, entry: &Entry<'_>) -> Option<SortKey> {
        let (sort, record) = (self.sort.as_ref()?, Record::of_entry(entry)?);
        SortKey::of(
            &sort.nodes[record.kind].value(&record),
            &sort.text,
            self.selection.fields().now.zone(),
        )
    }
}

impl Candidates {
    #[inline]
    pub fn add(&mut self, listing: &Listing, entry: &Entry<'_>) {
        let clears = |bar: &Option<SortKey>| {
            SortKey::order(
                listing.sort_key(entry).as_ref(),
                bar.as_ref(),
                listing.query.is_reversed,
            )
            .is_lt()
        };
        let is_needed = match listing.needs_every_record() {
            true => entry.record().is_some() || entry.is_unmatched(),
            false => listing.passes(entry) && self.bar.as_ref().is_none_or(clears),
        };
        if is_needed {
            self.entries.push(OwnedEntry::of(entry));
        }
    }
}

impl<'s> Stages<'s> {
    pub fn new(listing: &'s Listing, logs: &Logs) -> Self {
        let files = logs.file_names();
        Self {
            tails: listing.query.tail.map(|_| vec![Last::default(); files.len()]),
            neighbours: vec![Neighbours::default(); if logs.is_merged() { 1 } else { files.len() }],
            seen: 0,
            kept: 0,
            sorted: Vec::new(),
            bar: None,
            listing,
            files,
        }
    }

    pub fn needs_every_record(&self) -> bool {
        self.listing.needs_every_record()
    }

    fn is_sorted(&self) -> bool {
        self.listing.sort.is_some() || self.listing.query.is_reversed
    }

    fn has_top(&self) -> bool {
        !self.is_sorted() && self.listing.query.top.is_some_and(|top| self.kept >= top)
    }

    /// Whether nothing that is still to come could be listed.
    pub fn has_enough(&self) -> bool {
        self.has_top() && self.neighbours.iter().all(|it| it.after == 0)
    }

    /// Leaves the candidates empty.
    pub fn take_in(&mut self, candidates: &mut Candidates, out: Out<'_>) {
        for entry in candidates.entries.drain(..) {
            let Some(tails) = &mut self.tails else {
                self.choose(entry, out);
                continue;
            };
            self.seen += 1;
            tails[entry.log].push(self.seen, entry, self.listing.query.tail.unwrap_or(0));
        }
        candidates.bar.clone_from(&self.bar);
    }

    /// Passes on the last records of each log. What comes after them has no limit.
    pub fn end_tails(&mut self, out: Out<'_>) {
        let mut last: Vec<_> =
            self.tails.take().into_iter().flatten().flat_map(|last| last.entries).collect();
        last.sort_unstable_by_key(|entry| entry.0);
        last.into_iter().for_each(|(_, entry)| self.choose(entry, out));
    }

    fn choose(&mut self, entry: OwnedEntry, out: Out<'_>) {
        let (query, view) = (&self.listing.query, entry.entry(&self.files));
        let is_kept = !self.has_top() && (!self.needs_every_record() || self.listing.keeps(&view));
        if is_kept && self.is_sorted() {
            self.sorted.push((self.listing.sort_key(&view), entry));
            if query.top.is_some_and(|top| self.sorted.len() > top.saturating_mul(2)) {
                self.sort();
            }
            return;
        }
        let index = entry.log.min(self.neighbours.len() - 1);
        let Neighbours { before, after } = &mut self.neighbours[index];
        if is_kept {
            std::mem::take(before)
                .entries
                .iter()
                .for_each(|earlier| out(earlier.1.entry(&self.files)));
            out(view);
            (self.kept, *after) = (self.kept + 1, query.after);
        } else if *after > 0 {
            out(view);
            *after -= usize::from(entry.is_record());
        } else {
            before.push(0, entry, query.before);
        }
    }

    /// Keeps only the top. Records with the same key stay in the order of the input.
    fn sort(&mut self) {
        let (query, top) = (&self.listing.query, self.listing.query.top.unwrap_or(usize::MAX));
        if self.listing.sort.is_none() {
            self.sorted.drain(..self.sorted.len().saturating_sub(top));
            return;
        }
        self.sorted.sort_by(|left, right| {
            SortKey::order(left.0.as_ref(), right.0.as_ref(), query.is_reversed)
        });
        self.sorted.truncate(top);
        self.bar =
            self.sorted.last().filter(|_| self.sorted.len() == top).map(|last| last.0.clone());
    }

    /// Shows `send` the sorted records, some at a time.
    pub fn drain_sorted<E>(
        mut self,
        mut send: impl FnMut(&mut dyn Iterator<Item = Entry<'_>>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.sort();
        if self.listing.sort.is_none() {
            self.sorted.reverse();
        }
        let mut parts = self.sorted.chunks(ENTRIES_A_PART);
        parts.try_for_each(|part| send(&mut part.iter().map(|it| it.1.entry(&self.files))))
    }
}
