//! The options of `stats`.

use std::num::{NonZeroU32, NonZeroUsize};
use std::time::Duration;

use clap::{Args, ValueEnum};
use statistician::jiff::{Span, SpanRelativeTo};

use super::{Filters, Reading, Selection, Sources};

const EXAMPLES: &str = "\
Examples:
  What is in the log?
    statistician stats @access access.log
  Which paths fail most?
    statistician stats @access access.log --where 'status>=500' --by path --top 10
  How large are the responses of each status?
    statistician stats @access access.log --by status --of bytes
  What was the error rate in each minute of the last two hours?
    statistician stats @access access.log --since 2h --every 1m --rate 'status>=500'
  How many clients came each day?
    statistician stats @access access.log --every 1d --distinct client --zone Europe/Berlin
  How slow is each route, in a log of JSON?
    statistician stats @json app.log --by fields.route --of fields.took
  What is happening now?
    statistician stats @access access.log --by status --follow

Ctrl-C prints the figures so far.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct StatsArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Group by these fields, or paths such as attrs.level; `_kind` and `_file` are fields too
    #[arg(long, value_name = "FIELD,...", value_delimiter = ',')]
    pub by: Vec<String>,
    /// Summarise this number, duration or size in each group
    #[arg(long, value_name = "FIELD")]
    pub of: Option<String>,
    /// Count the different values of this field in each group
    #[arg(long, value_name = "FIELD")]
    pub distinct: Option<String>,
    /// Give the part of each group that passes a test, as in 'status>=500'; repeat it for "and"
    #[arg(long, value_name = "TEST")]
    pub rate: Vec<String>,
    /// Group by the time field, in steps such as 30s, 15m, 1h, 1d or 1w
    #[arg(long, value_name = "STEP", value_parser = step)]
    pub every: Option<Duration>,
    /// Show only the N largest groups, or commonest values
    #[arg(long, value_name = "N")]
    pub top: Option<NonZeroUsize>,
    /// Stop with an error if there are more groups than this
    #[arg(long, value_name = "N", default_value = "5000000")]
    pub max_groups: NonZeroU32,
    /// How to write the figures
    #[arg(long, value_enum, default_value = "table")]
    pub format: StatsFormat,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub filters: Filters,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum StatsFormat {
    Table,
    Json,
    Csv,
}

impl StatsArgs {
    /// Whether it asks for groups, rather than the default report.
    pub fn has_groups(&self) -> bool {
        let has_figures = self.of.is_some() || self.distinct.is_some() || !self.rate.is_empty();
        has_figures || !self.by.is_empty() || self.every.is_some()
    }
}

fn step(text: &str) -> Result<Duration, &'static str> {
    let span: Option<Span> = text.parse().ok();
    let step = span.and_then(|span| span.to_duration(SpanRelativeTo::days_are_24_hours()).ok());
    step.filter(|step| step.is_positive())
        .map(|step| step.unsigned_abs())
        .ok_or("write a number and a unit of fixed length: ms, s, m, h, d or w")
}
