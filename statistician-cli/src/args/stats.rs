//! The options of `stats`.

use std::num::{NonZeroU32, NonZeroUsize};
use std::time::Duration;

use clap::{Args, ValueEnum};
use statistician::jiff::{Span, SpanRelativeTo};

use super::shared::{Destination, Filters, Reading, Sources};

const EXAMPLES: &str = "\
Examples:
  What is in the log?
    statistician stats access.log
  Which paths fail most?
    statistician stats access.log --where 'status>=500' --by path --top 10
  Which routes are the slowest?
    statistician stats app.log --by 'mask(path) as route' --show 'count, p95(took)' --sort 'p95(took)'
  What was the error rate in each minute of the last two hours?
    statistician stats access.log --since 2h --every 1m --rate 'status>=500'
  How many clients came each day?
    statistician stats access.log --every 1d --distinct client --zone Europe/Berlin
  Is the service silent, or failing?
    statistician stats app.log --since 5m --fail-if 'count=0 or rate(_level>=error)>1%'

The figures are count, count(TEST), rate(TEST), and sum, min, max, mean, stddev,
distinct, first, last or a quantile such as p95 of an expression.
Ctrl-C prints the figures so far.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct StatsArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Group by these fields or expressions, as in 'method, mask(path) as route'
    #[arg(long, value_name = "EXPR,...", allow_hyphen_values = true)]
    pub by: Vec<String>,
    /// Group by time, in steps such as 30s, 15m, 1h, 1d or 1w
    #[arg(long, value_name = "STEP", value_parser = step)]
    pub every: Option<Duration>,
    /// The figures of each group, as in 'count, p95(took), rate(status>=500)'
    #[arg(long, value_name = "FIGURE,...", allow_hyphen_values = true)]
    pub show: Vec<String>,
    /// Read on as the logs grow, across rotation, until Ctrl-C
    #[arg(short, long)]
    pub follow: bool,
    /// How to write the figures
    #[arg(long, value_enum, default_value = "table")]
    pub format: TableFormat,
    #[command(flatten)]
    pub filters: Filters,
    /// Summarise this number, duration or size in each group
    #[arg(long, value_name = "EXPR", help_heading = "Figures")]
    pub of: Option<String>,
    /// Count the different values of this field in each group
    #[arg(long, value_name = "EXPR", help_heading = "Figures")]
    pub distinct: Option<String>,
    /// Give the part of each group that passes a test, as in 'status>=500'
    #[arg(long, value_name = "TEST", help_heading = "Figures")]
    pub rate: Vec<String>,
    /// Cut groups into sessions, which end after so long a silence, as in 30m
    #[arg(long, value_name = "TIME", value_parser = step, help_heading = "Groups")]
    pub gap: Option<Duration>,
    /// Only the groups whose keys and figures pass a test, as in 'count>=100'
    #[arg(long, value_name = "TEST", help_heading = "Groups")]
    pub having: Vec<String>,
    /// Order the groups by a key or a figure, largest first
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, help_heading = "Groups")]
    pub sort: Option<String>,
    /// Turn the order around
    #[arg(long, help_heading = "Groups")]
    pub reverse: bool,
    /// Show only the N first groups, or commonest values
    #[arg(long, value_name = "N", help_heading = "Groups")]
    pub top: Option<NonZeroUsize>,
    /// Exit with status 1 if a group passes a test, as in 'count=0'
    #[arg(long, value_name = "TEST", help_heading = "Groups")]
    pub fail_if: Vec<String>,
    /// Stop with an error if there are more groups than this
    #[arg(long, value_name = "N", default_value = "5000000", help_heading = "Groups")]
    pub max_groups: NonZeroU32,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TableFormat {
    Table,
    Markdown,
    Json,
    Csv,
}

fn step(text: &str) -> Result<Duration, &'static str> {
    let span: Option<Span> = text.parse().ok();
    let step = span.and_then(|span| span.to_duration(SpanRelativeTo::days_are_24_hours()).ok());
    step.filter(|step| step.is_positive())
        .map(|step| step.unsigned_abs())
        .ok_or("write a number and a unit of fixed length: ms, s, m, h, d or w")
}
