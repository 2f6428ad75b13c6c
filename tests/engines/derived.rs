//! Derived types, on their examples and on damaged copies of those.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde::Serialize;
use serde_json::json;
use statistician::__private::{Engine, parse_at_run_time, take_slowest_engine, with_step_budget};
use statistician::{FromLine, Reportable};

use crate::support::useful_cases;

const DAMAGE: &[&str] = &[
    "",
    "",
    " ",
    "  ",
    "\t",
    "-",
    "0",
    "9",
    ",",
    ",123",
    ".",
    ":",
    "\"",
    "\\",
    "a",
    "é",
    "+",
    "\n",
    "\r",
    "\0",
    "e1",
    "000000000",
];

/// An example with up to two stretches replaced, by damage or by a part of itself.
pub(super) fn damaged(examples: &'static [&'static str]) -> impl Strategy<Value = String> {
    let edit =
        (any::<Index>(), 0..4_usize, select(DAMAGE), prop::option::weighted(0.2, any::<Index>()));
    (select(examples), prop::collection::vec(edit, 0..3)).prop_map(|(example, edits)| {
        edits.into_iter().fold(example.to_owned(), |mut line, (place, length, damage, copied)| {
            let start = line.floor_char_boundary(place.index(line.len() + 1));
            let copy = |from: Index| {
                let from = example.floor_char_boundary(from.index(example.len()));
                &example[from..example.floor_char_boundary(from + 8)]
            };
            line.replace_range(
                start..line.floor_char_boundary(start + length),
                copied.map_or(damage, copy),
            );
            line
        })
    })
}

fn assert_agrees_with_its_regex<T>(examples: &'static [&'static str])
where
    T: Reportable<Record: Serialize + PartialEq + std::fmt::Debug + for<'line> FromLine<'line>>,
{
    let by_regex = with_step_budget(T::rules(), -1);
    // As text, because an `f32` widens to another `f64` than its digits do.
    let text = |fields: String| serde_json::from_str::<serde_json::Value>(&fields).unwrap();
    let taken = useful_cases(600, damaged(examples), |line| {
        assert_eq!(T::parse(&line), parse_at_run_time(&line), "{line:?}");
        let (record, row) = (T::parse(&line).ok(), by_regex.parse(&line).ok());
        assert_eq!(text(serde_json::to_string(&record).unwrap()), json!(row), "{line:?}");
        record.iter().count()
    });
    assert!(taken > 150, "{taken}");
}

macro_rules! cases {
    ($($test:ident $(($($phrase:ident = $text:literal),+))?: $($rule:literal),+ => $($example:literal),+;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Reportable)]
            #[reportable(derive(Serialize))]
            $(#[phrase($($phrase = $text),+)])?
            $(#[rule($rule)])+
            $(#[example($example)])+
            struct Case;

            assert_agrees_with_its_regex::<Case>(&[$($example),+]);
        }
    )*};
}

