//! `statistician parse`.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::mpsc;
use std::{mem, panic, thread};

use statistician::logs::{Entry, Event, RecordBuffer};
use statistician::query::{Listing, QueryWarning};
use statistician::{Book, CommonFields, Logs, Query, Value};

use super::question;
use super::session::{NewColumns, Session};
use super::setup::{Setup, Unknown};
use crate::args::{ParseArgs, RecordFormat, STANDARD};
use crate::failure::{Failure, Outcome};
use crate::render::canvas::Canvas;
use crate::render::csv::{Csv, CsvStyle};
use crate::render::output::Output;
use crate::render::parquet::Parquet;
use crate::render::records::{
    self, Cells, CsvRecords, JsonLines, LastSection, Pretty, RecordTable, TextPart, TextRecords,
};

/// So many rows of `--show` decide the types of Parquet's columns.
const ROWS_FOR_TYPES: usize = 16_384;

/// One run, whatever its format.
struct Run<'r> {
    book: &'r Book,
    listing: &'r Listing,
    logs: Logs,
    session: Session,
}

pub fn run(args: &ParseArgs) -> Outcome {
    let ParseArgs { sources, destination, filters, reading, follow, .. } = args;
    let is_standard = |path: &Path| path == STANDARD;
    let has_standard_output = destination.output.as_deref().is_none_or(is_standard);
    if args.format == Some(RecordFormat::Parquet)
        && reading.unmatched.as_deref().is_some_and(is_standard)
        && has_standard_output
    {
        return Err(Failure::with_help(
            "Parquet cannot share standard output with the unmatched lines",
            "name a file with -o",
        ));
    }
    let Setup { book, logs, rules, .. } =
        Setup::of_sources(sources, reading, Unknown::if_followed(*follow))?;
    let format =
        format(args, rules.is_none() && has_standard_output && std::io::stdout().is_terminal())?;
    let query = query(args);
    let book = question::book_for(&query, book, filters, &reading.parsing)?;
    if args.merge {
        question::doubt_zone_of_merge(&book, &reading.parsing);
    }
    let listing = match (query.list(&book)?, format) {
        (listing, RecordFormat::Table | RecordFormat::Markdown) => {
            listing.with_all_columns().without_line_numbers()
        }
        (listing, RecordFormat::Lines) => listing.without_fields().without_line_numbers(),
        (listing, RecordFormat::Pretty | RecordFormat::Text) => listing.without_line_numbers(),
        (listing, RecordFormat::Jsonl | RecordFormat::Csv | RecordFormat::Parquet) => listing,
    };
    let common = CommonFields::new(&book);
    if args.merge && !(0..book.kinds().len()).any(|kind| common.may_have_time(kind)) {
        return Err(Failure::with_help(
            "--merge needs a time field, and the rules have none",
            "give the stamp a type, as in <time:time(%F %T)>",
        ));
    }
    let mut logs = logs?;
    let (mut session, mut output) =
        Session::start(&logs, rules.as_deref(), reading, destination.output.as_deref(), true)?;
    let has_columns = !args.show.is_empty();
    if !has_columns && matches!(format, RecordFormat::Csv | RecordFormat::Parquet) {
        session.new_columns = NewColumns::Refused;
    }
    // These formats show an unmatched line in its place, if it is to be shown at all.
    let has_lines = matches!(format, RecordFormat::Text | RecordFormat::Pretty)
        && (!listing.is_selective() || args.tail.is_some() && !filters.has_tests())
        || matches!(format, RecordFormat::Text | RecordFormat::Pretty | RecordFormat::Lines)
            && filters.grep.is_some();
    if *follow {
        logs = session.follow(logs, !has_lines)?;
    } else if args.merge {
        logs = logs.merge();
    }
    let is_live = *follow || logs.total_bytes().is_none();
    let style = CsvStyle {
        guards_formulas: !destination.no_formula_guard,
        is_terminal: output.is_terminal,
    };
    let mut run = Run { book: &book, listing: &listing, logs, session };
    match (format, &mut output) {
        (RecordFormat::Pretty, output) => run.pretty(has_standard_output, output),
        (RecordFormat::Text, output) => run.text(*follow, output),
        (RecordFormat::Lines, output) => run.lines(filters.grep.is_some(), output),
        (RecordFormat::Table | RecordFormat::Markdown, output) => {
            run.table(format == RecordFormat::Markdown, is_live, output)
        }
        (RecordFormat::Jsonl, output) if has_columns => run.flat_json_lines(output),
        (RecordFormat::Jsonl, output) => run.json_lines(output),
        (RecordFormat::Csv, output) if has_columns => run.flat_csv(style, output),
        (RecordFormat::Csv, output) => run.csv(style, output),
        (RecordFormat::Parquet, output) if has_columns => run.flat_parquet(output),
        (RecordFormat::Parquet, output) => run.parquet(output),
    }
    .map_err(|failure| run.session.judge(failure))?;
    question::warn(&listing.warnings());
    run.session.report_unmatched();
    run.session.end(output)
}

