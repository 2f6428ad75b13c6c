//! The rows of a table as records: from cells of text to the fields of the kind `Row`.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::mem;
use std::sync::Arc;

use super::Outcome;
use crate::book::loaded::{Book, Columns, Match};
use crate::book::outline::Located;
use crate::book::shapes::{blank, cell_book};
use crate::convert::{Clock, Timeline};
use crate::input::Line;
use crate::schema::Value;
use crate::table::{Cells, Column, Event, Reader};

#[derive(Clone)]
pub(super) struct Rows {
    reader: Reader,
    mapping: Arc<Mapping>,
    pub notes: Vec<ColumnNote>,
}

/// Where the cells under one header go.
#[derive(Debug, Default)]
pub(crate) struct Mapping {
    /// The name of each column, and its position among a record's values. Columns that the book
    /// has no field for come after those that it has.
    pub columns: Vec<(String, usize)>,
    /// The columns that must be read: the index, the position and any type of each.
    reads: Vec<(usize, usize, Option<Cell>)>,
    /// The values of a row with no cells.
    blanks: Vec<Value<'static>>,
}

#[derive(Clone, Debug)]
struct Cell {
    book: Arc<Book>,
    /// Zeek writes `T` and `F`.
    has_letters: bool,
}

/// A header, by its line, that has other columns than the book.
#[derive(Clone, Debug)]
pub(crate) enum ColumnNote {
    New(u64, Vec<String>),
    Missing(u64, Vec<String>),
}

impl Rows {
    pub fn of(book: &Book, limit: usize) -> Option<Self> {
        let reader = Reader::new(book.outline.table?, limit);
        Some(Self { reader, mapping: Arc::default(), notes: Vec::new() })
    }

    pub fn read<'l>(
        &mut self,
        book: &Book,
        lines: impl Iterator<Item = Line<'l>>,
        timeline: &mut Timeline,
        out: &mut impl FnMut(Line<'_>, Outcome<'_>),
    ) {
        let mut tell = teller(book, (&mut self.mapping, &mut self.notes), timeline, out);
        lines.for_each(|line| self.reader.feed(line, &mut tell));
    }

    pub fn flush(
        &mut self,
        book: &Book,
        has_ended: bool,
        timeline: &mut Timeline,
        out: &mut impl FnMut(Line<'_>, Outcome<'_>),
    ) {
        self.reader.flush(
            has_ended,
            &mut teller(book, (&mut self.mapping, &mut self.notes), timeline, out),
        );
    }
}

fn teller(
    book: &Book,
    (mapping, notes): (&mut Arc<Mapping>, &mut Vec<ColumnNote>),
    timeline: &mut Timeline,
    out: &mut impl FnMut(Line<'_>, Outcome<'_>),
) -> impl FnMut(Event<'_>) {
    let mut spare: Vec<Value<'static>> = Vec::new();
    move |event| match event {
        Event::Blank(line) => out(line, Outcome::Blank),
        Event::Passed(line) => out(line, Outcome::Passed),
        Event::Unfit(line) => out(line, Outcome::Unmatched),
        Event::Header(line, columns) => {
            *mapping = Mapping::new(book, columns, line.number(), notes).into();
            spare.clone_from(&mapping.blanks);
            out(line, Outcome::Passed);
        }
        Event::Row(line, cells) => {
            if spare.len() < mapping.blanks.len() {
                spare.clone_from(&mapping.blanks);
            }
            let mut values: Vec<Value<'_>> = mem::take(&mut spare);
            let fits = mapping.fill(cells, &timeline.clock, &mut values).is_some();
            timeline.end_line(line.number(), fits);
            let record = Outcome::Record(Match { rule: 0, kind: 0 }, &values, Some(mapping));
            out(line, if fits { record } else { Outcome::Unmatched });
            // This keeps the memory, and ends the borrowing from the row.
            spare = values.into_iter().map(emptied).collect();
        }
    }
}

