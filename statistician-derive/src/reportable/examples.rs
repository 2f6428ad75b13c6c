//! Checks that each `#[example]` lands where it stands.

use regex::{Regex, RegexBuilder};
use statistician_syntax::shape::CompactRegex;
use statistician_syntax::value::RawValue;
use statistician_syntax::{self as syntax, Rule, caret, divergence};
use syn::LitStr;

use super::model::{Case, Item, Ruled};
use crate::errors::{Errors, drawn};

/// A struct or a variant that an example may land in.
pub struct Candidate<'c> {
    pub ruled: &'c Ruled<'c>,
    /// `None` where an error has been reported for it.
    pub kind: Option<&'c syntax::ParsedKind>,
    /// The fields that the user's own code converts.
    pub opaque: Vec<&'c str>,
    /// Whether a function of the user's may refuse any record.
    pub has_check: bool,
    /// Whether one of its rules has been reported as unreachable.
    pub is_hidden: bool,
}

/// What a rule whose shape fits does with a line.
enum Outcome {
    Takes,
    /// Unless a conversion that cannot be run here refuses it.
    MayTake,
    /// A value does not convert: the name of its field, and its text.
    Invalid(String, String),
}

pub fn check(item: &Item<'_>, candidates: &[Candidate<'_>], errors: &mut Errors) {
    for (index, own) in candidates.iter().enumerate().filter(|own| own.1.kind.is_some()) {
        for example in &own.ruled.examples {
            if fits_one(example, own.ruled.ident, std::slice::from_ref(own), errors)
                && !own.is_hidden
            {
                report_capture(example, own, &candidates[..index], errors);
            }
        }
    }
    if item.is_partial || candidates.iter().any(|candidate| candidate.kind.is_none()) {
        return;
    }
    let wraps = item.cases.iter().any(|case| matches!(case, Case::Wrapping { .. }));
    for example in &item.examples {
        if !wraps {
            fits_one(example, &item.input.ident, candidates, errors);
        } else if !fits_one(example, &item.input.ident, candidates, &mut Errors::default()) {
            let message = format_args!(
                "the example fits none of the rules written in `{}`",
                item.input.ident
            );
            errors.add(example, message, "the rules of a wrapped record cannot be seen from here: put its examples on its own type");
        }
    }
}

