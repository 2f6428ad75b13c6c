//! What each line is to the record before it.

use super::boundary::{Boundary, Class};
use super::line::{Flaw, Line};
use super::split::take_line;

/// The state between two lines. The default is that before the first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Framer {
    previous: Class,
    /// The bytes of the record that more lines can join, with the blank lines after it.
    open: Option<usize>,
    /// Whether the record has reached its limit, and only blank lines have come since.
    is_full: bool,
    /// The role of the next line that is not blank, if that has been looked at.
    ahead: Option<Role>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is part of a record only if a later line is.
    Blank,
    Starts,
    Continues,
    /// It would have made its record too long, and is the first line outside it.
    Overflows,
    Outside,
}

impl Framer {
    /// Whether the next line can continue a record.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Goes on by a line whose text is not known, and which thus ends its record.
    pub fn close(&mut self) {
        (self.previous, self.open, self.is_full) = (Class::Other, None, false);
    }

    /// Goes on by one line. A record has at most `limit` bytes.
    #[inline]
    pub fn step(&mut self, boundary: &Boundary, limit: usize, line: Line<'_>) -> Role {
        if line.is_too_long() {
            self.close();
            return Role::Outside;
        }
        let class = boundary.class(line.text);
        if boundary.is_between(std::mem::replace(&mut self.previous, class), class) {
            (self.open, self.is_full) = (Some(line.text.len()), false);
            return Role::Starts;
        }
        let grown = self.open.map(|bytes| bytes + 1 + line.text.len());
        self.open = grown.filter(|bytes| *bytes <= limit);
        self.is_full |= grown != self.open;
        match self.open {
            _ if class == Class::Blank => Role::Blank,
            Some(_) => Role::Continues,
            None if std::mem::take(&mut self.is_full) => Role::Overflows,
            None => Role::Outside,
        }
    }

    /// The next record, or line outside one. `take` gives slices of `text`, and moves the cursor.
    pub(super) fn next_record<'t, Cursor: Copy>(
        &mut self,
        boundary: &Boundary,
        limit: usize,
        text: &'t str,
        cursor: &mut Cursor,
        take: impl Fn(&mut Cursor) -> Option<Line<'t>>,
    ) -> Option<Line<'t>> {
        let mut record = take(cursor)?;
        if self.ahead.is_some() && record.is_blank() {
            return Some(record);
        }
        match self.ahead.take().unwrap_or_else(|| self.step(boundary, limit, record)) {
            Role::Starts => {}
            Role::Blank => return Some(record),
            _ => return Some(Line { flaw: record.flaw.or(Some(Flaw::OutsideRecord)), ..record }),
        }
        let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
        let (mut further, mut count) = (*cursor, record.count);
        while let Some(line) = take(&mut further) {
            count += line.count;
            match self.step(boundary, limit, line) {
                Role::Blank => {}
                Role::Continues => {
                    record.text = &text[offset(record.text)..offset(line.text) + line.text.len()];
                    (record.count, *cursor) = (count, further);
                }
                role => {
                    self.ahead = Some(role);
                    break;
                }
            }
        }
        Some(record)
    }
}

impl Boundary {
    /// The records of a whole text, and the lines between them. Their line ends stay as they are.
    pub fn records<'t>(&self, text: &'t str) -> impl Iterator<Item = Line<'t>> {
        let take = |(rest, number): &mut (&'t str, u64)| {
            *number += 1;
            take_line(rest).map(|line| Line::new(*number, line))
        };
        let (mut framer, mut cursor) = (Framer::default(), (text, 0));
        std::iter::from_fn(move || framer.next_record(self, usize::MAX, text, &mut cursor, take))
    }
}
