//! Which line is the header, and which of its words make one name.
//!
//! `%CPU %MEM` is two columns, but `CONTAINER ID` is one. The rows tell: they have a blank between
//! two columns, and their cells run on under the blank inside a name.

use super::words::{Word, is_ruler, pieces, runs, words};

/// The rows that a would-be header is compared with.
const ROWS_COMPARED: usize = 8;

/// Whether a line could name columns: it has several words, and no number, `key:`, `=` or
/// `---group---` among them.
pub(super) fn is_like_header(text: &str) -> bool {
    !has_data(text) && text.split_whitespace().count() > 1 && !is_ruler(text)
}

/// Whether a line has a word that could name no column.
pub(super) fn has_data(text: &str) -> bool {
    !text.split_whitespace().all(is_name)
}

fn is_name(word: &str) -> bool {
    !word.ends_with(':')
        && !matches!(word, "=" | "→")
        && !word.contains("---")
        && (word.contains(char::is_alphabetic) || !word.contains(char::is_numeric))
}

/// The lines under a header, up to a blank one.
pub(super) fn rows_under<'l>(lines: &[&'l str], header: usize) -> impl Iterator<Item = &'l str> {
    let rows = lines[header + 1..].iter().copied().filter(|line| !is_ruler(line));
    rows.take_while(|line| !line.trim().is_empty())
}

/// The number of a line's words that line up with the rows under it, and of those that could.
fn alignment(lines: &[&str], header: usize) -> (usize, usize) {
    let mut rows: Vec<&str> = rows_under(lines, header).take(ROWS_COMPARED).collect();
    // Among rows with numbers, a line with none may start the next table.
    if rows.first().is_some_and(|row| has_data(row)) {
        rows.truncate(rows.iter().position(|row| is_like_header(row)).unwrap_or(rows.len()));
    }
    let rows: Vec<_> = rows.into_iter().map(words).collect();
    let is_aligned = |name: &&Word| {
        let count = rows.iter().filter(|row| row.iter().any(|it| it.is_aligned_with(name))).count();
        let has_cell = |row: &&Vec<Word>| row.iter().any(|it| it.overlaps(name.start, name.end));
        count > 0 && 2 * count >= rows.iter().filter(has_cell).count()
    };
    let all = words(lines[header]);
    let runs = runs(&all);
    // The later words of a name are in line with nothing, and any two lines line up at the margin.
    let counts = |(at, word): &(usize, &Word)| {
        word.start > 0
            && (runs.len() == 1 || runs.iter().any(|run| run.start == *at) || is_aligned(word))
    };
    let names: Vec<Word> = all.iter().enumerate().filter(counts).map(|it| it.1.clone()).collect();
    (names.iter().filter(is_aligned).count(), names.len())
}

pub(super) fn is_above_ruler(lines: &[&str], line: usize) -> bool {
    let is_cut = |ruler: &&str| is_ruler(ruler) && pieces(ruler).len() > 1;
    lines.get(line + 1).is_some_and(is_cut)
        && !lines[line].trim().is_empty()
        && !is_ruler(lines[line])
}

/// Whether the rows under a line show that it is their header.
pub(super) fn heads_rows(lines: &[&str], line: usize) -> bool {
    let (aligned, all) = alignment(lines, line);
    let is_title = || {
        !lines[line].trim().contains("  ")
            && lines.get(line + 1).is_some_and(|next| is_like_header(next))
            && alignment(lines, line + 1).0 > aligned
    };
    is_like_header(lines[line])
        && (aligned == all || aligned >= 2 && 10 * aligned >= 3 * all)
        && !is_title()
}

