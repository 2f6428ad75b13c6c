//! Phrases and constants in derived types.

use std::net::IpAddr;

use statistician::__private::{Engine, parse_at_run_time, take_slowest_engine};
use statistician::{FromLine, MismatchKind, Reportable, Reporter};

/// The record, on which generated code and the run-time matcher have to agree.
#[track_caller]
fn parse<'l, T: Reportable<Record = T> + FromLine<'l> + PartialEq + std::fmt::Debug>(
    line: &'l str,
) -> T {
    assert_eq!(T::parse(line), parse_at_run_time(line));
    T::parse(line).unwrap()
}

#[test]
fn the_variants_of_an_enum_share_phrases() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(display)]
    #[phrase(damage = "for <amount> point[s] of <kind> damage")]
    enum Event<'a> {
        #[rule("You [critically <critical=true>]hit <who> <@damage>.")]
        Hit { who: &'a str, amount: u32, kind: &'a str, critical: bool },
        #[rule("<who> hits you <@damage>.")]
        Hurt { who: &'a str, amount: u32, kind: &'a str },
    }

    let hit = |critical| Event::Hit { who: "the orc", amount: 1, kind: "fire", critical };
    for (line, event) in [
        ("You hit the orc for 1 point of fire damage.", hit(false)),
        ("You critically hit the orc for 1 point of fire damage.", hit(true)),
        (
            "It hits you for 1 point of ice damage.",
            Event::Hurt { who: "It", amount: 1, kind: "ice" },
        ),
    ] {
        take_slowest_engine();
        assert!(Event::parse(line).is_ok() && take_slowest_engine() == Engine::Generated, "{line}");
        assert_eq!((event.to_string(), parse(line)), (line.into(), event));
    }
}

#[test]
fn a_unit_struct_gets_a_record_for_each_phrase() {
    #[derive(Reportable)]
    #[reportable(borrow, display, derive(Eq, Hash))]
    #[phrase(cube = "<count:u32> <colour:word>", one_draw = "<cubes:@cube, ...>")]
    #[phrase(seat = "<row:char><number:u8>")]
    #[rule("Game <id:u32> at <seat?:@seat>: <draws:@one_draw; ...>")]
    #[example("Game 1 at -: 3 blue")]
    struct Game;

    let line = "Game 7 at B2: 3 blue, 4 red; 2 green";
    let cube = |count, colour| GameCube { count, colour };
    let draws = [vec![cube(3, "blue"), cube(4, "red")], vec![cube(2, "green")]];
    let draws = draws.map(|cubes| GameOneDraw { cubes }).into();
    let game = GameRecord { id: 7, seat: Some(GameSeat { row: 'B', number: 2 }), draws };
    assert_eq!((game.to_string(), parse(line)), (line.into(), game));
    assert_eq!(Game::parse("Game 7 at: 1 red").unwrap_err().kind(), MismatchKind::NoRuleFits);
    assert_eq!(Game::parse("Game 7 at : 1 red").unwrap().to_string(), "Game 7 at -: 1 red");

    let bad = Game::parse("Game 7 at -: 1 red; 2 red, 5000000000 blue").unwrap_err();
    assert_eq!(
        (bad.field(), bad.text(), bad.explain().offset()),
        (Some("count"), Some("5000000000"), 27)
    );
}

