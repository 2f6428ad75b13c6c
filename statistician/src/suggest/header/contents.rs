//! Tells what a column of a header holds, and so its name and its type.

use statistician_syntax::trim;

use super::cells::{Cells, commonest, is_capitals, is_digits};
use super::columns::{Column, Columns, Role};
use crate::suggest::names::field_name;
use crate::suggest::sorts::Sort;
use crate::suggest::vocabulary::is_level;

/// The piece of rule inside a column's frame.
type Content = Option<(String, Role)>;

impl Columns<'_> {
    /// A column whose texts show what it is.
    pub(super) fn known(&mut self, cells: &Cells<'_>) -> Option<Column> {
        let (inside, role) = match self.level(cells) {
            None if cells.key().is_some() => None,
            None if self.is_before_stamp => self.number(cells),
            None => {
                self.number(cells).or_else(|| self.program(cells)).or_else(|| self.other(cells))
            }
            level => level,
        }?;
        Some(Column { piece: cells.framed(&inside), role })
    }

    /// Any other column, with the likeliest name.
    pub(super) fn unknown(&mut self, cells: &Cells<'_>, role: Role) -> Column {
        let (key, open) = (cells.key().and_then(field_name), cells.first().open);
        let is_thread = |text: &str| text == "main" || text.to_lowercase().contains("thread");
        let follows_stamp = cells.is_bare() && !self.is_before_stamp;
        let names: &[&str] = match commonest(cells.texts().map(Sort::of)).map(|sort| sort.0) {
            _ if let Some(key) = &key => &[key],
            _ if !cells.is_bare() && cells.texts().any(is_thread) => &["thread", "context"],
            _ if cells.most(|text| text.contains(".log.") || text.ends_with(".log")) => &["file"],
            Some(Sort::Ip | Sort::Host) => &["host", "client"],
            Some(sort) if sort.is_dotted() => &["source", "category"],
            _ if !open.is_empty() => &["context", "scope", "tag"],
            Some(Sort::Uuid | Sort::Hex | Sort::Number) => &["id", "code"],
            _ if follows_stamp && !cells.most(is_capitals) => &["host", "node", "component"],
            Some(Sort::Id) => &["node", "id"],
            _ if self.is_before_stamp => &["label", "component", "category"],
            _ => &["component", "category", "label"],
        };
        let has_nesting = open == "[" && cells.texts().any(|text| text.contains("] "));
        let mark = if cells.texts().any(str::is_empty) { "?" } else { "" };
        let ty = format!("{mark}{}", if has_nesting { ":balanced" } else { cells.word_type() });
        Column { piece: cells.framed(&self.field(names, &ty)), role }
    }

    fn field(&mut self, names: &[&str], ty: &str) -> String {
        format!("<{}{ty}>", self.namer.first_free(names))
    }

    /// `INFO`, or `core:info`.
    fn level(&mut self, cells: &Cells<'_>) -> Content {
        let is_label = cells.first().close == ": " && cells.most(is_capitals);
        let is_level_alone = cells.most(is_level) || is_label && cells.texts().any(is_level);
        // After plain words, `error` in every line is more likely part of the message.
        let stands_out = cells.most(is_capitals) || !cells.is_bare() || !cells.is_constant();
        let module = match () {
            _ if self.namer.has("level") || self.plain > 0 && !stands_out => return None,
            _ if is_level_alone => String::new(),
            _ if !cells.most(|text| text.rsplit(':').next().is_some_and(is_level)) => return None,
            _ if cells.texts().all(|text| text.contains(':')) => self.field(&["module"], "") + ":",
            _ => format!("[{}:]", self.field(&["module"], r":/\w+/")),
        };
        Some((module + &self.field(&["level"], cells.word_type()), Role::Anchor))
    }

    fn number(&mut self, cells: &Cells<'_>) -> Content {
        let is_number = |text: &str| text == "0" || is_digits(text) && !text.starts_with('0');
        let names: &[&str] = match () {
            _ if !cells.most(|text| text.len() <= 16 && is_number(text)) => return None,
            _ if cells.first().open == "<" => &["priority"],
            _ if cells.is_bare() && cells.most(|text| text.len() == 1) => &["code"],
            _ if self.is_before_stamp && cells.is_bare() => &["id"],
            _ => &["pid", "thread"],
        };
        let ty = if cells.texts().any(|text| text.len() > 6) { ":u64" } else { ":u32" };
        Some((self.field(names, ty), Role::Shaped))
    }

    /// A word and a colon, which end the header.
    fn program(&mut self, cells: &Cells<'_>) -> Content {
        if cells.first().close != ": " || !cells.first().open.is_empty() {
            return None;
        }
        self.has_ended = true;
        let has_pid = |text: &&str| {
            let pid = text.strip_suffix(']').and_then(|text| text.rsplit_once('['));
            pid.is_some_and(|(_, pid)| is_digits(pid))
        };
        let pids = cells.texts().filter(has_pid).count();
        // One plain word before it is the host of a syslog line.
        if pids > 0 || self.plain == 1 {
            let program = self.field(&["program"], "");
            let pid = format!(r"\[{}\]", self.field(&["pid"], ":u32"));
            let pid = if pids == self.rests.len() { pid } else { format!("[{pid}]") };
            return Some((program + &pid, Role::Anchor));
        }
        let are_ids = |text: &str| text.split('#').map(is_digits).eq([true, true]);
        let inside = match cells.most(are_ids) {
            true => self.field(&["pid"], ":u32") + "#" + &self.field(&["thread"], ":u64"),
            false => self.field(&["source", "component"], cells.word_type()),
        };
        Some((inside, Role::Shaped))
    }

    fn other(&mut self, cells: &Cells<'_>) -> Content {
        let (first, word) = (trim(cells.first().text), cells.word_type());
        let has_level = self.namer.has("level");
        let is_zone = (3..=4).contains(&first.len()) && is_capitals(first) && first.ends_with('T');
        // A logger, or a file and a line.
        let is_source =
            |text: &str| text.split([':', ']']).next().is_some_and(|it| Sort::of(it).is_dotted());
        let is_padded = |rest: &&str| {
            let after = rest.trim_start_matches(|it| it != ' ' && it != '\t');
            after.starts_with('\t') || after.starts_with("  ")
        };
        let inside = match first.split_once(' ') {
            _ if cells.is_constant() && matches!(first, "-" | "--" | "---" | ":") => first.into(),
            _ if !has_level && cells.most(|text| matches!(text, "*" | "#" | "." | "-")) => {
                self.field(&["level"], word)
            }
            _ if !has_level && is_zone && cells.is_constant() => self.field(&["zone"], word),
            Some((key @ ("pid" | "client"), _)) if cells.most(|text| text.starts_with(key)) => {
                format!("{key} {}", self.field(&[key], ""))
            }
            _ if has_level && cells.most(is_source) => {
                self.has_ended = cells.most(|text| text.ends_with(']'));
                let close = if cells.texts().all(|text| text.ends_with(']')) { r"\]" } else { "" };
                self.field(&["source", "component"], word) + close
            }
            _ if cells.is_bare() && self.rests.len() > 1 && self.rests.iter().all(is_padded) => {
                self.field(&["component", "category"], word)
            }
            _ => return None,
        };
        Some((inside, Role::Shaped))
    }
}
