//! The one sequence of text, fields and optional parts that takes all the shapes of a cluster.

mod lists;

use std::borrow::Cow;

use super::Cluster;
use crate::suggest::tokens::shapes::Shape;
use crate::suggest::tokens::values::Values;
use crate::suggest::tokens::{PLURAL, Token};

#[derive(Clone, Debug)]
pub(in crate::suggest) enum Part {
    /// Any token but a value.
    Fixed(Token),
    Field(Field),
    Optional(Vec<Part>),
}

#[derive(Clone, Debug)]
pub(in crate::suggest) struct Field {
    /// In a list, those of its items.
    pub values: Values,
    pub may_be_empty: bool,
    /// That of its items, if it is a list.
    pub separator: Option<String>,
}

impl Part {
    fn field(values: Values, may_be_empty: bool) -> Self {
        Self::Field(Field { values, may_be_empty, separator: None })
    }
}

/// A token of a shape, with what is known of it if it is a value or a word.
pub(in crate::suggest) type Slot<'s> = (&'s Token, Option<Cow<'s, Values>>);

pub(in crate::suggest) fn template(cluster: &Cluster, shapes: &[Shape]) -> Vec<Part> {
    let length = cluster.free_from.unwrap_or(usize::MAX);
    let rows: Vec<Vec<Slot<'_>>> =
        cluster.members.iter().map(|member| slots(&shapes[*member], cluster, length)).collect();
    if cluster.free_from.is_some() {
        let start = columns(&Vec::from_iter(rows.iter().map(Vec::as_slice)));
        return [start, vec![Part::field(Values::any(), false)]].concat();
    }
    lists::gathered(anchored(rows.iter().map(Vec::as_slice).collect(), cluster.key.iter(), true))
}

/// Lines the rows up at those of the `anchors` that are words of them all.
fn anchored<'t>(
    mut rests: Vec<&[Slot<'_>]>,
    anchors: impl Iterator<Item = &'t Token>,
    may_be_optional: bool,
) -> Vec<Part> {
    if is_aligned(&rests) {
        return columns(&rests);
    }
    let mut parts = Vec::new();
    for anchor in anchors.filter(|token| matches!(token, Token::Word(_))) {
        let Some(places) = rests
            .iter()
            .map(|rest| rest.iter().position(|slot| slot.0 == anchor))
            .collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let gaps: Vec<_> = rests.iter().zip(&places).map(|(rest, place)| &rest[..*place]).collect();
        parts.extend(gap(&gaps, may_be_optional));
        parts.push(Part::Fixed(anchor.clone()));
        rests.iter_mut().zip(places).for_each(|(rest, place)| *rest = &rest[place + 1..]);
    }
    parts.extend(gap(&rests, may_be_optional));
    parts
}

/// Those of its first `length` tokens.
fn slots<'s>(shape: &'s Shape, cluster: &Cluster, length: usize) -> Vec<Slot<'s>> {
    let mut values = shape.message.values.iter();
    let slot = |token: &'s Token| match token {
        Token::Value => (token, values.next().map(Cow::Borrowed)),
        Token::Word(word) => {
            let token = if cluster.constants.contains(token) { &Token::Value } else { token };
            let may_vary = !cluster.key.contains(token) || *token == Token::Value;
            (token, may_vary.then(|| Cow::Owned(Values::of_word(word, shape.sample.count))))
        }
        _ => (token, None),
    };
    shape.message.tokens.iter().take(length).map(slot).collect()
}

pub(in crate::suggest) fn is_solid(slot: &Slot<'_>) -> bool {
    slot.0.is_solid()
}

/// What is known of a slot that stands in a field.
pub(in crate::suggest) fn values_of(slot: &Slot<'_>) -> Values {
    match slot {
        (_, Some(values)) => values.clone().into_owned(),
        (Token::Word(word), _) => Values::of(word),
        _ => Values::of("-"),
    }
}

/// Whether two slots can be one part: the same mark, or a word, a value or a dash each.
fn are_alike(one: &Slot<'_>, other: &Slot<'_>) -> bool {
    one.0 == other.0 || [one, other].iter().all(|it| is_solid(it) || *it.0 == Token::Mark('-'))
}

