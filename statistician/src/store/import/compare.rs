//! Compares a line of an input with one that a source has kept. Either may have been cut off.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::kept::{Kept, digest_of};
use crate::input::{Batch, Line};

/// A line of the input that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Incoming<'l> {
    pub line: Line<'l>,
    /// If it has no line end, the start of it that the rest cannot change.
    pub settled: Option<&'l str>,
    /// The path of the input.
    pub path: &'l str,
}

impl<'l> Incoming<'l> {
    pub fn of(batch: &Batch, line: Line<'l>, path: &'l str) -> Self {
        let unended = batch.unended.as_ref().filter(|unended| unended.0 == line.number);
        let settled = unended.map(|(_, start)| {
            match line.text.get(..start.trim_start_matches('\u{feff}').len()) {
                _ if line.is_too_long() => line.text,
                // The line may yet prove blank.
                Some(start) if statistician_syntax::trim(start).is_empty() => "",
                start => start.unwrap_or(line.text),
            }
        });
        Self { line, settled, path }
    }
}

/// How a line of the input compares with the next of a source, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// It is that line, or the start of it.
    Same,
    /// It is the whole of the line with this number.
    Completes(i64),
    /// The source has no more lines.
    Beyond,
    Different,
}

/// Of some lines nothing can be compared: those that were too long, and those of which only half a
/// character or control sequence had been written. They fit only if the source `is_trusted`.
pub(super) fn compare(kept: &Kept, incoming: Incoming<'_>, is_trusted: bool) -> Likeness {
    let Incoming { line, settled, .. } = incoming;
    let number = line.number.cast_signed();
    if kept.number == number
        && let Some(likeness) = by_content(kept, incoming)
    {
        return likeness;
    }
    let own = kept.line();
    match kept.number.cmp(&number) {
        _ if !is_trusted => Likeness::Different,
        Equal if line.is_too_long() => Likeness::Same,
        // Half a character may prove a blank line, so the whole line may have a later number.
        Less | Equal if kept.settled_bytes == Some(0) => Likeness::Completes(kept.number),
        Equal | Greater if settled == Some("") => Likeness::Same,
        Equal if settled.is_some() && own.is_none() => Likeness::Same,
        Equal if own.is_some_and(|own| own.is_too_long()) => Likeness::Completes(number),
        Less | Equal | Greater => Likeness::Different,
    }
}

/// For two lines with one number, where their content decides.
fn by_content(kept: &Kept, Incoming { line, settled, .. }: Incoming<'_>) -> Option<Likeness> {
    if kept.is(line) {
        return Some(Likeness::Same);
    }
    if let Some(own) = kept.line()
        && let Some((before, now)) = own.origin.zip(line.origin)
    {
        match (before.is_partial, now.is_partial) {
            _ if kept.digest() != digest_of(line, None) => return Some(Likeness::Different),
            (false, true) => return Some(Likeness::Same),
            (true, true) if line.text.len() < own.text.len() => return Some(Likeness::Same),
            (true, _) => return Some(Likeness::Completes(kept.number)),
            (false, false) => {}
        }
    }
    if !line.is_too_long()
        && kept.settled_bytes != Some(0)
        && kept.is_start_of(settled.unwrap_or(line.text))
    {
        return Some(Likeness::Completes(kept.number));
    }
    let start = settled.filter(|start| !start.is_empty())?;
    kept.line()?.text.starts_with(start).then_some(Likeness::Same)
}
