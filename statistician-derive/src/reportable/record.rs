//! The generated record of a unit struct.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use statistician_syntax::value::{RustType, ValueType};
use statistician_syntax::{self as syntax};
use syn::spanned::Spanned;
use syn::{Generics, LitStr, Type, parse_quote, parse_quote_spanned};

use super::model::{Field, Item, Ruled};
use crate::errors::{Errors, drawn};
use crate::tokens::{generated_at, inside, local, plain, suffixed};
use statistician_syntax::spelling::pascal_case;

/// The keywords that cannot be raw identifiers.
const RESERVED: [&str; 4] = ["self", "Self", "super", "crate"];
const ALWAYS_DERIVED: [&str; 3] = ["Debug", "Clone", "PartialEq"];

pub struct Record {
    pub ident: Ident,
    /// `<'a>` where a field borrows.
    pub generics: Generics,
    pub fields: Vec<Field>,
    /// The names of those whose type is the user's, and so may lack the record's traits.
    foreign: Vec<String>,
    /// The phrase that it holds, unless it is the record of a whole line.
    phrase: Option<String>,
    /// The records of the phrases in it, at any depth.
    nested: Vec<Record>,
}

impl Record {
    pub fn new(
        item: &Item<'_>,
        ruled: &Ruled<'_>,
        kind: &syntax::ParsedKind,
        errors: &mut Errors,
    ) -> Self {
        let unit = &item.input.ident;
        let ident = item.options.name.clone().filter(|name| {
            if name == unit {
                errors.add(
                    name,
                    "the record cannot have the name of its unit struct",
                    "choose another, or declare the fields to make the struct its own record",
                );
            }
            name != unit
        });
        let field = |(index, field): (usize, &syntax::ParsedField)| {
            let (literal, rule) = (&ruled.rules[field.rule], &kind.rules[field.rule]);
            let made = make_field(item, index, field, literal);
            let span = rule.placeholder(&field.name).map_or(0..0, |found| found.span.clone());
            made.map_err(|(message, help)| errors.add(literal, drawn(message, rule, &span), help))
                .ok()
        };
        let fields: Vec<Field> = kind.fields.iter().enumerate().filter_map(field).collect();
        let mut record =
            Self::of(ident.unwrap_or_else(|| suffixed(unit, "Record")), fields, &kind.fields);
        for field in &kind.fields {
            record.add_nested(item, field, &ruled.rules[field.rule], errors);
        }
        record
    }

    /// Adds the record of a field's phrase and those within that, unless they are there.
    fn add_nested(
        &mut self,
        item: &Item<'_>,
        field: &syntax::ParsedField,
        literal: &LitStr,
        errors: &mut Errors,
    ) {
        let (Some(phrase), inner @ [_, ..]) = (field.ty.phrase(), field.inner_fields()) else {
            return;
        };
        if self.nested.iter().any(|known| known.phrase.as_deref() == Some(phrase)) {
            return;
        }
        let ident = phrase_type(item, phrase, generated_at(literal.span()));
        if self.nested.iter().any(|known| known.ident == ident) {
            let message =
                format_args!("the record of the phrase `{phrase}` would be a second `{ident}`");
            return errors.add(literal, message, "rename the phrase");
        }
        // What is wrong with a field is reported where its conversion is chosen.
        let fields = inner.iter().filter_map(|field| make_field(item, 0, field, literal).ok());
        self.nested
            .push(Self { phrase: Some(phrase.into()), ..Self::of(ident, fields.collect(), inner) });
        for field in inner {
            self.add_nested(item, field, literal, errors);
        }
    }

