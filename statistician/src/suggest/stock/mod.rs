//! A draft that leaves the reading of the log to a stock format.

mod columns;
mod messages;

use super::emit::Draft;
use crate::formats::{Format, detect};
use columns::Columns;
pub(super) use messages::{Messages, learn_message};

#[derive(Clone, Debug)]
pub(super) enum Stock {
    Messages(Box<Messages>),
    Table(Box<Columns>),
}

/// The format that fits the first lines. `generic` knows less of a header than a draft would.
pub(super) fn format_of(lines: &[&str]) -> Option<Format> {
    let known = detect(lines).filter(|format| format.name() != "generic");
    known.or_else(|| "table".parse().ok().filter(|_| columns::look_aligned(lines)))
}

impl Stock {
    pub fn new(format: Format, sample: &[&str]) -> Option<Self> {
        match format.book().outline.table {
            Some(table) => Some(Self::Table(Columns::new(table).into())),
            None => Some(Self::Messages(Messages::new(format, sample)?.into())),
        }
    }

    pub fn add(&mut self, line: &str) {
        match self {
            Self::Messages(messages) => messages.add(line),
            Self::Table(columns) => columns.add(line),
        }
    }

    /// `None` if a draft from the lines alone is better. That would make so many `records` of them.
    pub fn finish(self, records: u64) -> Option<Draft> {
        match self {
            Self::Messages(messages) => messages.finish(records),
            Self::Table(columns) => columns.finish(),
        }
    }
}

/// Whether so few lines are left unmatched that it may be worth it.
fn are_few(unmatched: u64, records: u64) -> bool {
    20 * unmatched <= records
}