fn format(args: &ParseArgs, is_stock_on_terminal: bool) -> Outcome<RecordFormat> {
    match (args.format, args.show.is_empty()) {
        (None | Some(RecordFormat::Text), false) => Ok(RecordFormat::Table),
        (Some(RecordFormat::Pretty | RecordFormat::Lines), false) => Err(Failure::with_help(
            "this format has no columns for --show to choose",
            "the formats with columns are table, markdown, jsonl, csv and parquet",
        )),
        (Some(format), _) => Ok(format),
        (None, true) => {
            Ok(if is_stock_on_terminal { RecordFormat::Pretty } else { RecordFormat::Text })
        }
    }
}

fn query(args: &ParseArgs) -> Query {
    let mut query = args.show.iter().fold(question::query(&args.filters), Query::show);
    query = args.sort.iter().fold(query, Query::sort);
    query = if args.reverse { query.reverse() } else { query };
    query = args.top.map(|top| top.get()).into_iter().fold(query, Query::top);
    query = args.tail.into_iter().fold(query, Query::tail);
    let around = |own: Option<u32>| own.or(args.context).unwrap_or(0) as usize;
    query.context(around(args.before_context), around(args.after_context))
}

impl Run<'_> {
    /// Has `add` write each entry of the listing into a part, and `send` write the parts out in order.
    fn write<Part: Default + Send>(
        &mut self,
        add: impl Fn(&mut Part, Entry<'_>) + Sync,
        mut send: impl FnMut(&mut Part) -> Outcome<()> + Send,
    ) -> Outcome<()> {
        let (Self { listing, logs, session, .. }, mut has_caught_up) = (self, false);
        let read = listing.read(logs, add, |event| match event.into_part() {
            Ok(part) => send(part),
            Err(event) => {
                // The end of a run that follows may never come.
                if matches!(event, Event::Progress(it) if it.is_quiet)
                    && !mem::replace(&mut has_caught_up, true)
                {
                    let mut warnings = listing.warnings();
                    warnings.retain(|warning| !matches!(warning, QueryWarning::Empty(_)));
                    question::warn(&warnings);
                }
                session.observe(event)
            }
        });
        session.after_reading(logs, read)
    }

    /// The names of the logs, where there are several.
    fn files(&self) -> Option<Vec<String>> {
        Some(self.session.files.clone()).filter(|files| files.len() > 1)
    }

    fn pretty(&mut self, is_standard_output: bool, output: &mut Output) -> Outcome<()> {
        let has_colour = Canvas::new(is_standard_output).has_colour();
        let (pretty, listing) =
            (Pretty::new(self.book, &self.session.files, has_colour), self.listing);
        let is_neighbour =
            |entry: &Entry<'_>| has_colour && listing.is_selective() && !listing.keeps(entry);
        self.write(
            |out, entry| pretty.push(&entry, is_neighbour(&entry), out),
            |bytes| output.drain(bytes),
        )
    }

    fn text(&mut self, follows: bool, output: &mut Output) -> Outcome<()> {
        let (text, mut last_section) = (TextRecords::new(self.book), LastSection::new());
        // A last section might never come.
        let at_once = follows || self.listing.is_selective();
        let add = |part: &mut TextPart, entry: Entry<'_>| match entry.record() {
            Some(_) => text.push(&entry, part),
            None => part.push_other(&entry, at_once),
        };
        let read = self.write(add, |part| part.send(&mut last_section, output));
        // Also after input that broke off, whose unmatched lines have no other place.
        read.and(last_section.send(output))
    }

    fn lines(&mut self, has_unmatched: bool, output: &mut Output) -> Outcome<()> {
        let is_terminal = output.is_terminal;
        let add = |out: &mut Vec<u8>, entry: Entry<'_>| {
            if has_unmatched || entry.record().is_some() {
                records::push_record_text(entry.line(), is_terminal, out);
            }
        };
        self.write(add, |bytes| output.drain(bytes))
    }

    fn table(&mut self, is_markdown: bool, is_live: bool, output: &mut Output) -> Outcome<()> {
        let (listing, columns, zone) =
            (self.listing, self.listing.columns(), self.book.time_zone());
        let mut table = RecordTable::new(columns.clone(), is_markdown, is_live);
        let add = |rows: &mut Vec<Cells>, entry: Entry<'_>| {
            rows.extend(
                listing.values(&entry).map(|values| RecordTable::cells(&columns, values, &zone)),
            );
        };
        self.write(add, |rows| table.send(rows, output)).and(table.flush(output))
    }

    fn json_lines(&mut self, output: &mut Output) -> Outcome<()> {
        let json = JsonLines::new(self.book, self.files().as_deref());
        self.write(|out, entry| json.push(&entry, out), |bytes| output.drain(bytes))
    }

    fn flat_json_lines(&mut self, output: &mut Output) -> Outcome<()> {
        let (listing, columns) = (self.listing, self.listing.columns());
        let add = |out: &mut Vec<u8>, entry: Entry<'_>| {
            listing
                .values(&entry)
                .into_iter()
                .for_each(|values| records::push_flat_object(&columns, values, out));
        };
        self.write(add, |bytes| output.drain(bytes))
    }

    fn csv(&mut self, style: CsvStyle, output: &mut Output) -> Outcome<()> {
        let records = CsvRecords::new(self.book, self.listing, self.files(), style)?;
        output.send(&records.header())?;
        self.write(|csv, entry| records.push(&entry, csv), |csv| csv.send(output))
    }

    fn flat_csv(&mut self, style: CsvStyle, output: &mut Output) -> Outcome<()> {
        let (listing, mut header) = (self.listing, Csv::default());
        header.row(
            &Vec::from_iter(listing.columns().into_iter().map(|it| Value::from(it.name))),
            style,
        );
        header.send(output)?;
        let add = |csv: &mut Csv, entry: Entry<'_>| {
            listing
                .values(&entry)
                .into_iter()
                .for_each(|values| csv.row(&Vec::from_iter(values), style));
        };
        self.write(add, |csv| csv.send(output))
    }

    fn parquet(&mut self, output: &mut Output) -> Outcome<()> {
        let mut parquet = Parquet::new(self.book, self.listing, self.files(), output)?;
        // The writer stays on one thread. Passed from worker to worker, it would leave the memory
        // of a row group in each one's heap.
        let ((sender, receiver), (emptied, spare)) = (mpsc::sync_channel(1), mpsc::channel());
        thread::scope(|scope| {
            let writing = scope.spawn(|| {
                receiver.into_iter().try_for_each(|mut buffer| {
                    parquet.write(&mut buffer).map(|()| drop(emptied.send(buffer)))
                })
            });
            let add = |buffer: &mut RecordBuffer, entry: Entry<'_>| buffer.push(&entry);
            let read = self.write(add, move |buffer| {
                let full = mem::replace(buffer, spare.try_recv().unwrap_or_default());
                sender.send(full).map_err(|_| Failure::new("the writer of Parquet has stopped"))
            });
            // A writer that has stopped knows why.
            writing.join().unwrap_or_else(|panic| panic::resume_unwind(panic)).and(read)
        })?;
        parquet.finish()
    }

    fn flat_parquet(&mut self, output: &mut Output) -> Outcome<()> {
        let (book, listing, columns) = (self.book, self.listing, self.listing.columns());
        let (mut unopened, mut parquet, mut waiting) = (Some(output), None, Vec::new());
        let mut flush = |rows: &mut Vec<Vec<Value<'static>>>, is_last: bool| {
            waiting.append(rows);
            if let Some(output) = unopened.take_if(|_| is_last || waiting.len() >= ROWS_FOR_TYPES) {
                parquet = Some(Parquet::of_columns(book, &columns, &waiting, output)?);
            }
            parquet.as_mut().map_or(Ok(()), |parquet| parquet.write_rows(&mut waiting))
        };
        let add = |rows: &mut Vec<Vec<Value<'static>>>, entry: Entry<'_>| {
            rows.extend(
                listing.values(&entry).map(|values| values.map(Value::into_owned).collect()),
            );
        };
        self.write(add, |rows| flush(rows, false))?;
        flush(&mut Vec::new(), true)?;
        parquet.map_or(Ok(()), Parquet::finish)
    }
}
