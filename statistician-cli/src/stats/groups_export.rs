//! Groups as JSON and as CSV. They are sent a piece at a time, because there may be millions.

use statistician::{Number, Value};

use super::figures::{self, FIGURES};
use super::groups::{Group, Groups};
use crate::cells::{Csv, CsvStyle, push_json};
use crate::failure::Outcome;
use crate::output::Output;

const GROUPS_A_PIECE: usize = 1024;

/// In the order of [`figures_of`].
fn figure_names(groups: &Groups<'_>) -> Vec<&'static str> {
    let query = groups.query;
    let of = query.of.iter().flat_map(|_| ["missing"].into_iter().chain(FIGURES));
    let (distinct, rate) =
        (query.has_distinct.then_some("distinct"), query.rate.as_ref().map(|_| "rate"));
    ["count"].into_iter().chain(of).chain(distinct).chain(rate).collect()
}

fn figures_of(group: Group<'_>, groups: &Groups<'_>) -> impl Iterator<Item = Option<Number>> {
    let unit = groups.units.unit();
    let of = group.summary().into_iter().flat_map(move |summary| {
        [Some(summary.missing().into())].into_iter().chain(figures::of(summary, unit))
    });
    let distinct = group.distinct().map(|distinct| distinct.count().into());
    let added = distinct.into_iter().chain(group.rate().map(Number::from));
    [Some(group.count().into())].into_iter().chain(of).chain(added.map(Some))
}

pub fn send_json(groups: &Groups<'_>, top: Option<usize>, output: &mut Output) -> Outcome<()> {
    let (names, mut json) = (figure_names(groups), b"[".to_vec());
    for (row, group) in groups.rows(top).enumerate() {
        json.extend((row > 0).then_some(b','));
        json.extend(br#"{"group":{"#);
        for (index, ((name, _), key)) in groups.query.keys.iter().zip(group.keys()).enumerate() {
            json.extend((index > 0).then_some(b','));
            push_json(&name.as_str().into(), &mut json);
            json.push(b':');
            push_json(&key, &mut json);
        }
        json.push(b'}');
        for (name, figure) in names.iter().zip(figures_of(group, groups)) {
            let figure = figure.map_or("null".into(), |figure| figure.to_string());
            json.extend(format!(r#","{name}":{figure}"#).as_bytes());
        }
        json.push(b'}');
        if (row + 1).is_multiple_of(GROUPS_A_PIECE) {
            output.drain(&mut json)?;
        }
    }
    json.extend(b"]\n");
    output.send(&json)
}

pub fn send_csv(
    groups: &Groups<'_>,
    top: Option<usize>,
    style: CsvStyle,
    output: &mut Output,
) -> Outcome<()> {
    let (names, mut csv) = (figure_names(groups), Csv::default());
    let keys = groups.query.key_headings(&names).map(Value::from);
    csv.row(&keys.chain(names.iter().copied().map(Value::from)).collect::<Vec<_>>(), style);
    for (row, group) in groups.rows(top).enumerate() {
        let cells = group.keys().chain(figures_of(group, groups).map(figures::cell));
        csv.row(&cells.collect::<Vec<_>>(), style);
        if (row + 1).is_multiple_of(GROUPS_A_PIECE) {
            output.send(&std::mem::take(&mut csv).into_bytes())?;
        }
    }
    output.send(&csv.into_bytes())
}
