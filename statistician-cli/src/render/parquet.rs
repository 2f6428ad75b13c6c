//! `--format parquet`: typed, compressed columns, one row group in memory at a time.

use std::collections::HashMap;
use std::fmt::Display;
use std::mem;
use std::sync::Arc;

use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;
use statistician::arrow::Batcher;
use statistician::arrow::arrow_array::{ArrayRef, RecordBatch, StringArray};
use statistician::arrow::arrow_schema::{ArrowError, DataType, Field, Schema, SchemaRef};
use statistician::logs::RecordBuffer;
use statistician::query::{Heading, Listing};
use statistician::{Book, FieldType, Value};

use super::output::Output;
use super::records::check_column_names;
use crate::failure::{Failure, Outcome};

const ROW_GROUP_BYTES: usize = 8 << 20;
/// Nulls take memory too, and a book with many kinds has many.
const ROW_GROUP_CELLS: usize = 8 << 20;
const BATCH_CELLS: usize = 1 << 20;

pub struct Parquet<'p> {
    book: &'p Book,
    batcher: Batcher,
    /// The names of the logs where there are several, and the log of each record in the batcher.
    files: Option<Vec<String>>,
    logs: Vec<usize>,
    schema: SchemaRef,
    /// The number of columns, with each field of a nested record.
    width: usize,
    /// It writes to memory, which is emptied after each batch, so that I/O errors stay those of the output.
    writer: ArrowWriter<Vec<u8>>,
    output: &'p mut Output,
}

impl<'p> Parquet<'p> {
    pub fn new(
        book: &'p Book,
        listing: &Listing,
        files: Option<Vec<String>>,
        output: &'p mut Output,
    ) -> Outcome<Self> {
        check_column_names(listing)?;
        let batcher = Batcher::new(listing.kinds().map(|kind| kind.1)).map_err(|error| match error {
            ArrowError::SchemaError(conflict) => Failure::with_help(
                conflict,
                "a column has one type: write one kind at a time with --kind, choose columns with --show, or rename the field",
            ),
            other => failure(other),
        })?;
        Self::of_batcher(book, batcher, files, output)
    }

    /// For the columns of `--show`. Where no rule declares a type, the first rows decide it.
    pub fn of_columns(
        book: &'p Book,
        columns: &[Heading],
        first: &[Vec<Value<'_>>],
        output: &'p mut Output,
    ) -> Outcome<Self> {
        let typed = columns.iter().enumerate().map(|(at, column)| {
            (
                &*column.name,
                column.field_type.unwrap_or_else(|| type_of(first.iter().map(|row| &row[at]))),
            )
        });
        Self::of_batcher(book, Batcher::of_columns(typed), None, output)
    }

    fn of_batcher(
        book: &'p Book,
        batcher: Batcher,
        files: Option<Vec<String>>,
        output: &'p mut Output,
    ) -> Outcome<Self> {
        if output.is_terminal {
            return Err(Failure::with_help(
                "Parquet is binary, and standard output is a terminal",
                "name a file with -o",
            ));
        }
        let file_column =
            files.as_ref().map(|_| Arc::new(Field::new("_file", DataType::Utf8, false)));
        let fields: Vec<_> =
            file_column.into_iter().chain(batcher.schema().fields().iter().cloned()).collect();
        refuse_names_alike(fields.iter().map(|field| &**field.name()))?;
        output.keep_only_if_whole();
        let schema: SchemaRef = Arc::new(Schema::new(fields));
        let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
        let writer = ArrowWriter::try_new(Vec::new(), schema.clone(), Some(properties));
        let (writer, width) = (writer.map_err(failure)?, schema.flattened_fields().len());
        Ok(Self { book, batcher, files, logs: Vec::new(), schema, width, writer, output })
    }

    /// Leaves the buffer empty.
    pub fn write(&mut self, records: &mut RecordBuffer) -> Outcome<()> {
        records.try_drain(|entry| {
            let Some((found, values)) = entry.record() else { return Ok(()) };
            let kind = self.book.kinds()[found.kind].name();
            self.batcher.push(entry.line().number(), kind, values).map_err(failure)?;
            self.logs.push(entry.log());
            if self.batcher.len() * self.width > BATCH_CELLS { self.write_batch() } else { Ok(()) }
        })?;
        self.write_batch()
    }

    /// Leaves the rows empty.
    pub fn write_rows(&mut self, rows: &mut Vec<Vec<Value<'_>>>) -> Outcome<()> {
        let help = "a column has the type of its first values: write `x*1.0` for floats, or `lower(x)` for text";
        for mut row in rows.drain(..) {
            for (value, field) in row.iter_mut().zip(self.schema.fields()) {
                if *field.data_type() == DataType::Utf8
                    && !value.is_null()
                    && value.as_str().is_none()
                {
                    *value = value.to_string().into();
                }
            }
            self.batcher.push_row(&row).map_err(|error| {
                Failure::with_help(format_args!("cannot write Parquet: {error}"), help)
            })?;
        }
        self.write_batch()
    }

    fn write_batch(&mut self) -> Outcome<()> {
        let (batch, logs) = (self.batcher.finish(), self.logs.drain(..));
        let files = self.files.as_ref().map(|files| -> ArrayRef {
            Arc::new(StringArray::from_iter_values(logs.map(|log| &files[log])))
        });
        let columns = files.into_iter().chain(batch.columns().iter().cloned()).collect();
        let batch = RecordBatch::try_new(self.schema.clone(), columns).map_err(failure)?;
        self.writer.write(&batch).map_err(failure)?;
        if self.writer.in_progress_size() > ROW_GROUP_BYTES
            || self.writer.in_progress_rows() * self.width > ROW_GROUP_CELLS
        {
            self.writer.flush().map_err(failure)?;
        }
        self.output.send(&mem::take(self.writer.inner_mut()))
    }

    pub fn finish(self) -> Outcome<()> {
        self.output.send(&self.writer.into_inner().map_err(failure)?)
    }
}

/// The type that holds all of some values.
fn type_of<'v>(values: impl Iterator<Item = &'v Value<'v>>) -> FieldType {
    let own = |value: &Value<'_>| match value {
        Value::Int(_) if value.as_i64().is_some() => FieldType::I64,
        Value::Float(_) | Value::Duration(_) => FieldType::F64,
        Value::Bool(_) => FieldType::Bool,
        Value::Timestamp(_) => FieldType::Timestamp,
        Value::DateTime(_) => FieldType::DateTime,
        Value::Date(_) => FieldType::Date,
        Value::Time(_) => FieldType::Time,
        _ => FieldType::Text,
    };
    let shared = |left: FieldType, right: FieldType| match (left.is_number(), right.is_number()) {
        _ if left == right => left,
        (true, true) => FieldType::F64,
        _ => FieldType::Text,
    };
    values.filter(|value| !value.is_null()).map(own).reduce(shared).unwrap_or(FieldType::Text)
}

/// DuckDB and Spark ignore case, and would take one of two such columns for the other.
fn refuse_names_alike<'n>(names: impl Iterator<Item = &'n str>) -> Outcome<()> {
    let mut seen = HashMap::new();
    for name in names {
        if let Some(other) = seen.insert(name.to_lowercase(), name) {
            return Err(Failure::with_help(
                format_args!("the columns `{other}` and `{name}` differ only in case"),
                "readers of Parquet confuse them: rename the field, or write one kind at a time with --kind",
            ));
        }
    }
    Ok(())
}

fn failure(error: impl Display) -> Failure {
    Failure::new(format_args!("cannot write Parquet: {error}"))
}
