//! One rule, ready for every engine.

use std::ops::ControlFlow;
use std::sync::Arc;

use once_cell::sync::OnceCell;
use statistician_syntax::program::Program;
use statistician_syntax::shape::fuel_for;
use statistician_syntax::types::Form;
use statistician_syntax::{self as syntax, Mark, Placeholder, Rule, is_missing};

use super::captures::Capture;
use super::interpreter::backtrack::Backtracker;
use super::interpreter::detour::Detour;
use super::interpreter::fast_path::{Exit, FastPath, Stop};
use super::interpreter::graph::{self, CompiledState};
use super::interpreter::scanned::Check;
use super::interpreter::workspace::{Engine, Workspace};
use super::regexes;
use super::search::haystack::{Padded, Short};

/// The rules of a kind and its name, shared by the compiled form of each.
#[derive(Debug)]
pub(crate) struct NamedKind {
    /// `None` for the envelope of a book.
    pub name: Option<String>,
    pub kind: syntax::ParsedKind,
    /// For a derived type whose records depend on more than one line.
    pub roles: Option<&'static Roles>,
}

/// What the rules of a derived kind are for. Its headings come first, and its details last.
#[derive(Debug)]
pub struct Roles {
    /// The number of its headings.
    pub headings: usize,
    /// The number of its details.
    pub details: usize,
    /// The fields that are carried over from the record before.
    pub carried: &'static [usize],
    /// The fields that collect all their values.
    pub collected: &'static [usize],
    /// How its table is written, if it is one.
    pub table: Option<&'static str>,
    /// In a table, each rule is a detail that takes the cells of one of these columns.
    pub columns: &'static [&'static str],
}

/// What a line is that a rule takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// The heading with this index in its kind.
    Heading(usize),
    /// A record, or its first line.
    Record,
    Detail,
}

/// The name of the kind of a rule that stands alone.
pub(crate) fn numbered_kind(rule: usize) -> String {
    format!("rule{rule}")
}

#[derive(Debug)]
pub(crate) struct CompiledRule {
    pub owner: Arc<NamedKind>,
    /// The rule's index in its kind.
    pub index: usize,
    /// The capture of each placeholder: its field's index, or a spare one for `<_>` and for a
    /// field's later places.
    slots: Vec<usize>,
    /// The [`Place::field`] and the [`Place::root`] of each placeholder.
    fields: Vec<Option<(usize, usize)>>,
    /// The number of captures that matching needs.
    pub width: usize,
    pub prefixes: Vec<Vec<u8>>,
    states: Vec<CompiledState>,
    regex: OnceCell<regexes::CompiledRegex>,
    /// Set by tests: go straight to the backtracker, with this many steps.
    fixed_budget: Option<isize>,
}

/// A named placeholder.
pub(crate) struct Place<'r> {
    /// The index of its field among the kind's flat fields, of which its own come first.
    pub field: usize,
    /// The kind's own field that it fills, or fills a part of.
    pub root: usize,
    pub slot: usize,
    pub placeholder: &'r Placeholder,
}

/// Which cut of a line is wanted next.
pub(crate) enum NextCut {
    Any,
    /// One that gives the field in this slot another text.
    Changing {
        slot: usize,
    },
    /// One in which it starts elsewhere.
    Moving {
        slot: usize,
    },
}

impl CompiledRule {
    /// Compiles each rule of a kind.
    pub fn all_of(name: Option<&str>, kind: syntax::ParsedKind) -> Vec<Arc<Self>> {
        Self::all_with(name, kind, None)
    }

    /// The same for a derived kind.
    pub fn all_with(
        name: Option<&str>,
        kind: syntax::ParsedKind,
        roles: Option<&'static Roles>,
    ) -> Vec<Arc<Self>> {
        let owner = Arc::new(NamedKind { name: name.map(String::from), kind, roles });
        (0..owner.kind.rules.len()).map(|index| Self::new(owner.clone(), index).into()).collect()
    }

