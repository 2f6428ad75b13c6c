//! Rule text to a tree.

mod field_type;
mod placeholder;
mod reference;

use std::mem;
use std::sync::Arc;

use crate::ast::{Mark, Node, NodeKind, Placeholder};
use crate::error::{Dialect, Error, ErrorKind, MAX_DEPTH, MAX_FIELDS, MAX_RULE_BYTES};
use crate::phrases::Phrases;
use crate::properties::Properties;
use crate::rule::{PhraseUse, Rule};
use crate::sort;
use crate::text::{Span, after_line_break, trim_line};
use crate::types::Form;
use crate::types::pattern::MAX_STATES_TIMES_FIELDS;

const MAX_ERRORS: usize = 8;

impl Rule {
    /// Parses one rule, and lists its independent faults in order of position.
    ///
    /// A rule with faults must not be matched. It still holds the placeholders that could be made
    /// out, so that the derive can stand in for its record.
    pub(crate) fn parse(text: &str, dialect: Dialect, phrases: &Phrases) -> (Self, Vec<Error>) {
        let text = trim_line(text);
        let ends = (text.starts_with("<^>"), text.ends_with("<$>"));
        let mut whole = Whole::new(text, dialect, phrases);
        let mut parser = Parser::new(text, 0, &mut whole);
        let outcome = match text.len() {
            0 => Err(Error::new(ErrorKind::EmptyRule, 0..0)),
            1..=MAX_RULE_BYTES => parser.run(),
            length => Err(Error::new(
                ErrorKind::TooLong,
                text.floor_char_boundary(MAX_RULE_BYTES)..length,
            )),
        };
        let (keeps_start, keeps_end) = (ends.0, ends.1 && parser.has_read_end);
        let mut tree = parser.finish();
        // A phrase or a constant may have left blanks at an end, where a trimmed line has none.
        let is_blanks = |at: &usize| matches!(tree.nodes[*at].kind, NodeKind::Blanks);
        let last = tree
            .nodes
            .iter()
            .rposition(|node| !node.is_mark())
            .filter(is_blanks)
            .filter(|_| !keeps_end);
        let first = tree
            .nodes
            .iter()
            .position(|node| !node.is_mark())
            .filter(is_blanks)
            .filter(|_| !keeps_start);
        for at in [last, first.filter(|_| first != last)].into_iter().flatten() {
            tree.nodes.remove(at);
        }
        whole.finish(tree.into_rule(0..text.len(), keeps_start, keeps_end), text, outcome)
    }
}

/// What a rule and the phrases in it share while they are parsed.
struct Whole<'p> {
    dialect: Dialect,
    phrases: &'p Phrases,
    errors: Vec<Error>,
    uses: Vec<PhraseUse>,
    /// Those of the uses that are being read, outermost first.
    open_uses: Vec<usize>,
    /// The offset that the next use gets.
    next_start: usize,
    /// The length of the rule, with the phrases so far written out.
    length: usize,
    /// The placeholders so far, records aside.
    fields: usize,
}

impl<'p> Whole<'p> {
    fn new(text: &str, dialect: Dialect, phrases: &'p Phrases) -> Self {
        let (errors, uses, open_uses) = Default::default();
        let length = text.len();
        Self {
            dialect,
            phrases,
            errors,
            uses,
            open_uses,
            next_start: length + 1,
            length,
            fields: 0,
        }
    }

    fn finish(
        mut self,
        mut rule: Rule,
        text: &str,
        outcome: Result<(), Error>,
    ) -> (Rule, Vec<Error>) {
        self.errors.extend(outcome.err());
        sort::by_key(&mut self.errors, |error| error.span.start);
        let uses = if self.uses.is_empty() { Arc::default() } else { self.uses.into() };
        give_text(&mut rule, text, &uses);
        (rule, self.errors)
    }
}

fn give_text(rule: &mut Rule, text: &str, uses: &Arc<[PhraseUse]>) {
    (rule.text, rule.uses) = (text.to_owned(), uses.clone());
    for (_, item) in &mut rule.items {
        give_text(item, text, uses);
    }
}

