//! What a thread notes of a batch's records, for the survey to take in afterwards.

use std::ops::Range;

use foldhash::HashMap;

use super::axis::Stamp;
use super::nature::Nature;
use crate::book::{Book, CommonFields};
use crate::filter::expression::{Program, Record, is_sql, push_masked};
use crate::query::units::{Unit, UnitsSeen};
use crate::schema::{Level, Value};
use crate::summary::distinct::hash;
use crate::text::push_text;

/// Of a longer text only the start counts.
const MAX_MESSAGE: usize = 2000;
const MAX_VALUE: usize = 1000;
const MAX_NAMES: usize = 1000;

/// What is to be noted of each record.
pub struct Brief {
    pub common: CommonFields,
    pub book: Book,
    /// For each kind, the index of its population, and whether that has other kinds too.
    pub populations: Vec<(usize, bool)>,
    /// What stands in for the message.
    pub subject: Option<Program>,
    pub has_fields: bool,
    pub has_text: bool,
}

#[derive(Default)]
pub struct Notes {
    /// All ranges are of this.
    pub text: String,
    pub records: Vec<Noted>,
    pub cells: Vec<Cell>,
    scratch: Vec<u8>,
    own_message: String,
    /// By the hash of a name, whether its values are ids, which need no note.
    are_ids: HashMap<u64, bool>,
}

pub struct Noted {
    pub population: usize,
    pub log: usize,
    pub line: u64,
    /// The side that it is on, where that is known beforehand.
    pub is_after: Option<bool>,
    pub time: Option<Stamp>,
    pub level: Option<Level>,
    pub message: Option<Message>,
    pub cells: Range<usize>,
    pub text: Range<usize>,
}

pub struct Message {
    pub example: Range<usize>,
    /// The first line and, after a line break, the exception of a stack trace.
    pub masked: Range<usize>,
    pub hash: u64,
    /// Whether its mask is its pattern, as for SQL and requests, in which each name matters.
    pub is_exact: bool,
    /// Whether it was put together from fields, for want of a message.
    pub is_made_up: bool,
}

/// One value of a field.
pub struct Cell {
    pub name: Range<usize>,
    pub name_hash: u64,
    pub value: Range<usize>,
    pub number: Option<(f64, Unit)>,
}

impl Notes {
    pub fn add(&mut self, brief: &Brief, record: &Record<'_>, log: usize, is_after: Option<bool>) {
        let Record { kind, values, .. } = *record;
        let (level, first_cell) = (brief.common.level(kind, values), self.cells.len());
        if brief.has_fields {
            brief.common.for_each_field(
                (kind, &brief.book.kinds()[kind]),
                values,
                true,
                |name, value| match value.as_list() {
                    Some(items) => items
                        .iter()
                        .filter(|it| !it.is_null())
                        .for_each(|item| self.add_cell(name, item)),
                    None => self.add_cell(name, value),
                },
            );
            if let Some(level) = level.filter(|_| brief.has_text) {
                self.add_cell("_level", &level.name().into());
            }
            if brief.populations[kind].1 {
                self.add_cell("_kind", &brief.book.kinds()[kind].name().into());
            }
        }
        let noted = Noted {
            population: brief.populations[kind].0,
            line: record.line.unwrap_or(0),
            time: Stamp::of(&brief.common.time(kind, values)),
            message: self.message(brief, record),
            cells: first_cell..self.cells.len(),
            text: self
                .push(record.text.filter(|_| brief.has_text).unwrap_or_default(), MAX_MESSAGE),
            log,
            is_after,
            level,
        };
        self.records.push(noted);
    }

    #[inline]
    fn push(&mut self, text: &str, most: usize) -> Range<usize> {
        let start = self.text.len();
        self.text.push_str(&text[..text.floor_char_boundary(most)]);
        start..self.text.len()
    }

    #[inline]
    fn add_cell(&mut self, name: &str, value: &Value<'_>) {
        if value.time_type().is_some() {
            return;
        }
        let name_hash = hash(name);
        if *self.are_ids.entry(name_hash).or_insert_with(|| Nature::of(name, "") == Nature::Id) {
            return;
        }
        let mut units = UnitsSeen::default();
        let number =
            value.as_str().is_none_or(may_be_number).then(|| units.read(value).as_f64()).flatten();
        let number = number.map(|number| (number, units.unit()));
        let text = match value.as_str() {
            Some(text) => self.push(text, MAX_VALUE),
            // A measure is never counted by its text.
            None if matches!(value, Value::Duration(_))
                || matches!(value, Value::Float(it) if it.fract() != 0.0) =>
            {
                0..0
            }
            None => {
                let mut text = std::mem::take(&mut self.scratch);
                text.clear();
                push_text(value, &mut text);
                let range = self.push(str::from_utf8(&text).unwrap_or_default(), MAX_VALUE);
                self.scratch = text;
                range
            }
        };
        let cell = Cell { name: self.push(name, MAX_VALUE), name_hash, value: text, number };
        self.cells.push(cell);
    }

