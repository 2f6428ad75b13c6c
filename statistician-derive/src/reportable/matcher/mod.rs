//! Straight-line code for the first choices of each rule.
//!
//! A match found this way is the one that the run-time matcher would find first. A failure is only
//! final where no other choice was left; otherwise that matcher takes over, from the same rule.
//! The expansions in `tests/expansions` show the result.

mod dispatch;
mod record;
mod states;

use std::cmp::Reverse;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use statistician_syntax::program::{FEW_RULES, MAX_TRIAL_COST, Program, SEARCH_COST};
use statistician_syntax::sort;
use statistician_syntax::types::Form;
use statistician_syntax::value::ValueType;
use statistician_syntax::{Rule, SharedType};
use syn::spanned::Spanned;
use syn::{Lifetime, Type};

use super::model::Item;
use super::plan::{Arm, Checked, Plan};
use crate::tokens::{generated_at, local};
use dispatch::{Dispatch, Ends, MAX_GROUP, MAX_IN_TURN};
use record::Record;
use states::States;

/// Beyond this, the prefilter of the run-time matcher is quicker than searching for each rule in turn.
const MAX_RULES_WITHOUT_PREFIX: usize = 8;
/// The longest words of a rule that are looked for, before a line is handed over.
const MAX_REQUIRED_WORDS: usize = 3;

/// A type's generated matcher.
pub struct Matcher {
    /// `FromLine::by_first_choices`, unless the type is left to the run-time matcher.
    pub method: Option<TokenStream>,
    /// `Record::TRIAL_COST` and `Record::FIRST_BYTES`, where there is such a method.
    pub constants: TokenStream,
}

/// One of the things that are tried in order.
#[derive(Clone, Copy)]
enum Trial<'p> {
    Rule(&'p Checked<'p>, &'p Rule),
    Wrapped(&'p Ident, &'p Type),
}

