//! The types that a placeholder can have, one a file.

mod balanced;
mod boolean;
mod character;
mod choice;
mod duration;
pub mod ip;
mod json;
mod list;
mod number;
pub mod pairs;
pub(crate) mod pattern;
pub(crate) mod phrase;
mod quoted;
mod rest;
mod size;
mod text;
#[cfg_attr(not(feature = "time"), path = "no_time.rs")]
mod time;

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, LazyLock, OnceLock};

pub(crate) use list::Separators;
pub use list::{List, Verdict};
use number::radix;
pub use number::{float, integer};
pub use quoted::{json_escaped, quoted_end};
#[cfg(feature = "time")]
pub use time::Layout;

use crate::error::{Error, ErrorKind};
use crate::shape::Scanner;
use crate::value::{Invalid, RawValue, ValueType};

/// Reads a type as it is written after the `:`, unless that is another file's type.
///
/// An error's span points into what is written.
type Parser = fn(&Written<'_>) -> Parsed;
type Parsed = Option<Result<SharedType, Error>>;

/// Each file's names, for advice on a misspelt one, and its parser.
const TYPES: &[(&[&str], Parser)] = &[
    (integer::NAMES, integer::parse),
    (&["f32", "f64"], float::parse),
    (&["hex", "oct", "bin"], radix::parse),
    (&["bool"], boolean::parse),
    (&["char"], character::parse),
    (&["text", "word"], text::parse),
    (&["quoted"], quoted::parse),
    (&["balanced"], balanced::parse),
    (&["ip"], ip::parse),
    (&["time"], time::parse),
    (&["duration"], duration::parse),
    (&["size"], size::parse),
    (&["pairs"], pairs::parse),
    (&["json"], json::parse),
    (&["rest"], rest::parse),
    (&[], pattern::parse),
    // Last, because the others may hold a bar.
    (&[], choice::parse),
];

/// A type as it stands in a placeholder.
pub(crate) struct Written<'w> {
    pub text: &'w str,
    /// The character of the rule's text just before the placeholder.
    pub after: Option<char>,
}

impl Written<'_> {
    /// If it is `name` or `name(...)`: what stands in the parentheses.
    fn arguments(&self, name: &str) -> Option<Option<&str>> {
        match self.text.strip_prefix(name)? {
            "" => Some(None),
            rest => rest.strip_prefix('(')?.strip_suffix(')').map(Some),
        }
    }

    /// Whether it is meant for a time, though it may lack its `)`. With a bar, that is a choice.
    fn is_time(&self) -> bool {
        self.arguments("time").is_some()
            || self.text.starts_with("time(") && !self.text.contains('|')
    }
}

pub(crate) fn bad_type(
    message: impl Into<String>,
    help: impl Into<String>,
    written: &str,
) -> Error {
    Error::new(ErrorKind::BadType(message.into(), help.into()), 0..written.len())
}

/// All that a field type is.
pub trait Type: Send + Sync + RefUnwindSafe {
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
    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        Ok(RawValue::Text(text.into()))
    }

    /// The text of a value. Unless the type has a notation of its own, the value comes as text.
    fn write(&self, value: &RawValue<'_>) -> String {
        value.as_text().into()
    }

    /// Where its regex would first end at `at`, if one quick pass finds that.
    fn scan(&self, _line: &[u8], _at: usize) -> Option<usize> {
        None
    }

    /// The scanner that generated code can call for its value.
    fn one_pass(&self) -> Option<OnePass> {
        None
    }

    /// What the matcher and the check for unreachable rules may rely on.
    fn form(&self) -> Form {
        Form::Other
    }

    /// Whether [`read`](Self::read) takes every text that has its shape.
    fn is_infallible(&self) -> bool {
        matches!(self.value_type(), ValueType::Text { .. })
    }

    /// A text of its shape as `FromStr` expects it: a number without thousands, say.
    fn for_from_str<'t>(&self, text: &'t str) -> Cow<'t, str> {
        text.into()
    }

    /// How far the start of `rest`, which is no value, has its shape, and what is expected there.
    fn divergence(&self, _rest: &str) -> Option<(usize, String)> {
        None
    }

    /// The likely reason why `rest` does not start with a value.
    fn hint(&self, _rest: &str) -> Option<String> {
        None
    }

    /// If it is a number: the same type, with no commas between thousands.
    fn without_thousands(&self) -> Option<SharedType> {
        None
    }

    /// If it is a date and a time with no offset: the same stamp as an instant, in the zone.
    fn in_zone(&self) -> Option<SharedType> {
        None
    }

    /// Itself, if it is a list.
    fn as_list(&self) -> Option<&List> {
        None
    }

    /// The name of the phrase that it is, or that its items are.
    fn phrase(&self) -> Option<&str> {
        None
    }

    /// Whether every value has the same number of characters, a sign aside.
    fn has_width(&self) -> bool {
        false
    }

    /// Whether it has a line break, in its separator or its phrase.
    fn spans_lines(&self) -> bool {
        false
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
    /// Everything up to a blank or a line break.
    Word,
    /// Decimal digits, perhaps with a sign.
    Decimal {
        /// Whether commas may stand between thousands.
        has_thousands: bool,
    },
    /// Text in these quotes, with backslashes for escapes.
    Quoted(u8),
    /// Any other shape that holds no blank.
    Unbroken,
    /// A regex of the user's, which may take nothing, and roughly the size of its automaton.
    Pattern(u64),
    /// No text. It is captured together with all that follows it.
    Rest,
    /// None of those.
    Other,
}

