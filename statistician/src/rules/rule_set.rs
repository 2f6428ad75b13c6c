//! Rules in their order of trial.

use std::fmt;
use std::sync::Arc;

use once_cell::sync::OnceCell;
use regex::RegexSet;
use statistician_syntax::{Dialect, Phrases};

use super::attempts::Attempts;
use super::converter::Converter;
use super::fault::{Fault, RulesError};
use super::items;
use super::parse::{faults_of_unused, parse_kind_with};
use crate::convert::Clock;
use crate::explain::{ConversionError, MatcherRef, Mismatch};
use crate::input::Boundary;
use crate::matcher::{CompiledRule, Matcher, RuleMatch, Scratch, numbered_kind, regexes};
use crate::rows::Row;
use crate::schema::{Kind, Value};

/// The most rules in a [`RuleSet`] or a rule file.
pub(crate) const MAX_RULES: usize = 50_000;

/// Compiled rules, tried in order. It can be shared between threads.
///
/// ```
/// use statistician::RuleSet;
///
/// let rules = RuleSet::new(["<who> logged out", "<who> sent <bytes:u64> byte[s]"])?;
/// let row = rules.parse("ada sent 1,204 bytes")?;
/// assert_eq!(row.rule(), Some(1));
/// assert_eq!(row["bytes"].as_u64(), Some(1204));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct RuleSet {
    matcher: Arc<Matcher>,
    /// The kind of each rule, made when a row first needs it.
    kinds: Vec<OnceCell<(Kind, Converter)>>,
    regex_set: OnceCell<RegexSet>,
    /// For each rule of a derived type, the slot of each list of phrases and the rule of its items.
    items: OnceCell<Vec<Vec<(usize, RuleSet)>>>,
    pub(crate) clock: Clock,
    /// Where the records of a derived type start, once that is needed.
    pub(crate) boundary: OnceCell<Boundary>,
}

impl RuleSet {
    /// Compiles rules. Each is its own kind: `rule0`, `rule1`, and so on.
    ///
    /// # Errors
    ///
    /// With every fault of every bad rule, or if there are more than 50,000 rules.
    pub fn new(rules: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, RulesError> {
        Self::with_phrases::<&str, &str>([], rules)
    }

    /// As [`new`](Self::new), for rules that use phrases. Each phrase is a name and a piece of rule.
    ///
    /// ```
    /// use statistician::RuleSet;
    ///
    /// let phrases = [("endpoint", "<address:ip>:<port:u16>")];
    /// let rules = RuleSet::with_phrases(phrases, ["<from:@endpoint> to <to:@endpoint>"])?;
    /// let row = rules.parse("10.0.0.1:80 to 10.0.0.2:443")?;
    /// assert_eq!(row["to"].get("port").and_then(|port| port.as_u64()), Some(443));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As `new`, and if a phrase is bad or two have the same name.
    pub fn with_phrases<N: AsRef<str>, T: AsRef<str>>(
        phrases: impl IntoIterator<Item = (N, T)>,
        rules: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, RulesError> {
        let mut defined = Phrases::default();
        for (name, text) in phrases {
            if !defined.define(name.as_ref(), text.as_ref()) {
                let fault =
                    Fault::new(format_args!("the phrase `{}` is defined twice", name.as_ref()));
                return Err(RulesError::new(vec![fault]));
            }
        }
        let (mut compiled, mut faults) = (Vec::new(), Vec::new());
        for (index, text) in rules.into_iter().enumerate() {
            if index == MAX_RULES {
                let fault = Fault::new(format_args!("there are more than {MAX_RULES} rules"));
                return Err(RulesError::new(vec![fault]));
            }
            let (kind, own_faults) =
                parse_kind_with([text.as_ref()].into_iter(), Dialect::RUNTIME, &defined);
            for (_, mut fault) in own_faults {
                fault.rule = Some(index);
                faults.push(fault);
            }
            if faults.is_empty() {
                compiled.extend(CompiledRule::all_of(Some(&numbered_kind(index)), kind));
            }
        }
        faults.append(&mut faults_of_unused(&defined, Dialect::RUNTIME));
        if faults.is_empty() { Ok(Self::of(compiled)) } else { Err(RulesError::new(faults)) }
    }

    pub(crate) fn of(rules: Vec<Arc<CompiledRule>>) -> Self {
        Self {
            kinds: vec![OnceCell::new(); rules.len()],
            matcher: Arc::new(Matcher::new(rules)),
            regex_set: OnceCell::new(),
            items: OnceCell::new(),
            clock: Clock::default(),
            boundary: OnceCell::new(),
        }
    }

    /// Takes `today` for the current date, from which stamps without a year get theirs.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn as_of(mut self, today: jiff::civil::Date) -> Self {
        self.clock.as_of = Some(today);
        self
    }

    /// Names the zone, which is otherwise UTC.
    ///
    /// It settles an abbreviation such as `CST`, and makes an instant of a stamp that has no offset
    /// where another stamp of its field has one. It changes no field whose stamps all lack an offset.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn zone(mut self, zone: jiff::tz::TimeZone) -> Self {
        self.clock.zone = Some(zone);
        self
    }