pub fn matcher(
    item: &Item<'_>,
    plan: &Plan<'_>,
    lifetime: &Lifetime,
    is_generic: &dyn Fn(&Type) -> bool,
) -> Matcher {
    let none = Matcher { method: None, constants: TokenStream::new() };
    // A wrapped record's own matcher would not run the check.
    let skips_check = item.options.check.is_some() && plan.checked().count() < plan.arms.len();
    if plan.has_errors || plan.has_roles() || skips_check || has_rest(plan) {
        return none;
    }
    let (mut trials, mut ends) = (Vec::new(), Vec::new());
    for arm in &plan.arms {
        match arm {
            Arm::Ruled(checked) => {
                for rule in &checked.kind.rules {
                    trials.push(Trial::Rule(checked, rule));
                    ends.push(Ends::of(Some(rule)));
                }
            }
            Arm::Wrapping { variant, ty } => {
                trials.push(Trial::Wrapped(variant, ty));
                ends.push(Ends::of(None));
            }
        }
    }
    let dispatches: Vec<_> = ends.chunks(MAX_GROUP).map(Dispatch::of).collect();
    let Some(cost) = own_cost(&trials, &ends, &dispatches) else { return none };
    let mut writer = Writer { item, is_generic, own_rules: 0, wrapped: Vec::new() };
    let mut code = TokenStream::new();
    for (group, dispatch) in trials.chunks(MAX_GROUP).zip(&dispatches) {
        code.extend(writer.group(group, dispatch, trials.len() > FEW_RULES));
    }
    let [line, first, fallback] = ["line", "first", "fallback"].map(local);
    let method = quote! {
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
    };
    let mut own = [0; 3];
    for (trial, ends) in trials.iter().zip(&ends) {
        if let Trial::Rule(..) = trial {
            ends.add_first_bytes(&mut own);
        }
    }
    let (mut first_bytes, mut cost) = (quote!([#(#own),*]), quote!(#cost));
    if !writer.wrapped.is_empty() {
        let wrapped = writer.wrapped.iter().map(|ty| constant_of(ty, "FIRST_BYTES"));
        first_bytes = quote!(__private::dispatch::any_first_bytes(&[#first_bytes, #(#wrapped),*]));
    }
    for group in writer.wrapped.chunks(MAX_GROUP) {
        let [bytes, costs] = ["FIRST_BYTES", "TRIAL_COST"]
            .map(|name| group.iter().map(move |ty| constant_of(ty, name)));
        cost.extend(quote!(+ __private::dispatch::cost_of_wrapped(&[#((#bytes, #costs)),*])));
    }
    let constants = quote! {
        const TRIAL_COST: ::core::primitive::usize = #cost;
        const FIRST_BYTES: [::core::primitive::u32; 3] = #first_bytes;
    };
    Matcher { method: Some(method), constants }
}

/// Generated code captures only the text that a field takes.
fn has_rest(plan: &Plan<'_>) -> bool {
    let mut rules = plan.checked().flat_map(|checked| &checked.kind.rules);
    rules.any(|rule| rule.placeholders.iter().any(|field| field.ty.form() == Form::Rest))
}

/// A constant of a wrapped record.
fn constant_of(ty: &Type, name: &str) -> TokenStream {
    let name = Ident::new(name, generated_at(ty.span()));
    quote_spanned!(generated_at(ty.span())=> <#ty as __bounds::Record>::#name)
}

/// What it costs to try the type's own rules, unless the run-time matcher would be quicker.
fn own_cost(trials: &[Trial<'_>], ends: &[Ends], dispatches: &[Dispatch]) -> Option<usize> {
    let (mut rules, mut searches, mut cost) = (0, 0, 0);
    for (trial, ends) in trials.iter().zip(ends) {
        if let Trial::Rule(..) = trial {
            rules += 1;
            searches += usize::from(!ends.has_prefix());
        }
    }
    if rules > 0 {
        cost = searches * SEARCH_COST + dispatches.iter().map(Dispatch::cost).sum::<usize>();
    }
    let is_quick = rules <= FEW_RULES || cost <= MAX_TRIAL_COST;
    (searches <= MAX_RULES_WITHOUT_PREFIX && is_quick).then_some(cost.min(rules * SEARCH_COST))
}

/// Writes the trials of a type, in order.
struct Writer<'w> {
    item: &'w Item<'w>,
    is_generic: &'w dyn Fn(&Type) -> bool,
    /// The rules and the wrapped records that have been written.
    own_rules: usize,
    wrapped: Vec<&'w Type>,
}

impl<'w> Writer<'w> {
    /// Statements that return a record, or hand the line over, or else go on to the next group.
    fn group(&mut self, group: &[Trial<'w>], dispatch: &Dispatch, is_large: bool) -> TokenStream {
        let (line, candidates) = (local("line"), local("candidates"));
        let mut tables = Vec::from_iter((!dispatch.is_empty()).then(|| dispatch.candidates()));
        let wrapped = group.iter().filter(|trial| matches!(trial, Trial::Wrapped(..))).count();
        if wrapped > MAX_IN_TURN {
            let first_bytes = group.iter().map(|trial| match trial {
                Trial::Rule(..) => quote!([!0; 3]),
                Trial::Wrapped(_, ty) => constant_of(ty, "FIRST_BYTES"),
            });
            let columns =
                quote!(&const { __private::dispatch::first_columns(&[#(#first_bytes),*]) });
            tables.push(quote!(__private::dispatch::candidates(#line, !0, 0, #columns)));
        }
        let is_apart = is_large || !tables.is_empty();
        let trials: Vec<_> = group.iter().map(|trial| self.trial(*trial, is_apart)).collect();
        if tables.is_empty() {
            return quote!(#(#trials)*);
        }
        let bits = (0..group.len()).map(number);
        quote! {
            let mut #candidates = #(#tables)&*;
            while #candidates != 0 {
                match #candidates.trailing_zeros() { #(#bits => { #trials })* _ => {} }
                #candidates &= #candidates - 1;
            }
        }
    }

    /// One that `is_apart` is compiled as a function of its own.
    fn trial(&mut self, trial: Trial<'w>, is_apart: bool) -> TokenStream {
        let [line, first, fallback, record] = ["line", "first", "fallback", "record"].map(local);
        let counts = self.wrapped.iter().map(|ty| constant_of(ty, "RULE_COUNT"));
        let own = number(self.own_rules);
        let index = quote!(#own #(+ #counts)*);
        let call = match trial {
            Trial::Rule(checked, rule) => {
                self.own_rules += 1;
                let (has_check, words) =
                    (self.item.options.check.is_some(), checked.may_be_words(self.is_generic));
                let attempt = attempt(checked, rule, &index, has_check, &words);
                if !is_apart {
                    return attempt;
                }
                quote!(__private::dispatch::apart(|| -> ::core::option::Option<Self> { #attempt None }))
            }
            Trial::Wrapped(variant, ty) => {
                self.wrapped.push(ty);
                let probe = quote!((&&__private::Probe::<#ty>(::core::marker::PhantomData)));
                let call = quote!(|| #probe.__by_first_choices(#line, #first + #index, #fallback).map(Self::#variant));
                let first_bytes = constant_of(ty, "FIRST_BYTES");
                match is_apart {
                    true => quote!(__private::dispatch::among(!0, #line, #first_bytes, #call)),
                    false => {
                        quote!(__private::dispatch::among(<Self as __bounds::Record>::RULE_COUNT, #line, #first_bytes, #call))
                    }
                }
            }
        };
        quote! {
            match #call {
                #record @ Some(_) => return #record,
                None if #fallback.is_needed() => return None,
                None => {}
            }
        }
    }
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

fn is_signed(ty: &SharedType) -> bool {
    matches!(ty.value_type(), ValueType::Integer(int) if int.bounds().0 < 0)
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
