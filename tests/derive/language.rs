//! Each type of the rule language in declared and generated records.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::num::{NonZero, NonZeroU16};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde_json::json;
use statistician::{Lines, MismatchKind, Pairs, Reportable, scan};

#[derive(Reportable, Clone, Copy, Debug, PartialEq)]
#[reportable(display)]
#[rule("<0>,<1>")]
pub struct Point(pub i32, pub i32);

#[test]
fn tuples_name_their_fields_by_position() {
    #[derive(Reportable, Debug, PartialEq)]
    enum Move<'a> {
        #[rule("<1> to <0>")]
        To(Point, &'a str),
        #[rule("wait[ <0>]")]
        Wait(Option<u8>),
        Jump(Point),
    }

    assert_eq!(Move::parse("rook to 1,-2"), Ok(Move::To(Point(1, -2), "rook")));
    assert_eq!(Move::parse("wait"), Ok(Move::Wait(None)));
    assert_eq!(Move::parse("162,817"), Ok(Move::Jump(Point(162, 817))));
    assert!(Point::parse("162,817,812").is_err());
}

#[test]
fn numbers_that_are_cut_as_text_take_no_thousands_next_to_a_comma() {
    type Metres = u32;

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0>,<1>")]
    struct Pair<T>(T, T);

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0>,<1>")]
    struct Mixed(u32, Metres);

    assert_eq!(Pair::<u32>::parse("162,817"), Ok(Pair(162, 817)));
    assert!(Pair::<u32>::parse("162,817,812").is_err() && Mixed::parse("162,817,812").is_err());
    assert!(Pair::<f64>::parse("1,817,812").is_err());
}

#[test]
fn a_generated_record_has_the_type_of_each_placeholder() {
    #[derive(Reportable)]
    #[rule(
        "<level:INFO|WARN> <took:duration> <size:size> <mark:char> <ports?:u16,...> <times:f32?/...> <path:Point -\\> ...>; <attrs:pairs> <body:json>"
    )]
    #[example("WARN 1m3s 2KiB x 80,443 1/- 1,2 -> 3,4; a=1 [1]")]
    struct All;

    let expected = AllRecord {
        level: "WARN".to_owned(),
        took: Duration::from_millis(63_500),
        size: 2048_u64,
        mark: 'é',
        ports: Vec::<u16>::new(),
        times: vec![Some(0.5_f32), None],
        path: vec![Point(1, 2), Point(3, 4)],
        attrs: [("a", Some("b c")), ("d", None)].into_iter().collect(),
        body: json!({ "n": [1] }),
    };
    let line = r#"WARN 1m3.5s 2KiB é - 0.5/- 1,2 -> 3,4; a="b c" d {"n": [1]}"#;
    assert_eq!(All::parse(line), Ok(expected));
}

#[test]
fn a_list_fills_any_collection_or_an_array() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule(r"<set:,...> <queue: ...>; <sides:\x...> <names:text/...>[ <boxed:hex+...>]")]
    struct Lists<'a> {
        set: BTreeSet<u32>,
        queue: VecDeque<f64>,
        sides: [u8; 3],
        names: Vec<&'a str>,
        boxed: Box<[u8]>,
    }

    let expected = Lists {
        set: [1, 300].into(),
        queue: [1000.0, 0.5].into(),
        sides: [2, 3, 4],
        names: vec!["a", "b"],
        boxed: [].into(),
    };
    assert_eq!(Lists::parse("300,1,300 1,000 0.5; 2x3x4 a/b"), Ok(expected));
    assert_eq!(*Lists::parse("1 1; 2x3x4 a ff+1").unwrap().boxed, [255, 1]);
    let short = Lists::parse("1 1; 2x3 a").unwrap_err();
    assert!(
        short.field() == Some("sides") && short.to_string().contains("needs 3 items, and has 2")
    );
    assert_eq!(Lists::parse("1 1; 2x300x4 a").unwrap_err().text(), Some("300"));
}

