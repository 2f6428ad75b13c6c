//! Recognises the header that the lines of a log share, and writes it as an envelope.

use std::collections::BTreeSet;

use once_cell::sync::Lazy;
use regex::Regex;
use statistician_syntax as syntax;

use super::names::Namer;
use super::stamps::{STAMPS, stamp_at};
use crate::rules::RuleSet;

/// The share of lines, in percent, that must have a first column, and of those each further one.
const FIRST_SHARE: usize = 60;
const FURTHER_SHARE: usize = 95;
const MAX_COLUMNS: usize = 10;

const LEVEL: &str = "(?:(?i-u:trace|debug|verbose|fine[rst]*|info|log|notice|warn|warning|err|error|severe|crit|critical|alert|emerg|fatal|panic)|[VDIWEF])";
const PROCESS: &str = r"[^\s\[\]]+(?:\[(?:0|[1-9][0-9]*)\])?:[ \t]";

/// How a column looks, with what must follow it outside its group, and its part of the envelope.
const COLUMNS: [(&str, &str); 14] = [
    (r"({LEVEL}){SEP}", "<level:word>"),
    (r"(\[{LEVEL}\]){SEP}", r"\[<level:word>\]"),
    (r"({LEVEL}:){SEP}", "<level:word>:"),
    (
        r"([0-9]+[-/:][0-9][0-9/.:,-]*|[0-9]{4}\.[0-9.]{5}|[0-9]{6}|[0-9]{8,}(?:\.[0-9]+)?){SEP}",
        "<stamp:word>",
    ),
    (r"([1-9][0-9]{0,6}|0){SEP}", "<pid:u32>"),
    (r"(\[[1-9][0-9]{0,6}\]){SEP}", r"\[<pid:u32>\]"),
    (r"(-){SEP}", "-"),
    (r"(UTC|GMT|[A-Z]{1,3}[SD]T|[CEW]ET){SEP}", "<zone:word>"),
    (r"([^\s\[\]]+\[(?:0|[1-9][0-9]*)\]:){SEP}", r"<process:word>\[<pid:u32>\]:"),
    (r"([^\s\[\]]+)[ \t]+{PROCESS}", "<host:word>"),
    (r"([^\s\[\]]+:){SEP}", "<source:word>:"),
    (r"([^\s\[\]]+(?:\[(?:0|[1-9][0-9]*)\])?:){SEP}", r"<process>[\[<pid:u32>\]]:"),
    (r"(\[.+?\]){SEP}", r"\[<context>\]"),
    (r"([^|]+)\|", "<column>"),
];

/// Each column with each separator that it can have.
static CHOICES: Lazy<Vec<(Regex, String)>> = Lazy::new(|| {
    let mut choices = Vec::new();
    for (pattern, piece) in COLUMNS {
        let pattern =
            format!("^{}", pattern.replace("{LEVEL}", LEVEL).replace("{PROCESS}", PROCESS));
        let compile = |separator| syntax::compile(&pattern.replace("{SEP}", separator));
        if !pattern.ends_with('|') {
            choices.push((compile(r"[ \t]"), format!("{piece} ")));
        }
        if pattern.ends_with('|') || pattern.ends_with("{SEP}") {
            // A word would run on over the next bars.
            choices.push((compile(r"\|"), format!("{}|", piece.replace(":word", ""))));
        }
    }
    choices
});

/// An envelope that is worked out from the first lines, and then loosened until all lines fit.
#[derive(Clone, Debug)]
pub(super) struct Header {
    /// The rule for everything before the message.
    rule: String,
    strict: RuleSet,
    /// Cuts lines as `strict` does, but converts nothing.
    lenient: RuleSet,
    is_optional: bool,
    /// The typed fields that have refused a value.
    untyped: BTreeSet<String>,
}

impl Header {
    pub fn recognise(lines: &[String]) -> Option<Self> {
        // Indented lines, such as those of a stack trace, continue a record.
        let is_record = |line: &&String| !line.starts_with([' ', '\t']);
        let mut rests: Vec<&str> =
            lines.iter().filter(is_record).map(|line| syntax::trim_line(line)).collect();
        let mut rule = stamp_column(&mut rests).unwrap_or_default();
        let mut namer = Namer::avoiding(["message", "time"].into_iter());
        for _ in 0..MAX_COLUMNS {
            // A column that all lines have comes before a closer one that most have.
            let least = if rule.is_empty() { FIRST_SHARE } else { FURTHER_SHARE };
            let Some(column) = [100, least]
                .into_iter()
                .find_map(|share| next_column(&mut rests, rule.is_empty(), share))
            else {
                break;
            };
            rule += &rename(&column, |name, ty| format!("<{}{ty}>", namer.unique(name)));
            if column.ends_with(": ") && !column.starts_with("<level") {
                break;
            }
        }
        let compile = |rule: &str| RuleSet::new([format!("{rule}<message>")]).ok();
        let (strict, lenient) =
            (compile(&rule)?, compile(&rename(&rule, |_, ty| format!("<_{ty}>")))?);
        (!rule.is_empty()).then_some(Self {
            rule,
            strict,
            lenient,
            is_optional: false,
            untyped: BTreeSet::new(),
        })
    }

