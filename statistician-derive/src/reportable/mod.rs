//! `#[derive(Reportable)]`, in three stages: read into a model, check it into a plan, emit.
//!
//! No stage fails. Each reports what is wrong and goes on with its best guess, so that a type with
//! a mistake still exists for the code that uses it.

mod conversion;
mod emit;
mod examples;
mod expressions;
mod fields;
mod model;
mod plan;
mod record;

use proc_macro2::TokenStream;
use syn::DeriveInput;

use crate::errors::Errors;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let item = model::Item::read(input, &mut errors);
    let plan = plan::Plan::check(&item, &mut errors);
    let mut tokens = errors.into_tokens();
    tokens.extend(emit::emit(&item, &plan));
    tokens
}