#[test]
fn pairs_and_json_fill_maps_and_types_of_the_users() {
    #[derive(Deserialize, Debug, PartialEq)]
    struct Request<'a> {
        path: &'a str,
        status: u16,
        is_cached: bool,
        user: Option<String>,
    }

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0:pairs> | <1:pairs(k: v, ...)> | <2:pairs(k=v&...)> | <3:json>")]
    struct Line<'a>(Request<'a>, HashMap<&'a str, u8>, Pairs<'a>, BTreeMap<String, Vec<i8>>);

    let text = r#"status=404 more=1 path=/7 is_cached=true user= | a: 1, b: 2 | q=x | {"k": [-1]}"#;
    let Line(request, counts, query, body) = Line::parse(text).unwrap();
    assert_eq!(request, Request { path: "/7", status: 404, is_cached: true, user: None });
    assert_eq!(
        (counts, &query["q"], &body["k"][..]),
        ([("a", 1), ("b", 2)].into(), "x", &[-1][..])
    );
    for (from, to, field) in [("404", "many", "0"), ("b: 2", "b: 300", "1"), ("[-1]", "1", "3")] {
        let mismatch = Line::parse(&text.replace(from, to)).unwrap_err();
        assert_eq!((mismatch.kind(), mismatch.field()), (MismatchKind::BadValue, Some(field)));
    }
}

#[test]
fn a_name_in_every_branch_is_required_and_may_have_several_shapes() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<(<n> in|out <n> <note>)> <(<text:quoted>|<text:word>)>")]
    struct Flow<'a> {
        n: u8,
        note: Option<&'a str>,
        text: Cow<'a, str>,
    }

    assert_eq!(
        Flow::parse(r#"1 in "a \" b""#),
        Ok(Flow { n: 1, note: None, text: "a \" b".into() })
    );
    assert_eq!(Flow::parse("out 2 x y"), Ok(Flow { n: 2, note: Some("x"), text: "y".into() }));
}

#[test]
fn shared_text_paths_and_non_zero_numbers_are_fields() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0> <1> <2> <3> <4> <5><6>")]
    struct Fields<'a>(Box<str>, Rc<str>, Arc<str>, &'a Path, NonZeroU16, char, NonZero<i8>);

    let (thousand, one) = (NonZero::new(1000).unwrap(), NonZero::new(-1).unwrap());
    let expected = Fields("a".into(), "b".into(), "c".into(), Path::new("/d"), thousand, 'é', one);
    assert_eq!(Fields::parse("a b c /d 1,000 é-1"), Ok(expected));
    assert_eq!(Fields::parse("a b c /d 0 é-1").unwrap_err().field(), Some("4"));
}

#[test]
fn a_type_with_a_const_parameter_is_read_by_its_from_str() {
    #[derive(Debug, PartialEq)]
    struct Fixed<const N: usize>(String);

    impl<const N: usize> std::str::FromStr for Fixed<N> {
        type Err = &'static str;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            (text.len() == N).then(|| Self(text.into())).ok_or("it has another length")
        }
    }

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0>-<1>")]
    struct Code<const N: usize>(Fixed<N>, Fixed<3>);

    assert_eq!(Code::<1>::parse("a-bcd"), Ok(Code(Fixed("a".into()), Fixed("bcd".into()))));
    assert!(Code::<2>::parse("a-bcd").unwrap_err().to_string().contains("it has another length"));
}

#[test]
fn scan_gives_the_values_in_order_or_the_one_alone() {
    let line = String::from("ada paid 3");
    assert_eq!(scan!(line, "<name> paid <amount:u32>"), Ok(("ada", 3)));
    assert_eq!(scan!(&line, "<_> paid <0:u8>"), Ok(3));
    assert_eq!(scan!(line.trim(), "ada <_>"), Ok(()));
    assert_eq!(scan!("at 1,2", "at <p:Point>[ <type:word>]"), Ok((Point(1, 2), None)));
    assert_eq!(scan!("ada paid 300", "<_> paid <amount:u8>").unwrap_err().field(), Some("amount"));
}

#[test]
fn a_stream_goes_on_after_a_mismatch_and_knows_its_line() {
    let lines = Lines::new(&b"1,2\n\n3;4\n5,6"[..]).with_path("points.txt");
    let items: Vec<_> = lines.parse::<Point>().collect();
    let [Ok(Point(1, 2)), Err(error), Ok(Point(5, 6))] = &items[..] else { panic!("{items:?}") };
    assert_eq!((error.line(), error.mismatch().unwrap().line()), (Some(3), "3;4"));
    assert!(error.to_string().starts_with("points.txt:3: "), "{error}");
}

#[test]
fn attributes_reach_the_generated_record() {
    #[derive(Reportable)]
    #[reportable(derive(serde::Serialize), attr(serde(rename_all = "camelCase")))]
    #[rule("<user_name> left")]
    struct Exit;

    assert_eq!(json!(Exit::parse("ada left").unwrap()), json!({ "userName": "ada" }));
}
