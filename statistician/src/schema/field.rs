//! The fields of a kind, as a schema.

use std::fmt;

use statistician_syntax as syntax;
use statistician_syntax::value::{IntType, TimeKind, ValueType};

/// A field of a [`Kind`](crate::Kind).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    name: String,
    field_type: FieldType,
    item_type: Option<FieldType>,
    fields: Vec<Field>,
    is_optional: bool,
    has_fraction: bool,
    /// Whether it is a table's column with no type, whose text a question reads as it needs.
    pub(crate) is_untyped: bool,
    /// Whether each of its places is `=true`, so that `false` only says that none was reached.
    pub(crate) is_flag: bool,
}

impl Field {
    pub(crate) fn new(field: &syntax::ParsedField) -> Self {
        let item_type = field.ty.as_list().map(|list| FieldType::of(&list.item));
        Self {
            name: field.name.clone(),
            field_type: FieldType::of(&field.ty),
            item_type,
            fields: field.inner_fields().iter().map(Self::new).collect(),
            is_optional: field.absence.is_some() && item_type.is_none(),
            has_fraction: field.has_fraction,
            is_untyped: false,
            is_flag: field.is_flag,
        }
    }

    /// The field that holds the values of both, if they have the same type.
    #[cfg(feature = "book")]
    pub(crate) fn shared_with(&self, other: &Self) -> Option<Self> {
        let shape = |it: &Self| (it.field_type, it.item_type, it.fields.len());
        let fields =
            self.fields.iter().zip(&other.fields).map(|(own, other)| own.shared_with(other));
        Some(Self {
            fields: fields.collect::<Option<_>>()?,
            is_optional: self.is_optional || other.is_optional,
            is_flag: self.is_flag && other.is_flag,
            has_fraction: self.has_fraction || other.has_fraction,
            ..self.clone()
        })
        .filter(|_| self.name == other.name && shape(self) == shape(other))
    }

    #[cfg(feature = "book")]
    pub(crate) fn optional_if(&self, is_optional: bool) -> Self {
        Self { is_optional: is_optional && self.item_type.is_none(), ..self.clone() }
    }

    #[cfg(feature = "book")]
    pub(crate) fn renamed(&self, name: &str) -> Self {
        Self { name: name.into(), ..self.clone() }
    }

    /// The list of its values, unless it is one.
    #[cfg(feature = "book")]
    pub(crate) fn listed(&self) -> Self {
        let item_type = self.item_type.or(Some(self.field_type));
        Self {
            field_type: FieldType::List,
            item_type,
            is_optional: false,
            is_flag: false,
            ..self.clone()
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

    /// The type of its items, if it is a list. An item may be [`Value::Null`](crate::Value::Null).
    pub fn item_type(&self) -> Option<FieldType> {
        self.item_type
    }

    /// The fields of its record, if it is a record or a list of records. Other fields have none.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Whether it can be [`Value::Null`](crate::Value::Null). A list is empty instead.
    pub fn is_optional(&self) -> bool {
        self.is_optional
    }
}

/// The type of a field's values. `Display` gives its name in lowercase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldType {
    /// No type, a choice, `text`, `word`, `char`, `quoted`, `balanced`, a `/regex/` or a phrase with no fields.
    Text,
    /// `u8`.
    U8,
    /// `u16`.
    U16,
    /// `u32`.
    U32,
    /// `u64`, `usize`, `hex`, `oct` or `bin`.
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
    /// `time`, or a format with `%z`, `%Z` or `%s`.
    Timestamp,
    /// A format with a date and a time of day.
    DateTime,
    /// A format with only a date.
    Date,
    /// A format with only a time of day.
    Time,
    /// `duration`.
    Duration,
    /// `size`, whose values are whole numbers of bytes.
    Size,
    /// A list of [`Field::item_type`].
    List,
    /// `pairs`, whose values are maps of text.
    Pairs,
    /// `json`, whose values are lists and maps of any JSON values.
    Json,
    /// A phrase with fields, whose values are records of [`Field::fields`].
    Record,
}

impl FieldType {
    fn of(written: &syntax::SharedType) -> Self {
        match written.value_type() {
            ValueType::Text { .. } | ValueType::Rust(_) => Self::Text,
            ValueType::Integer(IntType::U8) => Self::U8,
            ValueType::Integer(IntType::U16) => Self::U16,
            ValueType::Integer(IntType::U32) => Self::U32,
            ValueType::Integer(IntType::U64 | IntType::Usize) => Self::U64,
            ValueType::Integer(IntType::U128) => Self::U128,
            ValueType::Integer(IntType::I8) => Self::I8,
            ValueType::Integer(IntType::I16) => Self::I16,
            ValueType::Integer(IntType::I32) => Self::I32,
            ValueType::Integer(IntType::I64 | IntType::Isize) => Self::I64,
            ValueType::Integer(IntType::I128) => Self::I128,
            ValueType::F32 => Self::F32,
            ValueType::F64 => Self::F64,
            ValueType::Bool => Self::Bool,
            ValueType::Ip => Self::Ip,
            ValueType::Duration => Self::Duration,
            ValueType::Size => Self::Size,
            ValueType::List { .. } => Self::List,
            ValueType::Pairs => Self::Pairs,
            ValueType::Json => Self::Json,
            ValueType::Record(_) => Self::Record,
            ValueType::Time(kind) => match kind {
                TimeKind::Timestamp => Self::Timestamp,
                TimeKind::DateTime => Self::DateTime,
                TimeKind::Date => Self::Date,
                TimeKind::Time => Self::Time,
            },
        }
    }

    /// Whether it is an integer, a float, a duration or a size.
    pub fn is_number(self) -> bool {
        use FieldType::*;
        matches!(
            self,
            U8 | U16 | U32 | U64 | U128 | I8 | I16 | I32 | I64 | I128 | F32 | F64 | Duration | Size
        )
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