    fn of(ident: Ident, fields: Vec<Field>, parsed: &[syntax::ParsedField]) -> Self {
        let borrows = fields.iter().any(|field| has_line_lifetime(&field.ty));
        Self {
            ident,
            phrase: None,
            nested: Vec::new(),
            generics: if borrows { parse_quote!(<'a>) } else { Generics::default() },
            foreign: parsed
                .iter()
                .filter(|field| is_foreign(&field.ty.value_type()))
                .map(|field| field.name.clone())
                .collect(),
            fields,
        }
    }

    pub fn borrows(&self) -> bool {
        !self.generics.params.is_empty()
    }

    pub fn definition(&self, item: &Item<'_>) -> TokenStream {
        let Self { ident, generics, .. } = self;
        let (vis, library) = (&item.input.vis, item.options.library());
        let is = |path: &syn::Path, name: &str| {
            path.segments.last().is_some_and(|last| last.ident == name)
        };
        let derives = item
            .options
            .derives
            .iter()
            .filter(|path| !ALWAYS_DERIVED.iter().any(|name| is(path, name)));
        let columns = item.options.derives.iter().any(|path| is(path, "Columns"));
        let columns = columns.then(|| quote!(#[columns(crate = #library)]));
        let doc = match &self.phrase {
            None => format!("A line that the rules of `{}` take.", item.input.ident),
            Some(phrase) => {
                format!("The fields of the phrase `{phrase}` of `{}`.", item.input.ident)
            }
        };
        let nested = self.nested.iter().map(|record| record.definition(item));
        let fields = self.fields.iter().map(|field @ Field { member, ty, .. }| {
            let doc = format!("The value of `<{}>`.", field.name);
            quote!(#[doc = #doc] #vis #member: #ty)
        });
        let attrs = &item.options.attrs;
        let (standard, impls) = match item.is_hidden {
            true => Default::default(),
            false if self.foreign.is_empty() => (
                quote!(::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq,),
                quote!(),
            ),
            false => (quote!(), self.standard_traits(&library)),
        };
        quote! {
            #[doc = #doc]
            #[derive(#standard #(#derives),*)]
            #columns
            #(#[#attrs])*
            #[allow(dead_code, non_snake_case)]
            #vis struct #ident #generics { #(#fields),* }
            #impls
            #(#nested)*
        }
    }

    /// `Debug`, `Clone` and `PartialEq`, with one error for a field that lacks any of them.
    fn standard_traits(&self, library: &syn::Path) -> TokenStream {
        let Self { ident, generics, fields, .. } = self;
        let (formatter, other, name) = (local("formatter"), local("other"), ident.to_string());
        let types = fields.iter().map(|field| &field.ty);
        let traits = types.clone().map(|ty| quote_spanned!(generated_at(ty.span())=> #library::__private::Probe::<#ty>(::core::marker::PhantomData).__traits()));
        let members: Vec<_> = fields.iter().map(|field| &field.member).collect();
        let labels = fields.iter().map(|field| &field.name);
        let places: Vec<_> = (0..fields.len()).map(syn::Index::from).collect();
        quote! {
            const _: () = {
                #[inline]
                fn __traits #generics() -> (#(#library::__private::Traits<#types>,)*) {
                    use #library::__private::methods::*;
                    (#(#traits,)*)
                }

                #[automatically_derived]
                impl #generics ::core::fmt::Debug for #ident #generics {
                    fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        #formatter.debug_struct(#name)
                            #(.field(#labels, &::core::fmt::from_fn(|#formatter| (__traits().#places.fmt)(&self.#members, #formatter))))*
                            .finish()
                    }
                }

                #[automatically_derived]
                impl #generics ::core::clone::Clone for #ident #generics {
                    fn clone(&self) -> Self {
                        Self { #(#members: (__traits().#places.clone)(&self.#members)),* }
                    }
                }

                #[automatically_derived]
                impl #generics ::core::cmp::PartialEq for #ident #generics {
                    fn eq(&self, #other: &Self) -> ::core::primitive::bool {
                        true #(&& (__traits().#places.eq)(&self.#members, &#other.#members))*
                    }
                }
            };
        }
    }
}

fn is_foreign(value: &ValueType) -> bool {
    if let ValueType::List { item, .. } = value {
        return is_foreign(item);
    }
    matches!(value, ValueType::Rust(source) if !source.ends_with("char"))
}

fn has_line_lifetime(ty: &Type) -> bool {
    quote!(#ty)
        .to_string()
        .split(|c: char| !c.is_alphanumeric() && c != '\'' && c != '_')
        .any(|word| word == "'a")
}

/// Fails with a message and its help.
pub fn make_field(
    item: &Item<'_>,
    index: usize,
    field: &syntax::ParsedField,
    literal: &LitStr,
) -> Result<Field, (String, &'static str)> {
    let (name, span) = (&field.name, generated_at(literal.span()));
    let with_member = |member| {
        let mut borrows = false;
        for inner in field.inner_fields() {
            borrows |=
                make_field(item, 0, inner, literal).is_ok_and(|it| has_line_lifetime(&it.ty));
        }
        let value = field_type(item, &field.ty.value_type(), borrows, span)?;
        let is_optional = field.absence.is_some() && field.ty.as_list().is_none();
        let ty = if is_optional {
            parse_quote_spanned!(span=> ::core::option::Option<#value>)
        } else {
            value
        };
        Ok(Field {
            member,
            name: name.clone(),
            ty,
            default: None,
            with: None,
            carry: None,
            collect: None,
            is_incomplete: false,
        })
    };
    // Raw only where it has to be, because other derives print the `r#`.
    let ident = match syn::parse_str::<Ident>(name) {
        _ if item.is_hidden => Ident::new(&format!("field{index}"), span),
        _ if !item.is_unit
            && let Ok(index) = name.parse() =>
        {
            return with_member(syn::Index { index, span }.into());
        }
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => {
            return Err((
                "a generated record needs names for its fields".into(),
                "name the placeholder, or declare a tuple struct",
            ));
        }
        _ if RESERVED.contains(&name.as_str()) => {
            return Err((format!("Rust allows no field called `{name}`"), "choose another name"));
        }
        Ok(_) if name != "gen" => Ident::new(name, span),
        _ => Ident::new_raw(name, span),
    };
    with_member(ident.into())
}

/// The struct for a phrase: `GameCube` beside a unit struct `Game`, or else the user's `Cube`.
fn phrase_type(item: &Item<'_>, phrase: &str, span: Span) -> Ident {
    let owner = if item.is_unit { plain(&item.input.ident) } else { String::new() };
    let (name, record) = (owner + &pascal_case(phrase), item.options.name.as_ref());
    let is_taken =
        item.is_unit && *record.unwrap_or(&suffixed(&item.input.ident, "Record")) == name;
    Ident::new(&if is_taken { name + "Phrase" } else { name }, span)
}

fn field_type(
    item: &Item<'_>,
    value: &ValueType,
    record_borrows: bool,
    span: Span,
) -> Result<Type, (String, &'static str)> {
    let (library, borrows) = (item.options.library(), item.options.borrow.is_some());
    let tokens = match value.rust_type() {
        _ if borrows && let ValueType::Text { has_escapes } = value => match has_escapes {
            true => quote!(::std::borrow::Cow<'a, ::core::primitive::str>),
            false => quote!(&'a ::core::primitive::str),
        },
        RustType::Written(source) => return named_type(source, borrows, span),
        RustType::Record(phrase) => {
            let (ident, lifetime) =
                (phrase_type(item, phrase, span), record_borrows.then(|| quote!(<'a>)));
            quote!(#ident #lifetime)
        }
        RustType::Pairs if borrows => quote!(#library::Pairs<'a>),
        RustType::Pairs => quote!(#library::Pairs<'static>),
        RustType::Vec { item: inner, is_optional } => {
            let inner = field_type(item, inner, record_borrows, span)?;
            let inner =
                if is_optional { quote!(::core::option::Option<#inner>) } else { quote!(#inner) };
            quote_spanned!(span=> ::std::vec::Vec<#inner>)
        }
        RustType::Library(_) => {
            let path = rust_type(value, span);
            quote!(#library::#path)
        }
        RustType::Primitive(_) | RustType::Std { .. } => rust_type(value, span),
    };
    Ok(parse_quote!(#tokens))
}

/// The type that the library gives for a sort of value, by a path that no import can shadow.
pub fn rust_type(value: &ValueType, span: Span) -> TokenStream {
    let ident = |name| Ident::new(name, Span::call_site());
    match value.rust_type() {
        RustType::Primitive(name) => {
            let name = Ident::new(name, span);
            quote_spanned!(span=> ::core::primitive::#name)
        }
        RustType::Std { module, name } => {
            let (module, name) = (ident(module), ident(name));
            quote!(::std::#module::#name)
        }
        RustType::Library(path) => {
            let path = path.split("::").map(ident);
            quote!(__private #(::#path)*)
        }
        RustType::Pairs => quote!(__private::Pairs<'_>),
        // These are built from their parts, or from their text.
        RustType::Record(_) | RustType::Vec { .. } | RustType::Written(_) => {
            quote!(::std::string::String)
        }
    }
}

/// The Rust type in a placeholder.
pub fn parse_type(source: &str, span: Span) -> Result<Type, (String, &'static str)> {
    let help = "write a type of the rule language, such as `u32`, or a Rust type that has rules or `FromStr`";
    // A literal's own parser reports text that is not even tokens to the compiler, a second time.
    let is_plain = |c: char| c.is_alphanumeric() || "_:<>,&' ".contains(c);
    let parsed = source.chars().all(is_plain).then(|| LitStr::new(source, span).parse().ok());
    parsed
        .flatten()
        .ok_or_else(|| (format!("unknown type `{}`", syntax::caret::head(source, 40)), help))
}

fn named_type(source: &str, borrows: bool, span: Span) -> Result<Type, (String, &'static str)> {
    let elided =
        if source.contains("&'") { source.to_owned() } else { source.replace('&', "&'a ") };
    let ty = parse_type(&elided.replace("'_", "'a"), span)?;
    if inside(&ty, "Option").is_some() {
        let help = "name the type inside it, and mark the field with `?`, as in `<count?:u32>`";
        return Err(("the type of a placeholder cannot be an `Option`".into(), help));
    }
    if has_line_lifetime(&ty) && !borrows {
        return Err((
            format!("`{source}` borrows from the line, but the record does not"),
            "add `#[reportable(borrow)]`",
        ));
    }
    Ok(ty)
}
