//! The options of `stats` that ask for groups, checked against the book.

use statistician::jiff::tz::TimeZone;
use statistician::{Book, FieldPath, FieldType, Filter, Kind};
use statistician_syntax::spelling;

use super::args::StatsArgs;
use super::buckets::Steps;
use super::units::{Unit, UnitsSeen};
use crate::failure::{Failure, Outcome};
use crate::questions::filter_of;

pub struct Query {
    /// The name of each key, with the unit that its rules declare. That of the time comes first.
    pub keys: Vec<(String, Unit)>,
    pub steps: Option<Steps>,
    /// The name of the field to summarise, with the units that its rules declare.
    pub of: Option<(String, UnitsSeen)>,
    pub has_distinct: bool,
    pub rate: Option<Filter>,
    pub max_groups: u32,
    /// For each kind of the book, if it takes part.
    pub plans: Vec<Option<Plan>>,
}

/// Where the records of one kind have what the query names.
pub struct Plan {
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

impl Query {
    pub fn new(
        args: &StatsArgs,
        book: &Book,
        kinds: &Kinds<'_>,
        zone: Option<&TimeZone>,
    ) -> Outcome<Self> {
        let mut keys: Vec<(String, Unit)> = Vec::new();
        if args.every.is_some() {
            keys.push((time_field_name(kinds)?, Unit::None));
        }
        for name in &args.by {
            if keys.iter().any(|key| key.0 == *name) {
                return Err(Failure::new(format_args!(
                    "the records are already grouped by `{name}`"
                )));
            }
            check_source(name, kinds)?;
            keys.push((name.clone(), declared_units(name, kinds).unit()));
        }
        args.of.iter().try_for_each(|name| check_number(name, kinds))?;
        args.distinct.iter().try_for_each(|name| check_source(name, kinds))?;
        let rate =
            (!args.rate.is_empty()).then(|| filter_of("--rate", &args.rate, book, kinds, zone));

        let mut plans: Vec<_> = book.kinds().iter().map(|_| None).collect();
        for (index, kind) in kinds {
            plans[*index] = Plan::new(args, kind, kinds);
        }
        if !kinds.is_empty() && plans.iter().all(Option::is_none) {
            return Err(Failure::with_help(
                "no kind has all of these fields",
                "name fields of one kind; `stats` without options lists them",
            ));
        }
        Ok(Self {
            keys,
            steps: args.every.map(|length| Steps { length, zone: zone.cloned() }),
            of: args.of.clone().map(|name| (name.clone(), declared_units(&name, kinds))),
            has_distinct: args.distinct.is_some(),
            rate: rate.transpose()?,
            max_groups: args.max_groups.get(),
            plans,
        })
    }

    /// Whether it looks at the field in this position of a kind.
    pub fn reads(&self, kind: usize, field: usize) -> bool {
        let Some(plan) = &self.plans[kind] else { return false };
        let mut sources = plan.by.iter().chain(&plan.of).chain(&plan.distinct);
        sources.any(|source| source.field() == Some(field))
            || plan.time.is_some_and(|time| time.0 == field)
            || self.rate.as_ref().is_some_and(|rate| rate.reads(kind, field))
    }

    /// The heading of each key. One that a figure has too is named by its place in the JSON.
    pub fn key_headings(&self, figures: &[&str]) -> impl Iterator<Item = String> {
        self.keys.iter().map(|(name, _)| {
            let is_taken = figures.iter().any(|figure| figure.eq_ignore_ascii_case(name));
            if is_taken { format!("group.{name}") } else { name.clone() }
        })
    }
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

impl Plan {
    /// `None` if the kind lacks a named field.
    fn new(args: &StatsArgs, kind: &Kind, kinds: &Kinds<'_>) -> Option<Self> {
        let may_be_list = |name: &String| {
            let field = kind.names().position(name.split('.').next().unwrap_or(name));
            field.is_some_and(|field| {
                matches!(kind.fields()[field].field_type(), FieldType::List | FieldType::Json)
            })
        };
        let source = |name: &String| match &**name {
            _ if let Some(field) = kind.names().position(name).filter(|_| !may_be_list(name)) => {
                Some(Source::Plain(field))
            }
            _ if paths(name, kinds).next().is_some() => {
                FieldPath::new(kind, name).map(Source::Path)
            }
            "_kind" => Some(Source::Kind(kind.name().into())),
            _ => Some(Source::File),
        };
        Some(Self {
            time: if_named(&args.every, |_| time_field(kind))?,
            by: args.by.iter().map(source).collect::<Option<_>>()?,
            has_lists: args.by.iter().any(may_be_list),
            of: if_named(&args.of, source)?,
            distinct: if_named(&args.distinct, source)?,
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

fn time_field_name(kinds: &Kinds<'_>) -> Outcome<String> {
    let first = kinds
        .iter()
        .find_map(|(_, kind)| Some(kind.fields()[time_field(kind)?.0].name().to_owned()));
    first.ok_or_else(|| {
        Failure::with_help(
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

fn check_field(name: &str, kinds: &Kinds<'_>, built_in: &[&str]) -> Outcome<()> {
    let Err(error) = FieldPath::in_each(kinds.iter().map(|kind| kind.1), name) else {
        return Ok(());
    };
    let near = spelling::nearest(name, built_in.iter().copied()).filter(|_| name.starts_with('_'));
    match near {
        _ if built_in.contains(&name) => Ok(()),
        Some(near) => {
            Err(Failure::with_help(error.message(), format_args!("did you mean `{near}`?")))
        }
        None => Err(Failure::with_help(error.message(), error.help())),
    }
}

fn check_source(name: &str, kinds: &Kinds<'_>) -> Outcome<()> {
    check_field(name, kinds, &["_kind", "_file"])
}

fn check_number(name: &str, kinds: &Kinds<'_>) -> Outcome<()> {
    check_field(name, kinds, &[])?;
    let types =
        || paths(name, kinds).filter_map(|(kind, path)| Some((kind.name(), path.item_type()?)));
    let Some((kind, ty)) = types().find(|(_, ty)| !ty.is_number()) else { return Ok(()) };
    let other = types()
        .find(|(_, ty)| ty.is_number())
        .map_or(String::new(), |(kind, _)| format!(", or choose `--kind {kind}`"));
    let help = match ty {
        FieldType::Text => {
            format!("give it a type in the rule, as in `<{name}:u64>` or `<{name}:f64>`")
        }
        FieldType::Pairs => format!("name one of its parts, as in `{name}.took`"),
        _ if ty.is_time() => "group by it with --every".into(),
        _ => "count its values with --by".into(),
    };
    Err(Failure::with_help(
        format_args!("--of needs a number, but `{name}` is {ty} in `{kind}`"),
        help + &other,
    ))
}
