//! The book and the logs that the arguments name.

use std::path::{Path, PathBuf};

use statistician::logs::Sample;
use statistician::{Book, InputOptions, Logs};

use super::{auto, rules};
use crate::args::{Parsing, Reading, STANDARD, Sources};
use crate::failure::Outcome;

pub struct Setup {
    pub book: Book,
    /// A missing log is told only after any mistake in the question.
    pub logs: Outcome<Logs>,
    /// The file of the rules, which no output may replace.
    pub rules: Option<PathBuf>,
}

impl Setup {
    /// For a command whose first argument is the rules, or else a log that stands alone.
    pub fn of_sources(sources: &Sources, reading: &Reading) -> Outcome<Self> {
        let first = std::slice::from_ref(&sources.rules);
        // What cannot be read as a log gets its error as a rule file.
        if sources.files.is_empty()
            && auto::may_be_lone_log(&sources.rules)
            && let Ok(mut logs) = open(first, reading)
            && let Ok(sample) = logs.sample()
            && auto::is_lone_log(&sample)?
        {
            return Self::recognised(logs, &sample, reading);
        }
        Self::new(&sources.rules, &sources.files, reading)
    }

    pub fn new(rules: &Path, files: &[PathBuf], reading: &Reading) -> Outcome<Self> {
        if rules::is_auto(rules) {
            let mut logs = open(files, reading)?;
            let sample = logs.sample()?;
            return Self::recognised(logs, &sample, reading);
        }
        let book = rules::load(rules, &reading.parsing)?;
        if !book.is_table() {
            return Ok(Self { book, logs: open(files, reading), rules: Some(rules.into()) });
        }
        let mut logs = open(files, reading)?;
        Ok(Self { book: logs.with_columns(&book)?, logs: Ok(logs), rules: Some(rules.into()) })
    }

    fn recognised(logs: Logs, sample: &Sample, reading: &Reading) -> Outcome<Self> {
        let (book, parsing) = recognised_book(sample, &reading.parsing)?;
        let logs = logs.options(options(reading)?.container(parsing.container));
        Ok(Self { book, logs: Ok(logs), rules: None })
    }
}

/// The book of the format that fits a sample, and the options with which it does.
pub fn recognised_book(sample: &Sample, parsing: &Parsing) -> Outcome<(Book, Parsing)> {
    let container = parsing.container || sample.is_container();
    let parsing = Parsing { container, ..parsing.clone() };
    Ok((rules::with_options(auto::recognise(sample)?.book(), &parsing)?, parsing))
}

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
