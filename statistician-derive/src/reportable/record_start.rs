//! `#[reportable(record = ...)]`: where a record of several lines starts.

use proc_macro2::TokenStream;
use quote::quote;
use statistician_syntax::{self as syntax, Dialect, spelling};
use syn::LitStr;

use crate::errors::Errors;
use crate::options::RecordOption;

const MODES: [&str; 4] = ["line", "matched", "indented", "paragraph"];

/// The library's `RecordStart` for an option.
pub fn check(option: &RecordOption, errors: &mut Errors) -> TokenStream {
    match option {
        RecordOption::Mode(literal) => match &*literal.value() {
            "line" => quote!(__private::RecordStart::Line),
            "matched" => quote!(__private::RecordStart::Matched),
            "indented" => quote!(__private::RecordStart::Indented),
            "paragraph" => quote!(__private::RecordStart::Paragraph),
            other => {
                let advice = spelling::advice(other, MODES, "kinds of record");
                errors.add(
                    literal,
                    format_args!("unknown kind of record `{other}`"),
                    format_args!("{advice}\n  help: or list the rules that start a record"),
                );
                quote!(__private::RecordStart::Matched)
            }
        },
        RecordOption::Rules(literals) => {
            literals.iter().for_each(|literal| check_rule(literal, errors));
            quote!(__private::RecordStart::Rules(&[#(#literals),*]))
        }
    }
}

fn check_rule(literal: &LitStr, errors: &mut Errors) {
    let (kind, faults) = syntax::ParsedKind::parse([&*literal.value()], Dialect::RUNTIME, |_| None);
    faults.iter().for_each(|(_, fault)| errors.add_syntax(literal, &kind.rules[0], fault));
}