cases! {
    text: r#"<a> <b?> \[<c>\] "<d> <e> HTTP/<f>" "<g?>""# => r#"1.2.3.4 - [10:00 +0] "GET /a b HTTP/1.1" "x""#;
    optional_parts:
        "[The ]<name> wounds you[ with <attack>] for <n:u32> point[s] of <kind>[ damage].",
        "You wound[ the] <name> for <n> point[s] of <kind>."
        => "The Orc wounds you with Bow for 1,204 points of Fire damage.", "You wound the Orc for 1 point of Ice.";
    first_choice: "<(The |A|The old )><a> fell[ <b:u8>]", "[x ]<a?>;" => "The x fell", "The  old fell 1", "A fell fell", "x ;";
    first_option: "[The ]<a> fell[.]", "[ab]<a>b" => "The fell", "The  fell.", "The orc fell", "The fell fell", "abab";
    integers: "<a:u8>,<b:i16> -> <c?:u64> <d:i64>[ <e:usize>]" => "12,-345 -> 67,890 +9 1", "0,0 -> - -1,000,000";
    long_integers: "<a:i64> <b:u64>;<c:i8> <d:i64>"
        => "-9223372036854775808 18446744073709551615;-128 9223372036854775807", "-1234567 12345678;-0 -9,223,372,036,854,775,808", "1234 9999999;1 -12345678";
    touching_fields: "<name><n:u8>x<m:hex><rest?>" => "eth10xff!", "é1x0x1";
    floats_and_bools: "<a:f64>s <b?:f64> <c:bool>" => "1,200.5s -1e3 true", ".5s - FALSE";
    words_and_quotes: r"<a:word>:<b:word> <c:quoted> <d:/[a-z]+\d?/>" => r#"k:v:w "a \"b\"" xy1"#;
    addresses: "<a:ip>:<port:u16> <b?:ip>" => "192.0.2.7:80 ::1", "2001:db8::7:443 10.0.0.255";
    stamps: r"\[<a:time(%d/%b/%Y:%T %z)>\] <b:time> <c:time(%F %R)>"
        => "[17/May/2015:10:05:03 +0130] 2020-02-29T23:59:60.25Z 2021-01-09 03:04";
    choices_and_groups: r#"<level:INFO|WARN|turn on> "<(<method> <path> HTTP/<version>|<request?>)>" <(<n:u8> in|out <n:u8>)>"#
        => r#"WARN "GET /a b HTTP/1.1" 12 in"#, r#"turn on "-" out 7"#;
    one_branch: "<(a <(<n:u8>)>)> <m>" => "a 1 b";
    shapes: "<(<m:quoted>|<m:text>)> at <(<t:time>|<t:time(%F %T)>)>"
        => r#""a \"b" at 2020-02-29T23:59:01+01:00"#, "a b at 2020-02-29 10:00:00";
    lists: "<a:u16,...> <b:i32 ...>; <c?:, ...>; <d:f64?/...>[ <e:ip, ...>]"
        => "80,443 -1 2,000  3; ada b, cy; 0.5/-/2 ::1, 10.0.0.1", "1 2; ; 1e3";
    numbers_at_the_end: "<a:u64 ...>" => "1 22 333 4444 55555 666666 7777777 88888888 999999999 18446744073709551615";
    pairs: "<m> <a:pairs>" => r#"shaving yaks n=3 msg="a \"b\" c" retry url=/a?b=c n=4 e="#;
    pairs_with_signs: "<a:pairs(k: v, ...)>; <q:pairs(k=v&...)>" => r#"a: 1,5, b: "x, y", c:; x=1&y&z=two"#;
    json: "<j:json> <q:quoted(json)> (<why:balanced>)" => r#"{"a": [1, "} x"]} "caf\u00e9" (a (b) c)"#;
    radixes_and_quotes: "<a:bin> <b:oct> <c:quoted(csv)>,<d:quoted(')> <e:size> <f:f64(,)>" => r#"0b101 755 "a ""b""",'it\'s' 1.5 KiB 0,25"#;
    more_stamps: "<a:time(%a %b %e %T%.3f %Y)> <b?:time(%y%m%d %H%M%S)> <c:time(iso)> <d:time(%T,%f)>"
        => "Sat Feb  1 23:59:59.125 2020 081109 203615 2020-02-29 23:59:01,5 10:00:00,123456789", "mon DEC 31 00:00:00.000 2001 - 2021-01-09T03:04:05-0130 23:59:59,1";
    line_breaks: "id: <a>\nsize: <b:u32>[\n<rest>]" => "id: x y\nsize: 1,200\nmore\nlines", "id: é \r\n size: 7";
    records(end = "<a:ip>:<p:u16>", link = "<from:@end>[ via <via?:@end>]"): "<l:@link> <@end>[ <n:u8>]", "<n> is <m:@end>!"
        => "1.2.3.4:80 via ::1:2 10.0.0.1:65535 7", "1.2.3.4:80 via - ::1:1", "7 is 1.1.1.1:1!";
    records_from_captures(user = "<name:word>[/<id:hex>]", v = "v<_:u8>[.<_:u8>]"): "<a?:@user> <(<b:@user>!|?<b:@user>)> <v?:@v>"
        => "- ada/ff! v1.2", "bo ?- -";
    constants: "[a <f=true>]<(x<t=one><n=1>|y<t=two><n:u8>|<t:word>)> <r>;<e=end>", "b<n=200>[<f=true>!]" => "a x 1;", "y25 z;", "zz z;", "b!";
    constants_from_captures: "[a <f=true>]<(x<n=1.5>|<n:f64>)> <(<q:quoted>|none<q=a b>)>" => "a x none", r#"2.5 "\"""#;
    lists_of_phrases(cube = "<n:u8> <c:word>[ <big=true>big]", draw = "<cubes:@cube, ...>"): "Game <id:u8>: <d:@draw?; ...>."
        => "Game 1: 3 blue big, 4 red; -; 2 green.";
    widths_and_plain_numbers: "<a:u8(2)><b:hex(2)> <(<c:u16(plain)>|x<c:u16(3)>)> <d?:f64(plain)> <e:u8(1)...> <f:u8...[,][ : ]>"
        => "12ff 8080 1.5 123 1,2 : 3", "0000 x007 - 1 1";
    blanks_at_the_ends: "<^>\t<a> <$>", "<^> <w:word><$>", "<b:u8>" => "\t x y ", "  x", " 1 ";
    short_lines: "<a>=<b?>", "<a> <n:u8>" => "k=v", "é=", "a 1";
    columns: "<a?>\t<b?:u8>\t<c?>" => "\t7\t", "x\t\tz", "x y\t1\tz";
}

