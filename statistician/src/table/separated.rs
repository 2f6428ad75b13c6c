//! Tables with a separator and no quotes: TSV, the W3C extended log format, and Zeek's logs.

use std::ops::Range;

use super::csv::tell_row;
use super::event::{Cells, Column, Event, HeldLine, columns, split};
use super::w3c;
use crate::input::Line;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Tsv,
    W3c,
    Zeek,
}

#[derive(Clone)]
pub(crate) struct Reader {
    dialect: Dialect,
    /// The text of the header, and the number of its cells.
    header: Option<(String, usize)>,
    /// Zeek's `#fields`, until the next line shows whether they have types.
    untyped: Option<(HeldLine, Vec<Column>)>,
    spans: Vec<Range<usize>>,
    /// Where a W3C log has its date and its time, and the last row with the two joined.
    stamp: Option<w3c::Stamp>,
    joined: String,
}

impl Reader {
    pub(super) fn new(dialect: Dialect) -> Self {
        let (header, untyped, spans, stamp, joined) = Default::default();
        Self { dialect, header, untyped, spans, stamp, joined }
    }

    pub fn feed(&mut self, line: Line<'_>, tell: &mut impl FnMut(Event<'_>)) {
        let text = line.text;
        if let Some((fields, mut columns)) = self.untyped.take() {
            let types = text.strip_prefix("#types\t").into_iter().flat_map(|it| it.split('\t'));
            columns.iter_mut().zip(types).for_each(|(column, ty)| column.ty = zeek_type(ty));
            tell(Event::Header(fields.line(), &columns));
        }
        let has_empty_cells =
            self.dialect == Dialect::Tsv && self.header.is_some() && text.contains('\t');
        if line.is_blank() && !has_empty_cells {
            return tell(Event::Blank(line));
        } else if line.flaw.is_some() {
            return tell(Event::Unfit(line));
        } else if self.dialect != Dialect::Tsv && text.starts_with('#') {
            return self.directive(line, tell);
        }
        // IIS separates with blanks, and CloudFront with tabs.
        let has_blanks = self.dialect == Dialect::W3c && !text.contains('\t');
        let text = if has_blanks { text.trim_end() } else { text };
        split(text, if has_blanks { b' ' } else { b'\t' }, &mut self.spans);
        if self.dialect == Dialect::Tsv {
            return tell_row(&mut self.header, line, Cells { text, spans: &self.spans }, tell);
        } else if self.header.as_ref().is_none_or(|header| header.1 != self.spans.len()) {
            return tell(Event::Unfit(line));
        }
        let is_unset =
            |cell: &str| cell == "-" || self.dialect == Dialect::Zeek && cell == "(empty)";
        self.spans
            .iter_mut()
            .filter(|it| is_unset(&text[it.start..it.end]))
            .for_each(|span| *span = 0..0);
        let text = self.stamp.map_or(text, |stamp| {
            stamp.join(text, &mut self.spans, &mut self.joined);
            &self.joined
        });
        tell(Event::Row(line, Cells { text, spans: &self.spans }));
    }

    fn directive(&mut self, line: Line<'_>, tell: &mut impl FnMut(Event<'_>)) {
        let mut words = line.text.split_whitespace();
        if !words
            .next()
            .is_some_and(|key| key.trim_end_matches(':').eq_ignore_ascii_case("#fields"))
        {
            return tell(Event::Passed(line));
        }
        let mut columns = columns(words);
        self.header = Some((line.text.into(), columns.len()));
        match self.dialect {
            Dialect::Zeek => self.untyped = Some((HeldLine::of(line), columns)),
            Dialect::Tsv | Dialect::W3c => {
                self.stamp = w3c::rename(&mut columns);
                tell(Event::Header(line, &columns));
            }
        }
    }

    pub fn finish(&mut self, tell: &mut impl FnMut(Event<'_>)) {
        if let Some((fields, columns)) = self.untyped.take() {
            tell(Event::Header(fields.line(), &columns));
        }
    }
}

/// The type that holds one of Zeek's. Any other is text.
fn zeek_type(name: &str) -> Option<&'static str> {
    let item = name.split_once('[').and_then(|(_, item)| item.strip_suffix(']'));
    Some(match (item.unwrap_or(name), item.is_some()) {
        ("time", false) if cfg!(feature = "time") => "time(%s%.f)",
        ("count", false) => "u64",
        ("int", false) => "i64",
        ("port", false) => "u16",
        ("double" | "interval", false) => "f64",
        ("addr", false) => "ip",
        ("bool", false) => "bool",
        ("count", true) => "u64,...",
        ("double" | "interval", true) => "f64,...",
        ("addr", true) => "ip,...",
        (_, true) => "text,...",
        (_, false) => return None,
    })
}
