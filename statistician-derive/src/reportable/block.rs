//! The code for a record whose fields come from several lines.

use proc_macro2::TokenStream;
use quote::quote;

use super::conversion::{Filled, Source};
use super::expressions::{absent, from_slot, initializer, or_return};
use super::model::Field;
use super::plan::Checked;
use crate::tokens::local;

/// The library's `Option<&Roles>`.
pub fn roles(Checked { ruled, fields, .. }: &Checked<'_>) -> TokenStream {
    if !ruled.has_roles() {
        return quote!(::core::option::Option::None);
    }
    let (mut carried, mut collected) = (Vec::<usize>::new(), Vec::<usize>::new());
    for (field, source) in fields {
        if let Source::Placeholder(Filled { index, .. }) = source {
            carried.extend(field.carry.as_ref().map(|_| index));
            collected.extend(field.collect.as_ref().map(|_| index));
        }
    }
    let (table, columns) = match &ruled.table {
        Some((format, columns)) => (quote!(::core::option::Option::Some(#format)), &columns[..]),
        None => (quote!(::core::option::Option::None), &[][..]),
    };
    let (headings, details) = (ruled.headings, ruled.details);
    quote!(::core::option::Option::Some(&__private::Roles {
        headings: #headings, details: #details, carried: &[#(#carried),*], collected: &[#(#collected),*], table: #table, columns: &[#(#columns),*],
    }))
}

/// The record, in a `Result`. All values are converted first, because that is also how one line is tested.
pub fn construction(Checked { ruled, fields: all, .. }: &Checked<'_>) -> TokenStream {
    let (fields, value) = (local("fields"), local("value"));
    let (mut conversions, mut members) = (Vec::new(), Vec::new());
    for (field, source) in all {
        let Field { member, name, ty, .. } = field;
        let Source::Placeholder(filled) = source else {
            let own = initializer(field, source);
            members.push(quote!(#member: #own));
            continue;
        };
        let (place, gathered) =
            (local(&format!("field{}", filled.index)), gathered(field, source, filled));
        conversions.push(quote!(let #place: ::core::option::Option<#ty> = #gathered;));
        let otherwise = match filled.is_flag || field.may_be_absent(&filled.ty) {
            true => absent(field, filled),
            false => quote!(return ::core::result::Result::Err(#fields.lacks(#name))),
        };
        members.push(quote!(#member: match #place {
            ::core::option::Option::Some(#value) => #value,
            ::core::option::Option::None => #otherwise,
        }));
    }
    let (variant, whole) = (
        ruled.is_variant.then_some(ruled.ident).into_iter(),
        or_return(quote!(#fields.expect_whole())),
    );
    quote!({ #(#conversions)* #whole; ::core::result::Result::Ok(Self #(::#variant)* { #(#members),* }) })
}

/// An `Option` of the field's value.
fn gathered(field: &Field, source: &Source, filled: &Filled) -> TokenStream {
    let ([fields, slot, all, part], index) =
        (["fields", "slot", "all", "part"].map(local), filled.index);
    // The fields of a nested record are those of its own line.
    let of_line = |field: &Field| {
        let value = from_slot(field, filled);
        quote!({ let #fields = #slot.fields; #value })
    };
    match field.collect.as_ref().and_then(|_| field.of_one_line(&filled.ty)) {
        Some(one) => {
            let (ty, value) = (&one.ty, of_line(&one));
            let add = match filled.ty.as_list() {
                Some(_) => quote!(#all.append(&mut { #part })),
                None => quote!(#all.push(#part)),
            };
            quote!({
                let mut #all = ::std::vec::Vec::new();
                for #slot in #fields.each(#index) {
                    let #part: #ty = #value;
                    #add;
                }
                ::core::option::Option::Some(::core::iter::FromIterator::from_iter(#all))
            })
        }
        None if filled.may_be_absent => {
            let value = of_line(field);
            quote!(match #fields.gather(#index) {
                ::core::option::Option::Some(#slot) => ::core::option::Option::Some(#value),
                ::core::option::Option::None => ::core::option::Option::None,
            })
        }
        None => {
            let value = initializer(field, source);
            quote!(::core::option::Option::Some(#value))
        }
    }
}
