//! `--format pretty`: time, level and message, and then the other fields as `key=value`.

use std::collections::HashSet;
use std::io::Write;
use std::path::Path;

use anstyle::Style;
use statistician::jiff::civil;
use statistician::jiff::tz::{Offset, TimeZone};
use statistician::logs::Entry;
use statistician::text::{printable, push_json, push_printable, push_text, width};
use statistician::{Book, CommonFields, Level, Value};

use crate::render::canvas::{ACCENT, FAINT, PLAIN, level_style};
use crate::render::units::label;

const INDENT: &[u8] = b"    ";

pub struct Pretty<'p> {
    book: &'p Book,
    common: CommonFields,
    zone: TimeZone,
    /// For each kind, what stands for a missing message: its name, if its format has other kinds.
    titles: Vec<&'p str>,
    /// What leads the lines of each log: its name, where there are several.
    leads: Vec<String>,
    /// What starts each style, which is nothing where there is no colour.
    faint: String,
    accent: String,
    levels: [String; Level::ALL.len()],
    reset: &'static str,
}

impl<'p> Pretty<'p> {
    pub fn new(book: &'p Book, files: &[String], has_colour: bool) -> Self {
        let start = |style: Style| if has_colour { style } else { PLAIN }.to_string();
        let formats: Vec<_> = (0..book.kinds().len()).map(|kind| book.format_of(kind)).collect();
        let has_others =
            |kind: usize| formats.iter().filter(|it| **it == formats[kind]).count() > 1;
        let title = |kind: usize| if has_others(kind) { book.kinds()[kind].name() } else { "" };
        Self {
            titles: (0..formats.len()).map(title).collect(),
            common: CommonFields::new(book),
            zone: book.time_zone(),
            leads: leads(files),
            faint: start(FAINT),
            accent: start(ACCENT),
            levels: Level::ALL.map(|level| {
                format!("{}{:<6}", start(level_style(level)), level.name().to_uppercase())
            }),
            reset: if has_colour { "\x1b[0m" } else { "" },
            book,
        }
    }

    /// The message of a record that is only a neighbour is faint.
    pub fn push(&self, entry: &Entry<'_>, is_neighbour: bool, out: &mut Vec<u8>) {
        if entry.record().is_none() && !entry.is_unmatched() {
            return;
        }
        if let Some(lead) = self.leads.get(entry.log()) {
            out.extend([&*self.accent, lead, self.reset].iter().flat_map(|it| it.bytes()));
        }
        let Some((found, values)) = entry.record() else {
            let (first, rest) = first_line(entry.line().text());
            push_printable(first, out);
            out.push(b'\n');
            return push_below(rest, out);
        };
        self.push_time(&self.common.time(found.kind, values), out);
        let level = self.common.level(found.kind, values);
        if let Some(level) = level {
            out.extend_from_slice(self.levels[level as usize].as_bytes());
            out.extend_from_slice(self.reset.as_bytes());
            out.push(b' ');
        }
        let (message, rest) =
            first_line(self.common.message(found.kind, values).unwrap_or(self.titles[found.kind]));
        out.extend_from_slice(if is_neighbour { self.faint.as_bytes() } else { b"" });
        push_printable(message, out);
        out.extend_from_slice(if is_neighbour { self.reset.as_bytes() } else { b"" });
        let (mut gap, mut below): (&[u8], _) =
            (if message.is_empty() { b"" } else { b"  " }, Vec::new());
        push_below(rest, &mut below);
        self.common.for_each_other(
            (found.kind, &self.book.kinds()[found.kind]),
            values,
            |key, value| {
                if let Some(text) = value.as_str().filter(|text| text.contains('\n')) {
                    below.extend_from_slice(INDENT);
                    self.push_key(key, &mut below);
                    below.push(b'\n');
                    return push_below(text, &mut below);
                }
                out.extend_from_slice(std::mem::replace(&mut gap, b" "));
                self.push_key(key, out);
                push_value(value, out);
            },
        );
        out.push(b'\n');
        out.append(&mut below);
    }

    #[inline]
    fn push_key(&self, key: &str, out: &mut Vec<u8>) {
        out.extend_from_slice(self.faint.as_bytes());
        push_printable(key, out);
        out.push(b'=');
        out.extend_from_slice(self.reset.as_bytes());
    }

    fn push_time(&self, time: &Value<'_>, out: &mut Vec<u8>) {
        if time.is_null() {
            return;
        }
        out.extend_from_slice(self.faint.as_bytes());
        match time {
            Value::Timestamp(instant) => {
                let offset = self.zone.to_offset(*instant);
                push_date_time(offset.to_datetime(*instant), out);
                if offset == Offset::UTC { out.push(b'Z') } else { drop(write!(out, "{offset}")) }
            }
            Value::DateTime(local) => push_date_time(*local, out),
            Value::Time(time) => push_clock(*time, out),
            other => push_text(other, out),
        }
        out.extend_from_slice(self.reset.as_bytes());
        out.push(b' ');
    }
}

/// The names of several logs in one width, without their folders unless those tell them apart.
fn leads(files: &[String]) -> Vec<String> {
    fn short(file: &str) -> &str {
        Path::new(file).file_name().and_then(|name| name.to_str()).unwrap_or(file)
    }
    let are_distinct =
        files.iter().map(|it| short(it)).collect::<HashSet<_>>().len() == files.len();
    let names = files
        .iter()
        .filter(|_| files.len() > 1)
        .map(|it| printable(if are_distinct { short(it) } else { it }));
    let names: Vec<_> = names.collect();
    let widest = names.iter().map(|name| width(name)).max().unwrap_or(0);
    names.iter().map(|name| format!("{name}{}", " ".repeat(widest + 1 - width(name)))).collect()
}

fn first_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, ""))
}

fn push_below(text: &str, out: &mut Vec<u8>) {
    for line in text.lines() {
        out.extend_from_slice(INDENT);
        push_printable(line, out);
        out.push(b'\n');
    }
}

/// Text is in quotes where it could be taken for more than one value.
#[inline]
fn push_value(value: &Value<'_>, out: &mut Vec<u8>) {
    let needs_quotes = |text: &str| {
        text.is_empty() || text.bytes().any(|byte| matches!(byte, b' ' | b'\t' | b'"'))
    };
    match value {
        Value::Text(text) if needs_quotes(text) => push_json(value, out),
        Value::Duration(_) => out.extend(label(value, Default::default()).bytes()),
        _ => push_text(value, out),
    }
}

fn push_digits<const N: usize>(number: impl Into<i32>, after: &[u8], out: &mut Vec<u8>) {
    let number: u32 = number.into().unsigned_abs();
    out.extend((0..N as u32).rev().map(|place| b'0' + (number / 10_u32.pow(place) % 10) as u8));
    out.extend_from_slice(after);
}

fn push_date_time(time: civil::DateTime, out: &mut Vec<u8>) {
    push_digits::<4>(time.year(), b"-", out);
    push_digits::<2>(time.month(), b"-", out);
    push_digits::<2>(time.day(), b" ", out);
    push_clock(time.time(), out);
}

fn push_clock(time: civil::Time, out: &mut Vec<u8>) {
    push_digits::<2>(time.hour(), b":", out);
    push_digits::<2>(time.minute(), b":", out);
    push_digits::<2>(time.second(), b".", out);
    push_digits::<3>(time.millisecond(), b"", out);
}
