//! A query about groups that has been checked against its book.

use jiff::SignedDuration;

use super::measure::{Aggregate, GroupScope, Measure, Method};
use crate::book::Book;
use crate::filter::expression::{Expr, Node, Program, parser};
use crate::filter::{Fields, Type};
use crate::query::diagnosis::Purpose;
use crate::query::error::QueryError;
use crate::query::figures::{OF_SUMMARY, Role};
use crate::query::question::Query;
use crate::query::selection::{Named, Selection, in_option};
use crate::schema::FieldType;
use crate::summary::Steps;

const DEFAULT_MAX_GROUPS: u32 = 5_000_000;

pub struct Plan {
    pub selection: Selection,
    /// The name of the time and its expression, if there are steps or sessions.
    pub time: Option<(String, Program)>,
    pub steps: Option<Steps>,
    pub gap: Option<SignedDuration>,
    pub by: Vec<(String, Program)>,
    pub measures: Vec<Measure>,
    pub aggregates: Vec<Aggregate>,
    /// The name of each column after the keys, and what it makes of a group.
    pub figures: Vec<(String, Program)>,
    pub having: Vec<Program>,
    pub fail_if: Vec<Program>,
    pub query: Query,
    pub sort: Option<Program>,
    pub max_groups: u32,
    /// Whether a step with no record is a group too, and so is a whole log with none.
    pub has_empty_groups: bool,
    /// For each kind of the book, whether it has all that the keys name.
    pub takes_part: Vec<bool>,
    /// Whether a key may have several items, and so a record several groups.
    pub has_lists: Vec<bool>,
}

impl Plan {
    pub fn new(query: &Query, book: &Book) -> Result<Self, QueryError> {
        if query.tail.is_some() || query.before + query.after > 0 {
            return Err(QueryError::new(
                "--tail and the records around others are for listings, and not for groups",
            ));
        }
        let mut selection = Selection::new(query, book)?;
        let time = time(query, &mut selection)?;
        let by = keys(query, &mut selection, time.as_ref().filter(|_| query.every.is_some()))?;
        let time_type = time.as_ref().map_or(Type::Open, |it| it.1.shared_type());
        let step = time.iter().filter(|_| query.every.is_some());
        let mut scope = GroupScope {
            keys: step
                .chain(&by)
                .map(|it| (it.0.clone(), it.1.text.clone(), it.1.shared_type()))
                .collect(),
            measures: Vec::new(),
            aggregates: Vec::new(),
            bare: Vec::new(),
            aliases: Vec::new(),
            purpose: Purpose::Figure,
            time_type,
            selection,
        };
        let needed = add_usual_figures(query, &mut scope)?;
        let needed: Vec<&Program> = time.iter().chain(&by).map(|it| &it.1).chain(&needed).collect();
        let has_all = |kind: usize| needed.iter().all(|it| it.types[kind] != Type::Absent);
        let takes_part: Vec<bool> = (0..book.kinds().len()).map(has_all).collect();
        if !takes_part.is_empty() && !takes_part.contains(&true) {
            return Err(QueryError::with_help(
                "no kind has all of these fields",
                "name fields of one kind; `stats` without options lists them",
            ));
        }
        let figures = figures(query, &mut scope)?;
        let sort = query.sort.as_deref().map(|text| {
            let whole = Expr::name(text.trim());
            let expr = if scope.keys.iter().any(|key| key.0 == text) {
                Ok(whole)
            } else {
                parser::value(&whole)
            };
            expr.and_then(|expr| scope.compile(&expr)).map_err(in_option("--sort"))
        });
        let sort = sort.transpose()?;
        let mut tests = |option: &str, texts: &[String], purpose: Purpose| {
            scope.purpose = purpose;
            let test = |text: &String| scope.compile(&parser::test(text)?);
            texts.iter().map(test).collect::<Result<Vec<_>, _>>().map_err(in_option(option))
        };
        let having = tests("--having", &query.having, Purpose::Figure)?;
        let fail_if = tests("--fail-if", &query.fail_if, Purpose::Alarm)?;
        let has_lists = |kind: usize| by.iter().any(|key| key.1.nodes[kind].may_have_several());
        Ok(Self {
            has_lists: (0..takes_part.len()).map(has_lists).collect(),
            steps: query.every.map(|length| {
                book.rules.clock.zone.iter().cloned().fold(Steps::every(length), Steps::zone)
            }),
            gap: query.gap.map(|gap| gap.try_into().unwrap_or(SignedDuration::MAX)),
            has_empty_groups: !(query.show.is_empty() && fail_if.is_empty()),
            max_groups: query.max_groups.unwrap_or(DEFAULT_MAX_GROUPS),
            query: query.clone(),
            selection: scope.selection,
            measures: scope.measures,
            aggregates: scope.aggregates,
            time,
            by,
            figures,
            having,
            fail_if,
            sort,
            takes_part,
        })
    }

    /// The step of time is the first.
    pub fn key_count(&self) -> usize {
        usize::from(self.steps.is_some()) + self.by.len()
    }

    /// The aggregate that a figure is, unless it is computed.
    pub fn aggregate_of(&self, figure: &Program) -> Option<Aggregate> {
        let Node::Field(field) = figure.nodes[0] else { return None };
        Some(self.aggregates[field.checked_sub(self.key_count())?])
    }
}

