//! A stock format's header as the envelope of a draft, which has no phrases.

use crate::book::Book;
use crate::rows::Row;
use crate::rules::RuleSet;
use crate::schema::Value;

/// The book's envelope, or else the header of the lines that `rule` takes.
///
/// A draft has one envelope for all lines to come. So of the layouts that find the same values in
/// such a line, this picks the last, which is the most general.
pub(super) fn of(book: &Book, rule: usize, lines: &[&str]) -> Option<String> {
    if let Some(envelope) = book.envelope() {
        return Some(written_out(book, envelope));
    }
    let is_typical = |line: &&&str| book.parse(line).is_ok_and(|row| row.rule() == Some(rule));
    let line: &str = lines.iter().find(is_typical)?;
    if let Some(outer) = book.outer() {
        return of(outer, outer.parse(line).ok()?.rule()?, lines);
    }
    let count = |envelope: &String| Some(filled(&RuleSet::new([envelope]).ok()?.parse(line).ok()?));
    let own: String = as_envelope(book, book.rules().iter().nth(rule)?)?;
    let mut later = book.rules().iter().skip(rule + 1).rev().filter_map(|it| as_envelope(book, it));
    let wanted: Option<usize> = count(&own);
    later.find(|it| wanted.is_some() && count(it) == wanted).or(Some(own))
}

fn filled(row: &Row<Value<'_>>) -> usize {
    row.values().iter().filter(|value| !value.is_null()).count()
}

/// `None` unless the rule ends in its message.
fn as_envelope(book: &Book, rule: &str) -> Option<String> {
    let endings = ["<@message>", "<message?>", "<message>", "<message?:text>", "<message:text>"];
    let header: &str = endings.into_iter().find_map(|ending| rule.strip_suffix(ending))?;
    Some(written_out(book, header) + "<message?>")
}

/// The stock books use their phrases only as `<@name>`.
fn written_out(book: &Book, text: &str) -> String {
    let Some((before, rest)) = text.split_once("<@") else { return text.into() };
    let (name, after) = rest.split_once('>').unwrap_or((rest, ""));
    let phrase = book.outline.phrases.iter().find(|phrase| phrase.name == name);
    let phrase: &str = phrase.map_or("", |phrase| &phrase.text.text);
    [before.into(), written_out(book, phrase), written_out(book, after)].concat()
}
