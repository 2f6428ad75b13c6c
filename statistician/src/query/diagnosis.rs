//! Says why an answer is empty, and which keys no record has.
//!
//! Pairs and JSON may have any key, so a misspelt one shows only in the reading. Each key and each
//! test is therefore watched until it has met a record that it fits. For a sound question that is one
//! of the first, and from then on a record costs one look at a flag.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use statistician_syntax::caret::quote;
use statistician_syntax::spelling;

use super::error::QueryError;
use super::warning::QueryWarning;
use crate::book::Book;
use crate::book::common::is_level_key;
use crate::filter::expression::{Node, Probe, Program, Record};
use crate::filter::{BUILT_IN, Fields};
use crate::input::lock;
use crate::report::LineCounts;
use crate::schema::Value;

/// Keys and values are collected from the first lines of a log, and then from one in so many.
const FIRST_LINES: u64 = 1000;
const ONE_IN: u64 = 257;
const MAX_COLLECTED: usize = 2000;
const VALUES_SHOWN: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// It chooses the records.
    Filter,
    Figure,
    /// The status of the run depends on it.
    Alarm,
}

#[derive(Default)]
struct Flag(AtomicBool);

#[derive(Default)]
pub(super) struct Diagnosis {
    kind: Option<String>,
    grep: Option<String>,
    keys: Vec<(Probe, Flag)>,
    /// Those without which an alarm could never go off.
    vital_keys: Vec<String>,
    tests: Vec<Watched>,
    filters: Vec<String>,
    is_settled: Flag,
    has_records: Flag,
    has_chosen: Flag,
    has_passed: Flag,
    /// It is one more than the lines that were read, once the reading has ended.
    lines: AtomicU64,
    /// The keys that some records have.
    names: Mutex<BTreeSet<String>>,
}

pub(super) struct Watched {
    pub probe: Probe,
    purpose: Purpose,
    /// Whether its left side is, or needs, something that no rule declares.
    is_open: bool,
    compares_times: bool,
    has_value: Flag,
    has_applied: Flag,
    has_passed: Flag,
    /// The least and the greatest second.
    span: [AtomicI64; 2],
    values: Mutex<HashMap<String, u64>>,
}

impl Flag {
    #[inline]
    fn get(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// Whether it is raised, or can be now. It is not written again, which threads would contend for.
    fn or_raise(&self, is_due: impl FnOnce() -> bool) -> bool {
        if !self.get() && is_due() {
            self.0.store(true, Relaxed);
        }
        self.get()
    }
}

impl Diagnosis {
    pub fn new(kind: Option<String>, grep: Option<String>) -> Self {
        Self { kind, grep, ..Self::default() }
    }

    pub fn watch(&mut self, program: &Program, purpose: Purpose) {
        for key in &program.keys {
            if self.keys.iter().all(|known| known.0.text != key.text) {
                self.keys.push((key.clone(), Flag::default()));
            }
        }
        if purpose == Purpose::Alarm && program.tests.is_empty() {
            self.vital_keys.extend(program.keys.iter().map(|key| key.text.clone()));
        }
        self.tests.extend(Watched::all_of(program, purpose));
        self.filters.extend((purpose == Purpose::Filter).then(|| program.text.clone()));
    }

    #[inline]
    pub fn is_settled(&self) -> bool {
        self.is_settled.get()
    }

    #[inline(never)]
    pub fn observe(&self, record: &Record<'_>, passes: bool, fields: &Fields, book: &Book) {
        self.has_records.or_raise(|| true);
        if !fields.is_chosen[record.kind] {
            return;
        }
        self.has_chosen.or_raise(|| true);
        let has_passed = self.has_passed.or_raise(|| passes);
        let is_sampled = record.line.is_none_or(|line| line <= FIRST_LINES || line % ONE_IN == 0);
        let mut has_all_keys = true;
        for (key, is_seen) in &self.keys {
            has_all_keys &=
                is_seen.or_raise(|| key.nodes[record.kind].any(record, |it| !it.is_null()));
        }
        if !has_all_keys && is_sampled {
            self.collect_names(record, book);
        }
        let mut have_applied = true;
        for test in &self.tests {
            let may_be_blamed =
                test.purpose == Purpose::Filter && !has_passed && !test.has_passed.get();
            if may_be_blamed || !test.has_applied.get() {
                have_applied &= test.observe(record, is_sampled, fields.now.zone());
            }
        }
        self.is_settled.or_raise(|| has_passed && has_all_keys && have_applied);
    }

    /// The record may have only the keys that were asked for, so its text is read again.
    fn collect_names(&self, record: &Record<'_>, book: &Book) {
        fn collect(path: &str, value: &Value<'_>, names: &mut BTreeSet<String>) {
            value.as_list().into_iter().flatten().for_each(|item| collect(path, item, names));
            for (key, part) in value.entries().take(MAX_COLLECTED.saturating_sub(names.len())) {
                let path = if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
                collect(&path, part, names);
                names.extend((!part.is_null()).then_some(path));
            }
        }
        let (own, mut whole) = (book.part_of_kind(record.kind).0, Vec::new());
        record.text.and_then(|text| own.parse_into(text, &mut whole));
        let mut names = lock(&self.names);
        whole.iter().chain(record.values).for_each(|value| collect("", value, &mut names));
    }

