//! The ordered stage: all that a record takes from other lines than its own.
//!
//! Matching has no state. A [`Context`] is shown the lines of one log in order, and remembers the
//! last headings, the values to carry, an open block, a table's columns and the last stamp.

mod blocks;
mod rows;

use std::borrow::Cow;
use std::mem;
use std::sync::Arc;

use super::loaded::{Book, Match, Shape};
use super::outline::{KindOutline, Located};
use super::shapes::blank;
use crate::convert::Timeline;
use crate::input::Line;
use crate::schema::{Field, FieldType, Kind, Value};
use blocks::Block;
use rows::Rows;
pub(crate) use rows::{ColumnNote, Mapping};

/// What became of a line, or of the lines of a block.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Outcome<'o> {
    Blank,
    Unmatched,
    /// It is matched, but gives no record: a heading, or a table's header, title or ruler.
    Passed,
    /// A row of a table also has its columns.
    Record(Match, &'o [Value<'o>], Option<&'o Arc<Mapping>>),
}

#[derive(Clone)]
pub(crate) struct Context {
    pub timeline: Timeline,
    /// `None` for a book whose records each stand alone.
    plan: Option<Arc<Plan>>,
    headings: Vec<Value<'static>>,
    /// For each kind, the values of `carry` in its last record.
    carried: Vec<Vec<Value<'static>>>,
    block: Option<Block>,
    rows: Option<Box<Rows>>,
}

/// Where the fields that context fills stand in each kind of a book.
struct Plan {
    kinds: Vec<Places>,
    /// What the fields of the headings hold before there has been one.
    blanks: Vec<Value<'static>>,
    /// The most bytes of a block.
    limit: usize,
    /// Whether the headings alone are all that passes from line to line.
    can_skim: bool,
}

#[derive(Default)]
struct Places {
    is_heading: bool,
    /// For each field of a heading that it has, the index of that and its position here.
    headings: Vec<(usize, usize)>,
    carry: Vec<usize>,
    collect: Vec<usize>,
    /// For each of its details, the positions of that one's fields.
    details: Vec<Vec<usize>>,
}

/// The state while some lines are read. It borrows from them, so that a record costs no copy.
struct Pass<'p, 'l, Out> {
    plan: &'p Plan,
    headings: Vec<Value<'l>>,
    carried: Vec<Vec<Value<'l>>>,
    out: &'p mut Out,
}

impl Context {
    /// `limit` is the most bytes of a block, or of a row of several lines.
    pub fn new(book: &Book, limit: usize) -> Self {
        let plan = Plan::of(book, limit).map(Arc::new);
        Self {
            timeline: book.timeline(),
            headings: plan.iter().flat_map(|plan| plan.blanks.clone()).collect(),
            carried: plan.iter().flat_map(|plan| &plan.kinds).map(|_| Vec::new()).collect(),
            block: None,
            rows: Rows::of(book, limit).map(Box::new),
            plan,
        }
    }

