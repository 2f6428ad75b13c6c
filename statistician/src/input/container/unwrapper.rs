//! Joins the parts of a container's lines, for each stream apart.

use std::collections::VecDeque;
use std::mem;

use super::{Part, part, prefixed};
use crate::input::batch::{Batch, Entry};
use crate::input::line::{Flaw, Line, skip_note};
use crate::input::lines::{INNER_RETURN, clean};
use crate::input::options::{DEFAULT_MAX_LINE, InputOptions};
use crate::input::origin::Origin;
use crate::input::warning::{Warning, WarningKind};

pub(crate) struct Unwrapper {
    limit: usize,
    is_container: bool,
    is_prefixed: bool,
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
    pub fn new(options: &InputOptions) -> Self {
        let (unfinished, waiting, ready) = Default::default();
        Self {
            limit: options.max_line,
            is_container: options.is_container,
            is_prefixed: options.is_prefixed,
            unfinished,
            keeps_order: false,
            waiting,
            waiting_bytes: 0,
            unended: None,
            ready,
        }
    }

    /// Takes the wrapped lines of `batch`, and leaves the lines that they complete. After the last
    /// lines, all are complete.
    pub fn exchange(&mut self, batch: &mut Batch, is_last: bool) {
        self.ready.warnings.append(&mut batch.warnings);
        let has_inner_returns = memchr::memchr(INNER_RETURN, batch.text.as_bytes()).is_some();
        for line in batch.lines() {
            let is_unended = batch.unended.as_ref().is_some_and(|last| last.0 == line.number);
            let wrapped = self.is_container.then(|| part(line.text)).flatten();
            match wrapped.or_else(|| self.is_prefixed.then(|| prefixed(line.text)).flatten()) {
                Some(mut part) => {
                    if has_inner_returns && !line.text.starts_with('{') {
                        part.text = part.text.replace(char::from(INNER_RETURN), "\r").into();
                    }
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
                    self.push(line);
                }
                None => self.push(line),
            }
            if self.waiting_bytes > self.limit.max(DEFAULT_MAX_LINE) {
                self.finish_oldest();
            }
        }
        while is_last && self.finish_oldest() {}
        batch.clear();
        if !self.ready.is_empty() {
            mem::swap(batch, &mut self.ready);
        }
    }

    fn finish_oldest(&mut self) -> bool {
        let slots = self.unfinished.iter_mut().filter(|slot| slot.is_some());
        let oldest = slots.min_by_key(|slot| slot.as_ref().map(|line| line.number));
        oldest.and_then(Option::take).map(|line| self.finish(line)).is_some()
    }

    fn add(&mut self, number: u64, Part { text, origin }: Part<'_>) {
        let slot = &mut self.unfinished[origin.stream_index()];
        let line = match slot.take() {
            None if !origin.is_partial => return self.push_printed(&text, number, 1, origin),
            None => Unfinished { text: Some(text.into_owned()), number, parts: 1, origin },
            Some(mut earlier) => {
                earlier.text.take_if(|start| start.len() + text.len() > self.limit);
                earlier.text.iter_mut().for_each(|start| *start += &text);
                (earlier.parts, earlier.origin.is_partial) = (earlier.parts + 1, origin.is_partial);
                earlier
            }
        };
        if origin.is_partial { *slot = Some(line) } else { self.finish(line) }
    }

    fn finish(&mut self, Unfinished { text, number, parts, origin }: Unfinished) {
        if let Some(text) = text {
            return self.push_printed(&text, number, parts, origin);
        }
        let (kind, note) = (WarningKind::LineTooLong { limit: self.limit }, skip_note(self.limit));
        self.ready.warnings.push(Warning { kind, path: None, line: number });
        let (flaw, origin) = (Some(Flaw::TooLong), Some(&origin));
        self.push(Line { number, text: &note, count: parts, flaw, origin });
    }

    /// Cleans a line as any other is. Inside JSON, its control characters have passed unseen.
    fn push_printed(&mut self, text: &str, number: u64, parts: u64, origin: Origin) {
        let (mut text, mut plain) = (text.trim_start_matches('\u{feff}'), String::new());
        if memchr::memchr2(0, clean::ESCAPE, text.as_bytes()).is_some() {
            clean::push_plain(&text.replace('\0', ""), &mut plain);
            text = &plain;
        }
        let (text, origin) = (text.trim_end_matches('\r'), Some(&origin));
        self.push(Line { number, text, count: parts, flaw: None, origin });
    }

    fn push(&mut self, line: Line<'_>) {
        let (text, entry) = (line.text, Entry::of(line));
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
        if let Some(unended) = self.unended.take_if(|last| last.0 == entry.number) {
            self.ready.unended = Some(unended);
        }
        self.ready.push(text, entry);
    }
}
