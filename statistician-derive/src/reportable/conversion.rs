//! Which conversion takes the text of a placeholder to the type of a field.

use statistician_syntax::time::TimeKind;
use statistician_syntax::{FieldType, IntType};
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
    Text {
        is_quoted: bool,
    },
    Integer,
    Hex,
    Float,
    Bool,
    Ip,
    Time(TimeKind),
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
        match segment.map(|segment| segment.ident.to_string()).unwrap_or_default().as_str() {
            "String" => Self::String,
            "IpAddr" => Self::Shaped(FieldType::Ip),
            "f32" => Self::Shaped(FieldType::F32),
            "f64" => Self::Shaped(FieldType::F64),
            "bool" => Self::Shaped(FieldType::Bool),
            "Timestamp" => Self::Time(TimeKind::Timestamp),
            "DateTime" => Self::Time(TimeKind::DateTime),
            "Date" => Self::Time(TimeKind::Date),
            "Time" => Self::Time(TimeKind::Time),
            name => {
                IntType::named(name).map_or(Self::Other, |int| Self::Shaped(FieldType::Int(int)))
            }
        }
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
        use FieldType::{Bool, F32, F64, Hex, Int, Ip, Quoted, Regex, Rust, Text, Time, Word};
        let agrees = matches!(field, Class::Shaped(shape) if shape == placeholder);
        Some(match (placeholder, field) {
            (Quoted, Class::Str) => return None,
            (Quoted, _) if field.is_text() => Self::Text { is_quoted: true },
            (Quoted, _) => Self::FromStr(Quoted),
            (Text | Word | Regex(_) | Rust(_), _) if field.is_text() => {
                Self::Text { is_quoted: false }
            }
            (Text | Word | Regex(_) | Rust(_), _) => Self::Probe,
            (Int(_), _) if agrees => Self::Integer,
            (F32 | F64, _) if agrees => Self::Float,
            (Bool, _) if agrees => Self::Bool,
            (Ip, _) if agrees => Self::Ip,
            (Hex, Class::Shaped(Int(_)) | Class::Other) => Self::Hex,
            (Time(format), Class::Time(kind)) if format.yields == *kind => Self::Time(*kind),
            (Time(format), Class::Other) => Self::Time(format.yields),
            (Int(_) | F32 | F64, _) if field.is_unknown() => Self::FromStr(placeholder.clone()),
            (Bool | Ip, _) if field.is_unknown() => Self::Probe,
            _ => return None,
        })
    }

    /// Whether it may refuse a value for reasons that the rule does not show.
    pub fn is_opaque(&self) -> bool {
        matches!(self, Self::Hex | Self::Probe | Self::FromStr(_) | Self::With { .. })
    }
}