    /// Shows `out` what becomes of each line. A block or the start of a table comes out later.
    #[inline]
    pub fn read<'l>(
        &mut self,
        book: &Book,
        lines: impl Iterator<Item = Line<'l>>,
        out: &mut impl FnMut(Line<'_>, Outcome<'_>),
    ) {
        let (timeline, mut values) = (&mut self.timeline, Vec::new());
        if let Some(rows) = &mut self.rows {
            return rows.read(book, lines, timeline, out);
        } else if self.plan.is_some() {
            return self.read_with_plan(book, &mut { lines }, out);
        }
        lines.for_each(
            #[inline(always)]
            |line| {
                if line.is_blank() {
                    return out(line, Outcome::Blank);
                }
                let found = book.parse_with(line, &mut values, &timeline.clock);
                timeline.end_line(line.number(), found.is_some());
                out(
                    line,
                    found.map_or(Outcome::Unmatched, |it| Outcome::Record(it, &values, None)),
                );
            },
        );
    }

    fn read_with_plan<'l>(
        &mut self,
        book: &Book,
        lines: &mut impl Iterator<Item = Line<'l>>,
        out: &mut impl FnMut(Line<'_>, Outcome<'_>),
    ) {
        let Some(plan) = &self.plan else { return };
        let (headings, carried) = (mem::take(&mut self.headings), mem::take(&mut self.carried));
        let borrow_all =
            |values| <[Value<'_>]>::iter(values).map(Value::borrowed).collect::<Vec<_>>();
        let carried = carried.iter().map(|values| borrow_all(values)).collect();
        let mut pass = Pass { plan, headings: borrow_all(&headings), carried, out };
        let (mut values, block, timeline) = (Vec::new(), &mut self.block, &mut self.timeline);
        lines.for_each(|line| {
            if line.is_blank() {
                return (pass.out)(line, Outcome::Blank);
            }
            let found = book.parse_with(line, &mut values, &timeline.clock);
            let is_matched = match found.filter(|found| found.kind < plan.kinds.len()) {
                Some(found) => {
                    block.take().into_iter().for_each(|block| pass.complete(block));
                    *block = pass.start(line, found, &mut values);
                    true
                }
                // The line is of no kind, or of one of the book that this is within.
                None if block
                    .as_mut()
                    .is_some_and(|it| it.add(book, plan, line, &timeline.clock)) =>
                {
                    true
                }
                None => {
                    (pass.out)(
                        line,
                        found.map_or(Outcome::Unmatched, |it| Outcome::Record(it, &values, None)),
                    );
                    found.is_some()
                }
            };
            timeline.end_line(line.number(), is_matched);
        });
        let own_all = |values: Vec<Value<'_>>| values.into_iter().map(Value::into_owned).collect();
        (self.headings, self.carried) =
            (own_all(pass.headings), pass.carried.into_iter().map(own_all).collect());
    }

    /// Gives what is held back, because the log has ended or gone quiet.
    pub fn flush(
        &mut self,
        book: &Book,
        has_ended: bool,
        out: &mut impl FnMut(Line<'_>, Outcome<'_>),
    ) {
        if let Some(rows) = &mut self.rows {
            rows.flush(book, has_ended, &mut self.timeline, out);
        } else if let Some((plan, block)) = self.plan.as_ref().zip(self.block.take()) {
            let mut pass =
                Pass { plan, headings: Vec::new(), carried: mem::take(&mut self.carried), out };
            pass.complete(block);
            self.carried = pass.carried;
        }
    }

    /// Whether no record takes anything from another line, not even the sense of its stamp.
    pub fn is_stateless(&self) -> bool {
        let zone = self.timeline.clock.zone.as_ref();
        self.rows.is_none()
            && self.plan.is_none()
            && zone.is_none_or(|it| it.to_fixed_offset().is_ok())
    }

    /// Whether [`skim`](Self::skim) gives the state that reading would.
    pub fn can_skim(&self) -> bool {
        self.rows.is_none() && self.plan.as_ref().is_none_or(|plan| plan.can_skim)
    }

    /// Takes in only the headings among some lines, so that another thread can read the next ones.
    pub fn skim<'l>(&mut self, book: &Book, lines: impl Iterator<Item = Line<'l>>) {
        let Some(shapes) = &book.shapes else { return };
        let may_be_heading = |line: &Line<'_>| {
            book.with_message(line.text(), |message| shapes.heading_rules.find(message, |_| Ok(())))
                .is_some()
        };
        self.read_with_plan(book, &mut lines.filter(may_be_heading), &mut |_, _| {});
    }

    /// What was doubtful about a table's header since the last call.
    pub fn take_column_notes(&mut self) -> Vec<ColumnNote> {
        self.rows.as_mut().map(|rows| mem::take(&mut rows.notes)).unwrap_or_default()
    }
}

