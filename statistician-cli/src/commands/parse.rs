//! `statistician parse`.

use std::path::Path;
use std::sync::mpsc;
use std::{mem, panic, thread};

use statistician::logs::{Entry, RecordBuffer};
use statistician::{Book, Filter, Kind, Logs};

use super::question;
use super::session::{NewColumns, Session};
use super::setup::Setup;
use crate::args::{ParseArgs, RecordFormat, STANDARD};
use crate::failure::{Failure, Outcome};
use crate::render::csv::{Csv, CsvStyle};
use crate::render::output::Output;
use crate::render::parquet::Parquet;
use crate::render::records::{self, CsvRecords, JsonLines, LastSection, TextPart, TextRecords};

/// One run, whatever its format.
struct Run {
    book: Book,
    logs: Logs,
    /// Passes the records to write.
    filter: Filter,
    session: Session,
    output: Output,
}

pub fn run(args: &ParseArgs) -> Outcome {
    let ParseArgs { sources, selection, filters, reading, .. } = args;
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
    let Setup { book, logs, rules } = Setup::of_sources(sources, reading)?;
    let query = question::query(selection, filters);
    let book = question::book_for(&query, book, &reading.parsing);
    let filter = query.to_filter(&book)?;
    if args.merge && book.kinds().iter().filter_map(Kind::time_field).next().is_none() {
        return Err(Failure::with_help(
            "--merge needs a time field, and the rules have none",
            "give the stamp a type, as in <time:time(%F %T)>",
        ));
    }
    let mut logs = logs?;
    let (mut session, output) =
        Session::start(&logs, rules.as_deref(), reading, selection.output.as_deref(), true)?;
    if matches!(args.format, RecordFormat::Csv | RecordFormat::Parquet) {
        session.new_columns = NewColumns::Refused;
    }
    let is_selective = selection.kind.is_some() || !filters.is_empty();
    if sources.follow {
        // Text shows them in its own lines.
        logs = session.follow(logs, is_selective || args.format != RecordFormat::Text)?;
    } else if args.merge {
        logs = logs.merge();
    }
    let mut run = Run { book, logs, filter, session, output };
    match args.format {
        RecordFormat::Text => run.text(is_selective, sources.follow),
        RecordFormat::Jsonl => run.json_lines(),
        RecordFormat::Csv => run.csv(!selection.no_formula_guard),
        RecordFormat::Lines => run.lines(),
        RecordFormat::Parquet => run.parquet(),
    }
    .map_err(|failure| run.session.judge(failure))?;
    run.session.report_unmatched();
    run.session.end(run.output)
}

impl Run {
    /// Has `add` write each record that passes into a part, and `send` write the parts out in order.
    fn write<Part: Default + Send>(
        &mut self,
        add: impl Fn(&mut Part, &Entry<'_>) + Sync,
        mut send: impl FnMut(&mut Part, &mut Output) -> Outcome<()> + Send,
    ) -> Outcome<()> {
        let Self { book, logs, filter, session, output } = self;
        let work = |part: &mut Part, entry: Entry<'_>| {
            if passes(filter, &entry) {
                add(part, &entry);
            }
        };
        session.read(book, logs, work, |part| send(part, output))
    }

    /// The names of the logs, where there are several.
    fn files(&self) -> Option<Vec<String>> {
        Some(self.session.files.clone()).filter(|files| files.len() > 1)
    }

    fn text(&mut self, is_selective: bool, follows: bool) -> Outcome<()> {
        let Self { book, logs, filter, session, output } = self;
        let (text, mut last_section) = (TextRecords::new(book), LastSection::new());
        let work = |part: &mut TextPart, entry: Entry<'_>| {
            if passes(filter, &entry) {
                text.push(&entry, part);
            } else if !is_selective {
                // A last section might never come.
                part.push_other(&entry, follows);
            }
        };
        let read = session.read(book, logs, work, |part| part.send(&mut last_section, output));
        // Also after input that broke off, whose unmatched lines have no other place.
        read.and(last_section.send(output))
    }

    fn json_lines(&mut self) -> Outcome<()> {
        let json = JsonLines::new(&self.book, self.files().as_deref());
        self.write(|out, entry| json.push(entry, out), |bytes, output| output.drain(bytes))
    }

    fn csv(&mut self, guards_formulas: bool) -> Outcome<()> {
        let style = CsvStyle { guards_formulas, is_terminal: self.output.is_terminal };
        let records = CsvRecords::new(&self.book, &self.filter, self.files(), style)?;
        self.output.send(&records.header())?;
        self.write(|csv, entry| records.push(entry, csv), Csv::send)
    }

    fn lines(&mut self) -> Outcome<()> {
        let is_terminal = self.output.is_terminal;
        self.write(
            |out, entry| records::push_record_text(entry.line(), is_terminal, out),
            |bytes, output| output.drain(bytes),
        )
    }

    fn parquet(&mut self) -> Outcome<()> {
        let files = self.files();
        let Self { book, logs, filter, session, output } = self;
        let mut parquet = Parquet::new(book, filter, files, output)?;
        let work = |buffer: &mut RecordBuffer, entry: Entry<'_>| {
            if passes(filter, &entry) {
                buffer.push(&entry);
            }
        };
        // The writer stays on one thread. Passed from worker to worker, it would leave the memory
        // of a row group in each one's heap.
        let ((sender, receiver), (emptied, spare)) = (mpsc::sync_channel(1), mpsc::channel());
        thread::scope(|scope| {
            let writing = scope.spawn(|| {
                receiver.into_iter().try_for_each(|mut buffer| {
                    parquet.write(&mut buffer).map(|()| drop(emptied.send(buffer)))
                })
            });
            let read = session.read(book, logs, work, move |buffer| {
                let full = mem::replace(buffer, spare.try_recv().unwrap_or_default());
                sender.send(full).map_err(|_| Failure::new("the writer of Parquet has stopped"))
            });
            // A writer that has stopped knows why.
            writing.join().unwrap_or_else(|panic| panic::resume_unwind(panic)).and(read)
        })?;
        parquet.finish()
    }
}

#[inline(always)]
fn passes(filter: &Filter, entry: &Entry<'_>) -> bool {
    entry.record().is_some_and(|(found, values)| filter.passes(found.kind, values))
}
