//! The section of a report that has a card for each field.

use statistician::Summary;
use statistician::insight::{Chapter, FieldFigures};
use statistician::query::Unit;
use statistician::text::{counted, grouped, truncate};

use super::chart::{bars, tone};
use super::layout::{Body, Card, Section};
use super::writer::{FOLD_AT, Writer};
use crate::render::canvas::{percent, spread};
use crate::render::units::{exact, rounded};

impl Writer<'_> {
    pub fn fields(&self, chapter: &Chapter) -> Option<Section> {
        // A field with one value needs no card.
        let is_constant =
            |it: &&FieldFigures| matches!(&it.commonest[..], [only] if only.1 == chapter.records);
        let (constant, varied): (Vec<_>, Vec<_>) = chapter.fields.iter().partition(is_constant);
        let cards: Vec<Card> =
            varied.iter().take(self.room).map(|it| self.card(chapter, it)).collect();
        let pair = |it: &&FieldFigures| truncate(&format!("{}={}", it.name, it.commonest[0].0), 60);
        let pairs = Vec::from_iter(constant.iter().take(self.room).map(pair)).join(", ");
        let lead =
            if pairs.is_empty() { String::new() } else { format!("Every record has {pairs}.") };
        let note = (varied.len() > cards.len()).then(|| {
            format!("And {}.", counted((varied.len() - cards.len()) as u64, "more field"))
        });
        let section =
            self.section("Fields", Some(chapter), lead, Body::Fields(cards), ("stats", &[]));
        (!chapter.fields.is_empty()).then_some(Section {
            note,
            command: section.command.filter(|_| varied.is_empty()),
            ..section
        })
    }

    fn card(&self, chapter: &Chapter, field: &FieldFigures) -> Card {
        let (name, most) =
            (truncate(&field.name, FOLD_AT), field.commonest.first().map_or(1, |it| it.1));
        let has_tones = ["status", "level", "severity"].iter().any(|it| field.name.ends_with(it));
        let value = |(text, count): &(String, u64)| {
            let class = tone(text).filter(|_| has_tones).map_or("plain", |it| it.0);
            let text =
                if text.is_empty() { "(empty)".into() } else { truncate(text, 4 * self.room) };
            (
                text,
                grouped(count),
                percent(*count, chapter.records),
                *count as f64 / most as f64 * 100.0,
                class,
            )
        };
        let key =
            if field.is_masked { format!("mask({})", field.name) } else { field.name.clone() };
        let options =
            [if field.summary.is_some() { "--of" } else { "--by" }, &truncate(&key, 2 * FOLD_AT)];
        let remark = match (&field.summary, field.distinct) {
            (Some(summary), _) => counted(summary.count(), "value"),
            (None, Some(count)) => {
                counted(count as u64, if field.is_masked { "shape" } else { "different value" })
            }
            (None, None) => "the commonest of many".into(),
        };
        Card {
            values: field.commonest.iter().map(value).collect(),
            figures: field
                .summary
                .iter()
                .flat_map(|summary| figures(summary, field.unit))
                .collect(),
            spread: field.summary.as_ref().and_then(|summary| {
                let (heights, is_logarithmic) = spread(summary, 40)?;
                let [min, max] =
                    [summary.min()?, summary.max()?].map(|it| rounded(it.to_f64(), field.unit));
                Some((
                    bars(&heights),
                    [min, if is_logarithmic { "log scale" } else { "" }.into(), max],
                ))
            }),
            command: self.command("stats", Some(chapter), &options),
            name,
            remark,
        }
    }
}

fn figures(summary: &Summary, unit: Unit) -> Vec<(&'static str, String)> {
    let near = [
        ("p50", summary.quantile(0.5)),
        ("mean", summary.mean()),
        ("p90", summary.quantile(0.9)),
        ("p99", summary.quantile(0.99)),
    ];
    let near = near.into_iter().filter_map(|(name, figure)| Some((name, rounded(figure?, unit))));
    near.chain(
        summary.max().and_then(|max| exact(&max.to_f64().into(), unit)).map(|max| ("max", max)),
    )
    .collect()
}
