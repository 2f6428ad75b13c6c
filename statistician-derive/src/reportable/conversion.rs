//! Which conversion takes the text of a placeholder to the type of a field.

use statistician_syntax::types::Form;
use statistician_syntax::value::ValueType;
use statistician_syntax::{FlatField, Mark, ParsedKind, Rule, SharedType};
use syn::{Path, PathArguments, Type, TypePath};

use super::class::{Class, Items};
use super::model::Field;
use crate::tokens::bare;

/// Where a field's value comes from.
pub enum Source {
    Placeholder(Filled),
    Default,
    /// An error has been reported for it.
    Unknown,
}

/// A field that a placeholder fills.
pub struct Filled {
    /// The index of the field among the flat fields of its kind.
    pub index: usize,
    /// The type that its rules give it.
    pub ty: SharedType,
    /// Whether a rule can leave it without a value.
    pub may_be_absent: bool,
    /// Whether it is false where no rule gives it a value.
    pub is_flag: bool,
    /// Whether its own slot may not show its value: a rule has several places for it, or a constant,
    /// or a record that may take a `-`.
    pub needs_rule: bool,
    /// Whether commas may group thousands, if it is cut as text and turns out to be a number.
    pub has_thousands: bool,
    pub conversion: Conversion,
}

impl Filled {
    /// For the flat field `index`.
    pub fn new(
        kind: &ParsedKind,
        flat: &[FlatField<'_>],
        index: usize,
        conversion: Conversion,
    ) -> Self {
        let FlatField { path, field, inner, .. } = &flat[index];
        let needs_rule = |rule: &Rule| {
            let mut places =
                rule.named().filter(|named| named.0 == path).map(|named| &named.1.mark);
            places.next().is_some_and(|mark| {
                matches!(mark, Some(Mark::Constant(_) | Mark::Record { may_take_dash: true, .. }))
            }) || places.next().is_some()
        };
        let may_be_absent = field.absence.is_some() || field.is_flag;
        Self {
            index,
            ty: field.ty.clone(),
            may_be_absent,
            is_flag: field.is_flag,
            // A record that is always there has no capture.
            needs_rule: (inner.is_empty() || may_be_absent) && kind.rules.iter().any(needs_rule),
            has_thousands: true,
            conversion,
        }
    }
}

/// The fields that placeholders fill, those of nested records too.
pub fn all_filled(fields: &[(Field, Source)]) -> Vec<(&Field, &Filled)> {
    let mut all = Vec::new();
    for (field, source) in fields {
        let Source::Placeholder(filled) = source else { continue };
        all.push((field, filled));
        if let Conversion::Record(nested) = &filled.conversion {
            all.append(&mut all_filled(&nested.fields));
        }
    }
    all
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
    Record(Box<Nested>),
}

/// A struct that the fields of a phrase fill.
pub struct Nested {
    /// With no generic arguments.
    pub path: Path,
    pub fields: Vec<(Field, Source)>,
}

pub struct List {
    pub items: Items,
    /// The conversion of one item.
    pub item: Conversion,
}

impl Conversion {
    /// `None` where the placeholder and the field disagree about the type. `inner` are the fields
    /// of its record, or of each record in its list.
    pub fn choose(
        placeholder: &SharedType,
        declared: &Type,
        inner: Vec<(Field, Source)>,
    ) -> Option<Self> {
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
            ValueType::Record(_) => {
                let Type::Path(TypePath { qself: None, path, .. }) = bare(declared) else {
                    return None;
                };
                let mut path = path.clone();
                path.segments.last_mut()?.arguments = PathArguments::None;
                field.is_unknown().then(|| Self::Record(Nested { path, fields: inner }.into()))
            }
            ValueType::Json => field.is_unknown().then_some(Self::Json),
            ValueType::List { items_may_be_missing, .. } => {
                let items = Items::of(declared)
                    .filter(|items| items.are_optional || !items_may_be_missing)?;
                let item = Self::choose(&placeholder.as_list()?.item, &items.ty, inner)?;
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
            Self::Record(nested) => all_filled(&nested.fields).iter().any(|it| {
                !matches!(it.1.conversion, Self::Record(_)) && it.1.conversion.is_opaque()
            }),
            Self::List(list) => list.items.array_length.is_some() || list.item.is_opaque(),
        }
    }

    /// The conversion and the type of a single value of a field of type `ty`: its own, or an item's.
    pub fn of_one<'c>(&'c self, ty: &'c Type) -> (&'c Self, &'c Type) {
        if let Self::List(list) = self { (&list.item, &list.items.ty) } else { (self, ty) }
    }
}
