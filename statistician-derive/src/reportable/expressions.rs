//! The expression that gives a field its value.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use statistician_syntax::FieldType;
use statistician_syntax::time::TimeKind;
use syn::spanned::Spanned;

use super::conversion::Conversion;
use super::fields::Source;
use super::model::Field;
use super::record::primitive_type;
use crate::tokens::generated_at;

/// A local of the generated code, which neither shadows nor is shadowed by the user's names.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

pub fn initializer(field: &Field, source: &Source) -> TokenStream {
    let (fields, slot) = (local("fields"), local("slot"));
    let default = match &field.default {
        Some(expression) if !expression.is_empty() => expression.clone(),
        _ => quote_spanned!(generated_at(field.ty.span())=> ::core::default::Default::default()),
    };
    let (index, may_be_absent, conversion) = match source {
        Source::Placeholder { index, may_be_absent, conversion } => {
            (index, may_be_absent, conversion)
        }
        Source::Default => return default,
        Source::Unknown => return quote!(__private::reported()),
    };
    let value = match (value(field, conversion), conversion) {
        (value, _) if !field.is_option() => value,
        // The function may give the `Option`, or what is in it.
        (value, Conversion::With { function, .. }) => {
            quote_spanned!(generated_at(function.span())=> ::core::convert::From::from(#value))
        }
        (value, _) => quote!(::core::option::Option::Some(#value)),
    };
    if *may_be_absent {
        quote! {
            match #fields.optional(#index) {
                ::core::option::Option::Some(#slot) => #value,
                ::core::option::Option::None => #default,
            }
        }
    } else {
        quote!({ let #slot = #fields.required(#index); #value })
    }
}

/// Spanned at the field's type, which is where a type error belongs.
fn value(field: &Field, conversion: &Conversion) -> TokenStream {
    let (slot, ty) = (local("slot"), field.value_type());
    let span = generated_at(ty.span());
    let text =
        |is_quoted: bool| if is_quoted { quote!(&#slot.unquoted()) } else { quote!(#slot.text()) };
    match conversion {
        Conversion::Text { is_quoted: false } => {
            quote_spanned!(span=> ::core::convert::From::from(#slot.text()))
        }
        Conversion::Text { is_quoted: true } => {
            quote_spanned!(span=> ::core::convert::From::from(#slot.unquoted()))
        }
        Conversion::Integer => or_return(quote_spanned!(span=> #slot.integer())),
        Conversion::Hex => or_return(quote_spanned!(span=> #slot.hex::<#ty>())),
        Conversion::Float => or_return(quote_spanned!(span=> #slot.float())),
        Conversion::Bool => quote_spanned!(span=> #slot.boolean()),
        Conversion::Ip => or_return(quote_spanned!(span=> #slot.ip())),
        Conversion::Time(TimeKind::Timestamp) => {
            or_return(quote_spanned!(span=> #slot.timestamp()))
        }
        Conversion::Time(TimeKind::DateTime) => or_return(quote_spanned!(span=> #slot.date_time())),
        Conversion::Time(TimeKind::Date) => or_return(quote_spanned!(span=> #slot.date())),
        Conversion::Time(TimeKind::Time) => or_return(quote_spanned!(span=> #slot.time())),
        Conversion::Probe => checked(quote_spanned! {span=>
            (&&&__private::Probe::<#ty>(::core::marker::PhantomData)).__convert(#slot)?
        }),
        Conversion::FromStr(placeholder) => {
            let (check, text) = match number_check(placeholder, span) {
                Some(check) => (Some(check), quote!(&#slot.ungrouped())),
                None => (None, text(true)),
            };
            let value =
                checked(quote_spanned!(span=> <#ty as ::core::str::FromStr>::from_str(#text)));
            quote!({ #check #value })
        }
        Conversion::With { function, placeholder } => {
            let (check, text) =
                (number_check(placeholder, span), text(*placeholder == FieldType::Quoted));
            let value = checked(quote_spanned!(generated_at(function.span())=> #function(#text)));
            quote!({ #check #value })
        }
    }
}

/// As `?`, which takes longer to compile.
fn or_return(result: TokenStream) -> TokenStream {
    let (value, refusal) = (local("value"), local("refusal"));
    quote_spanned! {result.span()=>
        match #result {
            ::core::result::Result::Ok(#value) => #value,
            ::core::result::Result::Err(#refusal) => return ::core::result::Result::Err(#refusal),
        }
    }
}

/// A number must fit the type of its placeholder, whatever then converts it.
fn number_check(placeholder: &FieldType, span: Span) -> Option<TokenStream> {
    let method = match placeholder {
        FieldType::Int(_) => quote!(integer),
        FieldType::F32 | FieldType::F64 => quote!(float),
        _ => return None,
    };
    let (slot, number) = (local("slot"), primitive_type(placeholder, span));
    Some(quote!(#slot.#method::<#number>()?;))
}

/// The value in a `Result` from the user's code, whose error becomes a refusal.
fn checked(result: TokenStream) -> TokenStream {
    let (slot, error) = (local("slot"), local("error"));
    quote_spanned! {result.span()=>
        ::core::result::Result::map_err(#result, |#error| #slot.because((&&&__private::Failure(#error)).__reason()))?
    }
}
