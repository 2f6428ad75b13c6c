//! Lists of phrases.

use serde_json::json;
use statistician::RuleSet;

use super::{check, fields, rules};

#[test]
fn each_item_is_the_shortest_text_that_the_phrase_takes() {
    let [red, blue] = [json!({"count": 1, "colour": "red"}), json!({"count": 2, "colour": "blue"})];
    check(&[
        (
            "<a:@draw; ...>",
            "1 red, 2 blue; 1 red",
            json!({"a": [{"cubes": [red, blue]}, {"cubes": [red]}]}),
        ),
        ("<a:@cube ...>.", "1 red  2  blue.", json!({"a": [red, blue]})),
        ("<a:@cube?, ...>", "-, 1 red", json!({"a": [null, red]})),
        ("<a:@cube...[, ][ and ]>", "1 red, 1 red and 2 blue", json!({"a": [red, red, blue]})),
        ("got <a?:@cube, ...>", "got -", json!({"a": []})),
        ("<(<a:@cube, ...>!|?<a>)>", "?1 red", json!({"a": [red]})),
        ("<a:@draw>", "1 red", json!({"a": {"cubes": [red]}})),
        ("<a:@cube, ...>", "1 red, 2", json!(null)),
        ("<a:@cube,...>", "1 red,,2 blue", json!(null)),
        ("<a:@cube,...>", "1 red, 2 blue", json!(null)),
        ("<a:@version, ...>", "v1.2, v3.4", json!({"a": ["v1.2", "v3.4"]})),
        ("<a:@version, ...>", "v1.2, 3.4", json!(null)),
        ("<a:@by,...>.", "by x,by y.", json!(null)),
        ("(<a:@by,...>)", "( by x  , by y)", json!({"a": [{"agent": "x"}, {"agent": "y"}]})),
        (
            "<a:@talk; ...>",
            r#""a; b", "c"; "d""#,
            json!({"a": [{"lines": [{"text": "a; b"}, {"text": "c"}]}, {"lines": [{"text": "d"}]}]}),
        ),
    ]);
}

#[test]
fn items_with_no_separator_are_what_the_phrase_prefers() {
    let rules = RuleSet::with_phrases([("step", "<turn:L|R><far:u8>")], ["<a:@step...>"]).unwrap();
    let steps = json!({"a": [{"turn": "R", "far": 12}, {"turn": "L", "far": 3}]});
    assert_eq!((fields(&rules, "R12L3"), fields(&rules, "R12L")), (steps, json!(null)));
}

#[test]
fn a_bad_value_does_not_make_an_item_longer() {
    let rules = RuleSet::with_phrases([("score", "<who> <n:u8>")], ["<a:@score, ...>"]).unwrap();
    assert_eq!(rules.parse("ada 300, bo 4").unwrap_err().text(), Some("300"));
    assert_eq!(fields(&rules, "Lee, Ada 3"), json!({"a": [{"who": "Lee, Ada", "n": 3}]}));
}

/// In quadratic time, none of these would end.
#[test]
fn long_lists_take_linear_time() {
    const ITEMS: usize = 50_000;
    let count = |rule: &str, line: &str| {
        let row = rules(rule).parse(line).ok()?;
        row["a"].as_list().map(<[_]>::len)
    };
    let cubes = "1 red, ".repeat(ITEMS);
    assert_eq!(count("<a:@cube, ...>", &format!("{cubes}2 blue")), Some(ITEMS + 1));
    assert_eq!(count("<a:@cube, ...>", &format!("x, {cubes}2 blue")), None);
    assert_eq!(count("<a:@draw, ...>", &format!("x, {cubes}2 blue")), None);
    assert_eq!(count("<a:@said, ...>", &format!(r#""{cubes}", "{cubes}""#)), Some(2));

    let levels = (1..30).map(|n| (format!("p{n}"), format!("<(<a:@p{},...>|?<a>)>", n - 1)));
    let phrases = levels.chain([("p0".into(), "<n:u8>!".into())]);
    let deep = RuleSet::with_phrases(phrases, ["<@p29>"]).unwrap();
    assert!(deep.parse("1!,2!").is_ok() && deep.parse(&"1,".repeat(2000)).is_err());
}
