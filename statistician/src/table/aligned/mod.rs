//! Tables whose columns are lined up with blanks, as `ps`, `df` and `docker ps` print them.
//!
//! The header alone does not show where its columns are, so the first lines are held back until
//! the rows have. The same goes for the lines after one that may be a new header.

mod bars;
mod header;
mod layout;
mod words;

use std::ops::Range;

use super::event::{Cells, Event, HeldLine, columns};
use crate::input::Line;
use bars::Bars;
use layout::Layout;
use words::{Word, is_ruler, pieces, words};

/// The lines that are looked at to find a header and its columns, and the most bytes of them.
const SAMPLE_LINES: usize = 100;
const SAMPLE_BYTES: usize = 1 << 20;

#[derive(Clone, Default)]
pub(crate) struct Reader {
    table: Option<Table>,
    held: Vec<HeldLine>,
    /// Whether the last line was no row, so that a new table may start.
    is_after_break: bool,
    /// Whether no row has come since a blank line, so that a legend may have begun.
    is_after_blank: bool,
    spans: Vec<Range<usize>>,
}

#[derive(Clone)]
struct Table {
    header: String,
    /// The line above it, which a program repeats with the header.
    title: Option<String>,
    /// Whether its first row has numbers, so that a line with none may be a header.
    has_numbers: bool,
    columns: Columns,
}

#[derive(Clone)]
enum Columns {
    /// With the name of each.
    Blanks(Vec<Word>, Layout),
    Bars(Bars),
}

