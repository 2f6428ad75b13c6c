//! What can be told of a type from how it is written.

use statistician_syntax::value::{RustType, TimeKind, ValueType};
use statistician_syntax::{Declared, SharedType};
use syn::{Expr, Type, parse_quote};

use crate::tokens::{bare, inside, last_segment, mentions, type_arguments};

#[derive(Clone, Debug, PartialEq)]
pub enum Class {
    Str,
    /// `String`, or a `Box`, `Rc` or `Arc` of `str`.
    String,
    Cow,
    /// A number, `bool` or `IpAddr`, which gives a placeholder this shape.
    Shaped(SharedType),
    /// Named like one of jiff's types, though it may be the user's own.
    Time(TimeKind),
    Pairs {
        is_owned: bool,
    },
    Other,
}

/// The items of a collection or an array.
pub struct Items {
    /// Their type, or what that is an `Option` of.
    pub ty: Type,
    pub are_optional: bool,
    pub array_length: Option<Expr>,
}

/// The last name in a type's path.
pub fn name_of(ty: &Type) -> String {
    last_segment(ty).map(|segment| segment.ident.to_string()).unwrap_or_default()
}

impl Class {
    pub fn of(ty: &Type) -> Self {
        let holds_str = |wrapper| inside(ty, wrapper).is_some_and(|inner| name_of(inner) == "str");
        let has_arguments = last_segment(ty).is_some_and(|segment| !segment.arguments.is_none());
        match (bare(ty), &*name_of(ty)) {
            (Type::Reference(reference), _) if name_of(&reference.elem) == "str" => Self::Str,
            (_, "Cow") if holds_str("Cow") => Self::Cow,
            (_, wrapper @ ("Box" | "Rc" | "Arc")) if holds_str(wrapper) => Self::String,
            (_, "Pairs") if has_arguments && type_arguments(ty).next().is_none() => {
                Self::Pairs { is_owned: is_static(ty) }
            }
            _ if has_arguments => Self::Other,
            (_, name) => Self::named(name),
        }
    }

    /// For a type with no arguments.
    fn named(name: &str) -> Self {
        let is_named = |value: &ValueType| match value.rust_type() {
            RustType::Primitive(own) | RustType::Std { name: own, .. } => own == name,
            RustType::Library(path) => path.rsplit("::").next() == Some(name),
            RustType::Pairs | RustType::Record(_) | RustType::Vec { .. } | RustType::Written(_) => {
                false
            }
        };
        if let Some(kind) = TimeKind::ALL.into_iter().find(|it| is_named(&ValueType::Time(*it))) {
            return Self::Time(kind);
        }
        let Some(ty) = SharedType::built_in().iter().find(|ty| is_named(&ty.value_type())) else {
            return Self::Other;
        };
        match ty.value_type() {
            ValueType::Text { .. } => Self::String,
            ValueType::Integer(_)
            | ValueType::F32
            | ValueType::F64
            | ValueType::Bool
            | ValueType::Ip => Self::Shaped(ty.clone()),
            ValueType::Time(kind) => Self::Time(kind),
            // The rule has to name the notation of these.
            ValueType::Duration
            | ValueType::Size
            | ValueType::List { .. }
            | ValueType::Pairs
            | ValueType::Json
            | ValueType::Record(_)
            | ValueType::Rust(_) => Self::Other,
        }
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Self::Str | Self::String | Self::Cow)
    }

    /// Whether the type may be any other, as an alias or a parameter may.
    pub fn is_unknown(&self) -> bool {
        matches!(self, Self::Other | Self::Time(_) | Self::Pairs { .. })
    }
}

pub fn is_static(ty: &Type) -> bool {
    mentions(ty, &|ident| ident == "static")
}

/// The shape that a type gives a placeholder which has none, by its name in rules.
pub fn shape_of(ty: &Type) -> Option<Declared<String>> {
    if let Class::Shaped(shape) = Class::of(ty) {
        return Some(Declared::Shape(shape.name()));
    }
    let name = name_of(ty);
    let number = name
        .strip_prefix("NonZero")
        .map(|int| inside(ty, "NonZero").map_or(int.to_lowercase(), name_of));
    number
        .or((name == "char").then_some(name))
        .filter(|name| SharedType::named(name).is_some())
        .map(Declared::ShapeNextToText)
}

impl Items {
    /// `None` for a type that is known to be no collection.
    pub fn of(collection: &Type) -> Option<Self> {
        let mut array_length = None;
        let item: Type = match (bare(collection), type_arguments(collection).next().map(bare)) {
            (Type::Array(array), _) => {
                array_length = Some(array.len.clone());
                (*array.elem).clone()
            }
            _ if Class::of(collection) != Class::Other => return None,
            (_, Some(Type::Slice(slice))) => (*slice.elem).clone(),
            (_, Some(Type::Array(array))) if name_of(collection) != "Vec" => (*array.elem).clone(),
            (_, Some(first)) => first.clone(),
            (_, None) => parse_quote!(<#collection as ::core::iter::IntoIterator>::Item),
        };
        let optional = inside(&item, "Option").cloned();
        Some(Self { are_optional: optional.is_some(), ty: optional.unwrap_or(item), array_length })
    }
}
