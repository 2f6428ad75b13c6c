//! The expression that gives a field its value.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use statistician_syntax::FieldType;
use statistician_syntax::types::Form;
use statistician_syntax::value::ValueType;
use syn::spanned::Spanned;

use super::conversion::Conversion;
use super::fields::Source;
use super::model::Field;
use super::record::rust_type;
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
    let unescaped = or_return(
        quote_spanned!(span=> #slot.value::<::std::borrow::Cow<'_, ::core::primitive::str>>()),
    );
    match conversion {
        Conversion::Text { has_escapes: false } => {
            quote_spanned!(span=> ::core::convert::From::from(#slot.text()))
        }
        Conversion::Text { has_escapes: true } => {
            quote_spanned!(span=> ::core::convert::From::from(#unescaped))
        }
        Conversion::Decimal => or_return(quote_spanned!(span=> #slot.decimal())),
        Conversion::Integer => or_return(quote_spanned!(span=> #slot.integer::<#ty>())),
        Conversion::Value(value) => {
            let value = rust_type(value, span);
            or_return(quote_spanned!(span=> #slot.value::<#value>()))
        }
        Conversion::Probe => checked(quote_spanned! {span=>
            (&&&__private::Probe::<#ty>(::core::marker::PhantomData)).__convert(#slot)?
        }),
        Conversion::FromStr(placeholder) => {
            let (check, text) = match number_check(placeholder, span) {
                Some(check) => (Some(check), quote!(&#slot.ungrouped())),
                None => (None, quote!(&#unescaped)),
            };
            let value =
                checked(quote_spanned!(span=> <#ty as ::core::str::FromStr>::from_str(#text)));
            quote!({ #check #value })
        }
        Conversion::With { function, placeholder } => {
            let check = number_check(placeholder, span);
            let has_escapes = placeholder.value_type() == ValueType::Text { has_escapes: true };
            let text = if has_escapes { quote!(&#unescaped) } else { quote!(#slot.text()) };
            let value = checked(quote_spanned!(generated_at(function.span())=> #function(#text)));
            quote!({ #check #value })
        }
    }
}

/// As `?`, which takes longer to compile.
fn or_return(result: TokenStream) -> TokenStream {
    let (value, failure) = (local("value"), local("failure"));
    quote_spanned! {result.span()=>
        match #result {
            ::core::result::Result::Ok(#value) => #value,
            ::core::result::Result::Err(#failure) => return ::core::result::Result::Err(#failure),
        }
    }
}

/// A number must fit the type of its placeholder, whatever then converts it.
fn number_check(placeholder: &FieldType, span: Span) -> Option<TokenStream> {
    let (slot, value) = (local("slot"), placeholder.value_type());
    let is_float = matches!(value, ValueType::F32 | ValueType::F64);
    let method = if placeholder.form() == Form::Decimal {
        quote!(decimal)
    } else {
        is_float.then(|| quote!(value))?
    };
    let number = rust_type(&value, span);
    Some(quote!(#slot.#method::<#number>()?;))
}

/// The value in a `Result` from the user's code, whose error becomes a conversion error.
fn checked(result: TokenStream) -> TokenStream {
    let (slot, error) = (local("slot"), local("error"));
    quote_spanned! {result.span()=>
        ::core::result::Result::map_err(#result, |#error| #slot.because((&&&__private::Failure(#error)).__reason()))?
    }
}
