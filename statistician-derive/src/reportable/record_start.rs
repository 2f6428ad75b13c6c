//! `#[reportable(record = ...)]`: where a record of several lines starts.

use proc_macro2::TokenStream;
use quote::quote;
use statistician_syntax::{self as syntax, Dialect, Phrases, spelling};
use syn::LitStr;

use crate::errors::Errors;
use crate::options::RecordOption;

const MODES: [&str; 5] = ["line", "matched", "stamped", "indented", "paragraph"];

/// The library's `RecordStart` for an option.
pub fn check(option: &RecordOption, phrases: &Phrases, errors: &mut Errors) -> TokenStream {
    match option {
        RecordOption::Mode(literal) => match &*literal.value() {
            "line" => quote!(__private::RecordStart::Line),
            "matched" => quote!(__private::RecordStart::Matched),
            "stamped" => quote!(__private::RecordStart::Stamped),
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
            literals.iter().for_each(|literal| check_rule(literal, phrases, errors));
            let used = literals.iter().any(|literal| literal.value().contains('@'));
            let phrases = if used { quote!(__PHRASES) } else { quote!(&[]) };
            quote!(__private::RecordStart::Rules(&[#(#literals),*], #phrases))
        }
    }
}

fn check_rule(literal: &LitStr, phrases: &Phrases, errors: &mut Errors) {
    let (kind, faults) = syntax::ParsedKind::parse_with(
        &mut [&*literal.value()].into_iter(),
        Dialect::RUNTIME,
        phrases,
        &|_| None,
    );
    faults.iter().for_each(|(_, fault)| errors.add_syntax(literal, &kind.rules[0], fault));
}
