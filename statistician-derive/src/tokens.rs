//! Small questions about tokens and types.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{GenericArgument, PathArguments, PathSegment, Type};

/// Whether any identifier in `tokens` passes `test`.
pub fn mentions(tokens: &dyn ToTokens, test: &dyn Fn(&Ident) -> bool) -> bool {
    fn search(tokens: TokenStream, test: &dyn Fn(&Ident) -> bool) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(ident) => test(&ident),
            TokenTree::Group(group) => search(group.stream(), test),
            _ => false,
        })
    }
    search(tokens.to_token_stream(), test)
}

/// An identifier as a rule or a message spells it.
pub fn plain(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// `ident` with `suffix` added, located at `ident`.
pub fn suffixed(ident: &Ident, suffix: &str) -> Ident {
    Ident::new(&(plain(ident) + suffix), ident.span())
}

/// A span that errors show at `place`, but that lints know to be generated code.
pub fn generated_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

/// A local of the generated code, which neither shadows nor is shadowed by the user's names.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// A type as a person would write it.
pub fn written(ty: &Type) -> String {
    let spaced = ty.to_token_stream().to_string();
    [(" ::", "::"), (":: ", "::"), (" <", "<"), ("< ", "<"), (" >", ">"), (" ,", ","), ("& ", "&")]
        .into_iter()
        .fold(spaced, |text, (loose, tight)| text.replace(loose, tight))
}

/// The type inside the parentheses and invisible groups that macros leave.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The last segment of a type that is a plain path.
pub fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match bare(ty) {
        Type::Path(path) if path.qself.is_none() => path.path.segments.last(),
        _ => None,
    }
}

/// The types between the angle brackets of a plain path.
pub fn type_arguments(ty: &Type) -> impl Iterator<Item = &Type> {
    let arguments = last_segment(ty).and_then(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(arguments) => Some(&arguments.args),
        _ => None,
    });
    arguments.into_iter().flatten().filter_map(|argument| {
        if let GenericArgument::Type(ty) = argument { Some(ty) } else { None }
    })
}

/// `T`, if `ty` is `wrapper<T>`, with or without lifetimes before it.
pub fn inside<'t>(ty: &'t Type, wrapper: &str) -> Option<&'t Type> {
    last_segment(ty)
        .filter(|segment| segment.ident == wrapper)
        .and_then(|_| type_arguments(ty).last())
}
