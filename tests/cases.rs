//! One table of cases, through both engines.

use serde_json::{Value as Json, json};
use statistician::__private::with_step_budget;
use statistician::RuleSet;
use statistician::jiff::tz::TimeZone;

use crate::support::{data, json_lines};

/// Whole floats as integers, as the cases may write them.
fn plain(json: Json) -> Json {
    match json {
        Json::Array(items) => items.into_iter().map(plain).collect(),
        Json::Object(fields) => {
            fields.into_iter().map(|(key, value)| (key, plain(value))).collect()
        }
        Json::Number(number) if number.is_f64() && number.to_string().ends_with(".0") => {
            json!(number.as_f64().unwrap() as i64)
        }
        other => other,
    }
}

#[test]
fn every_case_holds() {
    let cases = ["cases.jsonl", "language.jsonl", "values.jsonl"]
        .map(|name| json_lines(&data(name)))
        .concat();
    assert!(cases.len() > 160);
    for case in cases {
        let rules = RuleSet::new(
            case["rules"].as_array().unwrap().iter().map(|rule| rule.as_str().unwrap()),
        );
        if let Some(words) = case["error"].as_str() {
            let message = rules.unwrap_err().to_string();
            assert!(message.contains(words), "{case}: {message}");
            continue;
        }
        let zone =
            case["args"][1].as_str().map_or(TimeZone::UTC, |name| TimeZone::get(name).unwrap());
        let searching = rules.unwrap();
        for rules in [with_step_budget(&searching, -1), searching] {
            let row = rules.zone(zone.clone()).parse(case["line"].as_str().unwrap()).ok();
            assert_eq!(json!(row.as_ref().map(|row| row.rule())), case["rule"], "{case}");
            assert_eq!(plain(json!(row)), plain(case["fields"].clone()), "{case}");
        }
    }
}

fn value(rule: &str, line: &str) -> Option<String> {
    Some(RuleSet::new([rule]).unwrap().parse(line).ok()?["v"].to_string())
}