impl Plan {
    fn of(book: &Book, limit: usize) -> Option<Self> {
        let shapes = book.shapes.as_ref()?;
        let places = |((written, shape), kind): ((&KindOutline, &Shape), &Kind)| {
            let position = |name: &str| kind.names().position(name);
            let named =
                |names: &[Located]| names.iter().filter_map(|it| position(&it.text)).collect();
            let heading = |(index, field): (usize, &Field)| Some((index, position(field.name())?));
            let details = shape.details.iter().flat_map(|details| &details.kinds);
            Places {
                is_heading: written.is_heading,
                headings: shapes.headings.iter().enumerate().filter_map(heading).collect(),
                carry: named(&written.carry),
                collect: named(&written.collect),
                details: details
                    .map(|it| it.names().iter().filter_map(position).collect())
                    .collect(),
            }
        };
        let kinds: Vec<Places> =
            book.outline.kinds.iter().zip(&shapes.kinds).zip(&book.kinds).map(places).collect();
        // Which instant a stamp means may depend on any earlier line.
        let has_instants = |field: &Field| {
            !field.fields().is_empty()
                || field.item_type().unwrap_or(field.field_type()) == FieldType::Timestamp
        };
        let can_skim = kinds.iter().all(|kind| kind.carry.is_empty() && kind.details.is_empty())
            && !shapes.headings.iter().any(has_instants);
        Some(Self { kinds, blanks: shapes.headings.iter().map(blank).collect(), limit, can_skim })
    }
}

impl<'l, Out: FnMut(Line<'_>, Outcome<'_>)> Pass<'_, 'l, Out> {
    /// Deals with a line that a kind has taken, and gives the block that it starts.
    #[inline]
    fn start(&mut self, line: Line<'_>, found: Match, values: &mut [Value<'l>]) -> Option<Block> {
        let places = &self.plan.kinds[found.kind];
        if places.is_heading {
            self.take_heading(found.kind, values);
            (self.out)(line, Outcome::Passed);
            return None;
        }
        for (heading, position) in &places.headings {
            values[*position].set(match &self.headings[*heading] {
                Value::Text(Cow::Borrowed(text)) => Value::Text(Cow::Borrowed(text)),
                other => other.clone(),
            });
        }
        if !places.details.is_empty() {
            return Some(Block::new(line, found, values));
        }
        self.give(line, found, values);
        None
    }

    fn take_heading(&mut self, kind: usize, values: &mut [Value<'l>]) {
        let own = &self.plan.kinds[kind].headings;
        if own.is_empty() {
            return;
        }
        let later = self.plan.kinds[kind + 1..].iter().filter(|places| places.is_heading);
        for (heading, _) in later.flat_map(|places| &places.headings) {
            self.headings[*heading] = self.plan.blanks[*heading].clone();
        }
        own.iter().for_each(|(heading, at)| self.headings[*heading] = mem::take(&mut values[*at]));
        self.carried.iter_mut().for_each(Vec::clear);
    }

    fn complete(&mut self, block: Block) {
        let Block { line, text, found, values } = block;
        let mut values: Vec<Value<'l>> = values;
        self.give(Line { text: &text, ..line }, found, &mut values);
    }

    #[inline]
    fn give(&mut self, line: Line<'_>, found: Match, values: &mut [Value<'l>]) {
        let (places, carried) = (&self.plan.kinds[found.kind].carry, &mut self.carried[found.kind]);
        for (index, position) in places.iter().enumerate() {
            match (carried.get_mut(index), &mut values[*position]) {
                (None, value) => carried.push(value.clone()),
                (Some(last), value) if has_no_value(value) => value.clone_from(last),
                (Some(last), value) => last.clone_from(value),
            }
        }
        (self.out)(line, Outcome::Record(found, values, None));
    }
}

fn has_no_value(value: &Value<'_>) -> bool {
    value.is_null() || value.as_list().is_some_and(<[_]>::is_empty)
}
