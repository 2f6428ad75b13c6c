//! What is allowed in a rule, but most likely not meant.

use crate::ast::{Node, NodeKind};
use crate::rule::Rule;
use crate::text::Span;
use crate::types::Form;

/// A likely mistake.
#[derive(Clone, Debug)]
pub struct Lint {
    /// Where in the rule.
    pub span: Span,
    /// What the rule does there.
    pub message: String,
    /// What to write instead.
    pub help: String,
}

/// The first likely mistake of each sort.
pub fn lints(rule: &Rule) -> impl Iterator<Item = Lint> {
    // What stands inside a placeholder is not the rule's text.
    let mut text = rule.text.clone();
    for placeholder in rule.placeholders.iter().filter(|it| it.span.end <= rule.text.len()) {
        text.replace_range(placeholder.span.clone(), &"\0".repeat(placeholder.span.len()));
    }
    let regex = pasted_regex(&text);
    [
        regex.is_none().then(|| unescaped_brackets(rule)).flatten(),
        regex,
        braces(rule, &text),
        undefined_phrase(rule),
    ]
    .into_iter()
    .flatten()
}

/// `<a:@b, ...>`, where there is no phrase `b`.
fn undefined_phrase(rule: &Rule) -> Option<Lint> {
    rule.placeholders.iter().find_map(|placeholder| {
        let name = placeholder.ty.as_list()?.undefined_phrase()?;
        Some(Lint {
            span: placeholder.span.clone(),
            message: format!("there is no phrase `{name}`, so this is a list of text whose separator starts with `@{name}`"),
            help: r"define the phrase, or write `\@` if that is the separator".into(),
        })
    })
}

/// `[<level>] <text>` and `sshd[<pid:u32>]:`, but not `[<level> ]<text>` or `eth[<n:u8>]`.
fn unescaped_brackets(rule: &Rule) -> Option<Lint> {
    let is_blanks = |node: &Node| matches!(node.kind, NodeKind::Blanks);
    rule.nodes.iter().enumerate().find_map(|(index, Node { kind, span })| {
        let NodeKind::Alternatives(branches) = kind else { return None };
        let [inside, nothing] = &branches[..] else { return None };
        let (text, place) = rule.source(span);
        let is_tight = nothing.is_empty() && !is_blanks(inside.first()?) && !is_blanks(inside.last()?);
        let stands_alone = (index == 0 || is_blanks(&rule.nodes[index - 1])) && rule.nodes.get(index + 1).is_some_and(is_blanks);
        let is_lone_field = matches!(inside[..], [Node { kind: NodeKind::Field(field), .. }]
            if rule.placeholders[field].ty.form() == Form::Text || text[place.end..].starts_with(':'));
        (is_tight && (stands_alone || is_lone_field)).then(|| Lint {
            span: span.clone(),
            message: "these brackets make an optional part, and take no brackets of the line".into(),
            help: format!(r"if the log has them, write `\[{}\]`", &text[place.start + 1..place.end - 1]),
        })
    })
}

fn pasted_regex(text: &str) -> Option<Lint> {
    const SIGNS: [&str; 14] = [
        r"\d+", r"\w+", r"\s+", r"\S+", r"\d*", r"\w*", r"\s*", r"\S*", r"\d{", "(.*", "(.+",
        "(?:", "[^", "-9]+",
    ];
    let found = SIGNS
        .iter()
        .filter_map(|sign| text.find(sign).map(|at| at..at + sign.len()))
        .min_by_key(|span| span.start);
    let loose = || [" .*", " .+"].iter().find_map(|sign| text.find(sign)).map(|at| at + 1..at + 3);
    let anchored = || (text.starts_with('^') && text.ends_with('$')).then_some(0..1);
    found.or_else(loose).or_else(anchored).map(|span| Lint {
        span,
        message: "this looks like a regex, but a rule takes it as plain text".into(),
        help: r"write a field, as in `<name>`, `<n:u32>` or `<id:/\w+/>`".into(),
    })
}

/// `{n}` as `format!` has it, and grok's `%{INT:n}`.
fn braces(rule: &Rule, text: &str) -> Option<Lint> {
    text.match_indices('{').find_map(|(start, _)| {
        let rest = &text[start + 1..];
        let inside = &rest[..rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c))?];
        let is_grok = text[..start].ends_with('%');
        let name = inside.split(':').nth(is_grok.into()).filter(|name| !name.is_empty());
        let is_field = name.map_or(rule.placeholders.is_empty(), |name| {
            !name.starts_with(|c: char| c.is_ascii_digit())
        });
        (is_field && rest[inside.len()..].starts_with('}')).then(|| Lint {
            span: start - usize::from(is_grok)..start + inside.len() + 2,
            message: "braces are plain text in a rule, and make no field".into(),
            help: format!("a field is written `<{}>`", name.unwrap_or("name")),
        })
    })
}
