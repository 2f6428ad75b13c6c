//! Records written back as lines.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::net::IpAddr;
use std::time::Duration;

use proptest::prelude::*;
use statistician::__private::{ToValue, written_list};
use statistician::jiff::Timestamp;
use statistician::{Reportable, Row, RuleSet, Value};
use statistician_syntax::{self as syntax, SharedType};

use super::language::Point;
use super::words::Action;
use crate::engines::generate::labelled_rule_and_lines;
use crate::support::useful_cases;

#[test]
fn the_first_rule_and_branch_with_a_place_for_every_value_are_written() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(display)]
    #[rule("[The ]<name>   hit[ with <weapon>][ <_>] for <n?> point[s]")]
    #[rule("<name> <(missed|hit <target>|struck <target>)>")]
    struct Hit<'a> {
        name: &'a str,
        weapon: Option<&'a str>,
        n: Option<u32>,
        target: Option<&'a str>,
    }

    let cases = [
        ("The Orc hit with Bow hard for 1,204 points", "Orc hit with Bow for 1204 point"),
        ("Orc missed", "Orc hit for - point"),
        ("Orc struck you", "Orc hit you"),
    ];
    for (line, written) in cases {
        let hit = Hit::parse(line).unwrap();
        assert_eq!((hit.to_string().as_str(), Hit::parse(written)), (written, Ok(hit)));
    }
    assert_eq!(format!("{:>6}|", Point(1, -2)), "  1,-2|");
}

#[derive(Reportable, Debug, PartialEq)]
#[reportable(display)]
#[rule(r"<action> <path: -\> ...> <text:quoted> <json:quoted(json)> <id:hex> <x:f64(,)> <took:duration(ms)> <size:size> <at:time(%d/%b/%Y:%T%.f %z)>[ from <from:,...>] {<attrs?:pairs>}")]
struct Typed {
    action: Action,
    path: Vec<Point>,
    text: String,
    json: String,
    id: u32,
    x: f64,
    took: Duration,
    size: u64,
    at: Timestamp,
    from: Vec<IpAddr>,
    #[reportable(default)]
    attrs: BTreeMap<String, String>,
}

#[test]
fn any_values_of_every_type_are_read_back() {
    use prop::collection::{btree_map, vec};
    let path = vec((any::<i32>(), any::<i32>()).prop_map(|(x, y)| Point(x, y)), 1..4);
    let first = (
        prop::sample::select(&[Action::On, Action::Turn, Action::Toggle][..]),
        path,
        ".{0,6}",
        "(?s).{0,6}",
        any::<u32>(),
    );
    let times = (any::<u64>(), 0..4_000_000_000_i64, 0..1_000_000_000);
    let rest = (
        -1e9..1e9,
        any::<u64>(),
        vec(any::<IpAddr>(), 0..3),
        btree_map("[a-z]{1,3}", "[ a-c=\"\\\\é]{0,4}", 0..3),
    );
    let checked = useful_cases(
        200,
        (first, times, rest),
        |((action, path, text, json, id), (nanos, second, nanosecond), (x, size, from, attrs))| {
            let (took, at) =
                (Duration::from_nanos(nanos), Timestamp::new(second, nanosecond).unwrap());
            let record = Typed { action, path, text, json, id, x, took, size, at, from, attrs };
            assert_eq!(Typed::parse(&record.to_string()).as_ref(), Ok(&record), "{record}");
            1
        },
    );
    assert!(checked >= 200);
}

/// A value as the derive hands it to the writer.
fn written(value: &Value<'_>, ty: &SharedType) -> Option<syntax::value::RawValue<'static>> {
    let text = |text: String| Some(syntax::value::RawValue::Text(text.into()));
    match value {
        Value::Null => None,
        Value::Int(number)
            if ["hex", "oct", "bin"].iter().any(|radix| ty.name().starts_with(radix)) =>
        {
            number.to_value()
        }
        Value::Duration(duration) => duration.to_value(),
        Value::Timestamp(time) => time.to_value(),
        Value::DateTime(time) => time.to_value(),
        Value::List(items) if let Some(list) = ty.as_list() => {
            written_list(items.iter().map(|item| written(item, &list.item)))
        }
        Value::Map(pairs) if ty.name() != "json" => {
            let pair = |(key, value): &(Cow<'_, str>, Value<'_>)| {
                (key.to_string().into(), value.as_str().map(|it| it.to_owned().into()))
            };
            Some(syntax::value::RawValue::Pairs(pairs.iter().map(pair).collect()))
        }
        other => text(other.to_string()),
    }
}

/// A macro cannot take random rules, so this calls the writer that it uses.
#[test]
fn what_random_rules_write_is_read_back() {
    let checked = useful_cases(300, labelled_rule_and_lines(), |(rule, lines)| {
        let rules = RuleSet::new([&rule]).unwrap();
        let (kind, _) = syntax::ParsedKind::parse([&*rule], syntax::Dialect::RUNTIME, |_| None);
        let rows = lines.iter().flat_map(|line| rules.parse(line));
        let check = |row: &Row<Value<'_>>| {
            let values = row
                .values()
                .iter()
                .zip(&kind.fields)
                .map(|(value, field)| written(value, &field.ty));
            let line = syntax::writer::write(&kind, &values.collect::<Vec<_>>());
            assert_eq!(rules.parse(&line).as_ref(), Ok(row), "{rule} wrote {line:?}");
        };
        rows.inspect(check).count()
    });
    assert!(checked > 2000, "{checked}");
}
