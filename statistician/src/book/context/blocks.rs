//! A record whose later lines add its fields, in any order.

use super::{Plan, has_no_value};
use crate::book::loaded::{Book, Match};
use crate::convert::Clock;
use crate::input::Line;
use crate::schema::Value;

#[derive(Clone)]
pub(super) struct Block {
    /// The number of its first line and the count of all, with no text.
    pub line: Line<'static>,
    /// The lines that it has taken.
    pub text: String,
    pub found: Match,
    pub values: Vec<Value<'static>>,
}

impl Block {
    pub fn new(first: Line<'_>, found: Match, values: &[Value<'_>]) -> Self {
        Self {
            line: Line { count: first.count, ..Line::new(first.number, "") },
            text: first.text.into(),
            found,
            values: values.iter().map(|value| value.clone().into_owned()).collect(),
        }
    }

    /// Says whether one of its details takes the line. A field keeps its first value, unless it collects all.
    pub fn add(&mut self, book: &Book, plan: &Plan, line: Line<'_>, clock: &Clock) -> bool {
        let details =
            book.shapes.as_ref().and_then(|it| it.kinds[self.found.kind].details.as_ref());
        let has_room = line.flaw.is_none() && self.text.len() + line.text.len() < plan.limit;
        let read = details.filter(|_| has_room).and_then(|details| {
            book.with_message(line.text, |message| {
                let mut values = Vec::new();
                let found = details.append(message, clock, &mut values)?;
                Some((found, values.into_iter().map(Value::into_owned).collect::<Vec<_>>()))
            })
        });
        let Some((detail, values)) = read else { return false };
        let places = &plan.kinds[self.found.kind];
        let fields = book.kinds[self.found.kind].fields();
        let has_value = |at: usize, value: &Value<'_>| {
            !(has_no_value(value) || fields[at].is_flag && *value == Value::Bool(false))
        };
        let given = places.details[detail.kind].iter().zip(values);
        let given: Vec<_> = given.filter(|(at, value)| has_value(**at, value)).collect();
        let is_second =
            |at: &usize| !places.collect.contains(at) && has_value(*at, &self.values[*at]);
        if given.iter().any(|(at, _)| is_second(at)) {
            return false;
        }
        for (at, value) in given {
            match (&mut self.values[*at], value) {
                (Value::List(all), Value::List(more)) => all.extend(more),
                (Value::List(all), one) => all.push(one),
                (place, value) => *place = value,
            }
        }
        self.text.extend(["\n", line.text]);
        self.line.count += line.count;
        true
    }
}
