//! Which records a query keeps. Groups, listings, profiles and comparisons all start here.

use std::collections::HashMap;

use statistician_syntax::caret::quote;
use statistician_syntax::spelling;

use super::diagnosis::{Diagnosis, Purpose};
use super::error::QueryError;
use super::question::Query;
use super::warning::QueryWarning;
use crate::book::Book;
use crate::convert::json::Wanted;
use crate::filter::expression::{Expr, Program, Record, Typed, parser};
use crate::filter::{Fields, Filter, FilterError, Type, regex};
use crate::logs::{Logs, Search};
use crate::rows::Row;
use crate::schema::Value;

pub(crate) struct Selection {
    /// It fills every field.
    pub book: Book,
    pub filter: Filter,
    pub search: Option<Search>,
    /// What the tests most likely do not mean.
    pub notes: Vec<String>,
    /// Every expression of the query that is evaluated on records.
    programs: Vec<Program>,
    diagnosis: Diagnosis,
}

/// An item of `--by` or `--show`.
pub(super) struct Named {
    pub name: String,
    pub expr: Expr,
}

pub(super) fn in_option(option: &str) -> impl Fn(FilterError) -> QueryError {
    move |error| QueryError::in_option(option, &error)
}

impl Query {
    /// What passes the records that it keeps, given only their values. So it cannot search their text.
    ///
    /// # Errors
    ///
    /// If the kind, a test or a time does not fit the book.
    pub fn to_filter(&self, book: &Book) -> Result<Filter, QueryError> {
        let selection = Selection::new(self, book)?;
        selection.refuse_search().map(|()| selection.filter)
    }

    /// Whether a test or a bound compares times, so that the answer depends on the book's zone.
    pub fn compares_times(&self, book: &Book) -> bool {
        self.with_rates(book).is_some_and(|it| it.programs.iter().any(Program::compares_times))
    }

    /// What its tests allow but most likely do not mean, such as quotes that are part of a value.
    pub fn notes(&self, book: &Book) -> Vec<String> {
        self.with_rates(book).map(|selection| selection.notes).unwrap_or_default()
    }

    fn with_rates(&self, book: &Book) -> Option<Selection> {
        let mut selection = Selection::new(self, book).ok()?;
        self.rate.iter().for_each(|test| drop(selection.test("--rate", test, Purpose::Figure)));
        Some(selection)
    }
}

impl Selection {
    pub fn new(query: &Query, book: &Book) -> Result<Self, QueryError> {
        let mut filter = Filter { fields: Fields::of_book(book), tests: Vec::new() };
        if let Some(name) = &query.kind {
            let names = || filter.kinds().map(|(_, kind)| kind.name());
            if names().all(|known| known != name) {
                let advice = spelling::advice(name, names(), "kinds");
                return Err(QueryError::with_help(format!("there is no kind `{name}`"), advice));
            }
            filter = filter.only_kinds(|kind| kind.name() == name);
        }
        // A record may have several lines, each of which starts at a `^`.
        let in_lines = |text: &str| {
            regex(text).and_then(|_| regex(&format!("(?m){text}"))).map(|it| Search::new(text, it))
        };
        let search =
            query.grep.as_deref().map(in_lines).transpose().map_err(in_option("--grep"))?;
        let mut selection = Self {
            book: book.clone(),
            diagnosis: Diagnosis::new(query.kind.clone(), query.grep.clone()),
            search,
            notes: Vec::new(),
            programs: Vec::new(),
            filter,
        };
        // The figures of groups are no values of a record.
        let (option, list) =
            if query.by.is_empty() { ("--show", &query.show) } else { ("--by", &query.by) };
        for (item, name) in list.iter().flat_map(|text| parser::items(text)) {
            if let Some(name) = name {
                let meaning =
                    selection.parse(option, &item)?.substituted(&selection.fields().aliases);
                selection.filter.fields.aliases.push((name, meaning.map_err(in_option(option))?));
            }
        }
        for test in &query.filters {
            let program = selection.test("--where", test, Purpose::Filter)?;
            selection.filter.tests.push(program);
        }
        type Bound = fn(Filter, &str) -> Result<Filter, FilterError>;
        let bounds: [(&str, &Option<String>, Bound); 2] =
            [("--since", &query.since, Filter::since), ("--until", &query.until, Filter::until)];
        for (option, time, bound) in bounds {
            if let Some(time) = time {
                selection.filter = bound(selection.filter, time).map_err(in_option(option))?;
                let added = selection.filter.tests.last().cloned();
                added.iter().for_each(|program| selection.watch(program, Purpose::Filter));
            }
        }
        Ok(selection)
    }