/// The values, other than integers, that are scanned and converted in one pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OnePass {
    /// By [`float::scan`].
    Float,
    /// By [`ip::scan`].
    Ip,
    /// By the `Layout` of this head and tail.
    Stamp(String, String),
    /// As logfmt.
    Logfmt,
    /// Plain decimal integers, with this separator, in which a space is a run of blanks.
    Integers(String),
}

/// A shared [`Type`], with its scanner. Two are equal if they take the same texts for the same values.
#[derive(Clone)]
pub struct SharedType(Arc<Shared<dyn Type>>);

struct Shared<T: ?Sized> {
    scanner: OnceLock<Option<Scanner>>,
    ty: T,
}

impl SharedType {
    pub(crate) fn new(ty: impl Type + 'static) -> Self {
        Self(Arc::new(Shared { scanner: OnceLock::new(), ty }))
    }

    /// The type of a placeholder that names none.
    pub fn text() -> Self {
        static TEXT: LazyLock<SharedType> =
            LazyLock::new(|| SharedType::new(text::Text { rust_type: None }));
        TEXT.clone()
    }

    /// A Rust type, by its source text. It is cut as text is.
    pub fn rust(source: &str) -> Self {
        Self::new(text::Text { rust_type: Some(source.into()) })
    }

    /// The type of the rule language that is written so, if there is one.
    pub(crate) fn parse(written: &Written<'_>) -> Parsed {
        TYPES.iter().find_map(|(_, parse)| parse(written))
    }

    /// The same, for text that may be anything.
    pub fn named(text: &str) -> Option<Self> {
        Self::parse(&Written { text, after: None })?.ok()
    }

    /// Whether a text is the name of a type, perhaps with arguments.
    pub(crate) fn is_name(text: &str) -> bool {
        Self::names().any(|name| Written { text, after: None }.arguments(name).is_some())
    }

    /// Every one-word name.
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        TYPES.iter().flat_map(|(names, _)| *names).copied()
    }

    /// The types that have those names, in the order of the table.
    pub fn built_in() -> &'static [Self] {
        static ALL: LazyLock<Vec<SharedType>> =
            LazyLock::new(|| SharedType::names().filter_map(SharedType::named).collect());
        &ALL
    }

    /// Its scanner, compiled on first use. `None` where only the regex engine can run its shape.
    pub fn scanner(&self) -> Option<&Scanner> {
        self.0.scanner.get_or_init(|| Scanner::new(&self.regex())).as_ref()
    }

    /// Where its regex would first end at `at`, if that is found with no backtracking.
    #[inline]
    pub fn first_end(&self, line: &[u8], at: usize) -> Option<usize> {
        self.scan(line, at).or_else(|| self.scanner()?.first_end(line, at))
    }

    /// Whether a whole text has its shape. Where there is no scanner to tell, any text does.
    pub(crate) fn has_shape(&self, text: &str) -> bool {
        self.form() == Form::Text
            || self.scanner().is_none_or(|it| it.ends(text, 0).any(|end| end == text.len()))
    }

    /// Whether the value is text.
    pub fn is_text(&self) -> bool {
        matches!(self.value_type(), ValueType::Text { .. })
    }

    /// Whether it has no shape, and its value is its text.
    pub(crate) fn is_plain_text(&self) -> bool {
        self.form() == Form::Text && self.is_text()
    }
}

impl Deref for SharedType {
    type Target = dyn Type;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0.ty
    }
}

impl PartialEq for SharedType {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
            && self.regex() == other.regex()
            && self.value_type() == other.value_type()
    }
}

impl fmt::Display for SharedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

impl fmt::Debug for SharedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
