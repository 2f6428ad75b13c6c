//! Checks that each `#[example]` lands where it stands.

use statistician_syntax::number::{self, Whole};
use statistician_syntax::{self as syntax, FieldType, Rule, caret, nearest};
use syn::LitStr;

use super::model::{Case, Item, Ruled};
use crate::errors::{Errors, drawn};

/// A struct or a variant that an example may land in.
pub struct Contender<'c> {
    pub ruled: &'c Ruled<'c>,
    /// `None` where an error has been reported for it.
    pub kind: Option<&'c syntax::Kind>,
    /// The fields that the user's own code converts.
    pub opaque: Vec<&'c str>,
    /// Whether one of its rules has been reported as unreachable.
    pub is_hidden: bool,
}

/// What a rule whose shape fits does with a line.
enum Outcome {
    Takes,
    /// Unless a conversion that cannot be run here refuses it.
    MayTake,
    /// A value does not convert: the name of its field, and its text.
    Refuses(String, String),
}

pub fn check(item: &Item<'_>, contenders: &[Contender<'_>], errors: &mut Errors) {
    for (index, own) in contenders.iter().enumerate().filter(|own| own.1.kind.is_some()) {
        for example in &own.ruled.examples {
            if fits_one(example, own.ruled.ident, std::slice::from_ref(own), errors)
                && !own.is_hidden
            {
                report_capture(example, own, &contenders[..index], errors);
            }
        }
    }
    if item.is_partial || contenders.iter().any(|contender| contender.kind.is_none()) {
        return;
    }
    let wraps = item.cases.iter().any(|case| matches!(case, Case::Wrapping { .. }));
    for example in &item.examples {
        if !wraps {
            fits_one(example, &item.input.ident, contenders, errors);
        } else if !fits_one(example, &item.input.ident, contenders, &mut Errors::default()) {
            let message = format_args!(
                "the example fits none of the rules written in `{}`",
                item.input.ident
            );
            errors.add(example, message, "the rules of a wrapped record cannot be seen from here: put its examples on its own type");
        }
    }
}

/// Whether a rule of the contenders may take the example. If not, that is reported.
fn fits_one(
    example: &LitStr,
    owner: &syn::Ident,
    contenders: &[Contender<'_>],
    errors: &mut Errors,
) -> bool {
    let text = example.value();
    let line = syntax::trim(&text);
    let mut refusal = None;
    for (rule, outcome) in contenders.iter().flat_map(|contender| contender.outcomes(line)) {
        let Outcome::Refuses(name, value) = outcome else { return true };
        refusal.get_or_insert((rule, name, value));
    }
    let help = "mend the rule, or the example";
    if let Some((rule, name, value)) = refusal {
        let (ty, span) = rule
            .placeholder(&name)
            .map(|found| (found.ty.to_string(), found.span.clone()))
            .unwrap_or_default();
        let message = format_args!(
            "the example fits a rule of `{owner}`, but {} does not convert to {ty}",
            nearest::quote(&value)
        );
        errors.add(example, drawn(message, rule, &span), help);
    } else {
        let rules = contenders.iter().flat_map(Contender::rules);
        let drawing =
            nearest::find(rules, line).map(|parting| parting.draw(line)).unwrap_or_default();
        errors.add(example, format_args!("the example fits no rule of `{owner}`\n{drawing}"), help);
    }
    false
}

/// Reports an earlier variant that certainly takes the example.
fn report_capture(
    example: &LitStr,
    own: &Contender<'_>,
    earlier: &[Contender<'_>],
    errors: &mut Errors,
) {
    let text = example.value();
    for contender in earlier {
        let mut outcomes = contender.outcomes(syntax::trim(&text));
        if let Some((rule, _)) = outcomes.find(|outcome| matches!(outcome.1, Outcome::Takes)) {
            let (own, other, rule) =
                (own.ruled.ident, contender.ruled.ident, caret::head(&rule.text, 68));
            let message = format_args!("the example of `{own}` lands in `{other}`\n  rule: {rule}");
            let help = format_args!(
                "the first rule that takes a line wins: move `{own}` above `{other}`, or narrow that rule"
            );
            return errors.add(example, message, help);
        }
    }
}

impl Contender<'_> {
    fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.kind.into_iter().flat_map(|kind| &kind.rules)
    }

    /// The rules whose shape fits the line.
    fn outcomes(&self, line: &str) -> impl Iterator<Item = (&Rule, Outcome)> {
        self.rules().filter_map(move |rule| Some((rule, self.outcome(rule, line)?)))
    }

    fn outcome(&self, rule: &Rule, line: &str) -> Option<Outcome> {
        // A macro runs unoptimised, where compiling a regex is slow.
        if !rule.required_literals().all(|(_, text)| line.contains(text)) {
            return None;
        }
        let captures = syntax::compile(&syntax::to_regex(rule)).captures(line)?;
        let mut outcome = Outcome::Takes;
        for ((name, placeholder), text) in rule.named().zip(captures.iter().skip(1)) {
            let text = text.map(|text| text.as_str());
            let Some(text) = text.filter(|text| {
                !(placeholder.may_be_missing && syntax::is_missing(text.as_bytes()))
            }) else {
                continue;
            };
            let converts = match &placeholder.ty {
                _ if self.opaque.contains(&name) => None,
                FieldType::Time(_) => None,
                FieldType::Int(int) => {
                    Some(Whole::decimal(text.as_bytes()).is_some_and(|whole| whole.fits(*int)))
                }
                FieldType::F32 => Some(number::float::<f32>(text).is_some()),
                FieldType::F64 => Some(number::float::<f64>(text).is_some()),
                _ => Some(true),
            };
            match converts {
                Some(true) => {}
                Some(false) => return Some(Outcome::Refuses(name.into(), text.into())),
                None => outcome = Outcome::MayTake,
            }
        }
        Some(outcome)
    }
}
