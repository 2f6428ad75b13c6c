//! Writes out a phrase where a placeholder names it.
//!
//! A phrase is parsed on its own, so its brackets must balance, and its bars part no outer group.
//! Its tree then joins the rule's, or becomes a type, or becomes the rule for the items of a list.

use super::field_type::ListTail;
use super::placeholder::{assemble, find_close, identifier_length, is_field_name, is_identifier};
use super::{MAX_ERRORS, Parser, Tree, Whole};
use crate::ast::{Mark, Node, NodeKind, Placeholder};
use crate::error::{
    Dialect, Error, ErrorKind, MAX_PHRASE_DEPTH, MAX_PHRASE_USES, MAX_RULE_BYTES, MAX_WRITTEN_OUT,
};
use crate::phrases::Phrases;
use crate::properties::{Properties, part_neighbours};
use crate::rule::{PhraseUse, Rule};
use crate::text::Span;
use crate::translate;
use crate::types::SharedType;
use crate::types::phrase::PhraseType;

/// `<@phrase>`, `<name?:@phrase>` or `<name:@phrase, ...>`.
pub(super) struct Reference<'t> {
    place: Span,
    /// What stands before the `:`, if there is one.
    head: Option<&'t str>,
    phrase: &'t str,
    /// The whole type of a list, and its end.
    list: Option<(&'t str, ListTail)>,
}

impl Phrases {
    /// The first fault of each phrase that no rule has used so far, with the rule that draws it.
    pub fn faults_of_unused(&self, dialect: Dialect) -> Vec<(&str, Rule, Error)> {
        let mut faults = Vec::new();
        for name in self.names() {
            if faults.len() == MAX_ERRORS || self.get(name).is_some_and(|it| it.is_used.get()) {
                continue;
            }
            let mut whole = Whole::new("", dialect, self);
            let outcome = match is_identifier(name) {
                true => Parser::new("", 0, &mut whole).parse_phrase(name, 0..0).map(drop),
                false => Err(Error::new(ErrorKind::BadPhraseName(name.into()), 0..0)),
            };
            let (rule, errors) =
                whole.finish(Tree::default().into_rule(0..0, false, false), "", outcome);
            faults.extend(errors.into_iter().next().map(|error| (name, rule, error)));
        }
        faults
    }
}

impl<'t> Parser<'t, '_> {
    /// The reference whose `<` is at `at`, if that is one.
    pub(super) fn reference(&self, at: usize) -> Option<Reference<'t>> {
        let (text, dialect) = (self.text, self.whole.dialect);
        let rest = &text[at + 1..];
        let name = &rest[..identifier_length(rest)];
        let head = &rest[..name.len() + usize::from(rest[name.len()..].starts_with('?'))];
        let (head, from) = match rest.strip_prefix('@') {
            Some(_) => (None, at + 1),
            None if !rest[head.len()..].starts_with(":@") => return None,
            None if name == "_" || is_field_name(name, dialect) => {
                (Some(head), at + head.len() + 2)
            }
            None => return None,
        };
        let close = find_close(text, at, dialect)?;
        let written = &text[from..close];
        let (phrase, tail) = written[1..].split_at(identifier_length(&written[1..]));
        // With no such phrase, `<a:@b, ...>` is a list of text whose separator is `@b, `.
        let may_be_list =
            head.is_some() && (self.whole.phrases.get(phrase).is_some() || !tail.ends_with("..."));
        let list = ListTail::parse(tail).filter(|_| may_be_list).map(|tail| (written, tail));
        (is_identifier(phrase) && (tail.is_empty() || list.is_some())).then_some(Reference {
            place: at..close + 1,
            head,
            phrase,
            list,
        })
    }

    /// Returns where reading goes on.
    pub(super) fn write_out(&mut self, reference: Reference<'_>) -> Result<usize, Error> {
        let Reference { place, head, phrase, list } = reference;
        let parsed = self.parse_phrase(phrase, place.clone())?;
        let placeholder = head.map(|head| assemble(head, None, self.span(place.clone())));
        match (parsed, placeholder, list) {
            (None, None, _) => {}
            (None, Some(placeholder), _) => self.push_placeholder(placeholder)?,
            (Some((tree, _)), None, _) => self.graft(tree),
            (Some((tree, span)), Some(placeholder), Some((written, tail))) => {
                let list = tail.list_of(Some(type_of(phrase, &tree)), written);
                let list =
                    list.map_err(|error| error.shifted(placeholder.span.end - 1 - written.len()))?;
                // The rule for the items keeps a copy of the rule's text.
                self.whole.phrases.written_out.update(|bytes| bytes + self.whole.length);
                self.tree
                    .items
                    .push((self.tree.placeholders.len(), tree.into_rule(span, true, true)));
                self.push_placeholder(Placeholder { ty: list, is_typed: true, ..placeholder })?;
            }
            (Some((mut tree, _)), Some(placeholder), None)
                if placeholder.name.is_some() && !has_fields(&tree) =>
            {
                let properties = Properties::new(&tree.nodes, &tree.placeholders, false, false);
                self.whole
                    .errors
                    .extend(part_neighbours(&properties, &mut tree.placeholders, &|_| None).err());
                self.push_placeholder(Placeholder {
                    ty: type_of(phrase, &tree),
                    is_typed: true,
                    ..placeholder
                })?;
            }
            (Some((tree, _)), Some(placeholder), None) => self.nest(tree, placeholder, phrase)?,
        }
        Ok(place.end)
    }

    /// The tree of a phrase and the span of its text, unless a fault has been reported instead.
    fn parse_phrase(&mut self, name: &str, place: Span) -> Result<Option<(Tree, Span)>, Error> {
        let phrases = self.whole.phrases;
        let Some(phrase) = phrases.get(name) else {
            let advice = phrases.advice(name);
            self.report(ErrorKind::UnknownPhrase { written: name.into(), advice }, place);
            return Ok(None);
        };
        phrase.is_used.set(true);
        let (reference, start) = (self.span(place), self.whole.next_start);
        self.whole.enter(PhraseUse {
            name: phrase.name.clone(),
            text: phrase.text.clone(),
            start,
            reference,
        })?;
        let (outer_depth, before) = (self.outer_depth + self.open.len(), self.last_character());
        let mut parser =
            Parser { outer_depth, before, ..Parser::new(&phrase.text, start, self.whole) };
        if phrase.text.is_empty() {
            parser.report(ErrorKind::EmptyPhrase(name.into()), 0..0);
        }
        parser.run()?;
        let tree = parser.finish();
        self.whole.open_uses.pop();
        Ok(Some((tree, start..start + phrase.text.len())))
    }

    /// Adds a phrase whose fields go into the record that `placeholder` names, or are dropped.
    fn nest(
        &mut self,
        mut tree: Tree,
        placeholder: Placeholder,
        phrase: &str,
    ) -> Result<(), Error> {
        let Placeholder { ref name, may_be_missing, ref span, .. } = placeholder;
        let (ty, span) = (type_of(phrase, &tree), span.clone());
        for inner in &mut tree.placeholders {
            inner.name =
                name.as_ref().zip(inner.name.take()).map(|(outer, own)| format!("{outer}.{own}"));
        }
        let outer = may_be_missing.then(|| std::mem::take(&mut self.tree.nodes));
        if name.is_some() {
            let may_take_dash = may_be_missing && (ty.has_shape("-") || ty.has_shape(""));
            let mark = Some(Mark::Record { placeholders: tree.placeholders.len(), may_take_dash });
            self.push_placeholder(Placeholder { ty, is_typed: true, mark, ..placeholder })?;
        }
        self.graft(tree);
        if let Some(outer) = outer {
            let dash = vec![Node { kind: NodeKind::Literal("-".into()), span: span.clone() }];
            let branches = vec![std::mem::replace(&mut self.tree.nodes, outer), dash, Vec::new()];
            self.append(Node { kind: NodeKind::Alternatives(branches), span });
        }
        Ok(())
    }

    /// Adds the parts of a phrase, as if they had been read here.
    fn graft(&mut self, Tree { mut nodes, mut placeholders, items }: Tree) {
        let first = self.tree.placeholders.len();
        placeholders.iter().for_each(|placeholder| self.check_name(placeholder));
        self.tree.placeholders.append(&mut placeholders);
        self.in_other_branch.resize(self.tree.placeholders.len(), 0);
        for (index, item) in items {
            self.tree.items.push((first + index, item));
        }
        renumber(&mut nodes, first);
        for node in nodes {
            self.append(node);
        }
    }
}

