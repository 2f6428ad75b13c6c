//! Tables whose header line names the columns: from lines to cells of text.
//!
//! A [`Reader`] is shown the lines of one log in order, and tells of each exactly once. It knows
//! nothing of types, so books and derived types share it.

mod aligned;
mod csv;
mod event;
mod separated;
mod w3c;

use crate::input::Line;
pub(crate) use event::{Cells, Column, Event, column_name};

/// How a table is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Aligned,
    Csv,
    Tsv,
    W3c,
    Zeek,
}

pub(crate) const FORMATS: [(&str, Format); 5] = [
    ("aligned", Format::Aligned),
    ("csv", Format::Csv),
    ("tsv", Format::Tsv),
    ("w3c", Format::W3c),
    ("zeek", Format::Zeek),
];

#[derive(Clone)]
pub(crate) enum Reader {
    Aligned(aligned::Reader),
    Csv(csv::Reader),
    Separated(separated::Reader),
}

impl Reader {
    /// `limit` is the most bytes of a row of several lines.
    pub fn new(format: Format, limit: usize) -> Self {
        use separated::Dialect;
        match format {
            Format::Aligned => Self::Aligned(aligned::Reader::default()),
            Format::Csv => Self::Csv(csv::Reader::new(limit)),
            Format::Tsv => Self::Separated(separated::Reader::new(Dialect::Tsv)),
            Format::W3c => Self::Separated(separated::Reader::new(Dialect::W3c)),
            Format::Zeek => Self::Separated(separated::Reader::new(Dialect::Zeek)),
        }
    }

    /// Takes the next line. It may be held back until later ones have shown what it is.
    #[inline]
    pub fn feed(&mut self, line: Line<'_>, tell: &mut impl FnMut(Event<'_>)) {
        match self {
            Self::Aligned(reader) => reader.feed(line, tell),
            Self::Csv(reader) => reader.feed(line, tell),
            Self::Separated(reader) => reader.feed(line, tell),
        }
    }

    /// Tells of the lines that are held back, because the log has ended or gone quiet.
    pub fn flush(&mut self, has_ended: bool, tell: &mut impl FnMut(Event<'_>)) {
        match self {
            Self::Aligned(reader) => reader.flush(has_ended, tell),
            Self::Csv(reader) if has_ended => reader.give_up(tell),
            Self::Separated(reader) if has_ended => reader.finish(tell),
            Self::Csv(_) | Self::Separated(_) => {}
        }
    }
}
