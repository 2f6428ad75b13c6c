//! `--format jsonl`: an object for each record.

use statistician::logs::Entry;
use statistician::query::Heading;
use statistician::text::{push_json, push_text};
use statistician::{Book, Kind, Value};

use crate::render::json;

pub struct JsonLines {
    /// What starts the records of each log.
    starts: Vec<Vec<u8>>,
    kinds: Vec<Frame>,
}

/// The text that all records of a kind share.
struct Frame {
    opening: Vec<u8>,
    /// What stands before each value.
    keys: Vec<Vec<u8>>,
}

fn around(before: &str, text: &str, after: &str) -> Vec<u8> {
    let mut json = Vec::from(before);
    push_json(&text.into(), &mut json);
    json.extend(after.as_bytes());
    json
}

impl JsonLines {
    pub fn new(book: &Book, files: Option<&[String]>) -> Self {
        let key =
            |(index, name): (usize, &str)| around(if index == 0 { "" } else { "," }, name, ":");
        let frame = |kind: &Kind| Frame {
            opening: around(r#","kind":"#, kind.name(), r#","fields":{"#),
            keys: kind.names().iter().enumerate().map(key).collect(),
        };
        let starts = match files {
            Some(files) => {
                files.iter().map(|it| around(r#"{"file":"#, it, r#","line":"#)).collect()
            }
            None => vec![r#"{"line":"#.into()],
        };
        Self { starts, kinds: book.kinds().iter().map(frame).collect() }
    }

    #[inline]
    pub fn push(&self, entry: &Entry<'_>, out: &mut Vec<u8>) {
        let Some((found, values)) = entry.record() else { return };
        let frame = &self.kinds[found.kind];
        out.extend_from_slice(&self.starts[entry.log()]);
        push_text(&entry.line().number().into(), out);
        out.extend_from_slice(&frame.opening);
        if let Some(cells) = entry.cells() {
            for (name, value) in cells {
                json::key(name, out);
                push_json(value, out);
            }
        } else {
            for (key, value) in frame.keys.iter().zip(values) {
                out.extend_from_slice(key);
                push_json(value, out);
            }
        }
        out.extend_from_slice(b"}}\n");
    }
}

/// Appends the columns of `--show` as one object.
pub fn push_flat_object<'v>(
    columns: &[Heading],
    values: impl Iterator<Item = Value<'v>>,
    out: &mut Vec<u8>,
) {
    out.push(b'{');
    columns.iter().zip(values).for_each(|(column, value)| json::member(&column.name, value, out));
    out.extend_from_slice(b"}\n");
}
