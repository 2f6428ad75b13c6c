//! How good a draft is.

use std::collections::HashMap;
use std::hash::Hash;

use statistician::suggest::{Draft, Drafter};
use statistician::{Book, Field, Lines};

/// Names that say nothing of a field.
const EMPTY_NAMES: [&str; 9] =
    ["value", "values", "number", "numbers", "text", "word", "column", "field", "list"];

pub fn draft_without_stock(lines: &[&str]) -> Draft {
    let mut drafter = Drafter::new().without_stock_formats();
    lines.iter().for_each(|line| drafter.add(line));
    drafter.finish()
}

/// The book drafted with nothing given, and no stock formats.
pub fn drafted(lines: &[&str]) -> Book {
    Book::from_toml(&draft_without_stock(lines).to_toml()).unwrap()
}

/// The book drafted inside an envelope.
pub fn drafted_in(envelope: &str, lines: &[&str]) -> Book {
    let given = Book::from_toml(&format!("envelope = '{envelope}'")).unwrap();
    let mut drafter = Drafter::extending(&given);
    lines.iter().for_each(|line| drafter.add(line));
    Book::from_toml(&drafter.finish().to_toml()).unwrap()
}

pub fn has_typed_time(book: &Book) -> bool {
    book.envelope_fields().iter().any(|field| field.field_type().is_time())
}

/// The fields whose names say something, and all fields. Those of the envelope count once.
pub fn named_fields(book: &Book) -> [usize; 2] {
    let header = book.envelope_fields();
    let own = book.kinds().iter().flat_map(|kind| &kind.fields()[header.len()..]);
    let is_named = |field: &Field| {
        let stem = field.name().trim_end_matches(|it: char| it.is_ascii_digit() || it == '_');
        !EMPTY_NAMES.contains(&stem)
    };
    let named: Vec<bool> = header.iter().chain(own).map(is_named).collect();
    [named.iter().filter(|named| **named).count(), named.len()]
}

/// The share of lines whose kind has exactly the lines of their label.
pub fn grouping_accuracy<L: Eq + Hash>(book: &Book, lines: &[&str], labels: &[L]) -> f64 {
    let kind = |line| book.parse_into(line, &mut Vec::new()).unwrap().kind;
    let pairs: Vec<_> = lines.iter().map(|line| Some(kind(line))).zip(labels).collect();
    let mut sizes: HashMap<_, usize> = HashMap::new();
    for &(kind, label) in &pairs {
        for key in [(kind, Some(label)), (kind, None), (None, Some(label))] {
            *sizes.entry(key).or_default() += 1;
        }
    }
    let is_right = |&&(kind, label): &&(_, &L)| {
        let both = sizes[&(kind, Some(label))];
        both == sizes[&(kind, None)] && both == sizes[&(None, Some(label))]
    };
    pairs.iter().filter(is_right).count() as f64 / pairs.len() as f64
}

/// The even lines that the draft of the odd lines takes, other than in `Other`, and all even lines.
pub fn unseen_lines_taken(lines: &[&str]) -> [usize; 2] {
    let [odd, even]: [Vec<&str>; 2] =
        [0, 1].map(|first| lines.iter().skip(first).step_by(2).copied().collect());
    let book = drafted(&odd);
    [lines_taken(&book, &even, |kind| kind != "Other"), even.len()]
}

/// The lines of the records that land in a wanted kind.
pub fn lines_taken(book: &Book, lines: &[&str], is_wanted: fn(&str) -> bool) -> usize {
    let text = lines.join("\n");
    let mut records = Lines::new(text.as_bytes()).framed_by(book);
    let mut taken = 0;
    while let Some(record) = records.next_line().unwrap() {
        let found = book.parse_line_into(record, &mut Vec::new());
        if found.is_some_and(|found| is_wanted(book.kinds()[found.kind].name())) {
            taken += record.text().lines().filter(|line| !line.trim().is_empty()).count();
        }
    }
    taken
}
