//! The error of a line that no rule takes.

pub(super) mod conversion_error;

use std::cell::RefCell;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use statistician_syntax::caret::{self, printable};
use statistician_syntax::divergence::{self, Divergence};
use statistician_syntax::types::Form;
use statistician_syntax::value::Invalid;
use statistician_syntax::{Placeholder, Span};

use self::conversion_error::{Cause, ConversionError};
use super::explanation::Explanation;
use crate::matcher::{Matcher, regexes};

/// No rule takes a line.
///
/// Making one is cheap. The nearest rule is only looked for by [`explain`](Self::explain), and by
/// `Display` and `Debug`, which give its result in one line.
///
/// ```
/// use statistician::{MismatchKind, RuleSet};
///
/// let rules = RuleSet::new(["retry <count:u8> of <job>"])?;
/// let mismatch = rules.parse("retry 300 of backup").unwrap_err();
/// assert_eq!(mismatch.kind(), MismatchKind::BadValue);
/// assert_eq!((mismatch.field(), mismatch.text()), (Some("count"), Some("300")));
///
/// let explanation = rules.parse("retry 3 for backup").unwrap_err().explain();
/// assert_eq!((explanation.offset(), explanation.expected()), (8, "`of`"));
/// # Ok::<(), statistician::RulesError>(())
/// ```
#[derive(Clone)]
pub struct Mismatch {
    /// Only `None` while it is dropped. With all in one box, a `Result` can stay in registers.
    detail: Option<Box<Detail>>,
}

/// The rules of a derived type are never dropped, so threads need not share a count of them.
#[derive(Clone)]
pub(crate) enum MatcherRef {
    Static(&'static Matcher),
    Counted(Arc<Matcher>),
}

impl Deref for MatcherRef {
    type Target = Matcher;

    fn deref(&self) -> &Matcher {
        match self {
            Self::Static(matcher) => matcher,
            Self::Counted(matcher) => matcher,
        }
    }
}

/// The two ways in which a line can fail to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MismatchKind {
    /// No rule has the shape of the line, or of the part of it that a nested type is given.
    NoRuleFits,
    /// A rule has its shape, but a value does not convert, such as `300` for a `u8`.
    BadValue,
}

#[derive(Clone, Default)]
struct Detail {
    /// `None` in a spare.
    matcher: Option<MatcherRef>,
    line: String,
    /// Of the first rule that fitted.
    error: Option<ConversionError>,
}

const MAX_SPARES: usize = 4;
const MAX_SPARE_BYTES: usize = 16 * 1024;

thread_local! {
    /// The storage of dropped mismatches, so that a loop over unmatched lines allocates nothing.
    #[expect(clippy::vec_box, reason = "the boxes are what is reused")]
    static SPARES: RefCell<Vec<Box<Detail>>> = const { RefCell::new(Vec::new()) };
}

impl Mismatch {
    pub(crate) fn new(matcher: MatcherRef, line: &str, error: Option<ConversionError>) -> Self {
        let spare = SPARES.try_with(|spares| spares.borrow_mut().pop());
        let mut detail = spare.ok().flatten().unwrap_or_default();
        line.clone_into(&mut detail.line);
        (detail.matcher, detail.error) = (Some(matcher), error);
        Self { detail: Some(detail) }
    }

    /// Whether no rule fits, or a value does not convert.
    pub fn kind(&self) -> MismatchKind {
        match self.levels().last().and_then(Self::error) {
            Some(_) => MismatchKind::BadValue,
            None => MismatchKind::NoRuleFits,
        }
    }

    /// The line.
    pub fn line(&self) -> &str {
        self.detail.as_ref().map_or("", |detail| &detail.line)
    }

    /// The index of the rule that matched but did not take the line, in its own set.
    pub fn rule(&self) -> Option<usize> {
        self.levels()
            .filter(|level| !level.is_item())
            .filter_map(Self::error)
            .last()
            .map(|error| error.rule)
    }

    /// The innermost field whose text did not convert, or did not match as a nested type.
    ///
    /// There is none where a type's `check` refused the whole record.
    pub fn field(&self) -> Option<&str> {
        self.innermost_error().and_then(|(level, error)| level.placeholder(error)?.name.as_deref())
    }

    /// The text of that [`field`](Self::field).
    pub fn text(&self) -> Option<&str> {
        self.innermost_error().map(|(level, error)| &level.line()[level.span(error)])
    }

    /// Finds the nearest rule, and where and why it stops. This tries every rule.
    pub fn explain(&self) -> Explanation {
        let (mut through, mut offset) = (Vec::new(), 0);
        let mut level = self;
        let (mut headline, mut divergence) = loop {
            let Some(error) = level.error() else { break level.nearest() };
            let field = level
                .placeholder(error)
                .and_then(|it| it.name.as_ref())
                .map(|name| format!("<{name}>"));
            let label = level.matcher().rules()[error.rule].label(error.rule);
            match &error.cause {
                Cause::Invalid(invalid) | Cause::Refused(invalid) | Cause::Length(_, invalid) => {
                    let headline = match field {
                        Some(field) => format!("{label} fits, but {field} does not convert"),
                        None => format!("{label} fits, but the record fails its check"),
                    };
                    break (headline, Some(level.bad_value(error, invalid)));
                }
                Cause::Incomplete(invalid)
                    if level.matcher().rules()[error.rule].is_for_cells() =>
                {
                    break (
                        format!("the row gives no record: {}", printable(&invalid.to_string())),
                        None,
                    );
                }
                Cause::Incomplete(invalid) => {
                    break (
                        format!("{label} fits, but gives no record"),
                        Some(level.bad_value(error, invalid)),
                    );
                }
                Cause::Nested(inner) | Cause::Item(inner) => {
                    through.push(format!("{} of {label}", field.unwrap_or_default()));
                    (level, offset) = (inner, offset + level.span(error).start);
                }
            }
        };
        if let Some(Divergence { rule, line_span, .. }) = &mut divergence {
            *line_span = offset + line_span.start..offset + line_span.end;
            *rule = self.rule().filter(|_| level.is_item()).unwrap_or(*rule);
        }
        if self.error().is_some_and(|error| error.has_given_up) {
            headline += ", and there are too many other ways to cut the line to try them all";
        }
        Explanation { headline, through, divergence, line: self.line().to_owned() }
    }

