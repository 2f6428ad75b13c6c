//! The expression that gives a field its value.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use statistician_syntax::SharedType;
use statistician_syntax::types::Form;
use statistician_syntax::value::ValueType;
use syn::spanned::Spanned;
use syn::{Path, Type};

use super::class::name_of;
use super::conversion::{Conversion, Filled, List, Source};
use super::model::Field;
use super::record::rust_type;
use crate::tokens::{bare, generated_at, local, written};

/// The value of a field where no placeholder gives one.
pub fn default(field: &Field) -> TokenStream {
    match &field.default {
        Some(expression) if !expression.is_empty() => expression.clone(),
        _ => quote_spanned!(generated_at(field.ty.span())=> ::core::default::Default::default()),
    }
}

/// The value of a field that a line has left without one.
pub fn absent(field: &Field, filled: &Filled) -> TokenStream {
    match filled.is_flag && field.is_option() && field.default.is_none() {
        true => quote!(::core::option::Option::Some(::core::default::Default::default())),
        false => default(field),
    }
}

pub fn initializer(field: &Field, source: &Source) -> TokenStream {
    let (fields, slot) = (local("fields"), local("slot"));
    let filled @ Filled { index, .. } = match source {
        Source::Placeholder(filled) => filled,
        Source::Default => return default(field),
        Source::Unknown => return quote!(__private::reported()),
    };
    let value = from_slot(field, filled);
    let default = absent(field, filled);
    let (find, absent) = match (filled.needs_rule, filled.may_be_absent) {
        (false, false) => return quote!({ let #slot = #fields.required(#index); #value }),
        (false, true) => (quote!(optional), default),
        (true, true) => (quote!(find), default),
        (true, false) => (quote!(find), quote!(::core::unreachable!())),
    };
    quote! {
        match #fields.#find(#index) {
            ::core::option::Option::Some(#slot) => #value,
            ::core::option::Option::None => #absent,
        }
    }
}

/// The whole value of a field, from the local `slot`.
pub fn from_slot(field: &Field, filled: &Filled) -> TokenStream {
    let slot = local("slot");
    if let Conversion::With { function, placeholder } = &filled.conversion {
        return call_with(field, function, placeholder);
    }
    let mut value = value(field.value_type(), &filled.conversion);
    if !filled.has_thousands {
        value = quote!({ let #slot = #slot.without_thousands(); #value });
    }
    if field.is_option() { quote!(::core::option::Option::Some(#value)) } else { value }
}

/// `&&&Probe`, whose methods depend on what the type implements.
pub fn probe(ty: &Type, advice: TokenStream) -> TokenStream {
    quote_spanned!(generated_at(ty.span())=> (&&&__private::Probe::<#ty, #advice>(::core::marker::PhantomData)))
}

/// Spanned at the field's type, which is where a type error belongs.
fn value(ty: &Type, conversion: &Conversion) -> TokenStream {
    let (slot, span) = (local("slot"), generated_at(ty.span()));
    match conversion {
        Conversion::Text { has_escapes } => {
            let text = if *has_escapes { unescaped() } else { quote!(#slot.text()) };
            quote_spanned!(span=> ::core::convert::From::from(#text))
        }
        Conversion::Decimal => or_return(quote_spanned!(span=> #slot.decimal::<#ty>())),
        Conversion::Integer => or_return(quote_spanned!(span=> #slot.integer::<#ty>())),
        Conversion::Value(value) => {
            let value = rust_type(value, span);
            or_return(quote_spanned!(span=> #slot.value::<#value, #ty>()))
        }
        Conversion::OwnedPairs => {
            let pairs = or_return(
                quote_spanned!(span=> #slot.value::<__private::Pairs<'_>, __private::Pairs<'_>>()),
            );
            quote_spanned!(span=> __private::Pairs::into_owned(#pairs))
        }
        Conversion::Map => {
            let probe = probe(ty, quote!(()));
            or_return(quote_spanned!(span=> #probe.__pairs(#slot)))
        }
        Conversion::Json => {
            or_return(quote_spanned!(span=> <#ty as __bounds::FromJson<'_>>::from_json(#slot)))
        }
        Conversion::Probe => {
            let probe = probe(ty, advice(ty));
            checked(quote_spanned!(span=> #probe.__convert(#slot)?), quote!(refused))
        }
        Conversion::FromStr(placeholder) => {
            let check = number_check(placeholder, span);
            let text = if check.is_some() { quote!(#slot.for_from_str()) } else { unescaped() };
            let value = checked(
                quote_spanned!(span=> <#ty as ::core::str::FromStr>::from_str(&#text)),
                quote!(because),
            );
            quote!({ #check #value })
        }
        Conversion::List(list) => collection(list, span),
        Conversion::Record(nested) => {
            let (path, names) = (&nested.path, nested.fields.iter().map(|it| &it.0.member));
            let values = nested.fields.iter().map(|(field, source)| initializer(field, source));
            quote_spanned!(span=> #path { #(#names: #values),* })
        }
        Conversion::With { .. } => unreachable!("a function converts a whole field"),
    }
}

fn unescaped() -> TokenStream {
    let (slot, text) = (local("slot"), quote!(::std::borrow::Cow<'_, ::core::primitive::str>));
    or_return(quote!(#slot.value::<#text, #text>()))
}

/// Picks the error for a type that turns out to have neither rules nor `FromStr`.
fn advice(ty: &Type) -> TokenStream {
    match &*name_of(ty) {
        _ if matches!(bare(ty), Type::Array(_)) => quote!(__private::AsList),
        "Vec" | "VecDeque" | "HashSet" | "BTreeSet" | "LinkedList" | "BinaryHeap" => {
            quote!(__private::AsList)
        }
        "Duration" => quote!(__private::AsDuration),
        "HashMap" | "BTreeMap" | "Pairs" => quote!(__private::AsMap),
        _ => quote!(()),
    }
}

fn collection(List { items, item }: &List, span: Span) -> TokenStream {
    // The items of a list of records have fields of their own.
    let (each, part) = match item {
        Conversion::Record(_) => (quote!(records), local("fields")),
        _ => (quote!(items), local("slot")),
    };
    let (slot, vector, item) = (local("slot"), local("items"), value(&items.ty, item));
    let (present, missing) = match items.are_optional {
        true => (quote!(::core::option::Option::Some(#item)), quote!(::core::option::Option::None)),
        false => (item, quote!(::core::unreachable!())),
    };
    let all = or_return(quote! {
        #slot.#each(|#part| ::core::result::Result::Ok(match #part {
            ::core::option::Option::Some(#part) => #present,
            ::core::option::Option::None => #missing,
        }))
    });
    let collected = match items.array_length {
        Some(_) => or_return(quote_spanned!(span=> #slot.array(#vector))),
        None => quote_spanned!(span=> ::core::iter::FromIterator::from_iter(#vector)),
    };
    quote!({ let #vector = #all; #collected })
}

fn call_with(field: &Field, function: &Path, placeholder: &SharedType) -> TokenStream {
    let (slot, ty, span) = (local("slot"), field.value_type(), generated_at(function.span()));
    let check = number_check(placeholder, generated_at(ty.span()));
    let text = match placeholder.value_type() == (ValueType::Text { has_escapes: true }) {
        true => unescaped(),
        false => or_return(quote!(#slot.spend())),
    };
    let probe = quote_spanned!(span=> __private::Probe::<#ty>(::core::marker::PhantomData));
    let returned = quote_spanned!(span=> #function(&#text));
    let result = match field.is_option() {
        true => quote_spanned!(span=> #probe.__optional(#returned)),
        // Such a type may be reached by a coercion, which a trait would rule out.
        false
            if ["dyn ", "fn ", "fn(", "&", "[", "*"]
                .iter()
                .any(|sign| written(ty).contains(sign)) =>
        {
            returned
        }
        false => quote_spanned!(span=> #probe.__result(#returned)),
    };
    let value = checked(result, quote!(because));
    quote!({ #check #value })
}

/// As `?`, which takes longer to compile.
pub fn or_return(result: TokenStream) -> TokenStream {
    let (value, error) = (local("value"), local("error"));
    quote_spanned! {result.span()=>
        match #result {
            ::core::result::Result::Ok(#value) => #value,
            ::core::result::Result::Err(#error) => return ::core::result::Result::Err(#error),
        }
    }
}

/// A number must fit the type of its placeholder, whatever then converts it.
fn number_check(placeholder: &SharedType, span: Span) -> Option<TokenStream> {
    let (slot, value) = (local("slot"), placeholder.value_type());
    let number = rust_type(&value, span);
    if matches!(placeholder.form(), Form::Decimal { .. }) {
        return Some(quote!(#slot.decimal::<#number>()?;));
    }
    matches!(value, ValueType::F32 | ValueType::F64)
        .then(|| quote!(#slot.value::<#number, #number>()?;))
}

/// The words for the error of the user's code, in the local `error`.
pub fn reason() -> TokenStream {
    let error = local("error");
    quote!((&&&__private::Failure(#error)).__reason())
}

/// The value in a `Result` from the user's code. A `method` of the slot makes its error ours.
fn checked(result: TokenStream, method: TokenStream) -> TokenStream {
    let (slot, error, reason) = (local("slot"), local("error"), reason());
    quote_spanned! {result.span()=>
        ::core::result::Result::map_err(#result, |#error| #slot.#method(#reason))?
    }
}