/// The parts of a rule or of a phrase.
#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    placeholders: Vec<Placeholder>,
    /// The placeholder of each list of phrases, and the rule for its items.
    items: Vec<(usize, Rule)>,
}

impl Tree {
    /// [`Whole::finish`] gives it its text.
    fn into_rule(self, span: Span, keeps_start: bool, keeps_end: bool) -> Rule {
        let Self { nodes, placeholders, items } = self;
        let properties = Properties::new(&nodes, &placeholders, keeps_start, keeps_end);
        Rule {
            text: String::new(),
            uses: Arc::default(),
            nodes,
            placeholders,
            properties,
            span,
            items,
        }
    }

    /// Roughly the size of the automata of its regexes.
    fn states(&self) -> u64 {
        let states = |field: &Placeholder| {
            if let Form::Pattern(states) = field.ty.form() { states } else { 0 }
        };
        self.placeholders.iter().map(states).sum()
    }
}

/// Reads the text of a rule, or of one use of a phrase. Its methods take places in that text.
struct Parser<'t, 'p> {
    text: &'t str,
    /// What the text's first byte has for its offset in spans.
    start: usize,
    whole: &'t mut Whole<'p>,
    /// Its nodes are those of the branch that is being read.
    tree: Tree,
    /// For each placeholder, how many open groups have it in a finished branch.
    in_other_branch: Vec<usize>,
    open: Vec<Open>,
    /// The brackets that are open around the phrase.
    outer_depth: usize,
    /// The character of the rule's text just before the phrase.
    before: Option<char>,
    /// Whether it has read a final `<$>`.
    has_read_end: bool,
}

/// A `[` or a `<(` that has not been closed.
struct Open {
    at: usize,
    /// The nodes before it.
    outer: Vec<Node>,
    /// The finished branches of a group. `None` for a `[`.
    branches: Option<Vec<Vec<Node>>>,
    /// The placeholders of those branches.
    finished: Span,
}

impl<'t, 'p> Parser<'t, 'p> {
    fn new(text: &'t str, start: usize, whole: &'t mut Whole<'p>) -> Self {
        let (tree, in_other_branch, open, outer_depth, before, has_read_end) = Default::default();
        Self { text, start, whole, tree, in_other_branch, open, outer_depth, before, has_read_end }
    }

    /// What has been read, as if no bracket were left open.
    fn finish(mut self) -> Tree {
        while let Some(Open { mut outer, branches, .. }) = self.open.pop() {
            for mut branch in branches.unwrap_or_default() {
                outer.append(&mut branch);
            }
            self.prepend(outer);
        }
        self.tree
    }

    fn span(&self, place: Span) -> Span {
        self.start + place.start..self.start + place.end
    }

    fn report(&mut self, kind: ErrorKind, place: Span) {
        self.whole.errors.push(Error::new(kind, self.span(place)));
    }

    /// Fails with a fault after which nothing more is worth reporting.
    fn run(&mut self) -> Result<(), Error> {
        let mut at = 0;
        while let Some(character) = self.text[at..].chars().next() {
            if self.whole.errors.len() >= MAX_ERRORS {
                return Ok(());
            }
            let in_group = self.open.iter().any(|open| open.branches.is_some());
            at = match (character, self.text.as_bytes().get(at + 1)) {
                ('\\', Some(b'[' | b']' | b'<' | b'>' | b'\\' | b' ')) => self.escape(at),
                ('\\', Some(b'|')) if in_group => self.escape(at),
                ('\\', Some(b'n')) if self.whole.dialect.is_multiline => {
                    self.line_break(at, at + 2)
                }
                ('\n' | '\r', _) => self
                    .line_break(at, after_line_break(self.text.as_bytes(), at).unwrap_or(at + 1)),
                (' ', _) => self.push(NodeKind::Blanks, at..self.after_spaces(at)),
                ('[', _) => self.open(at, None)? + 1,
                (']', _) => self.close_bracket(at),
                ('<', Some(b'(')) => self.open(at, Some(Vec::new()))? + 2,
                ('|', _) if in_group => self.end_branch(at..at + 1),
                (')', Some(b'>')) if in_group => self.close_group(at),
                ('<', Some(b'^' | b'$')) if self.text[at + 2..].starts_with('>') => {
                    self.line_end(at)
                }
                ('<', _) => self.placeholder(at)?,
                _ => {
                    let rest = &self.text[at + character.len_utf8()..];
                    let end =
                        self.text.len() - rest.trim_start_matches(char::is_alphanumeric).len();
                    self.literal(&self.text[at..end], at..end)
                }
            };
        }
        for open in &self.open {
            self.whole.errors.push(open.unclosed().shifted(self.start));
        }
        if self.tree.states() * self.tree.placeholders.len() as u64 > MAX_STATES_TIMES_FIELDS {
            let reason = "the regexes of this rule are together too large to compile";
            return Err(Error::new(ErrorKind::BadRegex(reason.into()), self.span(0..at)));
        }
        Ok(())
    }

