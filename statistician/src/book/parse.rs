//! How a book reads a line.

use std::convert::Infallible;
use std::io::Read;
use std::mem;

use super::loaded::{Book, Match};
use crate::convert::Clock;
#[cfg(feature = "query")]
use crate::convert::json::Wanted;
use crate::explain::{Cause, ConversionError, Mismatch};
use crate::input::{Line, Lines};
use crate::matcher::RuleMatch;
use crate::rows::Row;
use crate::schema::Value;

impl<R: Read> Lines<R> {
    /// Joins the lines into the records of a book, so that each [`Line`](crate::Line) is a whole one.
    ///
    /// It changes nothing for a book of one-line records, or where the lines are framed already.
    ///
    /// ```
    /// use statistician::{Book, Framing, Lines};
    ///
    /// let book = Book::from_lines(r"<name>:\n<body>")?.with_framing(Framing::Indented)?;
    /// let mut lines = Lines::new(&b"lo:\n  up\n  mtu 65536\neth0:\n  down\n"[..]).framed_by(&book);
    /// let record = lines.next_line()?.unwrap();
    /// assert_eq!(record.line_count(), 3);
    /// assert_eq!(book.parse(record.text())?["body"].as_str(), Some("up\n  mtu 65536"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn framed_by(mut self, book: &Book) -> Self {
        self.frame(book.boundary.as_ref());
        self
    }
}

