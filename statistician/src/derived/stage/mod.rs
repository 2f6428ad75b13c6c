//! The ordered stage of derived types: headings, blocks, carried values and tables.
//!
//! It is shown the lines of one log in order, and tells of each exactly once. It knows no record's
//! type: a caller's function tests the values of each line, and later builds the record from them.

mod held;
#[cfg(feature = "table")]
mod rows;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use held::Held;
pub(crate) use held::{Build, KeptLine, Parts};

use super::context::Context;
use super::fields::{Block, Fields};
use super::recut::recut;
use crate::convert::Timeline;
use crate::explain::{Cause, ConversionError, Mismatch};
use crate::input::Line;
use crate::matcher::{Role, Roles, RuleMatch};
use crate::rules::{Attempts, RuleSet};

/// Builds and drops a record that borrows nothing.
pub(crate) type Test = for<'l> fn(&Fields<'l, '_>) -> Result<(), ConversionError>;

/// What has become of some lines.
pub(crate) enum Outcome<'t> {
    Blank {
        lines: u64,
    },
    /// They are matched, but give no record.
    Passed {
        lines: u64,
    },
    /// It may yet lack a value, or fail its check.
    Record(Parts<'t>),
    /// There is no mismatch if the line has a flaw.
    Unmatched(KeptLine<'t>, Option<Mismatch>),
}

pub(crate) struct Stage<'t> {
    rules: &'static RuleSet,
    kinds: Vec<Kind<'t>>,
    /// The lines of the block that more details can join.
    open: Vec<Arc<Held<'t>>>,
    /// Whether they have given each field a value.
    given: Vec<bool>,
    /// Their bytes, and the most that they may have.
    open_bytes: usize,
    limit: usize,
    #[cfg(feature = "table")]
    rows: Option<rows::Rows>,
    pub outcomes: VecDeque<Outcome<'t>>,
}

/// What earlier lines have left for the records of one kind.
struct Kind<'t> {
    /// The index of its first rule.
    first: usize,
    roles: &'static Roles,
    /// The last line of each heading.
    headings: Vec<Option<Arc<Held<'t>>>>,
    /// For each carried field, the last line that gave it a value.
    carried: Vec<Option<Arc<Held<'t>>>>,
}

/// A line that has just come, and how its text is kept.
#[derive(Clone, Copy)]
pub(crate) struct Arrived<'l, 't> {
    pub line: Line<'l>,
    pub keep: fn(&'l str) -> Cow<'t, str>,
}

impl<'t> Arrived<'_, 't> {
    fn kept(self) -> KeptLine<'t> {
        KeptLine::new(self.line, (self.keep)(self.line.text))
    }
}

/// Whether the values of a line are good. No record is kept.
fn test<'l>(fields: &Fields<'l, '_>, build: Build<'_, 'l>) -> Result<(), ConversionError> {
    match build(&Fields { block: Some(&Block::default()), ..*fields }) {
        Err(error) if !matches!(error.cause, Cause::Incomplete(_)) => Err(error),
        Ok(()) | Err(_) => Ok(()),
    }
}

/// What `take` makes of the first match that it accepts among some rules, at any cut.
fn first_taken<'l, T>(
    rules: &'static RuleSet,
    among: Range<usize>,
    line: &'l str,
    timeline: &Timeline,
    take: &mut dyn FnMut(&Fields<'l, '_>) -> Result<T, ConversionError>,
) -> Result<T, Option<ConversionError>> {
    let context = &Context::new(&timeline.clock, line);
    let mut take = |fields: &Fields<'l, '_>| match among.contains(&fields.found.rule) {
        true => take(fields),
        false => Err(ConversionError::incomplete(fields.found.rule, "", "")),
    };
    let build = |found: RuleMatch<'l, '_>| take(&Fields::new(found, rules, context));
    let mut attempts =
        match rules.first_or(line, Attempts::starting_at(among.start), build, |it| it) {
            Ok(taken) => return Ok(taken),
            Err(attempts) => attempts,
        };
    let mut taken = None;
    if attempts.may_recut {
        recut(rules, line, context, &mut attempts.first_error, &mut |fields| {
            take(fields).map(|it| taken = Some(it))
        });
    }
    taken.ok_or(attempts.first_error.filter(|error| among.contains(&error.rule)))
}

