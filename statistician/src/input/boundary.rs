//! Which lines start a record.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use statistician_syntax::trim;

#[cfg(feature = "threads")]
use super::split::{split_blocks, take_line};

/// The rules that a record's first line may fit.
pub(crate) trait StartRules: Debug + Send + Sync + RefUnwindSafe {
    /// The index of the first that has the shape of the line.
    fn first_fit(&self, line: &str) -> Option<usize>;
}

/// Where records of several lines start.
#[derive(Clone, Debug)]
pub(crate) enum Boundary {
    /// At a line that fits one of these.
    Matched(Arc<dyn StartRules>),
    /// The same, unless the line before fits an earlier one.
    Listed(Arc<dyn StartRules>),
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
    Other,
}

impl Boundary {
    #[inline]
    pub(super) fn class(&self, line: &str) -> Class {
        let rule = match self {
            _ if trim(line).is_empty() => return Class::Blank,
            Self::Matched(rules) | Self::Listed(rules) => rules.first_fit(line),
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
            (Self::Listed(_), Class::Opening(earlier), Class::Opening(rule)) => rule <= earlier,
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