fn is_aligned(rows: &[&[Slot<'_>]]) -> bool {
    rows.iter().all(|row| {
        row.len() == rows[0].len()
            && row.iter().zip(rows[0]).all(|(one, other)| are_alike(one, other))
    })
}

/// One part for each column of aligned rows.
fn columns(rows: &[&[Slot<'_>]]) -> Vec<Part> {
    let column = |at: usize| {
        let first = rows[0][at].0;
        if *first != Token::Value && rows.iter().all(|row| row[at].0 == first) {
            return Part::Fixed(first.clone());
        }
        let values = Values::merged(rows.iter().map(|row| values_of(&row[at])));
        Part::field(values.unwrap_or_else(Values::any), false)
    };
    (0..rows[0].len()).map(column).collect()
}

/// The parts for what the rows have between two words that they share.
fn gap(rows: &[&[Slot<'_>]], may_be_optional: bool) -> Vec<Part> {
    if is_aligned(rows) {
        return columns(rows);
    }
    let is_plural = |row: &&[Slot<'_>]| row.first().is_some_and(|slot| *slot.0 == PLURAL);
    if rows.iter().any(is_plural) && !rows.iter().all(is_plural) {
        let singular: Vec<_> = rows.iter().map(|row| &row[usize::from(is_plural(row))..]).collect();
        return [vec![Part::Optional(vec![Part::Fixed(PLURAL)])], gap(&singular, may_be_optional)]
            .concat();
    }
    if let Some((head, list, tail)) = lists::among(rows) {
        let fixed = |slots: &[Slot<'_>]| slots.iter().map(|it| Part::Fixed(it.0.clone())).collect();
        return [fixed(head), vec![Part::Field(list)], fixed(tail)].concat();
    }
    let shortest = rows.iter().map(|row| row.len()).min().unwrap_or(0);
    let agree = |at: &dyn Fn(&[Slot<'_>]) -> usize| {
        rows.iter().all(|row| row[at(row)].0 == rows[0][at(rows[0])].0)
    };
    // A name and an address agree before a port.
    let are_before_mark = |at: usize| {
        at + 1 < shortest
            && agree(&|_| at + 1)
            && *rows[0][at + 1].0 == Token::Mark(':')
            && rows.iter().all(|row| is_solid(&row[at]))
    };
    let mut head = (0..shortest).take_while(|at| agree(&|_| *at) || are_before_mark(*at)).count();
    let common_tail = |head: usize| {
        (0..shortest - head).take_while(|back| agree(&|row| row.len() - 1 - back)).count()
    };
    // An optional phrase starts with its blanks, as in `wound[ the] <name>`.
    if head > 0
        && *rows[0][head - 1].0 == Token::Blanks
        && head - 1 + common_tail(head - 1) == shortest
    {
        head -= 1;
    }
    let mut tail = common_tail(head);
    let present: Vec<_> = rows
        .iter()
        .map(|row| &row[head..row.len() - tail])
        .filter(|middle| !middle.is_empty())
        .collect();
    let middle = if may_be_optional
        && present.len() < rows.len()
        && is_set_off(&present, &rows[0][rows[0].len() - tail..])
    {
        let anchors = present[0].iter().map(|slot| slot.0);
        Part::Optional(anchored(present, anchors, false))
    } else if present.iter().all(|middle| middle.len() == 1 && is_solid(&middle[0]))
        && !present.is_empty()
    {
        let values = Values::merged(present.iter().map(|middle| values_of(&middle[0])));
        Part::field(values.unwrap_or_else(Values::any), true)
    } else {
        // Two fields must have something between them.
        head -= usize::from(head > 0 && is_solid(&rows[0][head - 1]));
        tail -= usize::from(tail > 0 && is_solid(&rows[0][rows[0].len() - tail]));
        let first_solids = rows
            .iter()
            .filter_map(|row| row[head..row.len() - tail].iter().find(|it| is_solid(it)));
        let values = Values::merged(first_solids.map(values_of))
            .map_or_else(Values::any, Values::with_more_text);
        Part::field(values, rows.iter().any(|row| row.len() == head + tail))
    };
    let (heads, tails): (Vec<_>, Vec<_>) =
        rows.iter().map(|row| (&row[..head], &row[row.len() - tail..])).unzip();
    [columns(&heads), vec![middle], columns(&tails)].concat()
}

/// Whether the rows start with the same separator, and one comes after them.
fn is_set_off(rows: &[&[Slot<'_>]], after: &[Slot<'_>]) -> bool {
    rows.iter().all(|row| !is_solid(&row[0]) && row[0].0 == rows[0][0].0)
        && !after.first().is_some_and(is_solid)
}
