//! `statistician formats`.

use clap::Args;
use statistician::formats::Format;

use crate::args::DraftFormat;
use crate::failure::{Outcome, Verdict};
use crate::output::print;
use crate::rules;

#[derive(Args)]
#[command(after_help = "Examples:
  statistician formats
  statistician formats syslog > mine.toml
  statistician formats access --format rust > src/access.rs")]
pub struct FormatsArgs {
    /// The format to print; with none, they are listed
    name: Option<String>,
    /// A rule book, or Rust types
    #[arg(long, value_enum, default_value = "toml", requires = "name")]
    format: DraftFormat,
}

pub fn run(args: &FormatsArgs) -> Outcome {
    let named = |name: &String| rules::format_named(name.strip_prefix('@').unwrap_or(name));
    print(match (args.name.as_ref().map(named).transpose()?, args.format) {
        (None, _) => Format::all().iter().map(entry).collect::<Vec<_>>().join("\n"),
        (Some(format), DraftFormat::Toml) => format.toml().into(),
        (Some(format), DraftFormat::Rust) => format.book().to_rust(),
    })?;
    Ok(Verdict::Good)
}

fn entry(format: &Format) -> String {
    let example: String = format.example().lines().map(|line| format!("    {line}\n")).collect();
    format!("{:<13} {}\n{example}", format.name(), format.description())
}
