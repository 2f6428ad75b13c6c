//! `statistician stats`.

use statistician::logs::Event;
use statistician::query::{Answer, Overview};
use statistician::text::{counted, printable};
use statistician::{LineCounts, Query};

use super::question;
use super::session::{NewColumns, Session, until_interrupted};
use super::setup::{Setup, Unknown};
use crate::args::{StatsArgs, TableFormat};
use crate::failure::{Outcome, say};
use crate::render::canvas::Canvas;
use crate::render::csv::CsvStyle;
use crate::render::output::Output;
use crate::render::screen::Screen;
use crate::render::{answer_export, answer_table, markdown, overview_export, overview_table};

/// The groups of a table, unless `--top` says how many.
const GROUPS_SHOWN: usize = 20;

enum Figures {
    Answer(Box<Answer>),
    Overview(Box<Overview>),
}

pub fn run(args: &StatsArgs) -> Outcome {
    let StatsArgs { sources, destination, filters, reading, follow, .. } = args;
    let unknown = if args.fail_if.is_empty() || *follow {
        Unknown::if_followed(*follow)
    } else {
        Unknown::MayBeEmpty
    };
    let Setup { book, logs, rules, .. } = Setup::of_sources(sources, reading, unknown)?;
    let query = query(args);
    let book = question::book_for(&query, book, filters, &reading.parsing)?;
    let has_groups = query.has_groups() || !args.show.is_empty() || args.sort.is_some();
    let mut figures = match has_groups {
        true => Figures::Answer(query.start(&book)?.into()),
        false => Figures::Overview(query.overview(&book)?.into()),
    };
    let logs = logs?;
    let (mut session, mut output) =
        Session::start(&logs, rules.as_deref(), reading, destination.output.as_deref(), false)?;
    if !has_groups {
        session.new_columns = NewColumns::LeftOut;
    }
    let is_table = args.format == TableFormat::Table;
    let redraws = *follow && is_table && output.is_terminal && destination.output.is_none();
    let mut logs = if *follow { session.follow(logs, !redraws)? } else { until_interrupted(logs)? };

    // A table for a pipe may be wide, and a screen that is drawn again may not.
    let keeps_figures = !args.show.is_empty() && !redraws;
    let top = args.top.map(|top| top.get());
    let draw_overview = |overview: &Overview, counts: LineCounts, canvas: &mut Canvas| {
        overview_table::draw(overview, counts, top, filters.has_tests(), canvas);
    };
    let mut screen = Screen::new(args.every.is_some());
    let mut observe = |event: Event<'_>, draw: &dyn Fn(LineCounts, &mut Canvas)| match event {
        Event::Progress(progress) if redraws => screen.redraw(progress.counts, &mut output, draw),
        other => session.observe(other),
    };
    let read = match &mut figures {
        Figures::Answer(answer) => answer.read(&mut logs, |answer, event| {
            observe(event, &|_, canvas| answer_table::draw(answer, keeps_figures, canvas))
        }),
        Figures::Overview(overview) => overview.read(&mut logs, |overview, event| {
            observe(event, &|counts, canvas| draw_overview(overview, counts, canvas))
        }),
    };
    session.after_reading(&logs, read).map_err(|failure| session.judge(failure))?;
    output.send(screen.erasure().as_bytes())?;

    let counts = session.counts;
    let guards_formulas = !destination.no_formula_guard;
    let style = CsvStyle { guards_formulas, is_terminal: output.is_terminal };
    let send_table = |output: &mut Output, draw: &dyn Fn(&mut Canvas)| {
        output.send(Canvas::text_of(destination.output.is_none(), draw).as_bytes())
    };
    match (&figures, args.format) {
        (Figures::Answer(answer), TableFormat::Table) => {
            send_table(&mut output, &|canvas| answer_table::draw(answer, keeps_figures, canvas))
        }
        (Figures::Answer(answer), TableFormat::Markdown) => {
            output.send(answer_table::markdown(answer).as_bytes())
        }
        (Figures::Overview(overview), TableFormat::Markdown) => {
            let text = Canvas::text_of(false, |canvas| draw_overview(overview, counts, canvas));
            output.send(markdown::verbatim(&text).as_bytes())
        }
        (Figures::Answer(answer), TableFormat::Json) => answer_export::json(answer, &mut output),
        (Figures::Answer(answer), TableFormat::Csv) => {
            answer_export::csv(answer, style, &mut output)
        }
        (Figures::Overview(overview), TableFormat::Table) => {
            send_table(&mut output, &|canvas| draw_overview(overview, counts, canvas))
        }
        (Figures::Overview(overview), TableFormat::Json) => {
            output.send(&overview_export::json(overview, counts, top))
        }
        (Figures::Overview(overview), TableFormat::Csv) => {
            overview_export::csv(overview, style).send(&mut output)
        }
    }?;
    match &figures {
        Figures::Overview(overview) => question::warn(&overview.warnings()),
        Figures::Answer(answer) => {
            question::warn(&answer.warnings());
            for (test, groups) in answer.failures() {
                say(format_args!(
                    "failed: `{}` holds for {}",
                    printable(test),
                    counted(groups as u64, "group")
                ));
                session.has_failed = true;
            }
        }
    }
    session.report_unmatched();
    session.end(output)
}

fn query(args: &StatsArgs) -> Query {
    let mut query = question::query(&args.filters);
    query = args.by.iter().fold(query, Query::by);
    query = args.of.iter().fold(query, Query::of);
    query = args.distinct.iter().fold(query, Query::distinct);
    query = args.rate.iter().fold(query, Query::rate);
    query = args.every.into_iter().fold(query, Query::every);
    query = args.gap.into_iter().fold(query, Query::gap);
    query = args.show.iter().fold(query, Query::show);
    query = args.having.iter().fold(query, Query::having);
    query = args.fail_if.iter().fold(query, Query::fail_if);
    query = args.sort.iter().fold(query, Query::sort);
    query = if args.reverse { query.reverse() } else { query };
    let is_for_reading = matches!(args.format, TableFormat::Table | TableFormat::Markdown);
    let is_cut = is_for_reading && (args.every.is_none() || args.sort.is_some());
    let top = args.top.map(|top| top.get()).or(is_cut.then_some(GROUPS_SHOWN));
    top.into_iter().fold(query, Query::top).max_groups(args.max_groups.get())
}
