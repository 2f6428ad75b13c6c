//! Joins the parts of a container's lines, for each stream apart.

use std::collections::VecDeque;
use std::mem;

use super::{Origin, Part, part};
use crate::input::batch::{Batch, Entry};
use crate::input::clean;
use crate::input::line::{Line, skip_note};
use crate::input::options::DEFAULT_MAX_LINE;
use crate::input::warning::{Warning, WarningKind};

pub(in crate::input) struct Unwrapper {
    limit: usize,
    /// The line of each stream whose last part has not come.
    unfinished: [Option<Unfinished>; 2],
    /// Whether a line waits for those that began before it.
    pub keeps_order: bool,
    /// Those lines in order of their numbers, and the memory that they take.
    waiting: VecDeque<(String, Entry)>,
    waiting_bytes: usize,
    /// As in a batch, until that line is ready.
    unended: Option<(u64, String)>,
    ready: Batch,
}

struct Unfinished {
    /// `None` once it is over the limit.
    text: Option<String>,
    number: u64,
    parts: u64,
    origin: Origin,
}

impl Unwrapper {
    pub fn new(limit: usize) -> Self {
        let (unfinished, waiting, ready) = Default::default();
        Self {
            limit,
            unfinished,
            keeps_order: false,
            waiting,
            waiting_bytes: 0,
            unended: None,
            ready,
        }
    }

    /// Takes the wrapped lines of `batch`, and leaves the lines that they complete. Says whether
    /// there are any.
    pub fn exchange(&mut self, batch: &mut Batch) -> bool {
        self.ready.warnings.append(&mut batch.warnings);
        for line in batch.lines() {
            let is_unended = batch.unended.as_ref().is_some_and(|last| last.0 == line.number);
            match part(line.text) {
                Some(mut part) => {
                    // Only Docker's lines show where they end.
                    part.origin.is_partial |= is_unended && !line.text.starts_with('{');
                    self.add(line.number, part);
                }
                None if is_unended => {
                    // What a half-written wrapper holds is not known.
                    let may_be_wrapped = line.text.starts_with(|c| matches!(c, '{' | '0'..='9'));
                    self.unended = match may_be_wrapped {
                        true => Some((line.number, String::new())),
                        false => batch.unended.clone(),
                    };
                    self.pass(line);
                }
                None => self.pass(line),
            }
            if self.waiting_bytes > self.limit.max(DEFAULT_MAX_LINE) {
                self.finish_oldest();
            }
        }
        self.hand_over(batch)
    }

    /// Puts the unfinished lines into `batch`, at the end of the input. Says whether there are any.
    pub fn release(&mut self, batch: &mut Batch) -> bool {
        while self.finish_oldest() {}
        self.hand_over(batch)
    }

    fn finish_oldest(&mut self) -> bool {
        let slots = self.unfinished.iter_mut().filter(|slot| slot.is_some());
        let oldest = slots.min_by_key(|slot| slot.as_ref().map(|line| line.number));
        oldest.and_then(Option::take).map(|line| self.finish(line)).is_some()
    }

    fn hand_over(&mut self, batch: &mut Batch) -> bool {
        batch.clear();
        if !self.ready.entries.is_empty() {
            mem::swap(batch, &mut self.ready);
        }
        !batch.entries.is_empty()
    }

    fn add(&mut self, number: u64, Part { text, origin }: Part<'_>) {
        let slot = &mut self.unfinished[usize::from(origin.stream)];
        let line = match slot.take() {
            None if !origin.is_partial => return self.push_printed(&text, number, 1, origin),
            None => Unfinished { text: Some(text.into_owned()), number, parts: 1, origin },
            Some(earlier) => Unfinished {
                text: (earlier.text.filter(|start| start.len() + text.len() <= self.limit))
                    .map(|start| start + &text),
                parts: earlier.parts + 1,
                origin: Origin { is_partial: origin.is_partial, ..earlier.origin },
                ..earlier
            },
        };
        if origin.is_partial { *slot = Some(line) } else { self.finish(line) }
    }

    fn finish(&mut self, Unfinished { text, number, parts, origin }: Unfinished) {
        if let Some(text) = text {
            return self.push_printed(&text, number, parts, origin);
        }
        let (kind, note) = (WarningKind::LineTooLong { limit: self.limit }, skip_note(self.limit));
        self.ready.warnings.push(Warning { kind, path: None, line: number });
        let origin = Some(origin);
        self.push(&note, Entry { length: note.len(), number, parts, is_too_long: true, origin });
    }

    /// Cleans a line as any other is. Inside JSON, its control characters have passed unseen.
    fn push_printed(&mut self, text: &str, number: u64, parts: u64, origin: Origin) {
        let (mut text, mut plain) = (text.trim_start_matches('\u{feff}'), String::new());
        if memchr::memchr2(0, clean::ESCAPE, text.as_bytes()).is_some() {
            clean::push_plain(&text.replace('\0', ""), &mut plain);
            text = &plain;
        }
        let (text, origin) = (text.trim_end_matches('\r'), Some(origin));
        self.push(text, Entry { length: text.len(), number, parts, is_too_long: false, origin });
    }

    fn pass(&mut self, line: Line<'_>) {
        let (length, number, is_too_long) = (line.text.len(), line.number, line.is_too_long());
        self.push(line.text, Entry { length, number, parts: 1, is_too_long, origin: None });
    }

    fn push(&mut self, text: &str, entry: Entry) {
        let unfinished = self.unfinished.iter().flatten().filter(|_| self.keeps_order);
        let oldest = unfinished.map(|line| line.number).min().unwrap_or(u64::MAX);
        if entry.number < oldest && self.waiting.is_empty() {
            return self.push_ready(text, entry);
        }
        self.waiting_bytes += text.len() + size_of::<Entry>();
        let place = self.waiting.partition_point(|(_, earlier)| earlier.number < entry.number);
        self.waiting.insert(place, (text.to_owned(), entry));
        while let Some((text, entry)) = self.waiting.pop_front_if(|first| first.1.number < oldest) {
            self.waiting_bytes -= text.len() + size_of::<Entry>();
            self.push_ready(&text, entry);
        }
    }

    fn push_ready(&mut self, text: &str, entry: Entry) {
        self.ready.unended = self.unended.take_if(|last| last.0 == entry.number);
        self.ready.text.extend([text, "\n"]);
        self.ready.entries.push(entry);
    }
}
