//! Joins the lines of a container, whose two streams may write into each other's records.
//!
//! A record is then no slice of the input, so each is copied. They leave in the order of their starts.

use std::collections::VecDeque;
use std::mem;

use super::streams::Streams;
use crate::input::batch::{Batch, Entry};
use crate::input::boundary::Boundary;
use crate::input::framer::Role;
use crate::input::line::{Flaw, Line};
use crate::input::options::DEFAULT_MAX_LINE;
use crate::input::warning::{Warning, WarningKind};

pub(crate) struct Interleaved {
    boundary: Boundary,
    limit: usize,
    streams: Streams,
    /// That of the last line.
    stream: usize,
    /// The records and other lines from the oldest open record on, and the memory that they take.
    queue: VecDeque<Unit>,
    queued_bytes: usize,
    /// How many have left the queue.
    released: usize,
    /// The last record of each track, counted among all that have been queued, and its last line.
    last: [(usize, u64); 2],
    /// The blank lines of each stream since its last other one, and their bytes.
    blanks: [(Vec<Unit>, usize); 2],
    ready: Batch,
    /// The storage of the last record that has left.
    spare: String,
}

/// A record, or a line outside any.
struct Unit {
    text: String,
    entry: Entry,
}

impl Unit {
    fn of(line: Line<'_>) -> Self {
        Self { text: line.text.to_owned(), entry: Entry::of(line) }
    }

    fn line(&self) -> Line<'_> {
        self.entry.line(&self.text)
    }
}

impl Interleaved {
    pub fn new(boundary: Boundary, limit: usize) -> Self {
        let (streams, stream, queue, queued_bytes, released, last, blanks, ready, spare) =
            Default::default();
        Self {
            boundary,
            limit,
            streams,
            stream,
            queue,
            queued_bytes,
            released,
            last,
            blanks,
            ready,
            spare,
        }
    }

    pub fn is_holding(&self) -> bool {
        !self.queue.is_empty()
    }

    pub fn exchange(&mut self, batch: &mut Batch, is_last: bool) {
        self.ready.warnings.append(&mut batch.warnings);
        for line in batch.lines() {
            let stream = line.stream_or(self.stream);
            self.stream = stream;
            if line.is_blank() {
                self.add_blank(stream, line)
            } else {
                self.add(stream, line)
            }
            self.release();
        }
        if is_last {
            (0..2).for_each(|stream| self.queue_blanks(stream));
            self.streams = Streams::default();
            self.release();
        }
        batch.clear();
        if !self.ready.is_empty() {
            self.spare = String::new();
            mem::swap(batch, &mut self.ready);
            statistician_syntax::sort::by_key(&mut batch.warnings, Warning::line);
        }
    }

    fn add_blank(&mut self, stream: usize, line: Line<'_>) {
        let (blanks, bytes) = &mut self.blanks[stream];
        // No record can take more, and those that are held show as much.
        if *bytes > self.limit {
            return self.enqueue(Unit::of(line));
        }
        *bytes += line.text.len() + 1;
        blanks.push(Unit::of(line));
    }

    fn add(&mut self, stream: usize, line: Line<'_>) {
        let blanks = self.blanks[stream].0.iter().map(Unit::line);
        let (track, role) = self.streams.step(&self.boundary, self.limit, blanks, line);
        if role == Role::Continues {
            for blank in mem::take(&mut self.blanks[stream]).0 {
                match blank.entry.number > self.last[track].1 {
                    true => self.extend(track, blank.line()),
                    false => self.enqueue(blank),
                }
            }
            return self.extend(track, line);
        }
        if role == Role::Overflows {
            let start = self.streams.tracks[track].start;
            let kind = WarningKind::RecordTooLong { limit: self.limit, start };
            self.ready.warnings.push(Warning { kind, path: None, line: line.number });
        }
        self.queue_blanks(stream);
        self.last[track] = (self.released + self.queue.len(), line.number);
        let flaw = line.flaw.or((role != Role::Starts).then_some(Flaw::OutsideRecord));
        let mut text = mem::take(&mut self.spare);
        line.text.clone_into(&mut text);
        self.enqueue(Unit { text, entry: Entry::of(Line { flaw, ..line }) });
    }

    fn extend(&mut self, track: usize, line: Line<'_>) {
        let record = &mut self.queue[self.last[track].0 - self.released];
        record.text.extend(["\n", line.text]);
        record.entry.count += line.count;
        self.queued_bytes += 1 + line.text.len();
        self.last[track].1 = line.number;
    }

    fn queue_blanks(&mut self, stream: usize) {
        mem::take(&mut self.blanks[stream]).0.into_iter().for_each(|blank| self.enqueue(blank));
    }

    fn enqueue(&mut self, unit: Unit) {
        self.queued_bytes += unit.text.len() + size_of::<Unit>();
        self.queue.push_back(unit);
    }

    /// Hands on all before the oldest open record.
    fn release(&mut self) {
        let most_bytes = self.limit.max(DEFAULT_MAX_LINE).saturating_mul(3);
        while !self.queue.is_empty() {
            let mut tracks = self.streams.tracks.iter_mut().zip(self.last);
            match tracks.find(|(track, last)| last.0 == self.released && track.framer.is_open()) {
                Some((track, _)) if self.queued_bytes > most_bytes => track.framer.close(),
                Some(_) => return,
                None => {}
            }
            let Some(unit) = self.queue.pop_front() else { return };
            self.queued_bytes -= unit.text.len() + size_of::<Unit>();
            self.released += 1;
            self.ready.push(&unit.text, unit.entry);
            self.spare = unit.text;
        }
    }
}
