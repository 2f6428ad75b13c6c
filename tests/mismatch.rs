//! What a line that does not match says about itself.

use statistician::{Book, Mismatch, MismatchKind, Reportable, RuleSet};

use crate::derive::forms::{Offense, Stamped};

#[test]
fn no_rule_fitting_names_the_nearest_and_where_it_stops() {
    let mismatch =
        Offense::parse("  You wound Wight for many points of Light damage.").unwrap_err();
    assert_eq!(
        (mismatch.kind(), mismatch.rule(), mismatch.field()),
        (MismatchKind::NoRuleFits, None, None)
    );
    assert_eq!(
        mismatch.to_string(),
        "no rule fits; the nearest is rule 0 (Offense): at column 23, expected a whole number (u32) for <amount>, found `many`; \
         the line is `  You wound Wight for many points of Light damage.`"
    );
    assert_eq!(
        mismatch.explain().to_string(),
        "\
no rule fits; the nearest is rule 0 (Offense)
  rule: …und[ the] <name>[ with <attack>] for <amount:u32> point[s] of <kin…
                                              ^^^^^^^^^^^^
  line:   You wound Wight for many points of Light damage.
                              ^^^^
  expected a whole number (u32) for <amount>, found `many`"
    );
}

#[test]
fn a_bad_value_names_its_rule_field_and_text_through_nested_types() {
    let mismatch =
        Stamped::parse("[日本] You heal yourself for 99999999999 Power points.").unwrap_err();
    assert_eq!(mismatch.kind(), MismatchKind::BadValue);
    assert_eq!(
        (mismatch.rule(), mismatch.field(), mismatch.text()),
        (Some(3), Some("amount"), Some("99999999999"))
    );
    assert_eq!(
        mismatch.explain().to_string(),
        "\
rule 3 (Regen) fits, but <amount> does not convert
  inside <event> of rule 0 (Stamped)
  rule: You heal yourself for <amount> Power points.
                              ^^^^^^^^
  line: [日本] You heal yourself for 99999999999 Power points.
                                     ^^^^^^^^^^^
  expected a whole number (u32) for <amount>, found `99999999999`
  note: u32 holds 0 to 4294967295"
    );
}

#[test]
fn an_envelope_is_explained_or_passed_through() {
    let book = Book::from_toml(
        "envelope = '<pid:u8>: <rest>'\n[[kind]]\nname = 'Up'\nrules = ['link up']",
    )
    .unwrap();
    let inner = book.parse("7:  link down").unwrap_err();
    assert_eq!(
        (inner.kind(), inner.field(), inner.explain().offset()),
        (MismatchKind::NoRuleFits, Some("rest"), 9)
    );
    assert!(inner.explain().to_string().contains("rule 0 (Up)\n  inside <rest> of the envelope"));
    assert!(
        book.parse("x: link up")
            .unwrap_err()
            .to_string()
            .starts_with("the envelope does not fit: at column 1")
    );
    assert!(
        book.parse("300: link up")
            .unwrap_err()
            .to_string()
            .starts_with("the envelope fits, but <pid> does not")
    );
}

