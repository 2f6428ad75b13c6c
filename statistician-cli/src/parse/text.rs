//! `--format text`: a line for each line, and then the unmatched ones.

use std::io::{self, BufRead, BufReader, Read, Seek, Write};

use statistician::Line;
use tempfile::SpooledTempFile;

use super::Job;
use crate::cells::{push_number, push_text};
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::session::{Fate, Session, push_printable_lines};

/// More of the last section than this goes to a temporary file.
const MAX_HELD: usize = 1 << 20;

#[derive(Default)]
struct Part {
    lines: Vec<u8>,
    unmatched: Vec<u8>,
}

pub(super) fn write(job: &Job<'_>, session: &mut Session, output: &mut Output) -> Outcome<()> {
    let orders: Vec<_> =
        (0..job.book.rules().len()).map(|rule| job.book.field_order(rule)).collect();
    let follows = session.inputs.follows;
    let work = |part: &mut Part, _, line: Line<'_>, fate: Fate<'_>| {
        match fate {
            Fate::Matched(found, values) if job.filter.passes(found.kind, values) => {
                part.lines.extend_from_slice(b"Rule ");
                push_number(found.rule as u64, &mut part.lines);
                part.lines.extend_from_slice(b": ");
                let present = orders[found.rule]
                    .iter()
                    .map(|field| &values[*field])
                    .filter(|value| !value.is_null());
                for (index, value) in present.enumerate() {
                    part.lines.extend_from_slice(if index == 0 { b"" } else { b", " });
                    push_text(value, &mut part.lines);
                }
            }
            _ if job.is_selective => return,
            // A last section might never come.
            Fate::Unmatched if follows => {
                part.lines.extend_from_slice(b"# No Match: ");
                push_printable_lines(line.text(), &mut part.lines);
            }
            Fate::Unmatched => {
                part.lines.extend_from_slice(b"# No Match");
                push_printable_lines(line.text(), &mut part.unmatched);
                part.unmatched.push(b'\n');
            }
            _ => {}
        }
        part.lines.push(b'\n');
    };
    let mut unmatched = SpooledTempFile::new(MAX_HELD);
    let read = session.read(job.book, work, |part, _| {
        unmatched.write_all(&part.unmatched).map_err(spill_failure)?;
        part.unmatched.clear();
        output.drain(&mut part.lines)
    });
    // Also after input that broke off, whose unmatched lines have no other place.
    let section = send_section(unmatched, output);
    read.and(section)
}

fn send_section(mut lines: SpooledTempFile, output: &mut Output) -> Outcome<()> {
    if lines.stream_position().map_err(spill_failure)? > 0 {
        output.send(b"\nUnmatched input:\n")?;
    }
    lines.rewind().map_err(spill_failure)?;
    let (mut lines, mut chunk) = (BufReader::new(lines), Vec::new());
    while (&mut lines).take(64 * 1024).read_to_end(&mut chunk).map_err(spill_failure)? > 0 {
        // To the end of a line, since a signal may end the file here.
        lines.read_until(b'\n', &mut chunk).map_err(spill_failure)?;
        output.drain(&mut chunk)?;
    }
    Ok(())
}

fn spill_failure(error: io::Error) -> Failure {
    Failure::new(format_args!(
        "{}: cannot keep the unmatched lines there: {error}",
        std::env::temp_dir().display()
    ))
}
