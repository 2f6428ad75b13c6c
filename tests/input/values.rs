//! Values as real programs write them.

use std::collections::BTreeMap;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;
use statistician::__private::with_step_budget;
use statistician::jiff::civil::{Date, date};
use statistician::store::Store;
use statistician::{Book, Lines, Pairs, Reportable, RuleSet, Value};

use crate::support::seeded;

/// The text of a value of this type, on which both engines agree.
fn value(ty: &str, line: &str) -> Option<String> {
    let rules = RuleSet::new([format!("<v:{ty}>")]).unwrap();
    let [by_regex, searched] = [with_step_budget(&rules, -1), rules]
        .map(|rules| Some(rules.parse(line).ok()?["v"].to_string()));
    assert_eq!(by_regex, searched, "{line}");
    searched
}

fn check(ty: &str, cases: &[(&str, &str)]) {
    for (line, expected) in cases {
        assert_eq!(value(ty, line).unwrap_or_default(), *expected, "{ty}: {line}");
    }
}

fn error(ty: &str) -> String {
    RuleSet::new([format!("<v:{ty}>")]).unwrap_err().to_string()
}

#[test]
fn a_json_integer_keeps_its_digits_at_any_size() {
    let (wide, large) = ("-9223372036854775809", u128::MAX.to_string());
    let big = format!("-{}", "9".repeat(400));
    let line = format!(r#"{{"a":[1,{wide},1.5,1e+30],"{large}":"{large}","b":{large},"c":{big}}}"#);
    let rules = RuleSet::new(["<v:json>"]).unwrap();
    let row = rules.parse(&line).unwrap();
    assert_eq!(row["v"].to_string(), line.replace("e+", "e"));
    assert_eq!(row["v"].get("b"), Some(&Value::LargeInt(u128::MAX)));
    assert_eq!(row["v"].get("c"), Some(&Value::BigInt(big.as_str().into())));
    check("json", &[("[018446744073709551617]", ""), ("[18446744073709551617,]", "")]);

    let (mut store, book) =
        (Store::open(":memory:").unwrap(), Book::from_lines("<v:json>").unwrap());
    store.import(&book, Lines::new(format!("[{wide},{big}]").as_bytes())).unwrap();
    let stored: String =
        store.connection().query_row("SELECT v FROM rule0", [], |row| row.get(0)).unwrap();
    assert_eq!(stored, format!("[{wide},{big}]"));
    assert_eq!(
        store.load::<serde_json::Value>("rule0").unwrap()[0].record,
        json!({"v": [wide, big]})
    );
}

#[test]
fn a_derived_field_gets_a_wide_integer_as_a_number_or_else_as_digits() {
    #[derive(serde::Deserialize)]
    struct Body<'a> {
        id: u128,
        rough: f64,
        name: &'a str,
        cut: String,
        other: serde_json::Value,
    }

    #[derive(Reportable)]
    #[rule("<body:json>")]
    struct Event<'a> {
        body: Body<'a>,
    }

    let line = r#"{"id":N,"rough":N,"name":"a","cut":"\ud83d","other":[N,2]}"#
        .replace('N', "18446744073709551617");
    let Body { id, rough, name, cut, other } = Event::parse(&line).unwrap().body;
    assert_eq!((id, rough, name, &*cut), ((1 << 64) + 1, 2_f64.powi(64), "a", "\u{fffd}"));
    assert_eq!(other, json!(["18446744073709551617", 2]));
}