#[test]
fn each_way_to_stop_has_its_words() {
    let cases = [
        ("up <n:u8>", "up 3 more", "column 5, expected the end of the line, found ` more`"),
        ("up <n:u8> ok", "up 3a ok", "column 5, expected a space, found `a`"),
        (
            "hit[ x<n:u8>]",
            "hit x",
            "expected a whole number (u8) for <n>, found the end of the line",
        ),
        ("<who> wounds you", "Big Orc wonds you", "column 9, expected `wounds`, found `wonds`"),
        ("say <text>", "say", "expected some text for <text>, found the end of the line"),
        ("<a>,<b>", "a;b", "expected `,` after <a>, found the end of the line"),
        (
            "say \"<text>\"",
            "say \"hi",
            "(the closing quote is missing; the line may have been cut short)",
        ),
        ("say <text:quoted>", "say \"hi", "(the closing quote is missing;"),
        (r"\[<level>\] <text>", "[warn low", "(the closing bracket is missing;"),
        ("[<level:word>:] up", "[warn:] up", r"write `\[` and `\]` for brackets"),
        ("Link up", "link up", "(rules are case-sensitive)"),
        (
            "<l:/INFO|WARN/> <t>",
            "DEBUG x",
            "expected a match of /INFO|WARN/ for <l>, found `DEBUG`",
        ),
        ("v <a:/.+/> took <n:u8> ms", "v foo took 12 s", "expected `ms`, found `s`"),
        ("<a?:i8>-x ok", "-x bad", "expected `ok`, found `bad`"),
        ("<a:word>:<b> ok", &format!("k:{} bad", "x".repeat(99)), "expected `ok`"),
        (
            "<a> took <n:u8> ms",
            &format!("{}took 12 s", "w ".repeat(600)),
            "expected `ms`, found `s`",
        ),
        ("at <t:time(%F)>", "at noon", "expected a time written as `%F` for <t>, found `noon`"),
        ("on <a:ip>", "on \u{1b}[2J", r"expected an IP address for <a>, found `\u{1b}[2J`"),
    ];
    for (rule, line, words) in cases {
        let message = RuleSet::new([rule]).unwrap().parse(line).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_typo_in_the_first_word_still_finds_its_rule() {
    let rules = RuleSet::new(["Closed by <who>", "Accepted password for <who>"]).unwrap();
    assert_eq!(rules.parse("Acepted password for ada").unwrap_err().explain().rule(), Some(1));
}

#[test]
fn an_empty_set_says_so() {
    let mismatch = RuleSet::new([""; 0]).unwrap().parse("x").unwrap_err();
    assert_eq!(
        (mismatch.to_string().as_str(), mismatch.explain().rule()),
        ("no rule fits: there are no rules", None)
    );
}

#[test]
fn a_mismatch_outlives_its_line_and_its_thread() {
    let fail = || -> Mismatch { Offense::parse(&String::from("You wound")).unwrap_err() };
    let error: Box<dyn std::error::Error + Send + Sync> =
        std::thread::spawn(fail).join().unwrap().into();
    assert!(error.to_string().contains("expected some text for <name>"), "{error}");
}

fn expectation(rule: &str, line: &str) -> (usize, String) {
    let explanation = RuleSet::new([rule]).unwrap().parse(line).unwrap_err().explain();
    (explanation.offset(), format!("{}, found {}", explanation.expected(), explanation.found()))
}

#[test]
fn each_construct_says_where_it_stops_and_what_it_expected() {
    let cases = [
        ("<l:INFO|WARN> <m>", "NOTE x", 0, "one of `INFO`, `WARN` for <l>, found `NOTE`"),
        ("job <(done|failed <why>)>", "job lost", 4, "one of `done`, `failed`, found `lost`"),
        ("<n:u8,...>", "1,300,2", 2, "found `300`"),
        ("<w:,...>", "a,,b", 2, "found nothing"),
        ("in <d:duration>", "in 17", 3, "a duration such as `850ms` for <d>"),
        ("<j:json>", r#"{"a": nope}"#, 7, "a JSON object or array for <j>"),
        ("<t:time>", "2025-04-02T10:20:05+1", 19, "an offset such as"),
        ("<t:time>", "2025-04-02T10:20:05+01:75", 19, "found `+01:75`"),
        ("<t:time>", "2025-04-02T10:61:05Z", 14, "found `61`"),
        ("<t:time(%F %T %Z)>", "2025-04-02 10:20:05 CST", 20, "found `CST`"),
        ("the Troll", "the\u{a0}Troll", 3, "a space, found a no-break space"),
    ];
    for (rule, line, offset, words) in cases {
        let (found_offset, said) = expectation(rule, line);
        assert!(found_offset == offset && said.contains(words), "{rule}: {found_offset} {said}");
    }
}

#[test]
fn invisible_characters_are_spelt_out() {
    let mismatch = RuleSet::new(["a <n:u8>"]).unwrap().parse("a 1\u{200b}\u{202e}").unwrap_err();
    for text in [mismatch.to_string(), mismatch.explain().to_string()] {
        assert!(text.contains(r"1\u{200b}\u{202e}") && !text.contains('\u{202e}'), "{text}");
    }
}

#[test]
fn mismatches_are_equal_by_their_lines_and_rules() {
    let mismatch = |rule, line| RuleSet::new([rule]).unwrap().parse(line).unwrap_err();
    assert_eq!(mismatch("<n:u8>", "300"), mismatch("<n:u8>", "300"));
    assert_ne!(mismatch("<n:u8>", "300"), mismatch("<n:u8>", "301"));
    assert_ne!(mismatch("<n:u8>", "x"), mismatch("<n:u16>", "x"));
}

#[test]
fn a_rules_error_has_the_failed_read_for_its_source() {
    use std::error::Error;
    assert!(Book::open("no/such/book.toml").unwrap_err().source().is_some());
    assert!(RuleSet::new(["<"]).unwrap_err().source().is_none());
}

#[test]
fn likely_mistakes_are_noted_and_are_no_faults() {
    let cases = [
        ("[<level>] <text>", r"write `\[<level>\]`"),
        (r"took (\d+) ms", "looks like a regex"),
        ("took {n} ms", "a field is written `<n>`"),
    ];
    for (rule, words) in cases {
        let book = Book::from_lines(rule).unwrap();
        assert!(book.check().is_empty() && book.notes()[0].to_string().contains(words), "{rule}");
    }
    for rule in ["[<level> ]<text>", "eth[<n:u8>] up", r"<n:/\d+/> {}"] {
        assert_eq!(Book::from_lines(rule).unwrap().notes(), [], "{rule}");
    }
}

#[test]
fn errors_and_rules_cross_threads_and_panics() {
    use std::panic::{RefUnwindSafe, UnwindSafe};
    fn check<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    check::<(Mismatch, statistician::Explanation, statistician::RulesError)>();
    check::<(RuleSet, Book, statistician::Reporter<Offense>)>();
    check::<(statistician::Batch, statistician::Line<'_>, statistician::InputOptions)>();
    check::<(statistician::suggest::Drafter, statistician::suggest::Draft)>();
    fn is_shared<T: Send + Sync>() {}
    is_shared::<statistician::Lines<std::fs::File>>();
    assert!(std::panic::catch_unwind(|| Offense::parse("no")).unwrap().is_err());
}

#[test]
fn an_escape_that_is_plain_text_gets_a_hint() {
    #[derive(statistician::Reportable)]
    #[rule(r"a: <a>\nb: <b>")]
    struct Two;

    for line in ["a: 1\nb: 2", "a: 1"] {
        let error = <Two as statistician::Reportable>::parse(line).unwrap_err().to_string();
        assert!(error.contains("`record`"), "{error}");
    }
    let error = RuleSet::new([r"<a>\t<b>"]).unwrap().parse("1\t2").unwrap_err().to_string();
    assert!(error.contains("write the tab itself"), "{error}");
}