    pub fn note_lines(&self, counts: LineCounts) {
        self.lines.store(counts.total() + 1, Relaxed);
    }

    /// The keys that no record has, each with the nearest known name, and whether a rule declares that.
    fn unknown_keys(&self, fields: &Fields) -> Vec<(String, Option<String>, bool)> {
        let names = lock(&self.names);
        let declared = || fields.chosen().flat_map(|(_, kind)| kind.fields());
        let nearest = |key: &str| {
            let outer =
                key.split_once('.').filter(|it| declared().any(|field| field.name() == it.0));
            let (prefix, key) =
                outer.map_or((String::new(), key), |it| (format!("{}.", it.0), it.1));
            let plain = declared().filter(|it| !it.field_type().has_parts() && outer.is_none());
            let of_rules =
                spelling::nearest(key, plain.map(|field| field.name()).filter(|it| *it != key));
            let is_inner = |name: &&String| name.rsplit('.').next() == Some(key);
            let of_records =
                spelling::nearest(key, names.iter().map(|it| &**it).filter(|it| *it != key));
            let of_records = of_records.or_else(|| names.iter().find(is_inner).map(|it| &**it));
            match (of_records, of_rules) {
                (Some(near), _) => (Some(prefix + near), false),
                (None, Some(near)) => (Some(near.into()), true),
                (None, None) => (spelling::nearest(key, BUILT_IN).map(String::from), false),
            }
        };
        let unknown = self.keys.iter().filter(|key| self.has_chosen.get() && !key.1.get());
        unknown
            .map(|(key, _)| (key.text.clone(), nearest(&key.text)))
            .map(|it| (it.0, it.1.0, it.1.1))
            .collect()
    }

    fn inapplicable(&self) -> impl Iterator<Item = &Watched> {
        self.tests.iter().filter(|test| self.has_chosen.get() && test.is_inapplicable())
    }

    /// A test that fits no record must not pass for one that nothing passes, nor a misspelt field for a key.
    pub fn error(&self, fields: &Fields) -> Option<QueryError> {
        let unknown = self.unknown_keys(fields);
        let is_fatal = |test: &&Watched| match test.purpose {
            Purpose::Filter => !self.has_passed.get(),
            Purpose::Figure => false,
            Purpose::Alarm => true,
        };
        let test = self.inapplicable().find(is_fatal);
        let is_cause =
            |key: &str| test.is_some_and(|it| !it.has_value.get() && it.probe.text.contains(key));
        if let Some((key, near, _)) =
            unknown.iter().find(|it| it.2 || is_cause(&it.0) || self.vital_keys.contains(&it.0))
        {
            let names = lock(&self.names);
            let help = match near {
                Some(near) => format!("did you mean `{near}`?"),
                None if names.is_empty() => "`stats` with no options lists the fields; a rule of --extract must fit the text".into(),
                None => spelling::advice("", names.iter().map(|it| &**it), "keys"),
            };
            return Some(QueryError::with_help(format_args!("no record has {}", quote(key)), help));
        }
        test.map(|test| test.error(fields.now.zone()))
    }

    pub fn warnings(&self, fields: &Fields) -> Vec<QueryWarning> {
        let (unknown, zone) = (self.unknown_keys(fields), fields.now.zone());
        let is_news = |test: &&Watched| {
            test.has_value.get() || unknown.iter().all(|it| !test.probe.text.contains(&it.0))
        };
        // A figure such as `rate(took>1s)` would otherwise pass for a true 0%.
        let is_idle = |test: &&Watched| {
            test.purpose != Purpose::Filter && !test.has_applied.get() || test.is_inapplicable()
        };
        let inapplicable =
            self.tests.iter().filter(|_| self.has_chosen.get()).filter(is_idle).filter(is_news);
        let mut warnings: Vec<_> = inapplicable
            .map(|it| QueryWarning::Inapplicable(it.probe.text.clone(), it.seen(zone)))
            .collect();
        warnings
            .extend(unknown.into_iter().map(|(key, near, _)| QueryWarning::UnknownKey(key, near)));
        warnings.extend(self.reasons_for_none(zone).into_iter().map(QueryWarning::Empty));
        warnings
    }

