//! `--merge`: takes the next record from the input that has the earliest.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::io::Read;
use std::mem;

use statistician::jiff::SignedDuration;
use statistician::jiff::civil::Time;
use statistician::jiff::tz::TimeZone;
use statistician::{Book, Kind, Line, Lines, Match, Value};
use statistician_syntax::caret::printable;

use super::{Fate, Session, Tally};
use crate::failure::{Failure, Outcome};

/// The lines that are written at once, and the most that wait for the first time of their input.
const RUN: usize = 1024;

/// How records are put in order.
pub struct Merge {
    /// For each kind, its first time field.
    fields: Vec<Option<usize>>,
    /// That of stamps which have none.
    zone: TimeZone,
    /// Whether each part must have the lines of one input only.
    parts_by_input: bool,
}

struct Input<R> {
    index: usize,
    lines: Lines<R>,
    waiting: VecDeque<Waiting>,
    /// That of the last record that had one. Lines with no time share it, and so stay beside it.
    time: SignedDuration,
}

/// A line that has been read and matched.
struct Waiting {
    number: u64,
    text: String,
    found: Option<(Match, Vec<Value<'static>>)>,
    time: Option<SignedDuration>,
}

impl Merge {
    pub fn new(book: &Book, zone: Option<&TimeZone>, parts_by_input: bool) -> Outcome<Self> {
        let fields: Vec<_> = book.kinds().iter().map(Kind::time_field).collect();
        if fields.iter().all(Option::is_none) {
            return Err(Failure::with_help(
                "--merge needs a time field, and the rules have none",
                "give the stamp a type, as in <time:time(%F %T)>",
            ));
        }
        Ok(Self { fields, zone: zone.cloned().unwrap_or(TimeZone::UTC), parts_by_input })
    }

    fn time(&self, kind: usize, values: &[Value<'_>]) -> Option<SignedDuration> {
        // A later field may stand in for the first, as a time of day does where there is no date.
        values[self.fields[kind]?..].iter().find_map(|value| self.since_epoch(value))
    }

    fn since_epoch(&self, value: &Value<'_>) -> Option<SignedDuration> {
        let local = match *value {
            Value::Timestamp(instant) => return Some(instant.as_duration()),
            Value::Time(time) => return Some(time.duration_since(Time::MIN)),
            Value::DateTime(local) => local,
            Value::Date(date) => date.into(),
            _ => return None,
        };
        Some(self.zone.to_timestamp(local).ok()?.as_duration())
    }
}

impl Session {
    /// As [`read`](Self::read), in one thread and with a few lines of each input in memory.
    pub(super) fn read_merged<Part: Default>(
        &mut self,
        merge: &Merge,
        book: &Book,
        work: impl Fn(&mut Part, usize, Line<'_>, Fate<'_>),
        mut finish: impl FnMut(&mut Part, usize) -> Outcome<()>,
    ) -> Outcome<()> {
        let (mut inputs, mut earliest, mut tally) =
            (Vec::new(), BinaryHeap::new(), Tally::default());
        for index in 0..self.inputs.paths.len() {
            let lines = self.inputs.open(index)?.records(book, &self.ledger.progress);
            let mut input =
                Input { index, lines, waiting: VecDeque::new(), time: SignedDuration::MIN };
            while input.waiting.len() < RUN
                && input.waiting.back().is_none_or(|line| line.time.is_none())
                && self.read_one(merge, book, &mut input, &mut tally)?
            {}
            let has_records = input.waiting.iter().any(|line| line.found.is_some());
            if has_records && input.waiting.iter().all(|line| line.time.is_none()) {
                let name = self.inputs.paths[index].to_string_lossy();
                let fault = "its first records have no time, so they come first";
                self.ledger.progress.warn(format_args!("{}: {fault}", printable(&name)));
            }
            earliest.push(Reverse((input.time, index)));
            inputs.push(input);
        }
        let (mut part, mut written, mut last) = (Part::default(), 0, 0);
        let mut read = Ok(true);
        while let (Ok(_), Some(Reverse((time, index)))) = (&read, earliest.pop()) {
            let input = &mut inputs[index];
            while input.time <= time
                && let Some(Waiting { number, text, found, .. }) = input.waiting.pop_front()
            {
                if written == RUN || merge.parts_by_input && last != index {
                    self.ledger.enter(&[], mem::take(&mut tally))?;
                    finish(&mut part, last).map(|()| written = 0)?;
                }
                let line = Line::new(number, &text);
                let unmatched = if line.is_blank() { Fate::Blank } else { Fate::Unmatched };
                let fate = found.as_ref().map_or(unmatched, |it| Fate::Matched(it.0, &it.1));
                work(&mut part, index, line, fate);
                (written, last) = (written + 1, index);
                if input.waiting.is_empty() {
                    read = self.read_one(merge, book, input, &mut tally);
                }
            }
            earliest.extend((!input.waiting.is_empty()).then_some(Reverse((input.time, index))));
        }
        self.ledger.enter(&[], tally)?;
        self.ledger.progress.clear();
        finish(&mut part, last).and(read.map(drop))
    }

    /// Says false at the end of the input.
    fn read_one(
        &mut self,
        merge: &Merge,
        book: &Book,
        input: &mut Input<impl Read>,
        tally: &mut Tally,
    ) -> Outcome<bool> {
        let line = match input.lines.next_line() {
            Ok(Some(line)) => line,
            Ok(None) => return Ok(false),
            Err(error) => {
                return self
                    .inputs
                    .excuse(input.index, error.kind(), error, &self.ledger.progress)
                    .map(|()| false);
            }
        };
        let mut values = Vec::new();
        let found = match tally.add(book, line, self.ledger.keeping(""), &mut values) {
            Fate::Matched(found, _) => Some(found),
            _ => None,
        };
        let time = found.and_then(|found| merge.time(found.kind, &values));
        let found = found.map(|found| (found, values.into_iter().map(Value::into_owned).collect()));
        input.waiting.push_back(Waiting {
            number: line.number(),
            text: line.text().into(),
            found,
            time,
        });
        input.time = time.unwrap_or(input.time);
        input.lines.take_warnings().iter().for_each(|warning| self.ledger.progress.warn(warning));
        Ok(true)
    }
}
