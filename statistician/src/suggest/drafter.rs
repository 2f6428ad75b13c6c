//! Takes lines one at a time.

use statistician_syntax::trim_line;

use super::emit::Draft;
use super::header::Header;
use super::stock::{self, Stock, learn_message};
use super::tokens::records::{Record, is_continuation, is_indented, is_trace};
use super::tokens::shapes::Shapes;
use crate::book::{Book, Framing};
use crate::formats::Format;

/// The header is recognised from this many lines, or bytes, at the start.
const SAMPLE_LINES: usize = 1000;
const SAMPLE_BYTES: usize = 4 * 1024 * 1024;
/// The lines of a record beyond this are counted, but not looked at.
const MAX_RECORD_BYTES: usize = 1024 * 1024;

/// Drafts rules for lines, such as [`Reporter::unmatched`](crate::Reporter::unmatched).
pub fn draft(lines: impl IntoIterator<Item: AsRef<str>>) -> Draft {
    let mut drafter = Drafter::new();
    lines.into_iter().for_each(|line| drafter.add(line.as_ref()));
    drafter.finish()
}

/// Groups a stream of lines into templates, in bounded memory. The same lines give the same draft.
///
/// It tells 20,000 forms of line apart, and writes at most 2,000 kinds and one for all the rest.
#[derive(Clone, Debug)]
pub struct Drafter {
    base: Option<Book>,
    /// The first lines and their bytes, until it is known whether they have a header.
    sample: Option<(Vec<String>, usize)>,
    tries_stock_formats: bool,
    stock_format: Option<Format>,
    /// A second draft, which builds on that format. Only the last line shows which is better.
    stock: Option<Stock>,
    header: Option<Header>,
    framing: Framing,
    /// Whether it is left to the drafter to join lines into records.
    joins_lines: bool,
    /// The record that the next line may belong to, and the number of its lines.
    open_record: (String, u64),
    shapes: Shapes,
    records: u64,
    outside_envelope: u64,
}

impl Drafter {
    /// A drafter of a new book. Where a [stock format](crate::formats) takes the lines, the book is
    /// `within` that, or is a table. Otherwise it has an envelope if the lines share a header, and a
    /// `record` if there are stack traces or other indented lines.
    pub fn new() -> Self {
        Self {
            base: None,
            sample: Some(Default::default()),
            tries_stock_formats: true,
            stock_format: None,
            stock: None,
            header: None,
            framing: Framing::Line,
            joins_lines: true,
            open_record: Default::default(),
            shapes: Shapes::default(),
            records: 0,
            outside_envelope: 0,
        }
    }

    /// A drafter that keeps a book as it is, and appends kinds for the lines that it does not take.
    /// If it is `within` another book, they are for the messages that its own kinds do not take.
    ///
    /// If the book has records of several lines, [`add`](Self::add) must be given whole ones, as
    /// [`Lines::framed_by`](crate::Lines::framed_by) makes them.
    pub fn extending(book: &Book) -> Self {
        // An envelope would change what the book's own rules are given.
        let is_blank = book.envelope().is_none() && book.kinds().is_empty();
        let framing = book.framing().clone();
        let is_open = framing == Framing::Line && book.outline.framing_line.is_none();
        Self {
            base: Some(book.clone()),
            sample: is_blank.then(Default::default),
            joins_lines: is_blank && (is_open || framing == Framing::Matched),
            framing,
            ..Self::new()
        }
    }

    /// Works out the header from the lines alone, even where a [stock format](crate::formats) fits them.
    #[must_use]
    pub fn without_stock_formats(self) -> Self {
        Self { tries_stock_formats: false, ..self }
    }

    /// Takes in a line. Blank ones are passed over.
    pub fn add(&mut self, line: &str) {
        if trim_line(line).is_empty() {
            return;
        }
        if self.joins_lines && line.contains('\n') {
            return line.split('\n').for_each(|line| self.add(line));
        }
        let Some((lines, bytes)) = &mut self.sample else {
            return self.join(line);
        };
        lines.push(line.to_owned());
        *bytes += line.len();
        if lines.len() == SAMPLE_LINES || *bytes > SAMPLE_BYTES {
            self.close_sample();
        }
    }

    /// The rules for all the lines.
    pub fn finish(mut self) -> Draft {
        self.close_sample();
        self.close_record();
        self.shapes.finish();
        if let Some(draft) = self.stock.and_then(|stock| stock.finish(self.records)) {
            return Draft { stock_format: self.stock_format, ..draft };
        }
        // A header alone is too little to go by.
        self.stock_format.take_if(|format| format.name() == "table");
        let given = self.base.as_ref().and_then(Book::envelope).map(String::from);
        let envelope = self.header.map(|header| header.envelope()).or(given);
        let draft = Draft::new(self.base, envelope, self.framing, &self.shapes);
        Draft { stock_format: self.stock_format, outside_envelope: self.outside_envelope, ..draft }
    }