#[test]
fn half_a_surrogate_pair_is_the_replacement_character() {
    let (written, read) =
        (r"\ude00 \ud83d\ud83d\ude00 \\ud83d \uD83D\n\ud83d", "� �😀 \\ud83d �\n�");
    let line = format!(r#"{{"{written}":"{written}"}}"#);
    assert_eq!(value("json", &line), Some(json!({ read: read }).to_string()));
    assert_eq!(value("quoted(json)", &format!("\"{written}\"")), Some(read.into()));
    assert_eq!(value("pairs", &format!("a=\"{written}\"")), Some(json!({ "a": read }).to_string()));
}

#[test]
fn single_quotes_in_pairs_quote_only_a_whole_value() {
    check(
        "pairs",
        &[
            ("a='disk is full' n=1", r#"{"a":"disk is full","n":"1"}"#),
            (r#"a='op=x who="r t"' b=''"#, r#"{"a":"op=x who=\"r t\"","b":""}"#),
            (r"a='it\'s C:\new'", r#"{"a":"it's C:\\new"}"#),
            (
                "a=it's b=dogs' c='90s d=o'clock",
                r#"{"a":"it's","b":"dogs'","c":"'90s","d":"o'clock"}"#,
            ),
            ("a='x'y b=' c", r#"{"a":"'x'y","b":"'","c":null}"#),
            (r#"a='x b="y' z""#, r#"{"a":"'x","b":"y' z"}"#),
        ],
    );
    check("pairs(k: v, ...)", &[("a: 'x, y', b: 'z", r#"{"a":"x, y","b":"'z"}"#)]);
}

#[test]
fn a_key_may_be_quoted() {
    check(
        "pairs",
        &[
            (
                r#""a b"=1 'c d'="x" "e\"="= it's=2"#,
                r#"{"a b":"1","c d":"x","e\"=":null,"it's":"2"}"#,
            ),
            (r#"a=1 "b""#, ""),
        ],
    );
}

#[test]
fn a_value_has_the_escapes_of_go_unless_it_has_others() {
    check(
        "pairs",
        &[
            (
                r#"a="\x1b\a\v\033\u00e9\U0001f600\\x1b""#,
                r#"{"a":"\u001b\u0007\u000b\u001bé😀\\x1b"}"#,
            ),
            (r#"a="\xc3\xa9 \303\251 \xff""#, r#"{"a":"é é ÿ"}"#),
            (r#"a="C:\Users\alice\x1""#, r#"{"a":"C:\\Users\\alice\\x1"}"#),
        ],
    );
}

#[test]
fn keys_may_have_blanks() {
    let cpu =
        "cpu MHz\t\t: 2600.1\nmodel name\t: Xeon(R) CPU @ 2.6GHz\npower management:\nbugs: none";
    let read = r#"{"cpu MHz":"2600.1","model name":"Xeon(R) CPU @ 2.6GHz","power management":null,"bugs":"none"}"#;
    check(r"pairs(k : v\n..., spaced keys)", &[(cpu, read)]);
    check(
        "pairs(k=v; ..., spaced keys)",
        &[("User Id=a b; Pool =1", r#"{"User Id":"a b","Pool":"1"}"#)],
    );
}

#[test]
fn a_value_may_run_to_the_next_key() {
    check(
        "pairs(spaced values)",
        &[
            ("act=held for review dst=10.0.0.1", r#"{"act":"held for review","dst":"10.0.0.1"}"#),
            (
                r"a= b=x \= y\n\\  c=see /p?q=1 d=",
                r#"{"a":null,"b":"x = y\n\\","c":"see /p?q=1","d":null}"#,
            ),
            (
                r#"a="x b=y" c="x" y d=C:\Users\n"#,
                r#"{"a":"x b=y","c":"\"x\" y","d":"C:\\Users\\n"}"#,
            ),
            ("no pairs", ""),
        ],
    );
    assert!(error("pairs(spaced keys, spaced values)").contains("cannot be told apart"));
    assert!(error("pairs(k=v ..., spaced)").contains("`, spaced keys`"));
}

#[derive(Reportable, Debug, PartialEq)]
#[reportable(display)]
enum Written<'a> {
    #[rule("1 <0:pairs>")]
    Plain(Pairs<'a>),
    #[rule("2 <0:pairs(spaced values)>")]
    Values(Pairs<'a>),
    #[rule("3 <0:pairs(k : v, ..., spaced keys)>")]
    Keys(Pairs<'a>),
    #[rule("4 <0:pairs(k: v; ..., spaced keys, spaced values)>")]
    Both(Pairs<'a>),
}

fn awkward_text() -> impl Strategy<Value = String> {
    let pieces = &["a", "b", " ", "'", "\"", "\\", "=", ":", ",", ";", "\x1b", "é", "x1"][..];
    prop::collection::vec(select(pieces), 0..5).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn pairs_are_written_so_that_they_read_back(
        pairs in prop::collection::btree_map(awkward_text(), prop::option::of(awkward_text()), 1..4),
    ) {
        let pairs: Pairs<'_> = BTreeMap::into_iter(pairs).collect();
        for record in [Written::Plain, Written::Values, Written::Keys, Written::Both].map(|kind| kind(pairs.clone())) {
            let line = record.to_string();
            prop_assert_eq!(Written::parse(&line).ok(), Some(record), "{}", line);
        }
    }
}

#[test]
fn a_duration_with_one_colon_is_minutes_and_seconds() {
    check(
        "duration",
        &[("2:03.45", "123.45"), ("90:00", "5400"), ("1:25:56", "5156"), ("2:3", ""), ("2:60", "")],
    );
}

#[test]
fn a_size_may_be_binary_or_have_its_unit_in_the_rule() {
    check("size", &[("2 kB", "2000"), ("2K", "2048"), ("2 bytes", "2")]);
    check("size(decimal)", &[("318K", "318000"), ("1MB", "1000000"), ("2KiB", "2048")]);
    check("size(binary)", &[("2 kB", "2048"), ("1MB", "1048576"), ("7", "7")]);
    for (ty, bytes) in [("KiB", "1536"), ("kB", "1500"), ("kB, binary", "1536"), ("512", "768")] {
        check(&format!("size({ty})"), &[("1.5", bytes), ("1 kB", "")]);
    }
    for options in ["", "0", "Q", "KB, MB", "é"] {
        assert!(error(&format!("size({options})")).contains("unknown unit of size"), "{options}");
    }
}

#[test]
fn months_and_weekdays_have_names_in_six_languages() {
    check(
        "time(%{fr}%e %b %Y)",
        &[
            ("3 déc. 2024", "2024-12-03"),
            ("3 DÉC 2024", "2024-12-03"),
            ("1 aout 2024", "2024-08-01"),
            ("1 juil. 2024", "2024-07-01"),
            ("1 juin 2024", "2024-06-01"),
            ("1 May 2024", ""),
        ],
    );
    for (format, line) in [
        ("%{de}%A, %e. %B %Y", "Dienstag, 5. März 2024"),
        ("%{de}%a., %d. %b. %Y", "Di., 05. Mrz. 2024"),
        ("%{es}%a %e de %B de %Y", "mar 5 de marzo de 2024"),
        ("%{it}%A %e %b %Y", "martedì 5 mar 2024"),
        ("%{nl}%a %e %b %Y", "di 5 mrt. 2024"),
        ("%{pt}%A, %e de %B de %Y", "terça-feira, 5 de março de 2024"),
    ] {
        check(&format!("time({format})"), &[(line, "2024-03-05")]);
    }
    assert!(error("time(%{xx}%F)").contains("the languages are"));
    assert!(error("time(%F %{fr})").contains("at the start"));
}

#[test]
fn the_options_of_a_type_hold_in_the_derive_and_for_writing() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(display)]
    #[rule("<day:time(%{fr}%a %-d %b %Y)>: <free:size(KiB)> in <took:duration>")]
    struct Disk {
        day: Date,
        free: u64,
        took: Duration,
    }

    let disk = Disk::parse("mar. 3 déc. 2024: 1.5 in 1:01").unwrap();
    assert_eq!((disk.free, disk.took.as_secs()), (1536, 61));
    assert_eq!(disk.to_string(), "mar. 3 déc. 2024: 1.5 in 61s");
    for month in 1..=12 {
        let disk = Disk { day: date(2024, month, 9), free: u64::MAX - month as u64, ..disk };
        assert_eq!(Disk::parse(&disk.to_string()).unwrap(), disk);
    }
}
