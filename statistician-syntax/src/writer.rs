//! From the values of a kind's fields back to a line.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

use crate::ast::{Node, NodeKind, Placeholder};
use crate::kind::{FlatField, ParsedKind};
use crate::rule::Rule;
use crate::shape;
use crate::text::is_missing;
use crate::value::RawValue;

/// The line of the first rule that has a place for every value, which are in the kind's order.
///
/// A record that its user has built may fit no rule. The first then writes what it can.
pub fn write(kind: &ParsedKind, values: &[Option<RawValue<'_>>]) -> String {
    write_with(kind, values, None)
}

/// The same, with `missing` for each `?` that has no value. By default that is a `-`, or nothing
/// after an opening bracket.
pub fn write_with<'k>(
    kind: &'k ParsedKind,
    values: &[Option<RawValue<'_>>],
    missing: Option<&str>,
) -> String {
    let fields = kind.flat_fields();
    let values = flatten(&fields, values, missing);
    let present = values.iter().flatten().count();
    let attempt = |rule: &'k Rule, is_strict| {
        let write = |fills_start| {
            Writer { fields: &fields, rule, values: &values, missing, is_strict, fills_start }
                .sequence(&rule.nodes)
        };
        // Lines are trimmed, so `[<a?>:] b` cannot do without its first part.
        write(false).and_then(|line| {
            if line.text.starts_with(' ') && !rule.properties.keeps_start {
                write(true)
            } else {
                Some(line)
            }
        })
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

/// The value of each flat field. A flag that is false has none, and a list of records has their texts.
fn flatten<'t>(
    fields: &[FlatField<'_>],
    values: &[Option<RawValue<'t>>],
    missing: Option<&str>,
) -> Vec<Option<RawValue<'t>>> {
    let mut flat = values.to_vec();
    flat.resize(fields.len(), None);
    for (index, FlatField { field, inner, .. }) in fields.iter().enumerate() {
        match (&mut flat[index], &field.items) {
            (Some(RawValue::Record(values)), _) => {
                for (at, value) in inner.clone().zip(std::mem::take(values)) {
                    flat[at] = value;
                }
            }
            (Some(RawValue::List(items)), Some(kind)) => {
                for (item, _) in items {
                    if let Some(RawValue::Record(values)) = item {
                        *item = Some(RawValue::Text(write_with(kind, values, missing).into()));
                    }
                }
            }
            (value, _) => _ = value.take_if(|value| field.is_flag && value.as_text() != "true"),
        }
    }
    flat
}

struct Writer<'w> {
    fields: &'w [FlatField<'w>],
    rule: &'w Rule,
    values: &'w [Option<RawValue<'w>>],
    missing: Option<&'w str>,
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
            NodeKind::Mark(index) => self.mark(&self.rule.placeholders[*index]),
            // The first branch that holds the most values, and of an optional part that holds none, nothing.
            NodeKind::Alternatives(branches) => {
                let is_first = self
                    .rule
                    .nodes
                    .iter()
                    .find(|it| !it.is_mark())
                    .is_some_and(|first| std::ptr::eq(first, node));
                // No record is written as a `-`, unless it is to be written as nothing.
                let needs_dash = node.is_optional_phrase() && self.missing != Some("");
                let lines = branches[..branches.len() - usize::from(needs_dash)]
                    .iter()
                    .filter_map(|branch| Some((self.sequence(branch)?, branch.is_empty())));
                lines
                    .min_by_key(|(line, is_empty)| {
                        (
                            std::cmp::Reverse(line.placed),
                            *is_empty == (self.fills_start && is_first),
                        )
                    })
                    .map(|line| line.0)
            }
        }
    }

    fn position(&self, name: &Option<String>) -> Option<usize> {
        self.fields.iter().position(|field| Some(&*field.path) == name.as_deref())
    }

    /// No text, if the field has a record, or the value of the constant.
    fn mark(&self, placeholder: &Placeholder) -> Option<Line> {
        let Some(field) = self.position(&placeholder.name) else { return Some(Line::default()) };
        let (ty, value) = (&placeholder.ty, self.values[field].as_ref()?);
        let is_equal = |constant| {
            let text = ty.write(value);
            text == constant || ty.has_shape(&text) && ty.read(&text) == ty.read(constant)
        };
        placeholder.constant().is_none_or(is_equal).then(|| Line { placed: 1, ..Line::default() })
    }

    fn field(
        &self,
        Placeholder { name, ty, may_be_missing, span, .. }: &Placeholder,
    ) -> Option<Line> {
        let field = self.position(name);
        let (source, place) = self.rule.source(span);
        let value = field.map(|at| self.values[at].as_ref());
        let follows_bracket = ["(", "{", r"\[", r"\<"].iter().any(|bracket| {
            source[..place.start].strip_suffix(bracket).is_some_and(|before| !before.ends_with('<'))
        });
        let (text, placed) = match value {
            Some(Some(value)) => match ty.as_list().zip(self.missing) {
                Some((list, missing)) => (list.write_with(value, missing), 1),
                None => (ty.write(value), 1),
            },
            Some(None) if *may_be_missing && let Some(missing) = self.missing => {
                (missing.into(), 0)
            }
            Some(None) if *may_be_missing && follows_bracket => (String::new(), 0),
            Some(None) if *may_be_missing || !self.is_strict => ("-".into(), 0),
            Some(None) => return None,
            None => (shape::parse(&ty.regex()).map(|regex| sample(&regex)).unwrap_or_default(), 0),
        };
        let has_shape = || !(*may_be_missing && is_missing(text.as_bytes())) && ty.has_shape(&text);
        // Of several formats, one may be too coarse for the time.
        let is_exact = || match (value, ty.read(&text)) {
            (Some(Some(RawValue::Time(own))), Ok(RawValue::Time(read)))
                if field.is_some_and(|at| self.fields[at].field.has_several_shapes) =>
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
