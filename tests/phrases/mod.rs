//! Phrases and constants at run time.

mod errors;
mod lists;
mod random;

use serde_json::{Value as Json, json};
use statistician::__private::{Engine, take_slowest_engine, with_step_budget};
use statistician::{MismatchKind, RuleSet};

const PHRASES: [(&str, &str); 12] = [
    ("endpoint", "<address:ip>:<port:u16>"),
    ("link", "<from:@endpoint> to <to?:@endpoint>"),
    ("damage", "for <amount:u32> point[s]"),
    ("by", " by <agent> "),
    ("bar", "a|b"),
    ("user", "<name:word>[/<domain>]"),
    ("version", "v<_:u8>.<_:u8>"),
    ("switch", "<(on<lit=true>|off)>"),
    ("cube", "<count:u8> <colour:word>"),
    ("draw", "<cubes:@cube, ...>"),
    ("said", "<text:quoted>"),
    ("talk", "<lines:@said, ...>"),
];

fn rules(rule: &str) -> RuleSet {
    RuleSet::with_phrases(PHRASES, [rule]).unwrap()
}

/// The fields of a line, on which all engines have to agree.
#[track_caller]
fn fields(rules: &RuleSet, line: &str) -> Json {
    let row = rules.parse(line).ok();
    for steps in [-1, isize::MAX / 2] {
        assert_eq!(with_step_budget(rules, steps).parse(line).ok(), row, "{line} in {steps} steps");
    }
    json!(row)
}

#[track_caller]
fn check(cases: &[(&str, &str, Json)]) {
    for (rule, line, expected) in cases {
        assert_eq!(&fields(&rules(rule), line), expected, "{rule} on {line:?}");
    }
}

#[test]
fn a_phrase_in_place_is_as_if_it_stood_there() {
    check(&[
        (
            "You hit <who> <@damage>.",
            "You hit a for b for 1 point.",
            json!({"who": "a for b", "amount": 1}),
        ),
        ("hit [<@damage>]", "hit", json!({"amount": null})),
        ("done <@by> now", "done by ada now", json!({"agent": "ada"})),
        ("<@by>", "by ada", json!({"agent": "ada"})),
        ("<(<@bar>|c)>", "a|b", json!({})),
        ("<(<@bar>|c)>", "a", json!(null)),
        ("<(<@damage>!|<@damage>?)>", "for 2 points?", json!({"amount": 2})),
        ("<_:@endpoint> <_?:@endpoint> <rest>", "::1:99999 - x", json!({"rest": "x"})),
    ]);
}

#[test]
fn a_phrase_as_a_type_gives_a_record_or_its_text() {
    let endpoint = json!({"address": "::1", "port": 80});
    check(&[
        ("<a:@link>", "::1:80 to ::1:80", json!({"a": {"from": endpoint, "to": endpoint}})),
        ("<a:@link>", "::1:80 to -", json!({"a": {"from": endpoint, "to": null}})),
        ("<a:@link>", "::1:80 to", json!({"a": {"from": endpoint, "to": null}})),
        ("up[ <a:@link>]", "up", json!({"a": null})),
        ("<(<a:@endpoint>!|?<a:@endpoint>)>", "?::1:80", json!({"a": endpoint})),
        ("<a:@endpoint>", "::1:65536", json!(null)),
        ("<a?:@endpoint>\t<b>", "\tx", json!({"a": null, "b": "x"})),
        ("<a?:@user> in", "- in", json!({"a": null})),
        ("<a?:@user> in", "ada in", json!({"a": {"name": "ada", "domain": null}})),
        ("<a:@user> in", "- in", json!({"a": {"name": "-", "domain": null}})),
        ("<a?:@switch>", "off", json!({"a": {"lit": false}})),
        ("<a:@version> <b?:@version>", "v1.20 -", json!({"a": "v1.20", "b": null})),
        ("<a:@version>", "fast", json!(null)),
    ]);
}

