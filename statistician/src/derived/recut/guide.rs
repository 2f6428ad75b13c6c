//! What a field needs of its text, which rules a cut out before anything is converted.
//!
//! A macro cannot see the rules of a nested type, or the length of an array that is a constant. So
//! these are learnt from the first error of the field.

use statistician_syntax::types::{Form, List};
use statistician_syntax::{Node, NodeKind, Placeholder};

use crate::derived::context::Context;
use crate::explain::Cause;
use crate::matcher::{Matcher, Scratch};
use crate::rules::Attempts;

#[derive(Clone, Copy)]
pub(super) enum Guide {
    /// One of these rules has the shape of the text.
    Rules(&'static Matcher),
    /// The text is such a list, with so many items.
    Length(&'static List, usize),
}

pub(super) enum Verdict {
    MayFit,
    WrongText,
    /// No text that starts here can fit.
    WrongStart,
}

impl Guide {
    pub fn of(cause: &Cause, placeholder: &'static Placeholder) -> Option<Self> {
        match (cause, placeholder.ty.as_list()) {
            _ if placeholder.mark.is_some() => None,
            (Cause::Length(length, _), Some(list)) => Some(Self::Length(list, *length as usize)),
            (Cause::Nested(inner), None) => {
                let matcher = inner.static_matcher()?;
                // A type whose one rule is `<0>` needs what its field needs.
                let of_field = || {
                    let [only] = matcher.rules() else { return None };
                    let [Node { kind: NodeKind::Field(index), .. }] = only.rule().nodes[..] else {
                        return None;
                    };
                    let field =
                        Some(&only.rule().placeholders[index]).filter(|it| !it.may_be_missing)?;
                    Self::of(&inner.error()?.cause, field)
                };
                of_field().or(Some(Self::Rules(matcher)))
            }
            _ => None,
        }
    }

    /// `rest` is the line from the start of `text` on.
    pub fn judge(self, text: &str, rest: &str, context: &Context<'_>) -> Verdict {
        if matches!(self, Self::Rules(matcher) if start_length(matcher, rest).is_none()) {
            return Verdict::WrongStart;
        }
        context.look_at(text);
        let may_fit = match self {
            Self::Rules(matcher) => {
                let mut scratch = Scratch::take();
                let fits = Attempts::default().next_match(matcher, text, &mut scratch).is_some();
                scratch.keep();
                fits
            }
            Self::Length(list, length) => {
                let mut count = 0;
                let cut = list.split(text, drop, |_, _| {
                    count += 1;
                    if count > length { Err(()) } else { Ok(()) }
                });
                // An item of a Rust type, or of a phrase, may run on over a separator.
                let may_run_on = list.item.form() == Form::Text || list.item.phrase().is_some();
                if cut.is_ok() { count == length } else { may_run_on || count <= length }
            }
        };
        if may_fit { Verdict::MayFit } else { Verdict::WrongText }
    }
}

/// The most bytes at the start of a text that are the first words of a rule. `None` if no rule can
/// start so, whatever follows.
pub(super) fn start_length(matcher: &Matcher, text: &str) -> Option<usize> {
    let (text, mut longest) = (text.trim_start_matches([' ', '\t']).as_bytes(), None);
    for rule in matcher.rules() {
        for prefix in &rule.prefixes {
            // Only the first word is certain, since a space stands for any run of blanks.
            let word = prefix.split(|byte| *byte == b' ').next().unwrap_or_default();
            if text.starts_with(word) || matcher.keeps_tabs {
                let common = prefix.iter().zip(text).take_while(|(one, other)| one == other);
                longest = longest.max(Some(common.count()));
            }
        }
    }
    longest
}