impl Whole<'_> {
    /// Starts on a use of a phrase, unless that makes a circle or passes a limit.
    fn enter(&mut self, used: PhraseUse) -> Result<(), Error> {
        if let Some(first) =
            self.open_uses.iter().position(|open| self.uses[*open].name == used.name)
        {
            let mut names = Vec::new();
            for open in &self.open_uses[first..] {
                names.push(self.uses[*open].name.to_string());
            }
            names.push(used.name.to_string());
            return Err(Error::new(ErrorKind::CircleOfPhrases(names), used.reference));
        }
        self.length = (self.length + used.text.len()).saturating_sub(used.reference.len());
        let limit = if self.open_uses.len() == MAX_PHRASE_DEPTH {
            ErrorKind::PhrasesTooDeep
        } else if self.length > MAX_RULE_BYTES || self.uses.len() == MAX_PHRASE_USES {
            ErrorKind::TooLargeWrittenOut
        } else if self.phrases.written_out.get() + used.text.len() > MAX_WRITTEN_OUT {
            ErrorKind::AllTooLargeWrittenOut
        } else {
            self.phrases.written_out.update(|bytes| bytes + used.text.len() + used.reference.len());
            self.next_start += used.text.len() + 1;
            self.open_uses.push(self.uses.len());
            self.uses.push(used);
            return Ok(());
        };
        Err(Error::new(limit, used.reference))
    }
}

fn has_fields(tree: &Tree) -> bool {
    tree.placeholders.iter().any(|placeholder| placeholder.name.is_some())
}

fn type_of(phrase: &str, tree: &Tree) -> SharedType {
    SharedType::new(PhraseType {
        name: phrase.into(),
        regex: format!("(?:{})", translate::sequence(&tree.nodes, &tree.placeholders)),
        states: tree.states(),
        has_fields: has_fields(tree),
        spans_lines: has_line_break(&tree.nodes)
            || tree.placeholders.iter().any(|it| it.ty.spans_lines()),
    })
}

fn has_line_break(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| match &node.kind {
        NodeKind::LineBreak => true,
        NodeKind::Alternatives(branches) => branches.iter().any(|branch| has_line_break(branch)),
        NodeKind::Literal(_) | NodeKind::Blanks | NodeKind::Field(_) | NodeKind::Mark(_) => false,
    })
}

fn renumber(nodes: &mut [Node], first: usize) {
    for node in nodes {
        match &mut node.kind {
            NodeKind::Field(index) | NodeKind::Mark(index) => *index += first,
            NodeKind::Alternatives(branches) => {
                for branch in branches {
                    renumber(branch, first);
                }
            }
            NodeKind::Literal(_) | NodeKind::Blanks | NodeKind::LineBreak => {}
        }
    }
}
