//! Ordinary lines stay on the fast path, and only hostile ones reach the regex engine.

use statistician::__private::{Engine, take_slowest_engine};
use statistician::RuleSet;

fn engine(rule: &str, line: &str, is_taken: bool) -> Engine {
    let rules = RuleSet::new([rule]).unwrap();
    take_slowest_engine();
    assert_eq!(rules.parse(line).is_ok(), is_taken, "{rule} on {line}");
    take_slowest_engine()
}

#[test]
fn ordinary_lines_need_only_the_fast_path() {
    let access = r#"<client> <_?> <user?> \[<time>\] "<method> <path> HTTP/<version>" <status:u16> <bytes?:u64> "<agent?>""#;
    let request =
        r#"192.0.2.7 - - [17/May/2015:10:05:03 +0000] "GET /a b HTTP/1.1" 200 512 "curl 8""#;
    let wound = "You wound[ the] <name>[ with <attack>] for <amount:u32> point[s].";
    for (rule, line, is_taken) in [
        (access, request, true),
        (access, request.trim_end_matches('"'), false),
        (wound, "You wound the Moor Troll with Bow for 1,204 points.", true),
        (wound, "You wound Orc for 1 point.", true),
        (wound, "You flee.", false),
        ("<level:word> <text:quoted> <rest>", r#"WARN "disk full" on a"#, true),
    ] {
        assert_eq!(engine(rule, line, is_taken), Engine::FastPath, "{rule} on {line}");
    }
}

#[test]
fn extra_blanks_and_later_choices_need_only_the_backtracker() {
    for (rule, line) in [("<a> took <n:u8>", "x \ttook  1"), ("<a> to <n:u8>!", "go to bed to 5!")]
    {
        assert_eq!(engine(rule, line, true), Engine::Backtracker, "{rule} on {line}");
    }
    assert!(engine(r"<method:/[A-Z]+/> <n:/\d+/>", "GET 12", true) < Engine::Regex);
}

#[test]
fn no_type_needs_the_regex_engine() {
    let cases = [
        ("<a:INFO|WARN> <(x <b>|y)>", "WARN x z"),
        ("<a:u16,...> <b:ip, ...> <c:, ...>", "80,443 ::1, 10.0.0.1 ada, bo"),
        ("<m> <a:pairs>", r#"some words a=1 b="x y" c"#),
        ("<a:json> (<b:balanced>)", r#"{"a": [1, {"b": "]"}]} (a (b))"#),
        ("<a:duration> <b:size> <c:f64(,)> <d:bin> <e:oct> <f:char>", "1m3s 2 KiB 0,5 11 17 é"),
        ("<a:quoted(json)> <b:quoted(csv)> <c:quoted(')>", r#""\n" "a""b" 'c'"#),
        ("<a:time(%F %T %Z)>\n<b:/^[a-z]+$/>", "2025-04-02 12:20:05 CEST \r\nword"),
    ];
    for (rule, line) in cases {
        assert!(engine(rule, line, true) < Engine::Regex, "{rule}");
    }
}

#[test]
fn the_regex_engine_answers_what_the_backtracker_cannot() {
    assert_eq!(engine(r"<a:/\bx/> y", "x y", true), Engine::Regex);
    assert_eq!(engine("<a><n:u8>x", &format!("{}y x", "0".repeat(10_000)), false), Engine::Regex);
}
