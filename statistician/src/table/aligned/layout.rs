//! Cuts a row into the cells of its header's columns.
//!
//! Most rows have one word under each name. In the others a cell is empty, has a blank in it, or
//! is too long and pushes the next ones to the right. Each of those has a cost, and the cheapest
//! reading wins. A row with two such readings, or with cells that line up with nothing, has none.

use std::ops::Range;

use super::words::{Word, runs, words};

/// A cell that is under its name, but in line with nothing.
const OFF_LINE: u32 = 10;
/// A cell that is only near its name.
const BESIDE: u32 = 30;
/// A cell that the one before has pushed out of its place.
const PUSHED: u32 = 25;
/// A cell that reaches under the name of a neighbour.
const OVERFLOW: u32 = 20;
/// An empty cell, and a blank inside a cell. In a column that has had none, they cost `UNUSUAL` more.
const EMPTY: u32 = 4;
const BLANK: u32 = 6;
const WIDE_BLANK: u32 = 15;
const UNUSUAL: u32 = 30;
/// Of any cell but the last.
const MAX_CELL_WORDS: usize = 24;
/// Columns times words. The readings of a larger row would take too long to compare.
const MAX_PLACES: usize = 8192;

#[derive(Clone, Debug)]
pub(super) struct Layout {
    columns: Vec<Column>,
    /// Whether most rows have three cells or more, so that a line of one is a note.
    has_full_rows: bool,
    /// Whether all the first rows have had as many words as there are columns.
    has_regular_rows: bool,
    /// Whether all the first rows have had two blanks or more between cells, and only there.
    has_padded_rows: bool,
}

#[derive(Clone, Debug)]
struct Column {
    name: Range<usize>,
    /// The piece of a ruler that lies under this name alone, or else the name.
    extent: Range<usize>,
    /// Where most of its cells start or end, which need not be where its name does.
    start: Option<usize>,
    end: Option<usize>,
    /// Whether nearly all its cells are in line.
    is_aligned: bool,
    may_be_empty: bool,
    may_have_blanks: bool,
}

/// What the cell before allows of the next.
#[derive(Clone, Copy, PartialEq)]
enum Before {
    InPlace,
    MayPush,
    Overflowed,
    /// It has overflowed into an empty cell.
    Covered,
}

/// The cheapest reading of the rest of a row.
#[derive(Clone, Copy)]
struct Reading {
    cost: u32,
    is_tied: bool,
    /// The word after this column's cell, and what that cell allows.
    next: (usize, Before),
}

/// For each column, the indices of its words.
type Cut = Vec<Range<usize>>;

