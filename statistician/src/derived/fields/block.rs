//! The fields of a record that are spread over several lines.

use super::{Fields, Slot};
use crate::explain::ConversionError;
use crate::matcher::Role;

/// The lines of a record beside its first. Rules of the same kind have taken them all.
#[derive(Debug, Default)]
pub struct Block<'l, 'f> {
    pub details: &'f [Fields<'l, 'f>],
    /// Innermost first.
    pub headings: &'f [Fields<'l, 'f>],
    /// For a field, the last line of an earlier record that has given it a value.
    pub carried: &'f [(usize, Fields<'l, 'f>)],
    /// If not, a line that has just arrived is being tested, and no record is wanted.
    pub is_whole: bool,
}

impl<'l> Fields<'l, '_> {
    /// The values of a field in the record's own lines.
    pub fn each(&self, index: usize) -> impl Iterator<Item = Slot<'l, '_>> {
        let details = self.block.map_or(&[][..], |block| block.details);
        std::iter::once(self).chain(details).filter_map(move |line| line.find(index))
    }

    /// The value of a field: its own, or else a heading's, or else that of an earlier record.
    pub fn gather(&self, index: usize) -> Option<Slot<'l, '_>> {
        self.each(index).next().or_else(|| {
            let Block { headings, carried, .. } = self.block?;
            let carried = carried.iter().filter(|line| line.0 == index).map(|line| &line.1);
            headings.iter().chain(carried).find_map(|line| line.find(index))
        })
    }

    /// Fails unless these are all the lines of a record.
    pub fn expect_whole(&self) -> Result<(), ConversionError> {
        let rule = &self.rules.compiled()[self.found.rule];
        let reason = match (self.block, rule.role()) {
            (Some(Block { is_whole: true, .. }), _) | (None, Role::Record) => return Ok(()),
            (Some(_), _) => "more lines may follow",
            (None, Role::Heading(_)) => "the line is a heading",
            (None, Role::Detail) if rule.is_for_cells() => {
                "a row of a table cannot be read without its header"
            }
            (None, Role::Detail) => {
                "the line is a detail of a record that starts on an earlier line"
            }
        };
        Err(ConversionError::incomplete(self.found.rule, self.found.line, reason))
    }

    /// The error for a field that is not optional, and has no value.
    pub fn lacks(&self, name: &str) -> ConversionError {
        let reason = match self.rules.compiled()[self.found.rule].is_for_cells() {
            true => {
                format!("`{name}` is not optional, and its cell is empty or its column is missing")
            }
            false => format!("`{name}` is not optional, and nothing gives it a value"),
        };
        ConversionError::incomplete(self.found.rule, self.found.line, reason)
    }
}
