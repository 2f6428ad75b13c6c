//! The options of `stats`, checked against the book.

use statistician::jiff::SignedDuration;
use statistician::{Book, FieldType, Kind};
use statistician_syntax::spelling;

use super::args::StatsArgs;
use crate::failure::{Failure, Outcome};

/// What records are grouped by.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Kind,
    File,
    Field,
    /// The first time field of each kind, in steps.
    Time(SignedDuration),
}

pub struct Query {
    /// Each key with its name. That of the time, if any, comes first.
    pub keys: Vec<(String, Key)>,
    pub of: Option<String>,
    /// For each kind that takes part: the field of each key that has one, and then that of `of`.
    /// For the overview, all its fields.
    pub fields: Vec<Option<Vec<usize>>>,
}

impl Query {
    pub fn new(args: &StatsArgs, book: &Book, kinds: &[(usize, &Kind)]) -> Outcome<Self> {
        let mut keys: Vec<(String, Key)> = Vec::new();
        if let Some(step) = args.every {
            keys.push((time_field_name(kinds)?, Key::Time(step)));
        }
        for name in &args.by {
            if keys.iter().any(|key| key.0 == *name) {
                return Err(Failure::new(format_args!(
                    "the records are already grouped by `{name}`"
                )));
            }
            keys.push((name.clone(), key(name, kinds)?));
        }
        if let Some(name) = &args.of {
            check_number(name, kinds)?;
        }
        let mut query = Self { keys, of: args.of.clone(), fields: vec![None; book.kinds().len()] };
        for (index, kind) in kinds {
            query.fields[*index] = query.fields_of(kind);
        }
        if !query.is_overview() && !kinds.is_empty() && query.fields.iter().all(Option::is_none) {
            return Err(Failure::with_help(
                "no kind has all of these fields",
                "name fields of one kind; `stats` without options lists them",
            ));
        }
        Ok(query)
    }

    pub fn is_overview(&self) -> bool {
        self.keys.is_empty() && self.of.is_none()
    }

    /// The heading of each key. One that a figure has too is named by its place in the JSON.
    pub fn key_headings(&self, figures: &[&str]) -> impl Iterator<Item = String> {
        self.keys.iter().map(|(name, _)| {
            let is_taken = figures.iter().any(|figure| figure.eq_ignore_ascii_case(name));
            if is_taken { format!("group.{name}") } else { name.clone() }
        })
    }

    pub fn step(&self) -> Option<SignedDuration> {
        if let Some((_, Key::Time(step))) = self.keys.first() { Some(*step) } else { None }
    }

    fn fields_of(&self, kind: &Kind) -> Option<Vec<usize>> {
        if self.is_overview() {
            return Some((0..kind.fields().len()).collect());
        }
        let keys = self.keys.iter().filter_map(|(name, key)| match key {
            Key::Kind | Key::File => None,
            Key::Field => Some(kind.names().position(name)),
            Key::Time(_) => Some(time_field(kind)),
        });
        keys.chain(self.of.iter().map(|name| kind.names().position(name))).collect()
    }
}

fn time_field(kind: &Kind) -> Option<usize> {
    kind.fields().iter().position(|field| field.field_type().is_time())
}

fn time_field_name(kinds: &[(usize, &Kind)]) -> Outcome<String> {
    let first =
        kinds.iter().find_map(|(_, kind)| Some(kind.fields()[time_field(kind)?].name().to_owned()));
    first.ok_or_else(|| {
        Failure::with_help(
            "--every needs a time field, and there is none",
            "give the stamp a type in the rule, as in `<time:time(%Y-%m-%d %H:%M:%S)>`",
        )
    })
}

fn key(name: &str, kinds: &[(usize, &Kind)]) -> Outcome<Key> {
    match name {
        _ if kinds.iter().any(|(_, kind)| kind.names().position(name).is_some()) => Ok(Key::Field),
        "_kind" => Ok(Key::Kind),
        "_file" => Ok(Key::File),
        _ => Err(unknown_field(name, kinds, &["_kind", "_file"])),
    }
}

fn check_number(name: &str, kinds: &[(usize, &Kind)]) -> Outcome<()> {
    let mut types = kinds
        .iter()
        .filter_map(|(_, kind)| {
            Some((kind.name(), kind.fields()[kind.names().position(name)?].field_type()))
        })
        .peekable();
    types.peek().ok_or_else(|| unknown_field(name, kinds, &[]))?;
    let Some((kind, ty)) = types.clone().find(|(_, ty)| !ty.is_number()) else { return Ok(()) };
    let other = types
        .find(|(_, ty)| ty.is_number())
        .map_or(String::new(), |(kind, _)| format!(", or choose `--kind {kind}`"));
    let help = match ty {
        FieldType::Text => {
            format!("give it a type in the rule, as in `<{name}:u64>` or `<{name}:f64>`")
        }
        _ if ty.is_time() => "group by it with --every".into(),
        _ => "count its values with --by".into(),
    };
    Err(Failure::with_help(
        format_args!("--of needs a number, but `{name}` is {ty} in `{kind}`"),
        help + &other,
    ))
}

fn unknown_field(name: &str, kinds: &[(usize, &Kind)], built_in: &[&str]) -> Failure {
    let mut seen = std::collections::HashSet::new();
    let names =
        kinds.iter().flat_map(|(_, kind)| kind.names().iter()).chain(built_in.iter().copied());
    Failure::with_help(
        format_args!("there is no field `{name}`"),
        spelling::advice(name, names.filter(|name| seen.insert(*name)), "fields"),
    )
}
