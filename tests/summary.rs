//! Summaries.

use std::time::Duration;

use proptest::prelude::*;
use statistician::{Grouped, Summary, Value};

use crate::support::seeded;

fn is_near(found: f64, expected: f64, share: f64) -> bool {
    (found - expected).abs() <= share * expected.abs()
}

#[test]
fn the_figures_of_a_small_sample() {
    let summary: Summary = [2, 4, 4, 4, 5, 5, 7, 9].iter().collect();
    assert_eq!(
        (summary.count(), summary.sum().as_i128(), summary.mean()),
        (8, Some(40), Some(5.0))
    );
    assert!(summary.min().unwrap() == 2 && summary.max().unwrap() == 9);
    assert!(is_near(summary.stddev().unwrap(), (32.0_f64 / 7.0).sqrt(), 1e-12));
    assert_eq!(
        [0.0, 0.5, 1.0, 1.5, f64::NAN].map(|quantile| summary.quantile(quantile)),
        [Some(2.0), Some(4.0), Some(9.0), None, None]
    );
}

#[test]
fn a_high_quantile_of_a_few_values_shows_their_tail() {
    assert_eq!([1, 2, 1000].into_iter().collect::<Summary>().quantile(0.9), Some(1000.0));
    assert_eq!((1..=100).collect::<Summary>().quantile(0.07), Some(7.0));
}

#[test]
fn missing_values_are_counted_and_left_out() {
    let mut summary: Summary = [None, Some(f64::NAN), Some(f64::INFINITY)].into_iter().collect();
    assert_eq!((summary.min(), summary.mean(), summary.quantile(0.5)), (None, None, None));
    summary.extend([Value::Null, "3".into(), Value::Int(4)]);
    assert_eq!(
        (summary.count(), summary.missing(), summary.mean(), summary.stddev()),
        (6, 5, Some(4.0), None)
    );
}

#[test]
fn integer_sums_never_overflow() {
    let sum = |summary: Summary| summary.sum().to_string();
    assert_eq!(
        sum([u128::MAX; 3].into_iter().collect()),
        "1020847100762815390390123822295304634365"
    );
    assert_eq!(
        sum([i128::MIN; 4].into_iter().collect()),
        "-680564733841876926926749214863536422912"
    );
    assert_eq!(sum([i128::MAX, i128::MAX, i128::MIN, i128::MIN].into_iter().collect()), "-2");
}

#[test]
fn rounding_does_not_swamp_small_differences() {
    let stamps: Summary = [4, 7, 13, 16].map(|nanos| u64::MAX - nanos).into_iter().collect();
    let floats: Summary = [4.0, 7.0, 13.0, 16.0].map(|small| 1e9 + small).into_iter().collect();
    assert!([stamps, floats].iter().all(|summary| is_near(
        summary.stddev().unwrap(),
        30_f64.sqrt(),
        1e-12
    )));
    assert_eq!([1e100, 1.0, -1e100].into_iter().collect::<Summary>().sum(), 1.0);
}

#[test]
fn memory_does_not_grow_with_the_values() {
    let peak = |count: u64| {
        allocation_counter::measure(|| drop((0..count).map(|n| n % 50_000).collect::<Summary>()))
            .bytes_max
    };
    assert_eq!(peak(50_000), peak(200_000));
}

#[test]
fn a_summary_of_a_few_values_is_small() {
    let heap = allocation_counter::measure(|| drop((1..=4).collect::<Summary>())).bytes_max;
    assert!(size_of::<Summary>() as u64 + heap <= 80);
}

#[test]
fn integers_and_floats_mix() {
    let summary: Summary = [Value::Int(1), Value::Float(0.5), Value::Int(3)].iter().collect();
    assert!(summary.sum() == 4.5 && summary.max().unwrap().is_integer());
    assert_eq!((summary.count(), summary.quantile(0.5)), (3, Some(1.0)));
}

#[test]
fn durations_count_as_seconds() {
    let mut summary: Summary = [Duration::from_millis(1500)].iter().collect();
    summary.add(Value::Duration(Duration::from_secs(60)));
    assert_eq!(summary.sum(), 61.5);
}

