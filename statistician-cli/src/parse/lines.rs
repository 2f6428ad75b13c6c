//! `--format lines`: each record as the log has it.

use statistician::Line;

use super::Job;
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::{Fate, Keeping, Session};

pub(super) fn write(job: &Job<'_>, session: &mut Session, output: &mut Output) -> Outcome<()> {
    let style = if output.is_terminal { Keeping::Printable } else { Keeping::Plain };
    let work = |out: &mut Vec<u8>, _, line: Line<'_>, fate: Fate<'_>| {
        if matches!(fate, Fate::Matched(found, values) if job.filter.passes(found.kind, values)) {
            style.push(line, out);
        }
    };
    session.read(job.book, work, |lines, _| output.drain(lines))
}
