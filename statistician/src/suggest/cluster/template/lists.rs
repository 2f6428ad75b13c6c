//! Finds the values that are the items of one list.

use super::{Field, Part, Slot, is_solid, values_of};
use crate::suggest::sorts::Sort;
use crate::suggest::tokens::Token;
use crate::suggest::tokens::values::Values;

/// Where every line has the same number of values, so many are a list. Between blanks, one more.
const MIN_FIXED_ITEMS: usize = 3;

/// The text of some tokens, if it can part the items of a list.
fn separator<'t>(tokens: impl Iterator<Item = &'t Token>) -> Option<String> {
    let character = |token: &Token| match token {
        Token::Blanks => Some(' '),
        Token::Mark(mark @ (',' | ';' | '|' | '#' | ':' | '&')) => Some(*mark),
        _ => None,
    };
    tokens
        .map(character)
        .collect::<Option<String>>()
        .filter(|text| !text.is_empty() && text != ": ")
}

/// The marks before a list, the list and the marks after it, if the rows are lists of any length.
pub(super) fn among<'r, 's>(
    rows: &[&'r [Slot<'s>]],
) -> Option<(&'r [Slot<'s>], Field, &'r [Slot<'s>])> {
    let items = |row: &[Slot<'_>]| row.iter().filter(|slot| is_solid(slot)).count();
    let longest = *rows.iter().max_by_key(|row| items(row))?;
    let (start, end) =
        (longest.iter().position(is_solid)?, longest.iter().rposition(is_solid)? + 1);
    let (head, tail) = (&longest[..start], &longest[end..]);
    let between = longest[start + 1..end].split(is_solid).next()?;
    let separator = separator(between.iter().map(|slot| slot.0))?;
    let same = |one: &[Slot<'_>], other: &[Slot<'_>]| {
        one.iter().map(|it| it.0).eq(other.iter().map(|it| it.0))
    };
    let is_list = |row: &&[Slot<'_>]| match row.split(is_solid).collect::<Vec<_>>()[..] {
        [first, ref inner @ .., last] => {
            same(first, head) && same(last, tail) && inner.iter().all(|it| same(it, between))
        }
        _ => same(row, &[head, tail].concat()),
    };
    let cells = || rows.iter().flat_map(|row| row.iter()).filter(|slot| is_solid(slot));
    let has_comma = separator.contains(',');
    if !rows.iter().all(is_list)
        || !has_comma && (items(longest) < 3 || cells().any(|it| it.0.word().is_some()))
    {
        return None;
    }
    let values = Values::merged(cells().map(values_of))?;
    let may_be_empty = rows.iter().any(|row| items(row) == 0);
    let is_clear = !separator.chars().any(|mark| values.may_contain(mark))
        || values.typing(None).is_some()
        || separator == " " && values.sort() == Sort::Id;
    is_clear.then_some((head, Field { values, may_be_empty, separator: Some(separator) }, tail))
}

/// The parts, with a list for each long run of like values.
pub(super) fn gathered(parts: Vec<Part>) -> Vec<Part> {
    let (mut gathered, mut rest) = (Vec::new(), &parts[..]);
    while let Some(first) = rest.first() {
        let (part, length) = match gathered[..] {
            [.., Part::Field(_), Part::Fixed(Token::Mark(':'))] => None,
            [.., Part::Fixed(Token::Mark('['))] => run(rest, 2),
            _ => run(rest, MIN_FIXED_ITEMS),
        }
        .unwrap_or_else(|| (first.clone(), 1));
        gathered.push(part);
        rest = &rest[length..];
    }
    gathered
}

/// The list that the parts start with, and the number of parts that it replaces.
fn run(parts: &[Part], least: usize) -> Option<(Part, usize)> {
    let item = |at: usize| match parts.get(at)? {
        Part::Field(Field { values, may_be_empty: false, separator: None }) => {
            Some(values).filter(|values| !values.has_dash)
        }
        _ => None,
    };
    let marks = |at: usize| {
        parts[at..].iter().map_while(|part| match part {
            Part::Fixed(token) if !token.is_solid() => Some(token),
            _ => None,
        })
    };
    let (mut values, mut last, mut items) = (item(0)?.clone(), 0, 1);
    let (separator, step) = (separator(marks(1)).filter(|it| it != ":")?, marks(1).count() + 1);
    let is_float = |values: &Values| values.may_contain('.');
    let is_like = |next: &&Values| {
        item(0)
            .is_some_and(|first| (next.sort(), is_float(next)) == (first.sort(), is_float(first)))
    };
    while let Some(next) =
        item(last + step).filter(is_like).filter(|_| marks(last + 1).eq(marks(1)))
    {
        values.merge(next);
        (last, items) = (last + step, items + 1);
    }
    let is_clear = match values.typing(None) {
        Some(_) => values.is_bare_number() || separator.contains(','),
        None => {
            separator.starts_with(',') && !values.may_contain(',')
                || separator == " " && values.sort() == Sort::Number && !values.may_contain(' ')
        }
    };
    let is_list = is_clear && items >= if separator == " " { MIN_FIXED_ITEMS + 1 } else { least };
    is_list.then_some((
        Part::Field(Field { values, may_be_empty: false, separator: Some(separator) }),
        last + 1,
    ))
}
