//! Takes lines one at a time.

use statistician_syntax::trim_line;

use super::draft::Draft;
use super::header::Header;
use super::shapes::Shapes;
use crate::book::Book;

/// The header is recognised from this many lines, or bytes, at the start.
const SAMPLE_LINES: usize = 1000;
const SAMPLE_BYTES: usize = 4 * 1024 * 1024;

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
    header: Option<Header>,
    shapes: Shapes,
    outside_envelope: u64,
}

impl Drafter {
    /// A drafter of a new book. It writes an envelope if the lines share a header.
    pub fn new() -> Self {
        Self {
            base: None,
            sample: Some(Default::default()),
            header: None,
            shapes: Shapes::default(),
            outside_envelope: 0,
        }
    }

    /// A drafter that keeps a book as it is, and appends kinds for the lines that it does not take.
    pub fn extending(book: &Book) -> Self {
        // An envelope would change what the book's own rules are given.
        let is_blank = book.envelope().is_none() && book.kinds().is_empty();
        Self { base: Some(book.clone()), sample: is_blank.then(Default::default), ..Self::new() }
    }

    /// Takes in a line. Blank ones are passed over.
    pub fn add(&mut self, line: &str) {
        if trim_line(line).is_empty() {
            return;
        }
        let Some((lines, bytes)) = &mut self.sample else {
            return self.learn(line);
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
        let given = self.base.as_ref().and_then(Book::envelope).map(String::from);
        Draft::new(
            self.base,
            self.header.map(|header| header.envelope()).or(given),
            &self.shapes,
            self.outside_envelope,
        )
    }

    fn close_sample(&mut self) {
        if let Some((lines, _)) = self.sample.take() {
            self.header = Header::recognise(&lines);
            lines.iter().for_each(|line| self.learn(line));
        }
    }

    fn learn(&mut self, line: &str) {
        let message = match (&mut self.header, &self.base) {
            (Some(header), _) => Some(header.message(line)),
            (None, Some(book)) if book.parse_into(line, &mut Vec::new()).is_some() => return,
            (None, Some(book)) => book.message(line, &mut Vec::new()),
            (None, None) => Some(line),
        };
        match message {
            Some(message) => self.shapes.add(line, trim_line(message)),
            None => self.outside_envelope += 1,
        }
    }
}

impl Default for Drafter {
    fn default() -> Self {
        Self::new()
    }
}