fn time(query: &Query, selection: &mut Selection) -> Result<Option<(String, Program)>, QueryError> {
    let (option, length) = match (query.every, query.gap) {
        (None, None) => return Ok(None),
        (Some(step), None) => ("--every", step),
        (None, Some(gap)) => ("--gap", gap),
        (Some(_), Some(_)) => {
            return Err(QueryError::new("--every and --gap are two ways to cut time: choose one"));
        }
    };
    if length.is_zero() {
        return Err(QueryError::new(format_args!(
            "{option} needs a time that is longer than zero"
        )));
    }
    let program = selection.time().ok_or_else(|| {
        QueryError::with_help(
            format_args!("{option} needs a time field, and there is none"),
            Fields::no_time().help(),
        )
    })?;
    let fields = selection.fields();
    let declared = fields
        .chosen()
        .find_map(|(at, kind)| Some(kind.fields()[fields.common.time_field(at)?.0].name()));
    Ok(Some((declared.unwrap_or("_time").into(), program)))
}

fn keys(
    query: &Query,
    selection: &mut Selection,
    step: Option<&(String, Program)>,
) -> Result<Vec<(String, Program)>, QueryError> {
    let mut by: Vec<(String, Program)> = Vec::new();
    for Named { name, expr } in selection.items("--by", &query.by)? {
        if step.into_iter().chain(&by).any(|key| key.0 == name) {
            return Err(QueryError::new(format_args!(
                "the records are already grouped by `{name}`"
            )));
        }
        by.push((name, selection.compile(&expr, Purpose::Figure).map_err(in_option("--by"))?));
    }
    Ok(by)
}

/// Adds the count and what `--gap`, `--of`, `--distinct` and `--rate` ask for. It gives the
/// expressions without which a kind takes no part.
fn add_usual_figures(query: &Query, scope: &mut GroupScope) -> Result<Vec<Program>, QueryError> {
    let (plain, mut needed) = (|role: Role| Aggregate { role, measure: None }, Vec::new());
    let sessions = [("start", plain(Role::Start)), ("end", plain(Role::End))];
    scope.bare.extend(sessions.into_iter().filter(|_| query.gap.is_some()));
    scope.bare.push(("count", plain(Role::Count)));
    if let Some(text) = &query.of {
        let program = scope.selection.value("--of", text)?;
        check_number(&program, scope.selection.fields())?;
        let measure = scope.measure(Method::Summary, program.clone());
        scope.measures[measure].shows_missing = query.show.is_empty();
        let figures = [("missing", Role::Missing)].into_iter().chain(OF_SUMMARY);
        scope
            .bare
            .extend(figures.map(|(name, role)| (name, Aggregate { role, measure: Some(measure) })));
        needed.push(program);
    }
    if let Some(text) = &query.distinct {
        let program = scope.selection.value("--distinct", text)?;
        let measure = Some(scope.measure(Method::Distinct, program.clone()));
        scope.bare.push(("distinct", Aggregate { role: Role::Distinct, measure }));
        needed.push(program);
    }
    let tests = query.rate.iter().map(|test| scope.selection.test("--rate", test, Purpose::Figure));
    if let Some(all) = tests.collect::<Result<Vec<_>, _>>()?.into_iter().reduce(Program::and) {
        let measure = Some(scope.measure(Method::Passing, all));
        scope.bare.push(("rate", Aggregate { role: Role::Rate, measure }));
    }
    Ok(needed)
}

/// Those that `--show` names, after the ends of a session, or else the usual ones.
fn figures(query: &Query, scope: &mut GroupScope) -> Result<Vec<(String, Program)>, QueryError> {
    let is_shown = |role: Role| query.show.is_empty() || matches!(role, Role::Start | Role::End);
    let usual = scope.bare.iter().filter(|it| is_shown(it.1.role));
    let usual: Vec<Named> =
        usual.map(|it| Named { name: it.0.into(), expr: Expr::name(it.0) }).collect();
    let (mut figures, keys): (Vec<(String, Program)>, _) = (Vec::new(), scope.keys.len());
    for Named { name, expr } in
        usual.into_iter().chain(scope.selection.items("--show", &query.show)?)
    {
        let expr = expr.substituted(&scope.aliases).map_err(in_option("--show"))?;
        let program = scope.compile(&expr).map_err(in_option("--show"))?;
        let is_key =
            matches!(program.nodes[0], Node::Field(at) if at < keys && scope.keys[at].0 == name);
        match figures.iter().find(|figure| figure.0 == name) {
            Some(twin) if twin.1.text == program.text => {}
            Some(_) => {
                return Err(QueryError::new(format_args!(
                    "--show: two figures are called `{name}`"
                )));
            }
            None if name == "group" => {
                return Err(QueryError::new("--show: `group` is the name of the keys"));
            }
            None if is_key => {}
            None => {
                scope.aliases.extend((name != expr.text()).then(|| (name.clone(), expr)));
                figures.push((name, program));
            }
        }
    }
    Ok(figures)
}

fn check_number(program: &Program, fields: &Fields) -> Result<(), QueryError> {
    let declared = |(index, kind): (usize, &crate::schema::Kind)| match program.types[index] {
        Type::Declared(ty) => Some((kind.name().to_owned(), ty)),
        Type::Level => Some((kind.name().to_owned(), FieldType::Text)),
        Type::Open | Type::Column | Type::Ratio | Type::Absent => None,
    };
    let (name, types) = (&program.text, || fields.chosen().filter_map(declared));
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
