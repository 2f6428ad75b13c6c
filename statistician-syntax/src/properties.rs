//! What is known about a rule, worked out once from its tree.

use crate::ast::{Node, NodeKind, Placeholder};
use crate::literal::Literal;
use crate::sort;

/// The facts about a rule that hold for every line which it matches.
#[derive(Clone, Debug, Default)]
pub struct Properties {
    /// The stretches of text that the line holds, each followed by a line end.
    required_words: String,
    /// The length of the longest of those.
    pub longest_word: usize,
    /// That word, and enough of the text after it to fill a vector.
    pub required_literal: Literal,
    /// The text that the line ends with.
    pub suffix: String,
    /// For each placeholder, how the rule can leave its field without a value.
    pub(crate) absences: Vec<Option<Absence>>,
    /// The pairs of placeholders that have at most a comma between them, brackets aside.
    pub neighbours: Vec<(usize, Gap, usize)>,
    /// Whether it can start with a `?` field and a tab, so that a leading tab is an empty column.
    pub keeps_leading_tabs: bool,
    /// The same for its end.
    pub keeps_trailing_tabs: bool,
}

/// What stands between two placeholders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Gap {
    Nothing,
    Comma,
}

/// How a rule can leave a field without a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// The placeholder has a `?`.
    Marked,
    /// The placeholder stands inside `[...]`.
    InBrackets,
    /// Another branch of its group has no such placeholder.
    InOneBranch,
    /// The rule has no such placeholder.
    NotInRule,
}

impl Properties {
    pub(crate) fn new(nodes: &[Node], placeholders: &[Placeholder]) -> Self {
        let (mut properties, mut longest) = (Self::default(), &nodes[..0]);
        for (index, node) in nodes.iter().enumerate() {
            let NodeKind::Literal(word) = &node.kind else { continue };
            properties.required_words.push_str(word);
            properties.required_words.push('\n');
            if word.len() >= properties.longest_word {
                (properties.longest_word, longest) = (word.len(), &nodes[index..]);
            }
            if index + 1 == nodes.len() {
                properties.suffix.push_str(word);
            }
        }
        let literal = &mut properties.required_literal;
        longest.iter().all(|node| literal.bytes().len() < 16 && literal.try_push(&node.kind));
        let marked = |field: &Placeholder| field.may_be_missing.then_some(Absence::Marked);
        properties.absences = placeholders.iter().map(marked).collect();
        properties.visit_fields(nodes, placeholders, Vec::new());
        let has_empty_column =
            |from_end| edge_states(nodes, placeholders, from_end, AT_EDGE) & AFTER_TAB != 0;
        (properties.keeps_leading_tabs, properties.keeps_trailing_tabs) =
            (has_empty_column(false), has_empty_column(true));
        properties
    }

    /// The stretches of text that the line holds.
    pub fn required_words(&self) -> impl Iterator<Item = &str> {
        self.required_words.split_terminator('\n')
    }

    /// Takes the fields that stand just `before` the nodes, and returns those just before their end.
    fn visit_fields(
        &mut self,
        nodes: &[Node],
        fields: &[Placeholder],
        mut before: Vec<(usize, Gap)>,
    ) -> Vec<(usize, Gap)> {
        for node in nodes {
            match &node.kind {
                NodeKind::Literal(text) if text == "," => {
                    before
                        .retain_mut(|(_, gap)| std::mem::replace(gap, Gap::Comma) == Gap::Nothing);
                }
                NodeKind::Literal(_) | NodeKind::Blanks | NodeKind::LineBreak => before.clear(),
                &NodeKind::Field(field) => {
                    for &(earlier, gap) in &before {
                        self.neighbours.push((earlier, gap, field));
                    }
                    before = vec![(field, Gap::Nothing)];
                }
                NodeKind::Alternatives(branches) => {
                    let outer = std::mem::take(&mut before);
                    for branch in branches {
                        if !branch.is_empty() {
                            before.append(&mut self.visit_fields(branch, fields, outer.clone()));
                        }
                    }
                    sort::by_key(&mut before, |(field, gap)| (*field, *gap == Gap::Comma));
                    before.dedup();
                    self.note_absences(branches, fields);
                }
            }
        }
        before
    }

    fn note_absences(&mut self, branches: &[Vec<Node>], fields: &[Placeholder]) {
        let inside = |branch: &Vec<Node>| {
            let span = branch
                .first()
                .zip(branch.last())
                .map_or(0..0, |(first, last)| first.span.start..last.span.end);
            fields.partition_point(|it| it.span.start < span.start)
                ..fields.partition_point(|it| it.span.start < span.end)
        };
        let absence = if branches.iter().any(Vec::is_empty) {
            Absence::InBrackets
        } else {
            Absence::InOneBranch
        };
        let has_name =
            |branch, name: &Option<String>| inside(branch).any(|other| fields[other].name == *name);
        for branch in branches {
            for field in inside(branch) {
                if !branches.iter().all(|other| has_name(other, &fields[field].name)) {
                    self.absences[field].get_or_insert(absence);
                }
            }
        }
    }
}

const AT_EDGE: u8 = 1;
const AFTER_FIELD: u8 = 2;
const AFTER_TAB: u8 = 4;

/// How far the ways from one end of the nodes get through "a `?` field, then a tab", as a set.
fn edge_states(nodes: &[Node], fields: &[Placeholder], from_end: bool, mut states: u8) -> u8 {
    for index in 0..nodes.len() {
        let step = |from: u8, passes: bool| {
            states & AFTER_TAB | if passes { (states & from) << 1 } else { 0 }
        };
        states = match &nodes[if from_end { nodes.len() - 1 - index } else { index }].kind {
            _ if states & !AFTER_TAB == 0 => break,
            NodeKind::Field(field) => step(AT_EDGE, fields[*field].may_be_missing),
            NodeKind::Literal(text) => step(
                AFTER_FIELD,
                if from_end { text.ends_with('\t') } else { text.starts_with('\t') },
            ),
            NodeKind::Blanks | NodeKind::LineBreak => step(0, false),
            NodeKind::Alternatives(branches) => branches
                .iter()
                .fold(0, |all, branch| all | edge_states(branch, fields, from_end, states)),
        };
    }
    states
}
