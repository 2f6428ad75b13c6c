//! The part of a rule that the first line of a record has to match.

use crate::ast::{Node, NodeKind};
use crate::parse::Rule;
use crate::properties::Properties;
use crate::sort;

/// The ways through some nodes. `None` where there is no such way.
struct Ways {
    /// Those that meet no line break.
    through: Option<Vec<Node>>,
    /// Those that meet one, up to it.
    broken: Option<Vec<Node>>,
}

impl Rule {
    /// The rule up to the first line break on each way through it, with all its values dropped.
    #[must_use]
    pub fn first_line(&self) -> Self {
        let Ways { through, broken } = self.ways(&self.nodes);
        let nodes = either(broken.into_iter().chain(through)).unwrap_or_default();
        let mut placeholders = self.placeholders.clone();
        placeholders.iter_mut().for_each(|placeholder| placeholder.name = None);
        Self {
            text: self.text.clone(),
            properties: Properties::new(&nodes, &placeholders),
            nodes,
            placeholders,
        }
    }

    fn ways(&self, nodes: &[Node]) -> Ways {
        let (mut through, mut broken) = (Some(Vec::new()), Vec::new());
        for node in nodes {
            let (own, Some(before)) = (self.ways_through(node), through.take()) else { break };
            broken.extend(own.broken.map(|way| [&before[..], &way].concat()));
            through = own.through.map(|way| before.into_iter().chain(way).collect());
        }
        Ways { through, broken: either(broken.into_iter()) }
    }

    fn ways_through(&self, node: &Node) -> Ways {
        let whole = || Some(vec![node.clone()]);
        match &node.kind {
            NodeKind::LineBreak => Ways { through: None, broken: Some(Vec::new()) },
            NodeKind::Field(index) if self.placeholders[*index].ty.spans_lines() => {
                Ways { through: whole(), broken: whole() }
            }
            NodeKind::Literal(_) | NodeKind::Blanks | NodeKind::Field(_) => {
                Ways { through: whole(), broken: None }
            }
            NodeKind::Alternatives(branches) => {
                let (through, broken): (Vec<_>, Vec<_>) = branches
                    .iter()
                    .map(|branch| self.ways(branch))
                    .map(|ways| (ways.through, ways.broken))
                    .unzip();
                Ways {
                    through: either(through.into_iter().flatten()),
                    broken: either(broken.into_iter().flatten()),
                }
            }
        }
    }
}

/// Only whether a line matches is asked, so an empty way can go last.
fn either(ways: impl Iterator<Item = Vec<Node>>) -> Option<Vec<Node>> {
    let mut ways: Vec<_> = ways.collect();
    sort::by_key(&mut ways, Vec::is_empty);
    ways.dedup_by(|one, other| one.is_empty() && other.is_empty());
    if ways.len() < 2 {
        ways.pop()
    } else {
        Some(vec![Node { kind: NodeKind::Alternatives(ways), span: 0..0 }])
    }
}
