//! Every `#[reportable(...)]` option.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::num::ParseIntError;

use statistician::{Reportable, Reporter};

use super::forms::Event;

#[test]
fn name_and_derive_shape_the_generated_record() {
    #[derive(Reportable)]
    #[reportable(name = Hit, derive(Hash, Eq))]
    #[reportable(derive(Debug, serde::Serialize))]
    #[rule("hit <type> for <amount:u8>")]
    struct Hits;

    let hit: Hit = Hits::parse("hit orc for 3").unwrap();
    assert_eq!(serde_json::to_string(&hit).unwrap(), r#"{"type":"orc","amount":3}"#);
    assert_eq!(HashSet::from([hit.clone(), hit]).len(), 1);
}

#[derive(Reportable)]
#[reportable(borrow)]
#[rule("<who> said <what:quoted>[ to <whom>][: <event:Event<'_>>]")]
struct Speech;

#[test]
fn borrow_makes_text_fields_point_into_the_line() {
    let line = String::from(r#"ada said "hi" to bo: You succumb to your wounds."#);
    let SpeechRecord { who, what, whom, event } = Speech::parse(&line).unwrap();
    assert_eq!((who.as_ptr(), whom, event), (line.as_ptr(), Some("bo"), Some(Event::Defeat)));
    assert!(matches!(what, Cow::Borrowed("hi")));
}

#[test]
fn a_reporter_holds_borrowed_records_by_their_own_name() {
    let text = String::from("ada said \"hi\"");
    let mut reporter = Reporter::<(SpeechRecord, Event)>::new();
    reporter.parse(&text);
    assert_eq!(Speech::records(&reporter), SpeechRecord::records(&reporter));
    assert_eq!(Speech::take_records(&mut reporter)[0].who, "ada");

    let mut of_constants = Reporter::<(Speech,)>::new();
    of_constants.parse("bo said \"no\"");
    assert_eq!(Speech::records(&of_constants)[0].who, "bo");
}

#[test]
fn default_fills_what_no_placeholder_does() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule("try[ <times> times][ on <host>][ as <user>]")]
    struct Retry {
        #[reportable(default = 1)]
        times: u8,
        #[reportable(default = "localhost")]
        host: String,
        #[reportable(default = Some("root".into()))]
        user: Option<String>,
        #[reportable(default)]
        notes: Vec<String>,
        #[reportable(default = HashMap::<u8, u8>::new())]
        seen: HashMap<u8, u8>,
        #[reportable(default = [1, 2])]
        pair: [u8; 2],
    }

    let bare = Retry::parse("try").unwrap();
    assert_eq!(
        (bare.times, &*bare.host, bare.user.as_deref(), bare.pair),
        (1, "localhost", Some("root"), [1, 2])
    );
    assert!(bare.notes.is_empty() && bare.seen.is_empty());
    let full = Retry::parse("try 3 times on gate as ada").unwrap();
    assert_eq!((full.times, &*full.host, full.user.as_deref()), (3, "gate", Some("ada")));
}

#[test]
fn with_converts_the_text() {
    struct Opaque;

    fn octal(text: &str) -> Result<u32, ParseIntError> {
        u32::from_str_radix(text, 8)
    }

    fn unless_none(text: &str) -> Result<Option<&str>, Opaque> {
        if text == "?" { Err(Opaque) } else { Ok((text != "none").then_some(text)) }
    }

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("chmod <mode:u8>[ was <old:quoted>] by <user>")]
    struct Chmod<'a> {
        #[reportable(with = octal)]
        mode: u32,
        #[reportable(with = octal)]
        old: Option<u32>,
        #[reportable(with = unless_none)]
        user: Option<&'a str>,
    }

    assert_eq!(
        Chmod::parse("chmod 17 was \"10\" by none"),
        Ok(Chmod { mode: 15, old: Some(8), user: None })
    );
    assert!(Chmod::parse("chmod 777 by ada").unwrap_err().to_string().contains("u8 holds"));
    assert!(Chmod::parse("chmod 9 by ada").unwrap_err().to_string().contains("invalid digit"));
    assert_eq!(Chmod::parse("chmod 7 by ?").unwrap_err().field(), Some("user"));
}
