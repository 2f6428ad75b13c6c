//! `@auto`, and a log that stands where the rules should.

use std::path::Path;

use statistician::Logs;
use statistician::formats::Format;
use statistician::logs::{Recognition, Sample};
use statistician::text::printable;

use crate::args::{STANDARD, has_piped_input};
use crate::failure::{Failure, Outcome, say};

pub const AUTO: &str = "auto";

const SUGGEST: &str = "draft rules for it with `statistician suggest`";

/// No rule file has so many lines without a single field.
const MAX_LINES_WITHOUT_FIELDS: usize = 50;

/// The most logs that are named beside their format.
const MAX_NAMED: usize = 3;

/// The failure for a log that no format fits.
pub fn refusal(sample: &Sample) -> Failure {
    let path = sample.path();
    let name = if path == STANDARD { "standard input".into() } else { path.to_string_lossy() };
    let reason = if sample.lines().is_empty() { ", which is empty" } else { "" };
    let has_columns = sample.lines().first().is_some_and(|first| first.trim().contains("  "));
    let flag = match (sample.is_container(), has_columns) {
        (true, _) => "; add --container to unwrap its lines",
        (false, true) => "; `@table` reads aligned columns",
        (false, false) => "",
    };
    Failure::with_help(
        format_args!("no stock format fits {name}{reason}"),
        format_args!("{SUGGEST}, or choose one of `statistician formats`{flag}"),
    )
}

/// Names each format that was found and, where there are several, its logs.
pub fn announce(found: &Recognition, logs: &Logs) {
    let mut formats: Vec<(Format, Vec<&Path>)> = Vec::new();
    for (format, path) in found.formats().iter().zip(logs.paths()) {
        match formats.iter_mut().find(|known| Some(known.0) == *format) {
            Some((_, paths)) => paths.push(path),
            None => formats.extend(format.map(|format| (format, vec![path]))),
        }
    }
    for (format, paths) in &formats {
        let mut names: Vec<String> =
            paths.iter().take(MAX_NAMED).map(|it| it.display().to_string()).collect();
        names
            .extend((paths.len() > MAX_NAMED).then(|| format!("{} more", paths.len() - MAX_NAMED)));
        let logs =
            if formats.len() > 1 { format!(" ({})", names.join(", ")) } else { String::new() };
        say(format_args!("format: {format}{}", printable(&logs)));
    }
    found
        .warnings()
        .iter()
        .filter(|_| !formats.is_empty())
        .for_each(|it| say(format_args!("warning: {it}")));
}

/// Whether the first argument is a log, whatever follows it. An empty file is no book of rules.
pub fn is_log(path: &Path, may_be_empty: bool) -> bool {
    path == STANDARD
        || path.is_dir()
        || may_be_empty && may_be_rule_file(path) && path.metadata().is_ok_and(|it| it.len() == 0)
        || hint(path).is_some()
}

/// Advice for a file of rules that is most likely a log.
pub fn hint(path: &Path) -> Option<String> {
    let sample =
        (may_be_rule_file(path) && path.is_file()).then(|| Logs::open([path])?.sample())?;
    let sample = sample.ok().filter(is_mostly_plain)?;
    let advice = match sample.format() {
        Some(format) => format!("put `@auto` or `@{}` before it", format.name()),
        None => is_surely_no_rules(&sample).then_some(SUGGEST)?.into(),
    };
    Some(format!("{} looks like a log, not like rules: {advice}", path.display()))
}

/// Whether the only argument may be a log, since there is none on standard input either.
pub fn may_be_lone_log(path: &Path) -> bool {
    !has_piped_input() && may_be_rule_file(path)
}

/// Whether the sample of such an argument shows that it is one.
pub fn is_lone_log(sample: &Sample) -> Outcome<bool> {
    let name = printable(&sample.path().to_string_lossy()).into_owned();
    if sample.lines().is_empty() {
        return Err(Failure::with_help(
            format_args!("{name}: the file has no rules, and no lines that show a format"),
            format_args!("write one rule a line or, once it is a log, {SUGGEST}"),
        ));
    }
    let is_plain = is_mostly_plain(sample);
    let is_log = is_surely_no_rules(sample) || is_plain && sample.format().is_some();
    if is_plain && !is_log {
        let note = "is taken for rules, as no stock format fits it, and standard input for the log";
        say(format_args!("note: {name} {note}\n  help: if it is a log, {SUGGEST}"));
    }
    Ok(is_log)
}

/// Whether few of the first lines of a file have a field.
pub fn has_no_rules(path: &Path) -> bool {
    let sample = may_be_rule_file(path).then(|| Logs::open([path])?.sample());
    sample.is_some_and(|it| it.is_ok_and(|sample| is_mostly_plain(&sample)))
}

/// A pipe would be used up by a look at it.
fn may_be_rule_file(path: &Path) -> bool {
    let is_book = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    !is_book && path != STANDARD && (path.is_file() || path.is_dir())
}

fn is_mostly_plain(sample: &Sample) -> bool {
    2 * sample.lines_like_rules() < sample.lines().len()
}

fn is_surely_no_rules(sample: &Sample) -> bool {
    sample.lines().len() > MAX_LINES_WITHOUT_FIELDS && sample.lines_like_rules() == 0
}
