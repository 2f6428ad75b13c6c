//! `#[reportable(table = "...")]`: a struct whose fields are columns.
//!
//! Each field gets a rule of its own for its cells, so that it is converted as any field is.

use statistician_syntax::spelling;
use syn::spanned::Spanned;
use syn::{DeriveInput, Fields, LitStr};

use super::{Field, Ruled, forbid};
use crate::errors::Errors;
use crate::options::Options;
use crate::reportable::class::Class;
use crate::tokens::inside;

const FORMATS: [&str; 5] = ["aligned", "csv", "tsv", "w3c", "zeek"];

pub fn read<'i>(
    input: &'i DeriveInput,
    declared: &Fields,
    format: &LitStr,
    options: &Options,
    errors: &mut Errors,
) -> Ruled<'i> {
    let DeriveInput { ident, attrs, generics, .. } = input;
    if !FORMATS.contains(&&*format.value()) {
        let advice = spelling::advice(&format.value(), FORMATS, "kinds of table");
        errors.add(format, format_args!("unknown kind of table `{}`", format.value()), advice);
    }
    for attribute in ["rule", "heading", "detail", "example"] {
        forbid(attrs, attribute, "a table", "its header names its columns: remove this", errors);
    }
    if options.record.is_some() {
        errors.add(format, "a table finds its own rows", "remove `record`");
    }
    if !generics.params.is_empty() {
        let help =
            "a row is gone when the next is read: declare `String` fields, and no parameters";
        errors.add(generics, "a table cannot borrow or be generic", help);
    }
    if declared.is_empty() {
        errors.add(
            ident,
            format_args!("`{ident}` has no columns"),
            "declare a field for each column that you need",
        );
    }
    let (mut fields, mut rules, mut columns) = (Vec::new(), Vec::new(), Vec::new());
    for (index, declared) in declared.iter().enumerate() {
        let (field, Options { column, column_type, .. }) =
            Field::read(index, declared, &["column", "column_type"], errors);
        let (name, is_text) =
            (&field.name, Class::of(inside(&field.ty, "Option").unwrap_or(&field.ty)).is_text());
        // The brackets say that a row may lack the cell. Text keeps its blanks, and its `-`.
        rules.push(match column_type {
            Some(ty) => LitStr::new(&format!("[<{name}?:{}>]", ty.value()), ty.span()),
            None if is_text => LitStr::new(&format!("<^>[<{name}>]<$>"), field.ty.span()),
            None => LitStr::new(&format!("[<{name}?>]"), field.ty.span()),
        });
        columns.push(column.map_or(name.clone(), |column| column.value()));
        fields.push(field);
    }
    Ruled {
        ident,
        is_variant: false,
        headings: 0,
        shared_headings: 0,
        details: rules.len(),
        rules,
        table: Some((format.value(), columns)),
        examples: Vec::new(),
        fields,
        lacks_rules: false,
        word: None,
    }
}
