//! A query that has been checked against its book.

use jiff::SignedDuration;
use statistician_syntax::spelling;

use crate::book::{Book, FieldPath};
use crate::filter::Filter;
use crate::query::error::QueryError;
use crate::query::question::Query;
use crate::query::units::{Unit, UnitsSeen};
use crate::schema::{FieldType, Kind};
use crate::summary::steps::Steps;

const BUILT_IN: [&str; 2] = ["_kind", "_file"];
const DEFAULT_MAX_GROUPS: u32 = 5_000_000;

pub struct Plan {
    pub filter: Filter,
    /// The name of each key, with the unit that its rules declare. That of the time comes first.
    pub keys: Vec<(String, Unit)>,
    pub steps: Option<Steps>,
    /// The units that the rules declare for the field to summarise.
    pub of: Option<UnitsSeen>,
    pub has_distinct: bool,
    pub rate: Option<Filter>,
    pub max_groups: u32,
    /// For each kind of the book, if it takes part.
    pub kinds: Vec<Option<KindPlan>>,
}

/// Where the records of one kind have what the query names.
pub struct KindPlan {
    /// The position and the type of the first time field, if there are steps.
    pub time: Option<(usize, FieldType)>,
    pub by: Vec<Source>,
    /// Whether `by` may lead to several items, and so a record to several groups.
    pub has_lists: bool,
    pub of: Option<Source>,
    pub distinct: Option<Source>,
}

pub enum Source {
    /// With its name.
    Kind(String),
    File,
    /// The position of a field that has one value, of a declared type.
    Plain(usize),
    Path(FieldPath),
}

/// The chosen kinds, each with its index in the book.
type Kinds<'k> = [(usize, &'k Kind)];

impl Plan {
    pub fn new(query: &Query, book: &Book) -> Result<Self, QueryError> {
        let filter = query.to_filter(book)?;
        let kinds = &filter.kinds().collect::<Vec<_>>()[..];
        let mut keys: Vec<(String, Unit)> = Vec::new();
        if query.every.is_some() {
            keys.push((time_field_name(kinds)?, Unit::None));
        }
        for name in &query.by {
            if keys.iter().any(|key| key.0 == *name) {
                return Err(QueryError::new(format_args!(
                    "the records are already grouped by `{name}`"
                )));
            }
            check_source(name, kinds)?;
            keys.push((name.clone(), declared_units(name, kinds).unit()));
        }
        query.of.iter().try_for_each(|name| check_number(name, kinds))?;
        query.distinct.iter().try_for_each(|name| check_source(name, kinds))?;

        // A field of the user's own goes first.
        let is_free = |name: &&str| paths(name, kinds).next().is_none();
        let built_in: Vec<&str> = BUILT_IN.into_iter().filter(is_free).collect();
        let mut plans: Vec<_> = book.kinds().iter().map(|_| None).collect();
        for (index, kind) in kinds {
            plans[*index] = KindPlan::new(query, kind, &built_in);
        }
        if !kinds.is_empty() && plans.iter().all(Option::is_none) {
            return Err(QueryError::with_help(
                "no kind has all of these fields",
                "name fields of one kind; `stats` without options lists them",
            ));
        }
        Ok(Self {
            keys,
            steps: query.every.map(|length| steps(length, book)).transpose()?,
            of: query.of.as_ref().map(|name| declared_units(name, kinds)),
            has_distinct: query.distinct.is_some(),
            rate: query.rate_filter(book)?,
            max_groups: query.max_groups.unwrap_or(DEFAULT_MAX_GROUPS),
            kinds: plans,
            filter,
        })
    }

    /// Whether the field in this position of a kind must have its value. Times are filled together,
    /// since the first of a line tells what the others mean in a repeated hour.
    pub fn needs(&self, book: &Book, kind: usize, field: usize) -> bool {
        let fields = book.kinds()[kind].fields();
        let is_time = |at: usize| fields.get(at).is_some_and(|it| it.field_type().is_time());
        self.reads(kind, field)
            || is_time(field) && (0..fields.len()).any(|at| is_time(at) && self.reads(kind, at))
    }

    fn reads(&self, kind: usize, field: usize) -> bool {
        let mut filters = self.rate.iter().chain([&self.filter]);
        let is_tested = filters.any(|filter| filter.reads(kind, field));
        let Some(plan) = &self.kinds[kind] else { return is_tested };
        let mut sources = plan.by.iter().chain(&plan.of).chain(&plan.distinct);
        sources.any(|source| source.field() == Some(field))
            || plan.time.is_some_and(|time| time.0 == field)
            || is_tested
    }
}

fn steps(length: std::time::Duration, book: &Book) -> Result<Steps, QueryError> {
    if length.is_zero() {
        return Err(QueryError::new("--every needs a step that is longer than zero"));
    }
    Ok(Steps { zone: book.rules.clock.zone.clone(), ..Steps::every(length) })
}

