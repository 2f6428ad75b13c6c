//! Views that move no data: a row of columns, and a slice of records by column.

use proc_macro2::TokenStream;
use quote::quote;

use super::shape::Shape;

pub fn rows(shape: &Shape<'_>) -> TokenStream {
    let Shape { vis, names, types, view_generics, .. } = shape;
    let where_clause = &view_generics.where_clause;
    let row = |suffix: &str, mutability: TokenStream, purpose: &str| {
        let (name, docs) = (shape.name(suffix), shape.docs("The row's `{}`."));
        let doc = format!("A row of `{}`, for {purpose}.", shape.name("Columns"));
        let debug = shape.debug_impl(suffix, view_generics, &shape.view(suffix, quote!('__view)));
        quote! {
            #[doc = #doc]
            #[allow(dead_code, non_snake_case, private_interfaces)]
            #vis struct #name #view_generics #where_clause {
                #(#[doc = #docs] pub #names: &'__view #mutability #types,)*
            }
            #debug
        }
    };
    let (shared, unique) = (row("Ref", quote!(), "reading"), row("Mut", quote!(mut), "writing"));
    let copy = copy_impls(shape, "Ref");
    quote!(#shared #copy #unique)
}

pub fn slices(shape: &Shape<'_>) -> TokenStream {
    let Shape { library, record, names, types, .. } = shape;
    let docs = shape.docs("The `{}` of each record.");
    let shared = slice(
        shape,
        "Slice",
        &quote!(),
        &quote! {#(
            #[doc = #docs]
            #[must_use]
            pub fn #names(&self) -> #library::Column<'__view, #record, #types> {
                #library::Column::new(self.0, |__record| &__record.#names)
            }
        )*},
    );
    let unique = slice(
        shape,
        "SliceMut",
        &quote!(mut),
        &quote! {#(
            #[doc = #docs]
            pub fn #names(&mut self) -> #library::ColumnMut<'_, #record, #types> {
                #library::ColumnMut::new(self.0, |__record| &__record.#names, |__record| &mut __record.#names)
            }
        )*},
    );
    let copy = copy_impls(shape, "Slice");
    let (parameters, arguments, where_clause) = shape.generics.split_for_impl();
    let [columns, shared_name, unique_name] =
        ["Columns", "Slice", "SliceMut"].map(|suffix| shape.name(suffix));
    let [shared_type, unique_type] =
        ["Slice", "SliceMut"].map(|suffix| shape.view(suffix, quote!('__view)));
    quote! {
        #shared
        #copy
        #unique

        #[automatically_derived]
        impl #parameters #library::__private::DerivedColumns for #record #where_clause {}

        #[automatically_derived]
        impl #parameters #library::Columns for #record #where_clause {
            type Columns = #columns #arguments;
            type Slice<'__view> = #shared_type where Self: '__view;
            type SliceMut<'__view> = #unique_type where Self: '__view;

            fn by_column(__records: &[Self]) -> Self::Slice<'_> {
                #shared_name(__records)
            }

            fn by_column_mut(__records: &mut [Self]) -> Self::SliceMut<'_> {
                #unique_name(__records)
            }
        }
    }
}

fn slice(
    shape: &Shape<'_>,
    suffix: &str,
    mutability: &TokenStream,
    methods: &TokenStream,
) -> TokenStream {
    let Shape { vis, record, view_generics, .. } = shape;
    let (parameters, _, where_clause) = view_generics.split_for_impl();
    let (name, ty) = (shape.name(suffix), shape.view(suffix, quote!('__view)));
    let label = name.to_string();
    let doc = format!("A slice of `{}` by column, with a method for each field.", shape.ident);
    quote! {
        #[doc = #doc]
        #[allow(dead_code)]
        #vis struct #name #view_generics(&'__view #mutability [#record]) #where_clause;

        #[allow(dead_code, non_snake_case, private_interfaces)]
        impl #parameters #ty #where_clause {
            #methods
        }

        #[automatically_derived]
        impl #parameters ::core::fmt::Debug for #ty #where_clause {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __formatter.debug_struct(#label).field("len", &self.0.len()).finish_non_exhaustive()
            }
        }
    }
}

/// By hand, because a derive would demand the same of the type parameters.
fn copy_impls(shape: &Shape<'_>, suffix: &str) -> TokenStream {
    let (parameters, _, where_clause) = shape.view_generics.split_for_impl();
    let ty = shape.view(suffix, quote!('__view));
    quote! {
        #[automatically_derived]
        impl #parameters ::core::marker::Copy for #ty #where_clause {}

        #[automatically_derived]
        impl #parameters ::core::clone::Clone for #ty #where_clause {
            fn clone(&self) -> Self {
                *self
            }
        }
    }
}