#[test]
fn a_constant_takes_no_text() {
    let hit = "You [critically <critical=true>]hit <who> <(hard<force=high>|softly<force=low>)>";
    check(&[
        (
            hit,
            "You critically hit it hard",
            json!({"critical": true, "who": "it", "force": "high"}),
        ),
        (hit, "You hit it  softly", json!({"critical": false, "who": "it", "force": "low"})),
        ("<(none<n=0>|<n:u8>)> left", "none left", json!({"n": 0})),
        ("<(none<n=0>|<n:u8>)> left", "7 left", json!({"n": 7})),
        ("<(noon<at=12:00>|<at:time(%R)>)>", "noon", json!({"at": "12:00:00"})),
        ("<(none<s=a \\>b>|<s:quoted>)>", "none", json!({"s": "a >b"})),
        ("[<(y<v=true>|n<v=false>)>].", ".", json!({"v": null})),
        ("<k=1> a <l=2> b <m=3>", "a b", json!({"k": "1", "l": "2", "m": "3"})),
        ("<a><k=x>,<b>", "1,2", json!({"a": "1", "k": "x", "b": "2"})),
    ]);
}

#[test]
fn phrases_and_constants_stay_on_the_fast_path() {
    let rules = rules("<(a<x=1>|b<y=true>)> <l:@link>[ <p:@cube>] <@damage>");
    for line in
        ["a 1.2.3.4:1 to 1.2.3.4:2 3 red for 1 point", "b 1.2.3.4:1 to 1.2.3.4:2 4 a for 2 points"]
    {
        take_slowest_engine();
        assert!(rules.parse(line).is_ok());
        assert_eq!(take_slowest_engine(), Engine::FastPath, "{line}");
    }
}

#[test]
fn a_mismatch_points_into_the_phrase() {
    let rules = RuleSet::with_phrases(PHRASES, ["up", "<a:@link>", "Game <d:@draw; ...>"]).unwrap();
    let bad = rules.parse("::1:80 to ::1:99999").unwrap_err();
    assert_eq!((bad.rule(), bad.field(), bad.text()), (Some(1), Some("a.to.port"), Some("99999")));
    let drawing = "  rule: <a:@link>
        ^^^^^^^^^
  phrase link: <from:@endpoint> to <to?:@endpoint>
                                   ^^^^^^^^^^^^^^^
  phrase endpoint: <address:ip>:<port:u16>
                                ^^^^^^^^^^
";
    assert!(bad.explain().to_string().contains(drawing), "{}", bad.explain());

    let bad = rules.parse("Game 1 a; 2 b, 300 c").unwrap_err();
    assert_eq!(
        (bad.kind(), bad.rule(), bad.field()),
        (MismatchKind::BadValue, Some(2), Some("count"))
    );
    assert_eq!((bad.explain().offset(), bad.explain().rule()), (15, Some(2)));

    let unfit = rules.parse("Game 1 a; 2 b, many c").unwrap_err();
    assert_eq!((unfit.kind(), unfit.explain().offset()), (MismatchKind::NoRuleFits, 15));
    assert!(unfit.explain().to_string().contains("phrase cube: <count:u8>"), "{}", unfit.explain());
}

#[test]
fn nested_records_deserialize_by_name_or_in_order() {
    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Game<'a> {
        at: Endpoint,
        #[serde(borrow)]
        cubes: Vec<(u8, &'a str)>,
    }
    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Endpoint {
        port: u8,
    }
    let rules = rules("<at:@endpoint> <@draw>");
    let game = rules.parse("::1:80 1 red").unwrap().deserialize_into();
    assert_eq!(game, Ok(Game { at: Endpoint { port: 80 }, cubes: vec![(1, "red")] }));
    let error = rules.parse("::1:443 1 red").unwrap().deserialize_into::<Game>().unwrap_err();
    assert_eq!(error.field(), Some("at.port"));
}
