//! `try_to_line`: what is compared between a record and the one that its line is read as.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use statistician_syntax::SharedType;
use syn::{GenericParam, Generics, Type};

use super::conversion::{Conversion, List, Source};
use super::display::written;
use super::model::{Field, Item};
use super::plan::{Arm, Plan};
use crate::tokens::{local, mentions, plain};

/// The arguments of the type with `lifetime` for each of its own, so that it can borrow from a new
/// line. `None` where a bound ties a lifetime to something else.
pub fn arguments_with(generics: &Generics, lifetime: &TokenStream) -> Option<TokenStream> {
    let is_lifetime = |ident: &Ident| generics.lifetimes().any(|it| it.lifetime.ident == *ident);
    let ties = |tokens: &dyn ToTokens| mentions(tokens, &is_lifetime);
    if ties(&generics.where_clause) || generics.type_params().any(|it| ties(&it.bounds)) {
        return None;
    }
    let arguments = generics.params.iter().map(|param| match param {
        GenericParam::Lifetime(_) => lifetime.clone(),
        GenericParam::Type(param) => param.ident.to_token_stream(),
        GenericParam::Const(param) => param.ident.to_token_stream(),
    });
    Some(quote!(<#(#arguments),*>))
}

/// The body of `Compared::add_to`, whose `Snapshot` is the local `snapshot`.
pub fn body(item: &Item<'_>, plan: &Plan<'_>, generics: &Generics) -> TokenStream {
    let (snapshot, value, parts) =
        (local("snapshot"), local("value"), Parts { generics, is_declared: true });
    let mut arms = Vec::new();
    for arm in &plan.arms {
        arms.push(match arm {
            Arm::Ruled(checked) => {
                let (ident, fields) = (checked.ruled.ident, &checked.fields);
                let (name, variant) =
                    (plain(ident), checked.ruled.is_variant.then_some(ident).into_iter());
                let (members, names) =
                    (fields.iter().map(|it| &it.0.member), fields.iter().map(|it| &it.0.name));
                let bindings: Vec<_> =
                    (0..fields.len()).map(|at| local(&format!("field{at}"))).collect();
                let adds = fields.iter().map(|(field, source)| parts.field(field, source));
                quote!(Self #(::#variant)* { #(#members: #bindings,)* .. } => {
                    #snapshot.variant(#name);
                    #({ let #value = #bindings; #snapshot.field(#names); #adds })*
                })
            }
            Arm::Wrapping { variant, ty } => {
                let (name, add) =
                    (plain(variant), parts.value(ty, &Conversion::Probe, &SharedType::text()));
                quote!(Self::#variant(#value) => { #snapshot.variant(#name); #add })
            }
        });
    }
    for variant in &item.skipped {
        let name = plain(variant);
        arms.push(quote!(Self::#variant { .. } => #snapshot.variant(#name),));
    }
    quote!(match self { #(#arms)* })
}

/// Writes statements that add the local `value`, a reference, to the snapshot.
struct Parts<'p> {
    generics: &'p Generics,
    /// The macro cannot see the struct of a phrase, so it only knows roughly the types of its fields.
    is_declared: bool,
}

impl Parts<'_> {
    fn field(&self, field: &Field, source: &Source) -> TokenStream {
        let Source::Placeholder(filled) = source else {
            return self.exact_or(&field.ty, TokenStream::new());
        };
        optional(field.is_option(), self.value(field.value_type(), &filled.conversion, &filled.ty))
    }

    fn value(&self, ty: &Type, conversion: &Conversion, placeholder: &SharedType) -> TokenStream {
        let (snapshot, value) = (local("snapshot"), local("value"));
        let by_parts = match conversion {
            Conversion::List(list) => {
                let List { items, item } = &**list;
                let item_type = placeholder.as_list().map_or(placeholder, |list| &list.item);
                let add = optional(items.are_optional, self.value(&items.ty, item, item_type));
                quote!(#snapshot.count(#value.iter().count()); for #value in #value.iter() { #add })
            }
            Conversion::Record(nested) => {
                let members = nested.fields.iter().map(|it| &it.0.member);
                let inner = Self { is_declared: false, ..*self };
                let adds = nested.fields.iter().map(|(field, source)| inner.field(field, source));
                quote!(#({ let #value = &#value.#members; #adds })*)
            }
            _ => {
                let text = written(ty, conversion, placeholder);
                quote!(if !(&&__private::Shown(#value)).__add_record(#snapshot) { #snapshot.written(#text); })
            }
        };
        self.exact_or(ty, by_parts)
    }

    /// `==` can only compare two values of a type that is the same for any line.
    fn exact_or(&self, ty: &Type, otherwise: TokenStream) -> TokenStream {
        let is_parameter = |ident: &Ident| {
            ident == "Self" && !self.generics.params.is_empty()
                || self.generics.lifetimes().any(|it| it.lifetime.ident == *ident)
                || self.generics.type_params().any(|it| it.ident == *ident)
        };
        if !self.is_declared || mentions(ty, &is_parameter) {
            return otherwise;
        }
        let (snapshot, value) = (local("snapshot"), local("value"));
        quote!(if !(&&__private::Shown(#value)).__add_exact(#snapshot) { #otherwise })
    }
}

fn optional(is_option: bool, add: TokenStream) -> TokenStream {
    let (snapshot, value) = (local("snapshot"), local("value"));
    match is_option {
        true => quote! {
            #snapshot.count(::core::option::Option::iter(#value).len());
            if let ::core::option::Option::Some(#value) = #value { #add }
        },
        false => add,
    }
}