    /// The number of rules.
    pub fn len(&self) -> usize {
        self.compiled().len()
    }

    /// Whether there are no rules.
    pub fn is_empty(&self) -> bool {
        self.compiled().is_empty()
    }

    /// The text of each rule, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        self.compiled().iter().map(|rule| &*rule.rule().text)
    }

    /// The regex of each rule, compiled on first use. It defines which trimmed lines a rule fits.
    ///
    /// Pattern `n` belongs to rule `n`, and has one capture group for each named placeholder,
    /// with its phrases written out. That of a constant or a nested record takes no text.
    /// The set grows with each repeat of a Unicode class, by some 50 KB for `\w`. Parsing does not use it.
    pub fn regex_set(&self) -> &RegexSet {
        self.regex_set
            .get_or_init(|| regexes::of_rules(self.compiled().iter().map(|rule| rule.rule())))
    }

    /// The row of the first rule that takes the line.
    ///
    /// The rules of a derived type give text for the fields that have a Rust type.
    ///
    /// # Errors
    ///
    /// If no rule takes the line.
    pub fn parse<'l>(&self, line: &'l str) -> Result<Row<Value<'l>>, Mismatch> {
        self.first(line, |found| {
            let (kind, converter) = self.kinds[found.rule].get_or_init(|| {
                let owner = &self.compiled()[found.rule].owner;
                let (name, fields) =
                    (owner.name.as_deref().unwrap_or_default(), &owner.kind.fields);
                (
                    Kind::new(name, fields.iter()),
                    Converter::new(&self.compiled()[found.rule], fields.len()),
                )
            });
            let mut values = Vec::from_iter(kind.fields().iter().map(|_| Value::Null));
            converter.fill(found, &self.clock, &mut values)?;
            Ok(kind.row(found.rule, values))
        })
    }

    /// See [`Matcher::reading`].
    #[cfg(feature = "book")]
    pub(crate) fn capture_only(&mut self, is_read: &dyn Fn(usize, usize) -> bool) {
        self.matcher = self.matcher.reading(is_read).into();
    }

    pub(crate) fn compiled(&self) -> &[Arc<CompiledRule>] {
        self.matcher.rules()
    }

    /// The rule of the items of the list of phrases that a rule has in this slot.
    pub(crate) fn items(&self, rule: usize, slot: usize) -> &Self {
        let of_rule = |rule: &Arc<CompiledRule>| {
            let (flat, mut lists) = (rule.owner.kind.flat_fields(), Vec::new());
            for place in rule.all_places() {
                if let Some(kind) = &flat[place.field].field.items {
                    lists.push((place.slot, Self::of(items::compile(kind))));
                }
            }
            lists
        };
        let lists = &self.items.get_or_init(|| self.compiled().iter().map(of_rule).collect())[rule];
        &lists.iter().find(|list| list.0 == slot).expect("the slot is that of a list of phrases").1
    }

    /// What `build` makes of the first rule that matches the line and whose values convert.
    #[inline(always)]
    pub(crate) fn first<'l, T>(
        &self,
        line: &'l str,
        build: impl FnMut(RuleMatch<'l, '_>) -> Result<T, ConversionError>,
    ) -> Result<T, Mismatch> {
        self.first_or(line, Attempts::default(), build, |attempts| self.mismatch(line, attempts))
    }

    /// As [`first`](Self::first), without the cost of a reason.
    #[cfg(feature = "book")]
    #[inline(always)]
    pub(crate) fn find<'l, T>(
        &self,
        line: &'l str,
        build: impl FnMut(RuleMatch<'l, '_>) -> Result<T, ConversionError>,
    ) -> Option<T> {
        self.first_or(line, Attempts::default(), build, drop).ok()
    }

    #[inline(always)]
    pub(crate) fn first_or<'l, T, E>(
        &self,
        line: &'l str,
        mut attempts: Attempts,
        mut build: impl FnMut(RuleMatch<'l, '_>) -> Result<T, ConversionError>,
        fail: impl FnOnce(Attempts) -> E,
    ) -> Result<T, E> {
        let mut scratch = Scratch::take();
        while let Some(found) = attempts.next_match(&self.matcher, line, &mut scratch) {
            match build(found) {
                Ok(built) => {
                    scratch.keep();
                    return Ok(built);
                }
                Err(error) => attempts.add(error),
            }
        }
        scratch.keep();
        Err(fail(attempts))
    }

    #[inline(always)]
    pub(crate) fn matcher(&self) -> &Arc<Matcher> {
        &self.matcher
    }

    pub(crate) fn mismatch(&self, line: &str, attempts: Attempts) -> Mismatch {
        Mismatch::new(MatcherRef::Counted(self.matcher.clone()), line, attempts.first_error)
    }

    /// The same for the rules of a derived type.
    pub(crate) fn static_mismatch(
        &'static self,
        line: &str,
        error: Option<ConversionError>,
    ) -> Mismatch {
        Mismatch::new(MatcherRef::Static(&self.matcher), line, error)
    }
}

impl fmt::Debug for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
