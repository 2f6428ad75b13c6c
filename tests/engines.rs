//! The literal search gives the answer of the regex engine, whatever the rules and the line.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use regex::Regex;
use statistician::__private::with_step_budget;
use statistician::{Book, RuleSet, Value};

use crate::support::seeded;

/// Text in a rule, and texts in a line that it may or may not take.
type Piece = (&'static str, &'static [&'static str]);

const LITERALS: &[Piece] = &[
    (" ", &[" ", " ", " ", "  ", "\t", " \t ", ""]),
    (" ", &[" "]),
    (" ", &[" "]),
    ("a", &["a"]),
    ("b", &["b"]),
    ("é", &["é"]),
    ("日", &["日"]),
    ("-", &["-"]),
    (",", &[","]),
    (".", &["."]),
    (":", &[":"]),
    ("1", &["1"]),
    ("\"", &["\""]),
    ("\\ ", &[" "]),
    ("\t", &["\t"]),
    ("\\[", &["["]),
    ("abab", &["abab"]),
    ("ababbaéa", &["ababbaéa"]),
    ("ba ab baab b", &["ba ab baab b", "ba  ab\tbaab b"]),
];

const TEXT: &[&str] =
    &["a", "b a", "é", "日 ", "-", "", "1", " ", "ab,ab.", "a  b", "aaaaaaaaa bbbbbbbbbb éa"];
const NUMBERS: &[&str] = &["1", "12", "300", "1,234", "1,234,567", "12,34", "+1", "-1", "-", ""];

const FIELDS: &[Piece] = &[
    ("", TEXT),
    ("", TEXT),
    ("", TEXT),
    ("", TEXT),
    (":u8", NUMBERS),
    (":i32", NUMBERS),
    (":f32", &["1.5", ".1", "-1,234.1e1", "1e", "1e111", "1."]),
    (":hex", &["0xab", "1a", "0x", "0"]),
    (":bool", &["true", "FALSE"]),
    (":word", TEXT),
    (":quoted", &["\"\"", "\"a b\"", "\"\\\"é\"", "\"\\é\"", "\"a\\\""]),
    (
        ":ip",
        &[
            "1.1.1.1",
            "1.1.1.25",
            "1.01.1.1",
            "::",
            "::1",
            "a::b:1",
            "1:1:1:1:1:1:1:1",
            "1:1:1:1:1:1:1::",
            "::1:1.1.1.1",
            "1:1:1:1:1:1:1.1.1.1",
            "1::1:1:1:1:1:1",
        ],
    ),
    (":/a|ab+/", &["a", "abb"]),
    (":time(%b %e %H%M%.f)", &["Jan  1 111", "MAY 11 0101", "jan\t1 11.1"]),
    (":time(%e.%m.%Y %k:%M:%S%.f)", &["1.1.1111  1:1:1.11", " 1.11.2011 11:11:11"]),
    (":time", &["2011-01-11T11:11:11Z", "2011-01-11 11:11:11.1-01:11"]),
];

#[derive(Clone, Debug)]
enum Part {
    Literal(Piece),
    Field { piece: Piece, is_dropped: bool, may_be_missing: bool },
    Optional(Vec<Part>),
}

fn parts() -> impl Strategy<Value = Vec<Part>> {
    let field = (select(FIELDS), prop::bool::weighted(0.1), prop::bool::weighted(0.25)).prop_map(
        |(piece, is_dropped, may_be_missing)| Part::Field { piece, is_dropped, may_be_missing },
    );
    let leaf = prop_oneof![2 => select(LITERALS).prop_map(Part::Literal), 1 => field];
    let optional = prop::collection::vec(leaf.clone(), 1..4).prop_map(Part::Optional);
    let nested = prop::collection::vec(prop_oneof![leaf.clone(), optional.clone()], 1..4)
        .prop_map(Part::Optional);
    prop::collection::vec(prop_oneof![10 => leaf, 2 => optional, 1 => nested], 1..9)
}

fn write_rule(parts: &[Part], rule: &mut String) {
    for part in parts {
        match part {
            Part::Literal(piece) => rule.push_str(piece.0),
            Part::Field { piece, is_dropped, may_be_missing } => {
                let name = if *is_dropped { "_".into() } else { format!("f{}", rule.len()) };
                *rule += &format!("<{name}{}{}>", if *may_be_missing { "?" } else { "" }, piece.0);
            }
            Part::Optional(inner) => {
                rule.push('[');
                write_rule(inner, rule);
                rule.push(']');
            }
        }
    }
}

fn write_line(parts: &[Part], choices: &mut impl Iterator<Item = Index>, line: &mut String) {
    for part in parts {
        let choice = choices.next().unwrap();
        match part {
            Part::Literal(piece) | Part::Field { piece, .. } => {
                line.push_str(choice.get::<&str>(piece.1))
            }
            Part::Optional(inner) if choice.index(2) == 0 => write_line(inner, choices, line),
            Part::Optional(_) => {}
        }
    }
}

/// Sound rules, and lines that are written from them and then perhaps damaged.
pub fn rules_and_lines(most_rules: usize) -> impl Strategy<Value = (Vec<String>, Vec<String>)> {
    let damage = prop::option::weighted(0.3, (any::<Index>(), select(TEXT)));
    let lines = prop::collection::vec(
        (any::<Index>(), prop::collection::vec(any::<Index>(), 7), damage),
        24,
    );
    (prop::collection::vec(parts(), 1..=most_rules), lines).prop_map(|(rules, lines)| {
        let line = |(rule, choices, damage): (Index, Vec<Index>, Option<(Index, &str)>)| {
            let mut line = String::new();
            write_line(rule.get::<Vec<Part>>(&rules), &mut choices.into_iter().cycle(), &mut line);
            if let Some((place, text)) = damage {
                line.insert_str(line.floor_char_boundary(place.index(line.len() + 1)), text);
            }
            line
        };
        let rule = |parts: &Vec<Part>| {
            let mut rule = String::new();
            write_rule(parts, &mut rule);
            RuleSet::new([&rule]).is_ok().then_some(rule)
        };
        (rules.iter().filter_map(rule).collect(), lines.into_iter().map(line).collect())
    })
}

type Answer<'l> = Option<(usize, BTreeMap<String, Value<'l>>)>;

fn answer<'l>(rules: &RuleSet, line: &'l str) -> Answer<'l> {
    rules.parse(line).ok().map(|row| (row.rule().unwrap(), row.into()))
}