impl Book {
    /// The row of the first rule that takes the line.
    ///
    /// # Errors
    ///
    /// If the envelope does not take the line, or no rule takes its last field.
    pub fn parse<'l>(&self, line: &'l str) -> Result<Row<Value<'l>>, Mismatch> {
        self.parse_by(line, &self.rules.clock)
    }

    pub(super) fn parse_by<'l>(
        &self,
        line: &'l str,
        clock: &Clock,
    ) -> Result<Row<Value<'l>>, Mismatch> {
        let mut values = Vec::new();
        let first_part = self.parts.as_ref().map(|parts| &parts.parts[0].book);
        if let Some(other) = first_part.or(self.layers.as_ref().map(|layers| &layers.outer)) {
            return match self.parse_with(Line::new(0, line), &mut values, clock) {
                Some(found) => Ok(self.kinds[found.kind].row(found.rule, values)),
                None => other.parse_by(line, clock),
            };
        }
        self.start_values(Line::new(0, line), &mut values);
        let header = self.envelope_fields.len();
        let found = match &self.envelope {
            None => self.rules.first(line, |found| self.take(found, clock, &mut values, header)),
            Some(envelope) => envelope.first(line, |outer| {
                let (slot, message) = self.unwrap_envelope(outer, line, clock, &mut values)?;
                let start = Some(outer.captures[slot])
                    .filter(|it| it.is_present())
                    .map_or(0, |it| it.span().start);
                let span = start..start + message.len();
                let found =
                    self.rules.first(message, |found| self.take(found, clock, &mut values, header));
                found.map_err(|mismatch| {
                    ConversionError::new(0, slot, span, Cause::Nested(mismatch))
                })
            }),
        }?;
        Ok(self.kinds[found.kind].row(found.rule, values))
    }

    /// As [`parse`](Self::parse), but replaces the contents of `values` with one value for each
    /// field of the kind, and gives no reason for a mismatch. With a reused `Vec`, it allocates
    /// nothing for a line of less than 64 KiB.
    pub fn parse_into<'l>(&self, line: &'l str, values: &mut Vec<Value<'l>>) -> Option<Match> {
        self.parse_line_into(Line::new(0, line), values)
    }

    /// As [`parse_into`](Self::parse_into), for what [`Lines`](crate::Lines) hands out. It takes no
    /// line that is too long or outside a record, and it fills the fields of a container.
    #[inline(always)]
    pub fn parse_line_into<'l>(
        &self,
        line: Line<'l>,
        values: &mut Vec<Value<'l>>,
    ) -> Option<Match> {
        self.parse_with(line, values, &self.rules.clock)
    }

    /// The ordered stage for one log. Its clock goes to [`parse_with`](Self::parse_with).
    #[cfg(any(feature = "logs", feature = "store"))]
    pub(crate) fn timeline(&self) -> crate::convert::Timeline {
        crate::convert::Timeline::new(&self.rules.clock)
    }

    #[inline(always)]
    pub(crate) fn parse_with<'l>(
        &self,
        line: Line<'l>,
        values: &mut Vec<Value<'l>>,
        clock: &Clock,
    ) -> Option<Match> {
        if let Some(layers) = &self.layers {
            return layers.parse(self, line, values, clock);
        } else if let Some(parts) = &self.parts {
            return parts.parse(line, values, clock);
        }
        self.start_values(line, values);
        #[cfg(feature = "json")]
        if let Some(wanted) = &self.json
            && line.flaw.is_none()
            && self.shapes.is_none()
        {
            let field = self.envelope_fields.len();
            values.resize_with(field + 1, Value::default);
            if crate::convert::json::scan(line.text(), wanted, &mut values[field]).is_some() {
                return Some(Match { rule: 0, kind: 0 });
            }
        }
        self.fill(line.flaw.is_none().then_some(line.text()), clock, values)
    }

    /// The rest of that, for the text of a line that may match.
    fn fill<'l>(
        &self,
        line: Option<&'l str>,
        clock: &Clock,
        values: &mut Vec<Value<'l>>,
    ) -> Option<Match> {
        let Some(message) = line.and_then(|line| self.fill_envelope(line, clock, values)) else {
            values.truncate(self.container_field_count());
            return None;
        };
        let found = self.rules.find(
            message,
            #[inline(always)]
            |found| self.take(found, clock, values, self.envelope_fields.len()),
        );
        if found.is_none() {
            values.truncate(self.envelope_fields.len());
        }
        found
    }

    /// Adds the values of a message to those of the record that has it.
    pub(super) fn append<'l>(
        &self,
        message: &'l str,
        clock: &Clock,
        values: &mut Vec<Value<'l>>,
    ) -> Option<Match> {
        let header = values.len();
        let found = self.rules.find(message, |found| self.take(found, clock, values, header));
        if found.is_none() {
            values.truncate(header);
        }
        found
    }

    /// Fills only some fields, given the index of their kind and their position in it. What stands
    /// in the others is unspecified. That is faster, and does not change which rule takes a line.
    #[must_use]
    pub fn filling_only(self, is_wanted: impl Fn(usize, usize) -> bool) -> Self {
        self.fill_only(&is_wanted)
    }

    /// Where a kind is one field of JSON, finds only the parts that `wanted_of` gives for its index
    /// and the position of that field.
    #[cfg(feature = "query")]
    pub(crate) fn finding_only(mut self, wanted_of: &dyn Fn(usize, usize) -> Wanted) -> Self {
        let of_part = |part: Self, first: Match| {
            Ok::<_, Infallible>(
                part.finding_only(&|kind, field| wanted_of(first.kind + kind, field)),
            )
        };
        if let Some(Ok(book)) = self.map_parts(of_part) {
            return book;
        }
        self.json = self.json.map(|_| wanted_of(0, self.envelope_fields.len()));
        self
    }

    pub(super) fn fill_only(mut self, is_wanted: &dyn Fn(usize, usize) -> bool) -> Self {
        let of_part = |part: Self, first: Match| {
            Ok::<_, Infallible>(part.fill_only(&|kind, field| is_wanted(first.kind + kind, field)))
        };
        if let Some(Ok(book)) = self.map_parts(of_part) {
            return book;
        } else if let Some(layers) = &mut self.layers {
            *layers = layers.filling_only(is_wanted).into();
            return self;
        }
        if let Some(columns) = &mut self.columns {
            let count = columns.types.len();
            std::sync::Arc::make_mut(columns).is_wanted =
                (0..count).map(|at| is_wanted(0, at)).collect();
            return self;
        }
        let (lead, header) = (self.container_field_count(), self.envelope_fields.len());
        // A heading's values go to other kinds, and a block's decide which details it takes.
        let is_own_wanted = |kind: usize, field: usize| match &self.shapes {
            Some(shapes)
                if self.outline.kinds[kind].is_heading || shapes.kinds[kind].details.is_some() =>
            {
                true
            }
            Some(shapes) => is_wanted(kind, header + shapes.kinds[kind].gap + field),
            None => is_wanted(kind, header + field),
        };
        if let (Some(envelope), Some(converter)) =
            (&mut self.envelope, &mut self.envelope_converter)
        {
            let is_message = |field| lead + field == header;
            let is_read = |field| {
                is_message(field) || (0..self.kinds.len()).any(|kind| is_wanted(kind, lead + field))
            };
            envelope.capture_only(&|_, field| is_read(field));
            converter.fill_only(is_read);
        }
        self.rules.capture_only(&|rule, field| is_own_wanted(self.kind_of_rule[rule].0, field));
        for (kind, converter) in &mut self.kind_of_rule {
            converter.fill_only(|field| is_own_wanted(*kind, field));
        }
        self
    }

    /// Calls `read` on what goes to the kinds, if the envelope or the outer book takes the line.
    pub(crate) fn with_message<T>(
        &self,
        line: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let clock = &self.rules.clock;
        match &self.layers {
            Some(layers) => {
                let mut values = Vec::new();
                let found = layers.outer.parse_with(Line::new(0, line), &mut values, clock)?;
                read(&layers.message(found.kind, line, &values)?)
            }
            None if self.envelope.is_none() => read(line),
            None => read(self.fill_envelope(
                line,
                clock,
                &mut vec![Value::Null; self.envelope_fields.len()],
            )?),
        }
    }

    /// What goes to the kinds, if the envelope takes the line.
    #[cfg(feature = "suggest")]
    pub(crate) fn message<'l>(&self, line: &'l str) -> Option<&'l str> {
        // One that had escapes is no part of the line.
        self.with_message(line, |message| {
            let start = message.as_ptr().addr().checked_sub(line.as_ptr().addr());
            if message.is_empty() { Some("") } else { line.get(start?..start? + message.len()) }
        })
    }

    /// The same, with the envelope's values.
    #[inline(always)]
    fn fill_envelope<'l>(
        &self,
        line: &'l str,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Option<&'l str> {
        let Some(envelope) = &self.envelope else { return Some(line) };
        Some(envelope.find(line, |found| self.unwrap_envelope(found, line, clock, values))?.1)
    }

    /// Fills in the envelope's values, and returns the slot and the text of its last field.
    #[inline]
    fn unwrap_envelope<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        line: &'l str,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Result<(usize, &'l str), ConversionError> {
        if let Some(converter) = &self.envelope_converter {
            converter.fill(found, clock, &mut values[self.container_field_count()..])?;
        }
        let Some((slot, message)) =
            self.message_slots.iter().find_map(|slot| Some((*slot, found.text(*slot)?)))
        else {
            return Ok((self.message_slots[0], ""));
        };
        // Tabs after the message may be its empty columns.
        let is_last = found.captures[slot].span().end == found.line.len();
        let start = message.as_ptr().addr() - line.as_ptr().addr();
        Ok((
            slot,
            if is_last && self.rules.matcher().keeps_tabs { &line[start..] } else { message },
        ))
    }

    #[inline(always)]
    fn take<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut Vec<Value<'l>>,
        header: usize,
    ) -> Result<Match, ConversionError> {
        let (kind, converter) = &self.kind_of_rule[found.rule];
        if let Some(shapes) = &self.shapes {
            let (shape, gap) = (&shapes.kinds[*kind], shapes.kinds[*kind].gap);
            let (start, end) = (header + gap, header + gap + converter.count);
            if values.len() != end {
                resize(values, end);
            }
            converter.fill(found, clock, &mut values[start..])?;
            values[header..start].iter_mut().for_each(|value| value.set(Value::Null));
            for position in &shape.wrapped {
                let item =
                    Some(mem::take(&mut values[start + position])).filter(|it| !it.is_null());
                values[start + position] = Value::List(item.into_iter().collect());
            }
            values.extend_from_slice(&shape.blanks);
            return Ok(Match { rule: found.rule, kind: *kind });
        }
        let count = header + converter.count;
        if values.len() != count {
            resize(values, count);
        }
        converter.fill(found, clock, &mut values[header..])?;
        Ok(Match { rule: found.rule, kind: *kind })
    }
}

/// As `Vec::resize`, which would make a call for each value that it drops or clones.
fn resize(values: &mut Vec<Value<'_>>, count: usize) {
    while values.len() > count
        && let Some(mut last) = values.pop()
    {
        last.set(Value::Null);
        mem::forget(last);
    }
    values.resize_with(count, Value::default);
}