/// Whether a rule of the candidates may take the example. If not, that is reported.
fn fits_one(
    example: &LitStr,
    owner: &syn::Ident,
    candidates: &[Candidate<'_>],
    errors: &mut Errors,
) -> bool {
    let text = example.value();
    let mut failure = None;
    let mut rules = Vec::new();
    for candidate in candidates {
        for rule in candidate.rules() {
            rules.push(rule);
            match candidate.outcome(rule, &text) {
                Some(Outcome::Takes | Outcome::MayTake) => return true,
                Some(Outcome::Invalid(name, value)) => {
                    failure.get_or_insert((rule, name, value));
                }
                None => {}
            }
        }
    }
    let help = "mend the rule, or the example";
    if let Some((rule, name, value)) = failure {
        let (ty, span) = rule
            .placeholder(&name)
            .map(|found| (found.ty.to_string(), found.span.clone()))
            .unwrap_or_default();
        let message = format_args!(
            "the example fits a rule of `{owner}`, but {} does not convert to {ty}",
            caret::quote(&value)
        );
        errors.add(example, drawn(message, rule, &span), help);
    } else {
        let drawing = divergence::find(&mut rules.into_iter(), &text, match_end)
            .map(|divergence| divergence.draw(&text))
            .unwrap_or_default();
        errors.add(example, format_args!("the example fits no rule of `{owner}`\n{drawing}"), help);
    }
    false
}

/// Reports an earlier variant that certainly takes the example.
fn report_capture(
    example: &LitStr,
    own: &Candidate<'_>,
    earlier: &[Candidate<'_>],
    errors: &mut Errors,
) {
    let text = example.value();
    for candidate in earlier {
        let takes = |rule: &&Rule| matches!(candidate.outcome(rule, &text), Some(Outcome::Takes));
        if let Some(rule) = candidate.rules().iter().find(takes) {
            let (own, other, rule) =
                (own.ruled.ident, candidate.ruled.ident, caret::head(&rule.text, 68));
            let message = format_args!("the example of `{own}` lands in `{other}`\n  rule: {rule}");
            let help = format_args!(
                "the first rule that takes a line wins: move `{own}` above `{other}`, or narrow that rule"
            );
            return errors.add(example, message, help);
        }
    }
}

impl Candidate<'_> {
    fn rules(&self) -> &[Rule] {
        self.kind.map_or(&[], |kind| &kind.rules)
    }

    /// `None` if the rule's shape does not fit the line.
    fn outcome(&self, rule: &Rule, text: &str) -> Option<Outcome> {
        // A macro runs unoptimised, where compiling a regex is slow.
        if !rule.properties.required_words().all(|word| text.contains(word)) {
            return None;
        }
        let (compact, regex) = compile(syntax::to_regex(rule));
        let mut groups = regex.capture_locations();
        let mut lines = rule.trimmings(text).map(|span| &text[span]);
        let line =
            lines.find(|line| regex.captures_read(&mut groups, &compact.text(line)).is_some())?;
        let mut outcome = if self.has_check { Outcome::MayTake } else { Outcome::Takes };
        for (index, (name, placeholder)) in rule.named().enumerate() {
            let is_opaque = self.opaque.iter().any(|opaque| name.split('.').next() == Some(opaque));
            // Only the library can cut a list of phrases.
            let is_unseen = placeholder.ty.as_list().is_some() && placeholder.ty.phrase().is_some();
            let text = groups.get(index + 1).map(|(start, end)| &line[start..end]);
            let Some(text) = text.filter(|text| {
                !(placeholder.may_be_missing && syntax::is_missing(text.as_bytes()))
            }) else {
                continue;
            };
            if is_unseen || placeholder.mark.is_some() {
                outcome = if is_unseen || is_opaque { Outcome::MayTake } else { outcome };
                continue;
            }
            match placeholder.ty.read(text).ok().as_ref().and_then(is_certain) {
                None => return Some(Outcome::Invalid(name.into(), text.into())),
                Some(is_certain) if !is_certain || is_opaque => outcome = Outcome::MayTake,
                Some(_) => {}
            }
        }
        Some(outcome)
    }
}

fn compile(regex: String) -> (CompactRegex, Regex) {
    let compact = CompactRegex::new(regex);
    let built = RegexBuilder::new(&compact.regex)
        .size_limit(usize::MAX)
        .nest_limit(syntax::REGEX_NESTING)
        .build();
    (compact, built.expect("a checked rule translates to a valid regex"))
}

fn match_end(regex: &str) -> divergence::MatchEnd {
    let (compact, regex) = compile(regex.into());
    Box::new(move |text| Some(regex.find(&compact.text(text))?.end()))
}

/// Whether a value is known to convert. `None` where it is known not to.
fn is_certain(value: &RawValue<'_>) -> Option<bool> {
    match value {
        // Only the calendar knows whether the date and the zone exist.
        RawValue::Time(_) | RawValue::Record(_) => Some(false),
        #[cfg(feature = "json")]
        RawValue::Json(text) => serde_json::from_str::<serde_json::Value>(text).ok().map(|_| true),
        #[cfg(not(feature = "json"))]
        RawValue::Json(_) => Some(false),
        RawValue::List(items) => items.iter().try_fold(true, |all, (item, _)| {
            Some(item.as_ref().map_or(Some(true), is_certain)? && all)
        }),
        RawValue::Text(_)
        | RawValue::Integer(_)
        | RawValue::F32(..)
        | RawValue::F64(_)
        | RawValue::Bool(_)
        | RawValue::Ip(_)
        | RawValue::Duration(_)
        | RawValue::Pairs(_) => Some(true),
    }
}
