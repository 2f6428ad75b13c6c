//! Tells a single test, whose value may be any text, from an expression.
//!
//! `message~timeout or refused` searches for three words, and `user="ada"` has quotes in its value.
//! Both meant that before there were expressions. So a text that is a single test of a field stays
//! that test, unless all of it is a join of tests.

use statistician_syntax::caret::quote;

use super::error::FilterError;
use super::expression::{Expr, Form, Program, Right, parser};
use super::fields::Fields;
use super::test::{SIGN_STARTS, Sign};

/// A text as a path, a sign and all the rest.
struct Single<'t> {
    text: &'t str,
    path: &'t str,
    sign: Sign,
    value: &'t str,
}

impl Fields {
    /// The test that a text is, and what it most likely does not mean though it may.
    pub(crate) fn test(&self, text: &str) -> Result<(Program, Option<String>), FilterError> {
        let (parsed, single) = (parser::test(text), Single::of(text));
        let is_of_field = single.as_ref().is_some_and(|it| self.is_explicit_path(it.path));
        let as_single = |single: &Single<'_>, doubt: Option<String>| {
            let program = self.compile(&single.to_expr(self))?;
            Ok((program, doubt.or_else(|| single.doubt())))
        };
        match (parsed, single) {
            (Ok(expr), Some(single)) if is_of_field && is_more_than_single(&expr) => {
                match self.compile(&expr) {
                    Ok(program) => Ok((program, None)),
                    Err(error) if error.is_misspelling => Err(error),
                    Err(error) => as_single(&single, Some(one_value(&error))).or(Err(error)),
                }
            }
            (Ok(_), Some(single)) if is_of_field => as_single(&single, None),
            (Ok(expr), Some(single))
                if !is_more_than_single(&expr) && single.has_signs_for_joins() =>
            {
                Err(FilterError::new(
                    "tests are joined by words",
                    "write `and` or `or`; put a value with these signs in quotes",
                ))
            }
            (Ok(expr), _) => Ok((self.compile(&expr)?, None)),
            (Err(error), Some(single)) if !single.seems_joined() => {
                let has_plain_path = is_of_field || !single.path.contains(['(', ')', '"', '\'']);
                match has_plain_path.then(|| as_single(&single, None)) {
                    Some(Ok(test)) => Ok(test),
                    Some(Err(own))
                        if !single.value.contains(" or ") && !single.value.contains(" and ") =>
                    {
                        Err(own)
                    }
                    _ => Err(error),
                }
            }
            (Err(error), Some(single)) if is_of_field => {
                as_single(&single, Some(one_value(&error))).or(Err(error))
            }
            (Err(error), _) => Err(error.led_by(&format!("{} is no test", quote(text)))),
        }
    }
}

/// Nobody orders text against one that is in brackets, so that is an expression too.
fn is_more_than_single(expr: &Expr) -> bool {
    matches!(expr.form, Form::And(_) | Form::Or(_))
        || matches!(&expr.form, Form::Test(_, sign, Right::Expression(_)) if sign.operator.needs_order())
}

fn one_value(error: &FilterError) -> String {
    format!("all after the sign is one value, since {}", error.message())
}

impl<'t> Single<'t> {
    fn of(text: &'t str) -> Option<Self> {
        let (path, rest) = text.split_at(text.find(SIGN_STARTS)?);
        let sign = Sign::starting(rest)?;
        // Blanks belong to the value, unless the sign has one before it too.
        let value = &rest[sign.text.len()..];
        let value = if path.ends_with(' ') { value.trim_start_matches(' ') } else { value };
        let lacks_part = path.trim().is_empty() || value.is_empty() && sign.operator.needs_order();
        (!lacks_part).then(|| Self { text, path: path.trim(), sign, value })
    }

    fn to_expr(&self, fields: &Fields) -> Expr {
        let whole = Expr::name(self.text);
        let path_start = self.text.len() - self.text.trim_start().len();
        let left = fields.parse_value(&whole.part(path_start..path_start + self.path.len()));
        let left = left.unwrap_or_else(|_| Expr::name(self.path));
        let value = (self.value.to_owned(), self.text.len() - self.value.len()..self.text.len());
        Expr { form: Form::Test(left.into(), self.sign, Right::Values(vec![value])), ..whole }
    }

    /// Whether `and` or `or` ends the value, or stands before something like a test.
    fn seems_joined(&self) -> bool {
        let words: Vec<&str> = self.value.split_whitespace().collect();
        let is_join =
            |word: &&str| ["and", "or", "&&", "||"].iter().any(|it| word.eq_ignore_ascii_case(it));
        let is_like_test = |word: &&str| word.contains(SIGN_STARTS) || word.starts_with('(');
        let first_join = words.iter().skip(1).position(is_join);
        first_join
            .is_some_and(|at| words.len() == at + 2 || words[at + 2..].iter().any(is_like_test))
            || self.path.starts_with("not ")
    }

    fn has_signs_for_joins(&self) -> bool {
        [" && ", " || "].iter().any(|sign| self.value.contains(sign))
            && !self.value.contains(['"', '\''])
    }

    fn doubt(&self) -> Option<String> {
        let value = self.value.trim();
        let is_quoted = value.len() > 1
            && ['"', '\''].iter().any(|it| value.starts_with(*it) && value.ends_with(*it));
        if self.seems_joined() {
            Some("all after the sign is one value; join tests with `and` or `or`".into())
        } else if is_quoted {
            let bracketed = quote(&format!("({})", self.text.trim()));
            Some(format!("the quotes are part of the value; leave them out, or write {bracketed}"))
        } else if self.value.starts_with('~') && !self.sign.searches() {
            Some("the `~` is part of the value; a regex follows `~` alone".into())
        } else {
            None
        }
    }
}