#[test]
fn values_at_the_edges_of_their_types() {
    let cases = [
        (
            "<v:u128>",
            "340282366920938463463374607431768211455",
            Some("340282366920938463463374607431768211455"),
        ),
        ("<v:u128>", "340282366920938463463374607431768211456", None),
        (
            "<v:i128>",
            "-170141183460469231731687303715884105728",
            Some("-170141183460469231731687303715884105728"),
        ),
        ("<v:i128>", "170141183460469231731687303715884105728", None),
        ("<v:u8>", "+000000000000000000000000000000000000000000255", Some("255")),
        ("<v:i8>", "-0", Some("0")),
        ("<v:i8>", "-129", None),
        ("<v:f32>", "1e39", None),
        ("<v:f32>", "0.1", Some("0.1")),
        ("<v:f64>", "1e300", Some("1e300")),
        ("<v:f64>", "1e999", None),
        ("<v:hex>", "ffffffffffffffff", Some("18446744073709551615")),
        ("<v:hex>", "0x10000000000000000", None),
        ("<v:bool>", "falſe", None),
        ("<v:quoted>", r#""a\\\n\"""#, Some(r#"a\\n""#)),
        ("<v?:quoted>", r#""-""#, Some("-")),
        ("<v:ip>:<_:u16>", "::1:443", Some("::1")),
        ("<v:ip>:<_:u16>", "0:0:0:0:0:0:0:0:2181", Some("::")),
        ("<_:u8> <v>", "300 dropped", Some("dropped")),
        ("<v>\t<_>", "a b\tc", Some("a b")),
        ("<v>", "a\nb", Some("a\nb")),
        ("a <v:u8>", "a 1\r\n", Some("1")),
        ("a <v>", "a b \n", Some("b")),
        ("<v:duration>", "4.35s", Some("4.35")),
        ("<v:duration>", "1d2h", Some("93600")),
        ("<v:duration(ns)>", "99999999999999999999999999999", None),
        ("<v:size>", "18446744073709551615", Some("18446744073709551615")),
        ("<v:size>", "16384PiB", None),
        ("<v:size>", "1,024.5 kB", Some("1024500")),
        ("<v:quoted(json)>", r#""\ud83d""#, Some("\u{fffd}")),
        ("<v:quoted(json)>", r#""\q""#, None),
        ("<v:pairs(k=v&...)>", "a=&b&a=2", Some(r#"{"a":"2","b":null}"#)),
        (r"<v:/(?:\d(?:,|$))+/>!", "1,2!", Some("1,2")),
        ("<v:/^a|b$/><_?>", "bc", Some("b")),
        ("<v:/^x(?:a+)?$/>", "x", Some("x")),
        ("<v:/a^b/>", "ab", None),
        ("<(<v:time(%T%.f)>|<v:time(%T,%f)>)>", "21:08:02,079", Some("21:08:02.079")),
    ];
    for (rule, line, expected) in cases {
        assert_eq!(value(rule, line).as_deref(), expected, "{rule} on {line}");
    }
}

#[test]
fn widths_plain_numbers_separators_and_blanks_at_the_ends() {
    let cases = [
        ("#<_:hex(2)><v:hex(2)><_:hex(2)>", "#0a0b0c", Some("11")),
        ("<_:u16(4)><v:u8(2)><_:u8(2)>", "20240301", Some("3")),
        ("<v:u8(2)>", "8", None),
        ("<v:u8(3)>", "256", None),
        ("<v:i8(2)>", "-05", Some("-5")),
        ("<v:u16(plain)>", "8080", Some("8080")),
        ("<v:u16(plain)>", "+8080", None),
        ("<v:u16(plain)>", "8,080", None),
        ("<v:hex(plain)>", "0x1f", None),
        ("<_:u8(2)><v:f64(plain)>", "4807.038", Some("7.038")),
        ("<v:f64(plain)>", "-1", None),
        ("<v:f64(plain)>e<_>", "1e3", Some("1")),
        ("<(a<v:u8(2)>|b<v:u8>)>", "b+7", Some("7")),
        ("<v:u8(1|2)>", "2)", Some("2)")),
        ("<v:u8(1)...>", "3037", Some("[3,0,3,7]")),
        ("<v:char...>", "#. é", Some(r##"["#","."," ","é"]"##)),
        ("<v:regex(/[A-Z][a-z]*/)...>", "NaClO", Some(r#"["Na","Cl","O"]"#)),
        ("<v:regex(/[^: ]+/) ...> :<_:/.+/>", "#rust ada :hi there", Some(r##"["#rust","ada"]"##)),
        (r"<v:regex(/[(>]\)|x/), ...>", "(), >), x", Some(r#"["()",">)","x"]"#)),
        ("<v:f64?...[, ][ : ]>", "-, 0.500 : 1.250", Some("[null,0.5,1.25]")),
        (r"<v:u8...[, ][,\n]>", "1, 2, \n  3", Some("[1,2,3]")),
        (r"<v:...[ ][\n]>", "a b \n c", Some(r#"["a","b","c"]"#)),
        (
            "<v:time(%R)...[,][;]> <_:time(%R)>",
            "1:00;2:00 3:00",
            Some(r#"["01:00:00","02:00:00"]"#),
        ),
        ("<v:a...[b]|c>", "c", Some("c")),
        ("<^>\t<v>", "\t more ", Some(" more")),
        ("<^>\t<v>", " \tmore", None),
        ("<^> <v>", "more", None),
        ("<^><v><$>", "  a \r\n", Some("  a ")),
        ("<v><$>", "  a ", Some("a ")),
        ("<v:u8><$>", "1 ", None),
        ("<v:u8> <$>", "1 \t ", Some("1")),
        ("<^><v:char...><$>", "  ", Some(r#"[" "," "]"#)),
    ];
    for (rule, line, expected) in cases {
        let rules = RuleSet::new([rule]).unwrap();
        for rules in [with_step_budget(&rules, -1), with_step_budget(&rules, 9999), rules] {
            let found = rules.parse(line).ok().map(|row| row["v"].to_string());
            assert_eq!(found.as_deref(), expected, "{rule} on {line:?}");
        }
    }
    for (rule, words) in [
        ("<v:u8(0)>", "a width from 1"),
        ("<v:i8(plain)>", "write `u8(plain)`"),
        ("<v:u8...>", "u8(1)..."),
        ("<v:char?...>", "no separator"),
        ("<v:/a+/, ...>", "write `regex(/a+/), ...`"),
        (r"<v:regex(/a\b/), ...>", "cannot be cut"),
        ("a<^>", "can only start"),
        ("<$>a", "can only end"),
    ] {
        let error = RuleSet::new([rule]).unwrap_err().to_string();
        assert!(error.contains(words), "{rule}: {error}");
    }
}

#[test]
fn of_many_pairs_the_last_value_of_a_key_stands() {
    for count in [3, 9, 64, 65, 3000] {
        let line: String = (0..count).map(|n| format!("a.long.key{n}=1 ")).collect();
        for (line, last) in [(line.clone(), "1"), (line + "a.long.key2=2", "2")] {
            let row = RuleSet::new(["<v:pairs>"]).unwrap().parse(&line).unwrap();
            assert_eq!(row["v"].as_map().map(<[_]>::len), Some(count));
            assert_eq!(row["v"].get("a.long.key2").unwrap(), last);
        }
    }
}

#[test]
fn a_regex_keeps_its_groups_and_flags_to_itself() {
    assert_eq!(value(r"<_:/(?<v>a+)?(b)/> <v>", "b x").as_deref(), Some("x"));
    assert_eq!(value(r"<v:/(?i)a/>b", "Ab").as_deref(), Some("A"));
    assert_eq!(value(r"<v:/(?i)a/>b", "AB"), None);
    assert_eq!(value("<v:/(?x) a b # note/>!", "ab!").as_deref(), Some("ab"));
    assert_eq!(value(r"<v:/[a-z]+\/>[\]<]/>.", "a/>].").as_deref(), Some("a/>]"));
}

#[test]
fn the_limits_of_a_rule_are_exact() {
    let fields = |count| (0..count).map(|n| format!("<f{n}>")).collect::<Vec<_>>().join(",");
    let nested = |depth| format!("{}a{}", "[".repeat(depth), "]".repeat(depth));
    for (fits, too_much) in [
        (fields(256), fields(257)),
        (nested(32), nested(33)),
        ("a".repeat(65_536), "a".repeat(65_537)),
    ] {
        assert_eq!(RuleSet::new([fits]).unwrap().regex_set().len(), 1);
        assert_eq!(RuleSet::new([too_much]).unwrap_err().faults().len(), 1);
    }
    let many: String = (0..12).map(|n| format!("<a{n}:/a{{0,199999}}/> ")).collect();
    for huge in [r"<a:/(\w{1000}){1000}/>", &many] {
        assert!(RuleSet::new([huge]).unwrap_err().to_string().contains("too large"), "{huge}");
    }
}

#[test]
fn unicode_classes_repeat_to_any_ordinary_bound() {
    let fields: String = (0..30).map(|n| format!(r"<f{n}:/\w{{1,255}}/> ")).collect();
    let cases = [
        (r"<v:/[\w.-]{1,253}/>", "bücher.example".into(), "a".repeat(254)),
        (r"<v:/(?:\w{1,63}\.){1,127}/>", "例え.jp.".into(), "例え。jp.".into()),
        (r"<v:/[\p{L}\p{N}]{4096}/>", "é𝒜日٣".repeat(1024), "é𝒜日€".repeat(1024)),
        (r"<v:/\b\w{2,1000}?\b/> → é", "ñandú → é".into(), "ñandú → è".into()),
        (r"<v:/(?:\p{Lu}{2,999})?/><_:/\p{Ll}+/>", "ÉΩß".into(), "Éß".into()),
        (&fields, "größe ".repeat(30), "größe ".repeat(29)),
    ];
    for (rule, taken, refused) in cases {
        let searching = RuleSet::new([rule]).unwrap();
        let by_regex = with_step_budget(&searching, -1);
        assert_eq!(by_regex.parse(&taken).unwrap(), searching.parse(&taken).unwrap(), "{rule}");
        for rules in [by_regex, searching] {
            assert!(
                rules.parse(&refused).unwrap_err().to_string().contains("no rule fits"),
                "{rule}"
            );
        }
    }

    #[derive(statistician::Reportable)]
    #[rule(r"<0:/[\w.-]{1,253}/>:<1>")]
    #[example("bücher.example:80")]
    struct Host(String, u16);
    assert!(matches!("bücher.example:80".parse(), Ok(Host(host, 80)) if host == "bücher.example"));
}

#[test]
fn brackets_nest_to_their_limit_and_then_say_so() {
    for (rule, [open, close]) in [("<v:json>", ["[", "]"]), ("(<v:balanced>", ["(", ")"])] {
        let rules = RuleSet::new([rule]).unwrap();
        let start = rule.split('<').next().unwrap();
        let line = |depth| format!("{start}{}{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(rules.parse(&line(32)).unwrap()["v"].to_string(), line(32)[start.len()..]);
        assert!(rules.parse(&line(33)).unwrap_err().to_string().contains("32 levels"), "{rule}");
    }
}

#[test]
fn the_recipes_of_the_manual_work() {
    let manual = include_str!("../docs/rules.md").replace(r"\|", "|");
    let cases = [
        (r"\[<level:word>[ ]\]", "level", [("[INFO ]", "INFO"), ("[ERROR]", "ERROR")]),
        ("msg=<(<msg:quoted>|<msg:word>)>", "msg", [(r#"msg="a b""#, "a b"), ("msg=a", "a")]),
        (
            "<address:ip>[%<interface:word>]",
            "address",
            [("fe80::1%eth0", "fe80::1"), ("::1", "::1")],
        ),
        (
            r#""<(<method> <path> HTTP/<version>|<request?>)>""#,
            "path",
            [(r#""GET / HTTP/1.1""#, "/"), (r#""-""#, "")],
        ),
    ];
    for (rule, field, lines) in cases {
        assert!(manual.contains(rule), "{rule}");
        for (line, expected) in lines {
            assert_eq!(
                RuleSet::new([rule]).unwrap().parse(line).unwrap()[field].to_string(),
                expected
            );
        }
    }
}