    fn push(&mut self, kind: NodeKind, place: Span) -> usize {
        self.append(Node { kind, span: self.span(place.clone()) });
        place.end
    }

    /// Blanks next to blanks or to a line break are part of those, also across a phrase or a mark.
    fn append(&mut self, mut node: Node) {
        let nodes = &mut self.tree.nodes;
        if let NodeKind::Blanks | NodeKind::LineBreak = node.kind
            && let Some(last) = nodes.iter().rposition(|node| !node.is_mark())
        {
            match (&nodes[last].kind, &node.kind) {
                (NodeKind::Blanks | NodeKind::LineBreak, NodeKind::Blanks) => return,
                (NodeKind::Blanks, _) => {
                    let blanks = nodes.remove(last).span;
                    if blanks.end == node.span.start {
                        node.span.start = blanks.start;
                    }
                }
                _ => {}
            }
        }
        nodes.push(node);
    }

    fn prepend(&mut self, mut nodes: Vec<Node>) {
        nodes.append(&mut self.tree.nodes);
        self.tree.nodes = nodes;
    }

    fn literal(&mut self, more: &str, place: Span) -> usize {
        let span = self.span(place.clone());
        match self.tree.nodes.last_mut() {
            Some(Node { kind: NodeKind::Literal(text), span: so_far })
                if so_far.end == span.start =>
            {
                text.push_str(more);
                so_far.end = span.end;
                place.end
            }
            _ => self.push(NodeKind::Literal(more.into()), place),
        }
    }

    fn escape(&mut self, at: usize) -> usize {
        self.literal(&self.text[at + 1..at + 2], at..at + 2)
    }

    fn after_spaces(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(' ').len()
    }

    /// The spaces around a line break are part of it.
    fn line_break(&mut self, start: usize, end: usize) -> usize {
        self.push(NodeKind::LineBreak, start..self.after_spaces(end))
    }

    fn open(&mut self, at: usize, branches: Option<Vec<Vec<Node>>>) -> Result<usize, Error> {
        if self.outer_depth + self.open.len() >= MAX_DEPTH {
            return Err(Error::new(ErrorKind::TooDeep, self.span(at..at + 1)));
        }
        let (outer, first) = (mem::take(&mut self.tree.nodes), self.tree.placeholders.len());
        self.open.push(Open { at, outer, branches, finished: first..first });
        Ok(at)
    }

    fn close_bracket(&mut self, at: usize) -> usize {
        let Some(open) = self.open.pop_if(|open| open.branches.is_none()) else {
            self.report(ErrorKind::StrayBracket, at..at + 1);
            return self.literal("]", at..at + 1);
        };
        if open.at + 1 == at {
            self.report(ErrorKind::EmptyBrackets, open.at..at + 1);
        }
        let inside = mem::replace(&mut self.tree.nodes, open.outer);
        self.push(NodeKind::Alternatives(vec![inside, Vec::new()]), open.at..at + 1)
    }

