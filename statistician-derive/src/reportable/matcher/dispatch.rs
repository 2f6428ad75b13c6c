//! Chooses the places of a line whose bytes tell a group of rules apart.
//!
//! The library's `matcher::generated::dispatch` reads the tables.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use statistician_syntax::Rule;
use statistician_syntax::program::{
    COLUMN_CLASSES, FirstBytes, Program, SEARCH_COST, column_class,
};

use crate::tokens::local;

/// Each rule of a group is a bit of a `u64`.
pub const MAX_GROUP: usize = 64;
/// Up to this many rules are as quickly tried in turn.
pub const MAX_IN_TURN: usize = 8;
const MAX_COLUMNS: usize = 8;
/// The places that are considered: so many at the start of a line, and so many at its end.
const FIRST_PLACES: isize = 64;
const LAST_PLACES: isize = 16;

/// What every line that a rule matches has at its ends.
pub struct Ends {
    /// It starts with one of these, in which a space is a run of blanks.
    prefixes: Vec<Vec<u8>>,
    suffix: Vec<u8>,
    is_wrapped: bool,
}

impl Ends {
    /// `None` stands for a wrapped record, whose rules the macro cannot see.
    pub fn of(rule: Option<&Rule>) -> Self {
        // A rule that keeps blanks has to see every line, to hand over those that were trimmed.
        let Some(rule) = rule.filter(|rule| !rule.properties.keeps_blanks()) else {
            return Self {
                prefixes: vec![Vec::new()],
                suffix: Vec::new(),
                is_wrapped: rule.is_none(),
            };
        };
        let prefixes = Program::new(rule).prefixes().into_iter().map(Vec::from).collect();
        Self { prefixes, suffix: rule.properties.suffix.clone().into(), is_wrapped: false }
    }

    pub fn has_prefix(&self) -> bool {
        !self.prefixes.iter().any(Vec::is_empty)
    }

    /// Adds what it allows. After a blank, that is anything.
    pub fn add_first_bytes(&self, first_bytes: &mut FirstBytes) {
        for prefix in &self.prefixes {
            let word = prefix.split(|byte| *byte == b' ').next().unwrap_or_default();
            for (place, classes) in first_bytes.iter_mut().enumerate() {
                *classes |= word.get(place).map_or(u32::MAX, |byte| 1 << column_class(*byte));
            }
        }
    }

    /// The byte at a place of a line that starts with `prefix`, if the rule fixes it.
    fn byte(&self, prefix: &[u8], place: isize) -> Option<u8> {
        match usize::try_from(place) {
            Ok(at) => prefix.get(at).copied(),
            Err(_) => self.suffix.get(self.suffix.len().checked_add_signed(place)?).copied(),
        }
    }
}

struct Column {
    place: isize,
    rules: [u64; COLUMN_CLASSES],
}

impl Column {
    fn at(place: isize, group: &[Ends]) -> Self {
        let (mut rules, mut free) = ([0; COLUMN_CLASSES], 0);
        for (index, ends) in group.iter().enumerate() {
            for prefix in &ends.prefixes {
                match ends.byte(prefix, place) {
                    Some(byte) => rules[column_class(byte)] |= 1 << index,
                    None => free |= 1 << index,
                }
            }
        }
        Self { place, rules: rules.map(|own| own | free) }
    }

    /// Of the `rivals` of each rule, those that this column leaves on that rule's lines.
    fn narrow(&self, group: &[Ends], rivals: &[u64]) -> Vec<u64> {
        let mut left = rivals.to_vec();
        for (ends, left) in group.iter().zip(&mut left) {
            let mut allowed = 0;
            for prefix in &ends.prefixes {
                allowed |= ends
                    .byte(prefix, self.place)
                    .map_or(u64::MAX, |it| self.rules[column_class(it)]);
            }
            *left &= allowed;
        }
        left
    }
}

/// The tables of a group of rules.
pub struct Dispatch {
    columns: Vec<Column>,
    size: usize,
    /// See the library's `candidates`.
    reach: usize,
    /// The earlier rules that are still tried on the lines of each rule, added up.
    rivals: usize,
}

impl Dispatch {
    /// Adds the column that rules out the most, for as long as one rules out enough to pay for itself.
    pub fn of(group: &[Ends]) -> Self {
        let (mut rivals, mut earlier) = (Vec::new(), 0);
        for (index, ends) in group.iter().enumerate() {
            rivals.push(if ends.is_wrapped { 0 } else { earlier });
            earlier |= u64::from(!ends.is_wrapped) << index;
        }
        let count =
            |rivals: &[u64]| rivals.iter().map(|it| it.count_ones() as usize).sum::<usize>();
        let (mut unused, mut columns) = (Vec::new(), Vec::new());
        if group.len() > MAX_IN_TURN {
            unused.extend((0..FIRST_PLACES).chain(-LAST_PLACES..0).map(|it| Column::at(it, group)));
            unused.retain(|column| count(&column.narrow(group, &rivals)) < count(&rivals));
        }
        while columns.len() < MAX_COLUMNS
            && let Some(best) =
                (0..unused.len()).min_by_key(|at| count(&unused[*at].narrow(group, &rivals)))
        {
            let left = unused[best].narrow(group, &rivals);
            if 16 * (count(&rivals) - count(&left)) < group.len() {
                break;
            }
            rivals = left;
            columns.push(unused.remove(best));
        }
        let last =
            columns.iter().filter_map(|it| usize::try_from(it.place).ok()).max().unwrap_or(0);
        let mut prefixes = group.iter().flat_map(|ends| &ends.prefixes);
        let may_shift =
            prefixes.any(|prefix| prefix.iter().take(last + 1).any(|byte| *byte == b' '));
        let reach = if may_shift && !columns.is_empty() { last + 1 } else { 0 };
        Self { columns, size: group.len(), reach, rivals: count(&rivals) }
    }

    /// Whether the rules are simply tried in turn.
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// What it costs to refuse a line. A rule is refused after about twice the rivals that it has on average.
    pub fn cost(&self) -> usize {
        self.columns.len() + 2 * SEARCH_COST * self.rivals / self.size
    }

    /// An expression for the rules to try on the local `line`, as bits.
    pub fn candidates(&self) -> TokenStream {
        let (line, all, reach) = (local("line"), u64::MAX >> (MAX_GROUP - self.size), self.reach);
        let columns = self.columns.iter().map(|Column { place, rules }| {
            let rules = rules.map(Literal::u64_unsuffixed);
            quote!(__private::dispatch::Column { place: #place, rules: [#(#rules),*] })
        });
        quote!(__private::dispatch::candidates(#line, #all, #reach, &[#(#columns),*]))
    }
}