/// The header among the first lines of a table.
pub(super) fn find(lines: &[&str]) -> Option<usize> {
    // Names such as years are numbers, so a line that lines up well may be a header all the same.
    let lines_up = |line: usize| {
        let (aligned, all) = alignment(lines, line);
        all > 0 && 10 * aligned >= 8 * all && !lines[line].contains(':') && !is_ruler(lines[line])
    };
    let is_header = |line: &usize| is_above_ruler(lines, *line) || heads_rows(lines, *line);
    // A row lines up with the other rows, also where its header hardly does.
    let or_above = |line: usize| {
        let above =
            line.checked_sub(1).filter(|it| !is_header(&line) && is_like_header(lines[*it]));
        above.filter(|it| alignment(lines, *it).0 > 0).unwrap_or(line)
    };
    let shown = (0..lines.len())
        .filter(|line| is_header(line) || lines_up(*line))
        .map(or_above)
        .find(|line| is_header(line) || has_names_or_years(lines[*line]));
    // A legend may line up too, but it is short, and a ruler leaves no doubt.
    let ruled = (0..lines.len()).find(|line| is_above_ruler(lines, *line));
    let shown = shown
        .filter(|line| {
            ruled.is_none()
                || rows_under(lines, *line).count() > 2
                || !lines[..*line].iter().any(|it| it.contains(':'))
        })
        .or(ruled);
    let is_last_name = |line: &usize| {
        is_like_header(lines[*line])
            && rows_under(lines, *line).next().is_some_and(|row| !is_like_header(row))
    };
    let named = || {
        (0..lines.len()).find(is_last_name).or(lines.iter().position(|line| is_like_header(line)))
    };
    let is_one_word = |line: usize| lines.get(line).is_some_and(|it| words(it).len() == 1);
    let first = lines.iter().position(|line| !line.trim().is_empty() && !is_ruler(line));
    let lone = first.filter(|line| is_one_word(*line) && has_names_or_years(lines[*line]));
    shown.or(lone.filter(|line| is_one_word(line + 1))).or_else(named).or(lone)
}

/// A line with any other number is a row, as in `ls -l`, which has no header.
fn has_names_or_years(text: &str) -> bool {
    let is_year = |word: &str| word.parse::<u16>().is_ok_and(|it| (1900..2100).contains(&it));
    text.split_whitespace().all(|word| is_name(word) || is_year(word))
}

/// What the rows say of the single blank between two words of a header.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Inside,
    Between,
    Unknown,
}

/// The words of a header. `ss` leaves no blank in `Address:PortProcess`.
fn name_words(header: &str) -> Vec<Word> {
    let mut all = words(header);
    if let Some(last) =
        all.last_mut().filter(|it| header[it.bytes.clone()].ends_with(":PortProcess"))
    {
        let (byte, column) = (last.bytes.end - "Process".len(), last.end - "Process".len());
        let process = Word { bytes: byte..last.bytes.end, start: column, ..last.clone() };
        (last.bytes.end, last.end) = (byte, column);
        all.push(process);
    }
    all
}

