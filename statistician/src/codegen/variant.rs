//! One kind as a variant of `Event`.

use std::collections::HashSet;

use statistician_syntax::{ParsedField, ParsedKind};

use super::rules::allowed;
use super::spelling::{declaration, list_declaration, literal, optional_declaration};
use crate::suggest::names::kind_name;

/// That of rustfmt.
const LINE_WIDTH: usize = 100;

#[derive(Default)]
pub(super) struct Variant<'b> {
    pub name: &'b str,
    pub comment: Option<String>,
    pub rules: Vec<&'b str>,
    pub details: Vec<&'b str>,
    /// The names of the fields that are carried, and of those that collect.
    pub carry: Vec<&'b str>,
    pub collect: Vec<&'b str>,
    /// Messages, without their envelope.
    pub examples: Vec<&'b str>,
}

impl Variant<'_> {
    pub fn rust_name(&self) -> String {
        let is_usable = self.name.starts_with(|first: char| first.is_ascii_uppercase())
            && self.name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if is_usable { self.name.into() } else { kind_name([self.name].into_iter()) }
    }

    /// `kind` and `details` are its own, parsed.
    pub fn write(&self, name: &str, [kind, details, headings]: [&ParsedKind; 3]) -> String {
        let mut lines: Vec<_> = self.comment.iter().map(|text| format!("/// {text}")).collect();
        lines.extend(kind.rules.iter().map(|rule| format!("#[rule({})]", literal(&rule.text))));
        lines
            .extend(details.rules.iter().map(|rule| format!("#[detail({})]", literal(&rule.text))));
        lines.extend(self.examples.iter().map(|text| format!("#[example({})]", literal(text))));
        let mut fields: Vec<_> =
            headings.fields.iter().map(|it| optional_declaration(&it.name, it)).collect();
        kind.fields.iter().for_each(|field| self.declare(field, declaration(field), &mut fields));
        for field in details.fields.iter().filter(|field| kind.position(&field.name).is_none()) {
            let plain = if field.is_flag {
                declaration(field)
            } else {
                optional_declaration(&field.name, field)
            };
            self.declare(field, plain, &mut fields);
        }
        let on_one_line = format!("{name} {{ {} }},", fields.join(", "));
        if fields.is_empty() {
            lines.push(format!("{name},"));
        } else if on_one_line.len() + 4 <= LINE_WIDTH && !on_one_line.contains("#[") {
            lines.push(on_one_line);
        } else {
            lines.push(format!("{name} {{"));
            lines.extend(
                fields
                    .iter()
                    .map(|it| format!("    {it}{}", if it.starts_with('#') { "" } else { "," })),
            );
            lines.push("},".into());
        }
        lines.iter().map(|line| format!("    {line}\n")).collect()
    }

    /// Adds the attributes and the declaration of a field, which is `plain` unless it collects.
    fn declare(&self, field: &ParsedField, plain: String, lines: &mut Vec<String>) {
        let has_it =
            |names: &[&str]| names.iter().any(|it| allowed(it, &HashSet::new()) == field.name);
        lines.extend(has_it(&self.carry).then(|| "#[reportable(carry)]".into()));
        lines.extend(has_it(&self.collect).then(|| "#[reportable(collect)]".into()));
        lines.push(if has_it(&self.collect) { list_declaration(field) } else { plain });
    }
}