    fn new(owner: Arc<NamedKind>, index: usize) -> Self {
        let (kind, rule) = (&owner.kind, &owner.kind.rules[index]);
        let (program, flat) = (Program::new(rule), kind.flat_fields());
        let (fields, slots) = syntax::fields_and_slots(rule, &flat);
        let prefixes = program.prefixes().into_iter().map(Vec::from).collect();
        // Nobody asks after a record that is always there.
        let is_marked = |mark: usize| {
            fields[mark].is_some_and(|field| {
                flat[field].field.absence.is_some() || flat[field].inner.is_empty()
            })
        };
        let states = graph::compile(program, &slots, &is_marked);
        let fields = fields.iter().map(|field| field.map(|at| (at, flat[at].root))).collect();
        Self {
            width: slots.iter().map(|slot| slot + 1).fold(flat.len(), usize::max),
            prefixes,
            states,
            regex: OnceCell::new(),
            fixed_budget: None,
            owner,
            index,
            slots,
            fields,
        }
    }

    pub fn with_step_budget(&self, steps: isize) -> Self {
        Self { fixed_budget: Some(steps), ..Self::new(self.owner.clone(), self.index) }
    }

    pub fn rule(&self) -> &Rule {
        &self.owner.kind.rules[self.index]
    }

    pub fn is_for_cells(&self) -> bool {
        self.owner.roles.is_some_and(|roles| roles.table.is_some())
    }

    pub fn role(&self) -> Role {
        match self.owner.roles {
            Some(roles) if self.index < roles.headings => Role::Heading(self.index),
            Some(roles) if self.index + roles.details >= self.owner.kind.rules.len() => {
                Role::Detail
            }
            Some(_) | None => Role::Record,
        }
    }

    /// The name of its phrase, if it is the rule for the items of a list.
    pub fn item_phrase(&self) -> Option<&str> {
        self.rule().phrase_at(self.rule().span.start)
    }

    /// What messages call the rule, given its index among all rules.
    pub fn label(&self, number: usize) -> String {
        match self.owner.name.as_deref() {
            _ if let Some(phrase) = self.item_phrase() => format!("the phrase `{phrase}`"),
            None => "the envelope".into(),
            Some(name) if name == numbered_kind(number) => format!("rule {number}"),
            Some(name) => format!("rule {number} ({})", syntax::caret::printable(name)),
        }
    }

