//! The code of each state of a rule's graph.
//!
//! The graph has no cycle, so the states are nested blocks, and an edge is a `break` out of the
//! block that its target follows.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use statistician_syntax::SharedType;
use statistician_syntax::program::{END, Edge, Program, State, StateKind};
use statistician_syntax::types::{Form, OnePass};
use statistician_syntax::value::ValueType;
use syn::{Lifetime, Type};

use super::record::{Record, Target};
use super::{bytes, is_signed, label, number};
use crate::reportable::expressions::probe;
use crate::tokens::local;

/// Deeper blocks would tax the compiler.
const MAX_STATES: usize = 64;
/// A longer look at a word passes fewer places, but advances by less of a block.
const MAX_LOOK_AHEAD: usize = 6;

pub struct States<'s> {
    pub program: &'s Program,
    pub record: &'s Record<'s>,
    /// The index of the rule among all.
    pub number: &'s TokenStream,
    /// The fields that may turn out to be enums of words, and their types.
    pub words: &'s [(usize, Type)],
}

impl States<'_> {
    /// A statement that ends if the rule matches, unless the cursor cannot follow this rule.
    pub fn code(&self) -> Option<TokenStream> {
        let states = &self.program.states;
        let is_unusual =
            |edge: &Edge| edge.literal.has_exact_space() || edge.literal.bytes().contains(&0);
        if states.len() > MAX_STATES || states.iter().flat_map(|state| &state.edges).any(is_unusual)
        {
            return None;
        }
        let mut last_first = Vec::new();
        self.visit(0, &mut last_first);
        let mut code = TokenStream::new();
        for index in last_first.into_iter().rev() {
            let (own, label) = (self.state(index)?, state_label(index));
            code = if index == 0 { own } else { quote!(#label: { #code } #own) };
        }
        let end = state_label(END);
        Some(quote!(#end: { #code }))
    }

    /// Lists a state after all that it leads to.
    fn visit(&self, index: usize, listed: &mut Vec<usize>) {
        if index != END && !listed.contains(&index) {
            self.program.states[index].edges.iter().for_each(|edge| self.visit(edge.to, listed));
            listed.push(index);
        }
    }

    fn state(&self, index: usize) -> Option<TokenStream> {
        let (state, failed) = (&self.program.states[index], label("failed"));
        let own = match (&state.kind, state.placeholder) {
            (StateKind::Value(ty), Some(placeholder)) => self.value(state, ty, placeholder),
            (StateKind::Text | StateKind::LastText, Some(placeholder)) => {
                let text = self.text(index)?;
                match self
                    .words
                    .iter()
                    .find(|entry| Some(entry.0) == self.record.fields[placeholder])
                {
                    None => text,
                    Some((_, ty)) => {
                        let (probe, words) = (
                            probe(ty, quote!(())),
                            self.scanned(state, placeholder, self.any_shape(placeholder), false),
                        );
                        quote!(if #probe.__words().is_some() { #words } else { #text })
                    }
                }
            }
            (StateKind::Split, _) | (_, None) => self.edges(state),
        };
        let (cursor, is_split) = (local("cursor"), state.kind == StateKind::Split);
        let unlikely = (!is_split).then(|| quote!(#cursor.fail();));
        Some(quote!(#own #unlikely break #failed;))
    }

    /// Takes the first edge whose literal is there.
    fn edges(&self, state: &State) -> TokenStream {
        let (cursor, capture) = (local("cursor"), self.capture(state));
        let edge = |edge: &Edge| {
            let (literal, target) = (bytes(edge.literal.bytes()), state_label(edge.to));
            // Text commits to its end only before more text, which an enum of words is not.
            let leaves_choice =
                edge.leaves_choice || state.kind == StateKind::Text && !self.words.is_empty();
            let is_noted = matches!(state.kind, StateKind::Value(_));
            let choice = (leaves_choice && !is_noted && edge.to != END)
                .then(|| quote!(#cursor.leave_choice();));
            let take = if edge.to == END { quote!(take_last) } else { quote!(take) };
            let marks = self.marks(edge);
            quote!(if #cursor.#take(#literal) { #capture #marks #choice break #target; })
        };
        state.edges.iter().map(edge).collect()
    }

    fn marks(&self, edge: &Edge) -> TokenStream {
        edge.marks.iter().filter_map(|mark| self.record.mark(*mark)).collect()
    }

    fn capture(&self, state: &State) -> Option<TokenStream> {
        let (cursor, may_be_missing) = (local("cursor"), state.may_be_missing);
        match self.record.target(state.placeholder?) {
            Target::Capture(place) => Some(quote!(#place = #cursor.capture(#may_be_missing);)),
            Target::Text(place) => Some(quote!(#place = #cursor.text(#may_be_missing);)),
            Target::Value(_) | Target::None => None,
        }
    }

    fn text(&self, index: usize) -> Option<TokenStream> {
        let (state, first_edges) = (&self.program.states[index], &self.program.states[0].edges);
        let (cursor, least) = (local("cursor"), number((!state.may_be_missing).into()));
        let (capture, edges) = (self.capture(state), self.edges(state));
        if let (StateKind::LastText, [edge @ Edge { literal, .. }]) =
            (&state.kind, &state.edges[..])
        {
            let (last, has_runs, end) =
                (bytes(literal.bytes()), literal.has_runs(), state_label(END));
            let marks = self.marks(edge);
            return Some(
                quote!(if #cursor.last_text(#least, #last, #has_runs) { #capture #marks break #end; }),
            );
        }
        // The end of the line is tried whatever the search.
        let literals = state
            .edges
            .iter()
            .filter(|edge| edge.to != END || !edge.literal.bytes().is_empty())
            .map(|edge| &edge.literal);
        let has_run = literals.clone().any(|literal| literal.starts_with_run());
        let mut starts: Vec<TokenStream> = Vec::new();
        for literal in literals {
            let start =
                start(literal.bytes()).filter(|_| !(has_run && literal.bytes()[0] == b'\t'))?;
            if starts.iter().all(|known| known.to_string() != start.to_string()) {
                starts.push(start);
            }
        }
        let may_be_missing = state.may_be_missing;
        let may_end_line =
            state.edges.iter().any(|edge| matches!(edge.literal.bytes(), [] | [b' ']));
        let skip = if has_run { quote!(skip_run) } else { quote!(skip_byte) };
        let starts = quote!(&[#(__private::Start::#starts),*]);
        let follows_only_choice =
            first_edges.len() > 1 && first_edges.iter().all(|edge| edge.to == index);
        let settle =
            follows_only_choice.then(|| quote!(#cursor.settle_first_choice(#least, #starts);));
        Some(quote! {
            #cursor.start_text(#least);
            while #cursor.find(#may_be_missing, #may_end_line, #starts) {
                #edges
                #cursor.#skip();
            }
            #settle
        })
    }

    fn any_shape(&self, placeholder: usize) -> TokenStream {
        let (cursor, fallback, rule, placeholder) =
            (local("cursor"), local("fallback"), self.number, number(placeholder));
        quote!(#cursor.shape(#fallback.field_type(#rule, #placeholder)))
    }

    fn value(&self, state: &State, ty: &SharedType, placeholder: usize) -> TokenStream {
        let (cursor, target) = (local("cursor"), self.record.target(placeholder));
        let wide = |ty: &SharedType| match is_signed(ty) {
            true => quote!(::core::primitive::i64),
            false => quote!(::core::primitive::u64),
        };
        let (scan, starts_plainly) = match (ty.form(), ty.one_pass(), ty.value_type(), &target) {
            (Form::Decimal { .. }, ..) => {
                let wide = wide(ty);
                (quote!(#cursor.integer::<#wide>()), true)
            }
            (Form::Word, ..) => (quote!(#cursor.word()), false),
            (Form::Quoted(quote), ..) => {
                let quote = Literal::byte_character(quote);
                (quote!(#cursor.quoted(#quote)), true)
            }
            (_, Some(OnePass::Float), ValueType::F32, _) => (quote!(#cursor.narrow_float()), true),
            (_, Some(OnePass::Float), ..) => (quote!(#cursor.float()), true),
            (_, Some(OnePass::Ip), ..) => (quote!(#cursor.ip()), true),
            (_, Some(OnePass::Stamp(head, tail)), ValueType::Time(kind), _) => {
                let kind = format_ident!("{}", format!("{kind:?}"));
                let layout = quote!(&const { __private::Layout::new(#head, #tail) });
                (
                    quote!(#cursor.stamp(__private::TimeKind::#kind, #layout)),
                    head.starts_with(['Y', 'y', 'm', 'b', 'd', 'a']),
                )
            }
            (_, Some(OnePass::Integers(separator)), _, Target::Value(_)) => {
                let (wide, separator) =
                    (wide(ty.as_list().map_or(ty, |list| &list.item)), bytes(separator.as_bytes()));
                (quote!(#cursor.integers::<#wide, _>(#separator)), true)
            }
            (_, Some(OnePass::Logfmt), _, Target::Value(_)) => {
                (quote!(#cursor.last_pairs()), false)
            }
            _ => (self.any_shape(placeholder), false),
        };
        self.scanned(state, placeholder, scan, starts_plainly)
    }

    /// The state of a value that `scan` steps over. If it `starts_plainly`, the cursor can tell
    /// where it is missing.
    fn scanned(
        &self,
        state: &State,
        placeholder: usize,
        scan: TokenStream,
        starts_plainly: bool,
    ) -> TokenStream {
        let (cursor, failed) = (local("cursor"), label("failed"));
        let has_groups = matches!(&state.kind, StateKind::Value(ty) if ty.form() == (Form::Decimal { has_thousands: true }))
            && !state.may_precede_digit;
        let (declaration, value) = match self.record.target(placeholder) {
            Target::Value(place) => (None, Some(place)),
            Target::Capture(_) | Target::Text(_) | Target::None if has_groups => {
                let number = local("number");
                (Some(quote!(let mut #number = None;)), Some(number))
            }
            Target::Capture(_) | Target::Text(_) | Target::None => (None, None),
        };
        let mut scan = match &value {
            Some(value) => quote!(#value = #scan; if #value.is_none() { break #failed; }),
            None => quote!(if #scan.is_none() { break #failed; }),
        };
        if state.may_be_missing {
            scan = if starts_plainly { quote!(if !#cursor.missing() { #scan }) } else { scan };
            scan = quote!(#cursor.leave_choice(); #scan);
        }
        let edges = self.edges(state);
        match has_groups {
            true => {
                quote!(#declaration #scan loop { #edges if !#cursor.next_group(&mut #value) { break; } })
            }
            false => quote!(#scan #edges),
        }
    }
}

fn state_label(index: usize) -> Lifetime {
    if index == END { label("matched") } else { label(&format!("state{index}")) }
}

/// The `Start` of a literal. An empty one can start anywhere, and has none.
fn start(literal: &[u8]) -> Option<TokenStream> {
    let byte = |byte: &u8| Literal::byte_character(*byte);
    Some(match literal {
        [] => return None,
        [b' '] => quote!(Blank),
        [b'\n', ..] => quote!(LineBreak),
        [b' ', rest @ ..] => {
            let length = rest
                .iter()
                .take(MAX_LOOK_AHEAD)
                .take_while(|byte| !matches!(byte, b' ' | b'\n'))
                .count();
            let (first, distance, last) = (byte(&rest[0]), number(length), byte(&literal[length]));
            quote!(BeforeWord(#first, #distance, #last))
        }
        [first, ..] => {
            let first = byte(first);
            quote!(Byte(#first))
        }
    })
}
