//! A book made of others: one for each format of a run, with fields that are added to every record.
//!
//! Its kinds and rules are those of its parts, in turn. The parts do the reading.

use std::sync::Arc;

#[cfg(feature = "logs")]
use super::context::Outcome;
use super::loaded::{Book, Match, Part, Parts};
use super::outline::Outline;
use crate::input::Line;
use crate::rules::{Fault, RuleSet, RulesError};
use crate::schema::{Field, Kind, Value};
use statistician_syntax::{self as syntax, Dialect, caret};

impl Book {
    /// Adds the fields of a rule to every kind. The rule is looked for anywhere in the text of a
    /// record, and its fields have no value where it is not found.
    ///
    /// A field with no type at either end of the rule is one word.
    ///
    /// ```
    /// use statistician::Book;
    ///
    /// let book = Book::from_lines("<level:word> <message>")?.extract("waiting=<waiting:u32>")?;
    /// assert_eq!(book.parse("WARN busy, waiting=7 idle=0")?["waiting"].as_u64(), Some(7));
    /// assert!(book.parse("INFO done")?["waiting"].is_null());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rule is bad or has no field, or if a kind already has a field of the same name.
    pub fn extract(self, rule: &str) -> Result<Self, RulesError> {
        let found = anywhere(rule)?;
        let is_taken =
            |name: &&str| self.kinds.iter().any(|it| it.names().position(*name).is_some());
        let taken = found.kinds[0].names().iter().find(is_taken);
        let fault = match taken {
            Some(name) => Fault::new(format_args!("the records already have a field `{name}`"))
                .help("give the one to extract another name"),
            None if found.kinds[0].fields().is_empty() => {
                Fault::new(format_args!("{} has no field to extract", caret::quote(rule)))
                    .help("write one as in `waiting=<waiting:u32>`")
            }
            None => {
                let mut parts = self.to_parts();
                parts.extracts.push(found);
                return Ok(self.with_parts(parts));
            }
        };
        Err(RulesError::new(vec![fault]))
    }

    /// The book that reads each log by one of several, given the index of that for each log. Beside
    /// each book stands whether its records get the field `_source`.
    #[cfg(all(feature = "logs", feature = "formats"))]
    pub(crate) fn of_several(books: Vec<(Self, bool)>, of_log: Vec<usize>) -> Self {
        let first = books[0].0.clone();
        let part =
            |(book, has_source)| Part { book, has_source, first: Match { rule: 0, kind: 0 } };
        first.with_parts(Parts {
            parts: books.into_iter().map(part).collect(),
            of_log,
            extracts: Vec::new(),
        })
    }

    #[cfg(feature = "query")]
    pub(crate) fn extracted_names(&self) -> impl Iterator<Item = &str> {
        self.parts
            .iter()
            .flat_map(|parts| &parts.extracts)
            .flat_map(|it| it.kinds[0].names().iter())
    }

    fn to_parts(&self) -> Parts {
        self.parts.as_deref().cloned().unwrap_or_else(|| Parts {
            parts: vec![Part {
                book: self.clone(),
                has_source: false,
                first: Match { rule: 0, kind: 0 },
            }],
            of_log: Vec::new(),
            extracts: Vec::new(),
        })
    }

    fn with_parts(self, mut parts: Parts) -> Self {
        let (mut kinds, mut rules) = (Vec::new(), Vec::new());
        let extracted = parts.extracts.iter().flat_map(|it| it.kinds[0].fields());
        let extracted: Vec<Field> = extracted.map(|field| field.optional_if(true)).collect();
        let source = crate::rules::parse_kind_with(
            ["<_source?:word>"].into_iter(),
            Dialect::RUNTIME,
            &Default::default(),
        );
        for part in &mut parts.parts {
            part.first = Match { rule: rules.len(), kind: kinds.len() };
            rules.extend_from_slice(part.book.rules.compiled());
            let source: Vec<Field> =
                source.0.fields.iter().filter(|_| part.has_source).map(Field::new).collect();
            let longer = |kind: &Kind| {
                Kind::of_fields(kind.name(), [kind.fields(), &source, &extracted].concat())
            };
            kinds.extend(part.book.kinds.iter().map(longer));
        }
        let mut rules = RuleSet::of(rules);
        rules.clock = self.rules.clock.clone();
        let envelope_fields = match &parts.parts[..] {
            [only] => only.book.envelope_fields.clone(),
            _ => Vec::new(),
        };
        Self { kinds, rules, envelope_fields, layers: None, parts: Some(Arc::new(parts)), ..self }
    }

    /// The same book with each of its parts changed. `None` if it has no parts.
    pub(super) fn map_parts<E>(
        &self,
        mut change: impl FnMut(Self, Match) -> Result<Self, E>,
    ) -> Option<Result<Self, E>> {
        let mut parts = Parts::clone(self.parts.as_ref()?);
        let changed = parts.parts.iter_mut().try_for_each(|part| {
            change(part.book.clone(), part.first).map(|book| part.book = book)
        });
        Some(changed.map(|()| self.clone().with_parts(parts)))
    }

