//! `statistician formats`.

use statistician::formats::Format;

use super::rules;
use crate::args::{DraftFormat, FormatsArgs};
use crate::failure::{Outcome, Verdict};
use crate::render::output::print;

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
