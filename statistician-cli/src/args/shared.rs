//! The options that several commands have.

use std::path::PathBuf;

use clap::Args;
use statistician::jiff::civil::Date;
use statistician::jiff::fmt::temporal::DateTimeParser;
use statistician::jiff::tz::TimeZone;

#[derive(Args)]
pub struct Sources {
    /// A rule book (.toml), a file with one rule a line, or a stock format as @NAME; leave it out to have the format recognised
    pub rules: Option<PathBuf>,
    /// Logs or folders of logs, plain or compressed; with none, or `-`, standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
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
#[command(next_help_heading = "Output")]
pub struct Destination {
    /// Write to this file; a run that fails leaves it as it was
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// In CSV, put no ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    pub no_formula_guard: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Which records")]
pub struct Filters {
    /// Only records that pass a test, as in 'level>=warn or took>1s'; the signs are = != < <= > >=, in (A, B) and, for a regex, ~ !~
    #[arg(long = "where", value_name = "TEST")]
    pub tests: Vec<String>,
    /// Only records from this time on: 14:07, today, yesterday, a date, a stamp, or 2h for two hours ago
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub since: Option<String>,
    /// Only records before this time
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub until: Option<String>,
    /// Only records, and unmatched lines, whose text has a match for this regex
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pub grep: Option<String>,
    /// Only the records of this kind
    #[arg(long, value_name = "KIND")]
    pub kind: Option<String>,
    /// Find a rule anywhere in the text, as in 'waiting=<waiting:u32>', and add its fields
    #[arg(long, value_name = "RULE", allow_hyphen_values = true)]
    pub extract: Vec<String>,
    /// The field or key that has the time of a record [default: recognised]
    #[arg(long, value_name = "FIELD")]
    pub time_field: Option<String>,
}

impl Filters {
    /// Whether they have a test, a bound or a search.
    pub fn has_tests(&self) -> bool {
        !self.tests.is_empty()
            || [&self.since, &self.until, &self.grep].iter().any(|it| it.is_some())
    }
}

fn zone(text: &str) -> Result<TimeZone, &'static str> {
    let zone = DateTimeParser::new().parse_time_zone(if text == "Z" { "UTC" } else { text }).ok();
    // POSIX reads `UTC+8` as eight hours west, which few would mean.
    zone.filter(|zone| zone.iana_name().is_some() || text.starts_with(['+', '-']))
        .ok_or("write an IANA name such as Europe/Berlin, or an offset such as +08:00")
}
