//! `statistician patterns`, `diff` and `report`.

use std::path::Path;

use statistician::insight::{Split, Survey};
use statistician::logs::Event;
use statistician::query::QueryError;
use statistician::{Book, Logs, Query};

use super::question;
use super::session::{Session, until_interrupted};
use super::setup::{Setup, Unknown};
use crate::args::{Destination, DiffArgs, Filters, PatternsArgs, Reading, ReportArgs, TableFormat};
use crate::failure::{Failure, Outcome};
use crate::render::canvas::Canvas;
use crate::render::changes::Changes;
use crate::render::csv::CsvStyle;
use crate::render::html::{self, Subject};
use crate::render::output::Output;
use crate::render::patterns::Commonest;

const PATTERNS_SHOWN: usize = 30;
const UNMATCHED_KEPT: usize = 10;

/// A survey that has read its logs.
struct Surveyed {
    survey: Survey,
    book: Book,
    session: Session,
    output: Output,
    /// The first unmatched lines, each with its log and its number.
    unmatched: Vec<(usize, u64, String)>,
}

pub fn patterns(args: &PatternsArgs) -> Outcome {
    let PatternsArgs { sources, filters, destination, reading, .. } = args;
    let query = args.of.iter().fold(question::query(filters), Query::of);
    let setup = Setup::of_sources(sources, reading, Unknown::Plain)?;
    let run =
        Surveyed::read(setup, &query, filters, reading, destination.output.as_deref(), |book| {
            Survey::for_patterns(&query, book)
        })?;
    let is_for_reading = matches!(args.format, TableFormat::Table | TableFormat::Markdown);
    let top =
        args.top.map_or(if is_for_reading { PATTERNS_SHOWN } else { usize::MAX }, |top| top.get());
    let all = run.survey.patterns();
    let commonest = Commonest::of(&all, top);
    let text = match args.format {
        TableFormat::Table => {
            Canvas::text_of(destination.output.is_none(), |canvas| commonest.draw(canvas)).into()
        }
        TableFormat::Markdown => commonest.markdown().into(),
        TableFormat::Json => commonest.json(),
        TableFormat::Csv => commonest.csv(run.csv_style(destination)),
    };
    run.end(&text)
}

pub fn diff(args: &DiffArgs) -> Outcome {
    let DiffArgs { sources, filters, destination, reading, .. } = args;
    let (query, setup) =
        (question::query(filters), Setup::of_sources(sources, reading, Unknown::Plain)?);
    let (split, whole_question) = match (&args.at, &args.when, &setup.files[..]) {
        (Some(time), ..) => (Split::At(time.clone()), query.clone().until(time)),
        (_, Some(test), _) => (Split::When(test.clone()), query.clone().filter(test)),
        (.., [first, _]) => (Split::FromLog(Logs::open([first])?.paths().len()), query.clone()),
        _ => (Split::Greatest, query.clone()),
    };
    let start = |book: &Book| Survey::for_diff(&query, book, split.clone());
    let run = Surveyed::read(
        setup,
        &whole_question,
        filters,
        reading,
        destination.output.as_deref(),
        start,
    )?;
    let diff = run.survey.diff();
    let changes = Changes::of(&diff, &split, args.top.get(), &run.book.time_zone());
    let text = match args.format {
        TableFormat::Table => {
            Canvas::text_of(destination.output.is_none(), |canvas| changes.draw(canvas)).into()
        }
        TableFormat::Markdown => changes.markdown().into(),
        TableFormat::Json => changes.json(),
        TableFormat::Csv => changes.csv(run.csv_style(destination)),
    };
    run.end(&text)
}

pub fn report(args: &ReportArgs) -> Outcome {
    let ReportArgs { sources, filters, reading, output } = args;
    if output.is_none() && std::io::IsTerminal::is_terminal(&std::io::stdout()) {
        return Err(Failure::with_help(
            "the report is a page of HTML, and standard output is a terminal",
            "name a file with -o",
        ));
    }
    let (query, setup) =
        (question::query(filters), Setup::of_sources(sources, reading, Unknown::Plain)?);
    let (names, has_fields) =
        (setup.files.iter().map(|it| it.display().to_string()).collect(), !setup.is_plain);
    let run = Surveyed::read(setup, &query, filters, reading, output.as_deref(), |book| {
        Survey::for_report(&query, book)
    })?;
    let mut arguments = shared_arguments();
    if reading.parsing.zone.is_none()
        && let Some(zone) = question::system_zone_name()
    {
        arguments.extend(["--zone".into(), zone.trim_start_matches("UTC").into()]);
    }
    let subject = Subject {
        survey: &run.survey,
        zone: run.book.time_zone(),
        files: &run.session.files,
        counts: run.session.counts,
        unmatched: &run.unmatched,
        arguments,
        names,
        has_fields,
    };
    let page = html::page(&subject).map_err(Failure::new)?;
    run.end(page.as_bytes())
}

/// The arguments of this run that choose its records, for the commands that a report prints.
fn shared_arguments() -> Vec<String> {
    let (mut all, mut kept) =
        (std::env::args_os().skip(2).map(|it| it.to_string_lossy().into_owned()), Vec::new());
    while let Some(argument) = all.next() {
        match &*argument {
            "-o" | "--output" | "--unmatched" => drop(all.next()),
            joined
                if ["-o", "--output=", "--unmatched=", "--strict"]
                    .iter()
                    .any(|it| joined.starts_with(it)) => {}
            _ => kept.push(argument),
        }
    }
    kept
}

impl Surveyed {
    fn read(
        setup: Setup,
        query: &Query,
        filters: &Filters,
        reading: &Reading,
        output: Option<&Path>,
        start: impl FnOnce(&Book) -> Result<Survey, QueryError>,
    ) -> Outcome<Self> {
        let mut book = question::book_for(query, setup.book, filters, &reading.parsing)?;
        // The moments that a survey shows are for typing into `--since`, which goes by the system's zone.
        if reading.parsing.zone.is_none() && !query.compares_times(&book) {
            book = question::in_system_zone(book);
        }
        let (mut survey, logs, mut unmatched) = (start(&book)?, setup.logs?, Vec::new());
        let (mut session, output) =
            Session::start(&logs, setup.rules.as_deref(), reading, output, false)?;
        let mut logs = until_interrupted(logs)?;
        let read = survey.read(&mut logs, |event| {
            if let Event::Unmatched(log, lines) = event {
                let first = lines.iter().take(UNMATCHED_KEPT - unmatched.len());
                unmatched.extend(first.map(|line| (log, line.number(), line.text().to_owned())));
            }
            session.observe(event)
        });
        session.after_reading(&logs, read).map_err(|failure| session.judge(failure))?;
        Ok(Self { survey, book, session, output, unmatched })
    }

    fn csv_style(&self, destination: &Destination) -> CsvStyle {
        CsvStyle {
            guards_formulas: !destination.no_formula_guard,
            is_terminal: self.output.is_terminal,
        }
    }

    fn end(mut self, text: &[u8]) -> Outcome {
        self.output.send(text)?;
        question::warn(&self.survey.warnings());
        self.session.report_unmatched();
        self.session.end(self.output)
    }
}
