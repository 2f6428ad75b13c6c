//! The report of `stats` with no options.

use std::time::Duration;

use statistician::query::{Overview, Profile, Section, Unit};
use statistician::text::{counted, grouped};
use statistician::{LineCounts, Number, Summary, Value};

use super::canvas::{
    ACCENT, Canvas, DEFAULT_WIDTH, FAINT, PLAIN, STRONG, bar, blocks, cell, percent,
};
use super::units::{exact, label, rounded};

const VALUES_SHOWN: usize = 5;
/// The fields of rarer kinds than these are left to `--kind`.
const KINDS_PROFILED: usize = 10;
/// Rarer parts of one field than these are left to the other formats.
const PARTS_PROFILED: usize = 20;
const BAR: usize = 20;

pub fn draw(
    overview: &Overview,
    counts: LineCounts,
    top: Option<usize>,
    is_filtered: bool,
    canvas: &mut Canvas,
) {
    draw_totals(counts, canvas);
    let mut records = overview.seen();
    if is_filtered {
        records = overview.envelope().count();
        let all = format!(" of {} passed the filters", counted(overview.seen(), "record"));
        canvas.wrapped("", &grouped(records), PLAIN, &all);
    }

    let (kinds, unseen): (Vec<_>, Vec<_>) =
        overview.kinds().into_iter().partition(|kind| kind.count() > 0);
    if !kinds.is_empty() {
        canvas.line(&[]);
    }
    let rows: Vec<_> = kinds
        .iter()
        .map(|kind| (kind.kind().unwrap_or_default().into(), kind.count(), false))
        .collect();
    draw_counts("", &rows, records, canvas);
    if !unseen.is_empty() {
        canvas.note(&format!("and {} with no records", counted(unseen.len() as u64, "kind")));
    }

    let sections = [overview.envelope()]
        .into_iter()
        .chain(kinds)
        .filter(|section| section.count() > 0 && !section.profiles().is_empty());
    let mut sections = sections.peekable();
    let envelope = sections.next_if(|section| section.kind().is_none());
    for section in envelope.into_iter().chain(sections.by_ref().take(KINDS_PROFILED)) {
        draw_section(section, top.unwrap_or(VALUES_SHOWN), canvas);
    }
    if let more @ 1.. = sections.count() {
        canvas.line(&[]);
        canvas.note(&format!(
            "--kind shows the fields of the other {}",
            counted(more as u64, "kind")
        ));
    }
}

fn draw_totals(counts: LineCounts, canvas: &mut Canvas) {
    let share = percent(counts.matched, counts.matched + counts.unmatched);
    let blank =
        if counts.blank > 0 { format!(", {} blank", grouped(counts.blank)) } else { String::new() };
    let shares = format!(
        ": {} matched ({share}), {} unmatched{blank}",
        grouped(counts.matched),
        grouped(counts.unmatched)
    );
    canvas.wrapped("", &counted(counts.total(), "line"), PLAIN, &shares);
}

fn draw_section(section: &Section, top: usize, canvas: &mut Canvas) {
    canvas.line(&[]);
    canvas.line(&[
        (STRONG, section.kind().unwrap_or("Every kind")),
        (PLAIN, &format!(", {}", counted(section.count(), "record"))),
    ]);
    for profile in section.profiles() {
        draw_profile(profile, section.count(), top, canvas);
        draw_parts(profile, section.count(), top, canvas);
    }
}

fn draw_parts(field: &Profile, records: u64, top: usize, canvas: &mut Canvas) {
    let mut shown: Vec<_> = field.parts().iter().enumerate().collect();
    shown.sort_by_key(|(_, part)| records - part.records());
    let rarer = shown.split_off(shown.len().min(PARTS_PROFILED)).len();
    shown.sort_by_key(|(place, _)| *place);
    shown.iter().for_each(|(_, part)| draw_profile(part, records, top, canvas));
    if rarer > 0 {
        let (over, rarer) = (
            if field.has_more_parts() { "over " } else { "" },
            counted(rarer as u64, "rarer part"),
        );
        canvas.wrapped("  ", "", FAINT, &format!("and {over}{rarer}; --format csv lists more"));
    }
}

