//! A book's `record`: where its records start.

use std::fmt;
use std::io::Read;
use std::str::FromStr;

use serde::de::{self, Deserialize, Deserializer};
use statistician_syntax::{caret, spelling};

use super::loaded::Book;
use crate::input::Lines;
use crate::rules::{Fault, RulesError};

/// Where a new record starts: the `record` of a rule book. `FromStr` takes its names, such as `matched`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Framing {
    /// At every line.
    #[default]
    Line,
    /// At a line that fits the envelope or, without one, the first line of some rule.
    Matched,
    /// At a line that does not start with a blank.
    Indented,
    /// At the first line after blank ones.
    Paragraph,
    /// At a line that fits one of these rules, unless the line before fits an earlier one.
    Rules(Vec<String>),
}

const NAMED: [(&str, Framing); 4] = [
    ("line", Framing::Line),
    ("matched", Framing::Matched),
    ("indented", Framing::Indented),
    ("paragraph", Framing::Paragraph),
];

impl Framing {
    /// Its name in a rule book, unless it is a list of rules.
    #[cfg(any(feature = "store", feature = "suggest"))]
    pub(crate) fn name(&self) -> Option<&'static str> {
        NAMED.into_iter().find(|named| named.1 == *self).map(|named| named.0)
    }

    pub(super) fn named(name: &str) -> Result<Self, Fault> {
        NAMED.into_iter().find(|named| named.0 == name).map(|named| named.1).ok_or_else(|| {
            let advice = spelling::advice(name, NAMED.map(|named| named.0), "kinds of record");
            Fault::new(format_args!("unknown kind of record {}", caret::quote(name)))
                .help(&format!("{advice}; or list the rules that start one"))
        })
    }
}

impl FromStr for Framing {
    type Err = RulesError;

    fn from_str(name: &str) -> Result<Self, RulesError> {
        Self::named(name).map_err(|fault| RulesError::new(vec![fault]))
    }
}

/// The value of `record`, as it is written.
pub(super) enum Written {
    Name(String),
    Rules(Vec<String>),
}

impl<'de> Deserialize<'de> for Written {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Written;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(r#""line", "matched", "indented", "paragraph" or a list of rules"#)
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<Written, E> {
                Ok(Written::Name(name.to_owned()))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, rules: A) -> Result<Written, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(rules)).map(Written::Rules)
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

impl<R: Read> Lines<R> {
    /// Joins the lines into the records of a book, so that each [`Line`](crate::Line) is a whole one.
    ///
    /// It changes nothing for a book of one-line records, or where the lines are framed already.
    ///
    /// ```
    /// use statistician::{Book, Framing, Lines};
    ///
    /// let book = Book::from_lines(r"<name>:\n<body>")?.with_framing(Framing::Indented)?;
    /// let mut lines = Lines::new(&b"lo:\n  up\n  mtu 65536\neth0:\n  down\n"[..]).framed_by(&book);
    /// let record = lines.next_line()?.unwrap();
    /// assert_eq!(record.line_count(), 3);
    /// assert_eq!(book.parse(record.text())?["body"].as_str(), Some("up\n  mtu 65536"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn framed_by(mut self, book: &Book) -> Self {
        self.frame(book.boundary.as_ref());
        self
    }
}
