//! Which conversion takes the text of a placeholder to the type of a field.

use statistician_syntax::SharedType;
use statistician_syntax::types::Form;
use statistician_syntax::value::ValueType;
use syn::{Path, Type};

use super::class::{Class, Items};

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
    FromStr(SharedType),
    With {
        function: Path,
        placeholder: SharedType,
    },
    /// Into `Pairs<'static>`.
    OwnedPairs,
    /// Into a map, or through serde.
    Map,
    Json,
    List(Box<List>),
}

pub struct List {
    pub items: Items,
    /// The conversion of one item.
    pub item: Conversion,
}

impl Conversion {
    /// `None` where the placeholder and the field disagree about the type.
    pub fn choose(placeholder: &SharedType, declared: &Type) -> Option<Self> {
        let (value, field) = (placeholder.value_type(), Class::of(declared));
        let is_decimal = matches!(placeholder.form(), Form::Decimal { .. });
        let shape = if let Class::Shaped(shape) = &field { Some(shape.value_type()) } else { None };
        let (agrees, from_str) =
            (shape.as_ref() == Some(&value), || Self::FromStr(placeholder.clone()));
        match value {
            ValueType::Text { has_escapes: true } if field == Class::Str => None,
            ValueType::Text { has_escapes } if field.is_text() => Some(Self::Text { has_escapes }),
            ValueType::Text { has_escapes: true } => Some(from_str()),
            ValueType::Rust(_) if field.is_text() => Some(Self::Text { has_escapes: false }),
            ValueType::Text { has_escapes: false } | ValueType::Rust(_) => Some(Self::Probe),
            ValueType::Integer(_) if is_decimal && agrees => Some(Self::Decimal),
            ValueType::Integer(_) if is_decimal => field.is_unknown().then(from_str),
            ValueType::Integer(_) | ValueType::Size => {
                (matches!(shape, Some(ValueType::Integer(_))) || field == Class::Other)
                    .then_some(Self::Integer)
            }
            ValueType::F32 | ValueType::F64 | ValueType::Bool | ValueType::Ip if agrees => {
                Some(Self::Value(value))
            }
            ValueType::F32 | ValueType::F64 => field.is_unknown().then(from_str),
            ValueType::Bool | ValueType::Ip => field.is_unknown().then_some(Self::Probe),
            ValueType::Time(kind) => {
                [Class::Time(kind), Class::Other].contains(&field).then_some(Self::Value(value))
            }
            ValueType::Duration => (field == Class::Other).then_some(Self::Value(value)),
            ValueType::Pairs => match field {
                Class::Pairs { is_owned: true } => Some(Self::OwnedPairs),
                Class::Pairs { is_owned: false } => Some(Self::Value(value)),
                Class::Time(_) | Class::Other => Some(Self::Map),
                Class::Str | Class::String | Class::Cow | Class::Shaped(_) => None,
            },
            ValueType::Record(_) => None,
            ValueType::Json => field.is_unknown().then_some(Self::Json),
            ValueType::List { items_may_be_missing, .. } => {
                let items = Items::of(declared)
                    .filter(|items| items.are_optional || !items_may_be_missing)?;
                let item = Self::choose(&placeholder.as_list()?.item, &items.ty)?;
                Some(Self::List(List { items, item }.into()))
            }
        }
    }

    /// Whether it may refuse a value for reasons that the rule does not show.
    pub fn is_opaque(&self) -> bool {
        match self {
            Self::Text { .. } | Self::Decimal | Self::Value(_) | Self::OwnedPairs => false,
            Self::Integer
            | Self::Probe
            | Self::FromStr(_)
            | Self::With { .. }
            | Self::Map
            | Self::Json => true,
            Self::List(list) => list.items.array_length.is_some() || list.item.is_opaque(),
        }
    }

    /// The conversion and the type of a single value of a field of type `ty`: its own, or an item's.
    pub fn of_one<'c>(&'c self, ty: &'c Type) -> (&'c Self, &'c Type) {
        if let Self::List(list) = self { (&list.item, &list.items.ty) } else { (self, ty) }
    }
}
