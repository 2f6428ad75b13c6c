//! Rows of CSV, in which no text can run as a formula.

use std::borrow::Cow;

use statistician::Value;
use statistician::text::{push_printable, push_text};

use super::output::Output;
use crate::failure::Outcome;

#[derive(Clone, Copy)]
pub struct CsvStyle {
    pub guards_formulas: bool,
    pub is_terminal: bool,
}

/// CSV in memory.
pub struct Csv {
    writer: csv::Writer<Vec<u8>>,
    cell: Vec<u8>,
}

impl Default for Csv {
    fn default() -> Self {
        Self::appending_to(Vec::new())
    }
}

/// Writing to memory cannot fail, and all rows are given the same number of cells.
impl Csv {
    fn appending_to(bytes: Vec<u8>) -> Self {
        Self { writer: csv::Writer::from_writer(bytes), cell: Vec::new() }
    }

    pub fn row<'v>(&mut self, values: impl IntoIterator<Item = &'v Value<'v>>, style: CsvStyle) {
        for value in values {
            self.cell.clear();
            if let Some(text) = value.as_str() {
                self.push_guarded(text, style);
            } else {
                push_text(value, &mut self.cell);
                // The JSON of a list or a map has text from the log in it.
                if let Some(b'[' | b'{') = self.cell.first() {
                    let json =
                        String::from_utf8(std::mem::take(&mut self.cell)).unwrap_or_default();
                    self.push_guarded(&json, style);
                }
            }
            let _ = self.writer.write_field(&self.cell);
        }
        let _ = self.writer.write_record(None::<&[u8]>);
    }

    fn push_guarded(&mut self, text: &str, style: CsvStyle) {
        let text = if style.guards_formulas { guarded(text) } else { text.into() };
        match style.is_terminal {
            true => push_printable(&text, &mut self.cell),
            false => self.cell.extend_from_slice(text.as_bytes()),
        }
    }

    /// Leaves it empty, with its memory.
    pub fn send(&mut self, output: &mut Output) -> Outcome<()> {
        let mut bytes = std::mem::take(self).into_bytes();
        output.drain(&mut bytes).map(|()| *self = Self::appending_to(bytes))
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.writer.into_inner().unwrap_or_default()
    }
}

/// Where a spreadsheet that does not split at commas may start a cell, whatever the quotes.
const OTHER_SEPARATORS: [char; 4] = [';', '\t', '\r', '\n'];

/// The text with a `'` wherever a spreadsheet could start a formula.
fn guarded(text: &str) -> Cow<'_, str> {
    let mut safe = Cow::from(text);
    if text.bytes().any(|byte| OTHER_SEPARATORS.contains(&byte.into())) {
        let cells = text.split_inclusive(OTHER_SEPARATORS).enumerate().flat_map(|(index, cell)| {
            let start = cell.trim_end_matches(OTHER_SEPARATORS).trim_start_matches('"');
            // After a blank only `=` counts, which spares the `; +http://...` of user agents.
            let is_live = is_formula(start) && !start.starts_with(' ')
                || start.trim_start_matches([' ', '"']).starts_with('=');
            [if index > 0 && is_live { "'" } else { "" }, cell]
        });
        safe = cells.collect();
    }
    if is_formula(text) { format!("'{safe}").into() } else { safe }
}

/// Whether a spreadsheet would run this text, which some do after blanks too.
fn is_formula(text: &str) -> bool {
    let is_number = || {
        text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
            && text.parse::<f64>().is_ok()
    };
    let is_live =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    is_live && text != "-" && !is_number()
}
