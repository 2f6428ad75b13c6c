//! Records that outlive their batch, with all their text in one string.

use std::ops::Range;

use super::event::Entry;
use crate::book::Match;
use crate::book::context::Outcome;
use crate::input::Line;
use crate::schema::Value;

/// Records that outlive their lines, for a part of [`Logs::read`](super::Logs::read) that hands
/// whole records on. All their text is in one string, so a buffer that is used again seldom allocates.
#[derive(Debug, Default)]
pub struct RecordBuffer {
    /// The log, the line, the rule and the number of values of each record.
    records: Vec<(usize, u64, Match, usize)>,
    cells: Vec<Cell>,
    text: String,
}

#[derive(Debug)]
enum Cell {
    Text(Range<usize>),
    Other(Value<'static>),
}

impl RecordBuffer {
    /// Adds a copy of an entry's record, if it has one. The text of its line and the name of its log
    /// are not kept.
    pub fn push(&mut self, entry: &Entry<'_>) {
        let Some((found, values)) = entry.record() else { return };
        for value in values {
            self.cells.push(match value.as_str() {
                Some(text) => {
                    self.text.push_str(text);
                    Cell::Text(self.text.len() - text.len()..self.text.len())
                }
                None => Cell::Other(value.clone().into_owned()),
            });
        }
        self.records.push((entry.log(), entry.line().number(), found, values.len()));
    }

    /// Takes the records out, and calls `each` with the entry of each.
    ///
    /// # Errors
    ///
    /// The first error of `each`. The buffer is empty afterwards all the same.
    pub fn try_drain<E>(
        &mut self,
        mut each: impl FnMut(Entry<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut cells = self.cells.drain(..).map(|cell| match cell {
            Cell::Text(range) => Value::from(&self.text[range]),
            Cell::Other(value) => value,
        });
        let mut values = Vec::new();
        let outcome = self.records.drain(..).try_for_each(|(log, line, found, count)| {
            values.clear();
            values.extend(cells.by_ref().take(count));
            each(Entry {
                log,
                file: "",
                line: Line::new(line, ""),
                outcome: Outcome::Record(found, &values, None),
            })
        });
        drop((cells, values));
        self.text.clear();
        outcome
    }
}
