//! A template as the text of a rule.

use statistician_syntax::SharedType;

use crate::suggest::cluster::template::{Field, Part};
use crate::suggest::names::Namer;
use crate::suggest::naming::names;
use crate::suggest::naming::place::Place;
use crate::suggest::naming::step::Step;
use crate::suggest::rule_text::escaped;
use crate::suggest::tokens::Token;
use crate::suggest::tokens::records::More;
use crate::suggest::tokens::values::Typing;
use crate::suggest::vocabulary::is_among;

/// However few of these a log has, the next may have another.
const OPEN_ENDED: &str = "user username account name host client id key file path tag label";

/// A rule, and what orders it among the others.
pub(super) struct Written {
    pub rule: String,
    /// The characters of text that a line must have.
    pub specificity: usize,
}

/// `most_digits` is the most that any number in the template's lines has.
pub(super) fn write(parts: &[Part], more: More, most_digits: usize, mut namer: Namer) -> Written {
    let mut steps = Vec::new();
    flatten(parts, &mut steps);
    let (mut rule, mut specificity, mut last_name) = (String::new(), 0, String::new());
    // Once a field can end early, a later one may be given another part of the line.
    let (mut may_stray, mut is_optional) = (false, false);
    for (index, step) in steps.iter().enumerate() {
        let (before, after) = (&steps[..index], &steps[index + 1..]);
        let (text, weight) = match *step {
            Step::Bracket(bracket) => {
                (may_stray, is_optional) = (true, bracket == '[');
                (bracket.into(), 0)
            }
            Step::Fixed(token) => {
                let text = text_of(token);
                (escaped(&text), text.len() * 2)
            }
            Step::Field(field) => {
                let typing = typing(field, may_stray.then_some(most_digits), before);
                let place = Place { field, typing, before, after, last_name: &last_name };
                let name = namer.first_free(&names(&place));
                let ty = written_type(&place, &name);
                let is_missing =
                    field.may_be_empty || field.values.has_dash && field.separator.is_none();
                let (mark, colon) =
                    (if is_missing { "?" } else { "" }, if ty.is_empty() { "" } else { ":" });
                let Typing { prefix, suffix, .. } = typing;
                let text = format!("{prefix}<{name}{mark}{colon}{ty}>{suffix}");
                let next = after.first().and_then(first_character);
                may_stray |= is_missing;
                may_stray |= field.separator.as_ref().is_some_and(|separator| {
                    typing.ty.is_empty() || next.is_none_or(|next| separator.starts_with(next))
                });
                may_stray |=
                    ty.is_empty() && next.is_none_or(|next| field.values.may_contain(next));
                last_name = name;
                (text, prefix.len() + suffix.len() + usize::from(!ty.is_empty()))
            }
        };
        rule += &text;
        specificity += if is_optional { 0 } else { weight };
    }
    rule.extend(more.name().map(|name| format!("[\n<{}>]", namer.unique(name))));
    Written { rule, specificity }
}

fn flatten<'p>(parts: &'p [Part], steps: &mut Vec<Step<'p>>) {
    for part in parts {
        match part {
            Part::Fixed(token) => steps.push(Step::Fixed(token)),
            Part::Field(field) => steps.push(Step::Field(field)),
            Part::Optional(inner) => {
                steps.push(Step::Bracket('['));
                flatten(inner, steps);
                steps.push(Step::Bracket(']'));
            }
        }
    }
}

fn text_of(token: &Token) -> String {
    match token {
        Token::Word(word) => word.to_string(),
        Token::Mark(mark) => mark.to_string(),
        Token::Blanks | Token::Value => " ".into(),
    }
}

fn first_character(step: &Step<'_>) -> Option<char> {
    if let Step::Fixed(token) = step { text_of(token).chars().next() } else { None }
}

/// The type of the field's values, unless its place rules that out.
fn typing<'f>(field: &'f Field, stray_digits: Option<usize>, before: &[Step<'_>]) -> Typing<'f> {
    let typing = field.values.typing(stray_digits).unwrap_or_default();
    // Text around the value would be missing from a dash, and from all items of a list but one.
    let must_be_bare = field.may_be_empty || field.values.has_dash || field.separator.is_some();
    let has_affix = !typing.prefix.is_empty() || !typing.suffix.is_empty();
    // As a float, version `3.10` would be `3.1`.
    let word = before.iter().rev().take(4).find_map(Step::word).unwrap_or_default();
    let is_version = matches!(typing.ty, "f64" | "ip")
        && (word.to_lowercase().ends_with("version") || is_among(word, "v ver release revision"));
    if must_be_bare && has_affix || is_version { Typing::default() } else { typing }
}

/// What stands after the colon of the placeholder.
fn written_type(place: &Place<'_>, name: &str) -> String {
    let (Field { values, separator, .. }, ty) = (place.field, place.typing.ty);
    if let Some(separator) = separator {
        let item = if ty.is_empty() && separator == " " { "word" } else { ty };
        return format!("{item}{}{separator}...", if values.has_dash { "?" } else { "" });
    }
    if let Some(unit) = place.unit_of_time().filter(|_| matches!(ty, "u32" | "f64")) {
        return format!("duration({unit})");
    }
    let is_closed = ty.is_empty() && !name.split('_').any(|word| is_among(word, OPEN_ENDED));
    let choice = values.choices().filter(|_| is_closed).map(|words| words.join("|"));
    // Words that are all names of types are no choice.
    choice.filter(|choice| SharedType::named(choice).is_some()).unwrap_or_else(|| ty.into())
}