impl Layout {
    /// It learns from the first rows what is usual in each column.
    pub fn new(names: &[Word], ruler: &[Word], rows: &[Vec<Word>]) -> Self {
        let extent = |name: &Word| {
            let is_under = |piece: &Word, name: &Word| piece.overlaps(name.start, name.end);
            let is_own = |piece: &&Word| {
                is_under(piece, name) && names.iter().filter(|it| is_under(piece, it)).count() == 1
            };
            let piece = ruler.iter().find(is_own).unwrap_or(name);
            piece.start.min(name.start)..piece.end.max(name.end)
        };
        let column = |name: &Word| Column {
            name: name.start..name.end,
            extent: extent(name),
            start: None,
            end: None,
            is_aligned: false,
            may_be_empty: true,
            may_have_blanks: true,
        };
        let mut layout = Self {
            columns: names.iter().map(column).collect(),
            has_full_rows: false,
            has_regular_rows: !rows.is_empty() && rows.iter().all(|row| row.len() == names.len()),
            has_padded_rows: names.len() > 1
                && !rows.is_empty()
                && rows.iter().all(|row| runs(row).len() == names.len()),
        };
        let cuts: Vec<(&[Word], Cut)> =
            rows.iter().filter_map(|row| Some((&row[..], layout.cheapest(row)?))).collect();
        let cell_count = |cut: &Cut| cut.iter().filter(|cell| !cell.is_empty()).count();
        layout.has_full_rows =
            2 * cuts.iter().filter(|it| cell_count(&it.1) >= 3).count() > cuts.len();
        for (index, column) in layout.columns.iter_mut().enumerate() {
            let spans: Vec<_> =
                cuts.iter().filter_map(|(row, cut)| span(row, &cut[index])).collect();
            column.start = majority(spans.iter().map(|span| span.start));
            column.end = majority(spans.iter().map(|span| span.end));
            let in_line = spans.iter().filter(|span| column.is_in_line(span)).count();
            column.is_aligned = 10 * in_line >= 7 * spans.len();
        }
        let is_clean = |(row, cut): &&(&[Word], Cut)| {
            let is_in_line = |(column, cell): (&Column, _)| {
                span(row, cell).is_none_or(|it| column.is_in_line(&it) || !column.is_aligned)
            };
            layout.columns.iter().zip(cut).all(is_in_line)
                && (cell_count(cut) > 1 || !layout.has_full_rows)
        };
        let clean: Vec<&Cut> = cuts.iter().filter(is_clean).map(|it| &it.1).collect();
        for (index, column) in layout.columns.iter_mut().enumerate() {
            column.may_be_empty = clean.iter().any(|cut| cut[index].is_empty());
            column.may_have_blanks = clean.iter().any(|cut| cut[index].len() > 1);
        }
        layout
    }

    /// Gives the place of each cell in the text of a row, and says whether the row fits.
    pub fn cut(&self, text: &str, must_line_up: bool, spans: &mut Vec<Range<usize>>) -> bool {
        let row = &words(text);
        let Some(cut) = self.best_cut(row, must_line_up) else { return false };
        // Not every word of a very long line has been listed.
        let end = |cell: &Range<usize>| {
            if cell.end == row.len() { text.trim_end().len() } else { row[cell.end - 1].bytes.end }
        };
        spans.clear();
        spans.extend(cut.iter().map(|cell| {
            if cell.is_empty() { 0..0 } else { row[cell.start].bytes.start..end(cell) }
        }));
        true
    }

    fn best_cut(&self, row: &[Word], must_line_up: bool) -> Option<Cut> {
        let runs = if self.has_padded_rows { runs(row) } else { Vec::new() };
        let has_run_for_each = runs.len() == self.columns.len();
        if has_run_for_each && self.is_in_line(row, &runs) {
            return Some(runs);
        }
        if let Some(cut) = self.one_word_each(row) {
            return Some(cut);
        }
        let cheapest = self.cheapest(row);
        // Where every row has had a word for each column, so has one that lines up with nothing.
        let is_padded = row.windows(2).any(|pair| pair[1].start > pair[0].end + 1);
        let is_regular = self.has_regular_rows && row.len() == self.columns.len() && is_padded;
        let lines_up = cheapest.as_ref().is_some_and(|cut| self.is_in_line(row, cut));
        if has_run_for_each && !must_line_up {
            return Some(runs);
        } else if is_regular && !lines_up {
            return Some((0..row.len()).map(|word| word..word + 1).collect());
        } else if must_line_up && !lines_up || runs.len() == 1 && row.len() > self.columns.len() {
            return None;
        }
        let last = self.columns.len() - 1;
        let is_whole = |cut: &Cut| {
            is_padded && cut[..last].iter().all(|cell| cell.len() == 1) && !cut[last].is_empty()
        };
        cheapest.filter(|cut| is_whole(cut) || self.is_sound(row, cut))
    }

    fn is_in_line(&self, row: &[Word], cut: &Cut) -> bool {
        let is_in_line = |(column, cell): (&Column, &Range<usize>)| {
            span(row, cell).is_none_or(|it| column.is_in_line(&it))
        };
        self.columns.iter().zip(cut).all(is_in_line)
    }

