//! The options of `patterns`, `diff` and `report`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use super::shared::{Destination, Filters, Reading, Sources};
use super::stats::TableFormat;

#[derive(Args)]
#[command(after_help = "Examples:
  statistician patterns app.log
  statistician patterns app.log --where '_level>=warn' --since 14:00
  statistician patterns slow.log --of query")]
pub struct PatternsArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Group this field or expression, and not the message
    #[arg(long, value_name = "EXPR")]
    pub of: Option<String>,
    /// Show only the N commonest patterns [default: 30 in a table, and otherwise all]
    #[arg(long, value_name = "N")]
    pub top: Option<NonZeroUsize>,
    /// How to write the patterns
    #[arg(long, value_enum, default_value = "table")]
    pub format: TableFormat,
    #[command(flatten)]
    pub filters: Filters,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(after_help = "Examples:
  When did the log change most, and how?
    statistician diff app.log
  What is different after a deploy?
    statistician diff app.log --at 14:07
  What do the failed requests have in common?
    statistician diff app.log --when 'status>=500'
  How does the second log differ from the first?
    statistician diff good.log bad.log")]
pub struct DiffArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Compare the records before this time with those after [default: the moment of greatest change]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, conflicts_with = "when")]
    pub at: Option<String>,
    /// Compare the other records with those that pass this test
    #[arg(long, value_name = "TEST")]
    pub when: Option<String>,
    /// Show only the N most telling changes
    #[arg(long, value_name = "N", default_value = "12")]
    pub top: NonZeroUsize,
    /// How to write the changes
    #[arg(long, value_enum, default_value = "table")]
    pub format: TableFormat,
    #[command(flatten)]
    pub filters: Filters,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(after_help = "Examples:
  statistician report access.log -o report.html
  statistician report /var/log/shop --since 2h -o incident.html")]
pub struct ReportArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Write the page to this file; a run that fails leaves it as it was
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub filters: Filters,
    #[command(flatten)]
    pub reading: Reading,
}
