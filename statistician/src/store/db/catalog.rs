//! Which kinds the store has, and which fields each.

use std::collections::BTreeMap;

use rusqlite::{Connection, params};

use crate::schema::{Field, FieldType};
use crate::store::error::StoreError;

/// SQLite allows 2,000 columns, and a view has up to four of its own.
pub(in crate::store) const MAX_FIELDS: usize = 1996;

const INSERT: &str = "INSERT INTO statistician_fields VALUES (?1, ?2, ?3, ?4, ?5, ?6)";

/// A field, as a book or a saved record has it.
#[derive(Default)]
pub(in crate::store) struct Declared {
    /// `None` stands for the kind or the variant itself, which may have no fields.
    pub name: Option<String>,
    /// The variant of an enum that it lies in.
    pub variant: Option<String>,
    /// Whether it may hold an integer that SQLite cannot.
    pub is_wide: bool,
    /// Whether it may hold an instant with a fraction of a second.
    pub has_fraction: bool,
}

impl Declared {
    pub fn of(field: &Field) -> Self {
        let ty = field.field_type();
        Self {
            name: Some(field.name().to_owned()),
            variant: None,
            is_wide: matches!(ty, FieldType::U64 | FieldType::U128 | FieldType::I128),
            // Times without a zone have no `Z` after the fraction, and so sort as they are.
            has_fraction: ty == FieldType::Timestamp && field.has_fraction(),
        }
    }
}

/// All that is declared of one field of a kind.
#[derive(Default)]
pub(in crate::store) struct Column {
    pub name: String,
    /// The variants that have it. `None` is the record itself.
    pub places: Vec<Option<String>>,
    pub is_wide: bool,
    pub has_fraction: bool,
}

/// All that is declared of a kind.
#[derive(Default)]
pub(in crate::store) struct Layout {
    pub columns: Vec<Column>,
    pub variants: Vec<String>,
}

/// Notes the fields of a kind of a new book.
pub(in crate::store) fn declare(
    connection: &Connection,
    book: i64,
    kind: &str,
    fields: impl IntoIterator<Item = Declared>,
) -> Result<(), StoreError> {
    let mut insert = connection.prepare_cached(INSERT)?;
    for field in fields.into_iter().chain([Declared::default()]) {
        insert.execute(params![
            book,
            kind,
            field.name,
            field.is_wide,
            field.variant,
            field.has_fraction
        ])?;
    }
    Ok(())
}

/// Notes that a kind has these fields too. `book` is `None` for saved records. Says whether any of
/// that is new.
pub(in crate::store) fn declare_more(
    connection: &Connection,
    book: Option<i64>,
    kind: &str,
    fields: impl IntoIterator<Item = Declared>,
) -> Result<bool, StoreError> {
    let mut known = connection.prepare_cached(
        "SELECT 1 FROM statistician_fields WHERE book IS ?1 AND kind = ?2 AND name IS ?3
             AND is_wide >= ?4 AND variant IS ?5 AND has_fraction >= ?6",
    )?;
    let mut insert = connection.prepare_cached(INSERT)?;
    let mut added = 0;
    for field in fields.into_iter().chain([Declared::default()]) {
        let row = params![book, kind, field.name, field.is_wide, field.variant, field.has_fraction];
        if !known.exists(row)? {
            added += insert.execute(row)?;
        }
    }
    Ok(added > 0)
}

/// Refuses a kind that has more fields than its view can have columns.
pub(in crate::store) fn check_width(connection: &Connection, kind: &str) -> Result<(), StoreError> {
    let count = "SELECT count(DISTINCT name) FROM statistician_fields WHERE kind = ?1";
    let fields: u32 = connection.prepare_cached(count)?.query_row([kind], |row| row.get(0))?;
    if fields as usize > MAX_FIELDS {
        return Err(StoreError::bad_value(format_args!(
            "the kind `{kind}` has {fields} fields, and its view can have at most {MAX_FIELDS}; split the kind"
        )));
    }
    Ok(())
}

/// The layout of each kind.
pub(in crate::store) fn layouts(
    connection: &Connection,
) -> rusqlite::Result<BTreeMap<String, Layout>> {
    let mut query = connection.prepare(
        "SELECT kind, name, variant, max(is_wide), max(has_fraction) FROM statistician_fields
         GROUP BY kind, name, variant ORDER BY min(rowid)",
    )?;
    let (mut layouts, mut positions) = (BTreeMap::<String, Layout>::new(), BTreeMap::new());
    type Row = (String, Option<String>, Option<String>, bool, bool);
    for row in query.query_map([], |row| Row::try_from(row))? {
        let (kind, name, variant, is_wide, has_fraction) = row?;
        let Layout { columns, variants } = layouts.entry(kind.clone()).or_default();
        let Some(name) = name else {
            variants.extend(variant);
            continue;
        };
        let position = *positions.entry((kind, name.clone())).or_insert_with(|| {
            columns.push(Column { name, ..Column::default() });
            columns.len() - 1
        });
        let column = &mut columns[position];
        column.places.push(variant);
        column.is_wide |= is_wide;
        column.has_fraction |= has_fraction;
    }
    Ok(layouts)
}
