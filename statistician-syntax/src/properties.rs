//! What is known about a rule, worked out once from its tree.

use crate::ast::{Mark, Node, NodeKind, Placeholder};
use crate::error::{Error, ErrorKind};
use crate::literal::Literal;
use crate::sort;
use crate::types::{Form, SharedType};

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
    /// Whether it sees all the blanks at the start of a line, as `<^>` asks.
    pub keeps_start: bool,
    /// The same for the end, and `<$>`.
    pub keeps_end: bool,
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
    pub(crate) fn new(
        nodes: &[Node],
        placeholders: &[Placeholder],
        keeps_start: bool,
        keeps_end: bool,
    ) -> Self {
        let (mut properties, mut longest) =
            (Self { keeps_start, keeps_end, ..Self::default() }, &nodes[..0]);
        for (index, node) in nodes.iter().enumerate() {
            let NodeKind::Literal(word) = &node.kind else { continue };
            properties.required_words.push_str(word);
            properties.required_words.push('\n');
            if word.len() >= properties.longest_word {
                (properties.longest_word, longest) = (word.len(), &nodes[index..]);
            }
            if nodes[index + 1..].iter().all(Node::is_mark) {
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

    /// Whether it may see more of a line than the trimmed line.
    pub fn keeps_blanks(&self) -> bool {
        self.keeps_leading_tabs || self.keeps_trailing_tabs || self.keeps_start || self.keeps_end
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
                NodeKind::Mark(_) => {}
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
        let absence = if branches.iter().any(Vec::is_empty) {
            Absence::InBrackets
        } else {
            Absence::InOneBranch
        };
        let mut insides = vec![Vec::new(); branches.len()];
        for (branch, inside) in branches.iter().zip(&mut insides) {
            list_placeholders(branch, inside);
        }
        for inside in &insides {
            // The fields of a record are only absent within it.
            let mut record_end = 0;
            for &field in inside {
                if field < record_end {
                    continue;
                }
                if let Some(Mark::Record { placeholders, .. }) = fields[field].mark {
                    record_end = field + 1 + placeholders;
                }
                let is_same = |other: &usize| fields[*other].name == fields[field].name;
                if !insides.iter().all(|other| other.iter().any(is_same)) {
                    self.absences[field].get_or_insert(absence);
                }
            }
        }
    }
}

fn list_placeholders(nodes: &[Node], list: &mut Vec<usize>) {
    for node in nodes {
        match &node.kind {
            NodeKind::Field(index) | NodeKind::Mark(index) => list.push(*index),
            NodeKind::Alternatives(branches) => {
                for branch in branches {
                    list_placeholders(branch, list);
                }
            }
            NodeKind::Literal(_) | NodeKind::Blanks | NodeKind::LineBreak => {}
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
        let node = &nodes[if from_end { nodes.len() - 1 - index } else { index }];
        states = match &node.kind {
            _ if states & !AFTER_TAB == 0 => break,
            _ if node.is_optional_phrase() => step(AT_EDGE, true),
            NodeKind::Mark(_) => states,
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

/// Makes sure that it shows where a field ends and the next starts.
pub(crate) fn part_neighbours(
    properties: &Properties,
    placeholders: &mut [Placeholder],
    tight_shape: &dyn Fn(&Placeholder) -> Option<SharedType>,
) -> Result<(), Error> {
    let is_text = |placeholder: &Placeholder| placeholder.ty.form() == Form::Text;
    for &(left, gap, right) in &properties.neighbours {
        let Ok([left, right]) = placeholders.get_disjoint_mut([left, right]) else { continue };
        match gap {
            Gap::Comma => {
                // A field that is cut as text may yet be a number.
                let plain = |it: &Placeholder| {
                    it.ty.without_thousands().or(tight_shape(it)
                        .and_then(|ty| ty.without_thousands().map(|_| it.ty.clone())))
                };
                if let (Some(one), Some(other)) = (plain(left), plain(right)) {
                    (left.ty, right.ty) = (one, other);
                }
            }
            Gap::Nothing if is_text(left) && is_text(right) => {
                for side in [&mut *left, &mut *right] {
                    side.ty = tight_shape(side).unwrap_or_else(|| side.ty.clone());
                }
                if is_text(left) && is_text(right) {
                    return Err(Error::new(
                        ErrorKind::AdjacentText,
                        left.span.start..right.span.end,
                    ));
                }
            }
            Gap::Nothing => {}
        }
    }
    Ok(())
}
