//! `statistician parse`.

mod csv;
mod jsonl;
mod lines;
mod parquet;
mod text;

use std::path::Path;

use statistician::{Book, Filter, Kind};

use crate::args::{ParseArgs, RecordFormat};
use crate::failure::{Failure, Outcome};
use crate::inputs::STANDARD;
use crate::questions::in_own_zone;
use crate::rules;
use crate::session::{Merge, Session};

/// What to write, whatever the format.
struct Job<'j> {
    book: &'j Book,
    /// The kinds to write, each with its index in the book.
    kinds: Vec<(usize, &'j Kind)>,
    /// Passes the records to write.
    filter: Filter,
    /// Whether an option has chosen among the records.
    is_selective: bool,
    /// The names of the inputs, where there are several.
    files: Option<Vec<String>>,
}

impl Job<'_> {
    /// Refuses a field that has the name of a column which tables add.
    fn check_column_names(&self) -> Outcome<()> {
        let mut names = self.kinds.iter().flat_map(|(_, kind)| kind.names().iter());
        match names.find(|name| ["_file", "_line", "_kind"].contains(name)) {
            Some(name) => Err(Failure::with_help(
                format_args!("the field `{name}` has the name of a built-in column"),
                "rename it",
            )),
            None => Ok(()),
        }
    }
}

pub fn run(args: &ParseArgs) -> Outcome {
    let ParseArgs { logs, selection, questions, reading, .. } = args;
    let is_standard = |path: &Path| path == STANDARD;
    if args.format == RecordFormat::Parquet
        && reading.unmatched.as_deref().is_some_and(is_standard)
        && selection.output.as_deref().is_none_or(is_standard)
    {
        return Err(Failure::with_help(
            "Parquet cannot share standard output with the unmatched lines",
            "name a file with -o",
        ));
    }
    let zone = reading.parsing.zone.as_ref();
    let book = rules::load(&logs.rules, &reading.parsing)?;
    let kinds = rules::chosen_kinds(&book, selection.kind.as_deref())?;
    let filter = questions.filter(&book, &kinds, zone)?;
    let book = in_own_zone(&book, zone, [&filter]);
    let is_parquet = args.format == RecordFormat::Parquet;
    let merge = args.merge.then(|| Merge::new(&book, zone, is_parquet));
    let merge = merge.transpose()?;
    let (mut session, mut output) =
        Session::start(Some(&logs.rules), &logs.files, reading, selection.output.as_deref(), true)?;
    session.merge = merge;
    let is_selective = selection.kind.is_some() || !questions.is_empty();
    if logs.follow {
        // Text shows them in its own lines.
        session.follow(is_selective || args.format != RecordFormat::Text)?;
    }
    let job = Job {
        book: &book,
        filter,
        is_selective,
        kinds,
        files: Some(session.file_names()).filter(|files| files.len() > 1),
    };
    match args.format {
        RecordFormat::Text => text::write(&job, &mut session, &mut output),
        RecordFormat::Jsonl => jsonl::write(&job, &mut session, &mut output),
        RecordFormat::Csv => {
            csv::write(&job, &mut session, &mut output, !selection.no_formula_guard)
        }
        RecordFormat::Lines => lines::write(&job, &mut session, &mut output),
        RecordFormat::Parquet => parquet::write(&job, &mut session, &mut output),
    }
    .map_err(|failure| session.judge(failure))?;
    session.report_unmatched();
    session.end(output)
}
