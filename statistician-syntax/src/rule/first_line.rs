//! The part of a rule that the first line of a record has to match.

use super::Rule;
use crate::ast::{Node, NodeKind};
use crate::properties::Properties;
use crate::types::SharedType;

/// The ways through some nodes. `None` where there is no such way.
struct Ways {
    /// Those that meet no line break.
    through: Option<Vec<Node>>,
    /// Those that meet one, up to it.
    broken: Option<Vec<Node>>,
}

impl Rule {
    /// Whether every text that it takes has a line break.
    pub fn needs_several_lines(&self) -> bool {
        self.ways(&self.nodes).through.is_none()
    }

    /// The rule up to the first line break on each way through it, with all its values dropped.
    #[must_use]
    pub fn first_line(&self) -> Self {
        let Ways { through, broken } = self.ways(&self.nodes);
        let mut nodes = either(vec![broken, through]).unwrap_or_default();
        let Properties { keeps_start, keeps_end, .. } = self.properties;
        if keeps_end {
            // These would have been part of the line break.
            let blanks = vec![Node { kind: NodeKind::Blanks, span: 0..0 }];
            nodes.extend(either(vec![Some(blanks), Some(Vec::new())]).unwrap_or_default());
        }
        let mut placeholders = self.placeholders.clone();
        for placeholder in &mut placeholders {
            placeholder.name = None;
            // The shape of a phrase is not cut at its line break, so any text has to do.
            if placeholder.ty.phrase().is_some() && placeholder.ty.spans_lines() {
                (placeholder.ty, placeholder.may_be_missing) = (SharedType::text(), true);
            }
        }
        Self {
            text: self.text.clone(),
            properties: Properties::new(&nodes, &placeholders, keeps_start, keeps_end),
            nodes,
            placeholders,
            span: self.span.clone(),
            items: Vec::new(),
            uses: self.uses.clone(),
        }
    }

    fn ways(&self, nodes: &[Node]) -> Ways {
        let (mut through, mut broken) = (Some(Vec::new()), Vec::new());
        for node in nodes {
            let (own, Some(before)) = (self.ways_through(node), through.take()) else { break };
            broken.push(own.broken.map(|way| joined(before.clone(), way)));
            through = own.through.map(|way| joined(before, way));
        }
        Ways { through, broken: either(broken) }
    }

    fn ways_through(&self, node: &Node) -> Ways {
        let whole = || Some(vec![node.clone()]);
        match &node.kind {
            NodeKind::LineBreak => Ways { through: None, broken: Some(Vec::new()) },
            NodeKind::Field(index) if self.placeholders[*index].ty.spans_lines() => {
                Ways { through: whole(), broken: whole() }
            }
            NodeKind::Literal(_) | NodeKind::Blanks | NodeKind::Field(_) | NodeKind::Mark(_) => {
                Ways { through: whole(), broken: None }
            }
            NodeKind::Alternatives(branches) => {
                let (mut through, mut broken) = (Vec::new(), Vec::new());
                for branch in branches {
                    let ways = self.ways(branch);
                    through.push(ways.through);
                    broken.push(ways.broken);
                }
                Ways { through: either(through), broken: either(broken) }
            }
        }
    }
}

fn joined(mut nodes: Vec<Node>, mut more: Vec<Node>) -> Vec<Node> {
    nodes.append(&mut more);
    nodes
}

/// Only whether a line matches is asked, so an empty way can go last.
fn either(ways: Vec<Option<Vec<Node>>>) -> Option<Vec<Node>> {
    let (mut branches, mut has_empty) = (Vec::new(), false);
    for way in ways {
        match way {
            Some(nodes) if nodes.is_empty() => has_empty = true,
            Some(nodes) => branches.push(nodes),
            None => {}
        }
    }
    if has_empty {
        branches.push(Vec::new());
    }
    if branches.len() < 2 {
        branches.pop()
    } else {
        Some(vec![Node { kind: NodeKind::Alternatives(branches), span: 0..0 }])
    }
}