    fn close_sample(&mut self) {
        let Some((lines, _)) = self.sample.take() else { return };
        let firsts = lines.iter().filter_map(|text| text.lines().next());
        let (later, firsts): (Vec<_>, Vec<_>) = firsts.partition(|line| is_continuation(line));
        // Some logs pad the start of every line.
        let firsts = if firsts.is_empty() { later } else { firsts };
        let firsts: Vec<_> = firsts.into_iter().map(trim_line).collect();
        let all: Vec<_> = lines.iter().flat_map(|text| text.lines()).collect();
        self.stock_format = self.tries_stock_formats.then(|| stock::format_of(&all)).flatten();
        // A `record`, or anything else that the book says, would be lost.
        let mut texts = self.base.iter().flat_map(|book| &book.outline.toml);
        if self.joins_lines
            && self.framing == Framing::Line
            && texts.all(|text| text.trim().is_empty())
        {
            self.stock = self.stock_format.and_then(|format| Stock::new(format, &all));
        }
        self.header = Header::recognise(&firsts);
        if self.joins_lines
            && let Some(first) = lines.first()
        {
            self.framing = self.framing_of(first, &lines);
        }
        lines.iter().for_each(|line| self.join(line));
    }

    /// Lines before the first record would be lost, so that must start at the `first` line.
    fn framing_of(&self, first: &str, lines: &[String]) -> Framing {
        let mut others = lines.iter().filter(|line| !self.has_header(line));
        match &self.header {
            _ if self.framing == Framing::Matched => Framing::Matched,
            Some(header) if header.fits(first) => {
                if others.any(|line| is_continuation(line)) {
                    Framing::Matched
                } else {
                    Framing::Line
                }
            }
            _ if is_indented(first) => Framing::Line,
            header
                if others.any(|line| is_indented(line) && (header.is_some() || is_trace(line))) =>
            {
                Framing::Indented
            }
            _ => Framing::Line,
        }
    }

    fn has_header(&self, line: &str) -> bool {
        self.header.as_ref().is_some_and(|header| header.fits(line))
    }

    fn join(&mut self, line: &str) {
        self.stock.iter_mut().for_each(|stock| stock.add(line));
        if !self.joins_lines {
            return self.learn(line, line.lines().count() as u64);
        }
        let is_required = self.header.as_ref().is_some_and(|header| !header.is_optional);
        let is_later_line = || {
            let first = self.open_record.0.lines().next();
            is_required
                && !self.has_header(line)
                && first.is_some_and(|first| self.has_header(first))
        };
        let goes_on = match self.framing {
            Framing::Matched => is_later_line(),
            Framing::Indented => is_indented(line),
            _ => is_continuation(line) && is_later_line(),
        };
        if goes_on && self.framing == Framing::Line {
            self.framing = Framing::Matched;
        }
        if !goes_on {
            self.close_record();
        }
        let (text, lines) = &mut self.open_record;
        if text.len() < MAX_RECORD_BYTES {
            text.extend([if goes_on { "\n" } else { "" }, line]);
        }
        *lines += 1;
    }

    fn close_record(&mut self) {
        let (text, lines) = std::mem::take(&mut self.open_record);
        if lines > 0 {
            self.learn(&text, lines);
        }
    }

    fn learn(&mut self, text: &str, lines: u64) {
        self.records += 1;
        if let Some(book) = self.base.as_ref().filter(|book| book.outer().is_some()) {
            let is_taken = learn_message(book, text, &mut self.shapes);
            return self.outside_envelope += if is_taken { 0 } else { lines };
        }
        // The envelope must fit the first line alone too, for that to start a record.
        if let (Some(header), Some((first, _))) = (&mut self.header, text.split_once('\n')) {
            header.message(first);
        }
        let message = match (&mut self.header, &self.base) {
            (Some(header), _) => header.message(text).or_else(|| {
                // With an optional header, every line would start a record.
                header.is_optional = self.framing != Framing::Matched;
                // The envelope may take a lone dash for no message.
                header.is_optional.then_some(if trim_line(text) == "-" { "" } else { text })
            }),
            (None, Some(book)) if book.parse_into(text, &mut Vec::new()).is_some() => return,
            (None, Some(book)) => book.message(text),
            (None, None) => Some(text),
        };
        let Some(message) = message else { return self.outside_envelope += lines };
        let mut record = Record::new(text, message, lines, &self.framing);
        if let Some(header) = self.header.as_ref().filter(|_| !record.more.is_empty()) {
            let alone = |line| trim_line(header.cut(line).unwrap_or(line));
            record.example.take_if(|line| alone(line) != record.message);
        }
        self.shapes.add(&record);
    }
}

impl Default for Drafter {
    fn default() -> Self {
        Self::new()
    }
}
