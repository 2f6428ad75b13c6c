//! The types that a placeholder can have.

use std::fmt;

use crate::pattern::Pattern;
use crate::time::TimeFormat;

/// What a placeholder matches, and what its text converts to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FieldType {
    /// No type: the shortest text that lets the rest match.
    Text,
    /// `u8` to `isize`.
    Int(IntType),
    /// `f32`.
    F32,
    /// `f64`.
    F64,
    /// `hex`.
    Hex,
    /// `bool`.
    Bool,
    /// `word`.
    Word,
    /// `quoted`.
    Quoted,
    /// `ip`.
    Ip,
    /// `/regex/`.
    Regex(Pattern),
    /// `time` and `time(FORMAT)`.
    Time(Box<TimeFormat>),
    /// The source text of a Rust type. It matches as `Text` does.
    Rust(String),
}

const NAMED: [(&str, FieldType); 7] = [
    ("f32", FieldType::F32),
    ("f64", FieldType::F64),
    ("hex", FieldType::Hex),
    ("bool", FieldType::Bool),
    ("word", FieldType::Word),
    ("quoted", FieldType::Quoted),
    ("ip", FieldType::Ip),
];

impl FieldType {
    /// The type with this one-word name, other than `time`.
    pub fn named(name: &str) -> Option<Self> {
        let named = || NAMED.into_iter().find(|entry| entry.0 == name).map(|entry| entry.1);
        IntType::named(name).map(Self::Int).or_else(named)
    }

    /// Every one-word type name.
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        let integers = IntType::ALL.into_iter().map(IntType::name);
        integers.chain(NAMED.map(|entry| entry.0)).chain(["time"])
    }

    /// Whether the type has no shape of its own.
    pub fn is_shapeless(&self) -> bool {
        matches!(self, Self::Text | Self::Rust(_))
    }

    /// Whether the value is text, so that converting it cannot fail.
    pub fn is_text(&self) -> bool {
        matches!(self, Self::Text | Self::Word | Self::Quoted | Self::Regex(_))
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(int) => f.write_str(int.name()),
            Self::Regex(pattern) => write!(f, "/{}/", pattern.written()),
            Self::Time(format) => format.fmt(f),
            Self::Rust(source) => f.write_str(source),
            _ => {
                let entry = NAMED.into_iter().find(|entry| entry.1 == *self);
                f.write_str(entry.map_or("text", |entry| entry.0))
            }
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
            const ALL: [Self; 12] = [$(Self::$variant),*];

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
    };
}

int_types!(
    U8 u8, U16 u16, U32 u32, U64 u64, U128 u128, Usize usize,
    I8 i8, I16 i16, I32 i32, I64 i64, I128 i128, Isize isize
);

impl IntType {
    /// The integer type with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|int| int.name() == name)
    }

    /// Whether it holds negative numbers.
    pub fn is_signed(self) -> bool {
        self.bounds().0 < 0
    }
}
