//! The fields of a kind, as a schema.

use std::fmt;

use statistician_syntax::time::TimeKind;
use statistician_syntax::{self as syntax, IntType};

/// A field of a [`Kind`](crate::Kind).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    name: String,
    field_type: FieldType,
    is_optional: bool,
    has_fraction: bool,
}

impl Field {
    pub(crate) fn new(field: &syntax::Field) -> Self {
        let field_type = FieldType::of(&field.ty);
        let has_fraction =
            matches!(&field.ty, syntax::FieldType::Time(format) if format.has_fraction);
        Self {
            name: field.name.clone(),
            field_type,
            is_optional: field.absence.is_some(),
            has_fraction,
        }
    }

    /// Whether it is a time whose format can hold a fraction of a second.
    #[cfg(feature = "store")]
    pub(crate) fn has_fraction(&self) -> bool {
        self.has_fraction
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of its values.
    pub fn field_type(&self) -> FieldType {
        self.field_type
    }

    /// Whether it can be [`Value::Null`](crate::Value::Null).
    pub fn is_optional(&self) -> bool {
        self.is_optional
    }
}

/// The type of a field's values. `Display` gives its name in lowercase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldType {
    /// No type, `word`, `quoted` or a `/regex/`.
    Text,
    /// `u8`.
    U8,
    /// `u16`.
    U16,
    /// `u32`.
    U32,
    /// `u64`, `usize` or `hex`.
    U64,
    /// `u128`.
    U128,
    /// `i8`.
    I8,
    /// `i16`.
    I16,
    /// `i32`.
    I32,
    /// `i64` or `isize`.
    I64,
    /// `i128`.
    I128,
    /// `f32`.
    F32,
    /// `f64`.
    F64,
    /// `bool`.
    Bool,
    /// `ip`.
    Ip,
    /// `time`, or a format with `%z` or `%s`.
    Timestamp,
    /// A format with a date and a time of day.
    DateTime,
    /// A format with only a date.
    Date,
    /// A format with only a time of day.
    Time,
}

impl FieldType {
    fn of(written: &syntax::FieldType) -> Self {
        use syntax::FieldType as Written;
        match written {
            Written::Text
            | Written::Word
            | Written::Quoted
            | Written::Regex(_)
            | Written::Rust(_) => Self::Text,
            Written::Int(IntType::U8) => Self::U8,
            Written::Int(IntType::U16) => Self::U16,
            Written::Int(IntType::U32) => Self::U32,
            Written::Int(IntType::U64 | IntType::Usize) | Written::Hex => Self::U64,
            Written::Int(IntType::U128) => Self::U128,
            Written::Int(IntType::I8) => Self::I8,
            Written::Int(IntType::I16) => Self::I16,
            Written::Int(IntType::I32) => Self::I32,
            Written::Int(IntType::I64 | IntType::Isize) => Self::I64,
            Written::Int(IntType::I128) => Self::I128,
            Written::F32 => Self::F32,
            Written::F64 => Self::F64,
            Written::Bool => Self::Bool,
            Written::Ip => Self::Ip,
            Written::Time(format) => match format.yields {
                TimeKind::Timestamp => Self::Timestamp,
                TimeKind::DateTime => Self::DateTime,
                TimeKind::Date => Self::Date,
                TimeKind::Time => Self::Time,
            },
        }
    }

    /// Whether it is an integer or a float.
    pub fn is_number(self) -> bool {
        !self.is_time() && !matches!(self, Self::Text | Self::Bool | Self::Ip)
    }

    /// Whether it is one of the four time types.
    pub fn is_time(self) -> bool {
        matches!(self, Self::Timestamp | Self::DateTime | Self::Date | Self::Time)
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
