//! An expression that has been checked, and is ready for the records of every kind.

use super::node::Node;
use crate::filter::test::Type;

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "query"), expect(dead_code))]
pub(crate) struct Program {
    pub text: String,
    /// One of each for each kind.
    pub nodes: Vec<Node>,
    pub types: Vec<Type>,
    /// Its names that no rule declares, and its single tests. They show why an answer is empty.
    pub keys: Vec<Probe>,
    pub tests: Vec<Probe>,
}

/// A part of a program.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "query"), expect(dead_code))]
pub(crate) struct Probe {
    pub text: String,
    /// The left side, if it is a test.
    pub subject: String,
    /// Whether it stands under a `not`.
    pub is_negated: bool,
    pub nodes: Vec<Node>,
}

impl Probe {
    pub fn new(text: &str, subject: &str, nodes: Vec<Node>) -> Self {
        Self { text: text.into(), subject: subject.into(), is_negated: false, nodes }
    }
}

#[cfg(feature = "query")]
impl Program {
    /// The type that all kinds with a value share, or else `Open`.
    pub fn shared_type(&self) -> Type {
        let mut types = self.types.iter().copied().filter(|ty| *ty != Type::Absent);
        let first = types.next().unwrap_or(Type::Open);
        if types.all(|ty| ty == first) { first } else { Type::Open }
    }

    /// The test that both tests hold.
    pub fn and(self, other: Self) -> Self {
        let nodes = self
            .nodes
            .into_iter()
            .zip(other.nodes)
            .map(|both| Node::And(<[_; 2]>::from(both).into()));
        Self { text: format!("{} and {}", self.text, other.text), nodes: nodes.collect(), ..self }
    }

    pub fn any_node(&self, is_it: impl Fn(&Node) -> bool) -> bool {
        let mut is_found = false;
        self.nodes.iter().for_each(|root| root.visit(&mut |node| is_found |= is_it(node)));
        is_found
    }

    pub fn any_test(&self, is_it: fn(&crate::filter::test::Test) -> bool) -> bool {
        self.any_node(|node| matches!(node, Node::Test(_, tests) if tests.iter().any(is_it)))
    }

    /// Whether it compares a time to one that was written, so that it depends on the zone.
    pub fn compares_times(&self) -> bool {
        self.any_test(|test| test.has_time())
    }

    /// The time that it compares to, if it is a bound.
    pub fn time(&self) -> Option<crate::schema::Value<'static>> {
        self.nodes
            .iter()
            .find_map(|node| if let Node::Test(_, tests) = node { tests[0].time() } else { None })
    }

    /// Whether it needs to know the day of the log's first record.
    pub fn needs_first_day(&self) -> bool {
        self.any_test(|test| test.has_time_of_day())
    }

    /// Visits the position of each field that it reads in a kind, with the keys if it reads only a part.
    pub fn reads(&self, kind: usize, visit: &mut dyn FnMut(usize, Option<&str>)) {
        self.nodes[kind].visit(&mut |node| {
            let (common, which) = match node {
                Node::Field(field) => return visit(*field, None),
                Node::Path(path) => {
                    return visit(path.field(), Some(path.keys()).filter(|it| !it.is_empty()));
                }
                Node::Time(common) => (common, 0),
                Node::Level(common) => (common, 1),
                Node::Message(common) => (common, 2),
                _ => return,
            };
            common.fields(kind)[which].iter().for_each(|field| visit(*field, None));
        });
    }
}
