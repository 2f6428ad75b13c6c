//! The clusters of some messages, as text for people rather than as rules.

use std::collections::HashMap;

use super::cluster::template::{Part, template};
use super::cluster::{Purpose, cluster};
use super::tokens::records::Record;
use super::tokens::shapes::Shapes;
use super::tokens::{PLURAL, Token};

/// The patterns of messages that each stand for so many lines, and the index of each one's pattern.
///
/// A pattern has the words of its messages, and a `*` for each part that varies. No two are the
/// same. They are in the order of their first messages.
pub(crate) fn patterns(messages: &[(&str, u64)]) -> (Vec<String>, Vec<usize>) {
    let mut shapes = Shapes::default();
    shapes.keeps_outcomes = true;
    let add = |&(message, lines): &(&str, u64)| {
        shapes.add(&Record { example: None, message: message.trim(), more: "", lines })
    };
    let places: Vec<Option<usize>> = messages.iter().map(add).collect();
    shapes.finish();

    let (mut texts, mut clusters_of_shapes) = (Vec::new(), vec![0; shapes.shapes.len()]);
    for (index, cluster) in cluster(&shapes.shapes, Purpose::Patterns).iter().enumerate() {
        texts.push(text(&template(cluster, &shapes.shapes)));
        cluster.members.iter().for_each(|shape| clusters_of_shapes[*shape] = index);
    }

    let (mut patterns, mut known) = (Vec::new(), HashMap::new());
    let index = |(place, (message, _)): (Option<usize>, &(&str, u64))| {
        let without_shape = if message.trim().is_empty() { "" } else { "*" };
        let text = place.map_or(without_shape, |shape| &texts[clusters_of_shapes[shape]]);
        *known.entry(text).or_insert_with(|| {
            patterns.push(text.to_owned());
            patterns.len() - 1
        })
    };
    let indexes = places.into_iter().zip(messages).map(index).collect();
    (patterns, indexes)
}

fn text(parts: &[Part]) -> String {
    let mut text = String::new();
    for part in parts {
        match part {
            Part::Fixed(Token::Word(word)) => text.push_str(word),
            Part::Fixed(Token::Mark(mark)) => text.push(*mark),
            Part::Fixed(Token::Blanks) => text.push(' '),
            Part::Optional(inner) if matches!(inner[..], [Part::Fixed(PLURAL)]) => text.push('s'),
            _ if text.ends_with('*') => {}
            Part::Optional(inner) if matches!(inner[..], [Part::Fixed(Token::Blanks), ..]) => {
                text.push_str(" *");
            }
            Part::Fixed(Token::Value) | Part::Field(_) | Part::Optional(_) => text.push('*'),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::patterns;

    #[test]
    fn how_something_ended_is_never_a_star() {
        let states = ["warm", "cold", "busy", "idle", "spare", "down", "degraded"];
        let mut messages = states.map(|state| format!("the pool is {state} now")).to_vec();
        messages.extend(["200", "timeout"].map(|status| format!("call 7 has status {status}")));
        messages.extend(["ok", "failed"].map(|result| format!("pay user=ada result={result}")));
        let (texts, _) = patterns(&Vec::from_iter(messages.iter().map(|it| (it.as_str(), 3))));
        let expected = [
            "the pool is * now",
            "the pool is down now",
            "the pool is degraded now",
            "call * has status *",
            "call * has status timeout",
            "pay user=* result=ok",
            "pay user=* result=failed",
        ];
        assert_eq!(texts, expected);
    }

    #[test]
    fn values_are_stars_and_wording_keeps_messages_apart() {
        let messages = [
            "job 7 finished",
            "job 8 failed",
            "job 9 finished",
            "job 9 finished with errors",
            "",
            "lost 192.0.2.7:80 after 3 probes",
            "lost 192.0.2.9:443 after 1 probe",
        ];
        let (texts, indexes) = patterns(&messages.map(|message| (message, 3)));
        let expected = [
            "job * finished",
            "job * failed",
            "job * finished with errors",
            "",
            "lost *:* after * probes",
        ];
        assert_eq!(
            (texts, indexes),
            (expected.map(String::from).into(), vec![0, 1, 0, 2, 3, 4, 4])
        );
    }
}
