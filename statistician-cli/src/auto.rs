//! `@auto`, and a log that stands where the rules should.

use std::path::{Path, PathBuf};

use statistician::InputOptions;
use statistician_syntax::caret::printable;
use statistician_syntax::{Dialect, Kind};

use crate::args::{Command, Logs, Parsing, Reading};
use crate::failure::{Failure, Outcome, say};
use crate::inputs::{Inputs, STANDARD};
use crate::rules;
use crate::sample::Sample;

pub const AUTO: &str = "auto";

const SUGGEST: &str = "draft rules for it with `statistician suggest`";

/// No rule file has so many lines without a single field.
const MAX_LINES_WITHOUT_FIELDS: usize = 50;

/// Recognises the format, where the arguments ask for that, and writes it into them.
pub fn settle(command: &mut Command) -> Outcome<()> {
    match command {
        Command::Parse(args) => settle_logs(&mut args.logs, &mut args.reading),
        Command::Stats(args) => settle_logs(&mut args.logs, &mut args.reading),
        Command::Import(args) => settle_logs(&mut args.logs, &mut args.reading),
        Command::Suggest(args) if args.rules.as_deref().is_some_and(is_auto) => {
            recognise(&args.files, &mut args.reading)
        }
        Command::Explain(args) if is_auto(&args.rules) => {
            let sample = Sample::read(&InputOptions::new(), args.line.as_encoded_bytes())?;
            adopt(&sample, "the line", &mut args.parsing)
        }
        _ => Ok(()),
    }
}

/// Advice for a file of rules that is most likely a log.
pub fn hint(path: &Path) -> Option<String> {
    let sample = may_be_rule_file(path).then(|| Sample::of_file(&InputOptions::new(), path))?;
    let sample = sample.ok().filter(is_mostly_plain)?;
    let advice = match sample.format() {
        Some(format) => format!("put `@auto` or `@{}` before it", format.name()),
        None => is_surely_no_rules(&sample).then_some(SUGGEST)?.into(),
    };
    Some(format!("{} looks like a log, not like rules: {advice}", path.display()))
}

fn is_auto(rules: &Path) -> bool {
    rules::stock_name(rules) == Some(AUTO)
}

fn settle_logs(logs: &mut Logs, reading: &mut Reading) -> Outcome<()> {
    if is_auto(&logs.rules) {
        return recognise(&logs.files, reading);
    }
    if !logs.files.is_empty() || has_piped_input() || !may_be_rule_file(&logs.rules) {
        return Ok(());
    }
    // What cannot be read as a log gets its error as a rule file.
    let files = [logs.rules.clone()];
    let Ok((path, sample)) = first_sample(&files, reading) else { return Ok(()) };
    let is_plain = is_mostly_plain(&sample);
    if sample.is_empty() {
        return Err(Failure::with_help(
            format_args!(
                "{}: the file has no rules, and no lines that show a format",
                path.display()
            ),
            format_args!("write one rule a line or, once it is a log, {SUGGEST}"),
        ));
    } else if is_surely_no_rules(&sample) || is_plain && sample.format().is_some() {
        adopt(&sample, &path.to_string_lossy(), &mut reading.parsing)?;
        *logs = Logs { rules: format!("@{AUTO}").into(), files: files.into(), ..*logs };
    } else if is_plain {
        let note = "is taken for rules, as no stock format fits it, and standard input for the log";
        let name = printable(&path.to_string_lossy()).into_owned();
        say(format_args!("note: {name} {note}\n  help: if it is a log, {SUGGEST}"));
    }
    Ok(())
}

fn recognise(files: &[PathBuf], reading: &mut Reading) -> Outcome<()> {
    let (path, sample) = first_sample(files, reading)?;
    let name =
        if path == Path::new(STANDARD) { "standard input".into() } else { path.to_string_lossy() };
    adopt(&sample, &name, &mut reading.parsing)
}

/// The sample of the first log that has any text, or else of the last.
fn first_sample(files: &[PathBuf], reading: &Reading) -> Outcome<(PathBuf, Sample)> {
    let inputs = Inputs::new(files, reading)?;
    let mut last = (PathBuf::from(STANDARD), Sample::default());
    for (input, path) in inputs.paths.iter().enumerate() {
        let sample = match path != Path::new(STANDARD) && path.is_file() {
            true => match Sample::of_file(&inputs.options, path) {
                Err(error) if inputs.may_skip(input, error.kind()) => continue,
                sample => sample?,
            },
            false => Sample::of_stream(&inputs.options, path, &reading.replays)?,
        };
        last = (path.clone(), sample);
        if !last.1.is_empty() {
            break;
        }
    }
    Ok(last)
}

fn adopt(sample: &Sample, name: &str, parsing: &mut Parsing) -> Outcome<()> {
    let format = sample.format().ok_or_else(|| {
        let reason = if sample.is_empty() { ", which is empty" } else { "" };
        let flag = if sample.is_container { "; add --container to unwrap its lines" } else { "" };
        Failure::with_help(
            format_args!("no stock format fits {name}{reason}"),
            format_args!("{SUGGEST}, or choose one of `statistician formats`{flag}"),
        )
    })?;
    say(format_args!("format: {}", format.name()));
    parsing.detected = Some(format);
    parsing.container |= sample.is_container;
    Ok(())
}

/// A pipe would be used up by a look at it.
fn may_be_rule_file(path: &Path) -> bool {
    let is_book = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    !is_book && path != Path::new(STANDARD) && (path.is_file() || path.is_dir())
}

fn is_mostly_plain(sample: &Sample) -> bool {
    2 * sample.lines().filter(|line| has_field(line)).count() < sample.lines().count()
}

fn is_surely_no_rules(sample: &Sample) -> bool {
    sample.lines().count() > MAX_LINES_WITHOUT_FIELDS && !sample.lines().any(has_field)
}

/// Whether the line, as a rule, holds a valid placeholder.
fn has_field(line: &str) -> bool {
    line.contains('<') && {
        let (kind, faults) = Kind::parse([line], Dialect::RUNTIME, |_| None);
        kind.rules[0]
            .placeholders
            .iter()
            .any(|field| !faults.iter().any(|(_, fault)| field.span.contains(&fault.span.start)))
    }
}

/// Whether standard input is a pipe or a file, and so may hold a log.
#[cfg(unix)]
fn has_piped_input() -> bool {
    use std::os::unix::fs::FileTypeExt;
    let metadata = same_file::Handle::stdin().and_then(|input| input.as_file().metadata());
    metadata.is_ok_and(|input| !input.file_type().is_char_device())
}

#[cfg(not(unix))]
fn has_piped_input() -> bool {
    !std::io::IsTerminal::is_terminal(&std::io::stdin())
}