fn draw_profile(profile: &Profile, records: u64, top: usize, canvas: &mut Canvas) {
    canvas.wrapped("  ", profile.name(), FAINT, &describe(profile, records));
    if let Some([first, last]) = profile.range() {
        canvas.wrapped("    ", "", PLAIN, &format!("{first} to {last}"));
    }
    if let Some(summary) = profile.summary() {
        draw_summary(summary, profile.unit(), profile.distinct().is_none(), canvas);
    }
    let values = profile.commonest(top).into_iter().flatten();
    let rows: Vec<_> = values
        .map(|(value, count)| (in_unit(value, profile), count.value, count.is_estimate))
        .collect();
    // A count is a share of all values, and of the records that have none.
    draw_counts("    ", &rows, profile.values() + records - profile.records(), canvas);
}

/// One of the commonest values, in the unit that its rule declares.
fn in_unit(text: &str, profile: &Profile) -> String {
    let value: Option<Value<'_>> = match profile.field().map(|_| profile.unit()) {
        Some(Unit::Bytes) => text.parse::<u64>().ok().map(Value::from),
        Some(Unit::Seconds) => {
            text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok()).map(Value::from)
        }
        _ => None,
    };
    value.map_or(text.into(), |value| label(&value, profile.unit()))
}

fn describe(profile: &Profile, records: u64) -> String {
    let mut text = format!("  {}", profile.type_name());
    match profile.distinct().map(|count| (count.value, count.is_estimate)) {
        Some((distinct, true)) => {
            text += &format!(", ~{} different (~ marks an estimate)", grouped(distinct))
        }
        Some((distinct @ 1.., false)) => text += &format!(", {} different", grouped(distinct)),
        _ => {}
    }
    if let missing @ 1.. = records - profile.records() {
        text += &format!(", {} missing", grouped(missing));
    }
    text
}

fn draw_summary(summary: &Summary, unit: Unit, has_histogram: bool, canvas: &mut Canvas) {
    let (Some(min), Some(max)) = (summary.min(), summary.max()) else { return };
    let exact = |figure: Number| exact(&figure.into(), unit).unwrap_or_default();
    let figures = |figures: &[(&str, Option<f64>)]| -> String {
        figures
            .iter()
            .filter_map(|(name, figure)| Some(format!("  {name} {}", rounded((*figure)?, unit))))
            .collect()
    };
    let spread = figures(&[("mean", summary.mean()), ("stddev", summary.stddev())]);
    canvas.wrapped("    ", "", PLAIN, &format!("sum {}{spread}", exact(summary.sum())));
    let (min, max) = (format!("    {} ", exact(min)), format!(" {}", exact(max)));
    let room = canvas.width.saturating_sub(min.len() + max.len() + "  log scale".len());
    if has_histogram
        && let Some((heights, is_logarithmic)) = super::canvas::spread(summary, room.clamp(4, 24))
    {
        let blocks = blocks(&heights);
        let quantiles = figures(&[
            ("p50", summary.quantile(0.5)),
            ("p90", summary.quantile(0.9)),
            ("p99", summary.quantile(0.99)),
        ]);
        canvas.wrapped("    ", "", PLAIN, quantiles.trim_start());
        let scale = if is_logarithmic { "  log scale" } else { "" };
        canvas.line(&[(PLAIN, &min), (ACCENT, &blocks), (PLAIN, &max), (FAINT, scale)]);
    }
}

/// Each row is a label, its count, and whether that is an estimate.
fn draw_counts(indent: &str, rows: &[(String, u64, bool)], total: u64, canvas: &mut Canvas) {
    let (digits, bar_room) = (grouped(total).len() + 1, BAR.min(canvas.width / 4));
    let room_in = |width: usize| width.saturating_sub(indent.len() + digits + bar_room + 9);
    // The values of all fields line up, unless a wide terminal has room for a longer one.
    let least = if indent.is_empty() { 0 } else { room_in(DEFAULT_WIDTH) };
    let widest = rows.iter().map(|row| canvas.width_of(&row.0)).max().unwrap_or(0);
    let labels = widest.max(least).min(room_in(canvas.width));
    for (label, count, is_estimate) in rows {
        let shown = format!("{}{}", if *is_estimate { "~" } else { "" }, grouped(count));
        let figures = format!(
            "{indent}{} {shown:>digits$} {:>6} ",
            cell(label, labels),
            percent(*count, total)
        );
        canvas.line(&[(PLAIN, &figures), (ACCENT, &bar(*count as f64, total as f64, bar_room))]);
    }
}
