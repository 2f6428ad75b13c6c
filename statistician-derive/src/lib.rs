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
/// | attribute | on | effect |
/// | --- | --- | --- |
/// | `#[rule("...")]` | struct, variant | one rule; repeat it for more |
/// | `#[example("...")]` | type, variant | the build fails unless that line fits one of its rules |
/// | `#[reportable(name = Hit)]` | unit struct | names the generated record |
/// | `#[reportable(derive(Hash))]` | unit struct | more derives on the generated record |
/// | `#[reportable(borrow)]` | unit struct | the generated record's text borrows from the line |
/// | `#[reportable(attr(serde(rename_all = "camelCase")))]` | unit struct | attributes for the generated record |
/// | `#[reportable(words = "lowercase")]` | enum | unit variants without a rule are matched by their names, spelt as by serde's `rename_all` or in `"any case"` |
/// | `#[reportable(skip)]` | variant | it is never parsed |
/// | `#[reportable(display)]` | type | `Display`, by the first rule that has a place for every value |
/// | `#[reportable(check = path)]` | type | `fn(&Self) -> Result<(), E>`; an error passes the line to the next rule |
/// | `#[reportable(record = "paragraph")]` | type | where a record of several lines starts |
/// | `#[reportable(crate = path)]` | type | for a renamed or re-exported crate |
/// | `#[reportable(default)]`, `(default = expr)` | field | the value where no placeholder gives one |
/// | `#[reportable(with = path)]` | field | converts with `fn(&str) -> Result<T, E>` |
///
/// A unit struct has no lifetime, so with `borrow` a reporter names the record instead, as in
/// `Reporter::<(OffenseRecord, Regen)>::new()`. Naming the unit struct asks for `'static` text.
#[proc_macro_derive(Reportable, attributes(rule, example, reportable))]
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
