//! Recognises a table by its header.

use crate::input::Line;
use crate::table::{Event, Format, Reader};

/// The name of a column has no more words than this, where a sentence would.
const MAX_WORDS: usize = 6;

/// The name of the format whose `#Fields` line stands among the comments that start the sample.
pub(super) fn by_directive(lines: &[&str]) -> Option<&'static str> {
    let lines = lines.iter().filter(|line| !line.trim().is_empty());
    lines.take_while(|line| line.starts_with('#')).find_map(|line| match line {
        _ if line.starts_with("#fields\t") => Some("zeek"),
        _ if line.starts_with("#Fields:") => Some("w3c"),
        _ => None,
    })
}

/// `tsv` or `csv`, if the first line names two columns or more and nine rows in ten have as many.
pub(super) fn by_header(lines: &[&str]) -> Option<&'static str> {
    let formats = [("tsv", Format::Tsv), ("csv", Format::Csv)];
    formats.into_iter().find(|format| is_table(lines, format.1)).map(|format| format.0)
}

fn is_table(lines: &[&str], format: Format) -> bool {
    let (mut has_names, mut rows, mut unfit) = (false, 0_usize, 0_usize);
    let mut reader = Reader::new(format, usize::MAX);
    for text in lines {
        reader.feed(Line::new(0, text), &mut |event| match event {
            Event::Header(line, columns) => has_names = columns.len() > 1 && are_names(line.text()),
            Event::Row(..) => rows += 1,
            Event::Unfit(_) => unfit += 1,
            Event::Blank(_) | Event::Passed(_) => {}
        });
    }
    has_names && rows > 0 && rows >= 9 * unfit
}

/// Prose has a blank after each comma, and a row of values has cells that start with a digit. A table
/// by years has some of those too.
fn are_names(header: &str) -> bool {
    let cells = || header.split([',', ';', '\t']).map(|cell| cell.trim_matches('"'));
    let is_word = |cell: &&str| cell.starts_with(|c: char| c.is_alphabetic() || "_#@%".contains(c));
    let is_year = |cell: &str| cell.len() == 4 && cell.bytes().all(|byte| byte.is_ascii_digit());
    let is_name = |cell: &str| {
        (cell.is_empty() || is_year(cell) || is_word(&cell))
            && !cell.contains(['=', '<', '{', '"'])
            && !cell.contains(": ")
            && cell.split(' ').count() <= MAX_WORDS
    };
    cells().all(is_name) && cells().any(|cell| is_word(&cell))
}
