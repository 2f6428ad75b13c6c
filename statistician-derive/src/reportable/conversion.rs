//! Which conversion takes the text of a placeholder to the type of a field.

use statistician_syntax::FieldType;
use statistician_syntax::types::Form;
use statistician_syntax::value::{TimeKind, ValueType};
use syn::{Path, Type};

use crate::tokens::{bare, inside, last_segment};

/// What can be told of a type from how it is written.
#[derive(Clone, Debug, PartialEq)]
pub enum Class {
    Str,
    String,
    Cow,
    /// A number, `bool` or `IpAddr`, which gives a placeholder this shape.
    Shaped(FieldType),
    /// Named like one of jiff's types, though it may be the user's own.
    Time(TimeKind),
    Other,
}

pub enum Conversion {
    /// The text as it stands, or with its escapes undone.
    Text {
        has_escapes: bool,
    },
    Decimal,
    /// An integer in another notation, for a field of any integer type.
    Integer,
    /// The value that the placeholder's type gives.
    Value(ValueType),
    /// Through the type's own rules, or else `FromStr`.
    Probe,
    /// Through `FromStr`, once the text is prepared as this type of placeholder demands.
    FromStr(FieldType),
    With {
        function: Path,
        placeholder: FieldType,
    },
}

impl Class {
    pub fn of(ty: &Type) -> Self {
        let is_str = |ty: &Type| last_segment(ty).is_some_and(|segment| segment.ident == "str");
        if matches!(bare(ty), Type::Reference(reference) if is_str(&reference.elem)) {
            return Self::Str;
        }
        if inside(ty, "Cow").is_some_and(is_str) {
            return Self::Cow;
        }
        let segment = last_segment(ty).filter(|segment| segment.arguments.is_none());
        let name = match &*segment.map(|segment| segment.ident.to_string()).unwrap_or_default() {
            "String" => return Self::String,
            "Timestamp" => return Self::Time(TimeKind::Timestamp),
            "DateTime" => return Self::Time(TimeKind::DateTime),
            "Date" => return Self::Time(TimeKind::Date),
            "Time" => return Self::Time(TimeKind::Time),
            "IpAddr" => "ip".to_owned(),
            name if name == "bool" || name.starts_with(['u', 'i', 'f']) && name != "ip" => {
                name.to_owned()
            }
            _ => return Self::Other,
        };
        FieldType::named(&name).map_or(Self::Other, Self::Shaped)
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Self::Str | Self::String | Self::Cow)
    }

    /// Whether the type may be any other, as an alias or a parameter may.
    pub fn is_unknown(&self) -> bool {
        matches!(self, Self::Other | Self::Time(_))
    }
}

impl Conversion {
    /// `None` where the placeholder and the field disagree about the type.
    pub fn choose(placeholder: &FieldType, field: &Class) -> Option<Self> {
        let (value, is_decimal) = (placeholder.value_type(), placeholder.form() == Form::Decimal);
        let declared =
            if let Class::Shaped(shape) = field { Some(shape.value_type()) } else { None };
        let (agrees, from_str) =
            (declared.as_ref() == Some(&value), || Self::FromStr(placeholder.clone()));
        match value {
            ValueType::Text { has_escapes: true } if *field == Class::Str => None,
            ValueType::Text { has_escapes } if field.is_text() => Some(Self::Text { has_escapes }),
            ValueType::Text { has_escapes: true } => Some(from_str()),
            ValueType::Rust(_) if field.is_text() => Some(Self::Text { has_escapes: false }),
            ValueType::Text { has_escapes: false } | ValueType::Rust(_) => Some(Self::Probe),
            ValueType::Integer(_) if !is_decimal => {
                (matches!(declared, Some(ValueType::Integer(_))) || *field == Class::Other)
                    .then_some(Self::Integer)
            }
            ValueType::Integer(_) if agrees => Some(Self::Decimal),
            ValueType::F32 | ValueType::F64 | ValueType::Bool | ValueType::Ip if agrees => {
                Some(Self::Value(value))
            }
            ValueType::Integer(_) | ValueType::F32 | ValueType::F64 => {
                field.is_unknown().then(from_str)
            }
            ValueType::Bool | ValueType::Ip => field.is_unknown().then_some(Self::Probe),
            ValueType::Time(kind) => {
                [Class::Time(kind), Class::Other].contains(field).then_some(Self::Value(value))
            }
        }
    }

    /// Whether it may refuse a value for reasons that the rule does not show.
    pub fn is_opaque(&self) -> bool {
        matches!(self, Self::Integer | Self::Probe | Self::FromStr(_) | Self::With { .. })
    }
}
