//! Finds the stock format of each log of a run.

use std::thread;

use super::event::LogWarning;
use super::rotation::Name;
use super::sample::Sample;
use super::set::Logs;
use crate::book::Book;
use crate::formats::{Format, detect};
use crate::input::{InputError, POLL, Stop};
use crate::rules::RulesError;

/// What [`Logs::recognise`] has found.
#[derive(Debug)]
pub struct Recognition {
    book: Option<Book>,
    formats: Vec<Option<Format>>,
    first: Sample,
    warnings: Vec<LogWarning>,
}

/// How a log is read.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Layout {
    format: Format,
    is_container: bool,
    is_prefixed: bool,
}

impl Logs {
    /// Finds the [stock format](crate::formats) of each log by itself, and gives one book that reads
    /// them all. From then on these logs unwrap the lines of containers, and take off the prefixes
    /// of `docker compose logs` and `kubectl logs --prefix`.
    ///
    /// A pipe is not used up by this. If the logs are [followed](Self::follow) and all are empty,
    /// it waits for a line.
    ///
    /// ```
    /// use statistician::{Logs, Query};
    ///
    /// let mut logs = Logs::from_reader("app", &b"INFO:shop:up\nERROR:shop:no disk\n"[..]);
    /// let book = logs.recognise()?.into_book().unwrap();
    /// assert_eq!(book.format_of(0), Some("python"));
    /// assert_eq!(Query::new().filter("_level>=warn").run(&book, logs)?.total(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a log cannot be read at all.
    pub fn recognise(&mut self) -> Result<Recognition, InputError> {
        self.wait_for_text();
        let mut found = Recognition {
            book: None,
            formats: Vec::new(),
            first: Sample::default(),
            warnings: Vec::new(),
        };
        let (mut layouts, mut of_log) = (Vec::<Layout>::new(), Vec::new());
        let mut last: Option<(String, Format)> = None;
        for log in &mut self.logs {
            let (sample, name) = (Sample::of(log, &self.options)?, family(&Name::of(&log.path)));
            // The files of one log get one format, and a folder of thousands needs no search for each.
            let known =
                last.as_ref().filter(|it| it.0 == name && detect::fits(it.1, sample.lines()));
            if let Some((_, format)) = known {
                sample.format.get_or_init(|| Some(*format));
            }
            let is_container = self.options.is_container || sample.is_container();
            let layout = sample.format().filter(|it| !(is_container && it.book().is_table()));
            let layout = layout.map(|format| Layout {
                format,
                is_container,
                is_prefixed: sample.is_prefixed,
            });
            if let Some(layout) = layout {
                (log.is_container, log.is_prefixed) = (is_container, layout.is_prefixed);
                layouts.extend(Some(layout).filter(|it| !layouts.contains(it)));
                last = Some((name, layout.format));
            } else if !sample.lines().is_empty() {
                found.warnings.push(LogWarning::Unrecognised(log.path.clone()));
            }
            of_log.push(layouts.iter().position(|it| Some(*it) == layout).unwrap_or(0));
            found.formats.push(layout.map(|it| it.format));
            if found.first.lines().is_empty() {
                found.first = sample;
            }
        }
        found.book = self.book_for(&layouts, of_log)?;
        Ok(found)
    }

    /// A log that nothing fits is read as the first that something does, so that its lines are counted.
    fn book_for(
        &mut self,
        layouts: &[Layout],
        of_log: Vec<usize>,
    ) -> Result<Option<Book>, InputError> {
        let mut books = Vec::new();
        for (index, layout) in layouts.iter().enumerate() {
            let book = self.with_columns_of(&layout.format.book(), |log| of_log[log] == index)?;
            let unwrapping = |book: Book| -> Result<Book, RulesError> {
                if layout.is_container { book.with_container_fields() } else { Ok(book) }
            };
            books.push((unwrapping(book.clone()).unwrap_or(book), layout.is_prefixed));
        }
        Ok(match layouts {
            [] => None,
            [only] if !only.is_prefixed => {
                self.options.is_container = only.is_container;
                books.pop().map(|book| book.0)
            }
            _ => Some(Book::of_several(books, of_log)),
        })
    }

    fn wait_for_text(&mut self) {
        let is_waiting = |logs: &Self| {
            logs.is_followed()
                && logs.logs.iter().all(|log| log.size.is_some() && log.path.is_file())
                && !logs.stop.as_ref().is_some_and(Stop::is_stopped)
        };
        while is_waiting(self) && self.sample().is_ok_and(|it| it.lines().is_empty()) {
            thread::sleep(POLL);
        }
    }
}

/// What the names of one program's logs have in common.
fn family(name: &Name) -> String {
    name.log.replace(|it: char| it.is_ascii_digit(), "")
}

impl Recognition {
    /// The book that reads these logs, in their order. It is `None` if no format fits any.
    pub fn into_book(self) -> Option<Book> {
        self.book
    }

    /// The format of each log. An empty one has none.
    pub fn formats(&self) -> &[Option<Format>] {
        &self.formats
    }

    /// The sample of the first log that has any text.
    pub fn sample(&self) -> &Sample {
        &self.first
    }

    /// One for each log that has text, but no format.
    pub fn warnings(&self) -> &[LogWarning] {
        &self.warnings
    }
}
