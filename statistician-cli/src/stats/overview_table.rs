//! The report of `stats` with no options.

use statistician::{LineCounts, Summary};

use super::commonest::Commonest;
use super::draw::{
    Canvas, FAINT, INK, PLAIN, STRONG, WIDTH, bar, cell, exact, histogram, percent, short, width,
};
use super::overview::{Overview, Profile, Section};
use crate::failure::{counted, grouped};

const VALUES_SHOWN: usize = 5;
/// The fields of rarer kinds than these are left to `--kind`.
const KINDS_PROFILED: usize = 10;
const BAR: usize = 20;

pub fn draw(
    overview: &Overview<'_>,
    counts: LineCounts,
    top: Option<usize>,
    canvas: &mut Canvas,
) -> Vec<u8> {
    let share = percent(counts.matched, counts.matched + counts.unmatched);
    let blank =
        if counts.blank > 0 { format!(", {} blank", grouped(counts.blank)) } else { String::new() };
    let shares = format!(
        ": {} matched ({share}), {} unmatched{blank}",
        grouped(counts.matched),
        grouped(counts.unmatched)
    );
    canvas.line(&[(STRONG, &counted(counts.total(), "line")), (PLAIN, &shares)]);

    let (kinds, unseen): (Vec<_>, Vec<_>) =
        overview.kinds().into_iter().partition(|kind| kind.count > 0);
    if !kinds.is_empty() {
        canvas.line(&[]);
    }
    let rows: Vec<_> =
        kinds.iter().map(|kind| (kind.kind.unwrap_or_default(), kind.count, false)).collect();
    draw_counts("", &rows, counts.matched, canvas);
    if !unseen.is_empty() {
        canvas.line(&[(
            FAINT,
            &format!("and {} with no records", counted(unseen.len() as u64, "kind")),
        )]);
    }

    let sections = [&overview.envelope]
        .into_iter()
        .chain(kinds)
        .filter(|section| section.count > 0 && !section.profiles.is_empty());
    let mut sections = sections.peekable();
    let envelope = sections.next_if(|section| section.kind.is_none());
    for section in envelope.into_iter().chain(sections.by_ref().take(KINDS_PROFILED)) {
        draw_section(section, top.unwrap_or(VALUES_SHOWN), canvas);
    }
    if let more @ 1.. = sections.count() {
        canvas.line(&[]);
        canvas.line(&[(
            FAINT,
            &format!("--kind shows the fields of the other {}", counted(more as u64, "kind")),
        )]);
    }
    canvas.take()
}

fn draw_section(section: &Section<'_>, top: usize, canvas: &mut Canvas) {
    canvas.line(&[]);
    canvas.line(&[
        (STRONG, section.kind.unwrap_or("Every kind")),
        (PLAIN, &format!(", {}", counted(section.count, "record"))),
    ]);
    for profile in &section.profiles {
        canvas.line(&[(PLAIN, "  "), (STRONG, profile.field.name()), (FAINT, &describe(profile))]);
        if let Some([first, last]) = &profile.range {
            canvas.line(&[(PLAIN, &format!("    {first} to {last}"))]);
        }
        profile
            .summary
            .iter()
            .for_each(|summary| draw_summary(summary, profile.commonest.is_none(), canvas));
        profile
            .commonest
            .iter()
            .for_each(|commonest| draw_values(commonest, top, section.count, canvas));
    }
}

fn describe(profile: &Profile<'_>) -> String {
    let mut text = format!("  {}", profile.field.field_type());
    match profile.commonest.as_ref().map(Commonest::distinct) {
        Some((distinct, true)) => {
            text += &format!(", over {} different (~ marks an estimate)", grouped(distinct))
        }
        Some((distinct @ 1.., false)) => text += &format!(", {} different", grouped(distinct)),
        _ => {}
    }
    if profile.missing > 0 {
        text += &format!(", {} missing", grouped(profile.missing));
    }
    text
}

fn draw_summary(summary: &Summary, has_histogram: bool, canvas: &mut Canvas) {
    let (Some(min), Some(max)) = (summary.min(), summary.max()) else { return };
    let figures = |figures: &[(&str, Option<f64>)]| -> String {
        figures
            .iter()
            .filter_map(|(name, figure)| Some(format!("  {name} {}", short((*figure)?))))
            .collect()
    };
    let spread = figures(&[("mean", summary.mean()), ("stddev", summary.stddev())]);
    canvas.line(&[(PLAIN, &format!("    sum {}{spread}", exact(summary.sum())))]);
    if has_histogram && let Some((blocks, is_logarithmic)) = histogram(summary, 24) {
        let quantiles = figures(&[
            ("p50", summary.quantile(0.5)),
            ("p90", summary.quantile(0.9)),
            ("p99", summary.quantile(0.99)),
        ]);
        canvas.line(&[(PLAIN, &format!("  {quantiles}"))]);
        let scale = if is_logarithmic { "  log scale" } else { "" };
        canvas.line(&[
            (PLAIN, &format!("    {} ", exact(min))),
            (INK, &blocks),
            (PLAIN, &format!(" {}", exact(max))),
            (FAINT, scale),
        ]);
    }
}

fn draw_values(commonest: &Commonest, top: usize, total: u64, canvas: &mut Canvas) {
    let rows: Vec<_> = commonest
        .top(top)
        .into_iter()
        .map(|(value, count)| (value, count.seen, count.is_estimate()))
        .collect();
    draw_counts("    ", &rows, total, canvas);
}

/// Each row is a label, its count, and whether that is an estimate.
fn draw_counts(indent: &str, rows: &[(&str, u64, bool)], total: u64, canvas: &mut Canvas) {
    let digits = grouped(total).len() + 1;
    let room = WIDTH.saturating_sub(indent.len() + digits + BAR + 9);
    let labels = if indent.is_empty() {
        rows.iter().map(|row| width(row.0)).max().unwrap_or(0).min(room)
    } else {
        room
    };
    for (label, count, is_estimate) in rows {
        let shown = format!("{}{}", if *is_estimate { "~" } else { "" }, grouped(count));
        let figures = format!(
            "{indent}{} {shown:>digits$} {:>6} ",
            cell(label, labels),
            percent(*count, total)
        );
        canvas.line(&[(PLAIN, &figures), (INK, &bar(*count, total, BAR))]);
    }
}