    /// Its named placeholders, in the order written.
    pub fn all_places(&self) -> impl Iterator<Item = Place<'_>> {
        let all = self.fields.iter().zip(&self.slots).zip(&self.rule().placeholders);
        all.filter_map(|((field, slot), placeholder)| {
            field.map(|(field, root)| Place { field, root, slot: *slot, placeholder })
        })
    }

    /// The same without those in nested records.
    #[cfg(feature = "book")]
    pub fn places(&self) -> impl Iterator<Item = Place<'_>> {
        self.all_places().filter(|place| place.field == place.root)
    }

    /// The slots that may hold the field with this index.
    pub fn slots_of(&self, field: usize) -> impl Iterator<Item = usize> {
        self.all_places().filter(move |place| place.field == field).map(|place| place.slot)
    }

    /// Whether the slot is that of a record with a `?`, whose fields have taken no more than a `-`.
    pub fn is_missing_record(&self, slot: usize, line: &str, captures: &[Capture]) -> bool {
        let Some(Mark::Record { placeholders, may_take_dash: true }) = self.placeholder(slot).mark
        else {
            return false;
        };
        let all = self.slots.iter().zip(&self.rule().placeholders);
        let inner = all.skip_while(|(own, _)| **own != slot).skip(1).take(placeholders);
        let mut taken = inner.filter(|(slot, placeholder)| {
            let is_record = matches!(placeholder.mark, Some(Mark::Record { .. }));
            captures[**slot].is_present() && placeholder.name.is_some() && !is_record
        });
        let is_dash = |(slot, placeholder): (&usize, &Placeholder)| {
            placeholder.mark.is_none() && is_missing(&line.as_bytes()[captures[*slot].span()])
        };
        taken.next().is_none_or(is_dash) && taken.next().is_none()
    }

    /// The placeholder that fills a slot.
    pub fn placeholder(&self, slot: usize) -> &Placeholder {
        let index = self.slots.iter().position(|filled| *filled == slot);
        &self.rule().placeholders[index.expect("only a placeholder fills a slot")]
    }

    /// Its fast path, unless the rule is too large for one.
    ///
    /// A field that is not read is captured only where its value may yet prove bad.
    pub(super) fn fast_path(&self, is_read: &dyn Fn(usize) -> bool) -> Option<FastPath> {
        let mut is_needed = vec![false; self.width];
        for Place { root, slot, placeholder, .. } in self.all_places() {
            is_needed[slot] = is_read(root) || Check::of(&placeholder.ty) == Check::ByConverter;
        }
        FastPath::new(&self.states, &is_needed).filter(|_| self.fixed_budget.is_none())
    }

    /// As [`matches`](Self::matches), for a line on which the fast path has stopped.
    ///
    /// Only if the line fails after a choice that a [`Detour`] cannot take back does the backtracker
    /// search from the start.
    #[inline(never)]
    pub(super) fn matches_after(
        &self,
        fast_path: &FastPath,
        exit: Exit,
        text: &str,
        line: Short<'_>,
        workspace: &mut Workspace,
    ) -> bool {
        let detour = Detour { states: &self.states, fast_path, line, fuel: fuel_for(text) };
        let matches: bool = detour
            .run(exit, workspace)
            .unwrap_or_else(|| self.matches(text, line.padded(), workspace));
        let is_slow =
            exit.stop != Stop::Failed || self.states[usize::from(exit.state)].state.follows_choice;
        workspace.has_failed_slowly |= is_slow && !matches;
        matches
    }

    /// Whether the rule matches the whole line. If so, its fields are captured.
    #[inline(never)]
    pub(super) fn matches(&self, text: &str, line: Padded<'_>, workspace: &mut Workspace) -> bool {
        let Workspace { captures, stacks, slowest_engine, .. } = workspace;
        captures.clear(self.width);
        let fuel = self.fixed_budget.unwrap_or(fuel_for(text));
        let answer = Backtracker::new(&self.states, line, stacks, fuel).run(&mut captures.slots);
        *slowest_engine =
            answer.map_or(Engine::Regex, |_| Engine::Backtracker).max(*slowest_engine);
        answer.unwrap_or_else(|| self.matches_by_regex(text, line, &mut captures.slots))
    }

    /// See [`Matcher::each_cut`](super::Matcher::each_cut).
    pub(super) fn each_cut(
        &self,
        text: &str,
        line: Padded<'_>,
        workspace: &mut Workspace,
        mut take: impl FnMut(&[Capture]) -> ControlFlow<(), NextCut>,
    ) -> bool {
        let Workspace { captures, stacks, .. } = workspace;
        let mut backtracker =
            Backtracker::new(&self.states, line, stacks, fuel_for(text).saturating_mul(8));
        captures.clear(self.width);
        let mut answer = backtracker.run(&mut captures.slots);
        while answer == Some(true)
            && let ControlFlow::Continue(next) = take(&captures.slots)
        {
            captures.clear(self.width);
            let (slot, moves_start) = match next {
                NextCut::Any => (None, false),
                NextCut::Changing { slot } => (Some(slot), false),
                NextCut::Moving { slot } => (Some(slot), true),
            };
            answer = backtracker.run_on(slot, moves_start, &mut captures.slots);
        }
        answer.is_some()
    }

    fn matches_by_regex(&self, text: &str, line: Padded<'_>, captures: &mut [Capture]) -> bool {
        let regex = self.regex.get_or_init(|| regexes::of_rule(self.rule()));
        let Some(groups) = regex.groups(text) else { return false };
        for (Place { slot, placeholder, .. }, group) in self.all_places().zip(1..) {
            if let Some((start, end)) = groups.get(group) {
                let may_be_missing = placeholder.may_be_missing && placeholder.mark.is_none();
                let end = if placeholder.ty.form() == Form::Rest { text.len() } else { end };
                captures[slot] = Capture::new(line, start, end, may_be_missing);
            }
        }
        true
    }
}
