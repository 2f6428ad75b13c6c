//! What users of similar crates ran into. `hygiene` covers clashing imports and warnings, and
//! `mismatch` the run-time errors.

use std::borrow::Cow;

use statistician::{Reportable, Reporter};

use super::forms::{Offense, OffenseRecord, Regen, Stamped};
use super::generics::Either;

#[test]
fn fields_may_be_named_like_locals_and_keywords() {
    #[derive(Reportable)]
    #[rule("<index> <line> <type> <fn> <gen> <__slot> <__fields> <größe>")]
    struct Generated;

    #[derive(Reportable)]
    #[rule("<match> <rule>")]
    struct Declared {
        r#match: u8,
        rule: u8,
    }

    let record = Generated::parse("a b c d e f g h").unwrap();
    assert_eq!(
        [record.index, record.line, record.r#type, record.r#gen, record.größe],
        ["a", "b", "c", "e", "h"]
    );
    assert_eq!(Declared::parse("1 2").map(|record| (record.r#match, record.rule)), Ok((1, 2)));
}

#[test]
fn a_name_need_not_be_normalised() {
    #[derive(Reportable)]
    #[rule("at <cafe\u{301}>")]
    struct Visit;

    assert_eq!(Visit::parse("at home").unwrap().café, "home");
}

#[test]
fn every_attribute_counts_whatever_stands_between() {
    /// Above.
    #[derive(Reportable)]
    /// Between.
    #[rule("one")]
    /// Again.
    #[rule("two")]
    struct Both;

    assert_eq!(Both::rules().iter().collect::<Vec<_>>(), ["one", "two"]);
}

#[test]
fn a_rule_may_be_one_character() {
    #[derive(Reportable)]
    #[rule("x")]
    struct Mark;

    assert_eq!((Mark::parse("x"), Mark::parse("y").is_err()), (Ok(MarkRecord {}), true));
}

#[test]
fn nested_types_work_at_any_depth() {
    #[derive(Reportable)]
    #[rule("<host>: <entry>")]
    struct Forwarded<'a> {
        host: &'a str,
        entry: Stamped<'a>,
    }

    #[derive(Reportable)]
    #[rule("echo <hit:OffenseRecord>")]
    struct Echo;

    let forwarded = Forwarded::parse("gate: [1] You succumb to your wounds.").unwrap();
    assert_eq!((forwarded.host, forwarded.entry.clock), ("gate", "1"));
    assert_eq!(Echo::parse("echo You wound Orc for 5 points of Fire.").unwrap().hit.amount, 5);
}

#[test]
fn each_instantiation_of_generic_code_has_its_own_rules() {
    let (wound, heal) =
        ("You wound Orc for 5 points of Fire.", "You heal yourself for 1 Power points.");
    assert!(matches!(Either::<OffenseRecord, Regen>::parse(wound), Ok(Either::Left(_))));
    assert!(matches!(Either::<Regen, OffenseRecord>::parse(wound), Ok(Either::Right(_))));
    assert!(Either::<Regen, Regen>::parse(wound).is_err());

    let (mut wounds, mut heals) = (Reporter::<(Offense,)>::new(), Reporter::<(Regen,)>::new());
    wounds.parse(heal);
    heals.parse(heal);
    assert_eq!((wounds.counts().matched, heals.counts().matched), (0, 1));
}

#[test]
fn text_may_be_a_str_a_cow_or_a_string() {
    #[derive(Reportable)]
    #[rule("<a> <b> <c>")]
    struct Texts<'a> {
        a: &'a str,
        b: Cow<'a, str>,
        c: String,
    }

    let texts = Texts::parse("a b c").unwrap();
    assert!(matches!((texts.a, texts.b, &*texts.c), ("a", Cow::Borrowed("b"), "c")));
}

#[test]
fn optional_parts_do_not_multiply() {
    #[derive(Reportable)]
    #[rule(
        "go[ a][ b][ c][ d][ e][ f][ g][ h][ i][ j][ k][ l][ m][ n][ o][ p][ q][ r][ s][ t][ u][ v][ w][ x][ y][ z][ A][ B][ C][ D][ E][ F][ G][ H] <n:u8>"
    )]
    #[example("go a z 1")]
    struct Flags;

    assert_eq!(Flags::parse("go c q z H 7").unwrap().n, 7);
}

#[test]
fn a_long_line_needs_no_more_stack() {
    let line = format!("You wound {} for 1 point of Fire.", "a for ".repeat(200_000));
    let parse = move || Offense::parse(&line).unwrap().name.len();
    let length =
        std::thread::Builder::new().stack_size(256 * 1024).spawn(parse).unwrap().join().unwrap();
    assert_eq!(length, 1_199_999);
}
