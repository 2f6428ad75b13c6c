//! `--format jsonl`: an object for each matched line.

use statistician::Line;

use super::Job;
use crate::cells::{push_json, push_number};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::{Fate, Session};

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

pub(super) fn write(job: &Job<'_>, session: &mut Session, output: &mut Output) -> Outcome<()> {
    let frame = |kind: &statistician::Kind| Frame {
        opening: around(r#","kind":"#, kind.name(), r#","fields":{"#),
        keys: kind
            .names()
            .iter()
            .enumerate()
            .map(|(index, name)| around(if index == 0 { "" } else { "," }, name, ":"))
            .collect(),
    };
    let frames: Vec<_> = job.book.kinds().iter().map(frame).collect();
    let starts: Vec<_> = match &job.files {
        Some(files) => {
            files.iter().map(|file| around(r#"{"file":"#, file, r#","line":"#)).collect()
        }
        None => vec![r#"{"line":"#.into()],
    };
    let work = |out: &mut Vec<u8>, input: usize, line: Line<'_>, fate: Fate<'_>| {
        if let Fate::Matched(found, values) = fate
            && job.filter.passes(found.kind, values)
        {
            out.extend_from_slice(&starts[input]);
            push_number(line.number(), out);
            out.extend_from_slice(&frames[found.kind].opening);
            for (key, value) in frames[found.kind].keys.iter().zip(values) {
                out.extend_from_slice(key);
                push_json(value, out);
            }
            out.extend_from_slice(b"}}\n");
        }
    };
    session.read(job.book, work, |json, _| output.drain(json))
}
