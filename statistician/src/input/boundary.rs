//! Which lines start a record.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use statistician_syntax::trim;

#[cfg(feature = "threads")]
use super::split::{split_blocks, take_line};
use super::starts::{numbered_part, starts_like_record, starts_with_stamp};

/// The rules that a record's first line may fit.
pub(crate) trait StartRules: Debug + Send + Sync + RefUnwindSafe {
    /// The index of the first that has the shape of the line.
    fn first_fit(&self, line: &str) -> Option<usize>;

    /// Whether the rule with this index takes only records of several lines.
    fn needs_several_lines(&self, rule: usize) -> bool;
}

/// Where records of several lines start.
#[derive(Clone, Debug)]
pub(crate) enum Boundary {
    /// At a line that fits one of these.
    Matched(Arc<dyn StartRules>),
    /// The same, unless the line before fits an earlier one.
    Listed(Arc<dyn StartRules>),
    /// At a line that fits one of these, or that starts as the records of any log do.
    Stamped(Arc<dyn StartRules>),
    Indented,
    Paragraph,
}

/// All that a boundary needs to know of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Class {
    /// Also what stands before the first line.
    #[default]
    Blank,
    /// It may start a record, by the rule with this index.
    Opening(usize),
    /// The same, and that rule needs the next line too.
    Unfinished(usize),
    /// It starts a record, whatever stands before it.
    Stamped,
    /// A line of the message with this number, and whether it is the first.
    Part(u32, bool),
    Other,
}

impl Class {
    #[inline]
    fn of_stamped(line: &str, rules: &dyn StartRules) -> Self {
        let part = || numbered_part(line).map(|(message, is_first)| Self::Part(message, is_first));
        if line.starts_with('\t') {
            Self::Other
        } else if starts_with_stamp(line) {
            part().unwrap_or(Self::Stamped)
        } else if let Some(rule) = rules.first_fit(line) {
            let own =
                if rules.needs_several_lines(rule) { Self::Unfinished } else { Self::Opening };
            part().unwrap_or(own(rule))
        } else if starts_like_record(line) {
            Self::Opening(usize::MAX)
        } else {
            Self::Other
        }
    }
}

impl Boundary {
    #[inline]
    pub(super) fn class(&self, line: &str) -> Class {
        let rule = match self {
            _ if trim(line).is_empty() => return Class::Blank,
            Self::Matched(rules) | Self::Listed(rules) => rules.first_fit(line),
            Self::Stamped(rules) => return Class::of_stamped(line, &**rules),
            Self::Indented => (!line.starts_with([' ', '\t'])).then_some(0),
            Self::Paragraph => Some(0),
        };
        rule.map_or(Class::Other, Class::Opening)
    }

    #[inline]
    pub(super) fn is_between(&self, before: Class, after: Class) -> bool {
        match (self, before, after) {
            (_, _, Class::Blank | Class::Other) => false,
            (Self::Paragraph, ..) => before == Class::Blank,
            (Self::Listed(_), Class::Opening(earlier), Class::Opening(rule))
            | (_, Class::Unfinished(earlier), Class::Opening(rule) | Class::Unfinished(rule)) => {
                rule <= earlier
            }
            (_, Class::Part(earlier, _), Class::Part(message, false)) => message != earlier,
            _ => true,
        }
    }

    /// Cuts `text` into blocks of whole records, each but the last of at least `size` bytes.
    #[cfg(feature = "threads")]
    pub fn blocks<'t>(&self, mut text: &'t str, size: usize) -> impl Iterator<Item = &'t str> {
        std::iter::from_fn(move || {
            let least = split_blocks(text, size).next()?;
            let (mut rest, mut before) = (&text[least.len()..], None);
            let end = loop {
                let end = text.len() - rest.len();
                let Some(line) = take_line(&mut rest) else { break end };
                let class = self.class(line);
                if before.replace(class).is_some_and(|before| self.is_between(before, class)) {
                    break end;
                }
            };
            let block;
            (block, text) = text.split_at(end);
            Some(block)
        })
    }
}
