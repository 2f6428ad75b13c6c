//! The options of `stats`.

use clap::{Args, ValueEnum};
use statistician::jiff::{SignedDuration, Span, SpanRelativeTo};

use crate::args::{Logs, Reading, Selection};

#[derive(Args)]
#[command(after_help = "Examples:
  statistician stats access.toml access.log
  statistician stats access.toml access.log --by status --of bytes
  statistician stats access.toml access.log --by path --top 10
  statistician stats access.toml access.log --every 1h")]
pub struct StatsArgs {
    #[command(flatten)]
    pub logs: Logs,
    /// Group by these fields; `_kind` and `_file` are fields too
    #[arg(long, value_name = "FIELD,...", value_delimiter = ',')]
    pub by: Vec<String>,
    /// Summarise this number field in each group
    #[arg(long, value_name = "FIELD")]
    pub of: Option<String>,
    /// Group by the time field, in steps such as 30s, 15m, 1h, 1d or 1w
    #[arg(long, value_name = "STEP", value_parser = step)]
    pub every: Option<SignedDuration>,
    /// Show only the N largest groups, or commonest values
    #[arg(long, value_name = "N")]
    pub top: Option<std::num::NonZeroUsize>,
    /// How to write the figures
    #[arg(long, value_enum, default_value = "table")]
    pub format: StatsFormat,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum StatsFormat {
    Table,
    Json,
    Csv,
}

fn step(text: &str) -> Result<SignedDuration, &'static str> {
    let span: Option<Span> = text.parse().ok();
    let step = span.and_then(|span| span.to_duration(SpanRelativeTo::days_are_24_hours()).ok());
    step.filter(SignedDuration::is_positive)
        .ok_or("write a number and a unit of fixed length: ms, s, m, h, d or w")
}
