//! Drafted kinds, in an order in which each can win.

mod phrases;
mod rule;
pub(super) mod toml;

use statistician_syntax::shadowing::{self, Entry};
use statistician_syntax::{self as syntax, Dialect};

use super::cluster::template::template;
use super::cluster::{Cluster, Purpose, cluster};
use super::names::{Namer, kind_name};
use super::tokens::Token;
use super::tokens::shapes::{Sample, Shapes};
use crate::book::{Book, Framing};
use crate::formats::Format;
use crate::rules::RuleSet;
use rule::write;

/// The lines of rarer templates go to one last kind that takes any line.
const MAX_KINDS: usize = 2000;

/// Rules for the lines that a [`Drafter`](super::Drafter) was given.
#[derive(Clone, Debug)]
pub struct Draft {
    pub(crate) base: Option<Book>,
    /// The base's envelope, or the header that was recognised.
    pub(crate) envelope: Option<String>,
    pub(crate) framing: Framing,
    pub(crate) kinds: Vec<NewKind>,
    /// The name and the text of each phrase that their rules use.
    pub(crate) phrases: Vec<(String, String)>,
    pub(super) stock_format: Option<Format>,
    pub(super) outside_envelope: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct NewKind {
    pub name: String,
    pub rule: String,
    pub sample: Sample,
}

/// A kind before it is known which example lands in it.
struct Candidate {
    kind: NewKind,
    specificity: usize,
    examples: Vec<(String, String)>,
}

impl Candidate {
    /// Whether its rule is valid, and takes the first line of each of its shapes.
    fn is_sound(&self) -> bool {
        RuleSet::new([&self.kind.rule])
            .is_ok_and(|rule| self.examples.iter().all(|example| rule.parse(&example.1).is_ok()))
    }
}

fn parse(rule: &str) -> Option<syntax::Rule> {
    let (mut kind, errors) = syntax::ParsedKind::parse([rule], Dialect::RUNTIME, |_| None);
    kind.rules.pop().filter(|_| errors.is_empty())
}

impl Draft {
    pub(super) fn new(
        base: Option<Book>,
        envelope: Option<String>,
        framing: Framing,
        shapes: &Shapes,
    ) -> Self {
        let header = envelope.as_deref().and_then(parse);
        let outer = base.as_ref().and_then(Book::outer);
        let outer_fields =
            outer.iter().flat_map(|book| book.kinds()).flat_map(|kind| kind.names().iter());
        let header_fields = header.iter().flat_map(|rule| rule.named().map(|(name, _)| name));
        let fields = Namer::avoiding(header_fields.chain(outer_fields));
        // The other book keeps the records that no kind takes.
        let mut candidates = candidates(shapes, &fields, outer.is_none());
        drop_unreachable(&mut candidates);
        choose_examples(&mut candidates);
        let mut names =
            Namer::avoiding(base.iter().flat_map(|book| book.kinds()).map(|kind| kind.name()));
        let named = |Candidate { kind, .. }| NewKind {
            name: names.unique(&kind.name),
            rule: kind.rule.replace('\n', r"\n"),
            ..kind
        };
        let mut kinds: Vec<NewKind> = candidates.into_iter().map(named).collect();
        // A second table of phrases cannot be appended to a book.
        let has_phrases = base
            .iter()
            .flat_map(|book| &book.outline.toml)
            .any(|text| text.contains("phrases") || text.contains("include"));
        Self {
            phrases: if has_phrases { Vec::new() } else { phrases::extract(&mut kinds) },
            kinds,
            base,
            envelope,
            framing,
            stock_format: None,
            outside_envelope: 0,
        }
    }

    /// The number of new kinds.
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether there are no new kinds.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// The stock format that fits the lines. None is looked for where a book has rules already.
    pub fn stock_format(&self) -> Option<Format> {
        self.stock_format
    }

    /// The number of lines that no kind can take, because the envelope of the extended book, the
    /// book that the draft is `within` or the header of its table does not fit them.
    pub fn outside_envelope(&self) -> u64 {
        self.outside_envelope
    }
}

/// A rule for each cluster, the most specific first, and if it `has_other` one for what is left.
fn candidates(shapes: &Shapes, fields: &Namer, has_other: bool) -> Vec<Candidate> {
    let mut candidates: Vec<_> = cluster(&shapes.shapes, Purpose::Rules)
        .iter()
        .map(|cluster| candidate(cluster, shapes, fields))
        .collect();
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.kind.sample.count));
    let rare = candidates.split_off(MAX_KINDS.min(candidates.len()));
    let (mut candidates, mut left): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(Candidate::is_sound);
    left.extend(rare);
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.specificity));
    let count =
        shapes.rest.count + left.iter().map(|candidate| candidate.kind.sample.count).sum::<u64>();
    if count > 0 && has_other {
        let rule = format!("<{}?>", fields.clone().unique("text"));
        let examples = shapes
            .rest
            .example
            .iter()
            .cloned()
            .chain(left.into_iter().flat_map(|candidate| candidate.examples));
        let kind = NewKind { name: "Other".into(), rule, sample: Sample { count, example: None } };
        candidates.push(Candidate { kind, specificity: 0, examples: examples.collect() });
    }
    candidates
}

fn candidate(cluster: &Cluster, shapes: &Shapes, fields: &Namer) -> Candidate {
    let members = || cluster.members.iter().map(|member| &shapes.shapes[*member]);
    let more = members().map(|shape| shape.more).max().unwrap_or_default();
    let most_digits = members().map(|shape| shape.most_digits).max().unwrap_or(0);
    let mut written = write(&template(cluster, &shapes.shapes), more, most_digits, fields.clone());
    if cluster.free_from.is_some() && !fields.has("text") && !written.rule.contains("<text") {
        written.rule = written.rule.replace("<value>", "<text>");
    }
    let words = cluster.key.iter().filter_map(Token::word);
    Candidate {
        kind: NewKind {
            name: kind_name(words),
            rule: written.rule,
            sample: Sample { count: cluster.lines, example: None },
        },
        specificity: written.specificity,
        examples: members().filter_map(|shape| shape.sample.example.clone()).collect(),
    }
}

/// Drops each rule whose lines an earlier one takes, and counts them there.
fn drop_unreachable(candidates: &mut Vec<Candidate>) {
    let rules: Vec<_> =
        candidates.iter().filter_map(|candidate| parse(&candidate.kind.rule)).collect();
    let entries: Vec<_> = rules.iter().map(|rule| Entry { rule, converter: None }).collect();
    for (later, earlier) in shadowing::unreachable(&entries).into_iter().rev() {
        let count = candidates.remove(later).kind.sample.count;
        candidates[earlier].kind.sample.count += count;
    }
}

fn choose_examples(candidates: &mut [Candidate]) {
    let Ok(rules) = RuleSet::new(candidates.iter().map(|candidate| &candidate.kind.rule)) else {
        return;
    };
    for (index, Candidate { kind, examples, .. }) in candidates.iter_mut().enumerate() {
        kind.sample.example = examples
            .drain(..)
            .find(|(_, message)| rules.parse(message).is_ok_and(|row| row.rule() == Some(index)));
    }
}
