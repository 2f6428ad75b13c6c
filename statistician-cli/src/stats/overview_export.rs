//! The default report as JSON and as CSV.

use serde::Serialize;
use serde::ser::Error;
use serde_json::value::RawValue;
use statistician::{LineCounts, Number, Row, Value};

use super::figures::{self, FIGURES};
use super::overview::{Overview, Section};
use super::profile::Profile;
use crate::cells::{Csv, CsvStyle, terminal_safe};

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

/// None unless it is a number.
fn figures_of(profile: &Profile) -> impl Iterator<Item = Option<Number>> {
    profile.summary().into_iter().flat_map(|summary| figures::of(summary, profile.unit()))
}

pub fn json(overview: &Overview<'_>, counts: LineCounts, top: Option<usize>) -> Vec<u8> {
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
    let object = |profile: &'j Profile| {
        let mut object = Row::from_iter([
            ("field", value(profile.name.as_str())),
            ("type", value(profile.type_name())),
            ("missing", value(profile.missing(section.count))),
        ]);
        object.extend(FIGURES.into_iter().zip(figures_of(profile).map(Json::Figure)));
        object.extend(
            ["min", "max"]
                .into_iter()
                .zip(profile.range().into_iter().flatten().cloned().map(value)),
        );
        if let Some(commonest) = profile.commonest() {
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
    Json::List(section.profiles().map(object).collect())
}

/// A row for each kind, and then one for each of its fields.
pub fn csv(overview: &Overview<'_>, style: CsvStyle) -> Vec<u8> {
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
        for profile in section.profiles() {
            let (name, ty) = (profile.name.as_str(), profile.type_name());
            let mut cells = vec![
                section.kind.into(),
                name.into(),
                ty.into(),
                section.count.into(),
                profile.missing(section.count).into(),
            ];
            cells.extend(figures_of(profile).map(figures::cell));
            cells.extend(
                profile
                    .range()
                    .into_iter()
                    .flat_map(|[first, last]| [Value::Null, first.clone(), last.clone()]),
            );
            row(
                &cells,
                profile
                    .commonest()
                    .and_then(|commonest| commonest.top(1).pop())
                    .map(|top| top.0)
                    .into(),
            );
        }
    }
    csv.into_bytes()
}
