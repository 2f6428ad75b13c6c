//! `--format csv`: a column for each field of any kind.

use std::collections::HashMap;

use statistician::logs::Entry;
use statistician::query::Listing;
use statistician::{Book, Field, FieldType, Value};

use super::{OWN_COLUMNS, check_column_names};
use crate::failure::Outcome;
use crate::render::csv::{Csv, CsvStyle};

pub struct CsvRecords {
    files: Option<Vec<String>>,
    columns: Vec<String>,
    /// For each kind, its name and where its values go.
    kinds: Vec<(String, Vec<Place>)>,
    style: CsvStyle,
}

/// A nested record has a column for each of its fields, such as `from.port`.
enum Place {
    Column(usize),
    Record(Vec<Place>),
}

impl CsvRecords {
    pub fn new(
        book: &Book,
        listing: &Listing,
        files: Option<Vec<String>>,
        style: CsvStyle,
    ) -> Outcome<Self> {
        check_column_names(listing)?;
        let mut kinds: Vec<_> =
            book.kinds().iter().map(|it| (it.name().into(), Vec::new())).collect();
        let mut indices = HashMap::new();
        for (index, kind) in listing.kinds() {
            kinds[index].1 = places(kind.fields(), "", &mut indices);
        }
        let mut columns = vec![String::new(); indices.len()];
        indices.into_iter().for_each(|(name, index)| columns[index] = name);
        Ok(Self { files, columns, kinds, style })
    }

    pub fn header(&self) -> Vec<u8> {
        let own = OWN_COLUMNS[usize::from(self.files.is_none())..].iter().copied();
        let names = own.chain(self.columns.iter().map(String::as_str));
        let mut header = Csv::default();
        header.row(&names.map(Value::from).collect::<Vec<_>>(), self.style);
        header.into_bytes()
    }

    pub fn push(&self, entry: &Entry<'_>, csv: &mut Csv) {
        let Some((found, values)) = entry.record() else { return };
        let (kind, places) = &self.kinds[found.kind];
        let file = self.files.as_ref().map(|files| &*files[entry.log()]);
        let own = [file.into(), entry.line().number().into(), kind.as_str().into()];
        let mut cells = vec![&Value::Null; self.columns.len()];
        fill(places, values, &mut cells);
        csv.row(own[usize::from(file.is_none())..].iter().chain(cells), self.style);
    }
}

/// Gives each field that has no column yet the next one.
fn places(fields: &[Field], prefix: &str, columns: &mut HashMap<String, usize>) -> Vec<Place> {
    let place = |field: &Field| {
        let (name, next) = (format!("{prefix}{}", field.name()), columns.len());
        match field.field_type() == FieldType::Record {
            true => Place::Record(places(field.fields(), &(name + "."), columns)),
            false => Place::Column(*columns.entry(name).or_insert(next)),
        }
    };
    fields.iter().map(place).collect()
}

fn fill<'v>(places: &[Place], values: &'v [Value<'v>], cells: &mut [&'v Value<'v>]) {
    for (place, value) in places.iter().zip(values) {
        match place {
            Place::Column(column) => cells[*column] = value,
            Place::Record(inner) => {
                fill(inner, value.as_record().map_or(&[], |record| record.values()), cells);
            }
        }
    }
}
