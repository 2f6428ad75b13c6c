//! Merging: takes the next record from the log that has the earliest.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use jiff::SignedDuration;

use super::event::{Entry, Event, LogWarning, Progress};
use super::folder::Identity;
use super::opener::{LogLines, Opener, open_files_allowed};
use super::read::{Halt, Tally, Tell};
use super::set::{Log, Logs, unreadable};
use crate::book::{Book, Match};
use crate::convert::Timeline;
use crate::input::{InputError, Line, unpacked};
use crate::schema::Value;

/// The lines of one part, and the most that wait for the first time of their log.
const RUN: usize = 1024;
/// What the reads of all logs may take together, as long as each has a few KiB.
const READ_BYTES: usize = 16 << 20;
/// An archive with no more text than this takes less memory once it is unpacked.
const SMALL_BYTES: u64 = 16 * 1024;

struct Input<'l> {
    log: &'l Log,
    /// `None` after its end.
    lines: Option<LogLines>,
    timeline: Timeline,
    waiting: VecDeque<Waiting>,
    /// That of the last record that had one. Lines with no time share it, and so stay beside it.
    time: SignedDuration,
}

/// A line that has been read and matched.
struct Waiting {
    /// It has no text.
    line: Line<'static>,
    text: String,
    /// Nothing for a blank line.
    found: Option<Option<Match>>,
    values: Vec<Value<'static>>,
    has_time: bool,
}

impl Logs {
    /// Reads in one thread, with a few lines of each log in memory.
    pub(super) fn read_merged<Part: Default, E>(
        &mut self,
        book: &Book,
        progress: &mut Progress,
        work: &impl Fn(&mut Part, Entry<'_>),
        tell: Tell<'_, Part, E>,
    ) -> Result<(), Halt<E>> {
        let opener = Opener::new(self, false);
        let (count, may_stay_open) = (self.logs.len(), open_files_allowed());
        let (mut inputs, mut earliest) = (Vec::new(), BinaryHeap::new());
        for (index, log) in self.logs.iter_mut().enumerate() {
            let lines = open(&opener, log, index < may_stay_open).map_err(Halt::Input)?;
            let mut lines = lines.framed_by(book);
            lines.decoder.most_read = lines.decoder.most_read.min(READ_BYTES / count);
            let lines =
                Some(if log.may_wait() && lines.is_framed() { lines.live() } else { lines });
            let (timeline, waiting) = (book.timeline(), VecDeque::with_capacity(1));
            let mut input = Input { log, lines, timeline, waiting, time: SignedDuration::MIN };
            input.read_to_first_time(book, &opener, tell)?;
            earliest.push(Reverse((input.time, index)));
            inputs.push(input);
        }
        let (mut part, mut written, mut read) = (Part::default(), 0, Ok(()));
        let send = |part: &mut Part, progress: &mut Progress, tell: Tell<'_, Part, E>| {
            progress.bytes = opener.bytes.load(Ordering::Relaxed);
            tell(Event::Part(part)).and_then(|()| tell(Event::Progress(*progress)))
        };
        while let (Ok(()), Some(Reverse((time, log)))) = (&read, earliest.pop()) {
            let input = &mut inputs[log];
            while input.time <= time
                && let Some(Waiting { line, text, found, values, .. }) = input.waiting.pop_front()
            {
                let (line, mut tally) = (Line { text: &text, ..line }, Tally::default());
                tally.add(line, found);
                progress.counts += tally.counts;
                tally.tell_unmatched(log, tell)?;
                let record = found.flatten().map(|found| (found, &values[..]));
                work(&mut part, Entry { log, line, record });
                written += 1;
                if written % RUN == 0 {
                    send(&mut part, progress, tell)?;
                }
                if input.waiting.is_empty() {
                    read = input.read_one(book, &opener, tell);
                }
            }
            earliest.extend((!input.waiting.is_empty()).then_some(Reverse((input.time, log))));
        }
        send(&mut part, progress, tell).and(read)
    }
}

