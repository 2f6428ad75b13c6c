//! A template as the text of a rule.

use super::names::{Namer, field_name};
use super::template::Part;
use super::tokens::{PLURAL, Token};
use super::values::{Typing, Values};

/// A value that is the same in this many lines, and reads as a name, is part of the wording.
const ENOUGH_TO_BE_FIXED: u64 = 5;

/// A part, or a bracket of an optional one.
enum Step<'p> {
    Fixed(&'p Token),
    Field(&'p Values, bool),
    Bracket(char),
}

/// A rule, and what orders it among the others.
pub(super) struct Written {
    pub rule: String,
    /// The characters of text that a line must have.
    pub specificity: usize,
}

/// `most_digits` is the most that any number in the template's `lines` has.
pub(super) fn write(parts: &[Part], lines: u64, most_digits: usize, mut namer: Namer) -> Written {
    let mut steps = Vec::new();
    flatten(parts, &mut steps);
    let mut written = Written { rule: String::new(), specificity: 0 };
    // Once a field can end early, a later one may be given another part of the line.
    let (mut may_stray, mut is_optional) = (false, false);
    for (index, step) in steps.iter().enumerate() {
        let (before, after) = (&steps[..index], &steps[index + 1..]);
        let start = written.rule.len();
        match *step {
            Step::Bracket(bracket) => {
                written.rule.push(bracket);
                (may_stray, is_optional) = (true, bracket == '[');
                continue;
            }
            Step::Fixed(Token::Word(word)) => push_escaped(word, &mut written.rule),
            Step::Fixed(Token::Mark(mark)) => push_escaped(&mark.to_string(), &mut written.rule),
            Step::Fixed(_) => written.rule.push(' '),
            Step::Field(values, _) if let Some(text) = wording(values, lines, before) => {
                push_escaped(text, &mut written.rule)
            }
            Step::Field(values, may_be_empty) => {
                let typing = values
                    .typing(may_stray.then_some(most_digits))
                    .filter(|typing| !is_version(typing, before));
                let (prefix, ty, suffix) =
                    typing.map_or(("", "", ""), |typing| (typing.prefix, typing.ty, typing.suffix));
                let name = namer.unique(&name(prefix, ty, suffix, before, after));
                let (mark, colon) =
                    (if may_be_empty { "?" } else { "" }, if ty.is_empty() { "" } else { ":" });
                written.rule += &format!("{prefix}<{name}{mark}{colon}{ty}>{suffix}");
                written.specificity += usize::from(!is_optional)
                    * (prefix.len() + suffix.len() + usize::from(!ty.is_empty()));
                may_stray |= may_be_empty;
                may_stray |= ty.is_empty()
                    && first_character(after).is_none_or(|next| values.may_contain(next));
                continue;
            }
        }
        written.specificity += usize::from(!is_optional) * (written.rule.len() - start) * 2;
    }
    written
}

fn flatten<'p>(parts: &'p [Part], steps: &mut Vec<Step<'p>>) {
    for part in parts {
        match part {
            Part::Fixed(token) => steps.push(Step::Fixed(token)),
            Part::Field { values, may_be_empty } => steps.push(Step::Field(values, *may_be_empty)),
            Part::Optional(inner) => {
                steps.push(Step::Bracket('['));
                flatten(inner, steps);
                steps.push(Step::Bracket(']'));
            }
        }
    }
}

fn push_escaped(text: &str, rule: &mut String) {
    for character in text.chars() {
        rule.extend(matches!(character, '[' | ']' | '<' | '>' | '\\').then_some('\\'));
        rule.push(character);
    }
}

/// The text of a value such as `ssh2` or `IPv6`, which only its digit set apart from a word.
fn wording<'v>(values: &'v Values, lines: u64, before: &[Step<'_>]) -> Option<&'v str> {
    let is_name = |text: &&str| {
        text.starts_with(|first: char| first.is_ascii_alphabetic())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && text.bytes().filter(u8::is_ascii_digit).count() == 1
    };
    let is_assigned = matches!(before, [.., Step::Fixed(Token::Mark('=' | '"'))]);
    let is_long = |text: &str| text.bytes().take_while(u8::is_ascii_alphabetic).count() >= 3;
    values
        .constant()
        .filter(is_name)
        .filter(|text| !is_assigned && (lines >= ENOUGH_TO_BE_FIXED || is_long(text)))
}

/// As a float, version `3.10` would be `3.1`.
fn is_version(typing: &Typing<'_>, before: &[Step<'_>]) -> bool {
    let is_announced = nearest_word(before.iter().rev())
        .map(str::to_lowercase)
        .is_some_and(|word| word.ends_with("version") || matches!(&*word, "v" | "ver" | "release"));
    typing.ty == "f64" && (is_announced || !typing.prefix.is_empty())
}

fn first_character(steps: &[Step<'_>]) -> Option<char> {
    match steps.first()? {
        Step::Fixed(Token::Word(word)) => word.chars().next(),
        Step::Fixed(Token::Mark(mark)) => Some(*mark),
        Step::Fixed(_) => Some(' '),
        Step::Field(..) | Step::Bracket(_) => None,
    }
}

/// The nearest word, unless another field comes first.
fn nearest_word<'s>(steps: impl Iterator<Item = &'s Step<'s>>) -> Option<&'s str> {
    match steps
        .take(4)
        .find(|step| matches!(step, Step::Field(..) | Step::Fixed(Token::Word(_))))?
    {
        Step::Fixed(Token::Word(word)) => Some(word),
        _ => None,
    }
}

fn name(prefix: &str, ty: &str, suffix: &str, before: &[Step<'_>], after: &[Step<'_>]) -> String {
    let previous = nearest_word(before.iter().rev()).and_then(field_name);
    let is_keyed =
        before.iter().rev().take(3).any(|step| matches!(step, Step::Fixed(Token::Mark('=' | ':'))));
    let is_number = ty.starts_with(['u', 'f']) || matches!(ty, "i64" | "i128");
    // A number is often followed by what it counts.
    let counted = match after {
        _ if !is_number => None,
        [_, _, Step::Fixed(Token::Mark('=' | ':')), ..] => None,
        [Step::Fixed(Token::Blanks), Step::Fixed(Token::Word(word)), rest @ ..] => {
            let is_plural = rest
                .iter()
                .take(2)
                .any(|step| matches!(step, Step::Fixed(token) if **token == PLURAL));
            field_name(word).map(|name| if is_plural { name + "s" } else { name })
        }
        _ => None,
    };
    let is_ip = |values: &Values| values.typing(None).is_some_and(|typing| typing.ty == "ip");
    let by_type = match (ty, before) {
        ("ip", _) => Some("ip"),
        (_, [.., Step::Field(values, _), Step::Fixed(Token::Mark(':'))])
            if is_number && is_ip(values) =>
        {
            Some("port")
        }
        _ => ty.starts_with("time").then_some("time"),
    };
    let choices = [
        previous.clone().filter(|_| is_keyed),
        by_type.map(String::from),
        field_name(prefix),
        counted.clone().filter(|word| word.ends_with('s')),
        previous,
        field_name(if suffix == "s" { "seconds" } else { suffix }),
        counted,
    ];
    choices
        .into_iter()
        .flatten()
        .next()
        .unwrap_or_else(|| if is_number { "number" } else { "value" }.into())
}
