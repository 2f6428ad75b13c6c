//! One rule, ready for both engines.

use std::sync::Arc;

use once_cell::sync::OnceCell;
use regex::Regex;
use statistician_syntax::{self as syntax, Rule};

use super::mark::{Mark, Marks};
use super::padded::{Blocks, Near, Padded};
use super::program::Program;
use super::track::{Halt, Track};
use super::{search, sprint};

/// The rules of a kind and its name, shared by the compiled form of each.
#[derive(Debug)]
pub(crate) struct NamedKind {
    /// `None` for the envelope of a book.
    pub name: Option<String>,
    pub kind: syntax::Kind,
}

/// The name of the kind of a rule that stands alone.
pub(crate) fn numbered_kind(rule: usize) -> String {
    format!("rule{rule}")
}

#[derive(Debug)]
pub(crate) struct CompiledRule {
    pub owner: Arc<NamedKind>,
    /// The rule's index in its kind.
    index: usize,
    /// The mark of each placeholder: its field's index in the kind, or a spare one for `<_>`.
    slots: Vec<usize>,
    /// The number of marks that matching needs.
    width: usize,
    program: Option<Program>,
    regex: OnceCell<Regex>,
    /// Set by tests: go straight to the full search, with this many steps.
    fixed_budget: Option<isize>,
}

impl CompiledRule {
    /// Compiles each rule of a kind.
    pub fn all_of(name: Option<&str>, kind: syntax::Kind) -> Vec<Arc<Self>> {
        let owner = Arc::new(NamedKind { name: name.map(String::from), kind });
        (0..owner.kind.rules.len()).map(|index| Self::new(owner.clone(), index).into()).collect()
    }

    fn new(owner: Arc<NamedKind>, index: usize) -> Self {
        let (kind, rule) = (&owner.kind, &owner.kind.rules[index]);
        let mut spare = kind.fields.len()..;
        let slot =
            |name: Option<&str>| name.map_or_else(|| spare.next(), |name| kind.position(name));
        let names = rule.placeholders.iter().map(|placeholder| placeholder.name.as_deref());
        let slots: Vec<usize> = names.filter_map(slot).collect();
        let width = slots.iter().map(|slot| slot + 1).fold(kind.fields.len(), usize::max);
        let program = Program::new(rule, &slots);
        Self { owner, index, slots, width, program, regex: OnceCell::new(), fixed_budget: None }
    }

    pub fn with_step_budget(&self, steps: isize) -> Self {
        Self { fixed_budget: Some(steps), ..Self::new(self.owner.clone(), self.index) }
    }

    pub fn rule(&self) -> &Rule {
        &self.owner.kind.rules[self.index]
    }

    /// What messages call the rule, given its index among all rules.
    pub fn label(&self, number: usize) -> String {
        match self.owner.name.as_deref() {
            None => "the envelope".into(),
            Some(name) if name == numbered_kind(number) => format!("rule {number}"),
            Some(name) => format!("rule {number} ({})", syntax::caret::printable(name)),
        }
    }

    /// The index in the kind of each named placeholder's field, in the order written.
    pub fn field_order(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().copied().filter(|slot| *slot < self.owner.kind.fields.len())
    }

    /// The track of its first choices, unless the rule is too large for one or holds a regex.
    pub(super) fn track(&self) -> Option<Track> {
        let program = self.program.as_ref().filter(|_| self.fixed_budget.is_none())?;
        Track::new(&program.nodes, self.width)
    }

    /// As [`fits`](Self::fits), for a line on which the rule's track has halted.
    #[inline(never)]
    pub(super) fn fits_after(
        &self,
        track: &Track,
        halt: Halt,
        text: &str,
        line: Near<'_>,
        marks: &mut Marks,
    ) -> bool {
        let resume =
            |program: &Program| sprint::resume(&program.nodes, track, line, marks.slots(), halt);
        self.program
            .as_ref()
            .and_then(resume)
            .unwrap_or_else(|| self.fits(text, line.padded(), marks))
    }

    /// Whether the rule fits the whole line. If so, `marks` hold its fields.
    #[inline(never)]
    pub(super) fn fits(&self, text: &str, line: Padded<'_>, marks: &mut Marks) -> bool {
        let marks = marks.cleared(self.width);
        // Linear in the line, as the regex engine that takes over is.
        let fuel = self.fixed_budget.unwrap_or((line.len() as isize).saturating_mul(8) + 512);
        let answer =
            self.program.as_ref().and_then(|program| search::run(program, line, marks, fuel));
        answer.unwrap_or_else(|| self.fits_by_regex(text, line, marks))
    }

    fn fits_by_regex(&self, text: &str, line: Padded<'_>, marks: &mut [Mark]) -> bool {
        let regex = self.regex.get_or_init(|| syntax::compile(&syntax::to_regex(self.rule())));
        let Some(captures) = regex.captures(text) else {
            return false;
        };
        marks.fill(Mark::ABSENT);
        let fields = self.field_order().zip(self.rule().named());
        for ((slot, (_, placeholder)), group) in fields.zip(captures.iter().skip(1)) {
            if let Some(group) = group {
                let may_be_missing = placeholder.may_be_missing;
                marks[slot] = Mark::new(line, group.start(), group.end(), may_be_missing);
            }
        }
        true
    }
}
