//! The words that stand around a field.

use super::step::Step;
use crate::suggest::cluster::template::Field;
use crate::suggest::names::field_name;
use crate::suggest::sorts::Sort;
use crate::suggest::tokens::Token;
use crate::suggest::tokens::values::Typing;
use crate::suggest::vocabulary::{is_among, is_verb};

/// They join a name to its value, as in `limit is set to 5`.
const LINKS: &str = "is was are were now set changed to of";
const UNITS_OF_TIME: [(&str, &str); 3] = [
    ("ms", "millisecond milliseconds millis msec msecs"),
    ("us", "microsecond microseconds usec usecs"),
    ("ns", "nanosecond nanoseconds nsec nsecs"),
];

/// A field in its rule.
pub(in crate::suggest) struct Place<'p> {
    pub field: &'p Field,
    pub typing: Typing<'p>,
    pub before: &'p [Step<'p>],
    pub after: &'p [Step<'p>],
    /// That of the field before it.
    pub last_name: &'p str,
}

/// A word beside a field, and the marks between them.
pub(in crate::suggest) struct Neighbour<'p> {
    pub word: &'p str,
    pub marks: String,
}

/// The words next to a field, nearest first, up to another field.
fn neighbours<'p>(steps: impl Iterator<Item = &'p Step<'p>>) -> Vec<Neighbour<'p>> {
    let (mut found, mut marks) = (Vec::new(), String::new());
    for step in steps.take(16) {
        match step {
            Step::Field(_) => break,
            Step::Fixed(Token::Word(word)) => {
                found.push(Neighbour { word, marks: std::mem::take(&mut marks) })
            }
            Step::Fixed(Token::Mark(mark)) => marks.push(*mark),
            Step::Fixed(_) | Step::Bracket(_) => {}
        }
    }
    found
}

impl Neighbour<'_> {
    /// Whether no more than an opening bracket, a quote or a sign parts it from what follows it.
    pub fn introduces(&self) -> bool {
        self.marks.chars().all(|mark| "=:([{<\"'#@-".contains(mark))
    }

    fn noun(&self) -> Option<String> {
        field_name(self.word).filter(|name| name.len() > 1 && !is_verb(name))
    }
}

impl<'p> Place<'p> {
    pub fn earlier(&self) -> Vec<Neighbour<'p>> {
        neighbours(self.before.iter().rev())
    }

    /// The words that follow it in its phrase, unless they are the key of the next field.
    pub fn later(&self) -> Vec<&'p str> {
        let after = match self.after {
            [Step::Bracket('['), ..] => self
                .after
                .splitn(2, |step| matches!(step, Step::Bracket(']')))
                .nth(1)
                .unwrap_or_default(),
            [Step::Fixed(Token::Mark(']')), after @ ..] | after => after,
        };
        let all = neighbours(after.iter());
        let mut words: Vec<_> =
            all.iter().take_while(|it| matches!(&*it.marks, "" | "s")).map(|it| it.word).collect();
        let after_words = after
            .iter()
            .skip(1)
            .find(|step| !matches!(step, Step::Fixed(Token::Word(_) | Token::Blanks)));
        let is_key = matches!(after_words, Some(Step::Fixed(Token::Mark('=' | ':'))));
        words.truncate(words.len().saturating_sub(is_key.into()));
        if words.get(1).is_some_and(|word| is_among(word, "is was")) { Vec::new() } else { words }
    }

    pub fn is_number(&self) -> bool {
        self.typing.ty.starts_with(['u', 'f'])
            || matches!(self.typing.ty, "i64" | "i128")
            || self.typing.ty.is_empty() && self.sort() == Sort::Number
    }

    pub fn sort(&self) -> Sort {
        self.field.values.sort()
    }

    /// The unit of a number before a word that `duration` does not know, such as `msecs`.
    pub fn unit_of_time(&self) -> Option<&'static str> {
        let word = *self.later().first().filter(|_| self.field.values.is_bare_number())?;
        UNITS_OF_TIME.iter().find(|unit| is_among(word, unit.1)).map(|unit| unit.0)
    }

    /// The noun before it, as in `port 22` or `limit is 5`, and then that with the word before it.
    pub fn noun(&self) -> Vec<String> {
        let earlier = self.earlier();
        let mut words =
            earlier.iter().take_while(|it| it.introduces() || it.marks == ",").peekable();
        let mut links = Vec::new();
        while let Some(link) = words.next_if(|it| is_among(it.word, LINKS)) {
            links.push(link.word);
        }
        // `progress of job_1` and `route to host_1` name something else.
        let is_link = !matches!(links[..], ["to"])
            && (self.is_number() || self.field.values.is_quantity() || !links.contains(&"of"));
        let Some(noun) = words.next().filter(|_| is_link).and_then(Neighbour::noun) else {
            return Vec::new();
        };
        let adjective =
            words.next().filter(|it| it.marks.is_empty()).and_then(|it| field_name(it.word));
        let longer = adjective.map(|adjective| format!("{adjective}_{noun}"));
        [noun].into_iter().chain(longer).collect()
    }

    pub fn last_word(&self) -> Option<&'p str> {
        self.earlier().first().filter(|it| it.introduces()).map(|it| it.word)
    }

    /// `source` after `from`, and `target` after `to`.
    pub fn role(&self) -> Option<&'static str> {
        match &*self.last_word()?.to_lowercase() {
            "from" => Some("source"),
            "to" | "into" => Some("target"),
            "via" | "through" => Some("route"),
            "because" => Some("reason"),
            _ => None,
        }
    }

    pub fn follows_call(&self) -> bool {
        self.earlier().first().is_some_and(|it| it.marks.contains(')'))
    }

    /// `file`, for `3 file(s)` or `3 new file(s)`.
    pub fn before_plural_in_brackets(&self) -> Option<&'p str> {
        let later = neighbours(self.after.iter());
        let at = later.iter().take(3).position(|it| it.word == "s" && it.marks == "(")?;
        later[..at].last().map(|it| it.word)
    }
}
