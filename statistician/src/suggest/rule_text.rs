//! Writes and rewrites the text of rules.

use statistician_syntax as syntax;

/// The rule that takes this text.
pub(super) fn escaped(text: &str) -> String {
    let mut rule = String::new();
    for character in text.chars() {
        rule.extend(matches!(character, '[' | ']' | '<' | '>' | '\\').then_some('\\'));
        rule.push(character);
    }
    rule
}

/// Replaces each named placeholder of a rule that starts with no blank, where `replace` has a text.
pub(super) fn rewrite(
    rule: &str,
    replace: impl Fn(&str, &syntax::Placeholder) -> Option<String>,
) -> String {
    let (kind, _) = syntax::ParsedKind::parse([rule], syntax::Dialect::RUNTIME, |_| None);
    let (mut rewritten, mut done) = (String::new(), 0);
    for (name, placeholder) in kind.rules[0].named() {
        if let Some(text) = replace(name, placeholder) {
            rewritten.extend([&rule[done..placeholder.span.start], &text]);
            done = placeholder.span.end;
        }
    }
    rewritten + &rule[done..]
}