    fn message(&mut self, brief: &Brief, record: &Record<'_>) -> Option<Message> {
        let Record { kind, values, .. } = *record;
        if let Some(subject) = &brief.subject {
            let value = Some(subject.nodes[kind].value(record)).filter(|it| !it.is_null())?;
            let text =
                value.as_str().map_or_else(|| value.to_string().into(), std::borrow::Cow::from);
            let is_exact = !text.contains(' ');
            return Some(self.masked(&text, "", is_exact));
        } else if let Some(message) = brief.common.message(kind, values) {
            return Some(self.masked(message, "", false));
        }
        let field = |name: &str| {
            brief.book.kinds()[kind]
                .names()
                .position(name)
                .map(|at| &values[at])
                .filter(|it| !it.is_null())
        };
        let mut text = std::mem::take(&mut self.own_message);
        text.clear();
        let message = if let (Some(method), Some(path)) = (field("method"), field("path")) {
            text.extend([
                method.as_str().unwrap_or_default(),
                " ",
                path.as_str().unwrap_or_default(),
            ]);
            self.masked(
                &text,
                &field("status").map_or(String::new(), |status| format!(" {status}")),
                true,
            )
        } else if let Some(query) = field("query").and_then(Value::as_str) {
            self.masked(query, "", false)
        } else if values.iter().any(|value| value.as_map().is_some()) {
            brief.common.for_each_field(
                (kind, &brief.book.kinds()[kind]),
                values,
                false,
                |name, value| {
                    text.extend([
                        if text.is_empty() { "" } else { " " },
                        name,
                        "=",
                        &value.to_string(),
                    ]);
                },
            );
            self.masked(&text, "", false)
        } else {
            // A header such as syslog's would make a pattern for each host.
            let whole = record.text.unwrap_or_default();
            let inner = brief.book.with_message(whole, |it| Some(self.masked(it, "", false)));
            inner.unwrap_or_else(|| self.masked(whole, "", false))
        };
        self.own_message = text;
        Some(Message { is_made_up: true, ..message })
    }

    /// `ending` is added as it is.
    fn masked(&mut self, text: &str, ending: &str, is_exact: bool) -> Message {
        let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
        let is_sql = is_sql(text);
        let (head, exception) =
            if is_sql { (text, None) } else { (first.trim_ascii(), exception(rest)) };
        let head = &head[..head.floor_char_boundary(MAX_MESSAGE)];
        let exception = exception.map(|line| &line[..line.floor_char_boundary(MAX_VALUE)]);
        let start = self.text.len();
        self.text.extend(
            [head, ending].into_iter().chain(exception.into_iter().flat_map(|it| ["\n", it])),
        );
        let example = start..self.text.len();
        push_masked(head, &mut self.text);
        self.text.push_str(ending);
        if let Some(exception) = exception {
            self.text.push('\n');
            push_masked(exception, &mut self.text);
        }
        let masked = example.end..self.text.len();
        Message {
            hash: hash(&self.text[masked.clone()]),
            example,
            masked,
            is_exact: is_exact || is_sql,
            is_made_up: false,
        }
    }

    /// Keeps the memory.
    pub fn clear(&mut self) {
        self.text.clear();
        self.records.clear();
        self.cells.clear();
        if self.are_ids.len() > MAX_NAMES {
            self.are_ids.clear();
        }
    }
}

/// Addresses, versions and ids start with a digit too, and are slow to be refused as numbers.
#[inline]
fn may_be_number(text: &str) -> bool {
    let letters = text.bytes().filter(u8::is_ascii_alphabetic).count();
    text.starts_with(|first: char| first.is_ascii_digit() || first == '-')
        && text.bytes().filter(|byte| *byte == b'.').count() <= 1
        && (letters == 0 || text.len() <= 15 && text.ends_with(char::is_alphabetic))
}

/// The line that names the exception of a stack trace. Python writes it last, and others first.
fn exception(trace: &str) -> Option<&str> {
    let is_exception = |line: &&str| {
        let name = line.split(':').next().unwrap_or(line);
        let endings =
            ["Exception", "Error", "Throwable", "Interrupt", "Exit", "Timeout", "Failure", "panic"];
        !name.contains(char::is_whitespace) && endings.iter().any(|ending| name.ends_with(ending))
    };
    let mut lines = trace.lines().map(str::trim_ascii);
    if trace.contains("Traceback (most recent call last)") {
        return lines
            .rfind(is_exception)
            .or_else(|| trace.lines().rfind(|line| !line.starts_with(' ')));
    }
    lines.find(is_exception)
}
