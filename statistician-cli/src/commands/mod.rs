//! Each command: from its arguments to calls of the library, and on to `render`.

mod auto;
mod formats;
mod import;
mod insight;
mod inspect;
mod manual;
mod parse;
mod question;
mod rules;
mod session;
mod setup;
mod stats;
mod suggest;

use crate::args::Command;
use crate::failure::Outcome;

pub fn run(command: Command) -> Outcome {
    match command {
        Command::Parse(args) => parse::run(&args),
        Command::Stats(args) => stats::run(&args),
        Command::Patterns(args) => insight::patterns(&args),
        Command::Diff(args) => insight::diff(&args),
        Command::Report(args) => insight::report(&args),
        Command::Check { rules, record } => inspect::check(&rules, &record),
        Command::Explain(args) => inspect::explain(&args),
        Command::Suggest(args) => suggest::run(&args),
        Command::Import(args) => import::run(&args),
        Command::Formats(args) => formats::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
    }
}
