//! The command line. It holds no state of a run.

mod insight;
mod parse;
mod shared;
mod stats;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

pub use insight::{DiffArgs, PatternsArgs, ReportArgs};
pub use parse::{ParseArgs, RecordFormat};
pub use shared::{Destination, Filters, Parsing, Reading, RecordOption, Sources};
pub use stats::{StatsArgs, TableFormat};

/// These commands are younger than the short form, so a file of the same name goes before them.
const YIELD_TO_FILES: [&str; 3] = ["patterns", "diff", "report"];

/// What stands for standard input or output among paths.
pub const STANDARD: &str = "-";

const EXAMPLES: &str = "\
Examples:
  statistician app.log --where 'level>=warn' Read a log in a stock format
  statistician stats access.log              Summarise it
  statistician diff app.log                  See what changed in it, and when
  statistician suggest app.log > app.toml    Draft rules for a log
  statistician app.toml app.log              Print its records (short for `parse`)
  statistician stats app.toml app.log        See what is in it
  statistician explain app.toml 'a line'     See why a line does not match

A rule is a line with fields in <...> and optional parts in [...]:
  You wound[ the] <name> for <amount:u32> point[s].

Exit status: 0 on success; 1 for an unmatched line under --strict, a group that
passes --fail-if, a fault under `check` or no match under `explain`; 2 for bad
arguments, bad rules or failed I/O; 130 after Ctrl-C.";

/// Turns lines of text into typed records, with readable rules.
#[derive(Parser)]
#[command(name = "statistician", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(override_usage = "statistician <COMMAND>\n       statistician [RULES] [FILE]...")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the records of a log
    Parse(ParseArgs),
    /// Summarise the records of a log
    Stats(StatsArgs),
    /// Say what a log contains: its messages, grouped into patterns
    Patterns(PatternsArgs),
    /// Say what changed in a log, or what its bad records have in common
    Diff(DiffArgs),
    /// Write one page of HTML about a log, to send to a colleague
    Report(ReportArgs),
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
    /// Read on as the logs grow, across rotation, until Ctrl-C
    #[arg(short, long)]
    pub follow: bool,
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
        let is_file = YIELD_TO_FILES.iter().any(|name| first == name)
            && Path::new(first).metadata().is_ok_and(|it| !it.is_dir() || arguments.len() == 2);
        is_file || !is_own && Cli::command().find_subcommand(first).is_none()
    };
    if arguments.get(1).map_or_else(has_piped_input, is_short_form) {
        arguments.insert(1, "parse".into());
    }
    Cli::parse_from(arguments).command
}

/// Whether standard input is a pipe or a file, and so may hold a log.
#[cfg(unix)]
pub fn has_piped_input() -> bool {
    use std::os::unix::fs::FileTypeExt;
    let metadata = same_file::Handle::stdin().and_then(|input| input.as_file().metadata());
    metadata.is_ok_and(|input| !input.file_type().is_char_device())
}

#[cfg(not(unix))]
pub fn has_piped_input() -> bool {
    !std::io::IsTerminal::is_terminal(&std::io::stdin())
}