/// The name of each column, as one word. A first column that has none is empty.
pub(super) fn names(header: &str, ruler: Option<&str>, rows: &[Vec<Word>]) -> Vec<Word> {
    let words = name_words(header);
    let pieces = ruler.map(pieces).filter(|pieces| pieces.len() > 1).unwrap_or_default();
    let piece_of = |word: &Word| pieces.iter().position(|it| it.overlaps(word.start, word.end));
    // Numbers may stand out of their places in every row, as in `/proc/partitions`.
    let has_number_for_each = |at: usize| {
        let has_both = |row: &Vec<Word>| {
            row.len() == words.len() && row[at].is_number && row[at + 1].is_number
        };
        !rows.is_empty() && rows.iter().all(has_both)
    };
    let is_narrow = |pair: &[Word]| pair[0].is_next_to(&pair[1]);
    let run_count = runs(&words).len();
    // Programs such as docker put three blanks between any two columns.
    let is_padded = |line: &[Word]| {
        runs(line).len() == run_count
            && line.windows(2).all(|pair| pair[1].start != pair[0].end + 2)
    };
    let is_padded_alike = run_count > 2
        && !rows.is_empty()
        && is_padded(&words)
        && rows.iter().all(|row| is_padded(row));
    let has_cell_in_line =
        |name: &Word| rows.iter().all(|row| row.iter().any(|it| it.is_aligned_with(name)));
    let gap = |(at, pair): (usize, &[Word])| match (piece_of(&pair[0]), piece_of(&pair[1])) {
        (Some(left), Some(right)) if left != right => Gap::Between,
        _ if !is_narrow(pair) => Gap::Between,
        (Some(_), Some(_)) => Gap::Inside,
        _ if has_number_for_each(at) => Gap::Between,
        _ if is_padded_alike && !has_cell_in_line(&pair[1]) => Gap::Inside,
        _ => gap_by_rows(header, &pair[0], &pair[1], rows),
    };
    let gaps: Vec<Gap> = words.windows(2).enumerate().map(gap).collect();
    // Whether this program puts only one blank between columns.
    let is_tight =
        words.windows(2).zip(&gaps).any(|(pair, gap)| is_narrow(pair) && *gap == Gap::Between)
            || gaps.windows(3).any(|gaps| gaps == [Gap::Unknown; 3]);
    let has_cells = |word: &Word| rows.iter().flatten().any(|it| it.overlaps(word.start, word.end));
    let is_plain = |word: &Word| header[word.bytes.clone()].contains(char::is_lowercase);
    // In `Send-Q Local Address`, a word with nothing under it belongs to the next.
    let is_inside = |at: usize| match gaps[at] {
        Gap::Unknown if is_tight => {
            let (left, right) = (&words[at], &words[at + 1]);
            let ends_name = words.get(at + 1..at + 3).is_some_and(|pair| !is_narrow(pair));
            is_plain(left)
                && is_plain(right)
                && (!has_cells(left) || ends_name && !has_cells(right))
        }
        other => other != Gap::Between,
    };
    let mut names: Vec<Word> = unnamed_first(&words, rows).into_iter().collect();
    for (at, word) in words.iter().enumerate() {
        match names.last_mut() {
            Some(name) if at > 0 && is_inside(at - 1) => {
                (name.bytes.end, name.end) = (word.bytes.end, word.end)
            }
            _ => names.push(word.clone()),
        }
    }
    names
}

/// The names of a header that has the same words as an earlier one, perhaps in other places.
pub(super) fn names_as_before(header: &str, earlier: &str, names: &[Word]) -> Vec<Word> {
    let pairs: Vec<(Word, Word)> =
        name_words(earlier).into_iter().zip(name_words(header)).collect();
    let moved = |name: &Word| {
        let first = pairs
            .iter()
            .find(|it| it.0.bytes.start == name.bytes.start && !name.bytes.is_empty())?;
        let (first, last) =
            (&first.1, &pairs.iter().find(|it| it.0.bytes.end == name.bytes.end)?.1);
        Some(Word { bytes: first.bytes.start..last.bytes.end, end: last.end, ..first.clone() })
    };
    names.iter().map(|name| moved(name).unwrap_or_else(|| name.clone())).collect()
}

fn gap_by_rows(header: &str, left: &Word, right: &Word, rows: &[Vec<Word>]) -> Gap {
    let starts = |word: &Word, test: fn(char) -> bool| header[word.bytes.clone()].starts_with(test);
    let (mut across, mut apart) = (0, 0);
    for row in rows {
        let is_under = |name: &Word| row.iter().any(|it| it.overlaps(name.start, name.end));
        if row.iter().any(|it| it.start < left.end && right.start < it.end) {
            across += 1;
        } else if is_under(left) && is_under(right) {
            apart += 1;
        }
    }
    // As in `Mounted on`, whose cells may have a blank just there.
    let runs_on = starts(left, char::is_uppercase) && starts(right, char::is_lowercase);
    match (across, apart) {
        _ if runs_on && (apart < rows.len() || right.end - right.start <= 2) => Gap::Inside,
        (0, 0) => Gap::Unknown,
        _ if apart >= across => Gap::Between,
        _ => Gap::Inside,
    }
}

/// `free` has no name above `Mem:` and `Swap:`.
fn unnamed_first(names: &[Word], rows: &[Vec<Word>]) -> Option<Word> {
    let name = names.first()?;
    let is_led = |row: &&Vec<Word>| {
        let is_under = |word: &Word| word.overlaps(name.start, name.end);
        matches!(&row[..], [first, next, ..] if first.end < name.start && first.end + 1 < next.start)
            && row.iter().any(is_under)
    };
    rows.iter().find(is_led).map(|row| Word { bytes: 0..0, ..row[0].clone() })
}