#[test]
fn a_summary_is_displayed_and_serialized() {
    let summary: Summary = [Some(1), None, Some(2)].into_iter().collect();
    assert_eq!(
        format!("{summary:.1}"),
        "count 3, missing 1, sum 3, min 1, max 2, mean 1.5, stddev 0.7, p50 1.0, p90 2.0, p99 2.0"
    );
    assert_eq!(Summary::new().to_string(), "count 0, missing 0, sum 0");
    let groups: Grouped<&str> = [("a", u64::MAX)].into_iter().collect();
    let json = serde_json::to_value(&groups).unwrap();
    assert_eq!((json["a"]["sum"].as_u64(), json["a"]["count"].as_u64()), (Some(u64::MAX), Some(1)));
    assert!(json["a"]["stddev"].is_null() && json["a"].as_object().unwrap().len() == 10);
}

#[test]
fn groups_merge_and_sort_by_size() {
    let mut groups: Grouped<String> =
        [("a", 1), ("b", 2)].into_iter().map(|(key, value)| (key.into(), value)).collect();
    groups.merge(&[("c".into(), None), ("b".into(), Some(5))].into_iter().collect());
    let order: Vec<_> = groups
        .largest_first()
        .into_iter()
        .map(|(key, summary)| (key.as_str(), summary.count()))
        .collect();
    assert_eq!(order, [("b", 2), ("a", 1), ("c", 1)]);
    assert_eq!(groups.get("b").unwrap().sum(), 7);
}

fn values() -> impl Strategy<Value = Vec<Option<i64>>> {
    prop::collection::vec(
        prop::option::weighted(0.9, (any::<i64>(), 0..64).prop_map(|(bits, shift)| bits >> shift)),
        0..500,
    )
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn merged_parts_equal_the_whole(parts in prop::collection::vec(values(), 1..4)) {
        let whole: Summary = parts.iter().flatten().collect();
        let mut merged = Summary::new();
        parts.iter().for_each(|part| merged.merge(&part.iter().collect()));
        let exact = |summary: &Summary| {
            let quantiles = [0.01, 0.5, 0.99].map(|quantile| summary.quantile(quantile));
            (summary.count(), summary.missing(), summary.sum(), summary.min(), summary.max(), summary.mean(), quantiles)
        };
        prop_assert_eq!(exact(&merged), exact(&whole));
        prop_assert!(is_near(merged.stddev().unwrap_or(0.0), whole.stddev().unwrap_or(0.0), 1e-9));
    }

    #[test]
    fn quantiles_are_within_one_percent(mut values in prop::collection::vec(prop::num::f64::NORMAL, 1..400), quantile in 0.0..=1.0) {
        let summary: Summary = values.iter().collect();
        values.sort_by(f64::total_cmp);
        prop_assert!(is_near(summary.quantile(quantile).unwrap(), values[((quantile * values.len() as f64).ceil() as usize).max(1) - 1], 0.01));
    }
}

#[test]
fn distinct_counts_are_exact_while_few_and_survive_a_merge() {
    let of = |values: std::ops::Range<u32>| {
        let mut groups = Grouped::new();
        values.for_each(|value| groups.add_distinct("all", value.to_string()));
        groups
    };
    for (own, other, all) in
        [(0..9, 5..4096, 4096), (0..9, 0..50_000, 50_000), (0..50_000, 20_000..90_000, 90_000)]
    {
        let mut groups = of(own);
        groups.merge(&of(other));
        let summary = groups.get("all").unwrap();
        let allowed = if all > 4096 { all / 50 } else { 0 };
        assert!(summary.distinct().abs_diff(all) <= allowed, "{summary}");
        assert!(summary.to_string().ends_with(&format!("distinct {}", summary.distinct())));
    }
}

#[test]
fn steps_follow_the_clocks_of_a_zone() {
    use statistician::jiff::{Timestamp, tz::TimeZone};

    let days = statistician::Steps::every(std::time::Duration::from_hours(24))
        .zone(TimeZone::get("Europe/Berlin").unwrap());
    let times = ["2025-03-31T22:30:00Z", "2025-03-29T12:00:00Z", "2025-03-28T23:00:00Z"];
    let groups: Grouped<Timestamp> =
        times.map(|it| (days.start(it.parse().unwrap()), 1)).into_iter().collect();
    let rows =
        groups.by_step(&days).map(|(day, it)| format!("{day} {}", it.map_or(0, Summary::count)));
    let expected = [
        "2025-03-28T23:00:00Z 2",
        "2025-03-29T23:00:00Z 0",
        "2025-03-30T22:00:00Z 0",
        "2025-03-31T22:00:00Z 1",
    ];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
    assert_eq!(days.start(Timestamp::MIN), Timestamp::MIN);
}
