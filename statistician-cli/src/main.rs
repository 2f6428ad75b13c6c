//! The `statistician` command: arguments and printing around the library.

#![forbid(unsafe_code)]

mod args;
mod auto;
mod cells;
mod counts;
mod failure;
mod follow;
mod formats;
mod head;
mod import;
mod inputs;
mod inspect;
mod interrupt;
mod manual;
mod output;
mod packed;
mod parse;
mod parsing;
mod progress;
mod questions;
mod rotation;
mod rules;
mod sample;
mod session;
mod stats;
mod suggest;
mod sync;

use std::process::ExitCode;

use args::Command;
use failure::{Failure, Verdict};

fn main() -> ExitCode {
    let mut command = args::parse();
    let outcome = auto::settle(&mut command).and_then(|()| match command {
        Command::Parse(args) => parse::run(&args),
        Command::Stats(args) => stats::run(&args),
        Command::Check { rules, record } => inspect::check(&rules, &record),
        Command::Explain(args) => inspect::explain(&args),
        Command::Suggest(args) => suggest::run(&args),
        Command::Import(args) => import::run(&args),
        Command::Formats(args) => formats::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
    });
    match outcome {
        Ok(Verdict::Good) | Err(Failure::ClosedPipe(Verdict::Good)) => ExitCode::SUCCESS,
        Ok(Verdict::Wanting) | Err(Failure::ClosedPipe(Verdict::Wanting)) => ExitCode::from(1),
        Ok(Verdict::Interrupted) | Err(Failure::ClosedPipe(Verdict::Interrupted)) => {
            ExitCode::from(130)
        }
        Err(Failure::Messages(messages)) => {
            failure::say(
                messages
                    .iter()
                    .map(|message| format!("error: {message}"))
                    .collect::<Vec<_>>()
                    .join("\n\n"),
            );
            ExitCode::from(2)
        }
    }
}