    fn reasons_for_none(&self, zone: &TimeZone) -> Vec<String> {
        if self.has_passed.get() {
            return Vec::new();
        } else if !self.has_chosen.get() {
            let of_kind = self.kind.iter().filter(|_| self.has_records.get());
            let of_search = self.grep.iter().filter(|_| self.lines.load(Relaxed) == 1);
            let of_kind = of_kind.map(|kind| format!("no record is of the kind {}", quote(kind)));
            return of_kind
                .chain(of_search.map(|it| format!("no line has a match for {}", quote(it))))
                .collect();
        }
        let is_cause = |it: &&Watched| {
            it.purpose == Purpose::Filter && !it.probe.is_negated && !it.has_passed.get()
        };
        let causes = self.tests.iter().filter(is_cause);
        let reasons: Vec<String> = causes
            .map(|it| format!("no record passes {}: {}", quote(&it.probe.text), it.seen(zone)))
            .collect();
        let all = || self.filters.iter().map(|it| quote(it)).collect::<Vec<_>>().join(" and ");
        if reasons.is_empty() {
            vec![format!("no record passes all of {}", all())]
        } else {
            reasons
        }
    }
}

impl Watched {
    pub fn all_of(program: &Program, purpose: Purpose) -> impl Iterator<Item = Self> {
        program.tests.iter().map(move |probe| Self {
            is_open: ["_time", "_level"].contains(&&*probe.subject)
                || program.keys.iter().any(|key| probe.text.contains(&key.text)),
            compares_times: probe.nodes.iter().any(
                |it| matches!(it, Node::Test(_, all) if all.iter().any(|test| test.has_time())),
            ),
            probe: probe.clone(),
            purpose,
            has_value: Flag::default(),
            has_applied: Flag::default(),
            has_passed: Flag::default(),
            span: [i64::MAX, i64::MIN].map(AtomicI64::new),
            values: Mutex::default(),
        })
    }

    /// Gives whether it has applied to a record by now.
    pub fn observe(&self, record: &Record<'_>, is_sampled: bool, zone: &TimeZone) -> bool {
        let test = &self.probe.nodes[record.kind];
        self.has_passed.or_raise(|| test.holds(record));
        let note = |value: &Value<'_>| {
            if value.is_null() {
                return;
            }
            let is_sampled = is_sampled || !self.has_value.get();
            self.has_value.or_raise(|| true);
            if let Some(time) =
                self.compares_times.then(|| value.read_time()?.instant(zone)).flatten()
            {
                let ([least, greatest], second) = (&self.span, time.as_second());
                if !(least.load(Relaxed)..=greatest.load(Relaxed)).contains(&second) {
                    least.fetch_min(second, Relaxed);
                    greatest.fetch_max(second, Relaxed);
                }
            } else if is_sampled {
                let (mut values, text) = (lock(&self.values), quote(&value.to_string()));
                if values.len() < MAX_COLLECTED || values.contains_key(&text) {
                    *values.entry(text).or_default() += 1;
                }
            }
        };
        if is_sampled || self.compares_times || !self.has_value.get() {
            test.subject().into_iter().for_each(|subject| subject.for_each(record, note));
        }
        self.has_applied.or_raise(|| test.applies(record))
    }

    /// A field that a rule declares may well have no value in a whole log.
    pub fn is_inapplicable(&self) -> bool {
        !self.has_applied.get() && (self.has_value.get() || self.is_open)
    }

    pub fn error(&self, zone: &TimeZone) -> QueryError {
        let help = match &*self.probe.subject {
            _ if self.has_value.get()
                && self
                    .probe
                    .text
                    .rsplit(['<', '>', '='])
                    .next()
                    .is_some_and(|it| it.trim().starts_with(char::is_alphabetic)) =>
            {
                "to compare with another field, put that in brackets, as in `sent>(received)`"
            }
            _ if self.has_value.get() => {
                "write the value as the log does; a duration has a unit, and a bare number has none"
            }
            "_level" => "this log has no levels; an access log has a `status`",
            "_time" => "name the field or the key that has the time with --time-field",
            _ => "`stats` with no options lists the fields and keys",
        };
        let message =
            format!("{} could be applied to nothing: {}", quote(&self.probe.text), self.seen(zone));
        QueryError::with_help(message, help)
    }

    /// What its left side has been.
    fn seen(&self, zone: &TimeZone) -> String {
        let subject = quote(&self.probe.subject);
        let ends = self.span.each_ref().map(|end| Timestamp::from_second(end.load(Relaxed)));
        if let [Ok(first), Ok(last)] = ends {
            let [first, last] = [first, last].map(|it| crate::text::time_in(it, zone));
            return format!("the times are from {first} to {last}");
        }
        let values = lock(&self.values);
        let mut commonest: Vec<_> = values.iter().collect();
        commonest.sort_by_key(|(text, count)| (Reverse(**count), *text));
        let texts: Vec<&str> = commonest.iter().take(VALUES_SHOWN).map(|it| &**it.0).collect();
        match texts.len() {
            0 => format!("{subject} never has a value"),
            _ if is_level_key(&self.probe.subject) && self.probe.subject != "_level" => format!(
                "the commonest values of {subject} are {}; `_level` takes every spelling",
                texts.join(", ")
            ),
            _ => format!("the commonest values of {subject} are {}", texts.join(", ")),
        }
    }
}
