//! Merging: takes the next record from the log that has the earliest.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use jiff::SignedDuration;

use super::event::{Entry, Event, LogWarning, Progress};
use super::folder::Identity;
use super::opener::{LogLines, Opener, open_files_allowed};
use super::read::{Halt, Tally, Tell, context_warnings};
use super::set::{Log, Logs, unreadable};
use crate::book::context::{Context, Mapping, Outcome};
use crate::book::{Book, CommonFields, Match};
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
    index: usize,
    common: &'l CommonFields,
    /// `None` after its end.
    lines: Option<LogLines>,
    context: Context,
    /// That of the local times by which it is merged.
    timeline: Timeline,
    waiting: VecDeque<Waiting>,
    /// The text and the values of the last line, whose memory the next one takes.
    spare: (String, Vec<Value<'static>>),
    /// The lines since it was last asked for warnings.
    unreported: usize,
    /// That of the last record that had one. Lines with no time share it, and so stay beside it.
    time: Option<SignedDuration>,
}

/// A line that has been read and matched.
struct Waiting {
    /// It has no text.
    line: Line<'static>,
    text: String,
    /// Its outcome, unless it is a record.
    other: Outcome<'static>,
    record: Option<(Match, Vec<Value<'static>>, Option<Arc<Mapping>>)>,
    time: Option<SignedDuration>,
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
        let (opener, common) = (Opener::new(self, false), CommonFields::new(book));
        let (files, search) = (self.file_names(), self.search.clone());
        let (count, may_stay_open) = (self.logs.len(), open_files_allowed());
        let (mut inputs, mut earliest) = (Vec::new(), BinaryHeap::new());
        for (index, log) in self.logs.iter_mut().enumerate() {
            let lines = open(&opener, log, index < may_stay_open).map_err(Halt::Input)?;
            let mut lines = lines.framed_by(book.for_log(index));
            lines.decoder.most_read = lines.decoder.most_read.min(READ_BYTES / count);
            let lines =
                Some(if log.may_wait() && lines.is_framed() { lines.live() } else { lines });
            let (timeline, waiting) = (book.timeline(), VecDeque::with_capacity(1));
            let mut input = Input {
                log,
                index,
                common: &common,
                lines,
                context: Context::new(book.for_log(index), opener.options.max_line),
                timeline,
                waiting,
                spare: Default::default(),
                unreported: 0,
                time: None,
            };
            input.read_to_first_time(book, &opener, tell)?;
            earliest.extend(input.waiting.front().map(|first| Reverse((first.time, index))));
            inputs.push(input);
        }
        let (mut part, mut written, mut read) = (Part::default(), 0, Ok(()));
        let send = |part: &mut Part, progress: &mut Progress, tell: Tell<'_, Part, E>| {
            progress.bytes = opener.bytes.load(Ordering::Relaxed);
            tell(Event::Part(part)).and_then(|()| tell(Event::Progress(*progress)))
        };
        while let (Ok(()), Some(Reverse((time, log)))) = (&read, earliest.pop()) {
            let input = &mut inputs[log];
            while let Some(next) = input.waiting.pop_front_if(|next| next.time <= time) {
                let (line, mut tally) = (Line { text: &next.text, ..next.line }, Tally::default());
                let record = next.record.as_ref();
                let outcome =
                    record.map_or(next.other, |it| Outcome::Record(it.0, &it.1, it.2.as_ref()));
                if search.as_ref().is_none_or(|search| search.is_in(line.text)) {
                    tally.add(line, outcome);
                    progress.counts += tally.counts;
                    tally.tell_unmatched(log, tell)?;
                    work(&mut part, Entry { log, file: &files[log], line, outcome });
                }
                input.spare = (next.text, next.record.map(|record| record.1).unwrap_or_default());
                written += 1;
                if written % RUN == 0 {
                    send(&mut part, progress, tell)?;
                }
                while input.waiting.is_empty() && input.lines.is_some() && read.is_ok() {
                    read = input.read_one(book, &opener, tell);
                }
            }
            earliest.extend(input.waiting.front().map(|next| Reverse((next.time, log))));
        }
        send(&mut part, progress, tell).and(read)
    }
}

