//! From the text of an expression to its tree, by recursive descent.
//!
//! There is no lexer, because what follows a sign is a value in the type of its field, and may have
//! any characters: `path~^/api/(users|orders) and client=10.0.0.0/8`.

use std::ops::Range;

use statistician_syntax::caret::quote;
use statistician_syntax::quantity::Quantity;

use super::amount::Operation;
use super::tree::{Expr, Form, MAX_PARTS, Right, too_long};
use crate::filter::error::FilterError;
use crate::filter::operand::quantity;
use crate::filter::test::{SIGN_STARTS, Sign, Type, percentage};
use crate::schema::{FieldType, Value};

/// The most brackets and `not`s within each other.
const MAX_DEPTH: usize = 32;

const HOW_TO_TEST: &str = "write a field, one of = != < <= > >= ~ !~, and a value, as in \
                           'status>=500'; a shell needs the quotes";

type Parsed<T = Expr> = Result<T, FilterError>;

struct Parser<'p> {
    whole: &'p Expr,
    /// The source up to the end of the whole.
    text: &'p str,
    at: usize,
    /// The brackets that are open. Within one, a bare value ends at a `)` or a `,`.
    brackets: usize,
    depth: usize,
    parts: usize,
}

pub(crate) fn test(text: &str) -> Parsed {
    value(&Expr::name(text)).and_then(as_test)
}

/// Reads the text of `whole`.
pub(crate) fn value(whole: &Expr) -> Parsed {
    let text = &whole.source[..whole.span.end];
    let mut parser = Parser { whole, text, at: whole.span.start, brackets: 0, depth: 0, parts: 0 };
    let expr = parser.any()?;
    match parser.rest().is_empty() {
        true => Ok(expr),
        false => {
            Err(parser
                .expected("`and`, `or` or the end", "put a value with odd characters in quotes"))
        }
    }
}

/// The items of a list such as `count, p95(took) as slow`, each with its name if it has one.
#[cfg(feature = "query")]
pub(crate) fn items(text: &str) -> Vec<(Expr, Option<String>)> {
    let (mut commas, mut depth, mut open_quote) = (Vec::new(), 0_i32, None);
    for (at, character) in text.char_indices() {
        match (character, open_quote) {
            (_, Some(quote)) => {
                open_quote =
                    Some(quote).filter(|_| character != quote || text[..at].ends_with('\\'))
            }
            ('"' | '\'', None) => open_quote = Some(character),
            ('(', None) => depth += 1,
            (')', None) => depth -= 1,
            (',', None) if depth == 0 => commas.push(at),
            _ => {}
        }
    }
    // A key may have a quote or a bracket of its own.
    if depth != 0 || open_quote.is_some() {
        commas = text.match_indices(',').map(|comma| comma.0).collect();
    }
    let (whole, mut next) = (Expr::name(text), 0);
    let item = |end: usize| {
        let item = text[std::mem::replace(&mut next, end + 1)..end].trim();
        let is_name = |name: &str| !name.is_empty() && name.chars().all(is_in_name);
        let named = item.rsplit_once(" as ").filter(|(_, name)| is_name(name.trim()));
        let (meaning, name) =
            named.map_or((item, None), |it| (it.0.trim_end(), Some(it.1.trim().into())));
        let start = meaning.as_ptr().addr() - text.as_ptr().addr();
        (whole.part(start..start + meaning.len()), name)
    };
    commas.into_iter().chain([text.len()]).map(item).collect()
}

pub(crate) fn as_test(expr: Expr) -> Parsed {
    if expr.is_test() {
        return Ok(expr);
    }
    let message = format!("nothing is compared to {}", quote(expr.text()));
    Err(expr.blame(FilterError::new(message, HOW_TO_TEST)))
}

fn is_in_name(character: char) -> bool {
    !character.is_whitespace()
        && !"()+*/,\"'".contains(character)
        && !SIGN_STARTS.contains(&character)
}

/// Whether a text starts with a word of the language, in either case.
fn starts_with_word(text: &str, word: &str) -> bool {
    let ends =
        |rest: &str| rest.chars().next().is_none_or(|next| next.is_whitespace() || next == '(');
    text.split_at_checked(word.len())
        .is_some_and(|it| it.0.eq_ignore_ascii_case(word) && ends(it.1))
}