    /// The instants that the bounds of a query name. A span counted back from now ends now.
    pub(super) fn bounds(&self, query: &Query) -> [Option<Value<'static>>; 2] {
        let mut bounds = self.filter.tests[query.filters.len()..].iter().map(Program::time);
        let [since, until] =
            [&query.since, &query.until].map(|it| it.as_ref().and_then(|_| bounds.next()?));
        let is_recent = query
            .since
            .as_ref()
            .is_some_and(|it| !it.contains(':') && it.parse::<jiff::Span>().is_ok());
        [since, until.or(is_recent.then(|| self.fields().now.instant().into()))]
    }

    pub fn fields(&self) -> &Fields {
        &self.filter.fields
    }

    pub(super) fn parse(&self, option: &str, item: &Expr) -> Result<Expr, QueryError> {
        self.fields().parse_value(item).map_err(in_option(option))
    }

    /// The items of a list of expressions, each under its own name.
    pub(super) fn items(&self, option: &str, lists: &[String]) -> Result<Vec<Named>, QueryError> {
        let named = |(item, name): (Expr, Option<String>)| {
            Ok(Named {
                name: name.unwrap_or_else(|| item.text().into()),
                expr: self.parse(option, &item)?,
            })
        };
        lists.iter().flat_map(|text| parser::items(text)).map(named).collect()
    }

    pub(super) fn compile(
        &mut self,
        expr: &Expr,
        purpose: Purpose,
    ) -> Result<Program, FilterError> {
        self.fields().compile(expr).inspect(|program| self.watch(program, purpose))
    }

    /// The expression that an option has.
    pub fn value(&mut self, option: &str, text: &str) -> Result<Program, QueryError> {
        let expr = self.parse(option, &Expr::name(text.trim()))?;
        let expr = expr.substituted(&self.fields().aliases);
        expr.and_then(|expr| self.compile(&expr, Purpose::Figure)).map_err(in_option(option))
    }

    /// The time of each record, unless no kind can have one.
    pub fn time(&mut self) -> Option<Program> {
        let fields = self.fields();
        let of_kind =
            |at: usize| fields.built_in_field(at, "_time").filter(|_| fields.is_chosen[at]);
        let all = (0..fields.kinds.len()).map(|at| of_kind(at).unwrap_or(Typed::ABSENT));
        let (nodes, types): (_, Vec<Type>) = all.map(|it| (it.node, it.ty)).unzip();
        let has_time = types.iter().any(|ty| *ty != Type::Absent);
        let program =
            Program { text: "_time".into(), nodes, types, keys: Vec::new(), tests: Vec::new() };
        has_time.then_some(program).inspect(|program| self.watch(program, Purpose::Figure))
    }

    pub fn test(
        &mut self,
        option: &str,
        text: &str,
        purpose: Purpose,
    ) -> Result<Program, QueryError> {
        let (program, doubt) = self.fields().test(text).map_err(in_option(option))?;
        self.notes.extend(doubt.map(|doubt| format!("{option} {}: {doubt}", quote(text))));
        self.watch(&program, purpose);
        Ok(program)
    }

    /// A test that parts the records, and so must fit them.
    #[cfg(feature = "insight")]
    pub fn condition(&mut self, option: &str, text: &str) -> Result<Program, QueryError> {
        self.test(option, text, Purpose::Alarm)
    }

    /// The same for the test that a record is from a time on.
    #[cfg(feature = "insight")]
    pub fn bound(&mut self, option: &str, time: &str) -> Result<Program, QueryError> {
        let filter = Filter { fields: self.fields().clone(), tests: Vec::new() };
        let mut program = filter.since(time).map_err(in_option(option))?.tests.remove(0);
        program.tests[0].text = format!("{option} {time}");
        self.watch(&program, Purpose::Alarm);
        Ok(program)
    }