    fn one_word_each(&self, row: &[Word]) -> Option<Cut> {
        let last = self.columns.len() - 1;
        let is_own = |(column, word): (&Column, &Word)| {
            word.overlaps(column.name.start, column.name.end)
                && column.is_in_line(&(word.start..word.end))
        };
        let cell = |index: usize| index..if index == last { row.len() } else { index + 1 };
        (row.len() > last && self.columns.iter().zip(row).all(is_own))
            .then(|| (0..=last).map(cell).collect())
    }

    fn cheapest(&self, row: &[Word]) -> Option<Cut> {
        const STATES: [Before; 4] =
            [Before::InPlace, Before::MayPush, Before::Overflowed, Before::Covered];
        let (count, words) = (self.columns.len(), row.len() + 1);
        if count * words > MAX_PLACES {
            return None;
        }
        let at = |column: usize, word: usize, before: Before| {
            (column * words + word) * STATES.len() + before as usize
        };
        let mut best: Vec<Option<Reading>> = vec![None; at(count + 1, 0, Before::InPlace)];
        for before in [Before::InPlace, Before::MayPush, Before::Overflowed] {
            best[at(count, row.len(), before)] =
                Some(Reading { cost: 0, is_tied: false, next: (0, before) });
        }
        for (column, word) in
            (0..count).rev().flat_map(|column| (0..words).map(move |word| (column, word)))
        {
            let is_last = column + 1 == count;
            let ends = if is_last {
                row.len().max(word + 1)..words
            } else {
                word + 1..words.min(word + 1 + MAX_CELL_WORDS)
            };
            for before in STATES {
                let empty = EMPTY + if self.columns[column].may_be_empty { 0 } else { UNUSUAL };
                let after_empty = if matches!(before, Before::Overflowed | Before::Covered) {
                    Before::Covered
                } else {
                    Before::InPlace
                };
                let mut choice: Option<Reading> = None;
                let mut offer = |cost: u32, next: (usize, Before)| {
                    let Some(rest) = best[at(column + 1, next.0, next.1)] else { return };
                    let reading = Reading { cost: cost + rest.cost, is_tied: rest.is_tied, next };
                    match &mut choice {
                        Some(known) if known.cost == reading.cost => known.is_tied = true,
                        Some(known) if known.cost < reading.cost => {}
                        other => *other = Some(reading),
                    }
                };
                offer(empty, (word, after_empty));
                for end in ends.clone() {
                    if let Some((cost, after)) = self.cost(column, &row[word..end], before) {
                        offer(cost, (end, after));
                    }
                }
                best[at(column, word, before)] = choice;
            }
        }
        let (mut cut, mut place) = (Vec::new(), (0, Before::InPlace));
        for column in 0..count {
            let reading = best[at(column, place.0, place.1)].filter(|reading| !reading.is_tied)?;
            cut.push(place.0..reading.next.0);
            place = reading.next;
        }
        Some(cut)
    }