impl<'p> Parser<'p> {
    /// Passes over blanks.
    fn rest(&mut self) -> &'p str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn start(&mut self) -> usize {
        self.rest();
        self.at
    }

    fn take(&mut self, sign: char) -> bool {
        let is_next = self.rest().starts_with(sign);
        self.at += usize::from(is_next);
        is_next
    }

    fn take_word(&mut self, word: &str) -> bool {
        let is_next = starts_with_word(self.rest(), word);
        self.at += if is_next { word.len() } else { 0 };
        is_next
    }

    fn expected(&mut self, what: &str, help: &str) -> FilterError {
        let next = self.rest().split_whitespace().next().unwrap_or_default();
        let found = if next.is_empty() { "the end".into() } else { quote(next) };
        let error = FilterError::new(format!("expected {what}, found {found}"), help);
        error.at(&self.whole.source, &(self.at..self.at + next.len()))
    }

    fn finish(&mut self, start: usize, form: Form) -> Parsed {
        self.parts += 1;
        let end = self.text[..self.at].trim_end().len().max(start);
        if self.parts > MAX_PARTS {
            Err(too_long())
        } else {
            Ok(Expr { form, ..self.whole.part(start..end) })
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            let message = format!("the expression is more than {MAX_DEPTH} levels deep");
            return Err(FilterError::new(message, "write it with fewer brackets"));
        }
        self.depth += 1;
        parse(self).inspect(|_| self.depth -= 1)
    }

    /// Items between commas, from after a `(` to after its `)`.
    fn bracketed<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.brackets += 1;
        let mut items = vec![self.nested(&item)?];
        while self.take(',') {
            items.push(self.nested(&item)?);
        }
        self.brackets -= 1;
        if self.take(')') { Ok(items) } else { Err(self.expected("`)`", "close each bracket")) }
    }

    fn group(&mut self) -> Parsed {
        let mut items = self.bracketed(Self::any)?;
        match items.get(1) {
            Some(second) => Err(second.blame(FilterError::new(
                "these brackets hold more than one value",
                "for any of several, write `status in (502, 504)`",
            ))),
            None => Ok(items.remove(0)),
        }
    }

    fn any(&mut self) -> Parsed {
        self.joined("or", Form::Or, |parser| parser.joined("and", Form::And, Self::negation))
    }

    fn joined(
        &mut self,
        word: &str,
        form: fn(Vec<Expr>) -> Form,
        item: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let (start, mut items) = (self.start(), vec![item(self)?]);
        while self.take_word(word) {
            items.push(item(self)?);
        }
        if items.len() == 1 {
            return Ok(items.remove(0));
        }
        let tests = items.into_iter().map(as_test).collect::<Parsed<_>>()?;
        self.finish(start, form(tests))
    }

    fn negation(&mut self) -> Parsed {
        let start = self.start();
        if !self.take_word("not") {
            return self.comparison();
        }
        let test = self.nested(Self::negation).and_then(as_test)?;
        self.finish(start, Form::Not(test.into()))
    }

    fn comparison(&mut self) -> Parsed {
        let (start, left) = (self.start(), Box::new(self.sum()?));
        let Some(sign) = Sign::starting(self.rest()) else {
            let is_negated = self.take_word("not");
            if !self.take_word("in") && !is_negated {
                return Ok(*left);
            } else if !self.take('(') {
                return Err(self.expected("a list", "write `status in (502, 504)`"));
            }
            let values = self.bracketed(Self::right_value)?;
            let test = self.finish(start, Form::Test(left, Sign::EQUAL, Right::Values(values)))?;
            return if is_negated { self.finish(start, Form::Not(test.into())) } else { Ok(test) };
        };
        self.at += sign.text.len();
        let right = if !sign.searches() && self.text[self.at..].trim_start().starts_with('(') {
            self.take('(');
            Right::Expression(self.group()?.into())
        } else {
            let value = self.right_value()?;
            if value.0.is_empty() && sign.operator.needs_order() {
                return Err(self.expected("a value", HOW_TO_TEST));
            }
            Right::Values(vec![value])
        };
        self.finish(start, Form::Test(left, sign, right))
    }

    /// A value in quotes, or all up to the next `and` or `or`.
    fn right_value(&mut self) -> Parsed<(String, Range<usize>)> {
        let (all, start) = (&self.text[self.at..], self.start());
        if let Some(text) = self.quoted()? {
            return Ok((text, start..self.at));
        }
        let (mut depth, mut is_escaped) = (0_usize, false);
        let ends_value = |(at, character): &(usize, char)| {
            match (std::mem::take(&mut is_escaped), character) {
                (true, _) => {}
                (_, '\\') => is_escaped = true,
                (_, '(' | '{') => depth += 1,
                (_, ')' | ',') if depth == 0 => return self.brackets > 0,
                (_, ')' | '}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            let joins = |word| starts_with_word(&all[at + character.len_utf8()..], word);
            character.is_whitespace() && depth == 0 && (joins("and") || joins("or"))
        };
        let length = all.char_indices().find(ends_value).map_or(all.len(), |end| end.0);
        let value = all[..length].trim();
        self.at = start + value.len();
        Ok((value.into(), start..self.at))
    }

    /// A backslash stays unless it is before the quote, so that a regex needs no more of them.
    fn quoted(&mut self) -> Parsed<Option<String>> {
        let mut characters = self.rest().chars();
        let Some(quote) = characters.next().filter(|first| matches!(first, '"' | '\'')) else {
            return Ok(None);
        };
        let mut text = String::new();
        while let Some(character) = characters.next() {
            if character == quote {
                self.at = self.text.len() - characters.as_str().len();
                return Ok(Some(text));
            }
            let escaped = (character == '\\').then(|| characters.next()).flatten();
            text.extend((escaped != Some(quote)).then_some(character).into_iter().chain(escaped));
        }
        let error = FilterError::new("this quote is not closed", "end the text with the same mark");
        Err(error.at(&self.whole.source, &(self.at..self.at + 1)))
    }

    fn sum(&mut self) -> Parsed {
        self.chain([('+', Operation::Add), ('-', Operation::Subtract)], |parser| {
            parser.chain([('*', Operation::Multiply), ('/', Operation::Divide)], Self::atom)
        })
    }

    fn chain(&mut self, signs: [(char, Operation); 2], item: fn(&mut Self) -> Parsed) -> Parsed {
        let (start, mut left) = (self.start(), item(self)?);
        while let Some((_, operation)) = signs.into_iter().find(|sign| self.take(sign.0)) {
            let right = item(self)?;
            left = self.finish(start, Form::Arithmetic(operation, [left, right].into()))?;
        }
        Ok(left)
    }

    fn atom(&mut self) -> Parsed {
        let start = self.start();
        if self.take('(') {
            return self.group();
        } else if self.take('-') {
            let factor =
                self.finish(start, Form::Literal((-1).into(), Type::Declared(FieldType::I64)))?;
            let operand = self.nested(Self::atom)?;
            return self
                .finish(start, Form::Arithmetic(Operation::Multiply, [factor, operand].into()));
        } else if let Some(text) = self.quoted()? {
            return self.finish(start, Form::Literal(text.into(), Type::Declared(FieldType::Text)));
        }
        let word = self.rest().split(|it| !is_in_name(it)).next().unwrap_or_default();
        if word.is_empty() {
            return Err(self.expected("a field or a value", HOW_TO_TEST));
        }
        // After a number, a minus needs no blanks.
        let number = word.split('-').next().unwrap_or(word);
        let literal = [word, number].into_iter().find_map(|text| Some((literal(text)?, text)));
        self.at += literal.as_ref().map_or(word.len(), |it| it.1.len());
        let form = match literal {
            Some(((value, ty), _)) => Form::Literal(value, ty),
            None if self.text[self.at..].starts_with('(') && may_be_function(word) => {
                self.at += 1;
                let arguments =
                    if self.take(')') { Vec::new() } else { self.bracketed(Self::any)? };
                Form::Call(word.to_lowercase(), arguments)
            }
            None => Form::Name,
        };
        self.finish(start, form)
    }
}

/// Only a quantile has a dot, as in `p99.9`.
fn may_be_function(word: &str) -> bool {
    word.split_once('.').is_none_or(|(_, rest)| rest.bytes().all(|byte| byte.is_ascii_digit()))
}

fn literal(text: &str) -> Option<(Value<'static>, Type)> {
    if let Ok(flag) = text.parse::<bool>() {
        return Some((flag.into(), Type::Declared(FieldType::Bool)));
    } else if !text.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    } else if let Some(ratio) = percentage(text) {
        return Some((ratio.into(), Type::Ratio));
    } else if text.get(4..5) == Some("-") && crate::convert::stamps::iso(text).is_some() {
        return Some((text.to_owned().into(), Type::Open));
    }
    let weeks = || {
        Some(Quantity::Duration(std::time::Duration::from_hours(
            24 * 7 * u64::from(text.strip_suffix('w')?.parse::<u32>().ok()?),
        )))
    };
    let read = Quantity::read(text).or_else(weeks)?;
    let ty = match read {
        Quantity::Integer(_) => FieldType::I64,
        Quantity::Float(_) => FieldType::F64,
        Quantity::Duration(_) => FieldType::Duration,
        Quantity::Size(_) => FieldType::Size,
    };
    Some((quantity(read), Type::Declared(ty)))
}
