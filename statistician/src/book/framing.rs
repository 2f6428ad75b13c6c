//! A book's `record`: where its records start.

use std::fmt;
use std::str::FromStr;

use serde::de::{self, Deserialize, Deserializer};
use statistician_syntax::{caret, spelling};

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
    /// As `Matched`, and also at a line that starts as the records of any log do, such as with a
    /// stamp or a level. So a line that no rule takes is not lost in the record before it.
    Stamped,
}

const NAMED: [(&str, Framing); 5] = [
    ("line", Framing::Line),
    ("matched", Framing::Matched),
    ("stamped", Framing::Stamped),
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
                f.write_str(
                    r#""line", "matched", "stamped", "indented", "paragraph" or a list of rules"#,
                )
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
