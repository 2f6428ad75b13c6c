//! Lines that are certain to be read back as their record.

use std::fmt;
use std::str::FromStr;

use proptest::prelude::*;
use statistician::{Reportable, RuleSet, ToLine};

use crate::support::useful_cases;

#[derive(Reportable, Debug, PartialEq, Clone)]
#[reportable(display)]
#[rule("<0>[ <1>][ <2>]")]
struct Three(u8, Option<u8>, Option<u8>);

#[derive(Reportable)]
#[reportable(display)]
#[rule("say <0?>")]
struct Say<'a>(Option<&'a str>);

fn refusal(record: &(impl Reportable + ToLine)) -> (String, Option<String>) {
    let error = record.try_to_line().unwrap_err();
    assert_eq!(error.text(), record.to_string());
    (error.text().into(), error.field().map(String::from))
}

#[test]
fn text_that_is_read_as_another_record_or_as_none_is_refused() {
    #[derive(Reportable)]
    #[reportable(display)]
    #[rule("<0:u8><1:u8>")]
    struct Touching(u8, u8);

    #[derive(Reportable)]
    #[reportable(display)]
    #[rule("<0:u8,...>;")]
    struct List(Vec<u8>);

    #[derive(Reportable)]
    #[reportable(display)]
    #[rule("x <0> y")]
    struct Float(f64);

    let field = |name: &str| Some(name.to_owned());
    assert_eq!(refusal(&Three(1, None, Some(3))), ("1 3".into(), field("1")));
    assert_eq!(refusal(&Touching(1, 23)), ("123".into(), field("0")));
    assert_eq!(refusal(&Say(Some("-"))), ("say -".into(), field("0")));
    assert_eq!(refusal(&List(Vec::new())), ("-;".into(), None));
    assert_eq!(refusal(&Float(f64::INFINITY)), ("x inf y".into(), None));
    assert_eq!(refusal(&Say(Some("a\nb"))), ("say a\nb".into(), None));
    assert_eq!(Touching(12, 3).try_to_line().unwrap(), "123");
    assert_eq!(Say(None).try_to_line().unwrap(), "say -");
}

#[test]
fn nested_records_are_compared_by_their_values_and_not_by_their_text() {
    #[derive(Reportable)]
    #[reportable(display)]
    enum Event<'a, T> {
        #[rule("say no")]
        Refusal,
        Said(Say<'a>),
        #[rule("all <0:; ...>")]
        All(Vec<Say<'a>>),
        #[rule("<0> at <1>")]
        At(T, Box<Three>),
    }

    type Plain<'a> = Event<'a, u8>;
    assert_eq!(
        Plain::All(vec![Say(None), Say(Some("a"))]).try_to_line().unwrap(),
        "all say -; say a"
    );
    assert_eq!(refusal(&Plain::All(vec![Say(Some("-"))])).1.unwrap(), "0");
    assert_eq!(refusal(&Plain::Said(Say(Some("-")))).1.unwrap(), "0");
    assert_eq!(refusal(&Plain::At(1, Three(1, None, Some(3)).into())).1.unwrap(), "1");
    let error = Plain::Said(Say(Some("no"))).try_to_line().unwrap_err().to_string();
    assert_eq!(error, "the record is written as `say no`, which is read back as `Refusal`");
    assert!(Plain::Refusal.try_to_line().is_ok());
}

#[test]
fn a_value_that_its_own_display_rounds_is_refused_and_so_is_one_with_no_place() {
    #[derive(PartialEq)]
    struct Celsius(f64);

    impl FromStr for Celsius {
        type Err = std::num::ParseFloatError;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            text.parse().map(Self)
        }
    }

    impl fmt::Display for Celsius {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{:.1}", self.0)
        }
    }

    #[derive(Reportable)]
    #[reportable(display)]
    #[rule("<0>: <1>")]
    struct Reading<'a>(&'a str, Celsius, #[reportable(default)] u8);

    assert_eq!(Reading("hall", Celsius(1.5), 0).try_to_line().unwrap(), "hall: 1.5");
    assert_eq!(refusal(&Reading("hall", Celsius(1.54), 0)).1.unwrap(), "1");
    assert_eq!(refusal(&Reading("hall", Celsius(1.5), 1)).1.unwrap(), "2");
}