fn open(opener: &Opener, log: &mut Log, keeps_open: bool) -> Result<LogLines, InputError> {
    if log.start.offset == 0 && log.size.is_some_and(|size| size <= SMALL_BYTES) {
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
    let closed = ClosedFile {
        path: log.path.clone(),
        identity: Identity::of(&file),
        offset: log.start.offset,
    };
    Ok(log.start.numbering(opener.lines(log, Box::new(closed))))
}

impl Input<'_> {
    fn read_to_first_time<Part, E>(
        &mut self,
        book: &Book,
        opener: &Opener,
        tell: Tell<'_, Part, E>,
    ) -> Result<(), Halt<E>> {
        while self.lines.is_some() && self.waiting.len() < RUN && self.time.is_none() {
            self.read_one(book, opener, tell)?;
        }
        let first = self.waiting.iter().find_map(|line| line.time);
        self.waiting.iter_mut().for_each(|line| line.time = line.time.or(first));
        if first.is_none() && self.waiting.iter().any(|line| line.record.is_some()) {
            tell(Event::Warning(LogWarning::Untimed(self.log.path.clone())))?;
        }
        Ok(())
    }

    /// Reads a line, and adds what it completes to those that wait.
    fn read_one<Part, E>(
        &mut self,
        book: &Book,
        opener: &Opener,
        tell: Tell<'_, Part, E>,
    ) -> Result<(), Halt<E>> {
        let Some(lines) = &mut self.lines else { return Ok(()) };
        let (waiting, timeline, time) = (&mut self.waiting, &mut self.timeline, &mut self.time);
        let mut keep = |line: Line<'_>, outcome: Outcome<'_>| {
            let (mut text, mut owned) = std::mem::take(&mut self.spare);
            line.text.clone_into(&mut text);
            let (other, record) = match outcome {
                Outcome::Blank => (Outcome::Blank, None),
                Outcome::Unmatched => (Outcome::Unmatched, None),
                Outcome::Passed => (Outcome::Passed, None),
                Outcome::Record(found, values, mapping) => {
                    // A later time field may stand in for the first.
                    let own = self.common.time(found.kind, values);
                    let mut times = [&own].into_iter().chain(values);
                    *time = times.find_map(|it| timeline.clock.since_epoch(it)).or(*time);
                    timeline.end_line(line.number, true);
                    owned.resize(values.len(), Value::Null);
                    owned.iter_mut().zip(values).for_each(|(own, value)| copy_into(own, value));
                    (Outcome::Passed, Some((found, owned, mapping.cloned())))
                }
            };
            let empty = Line { count: line.count, flaw: line.flaw, ..Line::new(line.number, "") };
            waiting.push_back(Waiting { line: empty, text, other, record, time: *time });
        };
        let own = book.for_log(self.index);
        let mut out = |line: Line<'_>, outcome: Outcome<'_>| {
            book.complete(self.index, line, outcome, |it| keep(line, it))
        };
        let read = lines.next_line().map(|line| {
            self.context.read(own, line.into_iter(), &mut out);
            line.is_some()
        });
        let mut warnings: Vec<_> =
            lines.take_warnings().into_iter().map(LogWarning::Input).collect();
        if !matches!(read, Ok(true)) {
            self.context.flush(own, true, &mut out);
            self.lines = None;
        }
        self.unreported += 1;
        if self.lines.is_some() && warnings.is_empty() && self.unreported < RUN {
            return Ok(());
        }
        self.unreported = 0;
        warnings.extend(context_warnings(&mut self.context, &self.log.path));
        warnings.extend(
            self.timeline.take_warnings(Some(&self.log.path)).into_iter().map(LogWarning::Input),
        );
        warnings.into_iter().try_for_each(|warning| tell(Event::Warning(warning)))?;
        let skipped = read.map_or_else(|it| opener.pass_over(self.log, it), |_| Ok(None));
        skipped.map_err(Halt::Input)?.map_or(Ok(()), |warning| tell(Event::Warning(warning)))
    }
}

fn copy_into(own: &mut Value<'static>, value: &Value<'_>) {
    match (own, value.as_str()) {
        (Value::Text(Cow::Owned(own)), Some(text)) => text.clone_into(own),
        (own, _) => own.set(value.clone().into_owned()),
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