fn open(opener: &Opener, log: &mut Log, keeps_open: bool) -> Result<LogLines, InputError> {
    if log.size.is_some_and(|size| size <= SMALL_BYTES) {
        let mut text = Vec::new();
        let read = unpacked(log.open()?).take(SMALL_BYTES + 1).read_to_end(&mut text);
        if read.is_ok_and(|length| length as u64 <= SMALL_BYTES)
            && Some(text.len() as u64) != log.size
        {
            text.shrink_to_fit();
            return Ok(opener.lines(log, Box::new(io::Cursor::new(text))));
        }
    }
    if keeps_open || log.size.is_none() {
        return opener.open(log);
    }
    let file = log.path.metadata().map_err(|error| unreadable(&log.path, error))?;
    let closed = ClosedFile { path: log.path.clone(), identity: Identity::of(&file), offset: 0 };
    Ok(opener.lines(log, Box::new(closed)))
}

impl Input<'_> {
    fn read_to_first_time<Part, E>(
        &mut self,
        book: &Book,
        opener: &Opener,
        tell: Tell<'_, Part, E>,
    ) -> Result<(), Halt<E>> {
        let is_untimed = |input: &Self| input.waiting.back().is_none_or(|line| !line.has_time);
        while self.lines.is_some() && self.waiting.len() < RUN && is_untimed(self) {
            self.read_one(book, opener, tell)?;
        }
        if is_untimed(self) && self.waiting.iter().any(|line| line.found.flatten().is_some()) {
            tell(Event::Warning(LogWarning::Untimed(self.log.path.clone())))?;
        }
        Ok(())
    }

    /// Adds a line to those that wait, unless the log has ended.
    fn read_one<Part, E>(
        &mut self,
        book: &Book,
        opener: &Opener,
        tell: Tell<'_, Part, E>,
    ) -> Result<(), Halt<E>> {
        let Some(lines) = &mut self.lines else { return Ok(()) };
        let line = match lines.next_line() {
            Ok(Some(line)) => line,
            ended => {
                let ended = ended.map(drop);
                self.lines = None;
                let skipped = ended.map_or_else(|it| opener.pass_over(self.log, it), |()| Ok(None));
                let skipped = skipped.map_err(Halt::Input)?;
                return skipped.map_or(Ok(()), |warning| tell(Event::Warning(warning)));
            }
        };
        let (mut values, clock) = (Vec::new(), &self.timeline.clock);
        let found = (!line.is_blank()).then(|| book.parse_with(line, &mut values, clock));
        let field = found.flatten().and_then(|found| book.kinds()[found.kind].time_field());
        // A later field may stand in for the first, as a time of day does where there is no date.
        let time = field.and_then(|at| values[at..].iter().find_map(|it| clock.since_epoch(it)));
        self.timeline.end_line(line.number(), found.flatten().is_some());
        self.waiting.push_back(Waiting {
            line: Line { count: line.count, flaw: line.flaw, ..Line::new(line.number, "") },
            text: line.text().into(),
            found,
            values: values.into_iter().map(Value::into_owned).collect(),
            has_time: time.is_some(),
        });
        self.time = time.unwrap_or(self.time);
        let mut warnings = lines.take_warnings();
        warnings.extend(self.timeline.take_warnings(Some(&self.log.path)));
        warnings.into_iter().try_for_each(|it| tell(Event::Warning(LogWarning::Input(it))))
    }
}

/// A file that is open only while it is read, as one of more than the system lets be open.
struct ClosedFile {
    path: PathBuf,
    identity: Identity,
    offset: u64,
}

impl Read for ClosedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = File::open(&self.path)?;
        if Identity::of(&file.metadata()?) != self.identity {
            return Err(io::Error::other(
                "another file has taken its name while it was being read",
            ));
        }
        file.seek(SeekFrom::Start(self.offset))?;
        file.read(buffer).inspect(|length| self.offset += *length as u64)
    }
}
