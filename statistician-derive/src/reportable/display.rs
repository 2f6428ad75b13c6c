//! `#[reportable(display)]`: a record as the line that it came from.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use statistician_syntax::SharedType;
use statistician_syntax::value::ValueType;
use syn::Type;
use syn::spanned::Spanned;

use super::conversion::{Conversion, List, Source};
use super::model::Item;
use super::plan::{Arm, Checked, Plan};
use crate::tokens::{generated_at, local, plain};

/// The body of `Display::fmt`, whose formatter is the local `formatter`.
pub fn body(item: &Item<'_>, plan: &Plan<'_>) -> TokenStream {
    let formatter = local("formatter");
    let arms = plan.arms.iter().enumerate().map(|(index, arm)| match arm {
        Arm::Ruled(checked) => {
            ruled_arm(item, checked, plan.arms[..index].iter().map(Arm::rule_count))
        }
        Arm::Wrapping { variant, ty } => {
            let record = local("record");
            let written =
                quote_spanned!(generated_at(ty.span())=> (&&&__private::Shown(#record)).__text());
            quote!(Self::#variant(#record) => __private::write_text(#formatter, #written))
        }
    });
    let skipped = item.skipped.iter().map(|variant| {
        let name = plain(variant);
        quote!(Self::#variant { .. } => #formatter.pad(#name))
    });
    let unread =
        (item.is_partial || plan.arms.is_empty()).then(|| quote!(_ => __private::reported()));
    let arms = arms.chain(skipped).chain(unread);
    quote!(match self { #(#arms),* })
}

fn ruled_arm(
    item: &Item<'_>,
    Checked { ruled, kind, fields, .. }: &Checked<'_>,
    earlier_rules: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let (formatter, variant) =
        (local("formatter"), ruled.is_variant.then_some(ruled.ident).into_iter());
    if let Some(word) = &ruled.word {
        return quote!(Self #(::#variant)* => #formatter.pad(#word));
    }
    let mut values = vec![quote!(::core::option::Option::None); kind.fields.len()];
    let mut bindings = Vec::new();
    for (field, source) in fields {
        let Source::Placeholder(filled) = source else { continue };
        let (member, binding) = (&field.member, local(&format!("field{}", filled.index)));
        let value = written(field.value_type(), &filled.conversion, &filled.ty);
        values[filled.index] = optional(field.is_option(), quote!(#binding), value);
        bindings.push(quote!(#member: #binding));
    }
    let missing = match &item.options.missing {
        Some(text) => quote!(::core::option::Option::Some(#text)),
        None => quote!(::core::option::Option::None),
    };
    quote! {
        Self #(::#variant)* { #(#bindings,)* .. } => __private::write_record(
            #formatter,
            <Self as __bounds::Record>::rule_set(),
            0 #(+ #earlier_rules)*,
            &[#(#values),*],
            #missing,
        )
    }
}

/// `value`, with the local `value` bound to what `reference` points to, or to what is in that.
fn optional(is_option: bool, reference: TokenStream, value: TokenStream) -> TokenStream {
    let bound = local("value");
    match is_option {
        true => quote!(::core::option::Option::as_ref(#reference).and_then(|#bound| #value)),
        false => quote!({ let #bound = #reference; #value }),
    }
}

/// What the local `value`, a reference to a `ty`, is written as.
pub fn written(ty: &Type, conversion: &Conversion, placeholder: &SharedType) -> TokenStream {
    let (value, span) = (local("value"), generated_at(ty.span()));
    let shown =
        |method: TokenStream| quote_spanned!(span=> (&&&__private::Shown(#value)).#method());
    match conversion {
        Conversion::Integer if placeholder.value_type() == ValueType::Size => shown(quote!(__text)),
        Conversion::Integer => quote_spanned!(span=> __private::ToValue::to_value(#value)),
        Conversion::Value(sort) => match sort {
            ValueType::Time(_) | ValueType::Duration => {
                quote_spanned!(span=> __private::ToValue::to_value(#value))
            }
            ValueType::Pairs => shown(quote_spanned!(span=> __entries)),
            ValueType::Json => shown(quote_spanned!(span=> __json)),
            ValueType::Text { .. }
            | ValueType::Integer(_)
            | ValueType::F32
            | ValueType::F64
            | ValueType::Bool
            | ValueType::Ip
            | ValueType::Size
            | ValueType::List { .. }
            | ValueType::Record(_)
            | ValueType::Rust(_) => shown(quote_spanned!(span=> __text)),
        },
        Conversion::OwnedPairs | Conversion::Map => shown(quote_spanned!(span=> __entries)),
        Conversion::Record(nested) => {
            let fields = nested.fields.iter().map(|(field, source)| {
                let Source::Placeholder(filled) = source else {
                    return quote!(::core::option::Option::None);
                };
                let (member, own) =
                    (&field.member, written(field.value_type(), &filled.conversion, &filled.ty));
                optional(field.is_option(), quote!(&#value.#member), own)
            });
            quote_spanned!(span=> __private::written_record([#(#fields),*]))
        }
        Conversion::Json => shown(quote_spanned!(span=> __json)),
        Conversion::List(list) => {
            let (List { items, item }, item_type) =
                (&**list, placeholder.as_list().map_or(placeholder, |list| &list.item));
            let item =
                optional(items.are_optional, quote!(#value), written(&items.ty, item, item_type));
            quote_spanned!(span=> __private::written_list(#value.iter().map(|#value| #item)))
        }
        Conversion::Text { .. }
        | Conversion::Decimal
        | Conversion::Probe
        | Conversion::FromStr(_)
        | Conversion::With { .. } => shown(quote_spanned!(span=> __text)),
    }
}
