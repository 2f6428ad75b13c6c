//! Tables in Markdown, in which no text from a log is markup.

use statistician::text::printable;

/// The first two lines of a table, given each heading and whether its column is aligned right.
pub fn head<'h>(columns: impl Iterator<Item = (&'h str, bool)>) -> String {
    let (names, sides): (Vec<&str>, Vec<bool>) = columns.unzip();
    let rules: String =
        sides.iter().map(|is_right| if *is_right { " ---: |" } else { " --- |" }).collect();
    format!("{}|{rules}\n", row(names))
}

pub fn row(cells: impl IntoIterator<Item: AsRef<str>>) -> String {
    let cells: String =
        cells.into_iter().map(|cell| format!(" {} |", escaped(cell.as_ref()))).collect();
    format!("|{cells}\n")
}

pub fn escaped(text: &str) -> String {
    let (text, mut safe) = (printable(text), String::new());
    for (at, character) in text.char_indices() {
        let is_in_word = || {
            text[..at].ends_with(char::is_alphanumeric)
                && text[at + 1..].starts_with(char::is_alphanumeric)
        };
        if r"\`*[]<>|~&$".contains(character) || character == '_' && !is_in_word() {
            safe.push('\\');
        }
        safe.push(character);
    }
    safe
}

/// A block of code, with a fence that no line of it can close.
pub fn verbatim(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{text}{fence}\n")
}
