//! The text of a rule file or a rule book, taken apart but not yet checked.

mod toml_size;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use statistician_syntax::{caret, spelling, trim};
use toml::Spanned;

use super::framing::{Framing, Written};
use crate::input::split_lines;
use crate::matcher::numbered_kind;
use crate::rules::{Fault, MAX_RULES};
use crate::table;
use toml_size::{check_size, to_parse, too_many_rules};

/// A string, and the line of the file that it stands on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Located {
    pub text: String,
    pub line: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub framing: Framing,
    /// The line of the file that names the framing.
    pub framing_line: Option<usize>,
    pub envelope: Option<Located>,
    pub kinds: Vec<KindOutline>,
    /// Once it is resolved, those that it includes come first, and no name is there twice.
    pub phrases: Vec<Phrase>,
    pub includes: Vec<Located>,
    /// The name of the book that it is within and, once it is resolved, that book.
    pub within: Option<Located>,
    pub outer: Option<Box<Outer>>,
    /// The field or path that holds the message. Within another book, its kinds read that.
    pub message: Option<Located>,
    pub time: Option<Located>,
    pub level: Option<Located>,
    /// Whether its rules are for text that may have line breaks, though it frames no records itself.
    pub has_line_breaks: bool,
    pub table: Option<table::Format>,
    /// The name and the type of each column that is not text.
    pub columns: Vec<(String, Located)>,
    /// The text of a rule book, which a draft keeps as it is. `None` for a rule file.
    #[cfg_attr(not(feature = "suggest"), expect(dead_code))]
    pub toml: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Phrase {
    pub name: String,
    pub text: Located,
    /// The book that it is included from.
    pub file: Option<PathBuf>,
}

