//! `--format parquet`: typed, compressed columns, one row group in memory at a time.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::{Arc, mpsc};
use std::{mem, panic, thread};

use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;
use statistician::Line;
use statistician::arrow::Batcher;
use statistician::arrow::arrow_array::{ArrayRef, RecordBatch, StringArray};
use statistician::arrow::arrow_schema::{ArrowError, DataType, Field, Schema, SchemaRef};

use super::Job;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::packed::Packed;
use crate::session::{Fate, Session};

const ROW_GROUP_BYTES: usize = 8 << 20;
/// Nulls take memory too, and a book with many kinds has many.
const ROW_GROUP_CELLS: usize = 8 << 20;
const BATCH_CELLS: usize = 1 << 20;

pub(super) fn write(job: &Job<'_>, session: &mut Session, output: &mut Output) -> Outcome<()> {
    job.check_column_names()?;
    let mut batcher =
        Batcher::new(job.kinds.iter().map(|kind| kind.1)).map_err(|error| match error {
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
        job.files.as_ref().map(|_| Arc::new(Field::new("_file", DataType::Utf8, false)));
    let fields: Vec<_> =
        file_column.into_iter().chain(batcher.schema().fields().iter().cloned()).collect();
    let width = fields.len();
    refuse_names_alike(fields.iter().map(|field| &**field.name()))?;
    output.keep_only_if_whole();
    let schema: SchemaRef = Arc::new(Schema::new(fields));
    let properties = WriterProperties::builder().set_compression(Compression::SNAPPY);
    // Into memory, which is emptied after each batch, so that I/O errors stay those of the output.
    let mut writer = ArrowWriter::try_new(Vec::new(), schema.clone(), Some(properties.build()))
        .map_err(failure)?;

    let work = |packed: &mut Packed, _, line: Line<'_>, fate: Fate<'_>| match fate {
        Fate::Matched(found, values) if job.filter.passes(found.kind, values) => {
            packed.push(line.number(), found.kind, values)
        }
        _ => {}
    };
    let mut write_batch = |batch: RecordBatch, input: usize| {
        let files = job.files.as_ref().map(|files| -> ArrayRef {
            Arc::new(StringArray::from(vec![&*files[input]; batch.num_rows()]))
        });
        let batch = RecordBatch::try_new(
            schema.clone(),
            files.into_iter().chain(batch.columns().iter().cloned()).collect(),
        );
        writer.write(&batch.map_err(failure)?).map_err(failure)?;
        if writer.in_progress_size() > ROW_GROUP_BYTES
            || writer.in_progress_rows() * width > ROW_GROUP_CELLS
        {
            writer.flush().map_err(failure)?;
        }
        output.send(&mem::take(writer.inner_mut()))
    };
    let mut write_records = |packed: &mut Packed, input: usize| {
        packed.try_drain(|line, kind, values| {
            batcher.push(line, job.book.kinds()[kind].name(), values).map_err(failure)?;
            if batcher.len() * width > BATCH_CELLS {
                write_batch(batcher.finish(), input)
            } else {
                Ok(())
            }
        })?;
        write_batch(batcher.finish(), input)
    };
    // The writer stays on one thread. Passed from worker to worker, it would leave the memory of a
    // row group in each one's heap.
    let ((sender, receiver), (emptied, spare)) = (mpsc::sync_channel(1), mpsc::channel());
    thread::scope(|scope| {
        let writing = scope.spawn(move || {
            receiver.into_iter().try_for_each(|(mut packed, input)| {
                write_records(&mut packed, input).map(|()| drop(emptied.send(packed)))
            })
        });
        let read = session.read(job.book, work, move |packed, input| {
            let full = mem::replace(packed, spare.try_recv().unwrap_or_default());
            sender.send((full, input)).map_err(|_| failure("the writer has stopped"))
        });
        // A writer that has stopped knows why.
        writing.join().unwrap_or_else(|panic| panic::resume_unwind(panic)).and(read)
    })?;
    output.send(&writer.into_inner().map_err(failure)?)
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