    fn bad_value(&self, error: &ConversionError, invalid: &Invalid) -> Divergence {
        let (rule, placeholder) =
            (self.matcher().rules()[error.rule].rule(), self.placeholder(error));
        let line_span = invalid.clone().within(&self.span(error)).span.unwrap_or_default();
        Divergence {
            rule: error.rule,
            rule_text: rule.text.clone(),
            drawn_rule: rule.draw(placeholder.map_or(&rule.span, |it| &it.span)),
            expected: match placeholder {
                None => "a valid record".into(),
                Some(Placeholder { name: Some(name), ty, .. })
                    if ty.is_infallible() || ty.form() == Form::Text =>
                {
                    format!("a valid value for <{name}>")
                }
                Some(placeholder) => divergence::value_of(placeholder),
            },
            found: if line_span.is_empty() {
                "nothing".into()
            } else {
                caret::quote(&self.line()[line_span.clone()])
            },
            line_span,
            note: Some(printable(&invalid.to_string()).into_owned()),
        }
    }

    /// The headline, and where the nearest rule stops.
    fn nearest(&self) -> (String, Option<Divergence>) {
        let rules = self.matcher().rules();
        let divergence = divergence::find(
            &mut rules.iter().map(|rule| rule.rule()),
            self.line(),
            regexes::of_shape,
        );
        let headline = match divergence
            .as_ref()
            .map(|divergence| (divergence.rule, &rules[divergence.rule]))
        {
            None => "no rule fits: there are no rules".into(),
            Some((index, rule)) if self.is_item() => {
                format!("an item does not fit {}", rule.label(index))
            }
            Some((_, rule)) if rule.owner.name.is_none() => "the envelope does not fit".into(),
            Some((index, rule)) => format!("no rule fits; the nearest is {}", rule.label(index)),
        };
        (headline, divergence)
    }

    fn matcher(&self) -> &MatcherRef {
        let matcher = self.detail.as_ref().and_then(|detail| detail.matcher.as_ref());
        matcher.expect("only dropping takes the rules away")
    }

    /// Whether its line is an item of a list of phrases.
    fn is_item(&self) -> bool {
        self.matcher().rules().first().is_some_and(|rule| rule.item_phrase().is_some())
    }

    /// The rules that have refused the line, if they are those of a derived type.
    pub(crate) fn static_matcher(&self) -> Option<&'static Matcher> {
        if let MatcherRef::Static(matcher) = self.matcher() { Some(matcher) } else { None }
    }

    pub(crate) fn error(&self) -> Option<&ConversionError> {
        self.detail.as_ref()?.error.as_ref()
    }

    fn placeholder(&self, error: &ConversionError) -> Option<&Placeholder> {
        error.slot.map(|slot| self.matcher().rules()[error.rule].placeholder(slot))
    }

    /// The place of an error in the line as it was given.
    fn span(&self, error: &ConversionError) -> Span {
        let start = self.matcher().rules()[error.rule]
            .rule()
            .trimmings(self.line())
            .next()
            .unwrap_or_default()
            .start;
        start + error.span.start..start + error.span.end
    }

    /// This mismatch, and then those of the nested types inside it.
    fn levels(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |level| match &level.error()?.cause {
            Cause::Nested(inner) | Cause::Item(inner) => Some(inner),
            Cause::Invalid(_) | Cause::Refused(_) | Cause::Length(..) | Cause::Incomplete(_) => {
                None
            }
        })
    }

    fn innermost_error(&self) -> Option<(&Self, &ConversionError)> {
        self.levels().filter_map(|level| Some((level, level.error()?))).last()
    }
}

impl Drop for Mismatch {
    #[inline]
    fn drop(&mut self) {
        if let Some(detail) = self.detail.take() {
            keep_as_spare(detail);
        }
    }
}

#[inline(never)]
fn keep_as_spare(mut detail: Box<Detail>) {
    // First, because a nested mismatch borrows the spares too.
    (detail.matcher, detail.error) = (None, None);
    // This fails only while the thread ends, when there is nothing to keep them for.
    let _ = SPARES.try_with(|spares| {
        let mut spares = spares.borrow_mut();
        if spares.len() < MAX_SPARES && detail.line.capacity() <= MAX_SPARE_BYTES {
            spares.push(detail);
        }
    });
}

/// Two are equal if they have the same line, the same rules and the same cause.
impl PartialEq for Mismatch {
    fn eq(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|it| {
            it.matcher().rules().iter().map(|rule| (&rule.owner.name, &rule.rule().text))
        });
        self.line() == other.line() && self.error() == other.error() && own.eq(others)
    }
}

impl Eq for Mismatch {}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain().summary())
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Mismatch").field(&format_args!("{self}")).finish()
    }
}

impl std::error::Error for Mismatch {}
