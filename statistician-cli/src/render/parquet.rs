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
use statistician::{Book, Filter};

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
        filter: &Filter,
        files: Option<Vec<String>>,
        output: &'p mut Output,
    ) -> Outcome<Self> {
        check_column_names(filter)?;
        let batcher = Batcher::new(filter.kinds().map(|kind| kind.1)).map_err(|error| match error {
            ArrowError::SchemaError(conflict) => Failure::with_help(
                conflict,
                "a column has one type: write one kind at a time with --kind, or rename the field",
            ),
            other => failure(other),
        })?;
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
