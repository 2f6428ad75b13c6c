//! `u16,...`: items of one type with a separator between them.

mod cut;
mod separators;

pub use cut::Verdict;
pub(crate) use separators::Separators;

use super::{Form, OnePass, SharedType, Type};
use crate::rule_text::Piece;
use crate::value::{Invalid, RawValue, ValueType};

/// A list type.
#[derive(Clone, Debug)]
pub struct List {
    /// The type of its items.
    pub item: SharedType,
    /// Whether an item that is empty or `-` has no value.
    pub items_may_be_missing: bool,
    /// Whether the rule names the type of the items.
    pub is_typed: bool,
    separators: Separators,
}

impl List {
    pub(crate) fn field_type(
        item: Option<SharedType>,
        items_may_be_missing: bool,
        separators: Separators,
    ) -> SharedType {
        let list = Self {
            item: SharedType::text(),
            items_may_be_missing,
            is_typed: item.is_some(),
            separators,
        };
        list.of(item.unwrap_or_else(SharedType::text))
    }

    /// The same list with another type of item.
    pub fn of(&self, item: SharedType) -> SharedType {
        let has_bare_comma = self.separators.all.iter().any(|it| it.0 == [Piece::Char(',')]);
        let item = item.without_thousands().filter(|_| has_bare_comma).unwrap_or(item);
        SharedType::new(Self { item, ..self.clone() })
    }

    /// The text of a list, with `missing` for each item that has no value.
    pub(crate) fn write_with(&self, value: &RawValue<'_>, missing: &str) -> String {
        let RawValue::List(items) = value else { return value.as_text().into() };
        let items = items
            .iter()
            .map(|(item, _)| item.as_ref().map_or(missing.into(), |item| self.item.write(item)));
        items.collect::<Vec<_>>().join(&self.separators.plain())
    }

    /// The word after the `@` in `<a:@b, ...>`, where that is no phrase but part of the separator.
    pub(crate) fn undefined_phrase(&self) -> Option<&str> {
        let rest = self.separators.written.strip_prefix('@').filter(|_| !self.is_typed)?;
        let length = rest.find(|c| !unicode_ident::is_xid_continue(c))?;
        (length > 0).then(|| &rest[..length])
    }
}

impl Type for List {
    fn name(&self) -> String {
        let item = match self.item.name() {
            _ if !self.is_typed => String::new(),
            regex if regex.starts_with('/') => format!("regex({regex})"),
            other => other,
        };
        format!(
            "{item}{}{}",
            if self.items_may_be_missing { "?" } else { "" },
            self.separators.written
        )
    }

    fn regex(&self) -> String {
        let shape = match self.item.form() {
            _ if self.form() == Form::Text => return SharedType::text().regex(),
            // Otherwise the first word would take the separators too.
            Form::Word => self.item.regex() + "?",
            Form::Text
            | Form::Decimal { .. }
            | Form::Quoted(_)
            | Form::Unbroken
            | Form::Pattern(_)
            | Form::Rest
            | Form::Other => self.item.regex(),
        };
        let item = if self.items_may_be_missing {
            format!("(?:(?:{shape})|-|)")
        } else {
            format!("(?:{shape})")
        };
        format!("{item}(?:{}{item})*", self.separators.regex())
    }

    fn description(&self) -> String {
        let separator = self.separators.description();
        format!("{}, or several with {separator} between them", self.item.description())
    }

    fn value_type(&self) -> ValueType {
        ValueType::List {
            item: self.item.value_type().into(),
            items_may_be_missing: self.items_may_be_missing,
        }
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        let mut items = Vec::new();
        self.split(
            text,
            |invalid| invalid,
            |span, has_value| {
                let item = has_value.then(|| self.item.read(&text[span.clone()])).transpose();
                items.push((item.map_err(|invalid| invalid.within(&span))?, span));
                Ok(())
            },
        )?;
        Ok(RawValue::List(items))
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        self.write_with(value, "-")
    }

    fn form(&self) -> Form {
        match self.item.form() {
            _ if self.phrase().is_some() => Form::Text,
            Form::Text => Form::Text,
            // The regex has the item twice.
            Form::Pattern(states) => Form::Pattern(2 * states),
            Form::Word
            | Form::Decimal { .. }
            | Form::Quoted(_)
            | Form::Unbroken
            | Form::Rest
            | Form::Other => Form::Other,
        }
    }

    fn one_pass(&self) -> Option<OnePass> {
        let is_plain = !self.items_may_be_missing
            && !self.separators.only()?.iter().any(|piece| {
                matches!(piece, Piece::Char(' ' | '\t' | '\0' | '-' | '+' | '0'..='9'))
            });
        (matches!(self.item.form(), Form::Decimal { .. }) && is_plain)
            .then(|| OnePass::Integers(self.separators.plain()))
    }

    fn spans_lines(&self) -> bool {
        self.item.spans_lines()
            || self.separators.all.iter().any(|it| it.0.contains(&Piece::LineBreak))
    }

    fn phrase(&self) -> Option<&str> {
        self.item.phrase()
    }

    fn has_fraction(&self) -> bool {
        self.item.has_fraction()
    }

    fn without_thousands(&self) -> Option<SharedType> {
        self.item.without_thousands().map(|item| self.of(item))
    }

    fn as_list(&self) -> Option<&List> {
        Some(self)
    }
}
