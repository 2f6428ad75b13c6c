//! Random rules, and lines that are written from them.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use statistician::RuleSet;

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
