//! `--format csv`: a column for each field of any kind.

use std::collections::HashMap;

use statistician::{Line, Value};

use super::Job;
use crate::cells::{Csv, CsvStyle};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::{Fate, Session};

pub(super) fn write(
    job: &Job<'_>,
    session: &mut Session,
    output: &mut Output,
    guards_formulas: bool,
) -> Outcome<()> {
    job.check_column_names()?;
    let style = CsvStyle { guards_formulas, is_terminal: output.is_terminal };
    let (mut columns, mut places) = (Vec::new(), HashMap::new());
    // For each kind, the column of each of its fields.
    let mut fields = vec![Vec::new(); job.book.kinds().len()];
    for (index, kind) in &job.kinds {
        let place = |name| {
            *places.entry(name).or_insert_with(|| {
                columns.push(name);
                columns.len() - 1
            })
        };
        fields[*index] = kind.names().iter().map(place).collect();
    }
    let skipped = usize::from(job.files.is_none());

    let mut header = Csv::default();
    let names: Vec<_> = ["_file", "_line", "_kind"][skipped..]
        .iter()
        .chain(&columns)
        .map(|name| Value::from(*name))
        .collect();
    header.row(&names, style);
    output.send(&header.into_bytes())?;

    let work = |csv: &mut Csv, input: usize, line: Line<'_>, fate: Fate<'_>| {
        if let Fate::Matched(found, values) = fate
            && job.filter.passes(found.kind, values)
        {
            let file = job.files.as_ref().map(|files| &*files[input]);
            let own =
                [file.into(), line.number().into(), job.book.kinds()[found.kind].name().into()];
            let mut cells = vec![&Value::Null; columns.len()];
            fields[found.kind]
                .iter()
                .zip(values)
                .for_each(|(column, value)| cells[*column] = value);
            csv.row(own[skipped..].iter().chain(cells), style);
        }
    };
    session.read(job.book, work, |csv, _| {
        let mut bytes = std::mem::take(csv).into_bytes();
        output.drain(&mut bytes).map(|()| *csv = Csv::appending_to(bytes))
    })
}
