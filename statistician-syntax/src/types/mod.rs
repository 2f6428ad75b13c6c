//! The types that a placeholder can have, one a file.

mod boolean;
mod float;
pub mod integer;
mod ip;
pub(crate) mod pattern;
mod quoted;
mod radix;
mod text;
mod time;

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, LazyLock, OnceLock};

use crate::error::Error;
use crate::shape::Scanner;
use crate::value::{Invalid, Value, ValueType};

/// Reads a type as it is written after the `:`, unless that is another file's type.
///
/// An error's span points into what is written.
type Parser = fn(&str) -> Parsed;
type Parsed = Option<Result<FieldType, Error>>;

/// Each file's names, for advice on a misspelt one, and its parser.
const TYPES: &[(&[&str], Parser)] = &[
    (integer::NAMES, integer::parse),
    (&["f32", "f64"], float::parse),
    (&["hex"], radix::parse),
    (&["bool"], boolean::parse),
    (&["word"], text::parse),
    (&["quoted"], quoted::parse),
    (&["ip"], ip::parse),
    (&["time"], time::parse),
    (&[], pattern::parse),
];

/// All that a field type is.
pub trait Type: Send + Sync {
    /// How a rule writes it.
    fn name(&self) -> String;

    /// The shape of its text, with no capture group.
    fn regex(&self) -> String;

    /// What it takes, as in "expected an IP address".
    fn description(&self) -> String;

    /// The sort of value that it gives.
    fn value_type(&self) -> ValueType {
        ValueType::Text { has_escapes: false }
    }

    /// The value of a text that has its shape.
    ///
    /// # Errors
    ///
    /// If there is none, as for `300` and a `u8`.
    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        Ok(Value::Text(text.into()))
    }

    /// What the matcher and the check for unreachable rules may rely on.
    fn form(&self) -> Form {
        Form::Other
    }

    /// Whether it is a time that can hold a fraction of a second.
    fn has_fraction(&self) -> bool {
        false
    }
}

/// The families of shapes that are known by more than their regex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The shortest text that lets the rest match.
    Text,
    /// Everything up to a blank.
    Word,
    /// Decimal digits, perhaps with a sign and thousands.
    Decimal,
    /// Text in `"`, with backslashes for escapes.
    Quoted,
    /// Any other shape that holds no blank.
    Unbroken,
    /// A regex of the user's, which may take nothing, and roughly the size of its automaton.
    Pattern(u64),
    /// None of those.
    Other,
}

/// A shared [`Type`], with its scanner. Two are equal if they are written alike.
#[derive(Clone)]
pub struct FieldType(Arc<Shared<dyn Type>>);

struct Shared<T: ?Sized> {
    scanner: OnceLock<Option<Scanner>>,
    ty: T,
}

impl FieldType {
    pub(crate) fn new(ty: impl Type + 'static) -> Self {
        Self(Arc::new(Shared { scanner: OnceLock::new(), ty }))
    }

    /// The type of a placeholder that names none.
    pub fn text() -> Self {
        static TEXT: LazyLock<FieldType> =
            LazyLock::new(|| FieldType::new(text::Text { rust_type: None }));
        TEXT.clone()
    }

    /// A Rust type, by its source text. It is cut as text is.
    pub fn rust(source: &str) -> Self {
        Self::new(text::Text { rust_type: Some(source.into()) })
    }

    /// The type of the rule language that is written so, if there is one.
    pub(crate) fn parse(written: &str) -> Parsed {
        TYPES.iter().find_map(|(_, parse)| parse(written))
    }

    /// The same, for text that may be anything.
    pub fn named(written: &str) -> Option<Self> {
        Self::parse(written)?.ok()
    }

    /// Every one-word name.
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        TYPES.iter().flat_map(|(names, _)| *names).copied()
    }

    /// Its scanner, compiled on first use. `None` where only the regex engine can run its shape.
    pub fn scanner(&self) -> Option<&Scanner> {
        self.0.scanner.get_or_init(|| Scanner::new(&self.regex())).as_ref()
    }

    /// Whether the value is text, so that converting it cannot fail.
    pub fn is_text(&self) -> bool {
        matches!(self.value_type(), ValueType::Text { .. })
    }

    /// Whether it has no shape, and its value is its text.
    pub fn is_plain_text(&self) -> bool {
        self.form() == Form::Text && self.is_text()
    }
}

impl Deref for FieldType {
    type Target = dyn Type;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0.ty
    }
}

impl PartialEq for FieldType {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

impl fmt::Debug for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