/// Another book, which one names.
#[derive(Clone, Debug)]
pub(crate) struct Outer {
    /// Its file, or `@NAME` for a stock format.
    pub path: PathBuf,
    pub format: Option<&'static str>,
    pub outline: Outline,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct KindOutline {
    pub name: Located,
    pub rules: Vec<Located>,
    pub examples: Vec<Located>,
    pub is_heading: bool,
    pub details: Vec<Located>,
    pub carry: Vec<Located>,
    pub collect: Vec<Located>,
    /// The fields that come first, whichever rule has them first.
    pub order: Vec<Located>,
}

impl KindOutline {
    /// Whether it gives to other lines, or takes from them.
    pub fn has_context(&self) -> bool {
        self.is_heading
            || [&self.details, &self.carry, &self.collect].iter().any(|it| !it.is_empty())
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TomlBook {
    record: Option<Spanned<Written>>,
    envelope: Option<Spanned<String>>,
    #[serde(default)]
    kind: Vec<TomlKind>,
    #[serde(default)]
    phrases: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    include: Vec<Spanned<String>>,
    within: Option<Spanned<String>>,
    message: Option<Spanned<String>>,
    time: Option<Spanned<String>>,
    level: Option<Spanned<String>>,
    table: Option<Spanned<String>>,
    #[serde(default)]
    columns: BTreeMap<String, Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a `[[kind]]` table with a name and rules")]
struct TomlKind {
    name: Spanned<String>,
    rules: Vec<Spanned<String>>,
    #[serde(default)]
    examples: Vec<Spanned<String>>,
    #[serde(default)]
    heading: bool,
    #[serde(default)]
    details: Vec<Spanned<String>>,
    #[serde(default)]
    carry: Vec<Spanned<String>>,
    #[serde(default)]
    collect: Vec<Spanned<String>>,
    #[serde(default)]
    order: Vec<Spanned<String>>,
}

impl Outline {
    /// A rule book if the path ends in `.toml`, and otherwise a rule file.
    pub fn of_file(path: &Path, text: &str) -> Result<Self, Fault> {
        let is_book = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        if is_book { Self::of_toml(text) } else { Self::of_rule_file(text) }
    }

    /// One rule a line, each its own kind.
    pub fn of_rule_file(text: &str) -> Result<Self, Fault> {
        if let Some(line) = line_of_book(text) {
            let mut fault =
                Fault::new("this looks like a rule book, not a file of one rule a line");
            fault.line = Some(line);
            return Err(fault.help("a rule book's name must end in `.toml`"));
        }
        let rules = split_lines(text).zip(1..).filter(|(text, _)| !trim(text).is_empty());
        let kind = |(index, (text, line)): (usize, (&str, usize))| KindOutline {
            name: Located { text: numbered_kind(index), line },
            rules: vec![Located { text: text.to_owned(), line }],
            ..KindOutline::default()
        };
        let kinds: Vec<_> = rules.enumerate().take(MAX_RULES + 1).map(kind).collect();
        if kinds.is_empty() {
            return Err(Fault::new("the file has no rules").help("write one rule a line"));
        }
        Self { kinds, ..Self::default() }.within_limit()
    }

    pub fn of_toml(text: &str) -> Result<Self, Fault> {
        /// The line ends are counted once for each block of so many bytes.
        const BLOCK: usize = 256;
        check_size(text)?;
        let count = |bytes: &[u8]| memchr::memchr_iter(b'\n', bytes).count();
        let mut firsts = vec![1];
        for block in text.as_bytes().chunks(BLOCK) {
            firsts.push(firsts[firsts.len() - 1] + count(block));
        }
        let line_of = |offset: usize| {
            let end = offset.min(text.len());
            firsts[end / BLOCK] + count(&text.as_bytes()[end / BLOCK * BLOCK..end])
        };
        let book: TomlBook =
            toml::from_str(&to_parse(text)).map_err(|error| toml_fault(&error, text, line_of))?;
        let locate = |text: Spanned<String>| Located {
            line: line_of(text.span().start),
            text: text.into_inner(),
        };
        let kind = |kind: TomlKind| KindOutline {
            name: locate(kind.name),
            rules: kind.rules.into_iter().map(locate).collect(),
            examples: kind.examples.into_iter().map(locate).collect(),
            is_heading: kind.heading,
            details: kind.details.into_iter().map(locate).collect(),
            carry: kind.carry.into_iter().map(locate).collect(),
            collect: kind.collect.into_iter().map(locate).collect(),
            order: kind.order.into_iter().map(locate).collect(),
        };
        let kinds = book.kind.into_iter().map(kind).collect();
        let framing_line = book.record.as_ref().map(|record| line_of(record.span().start));
        let framing = match book.record.map(Spanned::into_inner) {
            None => Framing::Line,
            Some(Written::Rules(rules)) => Framing::Rules(rules),
            Some(Written::Name(name)) => Framing::named(&name).map_err(|mut fault| {
                fault.line = framing_line;
                fault
            })?,
        };
        let phrase = |(name, text)| Phrase { name, text: locate(text), file: None };
        let mut phrases: Vec<Phrase> = book.phrases.into_iter().map(phrase).collect();
        phrases.sort_by_key(|phrase| phrase.text.line);
        let mut columns: Vec<_> =
            book.columns.into_iter().map(|(name, ty)| (name, locate(ty))).collect();
        columns.sort_by_key(|column| column.1.line);
        let outline = Self {
            table: book.table.map(locate).map(|name| table_format(&name)).transpose()?,
            columns,
            framing,
            framing_line,
            envelope: book.envelope.map(locate),
            kinds,
            phrases,
            includes: book.include.into_iter().map(locate).collect(),
            within: book.within.map(locate),
            outer: None,
            has_line_breaks: false,
            message: book.message.map(locate),
            time: book.time.map(locate),
            level: book.level.map(locate),
            toml: Some(text.to_owned()),
        };
        outline
            .table_fault()
            .or_else(|| outline.misplaced_key())
            .map_or_else(|| outline.within_limit(), Err)
    }

    /// The outline of rules that stand beside this one's own, each as a kind.
    pub fn of_rules(&self, rules: &[Located]) -> Self {
        let kind = |(index, rule): (usize, &Located)| KindOutline {
            name: Located { text: numbered_kind(index), line: rule.line },
            rules: vec![rule.clone()],
            ..KindOutline::default()
        };
        // Those that these rules do not use are checked with the book.
        let included = |it: &Phrase| Phrase {
            file: it.file.clone().or(Some("this book".into())),
            ..it.clone()
        };
        Self {
            kinds: rules.iter().enumerate().map(kind).collect(),
            phrases: self.phrases.iter().map(included).collect(),
            has_line_breaks: self.is_multiline() || self.table.is_some(),
            ..Self::default()
        }
    }

    /// A message may have several lines, whatever the record around it.
    pub fn is_multiline(&self) -> bool {
        self.framing != Framing::Line || self.within.is_some() || self.has_line_breaks
    }

    pub fn table_fault(&self) -> Option<Fault> {
        if self.table.is_none() {
            let fault = Fault::new("`[columns]` needs `table`")
                .help("say how it is written, as in `table = \"csv\"`");
            return Some(self.columns.first()?.1.blame(fault));
        }
        if let Some((name, ty)) = self.columns.iter().find(|it| table::column_name(&it.0) != it.0) {
            let fault = Fault::new(format_args!("no column is called {}", caret::quote(name)));
            return Some(ty.blame(
                fault.help(&format!("a header of that text gives `{}`", table::column_name(name))),
            ));
        }
        let has_rules = !self.kinds.is_empty() || self.envelope.is_some() || self.within.is_some();
        (has_rules || self.framing != Framing::Line).then(|| {
            Fault::new("`table` excludes kinds, `envelope`, `within` and `record`")
                .help("a table's header names its fields, and `[columns]` gives their types")
        })
    }

    /// Keys that exclude each other, or one that a TOML table has caught.
    fn misplaced_key(&self) -> Option<Fault> {
        let fault = |message: &str, help: &str| Fault::new(message).help(help);
        let is_key = |it: &&Phrase| {
            it.name == "within"
                && (it.text.text.starts_with('@') || it.text.text.ends_with(".toml"))
        };
        if let Some(phrase) = self.phrases.iter().find(is_key) {
            let help = "it belongs to the whole book: move it above `[phrases]`";
            return Some(phrase.text.blame(fault("`within` stands among the phrases", help)));
        }
        let within = self.within.as_ref()?;
        let (message, help) = match (&self.envelope, self.framing_line) {
            (Some(_), _) => (
                "`within` and `envelope` exclude each other",
                "the other book reads the header: remove one",
            ),
            (_, Some(_)) => (
                "`within` and `record` exclude each other",
                "the other book says where a record starts: remove one",
            ),
            (None, None) => return None,
        };
        Some(within.blame(fault(message, help)))
    }

    /// Where records start is for the book that reads the log to say.
    pub fn set_framing(&mut self, framing: Framing) {
        match &mut self.outer {
            Some(outer) => outer.outline.set_framing(framing),
            None => (self.framing, self.framing_line) = (framing, None),
        }
    }

    fn within_limit(self) -> Result<Self, Fault> {
        if self.kinds.iter().map(|kind| kind.rules.len() + kind.details.len()).sum::<usize>()
            > MAX_RULES
        {
            return Err(too_many_rules());
        }
        Ok(self)
    }
}

impl Located {
    /// Places a fault on this line.
    pub fn blame(&self, mut fault: Fault) -> Fault {
        fault.line = Some(self.line);
        fault
    }
}

fn table_format(name: &Located) -> Result<table::Format, Fault> {
    let known = table::FORMATS.into_iter().find(|format| format.0 == name.text);
    known.map(|format| format.1).ok_or_else(|| {
        let advice = spelling::advice(&name.text, table::FORMATS.map(|it| it.0), "kinds of table");
        name.blame(
            Fault::new(format_args!("unknown kind of table {}", caret::quote(&name.text)))
                .help(&advice),
        )
    })
}

/// The line that shows a would-be rule file to be a rule book.
fn line_of_book(text: &str) -> Option<usize> {
    let has_key = |line: &str, key| {
        let value = trim(line).strip_prefix(key).and_then(|rest| trim(rest).strip_prefix('='));
        value.is_some_and(|value| trim(value).starts_with(['\'', '"', '[']))
    };
    let find = |is_it: &dyn Fn(&str) -> bool| split_lines(text).position(is_it).map(|at| at + 1);
    match find(&|line| trim(line).starts_with("[[kind]]")) {
        Some(line) => find(&|line| has_key(line, "rules")).and(Some(line)),
        None => find(&|line| has_key(line, "envelope")).filter(|_| Outline::of_toml(text).is_ok()),
    }
}

fn toml_fault(error: &toml::de::Error, text: &str, line_of: impl Fn(usize) -> usize) -> Fault {
    const BOOK_KEYS: [&str; 10] = [
        "record", "envelope", "phrases", "include", "within", "time", "level", "message", "table",
        "columns",
    ];
    const KEYS: [&str; 9] =
        ["kind", "name", "rules", "examples", "heading", "details", "carry", "collect", "order"];
    let message = error.message().replace(" field `", " key `");
    let mut fault = Fault::new(&message);
    let Some(span) = error.span() else { return fault };
    let start = text.floor_char_boundary(span.start);
    let line_start = text[..start].rfind('\n').map_or(0, |end| end + 1);
    let line = text[line_start..].lines().next().unwrap_or_default();
    fault.line = Some(line_of(start));
    fault = fault.detail(&caret::draw("  ", line, &(start - line_start..span.end - line_start)));
    let written = text.get(span).unwrap_or_default();
    let help = match spelling::nearest(written, BOOK_KEYS.into_iter().chain(KEYS)) {
        Some(key) if message.starts_with("unknown key") && key != written => {
            &format!("did you mean `{key}`?")
        }
        _ if message.starts_with("unknown key") && BOOK_KEYS.contains(&written) => {
            &format!("`{written}` belongs to the whole book: move it above the first `[[kind]]`")
        }
        _ if message.contains("escape") => {
            "put a rule in single quotes, where a backslash is plain text"
        }
        _ if line.trim_start().starts_with("include") => {
            "write a list above any table, as in `include = ['common.toml']`"
        }
        _ if message.contains("invalid type: string") => "write a list, as in `rules = ['...']`",
        _ if message.contains("invalid type: map") => "start each kind with `[[kind]]`",
        _ => return fault,
    };
    fault.help(help)
}
