//! What the text of a field converts to. Many field types give the same sort of value.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::net::IpAddr;
use std::time::Duration;

use crate::text::{Span, swar};

/// The sort of value that a field type gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum ValueType {
    /// Text. If it has escapes, it cannot always be borrowed from the line.
    Text {
        has_escapes: bool,
    },
    Integer(IntType),
    F32,
    F64,
    Bool,
    Ip,
    Time(TimeKind),
    Duration,
    /// A number of bytes.
    Size,
    List {
        item: Box<Self>,
        items_may_be_missing: bool,
    },
    Pairs,
    Json,
    /// The fields of the phrase with this name.
    Record(String),
    /// The source text of a Rust type, which converts the text itself.
    Rust(String),
}

impl ValueType {
    /// The Rust type that owns such a value.
    pub fn rust_type(&self) -> RustType<'_> {
        match self {
            Self::Text { .. } => RustType::Std { module: "string", name: "String" },
            Self::Integer(int) => RustType::Primitive(int.name()),
            Self::Size => RustType::Primitive("u64"),
            Self::F32 => RustType::Primitive("f32"),
            Self::F64 => RustType::Primitive("f64"),
            Self::Bool => RustType::Primitive("bool"),
            Self::Ip => RustType::Std { module: "net", name: "IpAddr" },
            Self::Duration => RustType::Std { module: "time", name: "Duration" },
            Self::Time(TimeKind::Timestamp) => RustType::Library("jiff::Timestamp"),
            Self::Time(TimeKind::DateTime) => RustType::Library("jiff::civil::DateTime"),
            Self::Time(TimeKind::Date) => RustType::Library("jiff::civil::Date"),
            Self::Time(TimeKind::Time) => RustType::Library("jiff::civil::Time"),
            Self::Json => RustType::Library("serde_json::Value"),
            Self::Pairs => RustType::Pairs,
            Self::List { item, items_may_be_missing } => {
                RustType::Vec { item, is_optional: *items_may_be_missing }
            }
            Self::Record(phrase) => RustType::Record(phrase),
            Self::Rust(source) => RustType::Written(source),
        }
    }
}

