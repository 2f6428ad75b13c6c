//! `statistician stats`.

mod args;
mod buckets;
mod commonest;
mod draw;
mod export;
mod groups;
mod groups_table;
mod overview;
mod overview_table;
mod query;

use std::convert::Infallible;

use statistician::Line;

use crate::cells::CsvStyle;
use crate::failure::{Outcome, counted, say};
use crate::packed::Packed;
use crate::rules;
use crate::session::{Fate, Session};
pub use args::StatsArgs;
use args::StatsFormat;
use draw::Canvas;
use groups::Groups;
use overview::Overview;
use query::Query;

/// Threads only match lines. Figures are added up in the order of the input, so that not even
/// their rounding depends on the threads.
pub fn run(args: &StatsArgs) -> Outcome {
    let StatsArgs { logs, selection, reading, .. } = args;
    let book = rules::load(&logs.rules, &reading.parsing)?;
    let kinds = rules::chosen_kinds(&book, selection.kind.as_deref())?;
    let query = Query::new(args, &book, &kinds)?;
    let (mut session, mut output) = Session::start(
        Some(&logs.rules),
        &logs.files,
        reading,
        selection.output.as_deref(),
        false,
    )?;
    let files = session.file_names();
    let top = args.top.map(|top| top.get());

    let work = |packed: &mut Packed, _, line: Line<'_>, fate: Fate<'_>| {
        if let Fate::Matched(found, values) = fate
            && let Some(fields) = &query.fields[found.kind]
        {
            packed.push(line.number(), found.kind, fields.iter().map(|field| &values[*field]));
        }
    };
    let (mut groups, mut overview) =
        (Groups::new(&query, &book, &files), Overview::new(&book, &kinds));
    session.read(&book, work, |packed, input| {
        let Ok(()) = packed.try_drain(|_, kind, values| {
            if query.is_overview() {
                overview.add(kind, values)
            } else {
                groups.add(input, kind, values)
            }
            Ok::<_, Infallible>(())
        });
        Ok(())
    })?;

    let (counts, style) = (
        session.ledger.counts,
        CsvStyle { guards_formulas: !selection.no_formula_guard, is_terminal: output.is_terminal },
    );
    let mut canvas = Canvas::new(selection.output.is_none());
    let bytes = match (args.format, query.is_overview()) {
        (StatsFormat::Table, true) => overview_table::draw(&overview, counts, top, &mut canvas),
        (StatsFormat::Table, false) => groups_table::draw(&query, &groups, top, &mut canvas),
        (StatsFormat::Json, true) => export::overview_json(&overview, counts, top),
        (StatsFormat::Json, false) => export::groups_json(&query, &groups.rows(top)),
        (StatsFormat::Csv, true) => export::overview_csv(&overview, style),
        (StatsFormat::Csv, false) => export::groups_csv(&query, &groups.rows(top), style),
    };
    output.send(&bytes)?;
    let left_out =
        counts.matched - groups.groups.iter().map(|group| group.summary.count()).sum::<u64>();
    if left_out > 0 && !query.is_overview() && selection.kind.is_none() {
        say(format_args!(
            "{} left out, of kinds that lack a named field",
            counted(left_out, "record")
        ));
    }
    session.report_unmatched();
    session.end(output)
}
