//! The types of the columns of a table.

use std::fmt;

use super::are_few;
use crate::book::{Book, Framing};
use crate::input::Line;
use crate::input::options::DEFAULT_MAX_LINE;
use crate::suggest::emit::{Draft, toml};
use crate::suggest::stamps;
use crate::suggest::tokens::shapes::Shapes;
use crate::suggest::tokens::values::Values;
use crate::table::{Column, Event, FORMATS, Format, Reader};

/// The columns of later headers beyond this stay text, and are not listed.
const MAX_COLUMNS: usize = 1000;

#[derive(Clone)]
pub(in crate::suggest) struct Columns {
    format: Format,
    reader: Reader,
    seen: Seen,
}

#[derive(Clone, Default)]
struct Seen {
    /// Those of every header, each with what its cells have in common.
    columns: Vec<(Column, Option<Values>)>,
    /// The index there of each column of the last header.
    places: Vec<Option<usize>>,
    rows: u64,
    unfit: u64,
}

impl Columns {
    pub(super) fn new(format: Format) -> Self {
        Self { format, reader: Reader::new(format, DEFAULT_MAX_LINE), seen: Seen::default() }
    }

    pub(super) fn add(&mut self, line: &str) {
        self.reader.feed(Line::new(0, line), &mut |event| self.seen.take(event));
    }

    pub(super) fn finish(mut self) -> Option<Draft> {
        self.reader.flush(true, &mut |event| self.seen.take(event));
        let Seen { columns, rows, unfit, .. } = self.seen;
        // Nothing but the fit of its rows shows that aligned text is a table.
        if unfit > 0 && (self.format == Format::Aligned || !are_few(unfit, rows)) {
            return None;
        }
        let (name, _) = FORMATS.iter().find(|format| format.1 == self.format)?;
        let mut text = format!("table = \"{name}\"\n\n[columns]\n");
        for (column, values) in &columns {
            let ty = column.ty.or_else(|| type_of(&column.name, values.as_ref()?));
            text +=
                &format!("{} = {}\n", toml::key(&column.name), toml::string(ty.unwrap_or("text")));
        }
        let draft =
            Draft::new(Some(Book::from_toml(&text).ok()?), None, Framing::Line, &Shapes::default());
        Some(Draft { outside_envelope: unfit, ..draft })
    }
}

fn type_of<'v>(name: &str, values: &'v Values) -> Option<&'v str> {
    let typing = values.typing(None).filter(|it| it.prefix.is_empty() && it.suffix.is_empty())?;
    // As a float, version `3.10` would be `3.1`.
    (typing.ty != "f64" || !name.contains("version")).then_some(typing.ty)
}

impl Seen {
    fn take(&mut self, event: Event<'_>) {
        match event {
            Event::Blank(_) | Event::Passed(_) => {}
            Event::Unfit(line) => self.unfit += line.count,
            Event::Header(_, columns) => {
                self.places = columns.iter().map(|it| self.place(it)).collect()
            }
            Event::Row(_, cells) => {
                self.rows += 1;
                for (index, place) in self.places.iter().enumerate() {
                    let Some((place, cell)) = place.zip(cells.get(index)) else { continue };
                    let new = match &stamps::readings(cell)[..] {
                        readings @ [stamp, ..] if stamp.length == cell.len() => {
                            Values::of_stamp(cell, readings)
                        }
                        _ => Values::of(cell),
                    };
                    match &mut self.columns[place].1 {
                        Some(known) => known.merge(&new),
                        none => *none = Some(new),
                    }
                }
            }
        }
    }

    fn place(&mut self, column: &Column) -> Option<usize> {
        let known = self.columns.iter().position(|known| known.0.name == column.name);
        if known.is_some() || self.columns.len() == MAX_COLUMNS {
            return known;
        }
        self.columns.push((column.clone(), None));
        Some(self.columns.len() - 1)
    }
}

/// Whether the first line is names in capitals, or names that start with one and are set wide apart,
/// and most of the others are padded too.
pub(super) fn look_aligned(lines: &[&str]) -> bool {
    let [header, rows @ ..] = lines else { return false };
    let names: Vec<&str> = header.split_whitespace().collect();
    let is_padded = |line: &str| line.trim().contains("  ");
    let is_value =
        |name: &&str| !name.contains(char::is_alphabetic) || name.contains([':', '=', '[']);
    let capitals = names.iter().filter(|name| name.contains(char::is_uppercase)).count();
    names.len() >= 3
        && !names.iter().any(is_value)
        && 3 * capitals >= 2 * names.len()
        && (is_padded(header) || !header.contains(char::is_lowercase))
        && 2 * rows.iter().filter(|row| is_padded(row)).count() > rows.len()
}

impl fmt::Debug for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Columns").field("format", &self.format).finish_non_exhaustive()
    }
}
