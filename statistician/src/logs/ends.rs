//! Looks at the two ends of logs before they are read: for the first time, and for the last records.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::head::Head;
use super::set::{Log, Logs, Start, unreadable};
use crate::book::context::{Context, Outcome};
use crate::book::{Book, CommonFields};
use crate::input::{InputError, InputOptions, Line, Lines};

/// The records that may come before the first that has a time.
const MAX_UNTIMED: usize = 1000;
const FIRST_WINDOW: u64 = 64 * 1024;
const MAX_WINDOW: u64 = 256 << 20;
/// The lines before the last records are counted in any case if they have no more bytes.
const ALWAYS_COUNTED: u64 = 64 << 20;

impl Logs {
    /// The time of the first record of the first log that has one.
    pub(crate) fn first_time(
        &mut self,
        book: &Book,
    ) -> Result<Option<jiff::Timestamp>, InputError> {
        let common = CommonFields::new(book);
        for (index, log) in self.logs.iter_mut().enumerate() {
            let own = book.for_log(index);
            let look = |lines: Lines<&mut dyn Read>| {
                let (mut lines, mut context) =
                    (lines.framed_by(own), Context::new(own, self.options.max_line));
                let mut first = None;
                let mut out = |line: Line<'_>, outcome: Outcome<'_>| {
                    book.complete(index, line, outcome, |outcome| {
                        if let (None, Outcome::Record(found, values, _)) = (first, outcome) {
                            first = common.instant(found.kind, values);
                        }
                    });
                };
                // An error is met again when the log is read.
                for _ in 0..MAX_UNTIMED {
                    let Ok(Some(line)) = lines.next_line() else { break };
                    context.read(own, [line].into_iter(), &mut out);
                }
                context.flush(own, true, &mut out);
                Ok(first)
            };
            if let Some(first) = log.peek(&self.options, false, look, Option::is_some)? {
                return Ok(Some(first));
            }
        }
        Ok(None)
    }

    /// Has the reading of each plain file start at its last records, where the book allows that.
    /// It gives whether all lines still have their numbers, which `needs_numbers` ensures.
    pub(crate) fn skip_to_last(
        &mut self,
        book: &Book,
        records: usize,
        needs_numbers: bool,
    ) -> Result<bool, InputError> {
        let mut has_numbers = true;
        for (index, log) in self.logs.iter_mut().enumerate() {
            let (own, options) = (book.for_log(index), log.options(&self.options));
            if log.size.is_some() && !own.has_context() {
                let found = last_records(log, own, &options, records).and_then(|offset| {
                    let counts = needs_numbers || offset <= ALWAYS_COUNTED;
                    has_numbers &= counts;
                    Ok(Start { offset, lines: if counts { lines_before(log, offset)? } else { 0 } })
                });
                log.start = found.map_err(|error| unreadable(&log.path, error))?;
            }
        }
        Ok(has_numbers)
    }
}

/// Where the last records of a file start, or 0 if that cannot be told from its end.
fn last_records(log: &Log, book: &Book, options: &InputOptions, records: usize) -> io::Result<u64> {
    let mut file = File::open(&log.path)?;
    let (size, mut window) = (file.metadata()?.len(), FIRST_WINDOW);
    if !Head::of(&file).is_plain_start_of(&file) {
        return Ok(0);
    }
    while window < size && window <= MAX_WINDOW {
        let mut bytes = Vec::new();
        file.seek(SeekFrom::Start(size - window))?;
        (&file).take(window).read_to_end(&mut bytes)?;
        // Other encodings and line ends would make the offsets of lines uncertain.
        let has_lone_return =
            memchr::memchr_iter(b'\r', &bytes).any(|at| bytes.get(at + 1) != Some(&b'\n'));
        if bytes.contains(&0) || has_lone_return {
            return Ok(0);
        }
        let starts: Vec<usize> = memchr::memchr_iter(b'\n', &bytes).map(|end| end + 1).collect();
        let whole = starts.first().map_or(&[][..], |start| &bytes[*start..]);
        let (mut lines, mut numbers) = (options.read(whole).framed_by(book), Vec::new());
        while let Ok(Some(line)) = lines.next_line() {
            numbers.extend(book.parse_line_into(line, &mut Vec::new()).map(|_| line.number()));
        }
        // The first may be only the rest of a record.
        if let Some(first) = numbers.len().checked_sub(records.max(1)).filter(|first| *first > 0) {
            return Ok(size - window + starts[numbers[first] as usize - 1] as u64);
        }
        window *= 4;
    }
    Ok(0)
}

fn lines_before(log: &Log, offset: u64) -> io::Result<u64> {
    let (mut file, mut buffer, mut lines) =
        (File::open(&log.path)?.take(offset), vec![0; 1 << 17], 0);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(lines),
            length => lines += memchr::memchr_iter(b'\n', &buffer[..length]).count() as u64,
        }
    }
}