impl Source {
    fn field(&self) -> Option<usize> {
        match self {
            Self::Kind(_) | Self::File => None,
            Self::Plain(field) => Some(*field),
            Self::Path(path) => Some(path.field()),
        }
    }
}

impl KindPlan {
    /// `None` if the kind lacks a named field.
    fn new(query: &Query, kind: &Kind, built_in: &[&str]) -> Option<Self> {
        let may_be_list =
            |name: &String| FieldPath::new(kind, name).is_some_and(|path| path.may_have_several());
        let source = |name: &String| match &**name {
            _ if let Some(field) = kind.names().position(name).filter(|_| !may_be_list(name)) => {
                Some(Source::Plain(field))
            }
            "_kind" if built_in.contains(&"_kind") => Some(Source::Kind(kind.name().into())),
            "_file" if built_in.contains(&"_file") => Some(Source::File),
            _ => FieldPath::new(kind, name).map(Source::Path),
        };
        let column = |name: &String| FieldPath::new(kind, name).filter(|path| path.is_column);
        Some(Self {
            time: if_named(&query.every, |_| time_field(kind))?,
            by: query.by.iter().map(source).collect::<Option<_>>()?,
            has_lists: query.by.iter().any(may_be_list),
            of: if_named(&query.of, |name| {
                column(name).map(Source::Path).or_else(|| source(name))
            })?,
            distinct: if_named(&query.distinct, source)?,
        })
    }
}

/// What an option names, if it is given. The outer `None` says that this is not found.
fn if_named<O, T>(option: &Option<O>, find: impl Fn(&O) -> Option<T>) -> Option<Option<T>> {
    option.as_ref().map_or(Some(None), |option| find(option).map(Some))
}

fn time_field(kind: &Kind) -> Option<(usize, FieldType)> {
    kind.time_field().map(|index| (index, kind.fields()[index].field_type()))
}

fn time_field_name(kinds: &Kinds<'_>) -> Result<String, QueryError> {
    let first = kinds
        .iter()
        .find_map(|(_, kind)| Some(kind.fields()[time_field(kind)?.0].name().to_owned()));
    first.ok_or_else(|| {
        QueryError::with_help(
            "--every needs a time field, and there is none",
            "give the stamp a type in the rule, as in `<time:time(%Y-%m-%d %H:%M:%S)>`",
        )
    })
}

fn paths<'k>(name: &str, kinds: &Kinds<'k>) -> impl Iterator<Item = (&'k Kind, FieldPath)> {
    kinds.iter().filter_map(move |(_, kind)| Some((*kind, FieldPath::new(kind, name)?)))
}

fn declared_units(name: &str, kinds: &Kinds<'_>) -> UnitsSeen {
    let mut units = UnitsSeen::default();
    paths(name, kinds)
        .filter_map(|(_, path)| path.item_type())
        .for_each(|ty| units.add(Unit::of(ty)));
    units
}

fn check_field(name: &str, kinds: &Kinds<'_>, built_in: &[&str]) -> Result<(), QueryError> {
    let Err(error) = FieldPath::in_each(kinds.iter().map(|kind| kind.1), name) else {
        return Ok(());
    };
    let near = spelling::nearest(name, built_in.iter().copied()).filter(|_| name.starts_with('_'));
    match near {
        _ if built_in.contains(&name) => Ok(()),
        Some(near) => {
            Err(QueryError::with_help(error.message(), format_args!("did you mean `{near}`?")))
        }
        None => Err(QueryError::with_help(error.message(), error.help())),
    }
}

fn check_source(name: &str, kinds: &Kinds<'_>) -> Result<(), QueryError> {
    check_field(name, kinds, &BUILT_IN)
}

fn check_number(name: &str, kinds: &Kinds<'_>) -> Result<(), QueryError> {
    check_field(name, kinds, &[])?;
    let types =
        || paths(name, kinds).filter_map(|(kind, path)| Some((kind.name(), path.item_type()?)));
    let Some((kind, ty)) = types().find(|(_, ty)| !ty.is_number()) else { return Ok(()) };
    let other = types()
        .find(|(_, ty)| ty.is_number())
        .map_or(String::new(), |(kind, _)| format!(", or choose `--kind {kind}`"));
    let help = if ty == FieldType::Text {
        format!("give it a type in the rule, as in `<{name}:u64>` or `<{name}:f64>`")
    } else if matches!(ty, FieldType::Pairs | FieldType::Record) {
        format!("name one of its parts, as in `{name}.took`")
    } else if ty.is_time() {
        "group by it with --every".into()
    } else {
        "count its values with --by".into()
    };
    Err(QueryError::with_help(
        format_args!("--of needs a number, but `{name}` is {ty} in `{kind}`"),
        help + &other,
    ))
}
