//! What the targets share.

use std::io::{self, Read};

use statistician::__private::with_step_budget;
use statistician::{Lines, RuleSet};

/// The search and the regex give the same row, and a mismatch can be drawn.
pub fn assert_engines_agree(rules: &RuleSet, line: &str) {
    let found = rules.parse(line);
    assert_eq!(found, with_step_budget(rules, -1).parse(line));
    if let Err(mismatch) = found {
        assert!(line.is_char_boundary(mismatch.explain().offset()));
        assert!(!mismatch.explain().to_string().contains('\u{1b}'));
    }
}

/// A reader that gives so many bytes at a time.
pub struct Trickle<'t>(pub &'t [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(self.1 as u64).read(buffer)
    }
}

/// The number, the count of lines and the text of each record, unless reading fails.
pub fn records(mut lines: Lines<impl Read>) -> Option<Vec<(u64, u64, String)>> {
    let mut records = Vec::new();
    while let Some(line) = lines.next_line().ok()? {
        records.push((line.number(), line.line_count(), line.text().to_owned()));
    }
    Some(records)
}
