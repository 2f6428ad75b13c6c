//! The rules that have matched a line without taking it, and which to try next.

use std::num::NonZeroU32;

use statistician_syntax::trim_line;

use crate::explain::ConversionError;
use crate::matcher::{Matcher, RuleMatch, Scratch};

#[derive(Debug, Default)]
pub(crate) struct Attempts {
    pub first_error: Option<ConversionError>,
    /// Whether a field has failed that might take another cut of the line.
    pub may_recut: bool,
    next_rule: u32,
    /// The last rule that matched, and how many of the line's last tabs it is to keep next.
    more_tabs: Option<(u32, NonZeroU32)>,
}

impl Attempts {
    #[inline]
    pub fn starting_at(rule: usize) -> Self {
        Self { next_rule: rule as u32, ..Self::default() }
    }

    /// Goes on with the rule after this one.
    pub fn skip(&mut self, rule: usize) {
        self.next_rule = rule as u32 + 1;
    }

    #[cold]
    pub fn add(&mut self, error: ConversionError) {
        self.skip(error.rule);
        self.may_recut |= error.may_recut();
        self.first_error.get_or_insert(error);
    }

    /// The first rule that matches the line and has not been tried.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_match<'l, 's>(
        &mut self,
        matcher: &Matcher,
        line: &'l str,
        scratch: &'s mut Scratch,
    ) -> Option<RuleMatch<'l, 's>> {
        let trimmed = trim_line(line);
        let (rule, line) = if trimmed.len() < line.len() && matcher.keeps_tabs {
            self.next_with_tabs(matcher, line, scratch)?
        } else {
            (matcher.next_rule(trimmed, self.next_rule as usize, scratch)?, trimmed)
        };
        Some(scratch.last_match(rule, line))
    }

    /// Some rules see the blanks at the ends of a line, so each trims it in its own way.
    #[cold]
    fn next_with_tabs<'l>(
        &mut self,
        matcher: &Matcher,
        line: &'l str,
        scratch: &mut Scratch,
    ) -> Option<(usize, &'l str)> {
        let more_tabs =
            self.more_tabs.take().map(|(rule, count)| (rule as usize, count.get() as usize));
        let (first_rule, first_count) = more_tabs.unwrap_or((self.next_rule as usize, 0));
        for (index, compiled) in matcher.rules().iter().enumerate().skip(first_rule) {
            let spans = compiled.rule().trimmings(line).enumerate();
            for (count, span) in spans.skip(if index == first_rule { first_count } else { 0 }) {
                let text = &line[span];
                if matcher.rule_matches(index, text, scratch) {
                    self.more_tabs =
                        Some((index as u32, NonZeroU32::MIN.saturating_add(count as u32)));
                    return Some((index, text));
                }
            }
        }
        None
    }
}