    /// What it costs to take these words for a cell of this column, if they can be one.
    fn cost(&self, index: usize, cell: &[Word], before: Before) -> Option<(u32, Before)> {
        let (column, next) = (&self.columns[index], self.columns.get(index + 1));
        let (first, span) = (&cell[0], cell[0].start..cell[cell.len() - 1].end);
        let room_start = index.checked_sub(1).map_or(0, |left| self.columns[left].name.end);
        let overflows = next.is_some_and(|next| span.end > next.name.start);
        let is_under = span.start < column.extent.end && column.extent.start < span.end;
        let is_in_line = column.is_in_line(&span);
        let may_be_pushed =
            matches!(before, Before::MayPush | Before::Overflowed) && span.end > column.name.end;
        // The last cell takes any number of words, but must not take those of its neighbour.
        let takes_neighbour = || {
            let is_apart = |pair: &[Word]| {
                pair[1].start == column.name.start
                    || pair[0].end <= column.name.start && !pair[0].is_next_to(&pair[1])
            };
            cell.len() > 1 && first.end <= room_start || cell.windows(2).any(is_apart)
        };
        let starts_in_line = span.start == column.name.start || Some(span.start) == column.start;
        let is_right_aligned =
            || span.end == column.name.end && span.start > room_start && runs(cell).len() == 1;
        let place = match () {
            () if next.is_none() && !starts_in_line && takes_neighbour() && !is_right_aligned() => {
                return None;
            }
            () if is_in_line => 0,
            () if before == Before::Covered => return None,
            () if is_under => OFF_LINE,
            () if may_be_pushed => PUSHED,
            () if span.start >= room_start && !overflows => {
                let distance = column
                    .name
                    .start
                    .saturating_sub(span.end)
                    .max(span.start.saturating_sub(column.name.end));
                BESIDE + distance.min(9) as u32
            }
            () => return None,
        };
        let overflow = OVERFLOW
            * (u32::from(overflows && (is_in_line || !may_be_pushed))
                + u32::from(span.start < room_start));
        let blank = |pair: &[Word]| if pair[0].is_next_to(&pair[1]) { BLANK } else { WIDE_BLANK };
        let blanks = match next {
            Some(_) if cell.len() > 1 => {
                cell.windows(2).map(blank).sum::<u32>()
                    + if column.may_have_blanks { 0 } else { UNUSUAL }
            }
            _ => 0,
        };
        let after = match () {
            () if overflows => Before::Overflowed,
            () if span.end > column.name.end => Before::MayPush,
            () => Before::InPlace,
        };
        Some((place + overflow + blanks, after))
    }

    /// Any sentence can be cut somehow. A row has its cells in line, unless one has pushed them.
    fn is_sound(&self, row: &[Word], cut: &Cut) -> bool {
        let (mut cells, mut strays, mut lacks_usual, mut is_pushed) = (0, 0, false, false);
        for (index, (column, cell)) in self.columns.iter().zip(cut).enumerate() {
            let Some(span) = span(row, cell) else {
                lacks_usual |= !column.may_be_empty;
                continue;
            };
            let next = self.columns.get(index + 1);
            let is_right_aligned = column.end.is_some() && column.start.is_none();
            is_pushed |= is_right_aligned
                && cell.len() == 1
                && span.end > column.name.end
                && span.start < column.name.start;
            let is_astray = column.is_aligned && !column.is_in_line(&span) && !is_pushed;
            let has_odd_blanks = next.is_some() && cell.len() > 1 && !column.may_have_blanks;
            let overflows = next.is_some_and(|next| {
                span.end >= next.start.unwrap_or(usize::MAX).min(next.name.start)
            });
            cells += 1;
            strays += usize::from(is_astray || has_odd_blanks && overflows);
            is_pushed |= overflows && !has_odd_blanks;
        }
        let is_note = cells == 1 && self.has_full_rows && lacks_usual && !cut[0].is_empty();
        !is_note
            && (strays == 0 && !(is_pushed && lacks_usual) || !lacks_usual && 2 * strays <= cells)
    }
}

impl Column {
    fn is_in_line(&self, span: &Range<usize>) -> bool {
        span.start == self.name.start
            || span.end == self.name.end
            || Some(span.start) == self.start
            || Some(span.end) == self.end
    }
}

/// Where a cell stands on a terminal, unless it is empty.
fn span(row: &[Word], cell: &Range<usize>) -> Option<Range<usize>> {
    let words = &row[cell.clone()];
    Some(words.first()?.start..words.last()?.end)
}

/// The place that most of two or more have.
fn majority(places: impl Iterator<Item = usize> + Clone) -> Option<usize> {
    let all = places.clone().count();
    places
        .clone()
        .find(|place| 2 * places.clone().filter(|other| other == place).count() > all.max(2))
}
