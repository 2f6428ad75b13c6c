//! Compiles regexes that are made of parts which the parser has checked.

use regex::{CaptureLocations, Regex, RegexBuilder, RegexSet, RegexSetBuilder};
use statistician_syntax::divergence::MatchEnd;
use statistician_syntax::shape::CompactRegex;
use statistician_syntax::{REGEX_NESTING, Rule, to_regex};

const VALID: &str = "a checked rule translates to a valid regex";

#[derive(Debug)]
pub(crate) struct CompiledRegex {
    compact: CompactRegex,
    regex: Regex,
}

impl CompiledRegex {
    fn new(regex: String) -> Self {
        let compact = CompactRegex::new(regex);
        let mut builder = RegexBuilder::new(&compact.regex);
        let regex = builder.size_limit(usize::MAX).nest_limit(REGEX_NESTING).build().expect(VALID);
        Self { compact, regex }
    }

    #[cfg(feature = "suggest")]
    pub fn is_match(&self, text: &str) -> bool {
        self.groups(text).is_some()
    }

    /// The place of the match, and then of each group.
    pub fn groups(&self, text: &str) -> Option<CaptureLocations> {
        let mut groups = self.regex.capture_locations();
        self.regex.captures_read(&mut groups, &self.compact.text(text))?;
        Some(groups)
    }
}

pub(crate) fn of_rule(rule: &Rule) -> CompiledRegex {
    CompiledRegex::new(to_regex(rule))
}

pub(crate) fn of_rules<'r>(rules: impl Iterator<Item = &'r Rule>) -> RegexSet {
    let mut builder = RegexSetBuilder::new(rules.map(to_regex));
    builder.size_limit(usize::MAX).nest_limit(REGEX_NESTING).build().expect(VALID)
}

pub(crate) fn of_shape(regex: &str) -> MatchEnd {
    let regex = CompiledRegex::new(regex.into());
    Box::new(move |text| Some(regex.groups(text)?.get(0)?.1))
}
