//! The command line. It holds no state of a run.

mod stats;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use statistician::jiff::civil::Date;
use statistician::jiff::fmt::temporal::DateTimeParser;
use statistician::jiff::tz::TimeZone;

pub use stats::{StatsArgs, StatsFormat};

/// What stands for standard input or output among paths.
pub const STANDARD: &str = "-";

const EXAMPLES: &str = "\
Examples:
  statistician stats access.log              Summarise a log in a stock format
  statistician suggest app.log > app.toml    Draft rules for a log
  statistician app.toml app.log              Print its records (short for `parse`)
  statistician stats app.toml app.log        See what is in it
  statistician explain app.toml 'a line'     See why a line does not match

A rule is a line with fields in <...> and optional parts in [...]:
  You wound[ the] <name> for <amount:u32> point[s].

Exit status: 0 on success; 1 for an unmatched line under --strict, a fault under
`check` or no match under `explain`; 2 for bad arguments, bad rules or failed I/O;
130 after Ctrl-C.";

/// Turns lines of text into typed records, with readable rules.
#[derive(Parser)]
#[command(name = "statistician", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(override_usage = "statistician <COMMAND>\n       statistician <RULES> [FILE]...")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the records of a log
    #[command(after_help = "Examples:
  statistician parse app.toml app.log.gz --format jsonl
  statistician parse app.toml *.log --kind Login --format parquet -o logins.parquet
  statistician parse access.toml /var/log/nginx --where 'status>=500' --since 2h --format lines
  statistician parse app.toml web-1.log web-2.log --merge --format lines
  statistician parse app.toml app.log --follow --where level=ERROR
  statistician parse app.toml pod.log --container --record matched")]
    Parse(ParseArgs),
    /// Summarise the records of a log
    Stats(StatsArgs),
    /// Report bad rules, unreachable rules and failing examples
    #[command(after_help = "Example:\n  statistician check app.toml")]
    Check {
        /// A rule book (.toml), a file with one rule a line, or a stock format as @NAME
        rules: PathBuf,
        #[command(flatten)]
        record: RecordOption,
    },
    /// Show how a line matches, or where the nearest rule stops
    #[command(after_help = "Example:\n  statistician explain app.toml \"$(sed -n 12p app.log)\"")]
    Explain(ExplainArgs),
    /// Draft rules for unmatched lines
    #[command(after_help = "Examples:
  statistician suggest app.log > app.toml
  statistician suggest app.log --rules app.toml > better.toml
  statistician suggest app.log --format rust > src/events.rs")]
    Suggest(SuggestArgs),
    /// Keep records in SQLite; it is safe to repeat
    #[command(after_help = "Examples:
  statistician import app.toml app.log --db app.db
  statistician import app.toml /var/log/app --db app.db --follow
  sqlite3 app.db 'select user, count(*) from Login group by user'")]
    Import(ImportArgs),
    /// List the stock formats, or print one
    Formats(FormatsArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(statistician completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  statistician man | man -l -")]
    Man,
}

#[derive(Args)]
pub struct Sources {
    /// A rule book (.toml), a file with one rule a line, a stock format as @NAME or @auto, or @csv, @tsv or @table
    pub rules: PathBuf,
    /// Logs or folders of logs, plain or compressed; with none, or `-`, standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Read on as the logs grow, across rotation, until Ctrl-C
    #[arg(short, long)]
    pub follow: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The encoding of input without a byte-order mark [default: recognised]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The number of threads [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub parsing: Parsing,
    /// Skip longer lines than this, and count them as unmatched [default: 16777216]
    #[arg(long, value_name = "BYTES")]
    pub max_line: Option<std::num::NonZeroUsize>,
    /// Write the unmatched lines to this file
    #[arg(long, value_name = "FILE")]
    pub unmatched: Option<PathBuf>,
    /// Exit with status 1 if a line is unmatched
    #[arg(long)]
    pub strict: bool,
}

/// What decides the records of a log, beside its rules.
#[derive(Args, Clone, Default)]
#[command(about = None, long_about = None)]
pub struct Parsing {
    /// The date to take for today where stamps have no year, as in 2024-03-01
    #[arg(long, value_name = "DATE")]
    pub as_of: Option<Date>,
    /// The zone of stamps that need one, as in Europe/Berlin or +08:00 [default: UTC]
    #[arg(long, value_name = "ZONE", value_parser = zone, allow_hyphen_values = true)]
    pub zone: Option<TimeZone>,
    #[command(flatten)]
    pub record: RecordOption,
    /// Unwrap the logs of Docker and Kubernetes, and add the fields _time and _stream
    #[arg(long)]
    pub container: bool,
}

#[derive(Args, Clone, Default)]
pub struct RecordOption {
    /// Where a record starts: line, matched, stamped, indented, paragraph, or a rule (repeat it for more)
    #[arg(long = "record", value_name = "START", allow_hyphen_values = true)]
    pub starts: Vec<String>,
}

#[derive(Args)]
pub struct Selection {
    /// Only the records of this kind
    #[arg(long, value_name = "KIND")]
    pub kind: Option<String>,
    /// Write to this file; a run that fails leaves it as it was
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// In CSV, put no ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    pub no_formula_guard: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Filters")]
pub struct Filters {
    /// Only records that pass, as in 'status>=500'; the signs are = != < <= > >= and, for a regex, ~ !~; repeat it for "and"
    #[arg(long = "where", value_name = "TEST")]
    pub tests: Vec<String>,
    /// Only records from this time on: a date, a stamp, or 2h for two hours ago
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub since: Option<String>,
    /// Only records before this time
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub until: Option<String>,
}

impl Filters {
    pub fn is_empty(&self) -> bool {
        self.tests.is_empty() && self.since.is_none() && self.until.is_none()
    }
}

#[derive(Args)]
pub struct ParseArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// How to write records
    #[arg(long, value_enum, default_value = "text")]
    pub format: RecordFormat,
    /// Interleave the logs by time; each must be in order
    #[arg(long, conflicts_with = "follow")]
    pub merge: bool,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub filters: Filters,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct ExplainArgs {
    /// A rule book (.toml), a file with one rule a line, or a stock format as @NAME or @auto
    pub rules: PathBuf,
    /// The text of one line, or of one record
    #[arg(allow_hyphen_values = true)]
    pub line: OsString,
    #[command(flatten)]
    pub parsing: Parsing,
}

#[derive(Args)]
pub struct SuggestArgs {
    /// Logs or folders of logs, plain or compressed; with none, or `-`, standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Keep these rules, and add kinds for the lines that they do not take
    #[arg(long)]
    pub rules: Option<PathBuf>,
    /// Work out the header from the lines alone, even where a stock format fits
    #[arg(long)]
    pub no_stock: bool,
    /// A rule book, or Rust types
    #[arg(long, value_enum, default_value = "toml")]
    pub format: DraftFormat,
    /// Write to this file; a run that fails leaves it as it was
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct ImportArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// The SQLite file, which is created if need be
    #[arg(long, value_name = "PATH")]
    pub db: PathBuf,
    /// Go ahead even if the rules turn a stored log's records into unmatched lines
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(after_help = "Examples:
  statistician formats
  statistician formats syslog > mine.toml
  statistician formats access --format rust > src/access.rs")]
pub struct FormatsArgs {
    /// The format to print; with none, they are listed
    pub name: Option<String>,
    /// A rule book, or Rust types
    #[arg(long, value_enum, default_value = "toml", requires = "name")]
    pub format: DraftFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RecordFormat {
    Text,
    Jsonl,
    Csv,
    Parquet,
    Lines,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DraftFormat {
    Toml,
    Rust,
}

/// Reads the arguments, or ends the process with help or a usage error.
pub fn parse() -> Command {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let is_short_form = |first: &OsString| {
        let is_own = ["help", "-h", "--help", "-V", "--version"].iter().any(|own| first == own);
        !is_own && Cli::command().find_subcommand(first).is_none()
    };
    if arguments.get(1).is_some_and(is_short_form) {
        arguments.insert(1, "parse".into());
    }
    Cli::parse_from(arguments).command
}

fn zone(text: &str) -> Result<TimeZone, &'static str> {
    let zone = DateTimeParser::new().parse_time_zone(if text == "Z" { "UTC" } else { text }).ok();
    // POSIX reads `UTC+8` as eight hours west, which few would mean.
    zone.filter(|zone| zone.iana_name().is_some() || text.starts_with(['+', '-']))
        .ok_or("write an IANA name such as Europe/Berlin, or an offset such as +08:00")
}
