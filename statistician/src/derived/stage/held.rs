//! Lines that are kept until their record is whole.

use std::borrow::Cow;
use std::sync::Arc;

use statistician_syntax::{ParsedField, Span};

use crate::convert::Clock;
use crate::derived::context::Context;
use crate::derived::fields::{Block, Fields};
use crate::explain::{ConversionError, Mismatch};
use crate::input::Line;
use crate::matcher::{Capture, RuleMatch};
use crate::rules::RuleSet;

/// Builds a record from the fields of its lines.
pub(crate) type Build<'b, 'l> = &'b mut dyn FnMut(&Fields<'l, '_>) -> Result<(), ConversionError>;

/// A line that borrows from a text in memory, or else owns its text.
#[derive(Clone)]
pub(crate) struct KeptLine<'t> {
    /// It has no text.
    place: Line<'static>,
    text: Cow<'t, str>,
}

impl<'t> KeptLine<'t> {
    pub fn new(line: Line<'_>, text: Cow<'t, str>) -> Self {
        let Line { number, count, flaw, .. } = line;
        Self { place: Line { count, flaw, ..Line::new(number, "") }, text }
    }

    pub fn line(&self) -> Line<'_> {
        Line { text: &self.text, ..self.place }
    }
}

/// A line that a rule has taken. Its values are good, and are converted again for each record, so
/// that their types need not be `Clone`.
pub(super) struct Held<'t> {
    pub line: KeptLine<'t>,
    pub rule: usize,
    /// The part of the line that the rule has seen.
    seen: Span,
    captures: Vec<Capture>,
    /// As it was when the line came, for its stamps to be read alike each time.
    clock: Clock,
    /// Whether its nested types needed the second pass.
    is_recut: bool,
}

impl<'t> Held<'t> {
    /// `text` is that of the line, of which `fields` have seen a part.
    pub fn new(line: KeptLine<'t>, text: &str, fields: &Fields<'_, '_>) -> Arc<Self> {
        let Fields { found, rules, context, .. } = fields;
        let start = found.line.as_ptr().addr() - text.as_ptr().addr();
        Arc::new(Self {
            line,
            rule: found.rule,
            seen: start..start + found.line.len(),
            captures: found.captures[..rules.compiled()[found.rule].width].to_vec(),
            clock: context.clock.clone(),
            is_recut: context.is_second_pass(),
        })
    }

    /// Whether the line gives a field a value.
    pub fn has(&self, rules: &'static RuleSet, field: usize) -> bool {
        let ParsedField { absence, is_flag, .. } =
            rules.compiled()[self.rule].owner.kind.fields[field];
        // A nested record that is always there has no capture to find.
        absence.is_none() && !is_flag
            || self.fields(&self.line.text, rules, &self.context()).find(field).is_some()
    }

    fn context(&self) -> Context<'_> {
        let context = Context::new(&self.clock, &self.line.text);
        if self.is_recut {
            context.start_second_pass();
        }
        context
    }

    fn fields<'l, 'f>(
        &'f self,
        text: &'l str,
        rules: &'static RuleSet,
        context: &'f Context<'f>,
    ) -> Fields<'l, 'f> {
        Fields::new(
            RuleMatch::new(self.rule, &text[self.seen.clone()], &self.captures),
            rules,
            context,
        )
    }
}

/// All the lines that a record is built from.
pub(crate) struct Parts<'t> {
    pub(super) rules: &'static RuleSet,
    /// Its first line, and then its details.
    pub(super) own: Vec<Arc<Held<'t>>>,
    /// Innermost first.
    pub(super) headings: Vec<Arc<Held<'t>>>,
    pub(super) carried: Vec<(usize, Arc<Held<'t>>)>,
}

impl<'t> Parts<'t> {
    /// The lines that are counted with the record. The cells of a row are not among them.
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.own.iter().map(|held| held.line.line()).filter(|line| line.count > 0)
    }

    /// The number of the input's lines that those stand for.
    pub fn line_count(&self) -> u64 {
        self.lines().map(|line| line.count).sum()
    }

    /// `text_of` gives the text of a line the lifetime that the record needs.
    pub fn build<'p, 'l>(
        &'p self,
        text_of: fn(&'p Cow<'t, str>) -> &'l str,
        build: Build<'_, 'l>,
    ) -> Result<(), Mismatch> {
        let all =
            || self.own.iter().chain(&self.headings).chain(self.carried.iter().map(|it| &it.1));
        let contexts: Vec<_> = all().map(|held| held.context()).collect();
        let fields = |(held, context): (&'p Arc<Held<'t>>, _)| {
            held.fields(text_of(&held.line.text), self.rules, context)
        };
        let lines: Vec<_> = all().zip(&contexts).map(fields).collect();
        let (own, rest) = lines.split_at(self.own.len());
        let (headings, carried) = rest.split_at(self.headings.len());
        let carried: Vec<_> =
            self.carried.iter().map(|it| it.0).zip(carried.iter().copied()).collect();
        let block = Block { details: &own[1..], headings, carried: &carried, is_whole: true };
        build(&Fields { block: Some(&block), ..own[0] }).map_err(|mut error| {
            if error.slot.is_some() {
                let reason = "a value that was good when its line was read does not convert again";
                error = ConversionError::incomplete(own[0].found.rule, own[0].found.line, reason);
            }
            self.rules.static_mismatch(&self.own[0].line.text, Some(error))
        })
    }
}
