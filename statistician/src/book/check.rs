//! The faults that do not keep a book from loading: unreachable rules and failing examples.

use statistician_syntax::caret;
use statistician_syntax::lint::lints;
use statistician_syntax::shadowing::{self, Entry};

use super::assemble::Assembly;
use super::loaded::Book;
use super::outline::Located;
use crate::rows::Row;
use crate::rules::Fault;

/// `book` holds what is sound in `assembly`.
pub(super) fn check(book: &Book, assembly: &Assembly) -> Vec<Fault> {
    let mut faults = unreachable_rules(book, assembly);
    // Behind a bad envelope or a bad rule, every example would fail for that one reason.
    if book.outline.envelope.is_some() == assembly.envelope.is_some() {
        let sound =
            book.outline.kinds.iter().zip(&assembly.kinds).filter(|kind| !kind.1.is_empty());
        for (kind, _) in sound {
            let fault = |example| example_fault(book, &kind.name.text, example);
            faults.extend(kind.examples.iter().filter_map(fault));
        }
    }
    faults
}

impl Book {
    /// What its rules allow but most likely do not mean, such as `[<level>]` for `\[<level>\]`.
    pub fn notes(&self) -> Vec<Fault> {
        notes(self)
    }
}

fn notes(book: &Book) -> Vec<Fault> {
    let envelope = book.envelope.iter().flat_map(|set| set.compiled()).zip(&book.outline.envelope);
    let rules =
        book.rules().compiled().iter().zip(book.outline.kinds.iter().flat_map(|kind| &kind.rules));
    let numbered = envelope.map(|rule| (None, rule)).chain((0..).map(Some).zip(rules));
    let notes = numbered.flat_map(|(number, (compiled, place))| {
        lints(compiled.rule()).map(move |lint| {
            let mut note =
                Fault::drawn(&lint.message, compiled.rule(), &lint.span).help(&lint.help);
            (note.rule, note.path) = (number, book.path.clone());
            place.blame(note)
        })
    });
    notes.collect()
}

fn unreachable_rules(book: &Book, assembly: &Assembly) -> Vec<Fault> {
    let mut numbers = 0..;
    let mut rules = Vec::new();
    for (kind, compiled) in book.outline.kinds.iter().zip(&assembly.kinds) {
        let written: Vec<_> = kind.rules.iter().zip(&mut numbers).collect();
        rules.extend(
            compiled
                .iter()
                .zip(written)
                .map(|(rule, (place, number))| (rule.rule(), place, number)),
        );
    }
    let entries: Vec<_> = rules.iter().map(|(rule, ..)| Entry { rule, converter: None }).collect();
    let fault = |(later, earlier): (usize, usize)| {
        let ((rule, place, number), (shadower, shadower_place, _)) = (rules[later], rules[earlier]);
        let message = format!(
            "unreachable rule: the rule on line {} takes all its lines",
            shadower_place.line
        );
        let mut fault = Fault::drawn(&message, rule, &(0..rule.text.len()))
            .detail(&format!("  after: {}", caret::head(&shadower.text, 68)))
            .help("the first rule that takes a line wins: move this one up, or remove it");
        fault.rule = Some(number);
        place.blame(fault)
    };
    shadowing::unreachable(&entries).into_iter().map(fault).collect()
}

impl Book {
    /// For each kind with details of which one takes the line: the index of the kind, and a row of
    /// the fields that the line would add to its open block.
    pub fn parse_detail(&self, line: &str) -> Vec<(usize, Row)> {
        let shapes = self.shapes.iter().flat_map(|shapes| &shapes.kinds).enumerate();
        let take = |(kind, details): (usize, &Self)| {
            let read =
                |text: &str| details.parse_by(text, &self.rules.clock).ok().map(Row::into_owned);
            Some((kind, self.with_message(line, read)?))
        };
        shapes.filter_map(|(kind, shape)| take((kind, shape.details.as_ref()?))).collect()
    }
}

fn example_fault(book: &Book, kind: &str, example: &Located) -> Option<Fault> {
    let is_detail =
        || book.parse_detail(&example.text).iter().any(|it| book.kinds[it.0].name() == kind);
    let fault = match book.parse(&example.text) {
        Ok(row) if row.kind() == Some(kind) => return None,
        Err(_) if is_detail() => return None,
        Ok(_) if book.message_mismatch(&example.text).is_some() && is_detail() => return None,
        Ok(_) if let Some(mismatch) = book.message_mismatch(&example.text) => {
            Fault::new(format_args!("no kind takes the message of an example of `{kind}`"))
                .detail(&format!("  {}", mismatch.explain()))
        }
        Ok(row) => {
            let taker =
                row.rule().and_then(|rule| book.rules().iter().nth(rule)).unwrap_or_default();
            Fault::new(format_args!(
                "an example of `{kind}` lands in `{}`",
                row.kind().unwrap_or_default()
            ))
            .detail(&format!("  line: {}", caret::head(&example.text, 68)))
            .detail(&format!("  rule: {}", caret::head(taker, 68)))
            .help("the first rule that takes a line wins: reorder the kinds, or narrow that rule")
        }
        Err(mismatch) => Fault::new(format_args!("an example of `{kind}` lands in no kind"))
            .detail(&format!("  {}", mismatch.explain())),
    };
    Some(example.blame(fault))
}
