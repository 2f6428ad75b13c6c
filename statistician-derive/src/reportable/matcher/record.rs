//! Where generated code keeps what it has scanned, and how it makes a record of that.
//!
//! If each field is text, or a value that is converted as it is scanned, the record is built from
//! locals. Any other record is built by `from_fields`, from captures, as at run time.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use statistician_syntax::Rule;
use statistician_syntax::program::{END, Edge, Program};
use statistician_syntax::types::OnePass;
use statistician_syntax::value::ValueType;

use super::{label, number};
use crate::reportable::class::{Class, name_of};
use crate::reportable::conversion::Conversion;
use crate::reportable::expressions::default;
use crate::reportable::fields::{Filled, Source};
use crate::reportable::model::Field;
use crate::reportable::plan::Checked;
use crate::reportable::record::rust_type;
use crate::tokens::local;

pub struct Record<'r> {
    checked: &'r Checked<'r>,
    /// The field and the slot of each placeholder.
    fields: Vec<Option<usize>>,
    slots: Vec<usize>,
    is_built_from_locals: bool,
}

/// Where a placeholder leaves its result.
pub enum Target {
    None,
    /// A `Capture`.
    Capture(TokenStream),
    /// An `Option<&str>`.
    Text(Ident),
    /// An `Option` of what its scanner gives.
    Value(Ident),
}

impl<'r> Record<'r> {
    pub fn new(checked: &'r Checked<'r>, rule: &Rule, program: &Program, has_check: bool) -> Self {
        let (fields, slots) = (checked.kind.fields_of(rule), checked.kind.slots_of(rule));
        let is_scanned = |field: &Field, Filled { index, conversion, .. }: &Filled| {
            let mut places =
                program.states.iter().filter_map(|state| Some((state, state.placeholder?)));
            places.all(|(state, placeholder)| {
                let one_pass = rule.placeholders[placeholder].ty.one_pass();
                fields[placeholder] != Some(*index)
                    || is_converted_by(field, conversion, one_pass, &state.edges)
            })
        };
        let is_plain = |(field, source): &(Field, Source)| {
            field.default.as_ref().is_none_or(TokenStream::is_empty)
                && match source {
                    Source::Placeholder(filled) => is_scanned(field, filled),
                    Source::Default | Source::Unknown => true,
                }
        };
        let is_built_from_locals = !has_check && checked.fields.iter().all(is_plain);
        Self { checked, fields, slots, is_built_from_locals }
    }

    /// The fields that this rule has a place for.
    fn filled(&self) -> impl Iterator<Item = (&'r Field, &'r Filled)> {
        self.checked.fields.iter().filter_map(|(field, source)| match source {
            Source::Placeholder(filled) if self.fields.contains(&Some(filled.index)) => {
                Some((field, filled))
            }
            _ => None,
        })
    }

    pub fn target(&self, placeholder: usize) -> Target {
        match self.filled().find(|(_, filled)| Some(filled.index) == self.fields[placeholder]) {
            None => Target::None,
            Some(_) if !self.is_built_from_locals => {
                let (captures, slot) = (local("captures"), number(self.slots[placeholder]));
                Target::Capture(quote!(#captures[#slot]))
            }
            Some((_, filled @ Filled { conversion: Conversion::Text { .. }, .. })) => {
                Target::Text(local_of(filled))
            }
            Some((_, filled)) => Target::Value(local_of(filled)),
        }
    }

    pub fn locals(&self) -> TokenStream {
        if !self.is_built_from_locals {
            let width = self
                .slots
                .iter()
                .map(|slot| slot + 1)
                .fold(self.checked.kind.fields.len(), usize::max);
            let (captures, width) = (local("captures"), number(width));
            return quote!(let mut #captures = [__private::Capture::ABSENT; #width];);
        }
        let places = self.filled().map(|(_, filled)| local_of(filled));
        quote!(#(let mut #places = None;)*)
    }

    /// Returns the record. `number` is the rule's index among all, and `own` among its type's.
    pub fn result(&self, number: &TokenStream, own: &TokenStream) -> TokenStream {
        let [line, fallback, captures] = ["line", "fallback", "captures"].map(local);
        if !self.is_built_from_locals {
            return quote!(return #fallback.build(#number, #own, #line, &#captures););
        }
        let ruled = self.checked.ruled;
        let (variant, conversions) = (
            ruled.is_variant.then_some(ruled.ident).into_iter(),
            self.filled().map(|(_, filled)| convert(filled)),
        );
        let fields = self.checked.fields.iter().map(|(field, source)| {
            let (member, value) = (
                &field.member,
                match source {
                    Source::Placeholder(filled) if self.fields.contains(&Some(filled.index)) => {
                        value(field, filled)
                    }
                    _ => default(field),
                },
            );
            quote!(#member: #value)
        });
        quote!(#(#conversions)* return Some(Self #(::#variant)* { #(#fields),* });)
    }
}

/// Whether a placeholder's scanner gives what the field needs. Where a field's type is not what it
/// is called, `from_fields` has the better error, so only its own name for a type is trusted.
fn is_converted_by(
    field: &Field,
    conversion: &Conversion,
    one_pass: Option<OnePass>,
    edges: &[Edge],
) -> bool {
    match (conversion, one_pass) {
        (Conversion::Text { has_escapes: false } | Conversion::Decimal, _)
        | (Conversion::Value(_), Some(OnePass::Float | OnePass::Ip)) => true,
        (Conversion::Value(ValueType::Time(kind)), Some(OnePass::Stamp(..))) => {
            Class::of(field.value_type()) == Class::Time(*kind)
        }
        (Conversion::List(list), Some(OnePass::Integers(_))) => {
            matches!(list.item, Conversion::Decimal)
                && !list.items.are_optional
                && name_of(field.value_type()) == "Vec"
        }
        (Conversion::Value(_) | Conversion::OwnedPairs, Some(OnePass::Logfmt)) => {
            matches!(edges, [Edge { to: END, literal, .. }] if literal.bytes().is_empty())
        }
        _ => false,
    }
}

fn local_of(filled: &Filled) -> Ident {
    local(&format!("field{}", filled.index))
}

/// Makes the field's local its value, or an `Option` of that if it may be absent.
fn convert(filled: &Filled) -> TokenStream {
    let (place, fallback, failed) = (local_of(filled), local("fallback"), label("failed"));
    let pattern = if filled.may_be_absent { quote!(#place) } else { quote!(Some(#place)) };
    let (pattern, value) = match &filled.conversion {
        Conversion::Decimal => (quote!(Some(#pattern)), quote!(__private::narrow(#place))),
        Conversion::Value(time @ ValueType::Time(_)) => {
            let ty = rust_type(time, Span::call_site());
            (quote!(Some(#pattern)), quote!(#fallback.time::<#ty>(#place)))
        }
        _ if filled.may_be_absent => return TokenStream::new(),
        _ => (pattern, quote!(#place)),
    };
    quote!(let #pattern = #value else { break #failed; };)
}

fn value(field: &Field, filled: &Filled) -> TokenStream {
    let place = local_of(filled);
    let value = match filled.conversion {
        Conversion::Text { .. } => quote!(::core::convert::From::from(#place)),
        Conversion::Value(ValueType::Pairs) => quote!(__private::pairs(#place)),
        Conversion::OwnedPairs => quote!(__private::pairs(#place).into_owned()),
        _ => quote!(#place),
    };
    let (value, default) =
        (if field.is_option() { quote!(Some(#value)) } else { value }, default(field));
    match filled.may_be_absent {
        true => quote!(match #place { Some(#place) => #value, None => #default }),
        false => value,
    }
}
