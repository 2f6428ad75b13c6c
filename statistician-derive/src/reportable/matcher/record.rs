//! Where generated code keeps what it has scanned, and how it makes a record of that.
//!
//! If each field is text, or a value that is converted as it is scanned, the record is built from
//! locals. Any other record is built by `from_fields`, from captures, as at run time.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use statistician_syntax::program::{END, Edge, Program};
use statistician_syntax::types::{Form, OnePass};
use statistician_syntax::value::{RawValue, ValueType};
use statistician_syntax::{Mark, Rule, SharedType, fields_and_slots};

use super::{is_signed, label, number};
use crate::reportable::class::{Class, name_of};
use crate::reportable::conversion::{Conversion, Filled, Source, all_filled};
use crate::reportable::expressions::{absent, default};
use crate::reportable::model::Field;
use crate::reportable::plan::Checked;
use crate::reportable::record::rust_type;
use crate::tokens::local;

pub struct Record<'r> {
    checked: &'r Checked<'r>,
    rule: &'r Rule,
    /// The fields that this rule has a place for.
    filled: Vec<(&'r Field, &'r Filled)>,
    /// The field and the slot of each placeholder.
    pub fields: Vec<Option<usize>>,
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
    pub fn new(
        checked: &'r Checked<'r>,
        rule: &'r Rule,
        program: &Program,
        has_check: bool,
    ) -> Self {
        let (fields, slots) = fields_and_slots(rule, &checked.kind.flat_fields());
        let mut filled = all_filled(&checked.fields);
        filled.retain(|(_, filled)| fields.contains(&Some(filled.index)));
        let is_scanned = |(field, filled): &(&Field, &Filled)| {
            rule.placeholders
                .iter()
                .enumerate()
                .filter(|(at, _)| fields[*at] == Some(filled.index))
                .all(|(at, placeholder)| match &placeholder.mark {
                    Some(Mark::Constant(text)) => {
                        constant(&filled.conversion, &placeholder.ty, text).is_some()
                    }
                    Some(Mark::Record { may_take_dash, .. }) => !may_take_dash,
                    None => {
                        let mut states =
                            program.states.iter().filter(|state| state.placeholder == Some(at));
                        states.all(|state| {
                            is_converted_by(
                                field,
                                &filled.conversion,
                                &placeholder.ty,
                                &state.edges,
                            )
                        })
                    }
                })
        };
        let is_plain =
            |(field, _): &(Field, Source)| field.default.as_ref().is_none_or(TokenStream::is_empty);
        let is_built_from_locals =
            !has_check && checked.fields.iter().all(is_plain) && filled.iter().all(is_scanned);
        Self { checked, rule, filled, fields, slots, is_built_from_locals }
    }

    pub fn target(&self, placeholder: usize) -> Target {
        match self.filled.iter().find(|(_, filled)| Some(filled.index) == self.fields[placeholder])
        {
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

    /// Notes that the match has passed a constant, or the start of a record.
    pub fn mark(&self, placeholder: usize) -> Option<TokenStream> {
        let (_, filled) =
            self.filled.iter().find(|it| Some(it.1.index) == self.fields[placeholder])?;
        let own = &self.rule.placeholders[placeholder];
        match (self.target(placeholder), own.constant()) {
            _ if is_certain_record(filled) => None,
            (Target::None, _) => None,
            (Target::Capture(place), _) => Some(quote!(#place = __private::Capture::MARK;)),
            (Target::Text(place) | Target::Value(place), None) => Some(quote!(#place = Some(());)),
            (Target::Text(place) | Target::Value(place), Some(text)) => {
                constant(&filled.conversion, &own.ty, text)
                    .map(|value| quote!(#place = Some(#value);))
            }
        }
    }

    pub fn locals(&self) -> TokenStream {
        if !self.is_built_from_locals {
            let width = self
                .slots
                .iter()
                .map(|slot| slot + 1)
                .fold(self.checked.kind.flat_fields().len(), usize::max);
            let (captures, width) = (local("captures"), number(width));
            return quote!(let mut #captures = [__private::Capture::ABSENT; #width];);
        }
        let places =
            self.filled.iter().filter(|it| !is_certain_record(it.1)).map(|it| local_of(it.1));
        quote!(#(let mut #places = None;)*)
    }

    /// Returns the record. `number` is the rule's index among all, and `own` among its type's.
    pub fn result(&self, number: &TokenStream, own: &TokenStream) -> TokenStream {
        let [line, fallback, captures] = ["line", "fallback", "captures"].map(local);
        if !self.is_built_from_locals {
            return quote!(return #fallback.build(#number, #own, #line, &#captures););
        }
        let ruled = self.checked.ruled;
        let variant = ruled.is_variant.then_some(ruled.ident).into_iter();
        let (conversions, record) = self.build(quote!(Self #(::#variant)*), &self.checked.fields);
        quote!(#conversions return Some(#record);)
    }

    /// Statements that convert the locals of some fields, and then the struct that holds them.
    fn build(&self, path: TokenStream, fields: &[(Field, Source)]) -> (TokenStream, TokenStream) {
        let (mut conversions, mut members) = (TokenStream::new(), Vec::new());
        for (field, source) in fields {
            let value = match source {
                Source::Placeholder(filled) if self.fields.contains(&Some(filled.index)) => {
                    conversions.extend(self.convert(field, filled));
                    value(field, filled)
                }
                Source::Placeholder(filled) => absent(field, filled),
                Source::Default | Source::Unknown => default(field),
            };
            let member = &field.member;
            members.push(quote!(#member: #value));
        }
        (conversions, quote!(#path { #(#members),* }))
    }

    /// Makes the field's local its value, or an `Option` of that if it may be absent.
    fn convert(&self, field: &Field, filled: &Filled) -> TokenStream {
        let (place, fallback, failed) = (local_of(filled), local("fallback"), label("failed"));
        let pattern = if filled.may_be_absent { quote!(#place) } else { quote!(Some(#place)) };
        let (pattern, value) = match &filled.conversion {
            Conversion::Record(nested) => {
                let (conversions, record) =
                    self.build(nested.path.to_token_stream(), &nested.fields);
                return match filled.may_be_absent {
                    true => {
                        quote!(let #place = if #place.is_some() { #conversions Some(#record) } else { None };)
                    }
                    false => quote!(#conversions let #place = #record;),
                };
            }
            Conversion::Decimal => {
                let ty = field.value_type();
                (quote!(Some(#pattern)), quote!(__private::narrow::<#ty, _>(#place)))
            }
            Conversion::Value(time @ ValueType::Time(_)) => {
                let ty = rust_type(time, Span::call_site());
                (quote!(Some(#pattern)), quote!(#fallback.time::<#ty>(#place)))
            }
            _ if filled.may_be_absent => return TokenStream::new(),
            _ => (pattern, quote!(#place)),
        };
        quote!(let #pattern = #value else { break #failed; };)
    }
}

/// Whether a placeholder's scanner gives what the field needs. Where a field's type is not what it
/// is called, `from_fields` has the better error, so only its own name for a type is trusted.
fn is_converted_by(
    field: &Field,
    conversion: &Conversion,
    ty: &SharedType,
    edges: &[Edge],
) -> bool {
    match (conversion, ty.one_pass()) {
        (Conversion::Decimal, _) => matches!(ty.form(), Form::Decimal { .. }),
        (Conversion::Text { has_escapes: false }, _)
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

/// What a scanner would give for the text of a constant, if that is a literal.
fn constant(conversion: &Conversion, ty: &SharedType, text: &str) -> Option<TokenStream> {
    match (conversion, ty.read(text).ok()?) {
        (Conversion::Text { has_escapes: false }, _) => Some(quote!(#text)),
        (Conversion::Value(_), RawValue::Bool(value)) => Some(quote!(#value)),
        (Conversion::Decimal, RawValue::Integer(number)) => match is_signed(ty) {
            true => number.to().map(|number: i64| quote!(#number)),
            false => number.to().map(|number: u64| quote!(#number)),
        },
        _ => None,
    }
}

fn is_certain_record(filled: &Filled) -> bool {
    matches!(filled.conversion, Conversion::Record(_)) && !filled.may_be_absent
}

fn local_of(filled: &Filled) -> Ident {
    local(&format!("field{}", filled.index))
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
        (if field.is_option() { quote!(Some(#value)) } else { value }, absent(field, filled));
    match filled.may_be_absent {
        true => quote!(match #place { Some(#place) => #value, None => #default }),
        false => value,
    }
}
