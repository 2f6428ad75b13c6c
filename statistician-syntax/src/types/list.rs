//! `u16,...`: items of one type with a separator between them.

use super::{Form, OnePass, SharedType, Type};
use crate::caret;
use crate::rule_text::{Piece, RuleText};
use crate::shape::{Choice, Scanner, fuel_for};
use crate::text::{Span, is_missing};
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
    /// What is written between that type and the `...`.
    written_separator: String,
    separator: RuleText,
}

impl List {
    pub(crate) fn field_type(
        item: Option<SharedType>,
        items_may_be_missing: bool,
        separator: &str,
    ) -> SharedType {
        let list = Self {
            item: SharedType::text(),
            items_may_be_missing,
            is_typed: item.is_some(),
            written_separator: separator.into(),
            separator: RuleText::separator(separator),
        };
        list.of(item.unwrap_or_else(SharedType::text))
    }

    /// The same list with another type of item.
    pub fn of(&self, item: SharedType) -> SharedType {
        let has_bare_comma = self.separator.0 == [Piece::Char(',')];
        let item = item.without_thousands().filter(|_| has_bare_comma).unwrap_or(item);
        SharedType::new(Self { item, ..self.clone() })
    }

    /// Calls `take` with the place of each item of a text that has the list's shape, and with
    /// whether it has a value.
    ///
    /// # Errors
    ///
    /// The first of `take`, or what `invalid` makes of an item that is empty or has another shape.
    pub fn split<E>(
        &self,
        text: &str,
        invalid: impl Fn(Invalid) -> E,
        mut take: impl FnMut(Span, bool) -> Result<(), E>,
    ) -> Result<(), E> {
        let scanner =
            Some(&self.item).filter(|item| item.form() != Form::Text).and_then(SharedType::scanner);
        let mut search = Search { list: self, text, stack: Vec::new(), fuel: 4 * fuel_for(text) };
        let mut start = 0;
        loop {
            let mut separator = self.separator.find(text, start);
            let mut end = separator.as_ref().map_or(text.len(), |found| found.start);
            let is_missing = self.items_may_be_missing && is_missing(&text.as_bytes()[start..end]);
            if let Some(scanner) =
                scanner.filter(|it| !is_missing && !search.is_item(it, start..end))
            {
                let uncut = || invalid(Invalid::at(start..end, "the items cannot be told apart"));
                end = search.shortest_item(scanner, start).ok_or_else(uncut)?;
                separator = self.separator.end(text, end).map(|after| end..after);
            }
            if start == end && !is_missing {
                return Err(invalid(Invalid::at(
                    start..end,
                    "an item is empty; a `?` after its type allows that",
                )));
            }
            take(start..end, !is_missing)?;
            let Some(separator) = separator else { return Ok(()) };
            start = separator.end;
        }
    }
}

/// Finds the end of a typed item, which may hold a separator as `"a,b"` does.
struct Search<'s> {
    list: &'s List,
    text: &'s str,
    stack: Vec<Choice>,
    fuel: isize,
}

impl Search<'_> {
    fn is_item(&mut self, scanner: &Scanner, span: Span) -> bool {
        let bytes = &self.text.as_bytes()[span.clone()];
        matches!(self.list.item.form(), Form::Decimal { .. })
            && !bytes.is_empty()
            && bytes.iter().all(u8::is_ascii_digit)
            || self.first_end(scanner, span.clone(), |end| end == span.end).is_some()
    }

    fn shortest_item(&mut self, scanner: &Scanner, start: usize) -> Option<usize> {
        let (list, text) = (self.list, self.text);
        let may_end =
            |end| end > start && (end == text.len() || list.separator.end(text, end).is_some());
        let mut shortest = self.first_end(scanner, start..text.len(), may_end)?;
        while let Some(end) =
            self.first_end(scanner, start..text.floor_char_boundary(shortest - 1), may_end)
        {
            shortest = end;
        }
        Some(shortest)
    }

    fn first_end(
        &mut self,
        scanner: &Scanner,
        within: Span,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let bytes = &self.text.as_bytes()[..within.end];
        self.stack.clear();
        scanner.start(bytes, within.start, false, &mut self.stack);
        std::iter::from_fn(|| scanner.next_end(bytes, &mut self.stack, 0, &mut self.fuel))
            .find(|end| is_wanted(*end))
    }
}

impl Type for List {
    fn name(&self) -> String {
        let item = if self.is_typed { self.item.name() } else { String::new() };
        format!(
            "{item}{}{}...",
            if self.items_may_be_missing { "?" } else { "" },
            self.written_separator
        )
    }

    fn regex(&self) -> String {
        let shape = match self.item.form() {
            Form::Text => return self.item.regex(),
            // Otherwise the first word would take the separators too.
            Form::Word => self.item.regex() + "?",
            Form::Decimal { .. }
            | Form::Quoted(_)
            | Form::Unbroken
            | Form::Pattern(_)
            | Form::Other => self.item.regex(),
        };
        let item = if self.items_may_be_missing {
            format!("(?:(?:{shape})|-|)")
        } else {
            format!("(?:{shape})")
        };
        format!("{item}(?:{}{item})*", self.separator.regex())
    }

    fn description(&self) -> String {
        let separator = match self.separator.0[..] {
            [Piece::Blanks] => "spaces".into(),
            [Piece::LineBreak] => "line breaks".into(),
            _ => caret::quote(&self.separator.plain()),
        };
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
        let RawValue::List(items) = value else { return value.as_text().into() };
        let items = items
            .iter()
            .map(|(item, _)| item.as_ref().map_or("-".into(), |item| self.item.write(item)));
        items.collect::<Vec<_>>().join(&self.separator.plain())
    }

    fn form(&self) -> Form {
        if self.item.form() == Form::Text { Form::Text } else { Form::Other }
    }

    fn one_pass(&self) -> Option<OnePass> {
        let separator = self.separator.plain();
        let is_plain = !self.items_may_be_missing
            && !self.separator.0.iter().any(|piece| {
                matches!(piece, Piece::Char(' ' | '\t' | '\0' | '-' | '+' | '0'..='9'))
            });
        (matches!(self.item.form(), Form::Decimal { .. }) && is_plain)
            .then_some(OnePass::Integers(separator))
    }

    fn spans_lines(&self) -> bool {
        self.separator.0.contains(&Piece::LineBreak)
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
