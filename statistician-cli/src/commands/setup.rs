//! The book and the logs that the arguments name.

use std::path::{Path, PathBuf};

use statistician::{Book, InputOptions, Logs};

use super::session::until_interrupted;
use super::{auto, rules};
use crate::args::{Parsing, Reading, STANDARD, Sources, has_piped_input};
use crate::failure::{Failure, Outcome};

pub struct Setup {
    pub book: Book,
    /// A missing log is told only after any mistake in the question.
    pub logs: Outcome<Logs>,
    /// The file of the rules, which no output may replace. A stock format has none.
    pub rules: Option<PathBuf>,
    /// The logs as the arguments name them.
    pub files: Vec<PathBuf>,
    /// Whether no format fits, so that each line is only a message.
    pub is_plain: bool,
}

/// What becomes of logs that no stock format fits.
#[derive(Clone, Copy, PartialEq)]
pub enum Unknown {
    Refused,
    /// They are followed, so empty ones are waited for.
    Awaited,
    /// Refused, unless they are empty: silence is an answer too.
    MayBeEmpty,
    /// Each line is a message.
    Plain,
}

impl Unknown {
    pub fn if_followed(follows: bool) -> Self {
        if follows { Self::Awaited } else { Self::Refused }
    }
}

impl Setup {
    /// For a command whose first argument is the rules, or else a log.
    pub fn of_sources(sources: &Sources, reading: &Reading, unknown: Unknown) -> Outcome<Self> {
        let Some(first) = &sources.rules else {
            let help = "name a log, or pipe one in";
            return match has_piped_input() {
                true => Self::recognised(&[], reading, unknown),
                false => Err(Failure::with_help("there is nothing to read", help)),
            };
        };
        let all = [std::slice::from_ref(first), &sources.files].concat();
        let is_alone = sources.files.is_empty() && auto::may_be_lone_log(first);
        let is_like_next = sources
            .files
            .first()
            .is_some_and(|next| first.extension().is_some_and(|it| Some(it) == next.extension()));
        let is_log = auto::is_log(first, unknown != Unknown::Refused || is_like_next)
            || unknown == Unknown::Plain && (is_alone || is_like_next) && auto::has_no_rules(first)
            // What cannot be read as a log gets its error as a rule file.
            || is_alone && open(&all, reading).ok().and_then(|mut it| it.sample().ok()).map_or(Ok(false), |it| auto::is_lone_log(&it))?;
        match is_log {
            true => Self::recognised(&all, reading, unknown),
            false if rules::is_auto(first) => Self::recognised(&sources.files, reading, unknown),
            false => Self::new(first, &sources.files, reading),
        }
    }

    pub fn new(rules: &Path, files: &[PathBuf], reading: &Reading) -> Outcome<Self> {
        if rules::is_auto(rules) {
            return Self::recognised(files, reading, Unknown::Refused);
        }
        let (mut book, mut logs) = (rules::load(rules, &reading.parsing)?, open(files, reading));
        if book.is_table() {
            let mut opened = logs?;
            (book, logs) = (opened.with_columns(&book)?, Ok(opened));
        }
        let rules = rules::stock_name(rules).is_none().then(|| rules.into());
        Ok(Self { book, logs, rules, files: files.to_vec(), is_plain: false })
    }

    fn recognised(files: &[PathBuf], reading: &Reading, unknown: Unknown) -> Outcome<Self> {
        let mut logs = open(files, reading)?;
        if unknown == Unknown::Awaited {
            logs = until_interrupted(logs.follow())?;
        }
        let found = logs.recognise()?;
        auto::announce(&found, &logs);
        let (refusal, is_container) =
            (auto::refusal(found.sample()), found.sample().is_container());
        let is_empty = found.sample().lines().is_empty();
        let is_plain = found.formats().iter().all(Option::is_none);
        let book = match found.into_book() {
            Some(book) => book,
            // It takes any name for a key.
            None if is_empty && matches!(unknown, Unknown::MayBeEmpty | Unknown::Plain) => {
                Book::stock("json")?
            }
            None if unknown == Unknown::Plain => {
                let container = reading.parsing.container || is_container;
                logs = logs.options(options(reading)?.container(container));
                let plain = Book::from_toml(PLAIN_LINES)?;
                if container { plain.with_container_fields()? } else { plain }
            }
            None => return Err(refusal),
        };
        // Recognising has seen to containers.
        let book =
            rules::with_options(book, &Parsing { container: false, ..reading.parsing.clone() })?;
        Ok(Self { book, logs: Ok(logs), rules: None, files: files.to_vec(), is_plain })
    }
}

const PLAIN_LINES: &str = "record = 'indented'\n[[kind]]\nname = 'Line'\nrules = ['<message>']";

/// Fails for a missing file or an empty folder before anything is read or written.
pub fn open(files: &[PathBuf], reading: &Reading) -> Outcome<Logs> {
    let options = options(reading)?;
    let logs = if files.is_empty() { Logs::open([STANDARD]) } else { Logs::open(files) }?;
    Ok(logs.options(options).threads(reading.threads.map_or(0, usize::from)))
}

fn options(reading: &Reading) -> Outcome<InputOptions> {
    let mut options = InputOptions::new().container(reading.parsing.container);
    if let Some(label) = &reading.encoding {
        options = options.encoding(label)?;
    }
    if let Some(bytes) = reading.max_line {
        options = options.max_line(bytes.get());
    }
    Ok(options)
}
