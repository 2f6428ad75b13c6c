//! The figures so far, in the format that was asked for.

use statistician::LineCounts;

use super::args::{StatsArgs, StatsFormat};
use super::draw::Canvas;
use super::groups::Groups;
use super::overview::Overview;
use super::{groups_export, groups_table, overview_export, overview_table};
use crate::cells::CsvStyle;
use crate::counts::counted;
use crate::failure::{Outcome, say};
use crate::output::Output;

pub enum Report<'r> {
    Overview(Overview<'r>),
    Groups(Groups<'r>),
}

impl Report<'_> {
    pub fn draw(&self, args: &StatsArgs, counts: LineCounts, canvas: &mut Canvas) {
        let top = args.top.map(|top| top.get());
        match self {
            Self::Overview(overview) => overview_table::draw(overview, counts, top, canvas),
            Self::Groups(groups) => groups_table::draw(groups, top, canvas),
        }
    }

    pub fn send(&self, args: &StatsArgs, counts: LineCounts, output: &mut Output) -> Outcome<()> {
        let top = args.top.map(|top| top.get());
        let guards_formulas = !args.selection.no_formula_guard;
        let style = CsvStyle { guards_formulas, is_terminal: output.is_terminal };
        match (args.format, self) {
            (StatsFormat::Table, _) => {
                let mut canvas = Canvas::new(args.selection.output.is_none());
                self.draw(args, counts, &mut canvas);
                output.send(canvas.into_text().as_bytes())
            }
            (StatsFormat::Json, Self::Overview(overview)) => {
                output.send(&overview_export::json(overview, counts, top))
            }
            (StatsFormat::Csv, Self::Overview(overview)) => {
                output.send(&overview_export::csv(overview, style))
            }
            (StatsFormat::Json, Self::Groups(groups)) => {
                groups_export::send_json(groups, top, output)
            }
            (StatsFormat::Csv, Self::Groups(groups)) => {
                groups_export::send_csv(groups, top, style, output)
            }
        }
    }

    /// Says on standard error what the figures do not show.
    pub fn say_caveats(&self) {
        let Self::Groups(groups) = self else { return };
        if groups.left_out > 0 {
            let records = counted(groups.left_out, "record");
            say(format_args!("{records} left out, of kinds that lack a named field"));
        }
        if groups.units.are_mixed() {
            say("warning: --of has added durations, as seconds, to numbers that are none");
        }
    }
}