/// Dropping a value takes a call, which most can do without.
#[inline(always)]
fn emptied(value: Value<'_>) -> Value<'static> {
    if matches!(value, Value::Null | Value::Text(Cow::Borrowed(_))) {
        mem::forget(value);
        Value::Null
    } else if value.as_list().is_some() {
        Value::List(Vec::new())
    } else {
        Value::Null
    }
}

impl Mapping {
    fn new(book: &Book, header: &[Column], line: u64, notes: &mut Vec<ColumnNote>) -> Self {
        let (Some(known), kind) = (&book.columns, &book.kinds[0]) else { return Self::default() };
        let mut mapping =
            Self { blanks: kind.fields().iter().map(blank).collect(), ..Self::default() };
        let positions: HashMap<&str, usize> = kind.names().iter().zip(0..).collect();
        let mut new = Vec::new();
        for (index, column) in header.iter().enumerate() {
            let (position, ty) = match positions.get(&*column.name) {
                Some(position) => (*position, known.types[*position].1.clone()),
                None => {
                    let ty = type_by_header(book, column);
                    new.push(column.name.clone());
                    mapping.blanks.push(
                        ty.as_ref().map_or(Value::Null, |it| blank(&it.kinds[0].fields()[0])),
                    );
                    (mapping.blanks.len() - 1, ty)
                }
            };
            // A cell of a type is read in any case, since a bad one leaves its row unmatched.
            if ty.is_some() || known.is_wanted.get(position) != Some(&false) {
                let cell = ty.map(|book| Cell { book, has_letters: column.ty == Some("bool") });
                mapping.reads.push((index, position, cell));
            }
            mapping.columns.push((column.name.clone(), position));
        }
        let typed = book.outline.columns.iter().map(|column| column.0.clone());
        let missing: Vec<_> =
            typed.filter(|name| header.iter().all(|it| it.name != *name)).collect();
        notes.extend((!missing.is_empty()).then_some(ColumnNote::Missing(line, missing)));
        notes.extend((!new.is_empty()).then_some(ColumnNote::New(line, new)));
        mapping
    }

    /// `None` if a cell is not of its column's type.
    #[inline(always)]
    fn fill<'c>(&self, cells: Cells<'c>, clock: &Clock, values: &mut Vec<Value<'c>>) -> Option<()> {
        for (column, position, ty) in &self.reads {
            match (cells.get(*column), ty) {
                (Some(text), None) => values[*position].set(text.into()),
                (Some(text), Some(ty)) if !matches!(text.trim(), "" | "-") => {
                    let text = match text {
                        "T" if ty.has_letters => "true",
                        "F" if ty.has_letters => "false",
                        _ => text,
                    };
                    ty.book.append(text, clock, values)?;
                    values[*position] = values.pop()?;
                }
                _ => {}
            }
        }
        Some(())
    }
}

fn type_by_header(book: &Book, column: &Column) -> Option<Arc<Book>> {
    let ty = Located { text: column.ty?.into(), line: 0 };
    cell_book(&book.outline, Some(&ty)).ok().map(Arc::new)
}

impl Book {
    /// The same table with a field for each column of these headers, in their order.
    pub(crate) fn with_header_fields(&self, header: &[Column]) -> Self {
        let (Some(known), mut book) = (&self.columns, self.clone()) else { return self.clone() };
        let mut types: Vec<(String, Option<Arc<Self>>)> = Vec::new();
        let mut names = HashSet::new();
        for column in header.iter().filter(|column| names.insert(&column.name)) {
            let is_typed = self.outline.columns.iter().any(|typed| typed.0 == column.name);
            let declared =
                is_typed.then(|| known.types.iter().find(|it| it.0 == column.name)).flatten();
            types.push(
                declared
                    .cloned()
                    .unwrap_or_else(|| (column.name.clone(), type_by_header(self, column))),
            );
        }
        types.extend(known.types.iter().filter(|it| !names.contains(&it.0)).cloned());
        book.set_columns(Columns { types, text: known.text.clone(), is_wanted: Vec::new() });
        book
    }
}
