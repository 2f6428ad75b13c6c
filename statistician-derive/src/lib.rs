//! The derive macros of Statistician. Use them through the `statistician` crate.

#![forbid(unsafe_code)]

mod columns;
mod errors;
mod options;
mod reportable;
mod scan;
mod tokens;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Gives a type rules, checks them at compile time, and implements `Reportable`.
///
/// - A unit struct gets a generated record beside it, such as `OffenseRecord`, with a field for
///   each placeholder.
/// - A struct with fields is its own record, and a field's type gives its shape. A tuple's fields
///   are `<0>`, `<1>` and so on.
/// - An enum tries its variants in order. A variant has rules, or wraps a record that has them.
///
/// A unit struct has no lifetime, so with `borrow` a reporter names the record instead, as in
/// `Reporter::<(OffenseRecord, Regen)>::new()`. Naming the unit struct asks for `'static` text.
///
#[doc = include_str!("../attributes.md")]
#[proc_macro_derive(Reportable, attributes(rule, phrase, heading, detail, example, reportable))]
pub fn derive_reportable(input: TokenStream) -> TokenStream {
    reportable::derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// Generates `PersonColumns` for a struct `Person` with named fields: one `Vec` a field.
///
/// It also generates the views `PersonRef` and `PersonMut` of a row in columns, and
/// `PersonSlice` and `PersonSliceMut` of records by column.
///
/// | attribute | effect |
/// | --- | --- |
/// | `#[columns(derive(Hash))]` | more derives on the columns |
/// | `#[columns(crate = path)]` | for a renamed or re-exported crate |
#[proc_macro_derive(Columns, attributes(columns))]
pub fn derive_columns(input: TokenStream) -> TokenStream {
    columns::derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// What `statistician::scan!` expands to.
#[doc(hidden)]
#[proc_macro]
pub fn scan(input: TokenStream) -> TokenStream {
    scan::expand(&parse_macro_input!(input as scan::Scan)).into()
}
