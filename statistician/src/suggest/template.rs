//! The one sequence of text, fields and optional parts that takes all the shapes of a cluster.

use super::cluster::Cluster;
use super::shapes::Shape;
use super::tokens::{PLURAL, Token};
use super::values::Values;

#[derive(Clone, Debug)]
pub(super) enum Part {
    /// Any token but a value.
    Fixed(Token),
    Field {
        values: Values,
        may_be_empty: bool,
    },
    Optional(Vec<Part>),
}

/// A token of a shape, with what is known of it if it is a value.
type Cell<'s> = (&'s Token, Option<&'s Values>);

pub(super) fn template(cluster: &Cluster, shapes: &[Shape]) -> Vec<Part> {
    let rows: Vec<Vec<Cell<'_>>> =
        cluster.members.iter().map(|member| cells(&shapes[*member])).collect();
    anchored(rows.iter().map(Vec::as_slice).collect(), cluster.key.iter(), true)
}

/// Lines the rows up at those of the `anchors` that are words of them all.
fn anchored<'t>(
    mut rests: Vec<&[Cell<'_>]>,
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
            .map(|rest| rest.iter().position(|cell| cell.0 == anchor))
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

fn cells(shape: &Shape) -> Vec<Cell<'_>> {
    let mut values = shape.values.iter();
    shape
        .tokens
        .iter()
        .map(|token| (token, if *token == Token::Value { values.next() } else { None }))
        .collect()
}

fn is_solid(cell: &Cell<'_>) -> bool {
    matches!(cell.0, Token::Word(_) | Token::Value)
}

/// Whether two cells can be one part: the same mark, or a word or a value each.
fn are_alike(one: &Cell<'_>, other: &Cell<'_>) -> bool {
    one.0 == other.0 || is_solid(one) && is_solid(other)
}

fn is_aligned(rows: &[&[Cell<'_>]]) -> bool {
    rows.iter().all(|row| {
        row.len() == rows[0].len()
            && row.iter().zip(rows[0]).all(|(one, other)| are_alike(one, other))
    })
}

/// One part for each column of aligned rows.
fn columns(rows: &[&[Cell<'_>]]) -> Vec<Part> {
    let column = |at: usize| {
        let first = rows[0][at].0;
        if *first != Token::Value && rows.iter().all(|row| row[at].0 == first) {
            return Part::Fixed(first.clone());
        }
        let each = rows.iter().map(|row| match row[at] {
            (Token::Word(word), _) => Values::of(word, None),
            (_, values) => values.cloned().unwrap_or_else(Values::any),
        });
        let values = Values::merged(each);
        Part::Field { values: values.unwrap_or_else(Values::any), may_be_empty: false }
    };
    (0..rows[0].len()).map(column).collect()
}

/// The parts for what the rows have between two words that they share.
fn gap(rows: &[&[Cell<'_>]], may_be_optional: bool) -> Vec<Part> {
    if is_aligned(rows) {
        return columns(rows);
    }
    let is_plural = |row: &&[Cell<'_>]| row.first().is_some_and(|cell| *cell.0 == PLURAL);
    if rows.iter().any(is_plural) && !rows.iter().all(is_plural) {
        let singular: Vec<_> = rows.iter().map(|row| &row[usize::from(is_plural(row))..]).collect();
        return [vec![Part::Optional(vec![Part::Fixed(PLURAL)])], gap(&singular, may_be_optional)]
            .concat();
    }
    let shortest = rows.iter().map(|row| row.len()).min().unwrap_or(0);
    let agree = |at: &dyn Fn(&[Cell<'_>]) -> usize| {
        rows.iter().all(|row| row[at(row)].0 == rows[0][at(rows[0])].0)
    };
    let mut head = (0..shortest).take_while(|at| agree(&|_| *at)).count();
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
        let anchors = present[0].iter().map(|cell| cell.0);
        Part::Optional(anchored(present, anchors, false))
    } else if let Some(values) = values_or_dashes(&present).filter(|_| present.len() == rows.len())
    {
        Part::Field { values, may_be_empty: true }
    } else {
        // Two fields must have something between them.
        head -= usize::from(head > 0 && is_solid(&rows[0][head - 1]));
        tail -= usize::from(tail > 0 && is_solid(&rows[0][rows[0].len() - tail]));
        Part::Field {
            values: Values::any(),
            may_be_empty: rows.iter().any(|row| row.len() == head + tail),
        }
    };
    let (heads, tails): (Vec<_>, Vec<_>) =
        rows.iter().map(|row| (&row[..head], &row[row.len() - tail..])).unzip();
    [columns(&heads), vec![middle], columns(&tails)].concat()
}

/// What is known of the values, if each row is one value or a `-` for none.
fn values_or_dashes(rows: &[&[Cell<'_>]]) -> Option<Values> {
    let values = rows.iter().filter(|row| !matches!(row, [(Token::Mark('-'), _)]));
    let each = values.map(|row| if let [(_, values)] = row { values.cloned() } else { None });
    // Text around the number would be missing from the dashes.
    Values::merged(each.collect::<Option<Vec<_>>>()?).filter(Values::is_bare_number)
}

/// Whether the rows start with the same separator, and one comes after them.
fn is_set_off(rows: &[&[Cell<'_>]], after: &[Cell<'_>]) -> bool {
    rows.iter().all(|row| !is_solid(&row[0]) && row[0].0 == rows[0][0].0)
        && !after.first().is_some_and(is_solid)
}
