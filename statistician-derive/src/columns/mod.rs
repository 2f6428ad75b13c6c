//! `#[derive(Columns)]`.

mod owned;
mod shape;
mod views;

use proc_macro2::TokenStream;
use syn::DeriveInput;

use crate::errors::Errors;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let shape = shape::Shape::read(input, &mut errors);
    let mut tokens = errors.into_tokens();
    if let Some(shape) = shape {
        tokens.extend([owned::emit(&shape), views::rows(&shape), views::slices(&shape)]);
    }
    tokens
}