    fn watch(&mut self, program: &Program, purpose: Purpose) {
        self.diagnosis.watch(program, purpose);
        self.programs.push(program.clone());
    }

    pub(super) fn any_program(&self, is_it: impl Fn(&Program) -> bool) -> bool {
        self.programs.iter().any(is_it)
    }

    /// The book that fills only what the expressions read, and the times by which logs are merged.
    pub fn lean_book(&self, logs: &Logs) -> Book {
        let wanted_of = |(index, kind): (usize, &crate::schema::Kind)| {
            let mut wanted: HashMap<usize, Wanted> = HashMap::new();
            for program in &self.programs {
                program.reads(index, &mut |field, keys| {
                    wanted.entry(field).or_insert(Wanted::NOTHING).add(keys)
                });
            }
            let [time, ..] = self.fields().common.fields(index);
            wanted.extend(
                time.into_iter().filter(|_| logs.is_merged()).map(|field| (field, Wanted::All)),
            );
            // The first time of a line tells what the others mean in a repeated hour.
            let times =
                || (0..kind.fields().len()).filter(|at| kind.fields()[*at].field_type().is_time());
            if times().any(|field| wanted.contains_key(&field)) {
                wanted.extend(times().map(|field| (field, Wanted::All)));
            }
            wanted
        };
        let wanted: Vec<_> = self.book.kinds().iter().enumerate().map(wanted_of).collect();
        let book = self.book.clone().filling_only(|kind, field| wanted[kind].contains_key(&field));
        book.finding_only(&|kind, field| {
            wanted[kind].get(&field).cloned().unwrap_or(Wanted::NOTHING)
        })
    }

    /// Has the logs pass over what the search does not find, and looks up the day that `14:07` is on.
    pub fn prepare(&self, logs: &mut Logs) -> Result<(), QueryError> {
        logs.search.clone_from(&self.search);
        if self.any_program(Program::needs_first_day)
            && let Some(first) = logs.first_time(&self.book)?
        {
            self.fields().now.start_log_at(first);
        }
        Ok(())
    }

    /// Whether a record passes the tests. The search is not among them.
    #[inline]
    pub fn keeps(&self, record: &Record<'_>) -> bool {
        let passes = self.filter.passes_record(record);
        if !self.diagnosis.is_settled() {
            self.diagnosis.observe(record, passes, self.fields(), &self.book);
        }
        passes
    }

    pub fn record_of<'r>(&self, row: &'r Row<Value<'r>>) -> Result<Record<'r>, QueryError> {
        self.refuse_search()?;
        let kind = self.filter.kind_of(row).ok_or_else(QueryError::foreign_row)?;
        Ok(Record::of_values(kind, row.values()))
    }

    fn refuse_search(&self) -> Result<(), QueryError> {
        let error = || {
            QueryError::with_help(
                "--grep needs the text of a record, which a row has not",
                "read `Logs`",
            )
        };
        self.search.as_ref().map_or(Ok(()), |_| Err(error()))
    }

    /// Fails where the logs, read to their ends, have shown that the question does not fit them.
    pub fn conclude(&self, logs: &Logs) -> Result<(), QueryError> {
        self.diagnosis.note_lines(logs.counts());
        let is_cut_short = logs.stop.as_ref().is_some_and(|stop| stop.is_stopped());
        self.diagnosis.error(self.fields()).filter(|_| !is_cut_short).map_or(Ok(()), Err)
    }

    pub fn warnings(&self) -> Vec<QueryWarning> {
        let now = &self.fields().now;
        let bounds =
            self.programs.iter().filter(|it| it.needs_first_day()).filter_map(Program::time);
        let early = bounds.filter_map(|time| match time {
            Value::Timestamp(time) if now.is_long_before_start(time) => Some(time),
            _ => None,
        });
        let early =
            early.map(|time| QueryWarning::BeforeStart(crate::text::time_in(time, now.zone())));
        early.chain(self.diagnosis.warnings(self.fields())).collect()
    }
}
