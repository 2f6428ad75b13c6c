//! Rule books for common logs, and recognising which one a log needs.
//!
//! ```
//! use statistician::{Book, formats};
//!
//! let line = r#"192.0.2.7 - - [01/Mar/2024:09:12:01 +0000] "GET / HTTP/1.1" 200 512"#;
//! assert_eq!(Book::stock("access")?.parse(line)?["bytes"].as_u64(), Some(512));
//! assert_eq!(formats::detect([line]).unwrap().name(), "access");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod detect;
mod score;
mod tables;

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use crate::book::{Book, stock};
use crate::rules::RulesError;
pub use detect::detect;

/// A stock format: a rule book that comes with the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    name: &'static str,
    toml: &'static str,
}

static FORMATS: [Format; stock::BOOKS.len()] = {
    let mut formats = [Format { name: "", toml: "" }; stock::BOOKS.len()];
    let mut index = 0;
    while index < formats.len() {
        (formats[index].name, formats[index].toml) = stock::BOOKS[index];
        index += 1;
    }
    formats
};

impl Format {
    /// Every stock format.
    pub fn all() -> &'static [Self] {
        &FORMATS
    }

    /// Its name, such as `nginx-error`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The logs that it covers, in one line.
    pub fn description(&self) -> &'static str {
        self.toml.lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }

    /// A record of such a log, or the header and a row of such a table.
    pub fn example(&self) -> String {
        if self.is_table() {
            let lines = self.toml.lines().filter_map(|line| line.strip_prefix("#   "));
            return lines.collect::<Vec<_>>().join("\n");
        }
        let book = self.loaded();
        let first = book.outline.kinds.iter().flat_map(|kind| &kind.examples).next();
        first.map(|example| example.text.clone()).unwrap_or_default()
    }

    /// The text of its rule book.
    pub fn toml(&self) -> &'static str {
        self.toml
    }

    /// Loads its rule book.
    pub fn book(&self) -> Book {
        self.loaded().clone()
    }

    /// This needs no loading, which recognising a log would otherwise spend on every table.
    fn is_table(&self) -> bool {
        self.toml.contains("\ntable = ")
    }

    /// Each is loaded once, since every log of a run may be tried with every format.
    fn loaded(&self) -> &'static Book {
        static BOOKS: [OnceLock<Book>; FORMATS.len()] = [const { OnceLock::new() }; _];
        BOOKS[FORMATS.iter().position(|it| it.name == self.name).unwrap_or(0)].get_or_init(|| {
            let mut book = Book::from_toml(self.toml).expect("the tests load every stock format");
            book.format = Some(self.name);
            book
        })
    }
}

/// By its name.
impl FromStr for Format {
    type Err = RulesError;

    fn from_str(name: &str) -> Result<Self, RulesError> {
        stock::position(name).map(|at| FORMATS[at]).map_err(|fault| RulesError::new(vec![fault]))
    }
}

/// Its name.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl Book {
    /// Loads the rule book of a [stock format](crate::formats), such as `access` or `syslog`.
    ///
    /// # Errors
    ///
    /// If no format has that name.
    pub fn stock(name: &str) -> Result<Self, RulesError> {
        name.parse().map(|format: Format| format.book())
    }
}