impl Reader {
    pub fn feed(&mut self, line: Line<'_>, tell: &mut impl FnMut(Event<'_>)) {
        if self.held.is_empty() && self.table.is_some() && !self.may_be_header(line.text) {
            return self.tell_row(line, tell);
        }
        self.held.push(HeldLine::of(line));
        while self.held.len() >= SAMPLE_LINES
            || self.held.iter().map(|it| it.text.len()).sum::<usize>() > SAMPLE_BYTES
        {
            self.settle(true, tell);
        }
    }

    pub fn flush(&mut self, has_ended: bool, tell: &mut impl FnMut(Event<'_>)) {
        while !self.held.is_empty() && self.settle(has_ended, tell) {}
    }

    fn may_be_header(&self, text: &str) -> bool {
        self.table.as_ref().is_some_and(|table| {
            header::is_like_header(text)
                && (self.is_after_break
                    || table.has_numbers
                    || table.is_headed_by(text)
                    || !table.fits(text))
        })
    }

    /// Tells of the held lines up to the next that may be a header. Unless it `must`, it does not
    /// guess at a first header that has no rows yet, and then says false.
    fn settle(&mut self, must: bool, tell: &mut impl FnMut(Event<'_>)) -> bool {
        let mut held = std::mem::take(&mut self.held);
        let lines: Vec<&str> =
            held.iter().map(|it| if it.line().flaw.is_some() { "" } else { &it.text }).collect();
        let header = match &self.table {
            Some(table) => Some(0).filter(|_| table.gives_way_to(&lines)),
            None => match header::find(&lines) {
                Some(line) if must || header::rows_under(&lines, line).next().is_some() => {
                    Some(line)
                }
                None if must => None,
                _ => {
                    self.held = held;
                    return false;
                }
            },
        };
        if let Some(line) = header {
            held[..line].iter().for_each(|title| tell(other_line(title.line(), true)));
            self.start_table(&lines, line, held[line].line(), tell);
        } else {
            self.tell_row(held[0].line(), tell);
        }
        let mut told = header.unwrap_or(0) + 1;
        while let Some(next) = held.get(told).filter(|next| !self.may_be_header(&next.text)) {
            self.tell_row(next.line(), tell);
            told += 1;
        }
        held.drain(..told);
        self.held = held;
        true
    }

    fn start_table(
        &mut self,
        lines: &[&str],
        at: usize,
        line: Line<'_>,
        tell: &mut impl FnMut(Event<'_>),
    ) {
        (self.is_after_break, self.is_after_blank) = (false, false);
        let header = lines[at].to_owned();
        let earlier = self
            .table
            .as_ref()
            .filter(|it| it.is_headed_by(&header))
            .and_then(|it| it.title.clone());
        let title = lines[..at]
            .last()
            .filter(|it| !it.trim().is_empty())
            .map(|it| (*it).to_owned())
            .or(earlier);
        if let Some((bars, names)) = Bars::of(&header) {
            tell(Event::Header(line, &columns(names.into_iter().map(|name| &header[name]))));
            self.table =
                Some(Table { header, title, has_numbers: false, columns: Columns::Bars(bars) });
            return;
        }
        // The rows of a further table must not be taken for this one's.
        let is_row = |(index, _): &(usize, &str)| {
            let line = at + 1 + index;
            let is_repeat = |known: &str| is_same_header(lines[line], known);
            !(header::is_above_ruler(lines, line)
                || is_repeat(lines[at])
                || title.as_deref().is_some_and(is_repeat))
        };
        let has_gap = matches!(lines[at + 1..], [blank, row, ..] if blank.trim().is_empty() && header::has_data(row));
        let rows = lines[at + 1..]
            .iter()
            .copied()
            .enumerate()
            .skip(has_gap.into())
            .take_while(|it| is_row(it) && !it.1.trim().is_empty());
        let mut rows: Vec<&str> = rows.map(|it| it.1).filter(|row| !is_ruler(row)).collect();
        let has_numbers = rows.first().is_some_and(|row| header::has_data(row));
        rows.truncate(
            rows.iter()
                .position(|row| {
                    has_numbers && header::is_like_header(row) && is_out_of_line(row, lines[at])
                })
                .unwrap_or(rows.len()),
        );
        let rows: Vec<Vec<Word>> = rows.into_iter().map(words).collect();
        let ruler = lines.get(at + 1).copied().filter(|line| is_ruler(line));
        let mut names = header::names(lines[at], ruler, &rows);
        // The same header has the same columns, whatever its rows suggest.
        if let Some(table) = self.table.as_ref().filter(|table| table.is_headed_by(lines[at]))
            && let Columns::Blanks(earlier, _) = &table.columns
        {
            names = header::names_as_before(lines[at], &table.header, earlier);
        }
        tell(Event::Header(
            line,
            &columns(names.iter().map(|name| &lines[at][name.bytes.clone()])),
        ));
        let layout = Layout::new(&names, &ruler.map(pieces).unwrap_or_default(), &rows);
        self.table =
            Some(Table { header, title, has_numbers, columns: Columns::Blanks(names, layout) });
    }

    fn tell_row(&mut self, line: Line<'_>, tell: &mut impl FnMut(Event<'_>)) {
        let title = self.table.as_ref().and_then(|table| table.title.as_deref());
        let (text, is_ruler) = (
            line.text,
            is_ruler(line.text) || title.is_some_and(|it| is_same_header(it, line.text)),
        );
        let table =
            self.table.as_ref().filter(|_| line.flaw.is_none() && !line.is_blank() && !is_ruler);
        let fits = table.is_some_and(|table| table.cut(text, self.is_after_blank, &mut self.spans));
        self.is_after_blank = line.is_blank() || self.is_after_blank && !fits;
        self.is_after_break = !fits && !is_ruler;
        tell(if fits {
            Event::Row(line, Cells { text, spans: &self.spans })
        } else {
            other_line(line, is_ruler)
        });
    }
}

impl Table {
    fn fits(&self, text: &str) -> bool {
        self.cut(text, false, &mut Vec::new())
    }

    fn cut(&self, text: &str, must_line_up: bool, spans: &mut Vec<Range<usize>>) -> bool {
        match &self.columns {
            Columns::Blanks(_, layout) => layout.cut(text, must_line_up, spans),
            Columns::Bars(bars) => bars.cut(text, spans),
        }
    }

    fn is_headed_by(&self, text: &str) -> bool {
        is_same_header(&self.header, text)
    }

    /// Whether the first of these lines starts a new table.
    fn gives_way_to(&self, lines: &[&str]) -> bool {
        self.is_headed_by(lines[0])
            || header::is_above_ruler(lines, 0)
            || is_out_of_line(lines[0], &self.header) && header::heads_rows(lines, 0)
    }
}

fn is_same_header(one: &str, other: &str) -> bool {
    one.split_whitespace().eq(other.split_whitespace())
}

/// Whether a third or more of a line's words are in line with no word of a header.
fn is_out_of_line(text: &str, header: &str) -> bool {
    let (own, names) = (words(text), words(header));
    let end = names.last().map_or(0, |last| last.start);
    // The later words of a cell are in line with nothing.
    let starts_cell = |(at, word): &(usize, &Word)| {
        word.start <= end
            && (*at == 0 || own[at - 1].end + 1 < word.start || !text.trim().contains("  "))
    };
    let cells: Vec<&Word> = own.iter().enumerate().filter(starts_cell).map(|it| it.1).collect();
    let strays =
        cells.iter().filter(|word| !names.iter().any(|name| name.is_aligned_with(word))).count();
    3 * strays >= cells.len()
}

fn other_line(line: Line<'_>, is_passed: bool) -> Event<'_> {
    if line.is_blank() {
        Event::Blank(line)
    } else if is_passed && line.flaw.is_none() {
        Event::Passed(line)
    } else {
        Event::Unfit(line)
    }
}
