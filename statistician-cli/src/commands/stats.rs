//! `statistician stats`.

use statistician::logs::Event;
use statistician::query::{Answer, AnswerWarning, Overview};
use statistician::{LineCounts, Query};

use super::question;
use super::session::{NewColumns, Session, until_interrupted};
use super::setup::Setup;
use crate::args::{StatsArgs, StatsFormat};
use crate::failure::{Outcome, say};
use crate::render::canvas::Canvas;
use crate::render::csv::CsvStyle;
use crate::render::output::Output;
use crate::render::screen::Screen;
use crate::render::{answer_export, answer_table, overview_export, overview_table};

/// The groups of a table, unless `--top` says how many.
const GROUPS_SHOWN: usize = 20;

enum Figures {
    Answer(Box<Answer>),
    Overview(Box<Overview>),
}

pub fn run(args: &StatsArgs) -> Outcome {
    let StatsArgs { sources, selection, filters, reading, .. } = args;
    let Setup { book, logs, rules } = Setup::of_sources(sources, reading)?;
    let query = query(args);
    let book = question::book_for(&query, book, &reading.parsing);
    let mut figures = match args.has_groups() {
        true => Figures::Answer(query.start(&book)?.into()),
        false => Figures::Overview(query.overview(&book)?.into()),
    };
    let logs = logs?;
    let (mut session, mut output) =
        Session::start(&logs, rules.as_deref(), reading, selection.output.as_deref(), false)?;
    if !args.has_groups() {
        session.new_columns = NewColumns::LeftOut;
    }
    let is_table = args.format == StatsFormat::Table;
    let redraws = sources.follow && is_table && output.is_terminal && selection.output.is_none();
    let mut logs =
        if sources.follow { session.follow(logs, !redraws)? } else { until_interrupted(logs)? };

    let top = args.top.map(|top| top.get());
    let draw_overview = |overview: &Overview, counts: LineCounts, canvas: &mut Canvas| {
        overview_table::draw(overview, counts, top, !filters.is_empty(), canvas);
    };
    let mut screen = Screen::new(args.every.is_some());
    let mut observe = |event: Event<'_>, draw: &dyn Fn(LineCounts, &mut Canvas)| match event {
        Event::Progress(progress) if redraws => screen.redraw(progress.counts, &mut output, draw),
        other => session.observe(other),
    };
    let read = match &mut figures {
        Figures::Answer(answer) => answer.read(&mut logs, |answer, event| {
            observe(event, &|_, canvas| answer_table::draw(answer, canvas))
        }),
        Figures::Overview(overview) => overview.read(&mut logs, |overview, event| {
            observe(event, &|counts, canvas| draw_overview(overview, counts, canvas))
        }),
    };
    session.after_reading(&logs, read).map_err(|failure| session.judge(failure))?;
    output.send(screen.erasure().as_bytes())?;

    let counts = session.counts;
    let guards_formulas = !selection.no_formula_guard;
    let style = CsvStyle { guards_formulas, is_terminal: output.is_terminal };
    let send_table = |output: &mut Output, draw: &dyn Fn(&mut Canvas)| {
        let mut canvas = Canvas::new(selection.output.is_none());
        draw(&mut canvas);
        output.send(canvas.into_text().as_bytes())
    };
    match (&figures, args.format) {
        (Figures::Answer(answer), StatsFormat::Table) => {
            send_table(&mut output, &|canvas| answer_table::draw(answer, canvas))
        }
        (Figures::Answer(answer), StatsFormat::Json) => answer_export::json(answer, &mut output),
        (Figures::Answer(answer), StatsFormat::Csv) => {
            answer_export::csv(answer, style, &mut output)
        }
        (Figures::Overview(overview), StatsFormat::Table) => {
            send_table(&mut output, &|canvas| draw_overview(overview, counts, canvas))
        }
        (Figures::Overview(overview), StatsFormat::Json) => {
            output.send(&overview_export::json(overview, counts, top))
        }
        (Figures::Overview(overview), StatsFormat::Csv) => {
            overview_export::csv(overview, style).send(&mut output)
        }
    }?;
    if let Figures::Answer(answer) = &figures {
        answer.warnings().iter().for_each(|warning| match warning {
            AnswerWarning::LeftOut(_) => say(warning),
            _ => say(format_args!("warning: {warning}")),
        });
    }
    session.report_unmatched();
    session.end(output)
}

fn query(args: &StatsArgs) -> Query {
    let mut query = question::query(&args.selection, &args.filters);
    query = args.by.iter().fold(query, Query::by);
    query = args.of.iter().fold(query, Query::of);
    query = args.distinct.iter().fold(query, Query::distinct);
    query = args.rate.iter().fold(query, Query::rate);
    query = args.every.into_iter().fold(query, Query::every);
    let is_cut = args.format == StatsFormat::Table && args.every.is_none();
    let top = args.top.map(|top| top.get()).or(is_cut.then_some(GROUPS_SHOWN));
    top.into_iter().fold(query, Query::top).max_groups(args.max_groups.get())
}