#[test]
fn declared_structs_take_the_fields_of_a_phrase() {
    #[derive(Debug, PartialEq)]
    struct Endpoint {
        address: IpAddr,
        port: u16,
    }
    #[derive(Debug, PartialEq)]
    struct Hop<'a> {
        name: &'a str,
        at: Option<Endpoint>,
    }
    #[derive(Debug, PartialEq)]
    struct Size(u8, u8);
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(display)]
    #[phrase(endpoint = "<address:ip>:<port:u16>", step = "<name:word>[ at <at:@endpoint>]")]
    #[phrase(size = "<0:u8>x<1:u8>", version = "v<_:u8>.<_:u8>")]
    enum Line<'a> {
        #[rule("from <from:@endpoint> to <to:@step>;")]
        Link { from: Endpoint, to: Hop<'a> },
        #[rule("sizes <0:@size?,...> in <1:@version ...> or <2:@version>")]
        Sizes([Option<Size>; 2], Vec<&'a str>, String),
    }

    let at = |port| Endpoint { address: [10, 0, 0, 1].into(), port };
    for (line, record) in [
        ("from 10.0.0.1:1 to b;", Line::Link { from: at(1), to: Hop { name: "b", at: None } }),
        (
            "from 10.0.0.1:1 to b at 10.0.0.1:2;",
            Line::Link { from: at(1), to: Hop { name: "b", at: Some(at(2)) } },
        ),
        (
            "sizes 1x2,- in v1.2 v3.4 or v5.6",
            Line::Sizes([Some(Size(1, 2)), None], vec!["v1.2", "v3.4"], "v5.6".into()),
        ),
    ] {
        assert_eq!((record.to_string(), parse(line)), (line.into(), record));
    }
    take_slowest_engine();
    assert!(Line::parse("from 10.0.0.1:1 to b at 10.0.0.1:2;").is_ok());
    assert_eq!(take_slowest_engine(), Engine::Generated);
}

#[test]
fn a_constant_is_read_in_the_type_of_its_field() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(words = "lowercase", display)]
    enum Level {
        Low,
        High,
    }
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(display)]
    #[rule(
        "<(!<level=high>|?<level=medium>|.<level=low>)> <(half<share=0.50>|<share>)>[ ok<ok=true>]"
    )]
    struct Line {
        level: Level,
        share: f64,
        ok: Option<bool>,
    }

    for (line, record) in [
        ("! half ok", Line { level: Level::High, share: 0.5, ok: Some(true) }),
        (". 0.25", Line { level: Level::Low, share: 0.25, ok: Some(false) }),
    ] {
        assert_eq!((record.to_string(), parse(line)), (line.into(), record));
    }
    let mismatch = Line::parse("? 1").unwrap_err();
    assert!(
        mismatch.field() == Some("level") && mismatch.to_string().contains("constant"),
        "{mismatch}"
    );
}

#[test]
fn widths_are_written_back() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(display)]
    #[rule(
        "<^> #<0:hex(2)><1:u8(3)> <2:i8(2)> <3:u8(1)...> <4:u16(plain)...[, ][;]>|<5:char...><$>"
    )]
    struct Line(u8, u8, i8, Vec<u8>, Vec<u16>, Vec<char>);

    let (line, record) =
        (" #0a007 -05 303 1, 2|a ", Line(10, 7, -5, vec![3, 0, 3], vec![1, 2], vec!['a', ' ']));
    assert_eq!((record.to_string(), parse(&line.replace(", ", ";"))), (line.into(), record));
}

#[test]
fn the_rules_that_start_a_record_may_use_phrases() {
    #[derive(Reportable)]
    #[reportable(record = ["<@stamp> <_>"])]
    #[phrase(stamp = "<hour:u8(2)>:<minute:u8(2)>")]
    #[rule("<at:@stamp> <text>")]
    struct Entry;

    let mut reporter = Reporter::<Entry>::new();
    reporter.parse("10:05 a\nb\n10:06 c");
    let entries = Entry::records(&reporter).iter().map(|it| (it.at.minute, &*it.text));
    assert_eq!(Vec::from_iter(entries), [(5, "a\nb"), (6, "c")]);
}

#[test]
fn a_phrase_may_be_named_by_a_keyword_or_like_the_record() {
    #[derive(Reportable)]
    #[phrase(record = "<type:@type>", type = "<n:u8>")]
    #[rule("<a:@record>")]
    struct Line;

    assert_eq!(Line::parse("1").unwrap().a, LineRecordPhrase { r#type: LineType { n: 1 } });
}