#[test]
fn a_record_of_several_lines_must_stay_one_record() {
    #[derive(Reportable)]
    #[reportable(record = "matched", display)]
    #[rule("error <0:u8>: <1>")]
    struct Failure(u8, String);

    assert!(Failure(1, "full\n  at a".into()).try_to_line().is_ok());
    assert!(Failure(1, "full\nerror 2: forged".into()).try_to_line().is_err());
}

#[test]
fn a_line_is_given_exactly_where_it_parses_to_an_equal_record() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(display)]
    #[rule("<0?>:<1:,...>[ <2>]")]
    struct Mixed<'a>(Option<&'a str>, Vec<&'a str>, Option<Three>);

    let text = || "[ab]{1,2}|[a:, -]{0,3}";
    let small = || prop::option::of(0..3_u8);
    let three = (0..3_u8, small(), small()).prop_map(|(a, b, c)| Three(a, b, c));
    let values =
        (prop::option::of(text()), prop::collection::vec(text(), 0..3), prop::option::of(three));
    let written = useful_cases(500, values, |(first, items, three)| {
        let record = Mixed(first.as_deref(), items.iter().map(String::as_str).collect(), three);
        let line = record.to_string();
        let is_faithful =
            Mixed::parse(&line).is_ok_and(|read| format!("{read:?}") == format!("{record:?}"));
        assert_eq!(record.try_to_line().is_ok(), is_faithful, "{record:?}");
        usize::from(is_faithful)
    });
    assert!((25..475).contains(&written), "{written}");
}

#[test]
fn an_nmea_sentence_comes_back_byte_for_byte() {
    #[derive(Reportable)]
    #[reportable(display, missing = "")]
    #[rule(
        "<latitude?:f64(4.3)>,<north?:N|S>,<longitude?:f64(5.3)>,<east?:E|W>,<quality:u8(1)>,<satellites:u8(2)>,<dilution?:f32(.1)>,<age?:u16>,*<checksum:hex(2, upper)>"
    )]
    struct Fix;

    for line in [
        "4807.038,N,01131.000,E,1,08,0.9,,*07",
        ",,,,0,00,,12,*4F",
        "0007.500,S,00000.010,W,2,12,10.0,,*A0",
    ] {
        assert_eq!(Fix::parse(line).unwrap().try_to_line().unwrap(), line);
    }
    let fix = Fix::parse("4807.038,N,01131.000,E,1,08,0.9,,*07").unwrap();
    assert_eq!((fix.longitude, fix.age), (Some(1131.0), None));
    assert_eq!(refusal(&FixRecord { latitude: Some(4807.0384), ..fix }).1.unwrap(), "latitude");
}

#[test]
fn missing_items_and_records_can_be_written_as_nothing() {
    #[derive(Reportable)]
    #[reportable(display, missing = "")]
    #[phrase(pair = "<a:u8>/<b?:u8>")]
    #[rule("<items:u8?,...>;<pair?:@pair>;")]
    struct Sparse;

    for line in ["1,,3;;", "1;2/;"] {
        assert_eq!(Sparse::parse(line).unwrap().try_to_line().unwrap(), line);
    }
}

#[test]
fn the_widths_of_a_float_part_it_from_its_neighbours() {
    let rules = RuleSet::new(["<degrees:u8(2)><minutes:f64(2.3)><rest:u8>"]).unwrap();
    let row = rules.parse("4807.0385").unwrap();
    assert_eq!((row["minutes"].as_f64(), row["rest"].as_u64()), (Some(7.038), Some(5)));
    assert!(rules.parse("487.0385").is_err());
    for ty in ["f64(2.)", "f64(0.1)", "f64(.0)", "f64(2)", "oct(upper)"] {
        assert!(RuleSet::new([format!("<a:{ty}>")]).is_err(), "{ty}");
    }
}
