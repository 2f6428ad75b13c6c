//! A struct's fields and generics, and the names of the types made from it.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Fields, Generics, Path, Visibility, parse_quote};

use crate::errors::Errors;
use crate::options::Options;
use crate::tokens::{plain, suffixed};

pub struct Shape<'s> {
    pub ident: &'s Ident,
    pub vis: &'s Visibility,
    pub library: Path,
    pub derives: Vec<Path>,
    pub generics: Generics,
    /// The generics after the lifetime `'__view`.
    pub view_generics: Generics,
    /// The struct with its arguments.
    pub record: TokenStream,
    pub names: Vec<&'s Ident>,
    pub types: Vec<TokenStream>,
}

impl<'s> Shape<'s> {
    pub fn read(input: &'s DeriveInput, errors: &mut Errors) -> Option<Self> {
        let options = Options::read(&input.attrs, "columns", &["derive", "crate"], errors);
        let fields = match &input.data {
            Data::Struct(data)
                if matches!(data.fields, Fields::Named(_)) && !data.fields.is_empty() =>
            {
                &data.fields
            }
            _ => {
                let help = "for a unit struct with rules, write `#[reportable(derive(Columns))]`";
                errors.add(
                    &input.ident,
                    "`Columns` needs a struct with at least one named field",
                    help,
                );
                return None;
            }
        };
        let (ident, arguments) = (&input.ident, input.generics.split_for_impl().1);
        let record = quote!(#ident #arguments);
        let mut generics = input.generics.clone();
        if let Some(clause) = &mut generics.where_clause {
            let clause_tokens = without_self(clause.to_token_stream(), &record);
            *clause = parse_quote!(#clause_tokens);
        }
        let mut view_generics = generics.clone();
        view_generics.params.insert(0, parse_quote!('__view));
        Some(Self {
            ident,
            vis: &input.vis,
            library: options.library(),
            derives: options.derives,
            generics,
            view_generics,
            names: fields.iter().filter_map(|field| field.ident.as_ref()).collect(),
            types: fields
                .iter()
                .map(|field| without_self(field.ty.to_token_stream(), &record))
                .collect(),
            record,
        })
    }

    /// The name of a generated type.
    pub fn name(&self, suffix: &str) -> Ident {
        suffixed(self.ident, suffix)
    }

    /// A view type with its arguments, borrowed for `lifetime`.
    pub fn view(&self, suffix: &str, lifetime: TokenStream) -> TokenStream {
        let mut generics = self.generics.clone();
        generics.params.insert(0, parse_quote!(#lifetime));
        let (name, arguments) = (self.name(suffix), generics.split_for_impl().1);
        quote!(#name #arguments)
    }

    /// A doc comment for each field, with its name in place of `{}`.
    pub fn docs(&self, template: &str) -> Vec<String> {
        self.names.iter().map(|name| template.replace("{}", &plain(name))).collect()
    }

    /// `Debug` for a generated struct with the record's field names, wherever the fields allow.
    pub fn debug_impl(
        &self,
        suffix: &str,
        generics: &Generics,
        target: &TokenStream,
    ) -> TokenStream {
        let header = self.bounded_impl(generics, &quote!(::core::fmt::Debug), target);
        let (label, names) = (self.name(suffix).to_string(), &self.names);
        let labels = names.iter().map(|name| plain(name));
        quote! {
            #header {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __formatter.debug_struct(#label)#(.field(#labels, &self.#names))*.finish()
                }
            }
        }
    }

    /// An impl header for a trait that every field must have, which may be unmet.
    pub fn bounded_impl(
        &self,
        generics: &Generics,
        name: &TokenStream,
        target: &TokenStream,
    ) -> TokenStream {
        let mut generics = generics.clone();
        // The binder keeps a bound that is false from being an error.
        let bounds = self
            .types
            .iter()
            .map(|ty| -> syn::WherePredicate { parse_quote!(for<'__any> #ty: #name) });
        generics.make_where_clause().predicates.extend(bounds);
        let (parameters, _, where_clause) = generics.split_for_impl();
        quote!(#[automatically_derived] impl #parameters #name for #target #where_clause)
    }
}

/// Spells out `Self`, which would mean another type in the generated ones.
fn without_self(tokens: TokenStream, record: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => record.clone(),
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), without_self(group.stream(), record)).into_token_stream()
        }
        other => other.into_token_stream(),
    };
    tokens.into_iter().map(replace).collect()
}
