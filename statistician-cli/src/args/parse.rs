//! The options of `parse`.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};

use super::shared::{Destination, Filters, Reading, Sources};

const EXAMPLES: &str = "\
Examples:
  What went wrong in the last ten minutes, and what does from now on?
    statistician parse app.log --where '_level>=warn' --since 10m --follow
  Which requests were the slowest?
    statistician parse app.log --show '_time, path, took' --sort took --top 10
  What happened to one request, in all the logs of a folder?
    statistician parse /var/log/shop --merge --grep 4f2a9c -C 2
  Hand the records to another tool:
    statistician parse app.toml app.log.gz --format jsonl
    statistician parse app.toml *.log --kind Login --format parquet -o logins.parquet";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ParseArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Read on as the logs grow, across rotation, until Ctrl-C
    #[arg(short, long)]
    pub follow: bool,
    /// Interleave the logs by time; each must be in order
    #[arg(long, conflicts_with = "follow")]
    pub merge: bool,
    /// Only these columns, as in '_time, user, took/1ms as ms'
    #[arg(long, value_name = "EXPR,...", allow_hyphen_values = true)]
    pub show: Vec<String>,
    /// How to write records [default: table with --show, pretty for a stock format on a terminal, and otherwise text]
    #[arg(long, value_enum)]
    pub format: Option<RecordFormat>,
    #[command(flatten)]
    pub filters: Filters,
    /// Also so many records after each one that is kept
    #[arg(short = 'A', long, value_name = "N")]
    pub after_context: Option<u32>,
    /// Also so many records before each one that is kept
    #[arg(short = 'B', long, value_name = "N")]
    pub before_context: Option<u32>,
    /// Also so many records before and after each one that is kept
    #[arg(short = 'C', long, value_name = "N")]
    pub context: Option<u32>,
    /// Only the last N records of each log, and then what --follow brings
    #[arg(long, value_name = "N")]
    pub tail: Option<usize>,
    /// Order the records by a field or an expression, largest first
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, help_heading = "Order")]
    pub sort: Option<String>,
    /// Turn the order around
    #[arg(long, help_heading = "Order")]
    pub reverse: bool,
    /// Only the first N records
    #[arg(long, value_name = "N", help_heading = "Order")]
    pub top: Option<NonZeroUsize>,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RecordFormat {
    Pretty,
    Text,
    Lines,
    Table,
    Markdown,
    Jsonl,
    Csv,
    Parquet,
}
