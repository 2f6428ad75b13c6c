//! The generated record of a unit struct.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use statistician_syntax::value::{TimeKind, ValueType};
use statistician_syntax::{self as syntax, FieldType};
use syn::{Generics, LitStr, Type, parse_quote};

use super::model::{Field, Item, Ruled};
use crate::errors::{Errors, drawn};
use crate::tokens::{generated_at, inside, suffixed};

/// The keywords that cannot be raw identifiers.
const RESERVED: [&str; 4] = ["self", "Self", "super", "crate"];
const ALWAYS_DERIVED: [&str; 3] = ["Debug", "Clone", "PartialEq"];

pub struct Record {
    pub ident: Ident,
    /// `<'a>` where a field borrows.
    pub generics: Generics,
    pub fields: Vec<Field>,
}

impl Record {
    pub fn new(
        item: &Item<'_>,
        ruled: &Ruled<'_>,
        kind: &syntax::Kind,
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
        let field = |field: &syntax::Field| {
            let (literal, rule) = (&ruled.rules[field.rule], &kind.rules[field.rule]);
            let made = make_field(item, field, literal);
            let span = rule.placeholder(&field.name).map_or(0..0, |found| found.span.clone());
            made.map_err(|(message, help)| errors.add(literal, drawn(message, rule, &span), help))
                .ok()
        };
        let fields: Vec<Field> = kind.fields.iter().filter_map(field).collect();
        let borrows = fields.iter().any(|field| has_line_lifetime(&field.ty));
        Self {
            ident: ident.unwrap_or_else(|| suffixed(unit, "Record")),
            generics: if borrows { parse_quote!(<'a>) } else { Generics::default() },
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
        let doc = format!("A line that the rules of `{}` take.", item.input.ident);
        let fields = self.fields.iter().map(|field @ Field { ident, ty, .. }| {
            let doc = format!("The value of `<{}>`.", field.name);
            quote!(#[doc = #doc] #vis #ident: #ty)
        });
        quote! {
            #[doc = #doc]
            #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq, #(#derives),*)]
            #columns
            #[allow(dead_code, non_snake_case)]
            #vis struct #ident #generics { #(#fields),* }
        }
    }
}

fn has_line_lifetime(ty: &Type) -> bool {
    quote!(#ty)
        .to_string()
        .split(|c: char| !c.is_alphanumeric() && c != '\'' && c != '_')
        .any(|word| word == "'a")
}

/// Fails with a message and its help.
fn make_field(
    item: &Item<'_>,
    field: &syntax::Field,
    literal: &LitStr,
) -> Result<Field, (String, &'static str)> {
    if RESERVED.contains(&field.name.as_str()) {
        return Err((
            format!("Rust allows no field called `{}`", field.name),
            "choose another name",
        ));
    }
    let span = generated_at(literal.span());
    // Raw only where it has to be, because other derives print the `r#`.
    let is_keyword = field.name == "gen" || syn::parse_str::<Ident>(&field.name).is_err();
    let ident =
        if is_keyword { Ident::new_raw(&field.name, span) } else { Ident::new(&field.name, span) };
    let value = value_type(item, &field.ty, span)?;
    let ty =
        if field.absence.is_some() { parse_quote!(::core::option::Option<#value>) } else { value };
    Ok(Field { ident, name: field.name.clone(), ty, default: None, with: None })
}

fn value_type(item: &Item<'_>, ty: &FieldType, span: Span) -> Result<Type, (String, &'static str)> {
    let (library, borrows) = (item.options.library(), item.options.borrow.is_some());
    let tokens = match ty.value_type() {
        ValueType::Rust(source) => return named_type(&source, borrows, span),
        ValueType::Text { has_escapes: true } if borrows => {
            quote!(::std::borrow::Cow<'a, ::core::primitive::str>)
        }
        ValueType::Text { has_escapes: false } if borrows => quote!(&'a ::core::primitive::str),
        time @ ValueType::Time(_) => {
            let path = rust_type(&time, span);
            quote!(#library::#path)
        }
        other => rust_type(&other, span),
    };
    Ok(parse_quote!(#tokens))
}

/// The owned type of a sort of value, by a path that no import can shadow.
pub fn rust_type(value: &ValueType, span: Span) -> TokenStream {
    let primitive = |name| {
        let name = Ident::new(name, span);
        quote_spanned!(span=> ::core::primitive::#name)
    };
    match value {
        ValueType::Text { .. } | ValueType::Rust(_) => quote!(::std::string::String),
        ValueType::Integer(int) => primitive(int.name()),
        ValueType::F32 => primitive("f32"),
        ValueType::F64 => primitive("f64"),
        ValueType::Bool => primitive("bool"),
        ValueType::Ip => quote!(::std::net::IpAddr),
        ValueType::Time(TimeKind::Timestamp) => quote!(__private::jiff::Timestamp),
        ValueType::Time(TimeKind::DateTime) => quote!(__private::jiff::civil::DateTime),
        ValueType::Time(TimeKind::Date) => quote!(__private::jiff::civil::Date),
        ValueType::Time(TimeKind::Time) => quote!(__private::jiff::civil::Time),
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
