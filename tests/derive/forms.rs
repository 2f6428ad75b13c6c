//! The three ways to derive, nesting, and how a declared type gives a shape.

use std::borrow::Cow;
use std::net::{IpAddr, Ipv4Addr};
use std::str::FromStr;

use statistician::Reportable;

#[derive(Reportable)]
#[rule("You wound[ the] <name>[ with <attack>] for <amount:u32> point[s] of <kind>[ damage].")]
#[rule("You reflect <amount> point[s] of <kind> damage to[ the] <name>.")]
#[example("You wound the Moor Troll for 1,204 points of Fire damage.")]
pub struct Offense;

#[derive(Reportable, Debug, PartialEq, Clone)]
#[rule("<player> heals you for <amount> Power points.")]
#[rule("You heal yourself for <amount> Power points.")]
pub struct Regen<'a> {
    pub player: Option<&'a str>,
    pub amount: u32,
}

#[derive(Reportable, Debug, PartialEq, Clone)]
#[example("You succumb to your wounds.")]
pub enum Event<'a> {
    Offense(OffenseRecord),
    Regen(Regen<'a>),
    #[rule("Your mighty blow defeated[ the] <name>.")]
    #[example("Your mighty blow defeated the Warg.")]
    Victory {
        name: &'a str,
    },
    #[rule("You succumb to your wounds.")]
    Defeat,
}

#[derive(Reportable, Debug, PartialEq)]
#[rule(r"\[<clock>\] <event>")]
pub struct Stamped<'a> {
    pub clock: &'a str,
    pub event: Event<'a>,
}

#[test]
fn a_unit_struct_gets_a_record_with_the_union_of_its_placeholders() {
    let record =
        Offense::parse("You wound the Moor Troll with Bow for 1,204 points of Fire damage.")
            .unwrap();
    let expected = OffenseRecord {
        name: "Moor Troll".into(),
        attack: Some("Bow".into()),
        amount: 1204_u32,
        kind: "Fire".into(),
    };
    assert_eq!(record.clone(), expected);

    let reflected: OffenseRecord =
        "You reflect 1,000 points of Light damage to Wight.".parse().unwrap();
    assert_eq!((reflected.amount, reflected.attack), (1000, None));
}

#[test]
fn declared_fields_borrow_from_the_line() {
    let line = String::from("Borin heals you for 1,020 Power points.");
    let regen = Regen::parse(&line).unwrap();
    assert_eq!(regen, Regen { player: Some("Borin"), amount: 1020 });
    assert_eq!(regen.player.unwrap().as_ptr(), line.as_ptr());
}

#[test]
fn an_enum_tries_its_variants_in_order() {
    assert!(matches!(Event::parse("You wound Orc for 1 point of Fire."), Ok(Event::Offense(_))));
    assert_eq!(
        Event::parse("You heal yourself for 2 Power points."),
        Ok(Event::Regen(Regen { player: None, amount: 2 }))
    );
    assert_eq!(
        Event::parse("Your mighty blow defeated the Warg."),
        Ok(Event::Victory { name: "Warg" })
    );
    assert_eq!(Event::parse("You succumb to your wounds."), Ok(Event::Defeat));
    assert!(Event::parse("You dance.").is_err());
}

#[test]
fn the_rules_of_an_enum_include_those_that_it_wraps() {
    let fitting = Event::rules().regex_set().matches("You succumb to your wounds.");
    assert_eq!((Event::rules().len(), fitting.into_iter().collect()), (6, vec![5]));
    assert!(std::ptr::eq(Offense::rules(), OffenseRecord::rules()));
}

#[test]
fn a_field_may_have_rules_of_its_own() {
    let stamped = Stamped::parse("[10:02] You succumb to your wounds.").unwrap();
    assert_eq!(stamped, Stamped { clock: "10:02", event: Event::Defeat });
}

#[test]
fn a_value_that_does_not_convert_passes_the_line_on() {
    #[derive(Reportable, Debug, PartialEq)]
    enum Size {
        #[rule("n=<n>")]
        Small { n: u8 },
        #[rule("n=<n>")]
        #[example("n=300")]
        Large { n: u32 },
    }
    assert_eq!(Size::parse("n=3"), Ok(Size::Small { n: 3 }));
    assert_eq!(Size::parse("n=300"), Ok(Size::Large { n: 300 }));
}

#[test]
fn every_type_of_the_language_has_its_rust_type() {
    #[derive(Reportable)]
    #[rule(
        "<a:i8> <b:usize> <c:f32> <d:hex> <e:bool> <f:word> <g:quoted> <h:ip> <i:/x+/> <j?:u8> <k:char> <l:std::path::PathBuf>"
    )]
    struct All;

    let all = All::parse(r#"-1 2 1,000.5 0xff TRUE w "a \"b\"" ::1 xx - é /tmp"#).unwrap();
    assert_eq!((all.a, all.b, all.c, all.d, all.e), (-1_i8, 2_usize, 1000.5_f32, 255_u64, true));
    assert_eq!([all.f, all.g, all.i], ["w", "a \"b\"", "xx"]);
    assert_eq!((all.h.is_loopback(), all.j, all.k, all.l), (true, None::<u8>, 'é', "/tmp".into()));
}

#[test]
fn a_declared_type_gives_the_shape() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<name><unit> <host>:<port> <up> <load>s")]
    struct Link<'a> {
        name: &'a str,
        unit: u8,
        host: IpAddr,
        port: u16,
        up: bool,
        load: f64,
    }

    let link = Link::parse("eth10 ::1:443 True 1,200.5s").unwrap();
    let host = "::1".parse().unwrap();
    assert_eq!(link, Link { name: "eth", unit: 10, host, port: 443, up: true, load: 1200.5 });
}

#[test]
fn a_placeholder_gives_the_shape_to_other_declared_types() {
    type Count = u32;

    #[derive(Debug, PartialEq)]
    struct Metres(f64);

    impl FromStr for Metres {
        type Err = ();

        fn from_str(text: &str) -> Result<Self, ()> {
            text.parse().map(Self).map_err(drop)
        }
    }

    #[derive(Reportable, Debug, PartialEq)]
    #[rule(r"<count:u32> <length:f64>m <mask:hex> <year:/\d{4}/><said:quoted> <host:ip> <depth:quoted>")]
    struct Mixed<'a> {
        count: Count,
        length: Metres,
        mask: u8,
        year: u16,
        said: Cow<'a, str>,
        host: Ipv4Addr,
        depth: Metres,
    }

    let mixed = Mixed::parse(r#"1,000 2,000.5m ff 2024"hi" 127.0.0.1 "3""#).unwrap();
    assert_eq!(
        (mixed.count, mixed.length, mixed.mask, mixed.year),
        (1000, Metres(2000.5), 255, 2024)
    );
    assert_eq!((mixed.host, mixed.depth), (Ipv4Addr::LOCALHOST, Metres(3.0)));
    assert!(matches!(mixed.said, Cow::Borrowed("hi")));
    assert_eq!(Mixed::parse(r#"1 2m 100 2024"" 127.0.0.1 "3""#).unwrap_err().field(), Some("mask"));
}

#[test]
fn a_rust_type_is_cut_once() {
    #[derive(Reportable, Debug)]
    #[rule("<letter:char> <rest>")]
    struct Cut;

    assert_eq!(Cut::parse("a b c").unwrap().rest, "b c");
    assert_eq!(Cut::parse("ab c").unwrap_err().text(), Some("ab"));
}
