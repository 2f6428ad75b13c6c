//! Straight-line code for the first choices of each rule.
//!
//! A match found this way is the one that the run-time matcher would find first. A failure is only
//! final where no other choice was left; otherwise that matcher takes over, from the same rule.
//! The expansions in `tests/expansions` show the result.

mod record;
mod states;

use std::cmp::Reverse;

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use statistician_syntax::Rule;
use statistician_syntax::program::{MAX_GENERATED_RULES, Program};
use statistician_syntax::sort;
use statistician_syntax::types::Form;
use syn::{Lifetime, Type};

use super::model::Item;
use super::plan::{Arm, Checked, Plan};
use crate::tokens::local;
use record::Record;
use states::States;

/// Beyond this, the prefilter of the run-time matcher is quicker than searching for each rule in turn.
const MAX_RULES_WITHOUT_PREFIX: usize = 8;
/// The longest words of a rule that are looked for, before a line is handed over.
const MAX_REQUIRED_WORDS: usize = 3;

/// `FromLine::by_first_choices`, unless the type is left to the run-time matcher.
pub fn method(
    item: &Item<'_>,
    plan: &Plan<'_>,
    lifetime: &Lifetime,
    is_generic: &dyn Fn(&Type) -> bool,
) -> Option<TokenStream> {
    // A wrapped record's own matcher would not run the check.
    let skips_check = item.options.check.is_some() && plan.checked().count() < plan.arms.len();
    if plan.has_errors || plan.has_roles() || skips_check || is_too_large(plan) || has_rest(plan) {
        return None;
    }
    let [line, first, fallback, record] = ["line", "first", "fallback", "record"].map(local);
    let (mut own_rules, mut wrapped_rules, mut code) = (0, Vec::new(), TokenStream::new());
    for arm in &plan.arms {
        let index = |own: usize| {
            let own = number(own);
            quote!(#own #(+ #wrapped_rules)*)
        };
        match arm {
            Arm::Ruled(checked) => {
                let words = checked.may_be_words(is_generic);
                for rule in &checked.kind.rules {
                    code.extend(attempt(
                        checked,
                        rule,
                        &index(own_rules),
                        item.options.check.is_some(),
                        &words,
                    ));
                    own_rules += 1;
                }
            }
            Arm::Wrapping { variant, ty } => {
                let index = index(own_rules);
                code.extend(quote! {
                    match (&&__private::Probe::<#ty>(::core::marker::PhantomData)).__by_first_choices(#line, #first + #index, #fallback) {
                        Some(#record) => return Some(Self::#variant(#record)),
                        None if #fallback.is_needed() => return None,
                        None => {}
                    }
                });
                wrapped_rules.push(arm.rule_count());
            }
        }
    }
    Some(quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn by_first_choices(
            #line: &#lifetime ::core::primitive::str,
            #first: ::core::primitive::usize,
            #fallback: &mut __private::Fallback<'_>,
        ) -> ::core::option::Option<Self> {
            use ::core::option::Option::{None, Some};
            use __private::methods::*;
            #code
            None
        }
    })
}

/// Generated code captures only the text that a field takes.
fn has_rest(plan: &Plan<'_>) -> bool {
    let mut rules = plan.checked().flat_map(|checked| &checked.kind.rules);
    rules.any(|rule| rule.placeholders.iter().any(|field| field.ty.form() == Form::Rest))
}

fn is_too_large(plan: &Plan<'_>) -> bool {
    let (mut rules, mut without_prefix) = (0, 0);
    for checked in plan.checked() {
        for rule in &checked.kind.rules {
            rules += 1;
            without_prefix += usize::from(Program::new(rule).prefixes().contains(&&[][..]));
            if rules > MAX_GENERATED_RULES || without_prefix > MAX_RULES_WITHOUT_PREFIX {
                return true;
            }
        }
    }
    false
}

/// Statements that return a rule's record, or hand the line over, or else go on to the next rule.
fn attempt(
    checked: &Checked<'_>,
    rule: &Rule,
    index: &TokenStream,
    has_check: bool,
    words: &[(usize, Type)],
) -> TokenStream {
    let [line, first, fallback, cursor] = ["line", "first", "fallback", "cursor"].map(local);
    let (program, failed, properties) = (Program::new(rule), label("failed"), &rule.properties);
    let record = Record::new(checked, rule, &program, has_check);
    let number = quote!(#first + #index);
    let states = States { program: &program, record: &record, number: &number, words };
    let (suffix, mut required) =
        (bytes(properties.suffix.as_bytes()), Vec::from_iter(properties.required_words()));
    sort::by_key(&mut required, |word| Reverse(word.len()));
    required.truncate(MAX_REQUIRED_WORDS);
    let suffix = (!properties.suffix.is_empty())
        .then(|| quote!(if !#cursor.has_suffix(#suffix) { break #failed; }));
    let prefixes = program.prefixes();
    let first_byte = prefixes[0]
        .first()
        .filter(|byte| prefixes.iter().all(|it| it.first() == Some(byte)) && **byte > b' ');
    let prefix = first_byte.map(|byte| {
        let byte = Literal::byte_character(*byte);
        quote!(if !#cursor.starts_with(#byte) { break #failed; })
    });
    let body = match states.code() {
        Some(code) => {
            let (locals, result) = (record.locals(), record.result(&number, index));
            quote!(#locals #code #result)
        }
        None => quote!(#cursor.leave_choice();),
    };
    let resume = quote!(#fallback.resume_at(#number); return None;);
    let columns = properties.keeps_blanks().then(|| quote!(if #fallback.was_trimmed { #resume }));
    quote! {
        #columns
        let mut #cursor = __private::Cursor::new(#line);
        #failed: { #prefix #suffix #body }
        if #cursor.is_undecided(&[#(#required),*]) { #resume }
    }
}

fn label(name: &str) -> Lifetime {
    Lifetime::new(&format!("'_{name}"), Span::mixed_site())
}

fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}

fn bytes(text: &[u8]) -> Literal {
    Literal::byte_string(text)
}

#[cfg(test)]
mod tests {
    use std::{env, fs, path::Path};

    /// `UPDATE_DOCS=1` rewrites them.
    #[test]
    fn the_expansions_are_those_on_file() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/expansions");
        for name in ["segment", "request", "event"] {
            let read = |ending| {
                fs::read_to_string(folder.join(name).with_extension(ending)).unwrap_or_default()
            };
            let expansion = crate::reportable::derive(&syn::parse_str(&read("rs")).unwrap());
            let expansion = prettyplease::unparse(&syn::parse2(expansion).unwrap());
            if env::var_os("UPDATE_DOCS").is_some() {
                fs::write(folder.join(name).with_extension("expanded"), &expansion).unwrap();
            }
            assert!(read("expanded") == expansion, "{name} now expands to:\n{expansion}");
        }
    }
}
