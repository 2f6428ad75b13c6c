//! Collects independent mistakes, so that one build reports them all.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::ToTokens;
use statistician_syntax::{self as syntax, Dialect, Rule};
use syn::LitStr;

#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

impl Errors {
    pub fn push(&mut self, error: syn::Error) {
        self.0.push(error);
    }

    /// Reports a mistake in `place`, and how to mend it.
    pub fn add(&mut self, place: impl ToTokens, message: impl Display, help: impl Display) {
        self.add_worded(&place, &message, &help);
    }

    /// Not generic, so that it is compiled once.
    fn add_worded(&mut self, place: &dyn ToTokens, message: &dyn Display, help: &dyn Display) {
        self.push(syn::Error::new_spanned(place, format!("{message}\n  help: {help}")));
    }

    /// Reports a mistake in the rule that `literal` holds.
    pub fn add_syntax(&mut self, literal: &LitStr, rule: &Rule, error: &syntax::Error) {
        let help = rule.help(error, Dialect::DERIVE).join("\n  help: ");
        self.add(literal, drawn(error.message(), rule, &error.span), help);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn into_tokens(self) -> TokenStream {
        let mut tokens = TokenStream::new();
        for error in &self.0 {
            tokens.extend(error.to_compile_error());
        }
        tokens
    }
}

/// A message with the rule drawn under it, because stable Rust cannot point inside a literal.
pub fn drawn(message: impl Display, rule: &Rule, span: &syntax::Span) -> String {
    format!("{message}\n{}", rule.draw(span))
}
