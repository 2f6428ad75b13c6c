//! The figures of `stats` as JSON and as CSV.

use serde::Serialize;
use serde::ser::Error;
use serde_json::value::RawValue;
use statistician::{LineCounts, Number, Row, Summary, Value};

use super::groups::Group;
use super::overview::{Overview, Profile, Section};
use super::query::Query;
use crate::cells::{Csv, CsvStyle, terminal_safe};

const FIGURES: [&str; 8] = ["sum", "min", "max", "mean", "stddev", "p50", "p90", "p99"];
const VALUES_LISTED: usize = 10;

/// JSON whose objects keep their order, and whose whole numbers keep every digit.
#[derive(Serialize)]
#[serde(untagged)]
enum Json<'j> {
    Value(Value<'j>),
    #[serde(serialize_with = "exactly")]
    Figure(Option<Number>),
    Object(Row<Json<'j>>),
    List(Vec<Json<'j>>),
}

fn exactly<S: serde::Serializer>(
    figure: &Option<Number>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    figure
        .map(|figure| RawValue::from_string(figure.to_string()))
        .transpose()
        .map_err(Error::custom)?
        .serialize(serializer)
}

fn value<'j>(value: impl Into<Value<'j>>) -> Json<'j> {
    Json::Value(value.into())
}

fn finish(json: &Json<'_>) -> Vec<u8> {
    format!("{}\n", terminal_safe(&serde_json::to_string(json).unwrap_or_default())).into_bytes()
}

/// In the order of [`FIGURES`]. A figure that has overflowed is absent.
fn figures(summary: &Summary) -> impl Iterator<Item = Option<Number>> {
    let floats = [
        summary.mean(),
        summary.stddev(),
        summary.quantile(0.5),
        summary.quantile(0.9),
        summary.quantile(0.99),
    ];
    let all = [Some(summary.sum()), summary.min(), summary.max()]
        .into_iter()
        .chain(floats.map(|float| float.map(Number::from)));
    all.map(|figure| figure.filter(|figure| figure.to_f64().is_finite()))
}

fn named_figures<'j>(summary: &Summary) -> impl Iterator<Item = (&'static str, Json<'j>)> {
    FIGURES.into_iter().zip(figures(summary).map(Json::Figure))
}

/// As text, which CSV does not tell from a number.
fn figure_cells<'v>(summary: &Summary) -> impl Iterator<Item = Value<'v>> {
    figures(summary).map(|figure| figure.map(|figure| figure.to_string()).into())
}

pub fn groups_json(query: &Query, groups: &[&Group]) -> Vec<u8> {
    let object = |group: &&Group| {
        let keys =
            query.keys.iter().zip(&group.keys).map(|((name, _), key)| (name, value(key.clone())));
        let mut object = Row::from_iter([
            ("group", Json::Object(keys.collect())),
            ("count", value(group.summary.count())),
        ]);
        if query.of.is_some() {
            object.set("missing", value(group.summary.missing()));
            object.extend(named_figures(&group.summary));
        }
        serde_json::to_string(&object).unwrap_or_default()
    };
    // One group at a time, because there may be millions.
    format!("[{}]\n", terminal_safe(&groups.iter().map(object).collect::<Vec<_>>().join(",")))
        .into_bytes()
}

pub fn groups_csv(query: &Query, groups: &[&Group], style: CsvStyle) -> Vec<u8> {
    let mut csv = Csv::default();
    let figure_names = query.of.iter().flat_map(|_| ["missing"].into_iter().chain(FIGURES));
    let figure_names: Vec<_> = ["count"].into_iter().chain(figure_names).collect();
    let keys = query.key_headings(&figure_names).map(Value::from);
    csv.row(&keys.chain(figure_names.iter().copied().map(Value::from)).collect::<Vec<_>>(), style);
    for Group { keys, summary, .. } in groups {
        let figures = query
            .of
            .iter()
            .flat_map(|_| [summary.missing().into()].into_iter().chain(figure_cells(summary)));
        csv.row(
            &keys
                .iter()
                .cloned()
                .chain([summary.count().into()])
                .chain(figures)
                .collect::<Vec<_>>(),
            style,
        );
    }
    csv.into_bytes()
}

pub fn overview_json(overview: &Overview<'_>, counts: LineCounts, top: Option<usize>) -> Vec<u8> {
    let fields = |section| profiles_json(section, top.unwrap_or(VALUES_LISTED));
    let kind = |section @ &Section { kind, count, .. }| {
        Json::Object(Row::from_iter([
            ("kind", value(kind)),
            ("count", value(count)),
            ("fields", fields(section)),
        ]))
    };
    finish(&Json::Object(Row::from_iter([
        ("lines", value(counts.total())),
        ("matched", value(counts.matched)),
        ("unmatched", value(counts.unmatched)),
        ("blank", value(counts.blank)),
        ("envelope", fields(&overview.envelope)),
        ("kinds", Json::List(overview.kinds().into_iter().map(kind).collect())),
    ])))
}

fn profiles_json<'j>(section: &'j Section<'_>, top: usize) -> Json<'j> {
    let object = |profile: &'j Profile<'_>| {
        let ty = profile.field.field_type().to_string();
        let mut object = Row::from_iter([
            ("field", value(profile.field.name())),
            ("type", value(ty)),
            ("missing", value(profile.missing)),
        ]);
        object.extend(profile.summary.iter().flat_map(named_figures));
        object.extend(
            ["min", "max"].into_iter().zip(profile.range.iter().flatten().cloned().map(value)),
        );
        if let Some(commonest) = &profile.commonest {
            let entries = commonest.top(top).into_iter().map(|(text, count)| {
                Json::Object(Row::from_iter([
                    ("value", value(text)),
                    ("count", value(count.seen)),
                    ("estimate", value(count.is_estimate())),
                ]))
            });
            object.set("commonest", Json::List(entries.collect()));
        }
        Json::Object(object)
    };
    Json::List(section.profiles.iter().map(object).collect())
}

/// A row for each kind, and then one for each of its fields.
pub fn overview_csv(overview: &Overview<'_>, style: CsvStyle) -> Vec<u8> {
    let header: Vec<Value<'_>> = ["kind", "field", "type", "count", "missing"]
        .into_iter()
        .chain(FIGURES)
        .chain(["commonest"])
        .map(Value::from)
        .collect();
    let mut csv = Csv::default();
    csv.row(&header, style);
    let mut row = |cells: &[Value<'_>], last: Value<'_>| {
        let padding = std::iter::repeat_n(&Value::Null, header.len() - cells.len() - 1);
        csv.row(cells.iter().chain(padding).chain([&last]), style);
    };
    for section in [&overview.envelope].into_iter().chain(overview.kinds()) {
        if section.kind.is_some() {
            row(
                &[section.kind.into(), Value::Null, Value::Null, section.count.into()],
                Value::Null,
            );
        }
        for profile in &section.profiles {
            let (name, ty) = (profile.field.name(), profile.field.field_type().to_string());
            let mut cells = vec![
                section.kind.into(),
                name.into(),
                ty.into(),
                section.count.into(),
                profile.missing.into(),
            ];
            cells.extend(profile.summary.iter().flat_map(figure_cells));
            cells.extend(
                profile
                    .range
                    .iter()
                    .flat_map(|[first, last]| [Value::Null, first.clone(), last.clone()]),
            );
            row(
                &cells,
                profile
                    .commonest
                    .as_ref()
                    .and_then(|commonest| commonest.top(1).pop())
                    .map(|top| top.0)
                    .into(),
            );
        }
    }
    csv.into_bytes()
}
