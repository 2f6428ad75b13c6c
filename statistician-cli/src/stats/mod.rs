//! `statistician stats`.
//!
//! Threads match lines, and note what the figures need of each record. The figures are added up
//! in the order of the input, so that not even their rounding depends on the threads.

mod args;
mod buckets;
mod commonest;
mod distinct;
mod draw;
mod entries;
mod figures;
mod groups;
mod groups_export;
mod groups_table;
mod key_set;
mod keys;
mod overview;
mod overview_export;
mod overview_table;
mod profile;
mod query;
mod report;
mod screen;
mod units;

use std::convert::Infallible;

use statistician::Line;

use crate::failure::Outcome;
use crate::packed::Packed;
use crate::questions::in_own_zone;
use crate::rules;
use crate::session::{Event, Fate, Session};
pub use args::StatsArgs;
use args::StatsFormat;
use entries::{Entries, Record};
use groups::Groups;
use overview::Overview;
use query::Query;
use report::Report;
use screen::Screen;

/// What a thread makes of a batch: entries for groups, or whole records for the default report.
#[derive(Default)]
struct Part {
    entries: Entries,
    records: Packed,
    /// Also those that the filter does not pass.
    matched: u64,
}

impl Part {
    fn move_into(&mut self, report: &mut Report<'_>, file: &str) -> Outcome<()> {
        match report {
            Report::Groups(groups) => groups.take_in(&mut self.entries, file),
            Report::Overview(overview) => {
                overview.matched += std::mem::take(&mut self.matched);
                let Ok(()) = self.records.try_drain(|_, kind, values| {
                    overview.add(kind, values);
                    Ok::<_, Infallible>(())
                });
                Ok(())
            }
        }
    }
}

pub fn run(args: &StatsArgs) -> Outcome {
    let StatsArgs { logs, selection, questions, reading, .. } = args;
    let zone = reading.parsing.zone.as_ref();
    let book = rules::load(&logs.rules, &reading.parsing)?;
    let kinds = rules::chosen_kinds(&book, selection.kind.as_deref())?;
    let filter = questions.filter(&book, &kinds, zone)?;
    let query = args.has_groups().then(|| Query::new(args, &book, &kinds, zone)).transpose()?;
    let rate = query.as_ref().and_then(|query| query.rate.as_ref());
    let mut book = in_own_zone(&book, zone, rate.into_iter().chain([&filter]));
    if let Some(query) = &query {
        book =
            book.filling_only(|kind, field| filter.reads(kind, field) || query.reads(kind, field));
    }
    let (mut session, mut output) = Session::start(
        Some(&logs.rules),
        &logs.files,
        reading,
        selection.output.as_deref(),
        false,
    )?;
    let is_table = matches!(args.format, StatsFormat::Table);
    let redraws = logs.follow && is_table && output.is_terminal && selection.output.is_none();
    match logs.follow {
        true => session.follow(!redraws)?,
        false => session.stop_on_interrupt()?,
    }
    let files = session.file_names();

    let work = |part: &mut Part, input: usize, line: Line<'_>, fate: Fate<'_>| {
        let Fate::Matched(found, values) = fate else { return };
        part.matched += 1;
        if filter.passes(found.kind, values) {
            let (file, line, kind) = (&*files[input], line.number(), found.kind);
            match &query {
                Some(query) => part.entries.add(query, &Record { file, line, kind, values }),
                None => part.records.push(line, kind, values),
            }
        }
    };
    let mut report = match &query {
        Some(query) => Report::Groups(Groups::new(query)),
        None => Report::Overview(Overview::new(&book, &kinds, !questions.is_empty())),
    };
    let mut screen = Screen::new(args.every.is_some());
    session.watch(&book, work, |event| match event {
        Event::Part(part, input) => part.move_into(&mut report, &files[input]),
        Event::Tick(counts) if redraws => {
            screen.redraw(counts, &mut output, |canvas| report.draw(args, counts, canvas))
        }
        Event::Tick(_) => Ok(()),
    })?;

    output.send(screen.erasure().as_bytes())?;
    report.send(args, session.ledger.counts, &mut output)?;
    report.say_caveats();
    session.report_unmatched();
    session.end(output)
}