    /// Ends a branch of the innermost group, at the `|` or the `)>` in `span`.
    fn end_branch(&mut self, span: Span) -> usize {
        while let Some(bracket) = self.open.pop_if(|open| open.branches.is_none()) {
            self.whole.errors.push(bracket.unclosed().shifted(self.start));
            self.prepend(bracket.outer);
        }
        if self.tree.nodes.is_empty() {
            self.report(ErrorKind::EmptyBranch, span.clone());
        }
        if let Some(Open { branches: Some(branches), finished, .. }) = self.open.last_mut() {
            branches.push(mem::take(&mut self.tree.nodes));
            self.in_other_branch[finished.end..].iter_mut().for_each(|groups| *groups += 1);
            finished.end = self.tree.placeholders.len();
        }
        span.end
    }

    fn close_group(&mut self, at: usize) -> usize {
        let end = self.end_branch(at..at + 2);
        let Some(Open { at: start, outer, branches, finished }) = self.open.pop() else {
            return end;
        };
        self.in_other_branch[finished].iter_mut().for_each(|groups| *groups -= 1);
        self.tree.nodes = outer;
        self.push(NodeKind::Alternatives(branches.unwrap_or_default()), start..end)
    }

    /// The character of the rule's text just before what is read next.
    fn last_character(&self) -> Option<char> {
        match self.tree.nodes.iter().rfind(|node| !node.is_mark()) {
            Some(Node { kind: NodeKind::Literal(text), .. }) => text.chars().last(),
            Some(_) => None,
            None => self.before.filter(|_| self.open.is_empty()),
        }
    }

    /// `<^>` or `<$>`.
    fn line_end(&mut self, at: usize) -> usize {
        let is_start = self.text[at..].starts_with("<^");
        let is_in_place = if is_start { at == 0 } else { at + 3 == self.text.len() };
        if !is_in_place || !self.whole.open_uses.is_empty() {
            self.report(ErrorKind::MisplacedEnd, at..at + 3);
        }
        self.has_read_end = !is_start;
        at + 3
    }

    fn placeholder(&mut self, at: usize) -> Result<usize, Error> {
        if let Some(reference) = self.reference(at) {
            return self.write_out(reference);
        }
        let read = placeholder::read(self.text, at, self.last_character(), self.whole.dialect);
        self.whole.errors.extend(read.error.map(|error| error.shifted(self.start)));
        match read.placeholder {
            Some(placeholder) => self.push_placeholder(Placeholder {
                span: self.span(placeholder.span),
                ..placeholder
            })?,
            None => _ = self.literal("<", at..read.end),
        }
        Ok(read.end)
    }

    fn push_placeholder(&mut self, placeholder: Placeholder) -> Result<(), Error> {
        let (index, span) = (self.tree.placeholders.len(), placeholder.span.clone());
        self.whole.fields += usize::from(!matches!(placeholder.mark, Some(Mark::Record { .. })));
        if self.whole.fields > MAX_FIELDS {
            return Err(Error::new(ErrorKind::TooManyFields, span));
        }
        let kind =
            if placeholder.mark.is_some() { NodeKind::Mark(index) } else { NodeKind::Field(index) };
        self.check_name(&placeholder);
        self.tree.placeholders.push(placeholder);
        self.in_other_branch.push(0);
        self.append(Node { kind, span });
        Ok(())
    }

    /// Reports a name that the same way through the rule already has.
    fn check_name(&mut self, placeholder: &Placeholder) {
        let mut earlier = self.tree.placeholders.iter().zip(&self.in_other_branch);
        // The fields of two records only clash if the records do.
        if let Some(name) = placeholder.name.as_ref().filter(|name| !name.contains('.'))
            && earlier.any(|(earlier, groups)| *groups == 0 && earlier.name == placeholder.name)
        {
            let repeated = ErrorKind::RepeatedName(name.clone());
            self.whole.errors.push(Error::new(repeated, placeholder.span.clone()));
        }
    }
}

impl Open {
    fn unclosed(&self) -> Error {
        match self.branches {
            Some(_) => Error::new(ErrorKind::UnclosedGroup, self.at..self.at + 2),
            None => Error::new(ErrorKind::UnclosedBracket, self.at..self.at + 1),
        }
    }
}
