//! An expression as it is written.

use std::ops::Range;
use std::sync::Arc;

use super::amount::Operation;
use crate::filter::error::FilterError;
use crate::filter::test::{Sign, Type};
use crate::schema::Value;

/// The most names, values, signs and functions in one expression. It bounds all recursion too.
pub(super) const MAX_PARTS: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    /// The whole text that it is part of.
    pub source: Arc<str>,
    pub span: Range<usize>,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// Its text is a field, a path or a key.
    Name,
    Literal(Value<'static>, Type),
    Call(String, Vec<Expr>),
    Arithmetic(Operation, Box<[Expr; 2]>),
    Test(Box<Expr>, Sign, Right),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
}

/// The right side of a test.
#[derive(Clone, Debug)]
pub(crate) enum Right {
    /// Text that is to be read in the type of the left side. Any of several will do.
    Values(Vec<(String, Range<usize>)>),
    Expression(Box<Expr>),
}

impl Expr {
    /// All of a text as one name.
    pub fn name(text: &str) -> Self {
        Self { source: text.into(), span: 0..text.len(), form: Form::Name }
    }

    /// A part of its source as one name.
    pub fn part(&self, span: Range<usize>) -> Self {
        Self { source: self.source.clone(), span, form: Form::Name }
    }

    pub fn text(&self) -> &str {
        &self.source[self.span.clone()]
    }

    pub fn is_test(&self) -> bool {
        matches!(self.form, Form::Test(..) | Form::Not(_) | Form::And(_) | Form::Or(_))
    }

    /// Puts a caret under it.
    pub fn blame(&self, error: FilterError) -> FilterError {
        error.at(&self.source, &self.span)
    }

    fn children(&mut self) -> Vec<&mut Self> {
        match &mut self.form {
            Form::Name | Form::Literal(..) => Vec::new(),
            Form::Call(_, all) | Form::And(all) | Form::Or(all) => all.iter_mut().collect(),
            Form::Arithmetic(_, sides) => sides.iter_mut().collect(),
            Form::Test(left, _, Right::Expression(right)) => vec![left, right],
            Form::Test(only, _, Right::Values(_)) | Form::Not(only) => vec![only],
        }
    }

    /// Visits each part after the parts within it.
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        self.children().into_iter().for_each(|child| child.visit(visit));
        visit(self);
    }

    pub fn has_name(&self, name: &str) -> bool {
        let mut is_found = false;
        self.clone()
            .visit(&mut |part| is_found |= matches!(part.form, Form::Name) && part.text() == name);
        is_found
    }

    /// The same with what each name of an `as` stands for.
    pub fn substituted(&self, aliases: &[(String, Self)]) -> Result<Self, FilterError> {
        let (mut whole, mut parts) = (self.clone(), 0);
        whole.visit(&mut |part| {
            let alias =
                aliases.iter().find(|it| matches!(part.form, Form::Name) && it.0 == part.text());
            alias.into_iter().for_each(|(_, meaning)| part.clone_from(meaning));
        });
        whole.visit(&mut |_| parts += 1);
        if parts > MAX_PARTS { Err(too_long()) } else { Ok(whole) }
    }
}

pub(super) fn too_long() -> FilterError {
    FilterError::new(
        format!("the expression has more than {MAX_PARTS} parts"),
        "for many values of one field, write `field in (a, b, c)`, which has no limit",
    )
}