    /// What the finished envelope will give the kinds of this line.
    pub fn message<'l>(&mut self, line: &'l str) -> &'l str {
        let Some(message) = self.lenient.find(line, |fit| Ok(fit.text(0))).flatten() else {
            self.is_optional = true;
            return line;
        };
        while let Some(field) =
            self.strict.parse(line).err().as_ref().and_then(|mismatch| mismatch.field())
        {
            self.untyped.insert(field.to_owned());
            match RuleSet::new([self.loosened() + "<message>"]) {
                Ok(loosened) => self.strict = loosened,
                Err(_) => break,
            }
        }
        message
    }

    pub fn envelope(&self) -> String {
        let rule = self.loosened();
        if self.is_optional { format!("[{rule}]<message>") } else { rule + "<message>" }
    }

    /// The rule, with the bare shape of their type for the fields that have refused a value.
    fn loosened(&self) -> String {
        rewrite(&self.rule, |name, placeholder| match self.untyped.contains(name) {
            true => {
                format!("<{name}:/{}/>", placeholder.ty.regex().replace('/', r"\/"))
            }
            false => self.rule[placeholder.span.clone()].to_owned(),
        })
    }
}

/// Replaces each named placeholder of a rule that starts with no blank.
pub(super) fn rewrite(
    rule: &str,
    mut replace: impl FnMut(&str, &syntax::Placeholder) -> String,
) -> String {
    let (kind, _) = syntax::Kind::parse([rule], syntax::Dialect::RUNTIME, |_| None);
    let (mut rewritten, mut done) = (String::new(), 0);
    for (name, placeholder) in kind.rules[0].named() {
        rewritten += &rule[done..placeholder.span.start];
        rewritten += &replace(name, placeholder);
        done = placeholder.span.end;
    }
    rewritten + &rule[done..]
}

/// As [`rewrite`], from a placeholder's name and what is written between that and its `>`.
pub(super) fn rename(rule: &str, mut replace: impl FnMut(&str, &str) -> String) -> String {
    rewrite(rule, |name, placeholder| {
        replace(name, &rule[placeholder.span.start + 1 + name.len()..placeholder.span.end - 1])
    })
}

/// Keeps the `rests` that `cut` shortens, and says so, if those are at least `share` percent.
fn advance<'l>(
    rests: &mut Vec<&'l str>,
    share: usize,
    cut: impl Fn(&'l str) -> Option<&'l str>,
) -> bool {
    let shortened: Vec<&str> = rests
        .iter()
        .filter_map(|rest| cut(rest))
        .map(syntax::trim)
        .filter(|rest| !rest.is_empty())
        .collect();
    let is_shared = !shortened.is_empty() && shortened.len() * 100 >= rests.len() * share;
    if is_shared {
        *rests = shortened;
    }
    is_shared
}

fn stamp_column(rests: &mut Vec<&str>) -> Option<String> {
    const FRAMES: [(&str, &str); 6] =
        [("", " "), ("", "\t"), ("", ": "), ("", ", "), ("", "|"), ("[", "] ")];
    fn framed<'l>(rest: &'l str, (open, close): (&str, &str)) -> Option<(usize, &'l str)> {
        let rest = rest.strip_prefix(open)?;
        let (stamp, end) = stamp_at(rest, 0)?;
        Some((stamp, rest[end..].strip_prefix(close)?))
    }
    FRAMES.into_iter().find_map(|frame| {
        let stamps: BTreeSet<usize> =
            rests.iter().filter_map(|rest| Some(framed(rest, frame)?.0)).collect();
        let is_shared = |stamp: &usize| {
            advance(rests, FIRST_SHARE, |rest| {
                framed(rest, frame).filter(|found| found.0 == *stamp).map(|found| found.1)
            })
        };
        let stamp = STAMPS[stamps.into_iter().find(is_shared)?];
        let [open, close] = [frame.0, frame.1]
            .map(|text| text.replace('[', r"\[").replace(']', r"\]").replace('\t', " "));
        Some(format!("{open}<time:{stamp}>{close}"))
    })
}

/// The part of the envelope for the next column, with its separator.
fn next_column(rests: &mut Vec<&str>, is_first: bool, share: usize) -> Option<String> {
    // Only a level or a stamp is evidence enough that there is a header at all.
    let mut choices = CHOICES
        .iter()
        .filter(|(_, piece)| !is_first || piece.contains("<level") || piece.contains("<stamp"));
    let found = choices.find(|(regex, _)| {
        advance(rests, share, |rest| Some(&rest[regex.captures(rest)?.get(1)?.end() + 1..]))
    });
    found.map(|(_, piece)| piece.clone())
}