    /// The book that reads the log with this index.
    #[cfg(feature = "logs")]
    pub(crate) fn for_log(&self, log: usize) -> &Self {
        self.parts.as_ref().map_or(self, |parts| &parts.of(log).book)
    }

    #[cfg(feature = "logs")]
    pub(crate) fn has_parts(&self) -> bool {
        self.parts.is_some()
    }

    /// Shows `out` what the book of a log has made of a line, as an outcome of the whole.
    #[cfg(feature = "logs")]
    #[inline(always)]
    pub(crate) fn complete(
        &self,
        log: usize,
        line: Line<'_>,
        outcome: Outcome<'_>,
        out: impl FnOnce(Outcome<'_>),
    ) {
        let mut longer: Vec<Value<'_>>;
        out(match (&self.parts, outcome) {
            (Some(parts), Outcome::Record(found, values, mapping)) => match parts.of(log) {
                part if parts.extracts.is_empty() && !part.has_source => {
                    Outcome::Record(part.place(found), values, mapping)
                }
                part => {
                    longer = values.iter().map(Value::borrowed).collect();
                    Outcome::Record(parts.complete(part, found, line, &mut longer), &longer, None)
                }
            },
            _ => outcome,
        });
    }

    /// The book that has the kind with this index, and the kind's index there.
    pub(crate) fn part_of_kind(&self, kind: usize) -> (&Self, usize) {
        let parts = self.parts.iter().flat_map(|it| &it.parts);
        parts
            .rev()
            .find(|it| it.first.kind <= kind)
            .map_or((self, kind), |it| (&it.book, kind - it.first.kind))
    }

    #[cfg(any(feature = "filter", feature = "logs"))]
    pub(crate) fn has_several_formats(&self) -> bool {
        self.parts.as_ref().is_some_and(|it| it.parts.len() > 1)
    }
}

impl Parts {
    #[cfg(feature = "logs")]
    pub(super) fn of(&self, log: usize) -> &Part {
        &self.parts[self.of_log.get(log).copied().unwrap_or(0)]
    }

    /// Reads a line of no known log by the first part that takes it.
    pub(super) fn parse<'l>(
        &self,
        line: Line<'l>,
        values: &mut Vec<Value<'l>>,
        clock: &crate::convert::Clock,
    ) -> Option<Match> {
        self.parts.iter().find_map(|part| {
            values.clear();
            let found = part.book.parse_with(line, values, clock)?;
            Some(self.complete(part, found, line, values))
        })
    }

    /// Adds the further fields to the values that a part has found.
    pub(super) fn complete<'l>(
        &self,
        part: &Part,
        found: Match,
        line: Line<'l>,
        values: &mut Vec<Value<'l>>,
    ) -> Match {
        values.truncate(part.book.kinds[found.kind].fields().len());
        values.extend(part.has_source.then(|| line.source().into()));
        for extract in &self.extracts {
            let end = values.len() + extract.kinds[0].fields().len();
            extract.append(line.text(), &part.book.rules.clock, values);
            values.resize(end, Value::Null);
        }
        part.place(found)
    }

    /// See [`Book::field_order`].
    pub(super) fn field_order(&self, book: &Book, rule: usize) -> Vec<usize> {
        let Some(part) = self.parts.iter().rfind(|part| part.first.rule <= rule) else {
            return Vec::new();
        };
        let mut order = part.book.field_order(rule - part.first.rule);
        if let Some(kind) = part.book.kind_of(rule - part.first.rule) {
            order.extend(
                part.book.kinds[kind].fields().len()
                    ..book.kinds[part.first.kind + kind].fields().len(),
            );
        }
        order
    }
}

impl Part {
    /// A match of its book, as one of the whole.
    pub(super) fn place(&self, found: Match) -> Match {
        Match { rule: self.first.rule + found.rule, kind: self.first.kind + found.kind }
    }
}

/// The book of one rule that takes any text which has `rule` in it.
fn anywhere(rule: &str) -> Result<Book, RulesError> {
    let rule = syntax::trim(rule);
    let load = |text: &str| {
        let mut outline =
            Outline::of_rule_file("<_>").map_err(|fault| RulesError::new(vec![fault]))?;
        (outline.kinds[0].rules[0].text, outline.has_line_breaks) = (text.to_owned(), true);
        Book::of_resolved(outline, None)
    };
    // By itself first, so that a fault is shown in the text that was written.
    let alone = load(rule)?;
    let parsed = alone.rules.compiled()[0].rule();
    let has_text_at = |is_at: &dyn Fn(&syntax::Span) -> bool| {
        parsed.placeholders.iter().any(|it| is_at(&it.span) && it.ty.name() == "text")
    };
    let before = if has_text_at(&|span| span.start == 0) {
        r#"<_?:/(?s).*[\s"']/>"#
    } else {
        "<_?:/(?s).*?/>"
    };
    let after = if has_text_at(&|span| span.end == rule.len()) {
        r#"<_?:/(?s)([\s"']|[,;]\s).*/>"#
    } else {
        "<_?:/(?s).*/>"
    };
    load(&format!("{before}{rule}{after}"))
}
