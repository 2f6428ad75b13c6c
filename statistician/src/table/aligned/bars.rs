//! Tables with a bar between columns, as `psql` and `mysql` print them.

use std::ops::Range;

const BARS: [&str; 2] = ["|", "│"];

#[derive(Clone, Debug)]
pub(super) struct Bars {
    bar: &'static str,
    /// Whether each line also starts and ends with one.
    has_border: bool,
    columns: usize,
}

impl Bars {
    /// The bars of a header, if it has any, and the places of its names.
    pub fn of(header: &str) -> Option<(Self, Vec<Range<usize>>)> {
        let bar = BARS.into_iter().find(|bar| header.split_whitespace().any(|it| it == *bar))?;
        let has_border = header.trim_start().starts_with(bar) && header.trim_end().ends_with(bar);
        let pieces = header.split(bar).count();
        let columns = pieces.checked_sub(2 * usize::from(has_border)).filter(|count| *count > 0)?;
        let (bars, mut names) = (Self { bar, has_border, columns }, Vec::new());
        bars.cut(header, &mut names).then_some((bars, names))
    }

    /// Gives the place of each cell in the text of a row, and says whether the row fits.
    pub fn cut(&self, text: &str, spans: &mut Vec<Range<usize>>) -> bool {
        spans.clear();
        let mut start = 0;
        for piece in text.split(self.bar) {
            let first = start + piece.len() - piece.trim_start().len();
            spans.push(first..first + piece.trim().len());
            start += piece.len() + self.bar.len();
        }
        if self.has_border {
            let ends_are_empty = spans.pop().is_some_and(|last| last.is_empty())
                && spans.first().is_some_and(Range::is_empty);
            if !ends_are_empty {
                return false;
            }
            spans.remove(0);
        }
        spans.len() == self.columns
    }
}
