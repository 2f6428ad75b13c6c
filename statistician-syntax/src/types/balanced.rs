//! `balanced`: text in which the bracket before the field is balanced.

use super::{Parsed, SharedType, Type, Written, bad_type};
use crate::error::MAX_DEPTH;

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

struct Balanced(char, char);

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let brackets = BRACKETS.into_iter().find(|brackets| Some(brackets.0) == written.after);
    (written.text == "balanced").then(|| {
        brackets.map(|(open, close)| SharedType::new(Balanced(open, close))).ok_or_else(|| {
            let help =
                r"it balances the `(`, `\[`, `{` or `\<` that it follows, as in `(<why:balanced>)`";
            bad_type("`balanced` needs a bracket just before the field", help, written.text)
        })
    })
}

impl Type for Balanced {
    fn name(&self) -> String {
        "balanced".into()
    }

    /// As short as it can be, as any text is.
    fn regex(&self) -> String {
        let [open, close] =
            [self.0, self.1].map(|bracket| regex_syntax::escape(&bracket.to_string()));
        let plain = format!("[^{open}{close}]");
        let around = |inner, _| format!("{open}{plain}*(?:{inner}{plain}*)*{close}");
        format!("(?:{plain}|{})+?", (1..MAX_DEPTH).fold(format!("{open}{plain}*{close}"), around))
    }

    fn description(&self) -> String {
        format!("text with balanced `{}{}`", self.0, self.1)
    }

    fn hint(&self, rest: &str) -> Option<String> {
        rest.starts_with(self.0)
            .then(|| format!("its brackets must close, within {MAX_DEPTH} levels"))
    }
}
