//! `--format csv`: a column for each field of any kind.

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
    let mut seen = std::collections::HashSet::new();
    let columns: Vec<&str> = job
        .kinds
        .iter()
        .flat_map(|(_, kind)| kind.names().iter())
        .filter(|name| seen.insert(*name))
        .collect();
    // For each kind, the field that fills each column.
    let fields: Vec<Vec<_>> = job
        .book
        .kinds()
        .iter()
        .map(|kind| columns.iter().map(|name| kind.names().position(*name)).collect())
        .collect();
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
            && job.wants(found.kind)
        {
            let file = job.files.as_ref().map(|files| &*files[input]);
            let own =
                [file.into(), line.number().into(), job.book.kinds()[found.kind].name().into()];
            let values = fields[found.kind]
                .iter()
                .map(|field| field.map_or(&Value::Null, |field| &values[field]));
            csv.row(own[skipped..].iter().chain(values), style);
        }
    };
    session.read(job.book, work, |csv, _| output.send(&csv.into_bytes()))
}