/// The types that have no row to compare with, and types of several kinds.
#[test]
fn generated_code_agrees_with_the_run_time_matcher() {
    use crate::derive::forms::Offense;
    use crate::derive::language::Point;
    use crate::derive::words::Action;

    #[derive(Reportable, Debug, PartialEq)]
    enum Event {
        #[rule("[The ]<0> wounds you[ with <1>] for <2> point[s].")]
        Wound(String, Option<String>, u8),
        Offense(<Offense as Reportable>::Record),
        #[rule("<0> <1> then <2: ...>")]
        Step(Action, Point, Vec<Action>),
        #[rule("took <0:duration>[ on <1:char>]")]
        #[rule("took <0> s")]
        Took(std::time::Duration, Option<char>),
        #[rule("n <0:, ...> end")]
        Numbers(Vec<i8>),
        #[rule("f <0> <1>[ <2?>]")]
        Floats(f32, f64, Option<f32>),
        Point(Point),
        #[rule("<0> wounds <_>")]
        #[rule("n <0>")]
        Other(String),
    }

    const EXAMPLES: &[&str] = &[
        "The Orc wounds you with Bow for 250 points.",
        "You wound the Moor Troll for 1,204 points of Fire damage.",
        "turn on 1,-2 then toggle turn",
        "took 1m3.5s on é",
        "n 1, -128, 127 end",
        "f 1.1 123456789.12345 -9.9999",
        "162,817",
    ];
    let generated = useful_cases(3000, damaged(EXAMPLES), |line| {
        take_slowest_engine();
        let parsed = Event::parse(&line);
        let is_generated = take_slowest_engine() == Engine::Generated;
        assert_eq!(parsed, parse_at_run_time(&line), "{line:?}");
        let mut reporter = statistician::Reporter::<(Point, Event)>::new();
        reporter.parse(&line.replace(['\r', '\n'], "!"));
        let (points, events) = reporter.into_records();
        let reported = points.into_iter().map(Event::Point).chain(events).next();
        assert_eq!(reported, Event::parse(&line.replace(['\r', '\n'], "!")).ok(), "{line:?}");
        is_generated.into()
    });
    assert!(generated > 1500, "{generated}");
}

#[test]
fn ordinary_lines_need_only_generated_code() {
    #[derive(Reportable)]
    #[rule(r#"<client:ip> <_?> <user?> \[<time:time(%d/%b/%Y:%T %z)>\] "<method> <path> HTTP/<version:f32>" <status:u16> <bytes?:u64> "<agent?>""#)]
    #[rule("at <time:time> <level:INFO|WARN> <text:quoted> <ports:u16,...> <attrs:pairs>")]
    struct Line;

    let request =
        r#"192.0.2.7 - - [17/May/2015:10:05:03 +0000] "GET /a b HTTP/1.1" 200 1,512 "curl  8""#;
    let lines = [
        request.to_owned(),
        request.replace("192.0.2.7 ", "2001:db8::7 \t ").replace("1,512", "-"),
        r#"at 2025-04-02T10:20:05.25+02:00  WARN "a \" b" 80,443 a=1 b="x y""#.into(),
    ];
    for line in lines {
        take_slowest_engine();
        assert_eq!(
            (Line::parse(&line).is_ok(), take_slowest_engine()),
            (true, Engine::Generated),
            "{line}"
        );
    }
}
