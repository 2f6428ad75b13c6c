//! The `statistician` command: arguments and printing around the library's public API.

#![forbid(unsafe_code)]

mod args;
mod commands;
mod failure;
mod render;

use std::process::ExitCode;

use failure::{Failure, Verdict};

fn main() -> ExitCode {
    match commands::run(args::parse()) {
        Ok(verdict) | Err(Failure::ClosedPipe(verdict)) => match verdict {
            Verdict::Good => ExitCode::SUCCESS,
            Verdict::Wanting => ExitCode::from(1),
            Verdict::Interrupted => ExitCode::from(130),
        },
        Err(Failure::Messages(messages)) => {
            let errors: Vec<_> = messages.iter().map(|text| format!("error: {text}")).collect();
            failure::say(errors.join("\n\n"));
            ExitCode::from(2)
        }
    }
}
