//! The struct with one `Vec` a field.

use proc_macro2::TokenStream;
use quote::quote;

use super::shape::Shape;
use crate::tokens::plain;

/// Implemented whenever the fields allow, and so left out of the user's derives.
const BUILT_IN: [&str; 4] = ["Debug", "Clone", "PartialEq", "Default"];

pub fn emit(shape: &Shape<'_>) -> TokenStream {
    let Shape { vis, generics, names, types, .. } = shape;
    let name = shape.name("Columns");
    let doc = format!("Records of `{}` as columns: one `Vec` a field.", shape.ident);
    let docs = shape.docs("The `{}` of each record.");
    let is_built_in = |path: &&syn::Path| {
        BUILT_IN.iter().any(|name| path.segments.last().is_some_and(|last| last.ident == name))
    };
    let derives = shape.derives.iter().filter(|path| !is_built_in(path));
    let (_, arguments, where_clause) = generics.split_for_impl();
    let columns = quote!(#name #arguments);
    let impls =
        [methods(shape, &columns), conversions(shape, &columns), standard_traits(shape, &columns)];
    quote! {
        #[doc = #doc]
        #[derive(#(#derives),*)]
        #[allow(dead_code, non_snake_case, private_interfaces)]
        #vis struct #name #generics #where_clause {
            #(#[doc = #docs] pub #names: ::std::vec::Vec<#types>,)*
        }
        #(#impls)*
    }
}

fn methods(shape: &Shape<'_>, columns: &TokenStream) -> TokenStream {
    let Shape { ident, library, record, names, .. } = shape;
    let (parameters, _, where_clause) = shape.generics.split_for_impl();
    let labels = names.iter().map(|name| plain(name));
    let (shared, unique) = (shape.name("Ref"), shape.name("Mut"));
    let (shared_type, unique_type) = (shape.view("Ref", quote!('_)), shape.view("Mut", quote!('_)));
    let (result, option, error) = (
        quote!(::core::result::Result),
        quote!(::core::option::Option),
        quote!(#library::ShapeError),
    );
    let iterator = quote!(::core::iter::Iterator);
    // One value from each column at a time, which needs no local named after a field.
    let zipped = |make: &proc_macro2::Ident, method: TokenStream| {
        let places = (0..names.len()).map(syn::Index::from);
        quote! {{
            self.checked_len()?;
            let mut __columns = (#(::core::iter::IntoIterator::into_iter(#method self.#names),)*);
            ::core::iter::from_fn(move || #option::Some(#make { #(#names: #iterator::next(&mut __columns.#places)?),* }))
        }}
    };
    let (records, rows, rows_mut) =
        (zipped(ident, quote!()), zipped(&shared, quote!(&)), zipped(&unique, quote!(&mut)));
    let errors = "# Errors\n\nIf the columns have unequal lengths.";
    quote! {
        #[allow(dead_code)]
        impl #parameters #columns #where_clause {
            /// Columns with no rows.
            #[must_use]
            pub const fn new() -> Self {
                Self { #(#names: ::std::vec::Vec::new()),* }
            }

            /// Appends each field of a record to its column.
            pub fn push(&mut self, __record: #record) {
                #(self.#names.push(__record.#names);)*
            }

            /// The number of rows.
            ///
            #[doc = #errors]
            pub fn checked_len(&self) -> #result<::core::primitive::usize, #error> {
                #library::__private::common_length([#((#labels, self.#names.len())),*])
            }

            /// The row at an index, if every column has it.
            #[must_use]
            pub fn row(&self, __index: ::core::primitive::usize) -> #option<#shared_type> {
                #option::Some(#shared { #(#names: self.#names.get(__index)?),* })
            }

            /// The row at an index, for writing, if every column has it.
            pub fn row_mut(&mut self, __index: ::core::primitive::usize) -> #option<#unique_type> {
                #option::Some(#unique { #(#names: self.#names.get_mut(__index)?),* })
            }

            /// The rows, in order.
            ///
            #[doc = #errors]
            pub fn rows(&self) -> #result<impl #iterator<Item = #shared_type>, #error> {
                #result::Ok(#rows)
            }

            /// The rows, for writing.
            ///
            #[doc = #errors]
            pub fn rows_mut(&mut self) -> #result<impl #iterator<Item = #unique_type>, #error> {
                #result::Ok(#rows_mut)
            }

            /// Turns the columns back into records.
            ///
            #[doc = #errors]
            pub fn into_records(self) -> #result<::std::vec::Vec<#record>, #error> {
                #result::Ok(#iterator::collect(#records))
            }
        }
    }
}

fn conversions(shape: &Shape<'_>, columns: &TokenStream) -> TokenStream {
    let Shape { library, record, .. } = shape;
    let (parameters, _, where_clause) = shape.generics.split_for_impl();
    let (records, from_iterator) =
        (quote!(::std::vec::Vec<#record>), quote!(::core::iter::FromIterator));
    quote! {
        #[automatically_derived]
        impl #parameters ::core::iter::Extend<#record> for #columns #where_clause {
            fn extend<__I: ::core::iter::IntoIterator<Item = #record>>(&mut self, __records: __I) {
                for __record in __records {
                    self.push(__record);
                }
            }
        }

        #[automatically_derived]
        impl #parameters #from_iterator<#record> for #columns #where_clause {
            fn from_iter<__I: ::core::iter::IntoIterator<Item = #record>>(__records: __I) -> Self {
                let mut __columns = Self::new();
                ::core::iter::Extend::extend(&mut __columns, __records);
                __columns
            }
        }

        #[automatically_derived]
        impl #parameters ::core::convert::From<#records> for #columns #where_clause {
            fn from(__records: #records) -> Self {
                #from_iterator::from_iter(__records)
            }
        }

        #[automatically_derived]
        impl #parameters ::core::convert::TryFrom<#columns> for #records #where_clause {
            type Error = #library::ShapeError;

            fn try_from(__columns: #columns) -> ::core::result::Result<Self, #library::ShapeError> {
                __columns.into_records()
            }
        }
    }
}

fn standard_traits(shape: &Shape<'_>, columns: &TokenStream) -> TokenStream {
    let Shape { generics, names, .. } = shape;
    let (parameters, _, where_clause) = generics.split_for_impl();
    let debug = shape.debug_impl("Columns", generics, columns);
    let [clone, partial_eq] = [quote!(::core::clone::Clone), quote!(::core::cmp::PartialEq)]
        .map(|name| shape.bounded_impl(generics, &name, columns));
    quote! {
        #debug

        #clone {
            fn clone(&self) -> Self {
                Self { #(#names: ::core::clone::Clone::clone(&self.#names)),* }
            }
        }

        #partial_eq {
            fn eq(&self, __other: &Self) -> ::core::primitive::bool {
                #(self.#names == __other.#names)&&*
            }
        }

        #[automatically_derived]
        impl #parameters ::core::default::Default for #columns #where_clause {
            fn default() -> Self {
                Self::new()
            }
        }
    }
}
