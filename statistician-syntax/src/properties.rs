//! What is known about a rule, worked out once from its tree.

use crate::ast::{Node, NodeKind, Placeholder};
use crate::literal::Literal;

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
    /// The pairs of placeholders that have nothing but brackets between them.
    pub(crate) neighbours: Vec<(usize, usize)>,
}

/// How a rule can leave a field without a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// The placeholder has a `?`.
    Marked,
    /// The placeholder stands inside `[...]`.
    InBrackets,
    /// The rule has no such placeholder.
    NotInRule,
}

impl Properties {
    pub(crate) fn new(nodes: &[Node], placeholders: &[Placeholder]) -> Self {
        let words = nodes.iter().enumerate().filter_map(|(index, node)| match &node.kind {
            NodeKind::Literal(text) => Some((index, &**text)),
            NodeKind::Blanks | NodeKind::Field(_) | NodeKind::Alternatives(_) => None,
        });
        let mut properties = Self::default();
        properties.required_words.extend(words.clone().flat_map(|word| [word.1, "\n"]));
        if let Some((longest, word)) = words.clone().max_by_key(|word| word.1.len()) {
            let literal = &mut properties.required_literal;
            nodes[longest..]
                .iter()
                .all(|node| literal.bytes().len() < 16 && literal.try_push(&node.kind));
            properties.longest_word = word.len();
        }
        properties.suffix.extend(words.filter(|word| word.0 + 1 == nodes.len()).map(|word| word.1));
        let marked = |field: &Placeholder| field.may_be_missing.then_some(Absence::Marked);
        properties.absences = placeholders.iter().map(marked).collect();
        properties.visit_fields(nodes, None, Vec::new());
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
        absence: Option<Absence>,
        mut before: Vec<usize>,
    ) -> Vec<usize> {
        for node in nodes {
            before = match &node.kind {
                NodeKind::Literal(_) | NodeKind::Blanks => Vec::new(),
                &NodeKind::Field(field) => {
                    self.absences[field] = self.absences[field].or(absence);
                    self.neighbours.extend(before.iter().map(|earlier| (*earlier, field)));
                    vec![field]
                }
                NodeKind::Alternatives(branches) => {
                    let written = branches.iter().filter(|branch| !branch.is_empty());
                    written
                        .flat_map(|branch| {
                            self.visit_fields(branch, Some(Absence::InBrackets), before.clone())
                        })
                        .collect()
                }
            };
        }
        before
    }
}