fn assert_engines_agree(rules: &[String], lines: &[String]) {
    let set = RuleSet::new(rules).unwrap();
    let starved = [0, 3, 12, isize::MAX / 2].map(|steps| with_step_budget(&set, steps));
    let alone: Vec<_> =
        rules.iter().map(|rule| with_step_budget(&RuleSet::new([rule]).unwrap(), -1)).collect();
    for line in lines {
        // With no index and no search: the regex set, and then the captures of each rule it names.
        let fitting = set.regex_set().matches(line.trim_matches([' ', '\t']));
        let expected = fitting.iter().find_map(|rule| Some((rule, answer(&alone[rule], line)?.1)));
        for rules in starved.iter().chain([&set]) {
            assert_eq!(answer(rules, line), expected, "{line:?} under {rules:?}");
        }
        if let Err(mismatch) = set.parse(line) {
            assert!(line.is_char_boundary(mismatch.explain().offset()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn engines_agree_on_a_few_rules((rules, lines) in rules_and_lines(3)) {
        assert_engines_agree(&rules, &lines);
    }

    #[test]
    fn the_parser_never_panics(pieces in prop::collection::vec(select(&[
        "[", "]", "<", ">", "\\", " ", "?", ":", "/", "(", ")", "_", "a", "é", "日", "\t", "\n", "u8",
        "time", "time(", "%", "%Y", "%H", "<a>", "<b:", "/>", ")>", "{9}", "\u{301}", "\u{1b}",
    ][..]), 0..12), noise in ".{0,12}") {
        for rule in [pieces.concat(), noise] {
            match RuleSet::new([&rule]) {
                Ok(rules) => prop_assert!(Regex::new(&rules.regex_set().patterns()[0]).is_ok()),
                Err(error) => prop_assert!(error.to_string().contains('^') && !error.to_string().contains('\u{1b}'), "{}", error),
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    /// Enough rules for every part of the index to be used.
    #[test]
    fn engines_agree_on_many_rules((rules, lines) in rules_and_lines(40)) {
        assert_engines_agree(&rules, &lines);
    }
}

/// Every text of up to `most` pieces.
fn sequences(pieces: &[&str], most: usize) -> Vec<String> {
    let longer = |shorter: &Vec<String>| {
        Some(
            shorter
                .iter()
                .flat_map(|start| pieces.iter().map(move |piece| format!("{start}{piece}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(most + 1).flatten().collect()
}

/// Blanks are where the engines are likeliest to part, and random rules seldom crowd them enough.
#[test]
fn engines_agree_on_every_short_rule_with_blanks() {
    let lines: Vec<String> =
        sequences(&["a", " "], 4).iter().map(|middle| format!("a{middle}a")).collect();
    let most = std::env::var("PROPTEST_CASES").map_or(3, |_| 4);
    for middle in sequences(
        &[" ", "a", "\\ ", "<>", "<?>", "[ ]", "[a]", "[<>]", "[ <>]", "[<> ]", "[ a]", "[a ]"],
        most,
    ) {
        let named: String = middle
            .split_inclusive('<')
            .enumerate()
            .map(|(n, part)| if n > 0 { format!("f{n}{part}") } else { part.into() })
            .collect();
        let rule = format!("a{named}a");
        if RuleSet::new([&rule]).is_ok() {
            assert_engines_agree(&[rule], &lines);
        }
    }
}

#[test]
fn thousands_of_rules_each_get_their_line() {
    let forms = [
        "job {} took <n:u8>",
        "<who> ran task{} in <n:u8>",
        "user <who> did step {}. <n:u8>",
        "<who>:{}:<n:u8>",
    ];
    let rules: Vec<String> =
        (0..1200).map(|n| forms[n % 4].replace("{}", &n.to_string())).collect();
    let set = RuleSet::new(&rules).unwrap();
    for (index, rule) in rules.iter().enumerate() {
        let line = rule
            .replace("<who>", "ada b")
            .replace("<n:u8>", "7")
            .replace(' ', [" ", " \t"][index / 4 % 2]);
        assert_eq!(set.parse(&line).unwrap().rule(), Some(index), "{line}");
    }
}

#[test]
fn hostile_lines_end_and_need_little_stack() {
    let check = || {
        let words = "word ".repeat(100_000);
        let cases = [
            (
                "<a> <b> <c> <d> <e> end <n:u8>".to_owned(),
                format!("{words}end x"),
                format!("{words}end 1"),
            ),
            (
                "<a><n:u8>x".into(),
                format!("{}y x", "0".repeat(100_000)),
                format!("{}x", "0".repeat(100_000)),
            ),
            (
                "<a> x <b>!".into(),
                format!("a{}y!", " ".repeat(100_000)),
                format!("a{}x y!", " ".repeat(100_000)),
            ),
            (
                "<a><q:quoted>.".into(),
                format!("{}.", "\\\"".repeat(50_000)),
                format!("{}\"\".", "a".repeat(100_000)),
            ),
            ("[a]".repeat(60) + "b", "a".repeat(30) + "cb", "a".repeat(30) + "b"),
        ];
        for (rule, unfit, fit) in cases {
            let rules = RuleSet::new([&rule]).unwrap();
            assert!(rules.parse(&unfit).is_err() && rules.parse(&fit).is_ok(), "{rule}");
        }
    };
    std::thread::Builder::new().stack_size(256 * 1024).spawn(check).unwrap().join().unwrap();
}

#[test]
fn the_widest_rule_matches_on_an_ordinary_stack() {
    let time = (":time(%F %T)", "2020-01-01 00:00:00");
    for ((ty, value), count) in [(("", "a"), 256), ((":f64", "1.5e1"), 256), (time, 28), (time, 64)]
    {
        let rule = (0..count).map(|n| format!("<f{n}{ty}>")).collect::<Vec<_>>().join(";");
        let line = vec![value; count].join(";");
        assert_eq!(RuleSet::new([rule]).unwrap().parse(&line).unwrap().len(), count);
    }
}

/// A phrase is compared in blocks, together with the byte that follows it.
#[test]
fn engines_agree_on_phrases_of_every_length() {
    let text = "the quick brown fox jumps over a lazy dog";
    for length in 1..=text.len() {
        let phrase = text[..length].trim_end();
        let mut middles = vec![phrase.to_owned()];
        for place in 0..=phrase.len() {
            let (before, after) = phrase.split_at(place);
            middles.extend([" ", "\t", "x", "\0"].map(|extra| format!("{before}{extra}{after}")));
            middles.push(before.into());
        }
        let frames = [("", ""), ("", " b"), ("a ", ""), ("a ", " b"), ("a t ", " b b")];
        let lines = middles
            .iter()
            .flat_map(|middle| frames.map(|(before, after)| format!("{before}{middle}{after}")));
        let lines: Vec<String> = lines.collect();
        let rules =
            ["{}", "{} <b?>", "<a> {}", "<a>[ {}] <b>"].map(|rule| rule.replace("{}", phrase));
        assert_engines_agree(&rules, &lines);
    }
}

#[test]
fn engines_agree_on_where_a_grouped_number_ends() {
    let lines = sequences(&["1", "234", ",", ",567"], 4);
    for rule in [
        "<n:u64>",
        "<n:u64>,<rest>",
        "<n:u64>,567",
        "<n?:u64>[,]",
        "<n:u64>4<rest?>",
        "<n:u64><rest>",
    ] {
        assert_engines_agree(&[rule.into()], &lines);
    }
}

/// Places in all but the longest lines are counted in 16 bits.
#[test]
fn lines_on_both_sides_of_64_kib_match_alike() {
    let rules = RuleSet::new(["<text> took <n:u32> ms[ in all].", "other"]).unwrap();
    for length in (65_500..65_580).chain([20, 131_072]) {
        let text = "x".repeat(length - " took 1,234 ms.".len());
        let line = format!("{text} took 1,234 ms.");
        let row = rules.parse(&line).unwrap();
        assert!(row["text"].as_str() == Some(&text) && row["n"].as_u64() == Some(1234), "{length}");
        assert!(rules.parse(&format!("{text} took 1,234 ms!.")).is_err(), "{length}");
    }
}

/// The fields of all but the widest kinds are counted in 8 bits.
#[test]
fn a_rule_of_a_wide_kind_leaves_the_other_fields_empty() {
    for width in [12, 13, 254, 255, 256] {
        let wide: String = (0..width).map(|n| format!("<f{n}>;")).collect();
        let book = format!("[[kind]]\nname = 'Wide'\nrules = ['{wide}', 'only <f0>']");
        let (book, full) = (Book::from_toml(&book).unwrap(), "a;".repeat(width));
        let filled = |line| {
            book.parse(line).unwrap().values().iter().filter(|value| !value.is_null()).count()
        };
        assert_eq!((filled(&full), filled("only a")), (width, 1));
    }
}