/// Where the Rust type of a value is defined. Whoever writes Rust code spells the path to it.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub enum RustType<'v> {
    Primitive(&'static str),
    Std {
        module: &'static str,
        name: &'static str,
    },
    /// A path within the `statistician` crate.
    Library(&'static str),
    /// That crate's `Pairs`, which needs a lifetime.
    Pairs,
    Vec {
        item: &'v ValueType,
        is_optional: bool,
    },
    /// A struct for the phrase with this name.
    Record(&'v str),
    /// As the rule has it.
    Written(&'v str),
}

/// A field as its type has read it. The library has yet to convert a time or JSON.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum RawValue<'t> {
    Text(Cow<'t, str>),
    Integer(Integer),
    /// Read twice, because widening an `f32` would turn 0.1 into 0.10000000149011612.
    F32(f32, f64),
    F64(f64),
    Bool(bool),
    Ip(IpAddr),
    Time(Stamp<'t>),
    Duration(Duration),
    /// Each item, unless it is missing, and its place.
    List(Vec<(Option<Self>, Span)>),
    Pairs(Vec<Pair<'t>>),
    /// Text with balanced brackets, which has yet to be parsed.
    Json(&'t str),
    /// The fields of a phrase, in order. Records are written from this, but read by the matcher.
    Record(Vec<Option<Self>>),
}

impl RawValue<'_> {
    pub(crate) fn as_text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }
}

/// A key, and its value unless that is empty.
pub type Pair<'t> = (Cow<'t, str>, Option<Cow<'t, str>>);

/// Gives each key its last value, in the place of its first.
#[inline]
pub fn keep_last_values<V>(entries: &mut Vec<(Cow<'_, str>, V)>) {
    const FEW: usize = 8;
    let is_new = |at: usize| entries[..at].iter().all(|earlier| earlier.0 != entries[at].0);
    let are_distinct = match entries.len() {
        0..=FEW => (1..entries.len()).all(is_new),
        count => have_distinct_hashes(count, &mut entries.iter().map(|entry| &*entry.0)),
    };
    if are_distinct {
        return;
    }
    let mut places = HashMap::new();
    for (key, value) in std::mem::take(entries) {
        match *places.entry(key.clone()).or_insert(entries.len()) {
            place if place < entries.len() => entries[place].1 = value,
            _ => entries.push((key, value)),
        }
    }
}

/// A quick proof that keys are distinct. The hash is weak, so it gives up where many keys collide.
fn have_distinct_hashes(count: usize, keys: &mut dyn Iterator<Item = &str>) -> bool {
    let (mut small, mut large) = ([0; 128], Vec::new());
    let size = (2 * count).next_power_of_two();
    let table = small.get_mut(..size).unwrap_or_else(|| {
        large.resize(size, 0);
        &mut large
    });
    let mut probes = 4 * count;
    for key in keys {
        let mut hash = key.len() as u64;
        for at in (0..key.len()).step_by(8) {
            hash = (hash.rotate_left(29) ^ swar::load(key.as_bytes(), at))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        // Zero marks a free place.
        let (mark, mut place) = ((hash >> 32) as u32 | 1, (hash >> (64 - size.ilog2())) as usize);
        while table[place] != 0 {
            if table[place] == mark || probes == 0 {
                return false;
            }
            (place, probes) = ((place + 1) & (size - 1), probes - 1);
        }
        table[place] = mark;
    }
    true
}

/// Why text of the right shape is no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid {
    reason: Reason,
    /// The part of the text that it is about, unless that is all of it.
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Reason {
    /// This is common enough to be worded only when it is shown.
    OutOfRange(IntType),
    Other(Cow<'static, str>),
}

impl Invalid {
    /// For an integer that this type does not hold.
    #[inline]
    pub fn out_of_range(int: IntType) -> Self {
        Self { reason: Reason::OutOfRange(int), span: None }
    }

    /// For the whole text.
    pub fn because(reason: impl Into<Cow<'static, str>>) -> Self {
        Self { reason: Reason::Other(reason.into()), span: None }
    }

    /// For a part of the text.
    pub fn at(span: Span, reason: impl Into<Cow<'static, str>>) -> Self {
        Self { span: Some(span), ..Self::because(reason) }
    }

    /// The same for a larger text, in which the first stands at `outer`.
    #[must_use]
    pub fn within(self, outer: &Span) -> Self {
        let span = self
            .span
            .map_or(outer.clone(), |inner| outer.start + inner.start..outer.start + inner.end);
        Self { span: Some(span), ..self }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.reason {
            Reason::OutOfRange(int) => {
                write!(f, "{} holds {} to {}", int.name(), int.bounds().0, int.bounds().1)
            }
            Reason::Other(reason) => f.write_str(reason),
        }
    }
}

/// A number of any of Rust's integer types.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Integer {
    /// Whether it was written with a `-`.
    pub negative: bool,
    /// Its distance from zero.
    pub magnitude: u128,
}

impl Integer {
    /// The number as a `T`, if that holds it.
    #[inline]
    pub fn to<T: TryFrom<u128> + TryFrom<i128>>(self) -> Option<T> {
        if self.negative {
            T::try_from(0_i128.checked_sub_unsigned(self.magnitude)?).ok()
        } else {
            T::try_from(self.magnitude).ok()
        }
    }
}

macro_rules! int_types {
    ($($variant:ident $int:ident),*) => {
        /// One of Rust's integer types.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum IntType {
            $(#[doc = concat!("`", stringify!($int), "`.")] $variant),*
        }

        impl IntType {
            pub(crate) const ALL: [Self; 12] = [$(Self::$variant),*];

            /// Its name in Rust and in rules.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($int)),* }
            }

            /// Its least and greatest values.
            #[inline]
            pub fn bounds(self) -> (i128, u128) {
                match self { $(Self::$variant => ($int::MIN as i128, $int::MAX as u128)),* }
            }
        }

        $(impl Primitive for $int {
            const TYPE: IntType = IntType::$variant;
        })*
    };
}

/// An integer type of Rust.
#[diagnostic::on_unimplemented(
    message = "this placeholder cannot fill a field of type `{Self}`",
    label = "this must be an integer type"
)]
pub trait Primitive: Copy + Default + TryFrom<u128> + TryFrom<i128> {
    /// Which one.
    const TYPE: IntType;
}

int_types!(
    U8 u8, U16 u16, U32 u32, U64 u64, U128 u128, Usize usize,
    I8 i8, I16 i16, I32 i32, I64 i64, I128 i128, Isize isize
);

impl IntType {
    /// The number, if there is one and this type holds it.
    #[inline]
    pub fn check(self, integer: Option<Integer>) -> Result<Integer, Invalid> {
        let (min, max) = self.bounds();
        integer
            .filter(|it| it.magnitude <= if it.negative { min.unsigned_abs() } else { max })
            .ok_or_else(|| Invalid::out_of_range(self))
    }
}

/// Which of jiff's types a time format gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "they have the names of those types")]
pub enum TimeKind {
    #[default]
    Timestamp,
    DateTime,
    Date,
    Time,
}

impl TimeKind {
    /// All four.
    pub const ALL: [Self; 4] = [Self::Timestamp, Self::DateTime, Self::Date, Self::Time];
}

/// The parts of a time, each within its range. Whether the date exists is for the calendar to say.
#[derive(Clone, Debug, Default, PartialEq)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Stamp<'t> {
    pub kind: TimeKind,
    pub year: Option<i16>,
    pub month: Option<i8>,
    pub day: Option<i8>,
    pub day_of_year: Option<i16>,
    /// From 1 for Monday.
    pub weekday: Option<i8>,
    /// Where the date stands in the text.
    pub date_span: Span,
    pub hour: i8,
    pub minute: i8,
    pub second: i8,
    pub nanosecond: i32,
    /// In seconds east of UTC.
    pub offset: Option<i32>,
    /// The name or the abbreviation of its zone, and where that starts in the text.
    pub zone: Option<(&'t str, usize)>,
    pub unix_second: Option<i64>,
    /// Whether the fraction counts backwards, as in the Unix time `-0.5`.
    pub is_before_1970: bool,
}

impl Stamp<'_> {
    /// Whether it converts, for the many stamps where that is plain without a calendar. Each part
    /// must be within its range, as a scanner leaves it.
    #[inline]
    pub fn certainly_exists(&self) -> bool {
        let has_date = match (self.month, self.day) {
            (Some(2), Some(day)) => day <= 28,
            (Some(4 | 6 | 9 | 11), Some(day)) => day <= 30,
            // There is no instant after 30 December 9999, and a missing year may be that one.
            (Some(12), Some(29..)) => self.year.is_some_and(|year| year < 9999),
            (month, day) => month.is_some() && day.is_some() || self.kind == TimeKind::Time,
        };
        has_date && self.weekday.is_none() && self.zone.is_none() && self.unix_second.is_none()
    }
}
