//! From the values of a kind's fields back to a line.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

use crate::ast::{Node, NodeKind, Placeholder};
use crate::kind::ParsedKind;
use crate::parse::Rule;
use crate::shape;
use crate::text::is_missing;
use crate::types::Form;
use crate::value::RawValue;

/// The line of the first rule that has a place for every value, which are in the kind's order.
///
/// A record that its user has built may fit no rule. The first then writes what it can.
pub fn write<'k>(kind: &'k ParsedKind, values: &[Option<RawValue<'_>>]) -> String {
    let present = values.iter().flatten().count();
    let attempt = |rule: &'k Rule, is_strict| {
        let write = |fills_start| {
            Writer { kind, rule, values, is_strict, fills_start }.sequence(&rule.nodes)
        };
        // Lines are trimmed, so `[<a?>:] b` cannot do without its first part.
        write(false)
            .and_then(|line| if line.text.starts_with(' ') { write(true) } else { Some(line) })
    };
    let line = [true, false].into_iter().find_map(|is_strict| {
        kind.rules
            .iter()
            .filter_map(|rule| attempt(rule, is_strict))
            .find(|line| line.placed == present)
    });
    let Line { mut text, final_blanks, .. } =
        line.or_else(|| attempt(&kind.rules[0], false)).unwrap_or_default();
    // A run of blanks also takes the end of the line.
    text.truncate(text.len() - final_blanks);
    text
}

struct Writer<'w> {
    kind: &'w ParsedKind,
    rule: &'w Rule,
    values: &'w [Option<RawValue<'w>>],
    /// Whether every place needs a value of its shape. Otherwise one with no value gets a `-`.
    is_strict: bool,
    /// Whether an optional part at the start is written though it holds no value.
    fills_start: bool,
}

#[derive(Default)]
struct Line {
    text: String,
    /// The number of values in it.
    placed: usize,
    /// The spaces at its end that stand for runs.
    final_blanks: usize,
}

impl Writer<'_> {
    fn sequence(&self, nodes: &[Node]) -> Option<Line> {
        nodes.iter().try_fold(Line::default(), |line, node| {
            let next = self.node(node)?;
            let earlier_blanks =
                if next.text.len() == next.final_blanks { line.final_blanks } else { 0 };
            Some(Line {
                text: line.text + &next.text,
                placed: line.placed + next.placed,
                final_blanks: earlier_blanks + next.final_blanks,
            })
        })
    }

    fn node(&self, node: &Node) -> Option<Line> {
        let plain = |text: &str| Line { text: text.into(), ..Line::default() };
        match &node.kind {
            NodeKind::Literal(text) => Some(plain(text)),
            NodeKind::Blanks => Some(Line { final_blanks: 1, ..plain(" ") }),
            NodeKind::LineBreak => Some(plain("\n")),
            NodeKind::Field(index) => self.field(&self.rule.placeholders[*index]),
            // The first branch that holds the most values, and of an optional part that holds none, nothing.
            NodeKind::Alternatives(branches) => {
                let lines = branches
                    .iter()
                    .filter_map(|branch| Some((self.sequence(branch)?, branch.is_empty())));
                lines
                    .min_by_key(|(line, is_empty)| {
                        (
                            std::cmp::Reverse(line.placed),
                            *is_empty == (self.fills_start && node.span.start == 0),
                        )
                    })
                    .map(|line| line.0)
            }
        }
    }

    fn field(
        &self,
        Placeholder { name, ty, may_be_missing, span, .. }: &Placeholder,
    ) -> Option<Line> {
        let field = name.as_ref().and_then(|name| self.kind.position(name));
        let value = field.map(|at| self.values[at].as_ref());
        let follows_bracket = ["(", "{", r"\[", r"\<"].iter().any(|bracket| {
            self.rule.text[..span.start]
                .strip_suffix(bracket)
                .is_some_and(|before| !before.ends_with('<'))
        });
        let (text, placed) = match value {
            Some(Some(value)) => (ty.write(value), 1),
            Some(None) if *may_be_missing && follows_bracket => (String::new(), 0),
            Some(None) if *may_be_missing || !self.is_strict => ("-".into(), 0),
            Some(None) => return None,
            None => (shape::parse(&ty.regex()).map(|regex| sample(&regex)).unwrap_or_default(), 0),
        };
        let has_shape = || {
            !(*may_be_missing && is_missing(text.as_bytes()))
                && (ty.form() == Form::Text
                    || ty.scanner().is_none_or(|it| it.ends(&text, 0).any(|end| end == text.len())))
        };
        // Of several formats, one may be too coarse for the time.
        let is_exact = || match (value, ty.read(&text)) {
            (Some(Some(RawValue::Time(own))), Ok(RawValue::Time(read)))
                if field.is_some_and(|at| self.kind.fields[at].has_several_shapes) =>
            {
                own.nanosecond == read.nanosecond
                    && (own.second == read.second || read.unix_second.is_some())
            }
            _ => true,
        };
        (!self.is_strict || placed == 0 || has_shape() && is_exact()).then_some(Line {
            text,
            placed,
            final_blanks: 0,
        })
    }
}

/// A short text of a shape, for a dropped value beside one that has to be written.
fn sample(regex: &Hir) -> String {
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into(),
        HirKind::Class(class) => {
            let class = match class {
                Class::Unicode(class) => Some(class.clone()),
                Class::Bytes(class) => class.to_unicode_class(),
            };
            let ranges = class.as_ref().map_or(&[][..], ClassUnicode::ranges);
            let has = |plain| ranges.iter().any(|it| it.start() <= plain && plain <= it.end());
            match ranges {
                [] => String::new(),
                _ if has('_') => "_".into(),
                _ if has('0') => "0".into(),
                [first, ..] => first.start().into(),
            }
        }
        HirKind::Repetition(repetition) => sample(&repetition.sub).repeat(repetition.min as usize),
        HirKind::Capture(group) => sample(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(sample).collect(),
        HirKind::Alternation(branches) => branches.first().map(sample).unwrap_or_default(),
    }
}
