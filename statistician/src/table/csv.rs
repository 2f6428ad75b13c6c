//! CSV, by the rules of the csv crate. A quoted cell may have line breaks.

use std::ops::Range;

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::event::{Cells, Event, HeldLine, columns, split};
use crate::input::Line;

#[derive(Clone)]
pub(crate) struct Reader {
    limit: usize,
    separator: Option<u8>,
    /// The text of the header, and the number of its cells.
    header: Option<(String, usize)>,
    /// Only lines with quotes need it. Building one takes a while.
    parser: Option<Box<csv_core::Reader>>,
    /// The lines of a row whose quote is still open, and their bytes.
    open: Vec<HeldLine>,
    open_bytes: usize,
    /// The cells of a row with quotes, one after another, and where they end.
    unquoted: Vec<u8>,
    ends: Vec<usize>,
    spans: Vec<Range<usize>>,
}

impl Reader {
    pub fn new(limit: usize) -> Self {
        let (open, unquoted, ends, spans) = Default::default();
        Self {
            limit,
            separator: None,
            header: None,
            parser: None,
            open,
            open_bytes: 0,
            unquoted,
            ends,
            spans,
        }
    }

    #[inline]
    pub fn feed(&mut self, line: Line<'_>, tell: &mut impl FnMut(Event<'_>)) {
        let text = line.text;
        if line.flaw.is_some() {
            self.give_up(tell);
            return tell(Event::Unfit(line));
        } else if self.open.is_empty() && line.is_blank() {
            return tell(Event::Blank(line));
        }
        let Some(separator) = self.separator.or_else(|| self.choose_separator(text)) else {
            return tell(Event::Passed(line));
        };
        if self.open.is_empty() && memchr::memchr(b'"', text.as_bytes()).is_none() {
            split(text, separator, &mut self.spans);
            return tell_row(&mut self.header, line, Cells { text, spans: &self.spans }, tell);
        }
        self.feed_quoted(line, separator, tell);
    }

    /// Gives none for the line `sep=;`, with which a spreadsheet names it.
    #[cold]
    fn choose_separator(&mut self, header: &str) -> Option<u8> {
        if let Some(&[named]) = header.strip_prefix("sep=").map(str::as_bytes) {
            self.separator = Some(named);
            return None;
        }
        let count = |mark: char| -> usize {
            header.split('"').step_by(2).map(|unquoted| unquoted.matches(mark).count()).sum()
        };
        Some(*self.separator.insert(if count(';') > count(',') { b';' } else { b',' }))
    }

    fn feed_quoted(&mut self, line: Line<'_>, separator: u8, tell: &mut impl FnMut(Event<'_>)) {
        if self.open.is_empty() {
            self.unquoted.clear();
            self.ends.clear();
        }
        self.parse(line.text.as_bytes(), separator);
        if !self.parse(b"\n", separator) {
            self.open_bytes += line.text.len() + size_of::<HeldLine>();
            self.open.push(HeldLine::of(line));
            return if self.open_bytes > self.limit {
                self.give_up(tell)
            };
        }
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        self.spans.clear();
        self.spans.extend(starts.zip(&self.ends).map(|(start, end)| start..*end));
        // Only ASCII has been taken out of it.
        let cells =
            Cells { text: str::from_utf8(&self.unquoted).unwrap_or_default(), spans: &self.spans };
        let Some(first) = self.open.first() else {
            return tell_row(&mut self.header, line, cells, tell);
        };
        let lines = || self.open.iter().map(HeldLine::line).chain([line]);
        let text = lines().map(|line| line.text).collect::<Vec<_>>().join("\n");
        let whole =
            Line { text: &text, count: lines().map(|line| line.count).sum(), ..first.line() };
        tell_row(&mut self.header, whole, cells, tell);
        self.open.clear();
        self.open_bytes = 0;
    }

    /// Adds to the row, and says whether that is complete.
    fn parse(&mut self, mut input: &[u8], separator: u8) -> bool {
        let build = || ReaderBuilder::new().delimiter(separator).build().into();
        let parser = self.parser.get_or_insert_with(build);
        let mut ends = [0; 32];
        // The parser would take no input for the end of all.
        while !input.is_empty() {
            let filled = self.unquoted.len();
            self.unquoted.resize(filled + input.len() + 1, 0);
            let (result, read, written, cells) =
                parser.read_record(input, &mut self.unquoted[filled..], &mut ends);
            self.unquoted.truncate(filled + written);
            self.ends.extend(&ends[..cells]);
            input = &input[read..];
            if result == ReadRecordResult::Record {
                return true;
            }
        }
        false
    }

    /// The lines after a quote that is never closed fit no header.
    pub fn give_up(&mut self, tell: &mut impl FnMut(Event<'_>)) {
        for held in self.open.drain(..) {
            let line = held.line();
            tell(if line.is_blank() { Event::Blank(line) } else { Event::Unfit(line) });
        }
        self.open_bytes = 0;
        self.parser.iter_mut().for_each(|parser| parser.reset());
    }
}

/// The first row is the header. Files that have been joined have it several times.
#[inline]
pub(super) fn tell_row(
    header: &mut Option<(String, usize)>,
    line: Line<'_>,
    cells: Cells<'_>,
    tell: &mut impl FnMut(Event<'_>),
) {
    match header {
        Some((_, count)) if *count != cells.spans.len() => tell(Event::Unfit(line)),
        Some((text, 2..)) if text == line.text => tell(Event::Passed(line)),
        Some(_) => tell(Event::Row(line, cells)),
        None => {
            *header = Some((line.text.into(), cells.spans.len()));
            let names = (0..cells.spans.len()).map(|column| cells.get(column).unwrap_or_default());
            tell(Event::Header(line, &columns(names)));
        }
    }
}
