//! The overview as JSON and as CSV.

use statistician::query::{Overview, Profile, Section};
use statistician::{LineCounts, Value};

use super::csv::{Csv, CsvStyle};
use super::json::{figure, key, member, objects};

const VALUES_LISTED: usize = 10;
const HEADER: [&str; 14] = [
    "kind",
    "field",
    "type",
    "count",
    "missing",
    "sum",
    "min",
    "max",
    "mean",
    "stddev",
    "p50",
    "p90",
    "p99",
    "commonest",
];

/// Each field, followed by its parts.
fn profiles(section: &Section) -> impl Iterator<Item = &Profile> {
    section.profiles().iter().flat_map(|field| [field].into_iter().chain(field.parts()))
}

pub fn json(overview: &Overview, counts: LineCounts, top: Option<usize>) -> Vec<u8> {
    let (mut json, top) = (b"{".to_vec(), top.unwrap_or(VALUES_LISTED));
    member("lines", counts.total(), &mut json);
    member("matched", counts.matched, &mut json);
    member("unmatched", counts.unmatched, &mut json);
    member("blank", counts.blank, &mut json);
    key("envelope", &mut json);
    push_profiles(overview.envelope(), top, &mut json);
    key("kinds", &mut json);
    objects(overview.kinds(), &mut json, |section, out| {
        member("kind", section.kind(), out);
        member("count", section.count(), out);
        key("fields", out);
        push_profiles(section, top, out);
    });
    json.extend(b"}\n");
    json
}

fn push_profiles(section: &Section, top: usize, out: &mut Vec<u8>) {
    objects(profiles(section), out, |profile, out| {
        member("field", profile.name(), out);
        member("type", profile.type_name(), out);
        member("missing", section.count() - profile.records(), out);
        profile.figures().iter().for_each(|(name, value)| figure(name, value, out));
        if let Some([first, last]) = profile.range() {
            member("min", first.clone(), out);
            member("max", last.clone(), out);
        }
        if let Some(commonest) = profile.commonest(top) {
            key("commonest", out);
            objects(commonest, out, |(text, count), out| {
                member("value", text, out);
                member("count", count.value, out);
                member("estimate", count.is_estimate, out);
            });
        }
    });
}

/// A row for each kind, and then one for each of its fields.
pub fn csv(overview: &Overview, style: CsvStyle) -> Csv {
    let mut csv = Csv::default();
    csv.row(&HEADER.map(Value::from), style);
    let mut row = |cells: &[Value<'_>], last: Value<'_>| {
        let padding = std::iter::repeat_n(&Value::Null, HEADER.len() - cells.len() - 1);
        csv.row(cells.iter().chain(padding).chain([&last]), style);
    };
    for section in [overview.envelope()].into_iter().chain(overview.kinds()) {
        let (kind, count) = (section.kind(), section.count());
        if kind.is_some() {
            row(&[kind.into(), Value::Null, Value::Null, count.into()], Value::Null);
        }
        for profile in profiles(section) {
            let (name, ty, missing) =
                (profile.name(), profile.type_name(), count - profile.records());
            let mut cells = vec![kind.into(), name.into(), ty.into(), count.into(), missing.into()];
            cells.extend(profile.figures().into_iter().map(|figure| figure.1));
            if let Some([first, last]) = profile.range() {
                cells.extend([Value::Null, first.clone(), last.clone()]);
            }
            row(&cells, profile.commonest(1).and_then(|mut top| top.pop()).map(|top| top.0).into());
        }
    }
    csv
}
