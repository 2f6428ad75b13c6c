//! What is wrong with phrases and constants, and where.

use statistician::{Book, RuleSet};

fn error(phrases: &[(&str, &str)], rule: &str) -> String {
    let error = RuleSet::with_phrases(phrases.iter().copied(), [rule]).unwrap_err();
    assert_eq!(error.faults().len(), 1, "{error}");
    error.to_string()
}

#[test]
fn an_error_points_into_the_phrase_and_names_the_rule() {
    let phrases = [("damage", "for <n:u33> points")];
    let expected = "rule 0: unknown type `u33`
  rule: You hit <@damage>.
                ^^^^^^^^^
  phrase damage: for <n:u33> points
                        ^^^
  help: did you mean `u32`?";
    assert_eq!(error(&phrases, "You hit <@damage>."), expected);
    let unused = RuleSet::with_phrases(phrases, ["up"]).unwrap_err();
    assert_eq!((unused.faults()[0].phrase(), unused.faults()[0].rule()), (Some("damage"), None));
    assert!(!unused.to_string().contains("rule:"), "{unused}");
}

#[test]
fn each_mistake_has_its_words() {
    let pair = [("pair", "<a>=<b>")];
    let cases: [(&[_], _, _); 20] = [
        (&pair, "<@pari>", "did you mean `pair`?"),
        (&pair, "<x:@pari>", "unknown phrase `pari`"),
        (&pair, "<x:@pari...[,][;]>", "unknown phrase `pari`"),
        (&[("a", "x<@b>"), ("b", "y<c:@a, ...>")], "<@a>", "circle: a uses b uses a"),
        (&[("a", "<@b>"), ("b", "<@a>")], "up", "circle: a uses b uses a"),
        (&pair, "<a> <@pair>", "`<name:@pair>` keeps the fields"),
        (&pair, "<x:@pair> <x:@pair>", "`x` is used twice"),
        (&pair, "<(<x:@pair>|<x:u8>)>", "`x` has two types"),
        (&pair, "<(<x:@pair>|!<x>)>", "names no phrase"),
        (&pair, "<x><@pair>", "nothing between them"),
        (&[("two", "<a><b>")], "<x:@two, ...>", "nothing between them"),
        (&[("open", "[a")], "<@open>]", "unclosed `[`"),
        (&[("none", "")], "a<@none>", "is empty"),
        (&[("a-b", "x")], "up", "not a valid name for a phrase"),
        (&[("a", "x"), ("a", "y")], "up", "defined twice"),
        (&[("start", "<^> a")], "<@start>", "cannot stand in a phrase"),
        (&[], "<(a<n=300>|<n:u8>)>", "u8 holds 0 to 255"),
        (&[], "<(a<n=many>|<n:u8>)>", "`many` is not a whole number"),
        (&[], "<(a<n=true>|<n:u8>)>", "`n` has two types"),
        (&[], "a<n=>", "no value follows"),
    ];
    for (phrases, rule, words) in cases {
        let error = RuleSet::with_phrases(phrases.iter().copied(), [rule]).unwrap_err().to_string();
        assert!(error.contains(words), "{rule}: {error}");
    }
}

#[test]
fn the_limits_hold_once_phrases_are_written_out() {
    let chain = |count: usize, first: &str, next: &str, rule: &str| {
        let later =
            (1..=count).map(|n| (format!("p{n}"), next.replace("@", &format!("@p{}", n - 1))));
        let phrases: Vec<_> = [("p0".into(), first.into())].into_iter().chain(later).collect();
        let mut error = String::new();
        let memory = allocation_counter::measure(|| {
            error = RuleSet::with_phrases(phrases, [rule]).unwrap_err().faults()[0].to_string();
        });
        assert!(
            memory.bytes_max < 16 << 20 && error.contains('^') && error.len() < 1500,
            "{error}"
        );
        error
    };
    assert!(chain(60, "x", "<@><@>", "<@p60>").contains("too large"));
    assert!(chain(60, "x", "<a:@,...> <b:@;...>", "<@p60>").contains("256 fields"));
    assert!(chain(9, "<a:u8>", "<a:@> <b:@>", "<@p9>").contains("256 fields"));
    assert!(chain(7, &"x".repeat(1000), "<@><@>", "<@p7>").contains("64 KiB"));
    assert!(chain(33, "x", "[<@>]", "<@p33>").contains("32 levels"));
    assert!(chain(64, "x", "y<@>", "<@p64>").contains("64 levels of phrases"));

    let long = "x".repeat(60_000);
    let error = RuleSet::with_phrases([("p", &long)], ["<@p>"; 300]).unwrap_err();
    assert!(error.faults()[0].message().contains("16 MiB"), "{error}");
}

#[test]
fn a_list_whose_phrase_is_not_defined_is_a_list_of_text_with_a_warning() {
    let book = Book::from_lines("<a:@b, ...>").unwrap();
    assert_eq!(book.parse("x@b, y").unwrap()["a"].to_string(), r#"["x","y"]"#);
    assert!(book.notes()[0].message().contains("no phrase `b`"));
    assert_eq!(Book::from_lines(r"<a:\@b, ...>").unwrap().notes(), []);
}