impl<'t> Stage<'t> {
    /// A block has at most `limit` bytes. `test` is for the cells of a table.
    #[cfg_attr(not(feature = "table"), expect(unused_variables))]
    pub fn new(rules: &'static RuleSet, limit: usize, test: Test) -> Self {
        let mut kinds = Vec::new();
        for (first, rule) in rules.compiled().iter().enumerate().filter(|rule| rule.1.index == 0) {
            kinds.extend(rule.owner.roles.map(|roles| Kind {
                first,
                roles,
                headings: vec![None; roles.headings],
                carried: vec![None; roles.carried.len()],
            }));
        }
        Self {
            rules,
            kinds,
            open: Vec::new(),
            given: Vec::new(),
            open_bytes: 0,
            limit,
            #[cfg(feature = "table")]
            rows: rows::Rows::new(rules, limit, test),
            outcomes: VecDeque::new(),
        }
    }

    /// Takes the next line. `build` is only asked whether values convert.
    pub fn feed<'l>(
        &mut self,
        arrived: Arrived<'l, 't>,
        timeline: &mut Timeline,
        build: Build<'_, 'l>,
    ) {
        let line = arrived.line;
        #[cfg(feature = "table")]
        if let Some(rows) = &mut self.rows {
            return rows.feed(line, timeline, &mut self.outcomes);
        }
        if line.is_blank() {
            return self.outcomes.push_back(Outcome::Blank { lines: line.count });
        }
        if line.flaw.is_some() {
            return self.outcomes.push_back(Outcome::Unmatched(arrived.kept(), None));
        }
        let taken = self.take_as_kind(arrived, timeline, build).or_else(|error| {
            self.take_as_detail(arrived, timeline, build).map_err(|own| own.or(error))
        });
        timeline.end_line(line.number, taken.is_ok());
        if let Err(error) = taken {
            let mismatch = self.rules.static_mismatch(line.text, error);
            self.outcomes.push_back(Outcome::Unmatched(arrived.kept(), Some(mismatch)));
        }
    }

    /// Tells of the lines that are held back, because the log has gone quiet or has ended. After its
    /// end, nothing passes to the next.
    #[cfg_attr(not(feature = "table"), expect(unused_variables))]
    pub fn flush(&mut self, has_ended: bool, timeline: &mut Timeline) {
        #[cfg(feature = "table")]
        if let Some(rows) = &mut self.rows {
            rows.flush(has_ended, timeline, &mut self.outcomes);
        }
        self.close();
        for kind in self.kinds.iter_mut().filter(|_| has_ended) {
            kind.headings.fill(None);
            kind.carried.fill(None);
        }
    }

    /// Completes the open block.
    fn close(&mut self) {
        let (rules, own) = (self.rules, std::mem::take(&mut self.open));
        let Some(first) = own.first().map(|held| self.first_rule(held.rule)) else { return };
        let mut parts = Parts { rules, own, headings: Vec::new(), carried: Vec::new() };
        if let Some(kind) = self.kinds.iter_mut().find(|kind| kind.first == first) {
            parts.headings.extend(kind.headings.iter().rev().flatten().cloned());
            for (&field, last) in kind.roles.carried.iter().zip(&mut kind.carried) {
                match parts.own.iter().find(|held| held.has(rules, field)) {
                    Some(own) => *last = Some(own.clone()),
                    None => parts.carried.extend(last.clone().map(|held| (field, held))),
                }
            }
        }
        self.outcomes.push_back(Outcome::Record(parts));
    }

    /// The first rule of the kind that has this one.
    fn first_rule(&self, rule: usize) -> usize {
        rule - self.rules.compiled()[rule].index
    }

    fn take_as_kind<'l>(
        &mut self,
        arrived: Arrived<'l, 't>,
        timeline: &Timeline,
        build: Build<'_, 'l>,
    ) -> Result<(), Option<ConversionError>> {
        let (rules, text) = (self.rules, arrived.line.text);
        let held = first_taken(rules, 0..rules.len(), text, timeline, &mut |fields| {
            let RuleMatch { rule, line, .. } = fields.found;
            if rules.compiled()[rule].role() == Role::Detail {
                return Err(ConversionError::incomplete(
                    rule,
                    line,
                    "the line is a detail, and no record of its kind is open",
                ));
            }
            test(fields, build).map(|()| Held::new(arrived.kept(), text, fields))
        })?;
        self.close();
        let rule = &rules.compiled()[held.rule];
        if rule.role() == Role::Record {
            if rule.owner.roles.is_none_or(|roles| roles.details == 0) {
                self.open.push(held);
                self.close();
            } else {
                self.given = vec![false; rule.owner.kind.fields.len()];
                self.add(held, text.len());
            }
            return Ok(());
        }
        // Each kind has its own rules for the headings that they share.
        for kind in &mut self.kinds {
            let is_own = (kind.first..kind.first + kind.headings.len()).contains(&held.rule);
            if let Some(own) = if is_own {
                Some(held.clone())
            } else {
                kind.heading(rules, arrived, timeline, build)
            } {
                kind.set_heading(rules, own);
            }
        }
        self.outcomes.push_back(Outcome::Passed { lines: arrived.line.count });
        Ok(())
    }

    fn take_as_detail<'l>(
        &mut self,
        arrived: Arrived<'l, 't>,
        timeline: &Timeline,
        build: Build<'_, 'l>,
    ) -> Result<(), Option<ConversionError>> {
        let (rules, text) = (self.rules, arrived.line.text);
        let start = self.open.first().ok_or(None)?.rule;
        let owner = &rules.compiled()[start].owner;
        let (roles, end) =
            (owner.roles.ok_or(None)?, self.first_rule(start) + owner.kind.rules.len());
        let (details, bytes) = (end - roles.details..end, self.open_bytes + 1 + text.len());
        let held = first_taken(rules, details, text, timeline, &mut |fields| {
            let refuse = |reason: String| {
                Err(ConversionError::incomplete(fields.found.rule, fields.found.line, reason))
            };
            test(fields, build)?;
            let held = Held::new(arrived.kept(), text, fields);
            let mut given = (0..owner.kind.fields.len())
                .filter(|field| !roles.collected.contains(field) && held.has(rules, *field));
            match given.find(|field| self.given[*field]) {
                Some(field) => {
                    refuse(format!("`{}` already has a value", owner.kind.fields[field].name))
                }
                None if bytes > self.limit => refuse(
                    "the record is too long; `InputOptions::max_line` raises the limit".into(),
                ),
                None => Ok(held),
            }
        });
        self.add(held?, bytes);
        Ok(())
    }

    /// Adds a line to the open block, which then has so many bytes.
    fn add(&mut self, held: Arc<Held<'t>>, bytes: usize) {
        for (field, is_given) in self.given.iter_mut().enumerate() {
            *is_given = *is_given || held.has(self.rules, field);
        }
        self.open.push(held);
        self.open_bytes = bytes;
    }
}

impl<'t> Kind<'t> {
    /// The line as the first of this kind's headings that takes it.
    fn heading<'l>(
        &self,
        rules: &'static RuleSet,
        arrived: Arrived<'l, 't>,
        timeline: &Timeline,
        build: Build<'_, 'l>,
    ) -> Option<Arc<Held<'t>>> {
        let (text, own) = (arrived.line.text, self.first..self.first + self.headings.len());
        let mut take = |fields: &Fields<'l, '_>| {
            test(fields, build).map(|()| Held::new(arrived.kept(), text, fields))
        };
        (!own.is_empty()).then(|| first_taken(rules, own, text, timeline, &mut take).ok())?
    }

    /// A heading that has fields clears those after it, and ends the carrying.
    fn set_heading(&mut self, rules: &RuleSet, held: Arc<Held<'t>>) {
        let rule = &rules.compiled()[held.rule];
        if rule.rule().named().next().is_some() {
            self.headings[rule.index..].fill(None);
            self.headings[rule.index] = Some(held);
            self.carried.fill(None);
        }
    }
}
