//! The lines of one row of `statistician_records`.

use serde::{Deserialize, Serialize};

use crate::input::framing::streams::Track;
use crate::input::line::SKIP_NOTE;
use crate::input::origin::Origin;
use crate::input::{Flaw, Line};

/// Whether this is the text that stands for a line which is too long.
fn is_skip_note(text: &str) -> bool {
    let limit = text.strip_prefix(SKIP_NOTE).and_then(|rest| rest.strip_suffix(" bytes]"));
    limit.is_some_and(|limit| limit.parse::<usize>().is_ok())
}

/// Lines joined by `\n`, which can be told apart again.
#[derive(Clone, Default)]
pub(super) struct Joined {
    /// The numbers of the first and the last line. Both are 0 while there is none.
    pub first: u64,
    pub last: u64,
    pub text: String,
    /// One for each line, unless the text tells all.
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    number: u64,
    parts: u64,
    bytes: usize,
    origin: Option<Origin>,
}

/// An [`Entry`] in the column `container`.
#[derive(Serialize, Deserialize)]
struct Wrapping<'j> {
    line: u64,
    parts: u64,
    bytes: usize,
    time: Option<&'j str>,
    stream: Option<&'j str>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
}

impl Joined {
    /// From the columns of a row.
    pub fn of(
        first: u64,
        last: u64,
        text: String,
        container: Option<&str>,
    ) -> serde_json::Result<Self> {
        let wrappings: Vec<Wrapping<'_>> =
            container.map_or(Ok(Vec::new()), serde_json::from_str)?;
        let entry = |Wrapping { line, parts, bytes, time, stream, partial }| Entry {
            number: line,
            parts,
            bytes,
            origin: time.zip(stream).and_then(|(time, stream)| Origin::new(time, stream, partial)),
        };
        Ok(Self { first, last, text, entries: wrappings.into_iter().map(entry).collect() })
    }

    /// The track on which it was framed, and how that stood after it but for the framer.
    pub fn track(&self) -> (usize, Track) {
        let origin = self.entries.iter().rev().find_map(|entry| entry.origin);
        (self.whole().stream_or(0), Track { start: self.first, origin, ..Track::default() })
    }

    pub fn is_empty(&self) -> bool {
        self.first == 0
    }

    pub fn clear(&mut self) {
        (self.first, self.last) = (0, 0);
        self.text.clear();
        self.entries.clear();
    }

    pub fn push(&mut self, line: Line<'_>) {
        let is_plain = line.origin.is_none() && (self.is_empty() || line.number == self.last + 1);
        if !is_plain && self.entries.is_empty() {
            self.entries = self.lines().map(Entry::of).collect();
        }
        if !is_plain || !self.entries.is_empty() {
            self.entries.push(Entry::of(line));
        }
        if self.is_empty() {
            self.first = line.number
        } else {
            self.text.push('\n')
        }
        self.text += line.text;
        self.last = line.number;
    }

    /// Each line, blank or not.
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let (mut rest, mut entries) = (Some(&*self.text), self.entries.iter());
        (self.first..).take_while(|_| !self.is_empty()).map_while(move |number| {
            let (all, entry) = (rest?, entries.next());
            let bytes = entry.map(|entry| entry.bytes).or_else(|| all.find('\n'));
            let text = bytes.and_then(|bytes| all.get(..bytes)).unwrap_or(all);
            rest = all.get(text.len() + 1..);
            Some(Line {
                count: entry.map_or(1, |entry| entry.parts),
                flaw: is_skip_note(text).then_some(Flaw::TooLong),
                origin: entry.and_then(|entry| entry.origin.as_ref()),
                ..Line::new(entry.map_or(number, |entry| entry.number), text)
            })
        })
    }

    /// All of it, as rules see it.
    pub fn whole(&self) -> Line<'_> {
        let origin = self.entries.first().and_then(|entry| entry.origin.as_ref());
        Line { origin, ..Line::new(self.first, &self.text) }
    }

    /// The column `container`.
    pub fn container(&self) -> Option<String> {
        let wrappings = self.entries.iter().map(|entry| Wrapping {
            line: entry.number,
            parts: entry.parts,
            bytes: entry.bytes,
            time: entry.origin.as_ref().and_then(Origin::time),
            stream: entry.origin.as_ref().and_then(Origin::stream),
            partial: entry.origin.is_some_and(|origin| origin.is_partial),
        });
        let wrappings = Some(wrappings.collect::<Vec<_>>()).filter(|all| !all.is_empty())?;
        serde_json::to_string(&wrappings).ok()
    }
}

impl<'l> FromIterator<Line<'l>> for Joined {
    fn from_iter<I: IntoIterator<Item = Line<'l>>>(lines: I) -> Self {
        let mut joined = Self::default();
        lines.into_iter().for_each(|line| joined.push(line));
        joined
    }
}

impl Entry {
    fn of(line: Line<'_>) -> Self {
        let (bytes, origin) = (line.text.len(), line.origin.copied());
        Self { number: line.number, parts: line.count, bytes, origin }
    }
}

/// The blank lines of each stream since its last other line. They join a record if the next one does.
#[derive(Default)]
pub(super) struct Blanks {
    lines: [Joined; 2],
    /// That of the last line.
    stream: usize,
}

impl Blanks {
    /// Goes on to a line, and gives those of its stream.
    pub fn before(&mut self, line: Line<'_>) -> &mut Joined {
        self.stream = line.stream_or(self.stream);
        &mut self.lines[self.stream]
    }
}
