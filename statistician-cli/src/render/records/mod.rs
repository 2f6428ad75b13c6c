//! Records one by one, in each format of `parse` but Parquet.

mod csv;
mod jsonl;
mod pretty;
mod table;
mod text;

use statistician::Line;
use statistician::query::Listing;
use statistician::text::{push_printable, push_text};

use crate::failure::{Failure, Outcome};
pub use csv::CsvRecords;
pub use jsonl::{JsonLines, push_flat_object};
pub use pretty::Pretty;
pub use table::{Cells, RecordTable};
pub use text::{LastSection, TextPart, TextRecords};

/// The columns that tables of records add.
const OWN_COLUMNS: [&str; 3] = ["_file", "_line", "_kind"];

/// Appends a record as the log has it, and a line end.
#[inline]
pub fn push_record_text(line: Line<'_>, is_for_terminal: bool, out: &mut Vec<u8>) {
    if is_for_terminal {
        for text in line.text().split('\n') {
            push_printable(text, out);
            out.push(b'\n');
        }
    } else {
        out.extend(line.text().as_bytes());
        out.push(b'\n');
    }
}

/// Appends what standard error says of an unmatched line.
pub fn push_announcement(file: &str, line: Line<'_>, out: &mut Vec<u8>) {
    out.extend(b"unmatched: ");
    push_printable(file, out);
    out.push(b':');
    push_text(&line.number().into(), out);
    out.extend(b": ");
    push_record_text(line, true, out);
}

/// Refuses a field that has the name of a column which tables add.
pub fn check_column_names(listing: &Listing) -> Outcome<()> {
    let mut names = listing.kinds().flat_map(|(_, kind)| kind.names().iter());
    match names.find(|name| OWN_COLUMNS.contains(name)) {
        Some(name) => Err(Failure::with_help(
            format_args!("the field `{name}` has the name of a built-in column"),
            "rename it",
        )),
        None => Ok(()),
    }
}
