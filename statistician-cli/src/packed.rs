//! Records that outlive their batch, with all their text in one string.

use std::ops::Range;

use statistician::Value;

#[derive(Default)]
pub struct Packed {
    /// The line, the kind and the number of values of each record.
    records: Vec<(u64, usize, usize)>,
    cells: Vec<Cell>,
    text: String,
}

enum Cell {
    Text(Range<usize>),
    Other(Value<'static>),
}

impl Packed {
    pub fn push<'v>(
        &mut self,
        line: u64,
        kind: usize,
        values: impl IntoIterator<Item = &'v Value<'v>>,
    ) {
        let before = self.cells.len();
        for value in values {
            self.cells.push(match value {
                Value::Text(text) => {
                    self.text.push_str(text);
                    Cell::Text(self.text.len() - text.len()..self.text.len())
                }
                other => Cell::Other(other.clone().into_owned()),
            });
        }
        self.records.push((line, kind, self.cells.len() - before));
    }

    /// Takes the records out, and calls `each` with the line, the kind and the values of each.
    pub fn try_drain<E>(
        &mut self,
        mut each: impl FnMut(u64, usize, &[Value<'_>]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut cells = self.cells.drain(..).map(|cell| match cell {
            Cell::Text(range) => Value::from(&self.text[range]),
            Cell::Other(value) => value,
        });
        let mut values = Vec::new();
        let outcome = self.records.drain(..).try_for_each(|(line, kind, count)| {
            values.clear();
            values.extend(cells.by_ref().take(count));
            each(line, kind, &values)
        });
        drop((cells, values));
        self.text.clear();
        outcome
    }
}
