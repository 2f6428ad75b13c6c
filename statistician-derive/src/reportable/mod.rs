//! `#[derive(Reportable)]`, in three stages: read into a model, check it into a plan, emit.
//!
//! No stage fails. Each reports what is wrong and goes on with its best guess, so that a type with
//! a mistake still exists for the code that uses it.

mod block;
mod class;
mod conversion;
mod display;
mod emit;
mod examples;
mod expressions;
mod fields;
mod matcher;
mod model;
mod plan;
mod read_back;
mod record;
mod record_start;
mod words;

use proc_macro2::TokenStream;
use syn::{DeriveInput, Member};

use crate::errors::Errors;

pub fn derive(input: &DeriveInput) -> TokenStream {
    expand(input, false).0
}

/// For a unit struct that no user sees. Also gives the fields of its record.
pub fn derive_hidden(input: &DeriveInput) -> (TokenStream, Vec<Member>) {
    expand(input, true)
}

fn expand(input: &DeriveInput, is_hidden: bool) -> (TokenStream, Vec<Member>) {
    let mut errors = Errors::default();
    let item = model::Item::read(input, is_hidden, &mut errors);
    let plan = plan::Plan::check(&item, &mut errors);
    let mut tokens = errors.into_tokens();
    tokens.extend(emit::emit(&item, &plan));
    let fields = plan.record.as_ref().map_or(&[][..], |record| &record.fields);
    (tokens, fields.iter().map(|field| field.member.clone()).collect())
}
