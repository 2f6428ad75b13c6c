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
    ("\n", &["\n", "\n", "\r\n", " \n\t", "\r", "\n\n"]),
    ("(", &["("]),
    (")", &[")"]),
    ("\\[", &["["]),
    ("abab", &["abab"]),
    ("ababbaéa", &["ababbaéa"]),
    ("ba ab baab b", &["ba ab baab b", "ba  ab\tbaab b"]),
];

const TEXT: &[&str] =
    &["a", "b a", "é", "日 ", "-", "", "1", " ", "ab,ab.", "a  b", "aaaaaaaaa bbbbbbbbbb éa"];
const NUMBERS: &[&str] =
    &["1", "12", "300", "1,234", "1,234,567", "12,34", "0,123", "+1", "-1", "-", ""];

const FIELDS: &[Piece] = &[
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
    (":time", &["2011-01-11T11:11:11Z", "2011-01-11 11:11:11.1-01:11", "2011-01-11T11:11:11,1+01"]),
    (
        ":time(%d/%b/%Y:%T %z)",
        &["11/Jan/2011:11:11:11 +0111", "1/may/2011:11:11:11 Z", "31/Feb/2011:11:11:11 -01"],
    ),
    (
        ":time(%F %R %Z)",
        &["2011-01-11 11:11 CET", "2011-01-11 11:11 UTC+01", "2011-01-11 11:11 Asia/Tokyo"],
    ),
    (
        ":time(iso)",
        &["2011-01-11T11:11:11", "2011-01-11 11:11:11,1Z", "2011-01-11t11:11:11.111111+0111"],
    ),
    (":time(%s%3f)", &["1111", "1111111111111", "-11111"]),
    (":a|ab|b a|1", &["a", "ab", "b a", "b \ta", "1"]),
    (":u8,...", &["1", "1,12", "1,111,1", "1,300", "1,"]),
    (":i32? ...", &["1 -1", "1,111  1", "- 1", "-", ""]),
    (":, ...", &["a", "a, b a", "a,b,  é", "a, , b"]),
    (":word:...", &["a", "a:b", "a::é", "a: b"]),
    (":quoted,...", &["\"a,b\",\"\"", "\"a\"", "\"a\",b"]),
    (r":f64\n...", &["1.1\n1", "1 \r\n 1e1", "1"]),
    (":pairs", &["a=1", "a=\"b a\" b", "a= b=é=1", "a=\"b", "a=1  a=\"\\\"\""]),
    (":pairs(k: v, ...)", &["a: 1", "a: b a, b: \"1, 1\"", "a: 1,1, b", "a:, b: ,"]),
    (":json", &["{}", "[1, [\"]\"]]", "{\"a\": {\"é\": 1.1}}", "{a}", "[[]", "[}"]),
    (":duration", &["1s", "1m1.1s", "11 ms", "1:11:11", "1 minute", "1,111ms", "1"]),
    (":duration(ms)", &["1", "1.1", "1,111"]),
    (":size", &["1", "1.1 KiB", "1K", "1 bytes", "1kB", "111111111PB"]),
    (":f64(,)", &["1,1", "-1", ",1e1", "1.1"]),
    (":bin", &["0b11", "1", "12"]),
    (":oct", &["0o17", "18"]),
    (":char", &["a", "é", " ", "日"]),
    (":quoted(json)", &["\"a\\n\"", "\"\\u00e9\"", "\"\\q\""]),
    (":quoted(csv)", &["\"a\"\"b\"", "\"\"", "\"a\"\""]),
    (":quoted(')", &["'a'", "'a\\' b'", "'a"]),
    (":balanced", &["a", "a (b (é)) a", "(a", "()"]),
    (":u8(plain)", NUMBERS),
    (":i8(2)", &["12", "-01", "+11", "1", "123"]),
    (":hex(2)", &["0a", "AB", "0x1"]),
    (":f32(plain)", &["1.5", "-1", "1e1", "1,111"]),
    (":u8(1)...", &["1", "112", "1a"]),
    (":regex(/ab?|é/)...", &["a", "abaé", "b"]),
    (":regex(/a,b|a/),...", &["a", "a,a,b", "a,b,a"]),
    (":i32?...[,][ : ]", &["1", "1,-1 : -", "1 :  1,111"]),
    (r":/^[a-b]+\d?$/", &["ab", "b1", "1"]),
];

#[derive(Clone, Debug)]
enum Part {
    Literal(Piece),
    Field { piece: Piece, is_dropped: bool, may_be_missing: bool },
    Optional(Vec<Part>),
    Group(Vec<Vec<Part>>),
}

fn parts() -> impl Strategy<Value = Vec<Part>> {
    let types = prop_oneof![2 => Just(("", TEXT)), 2 => select(&FIELDS[..9]), 3 => select(FIELDS)];
    let field = (types, prop::bool::weighted(0.1), prop::bool::weighted(0.25)).prop_map(
        |(piece, is_dropped, may_be_missing)| Part::Field { piece, is_dropped, may_be_missing },
    );
    let leaf = prop_oneof![2 => select(LITERALS).prop_map(Part::Literal), 1 => field];
    let optional = prop::collection::vec(leaf.clone(), 1..4).prop_map(Part::Optional);
    let inner = prop::collection::vec(prop_oneof![3 => leaf.clone(), 1 => optional.clone()], 1..4);
    let group = prop::collection::vec(inner.clone(), 1..4).prop_map(Part::Group);
    let nested =
        prop::collection::vec(prop_oneof![leaf.clone(), optional.clone(), group.clone()], 1..4)
            .prop_map(Part::Optional);
    prop::collection::vec(prop_oneof![12 => leaf, 2 => optional, 1 => group, 1 => nested], 1..9)
}

/// A NUL marks each bar of a group, and has to be removed.
fn write_rule(parts: &[Part], rule: &mut String) {
    for part in parts {
        match part {
            Part::Literal(piece) => rule.push_str(piece.0),
            Part::Field { piece, is_dropped, may_be_missing } => {
                // Counted within its branch, so that branches share names.
                let group = rule.rfind("<(").unwrap_or(0);
                let branch = rule.rfind("|\0").filter(|bar| *bar > group).unwrap_or(group);
                let name = if *is_dropped {
                    "_".into()
                } else {
                    format!("f{group}_{}", rule.len() - branch)
                };
                rule.extend((piece.0 == ":balanced").then_some('('));
                *rule += &format!("<{name}{}{}>", if *may_be_missing { "?" } else { "" }, piece.0);
            }
            Part::Optional(inner) => {
                rule.push('[');
                write_rule(inner, rule);
                rule.push(']');
            }
            Part::Group(branches) => {
                for (branch, before) in branches.iter().zip(["<(", "|\0", "|\0"]) {
                    rule.push_str(before);
                    write_rule(branch, rule);
                }
                rule.push_str(")>");
            }
        }
    }
}

fn write_line(parts: &[Part], choices: &mut impl Iterator<Item = Index>, line: &mut String) {
    for part in parts {
        let choice = choices.next().unwrap();
        match part {
            Part::Literal(piece) | Part::Field { piece, .. } => {
                line.extend((piece.0 == ":balanced").then_some('('));
                line.push_str(choice.get::<&str>(piece.1))
            }
            Part::Optional(inner) if choice.index(2) == 0 => write_line(inner, choices, line),
            Part::Optional(_) => {}
            Part::Group(branches) => write_line(choice.get::<Vec<Part>>(branches), choices, line),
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
            rule.retain(|mark| mark != '\0');
            RuleSet::new([&rule]).is_ok().then_some(rule)
        };
        (rules.iter().filter_map(rule).collect(), lines.into_iter().map(line).collect())
    })
}

/// A rule with phrases and constants, and the same rule with neither.
#[derive(Clone, Debug, Default)]
pub struct Phrased {
    pub rule: String,
    pub phrases: Vec<(String, String)>,
    pub written_out: String,
}

impl Phrased {
    /// The text of some parts, of which runs are moved into phrases. Adds them to `written_out` too.
    fn write(&mut self, mut parts: &[Part], choices: &mut dyn Iterator<Item = Index>) -> String {
        let mut text = String::new();
        while let [first, ..] = parts {
            let (choice, at) = (choices.next().unwrap(), self.written_out.len());
            let length = 1 + choices.next().unwrap().index(parts.len());
            if choice.index(5) < 2 && self.phrases.len() < 6 {
                let number = self.phrases.len();
                self.phrases.push((format!("p{number}"), String::new()));
                let own = self.write(&parts[..length], choices);
                // With no field, a phrase as a type would give its text.
                text += &match choice.index(5) == 0 && self.written_out[at..].contains("<f") {
                    true => format!("<r{number}:@p{number}>"),
                    false => format!("<@p{number}>"),
                };
                (self.phrases[number].1, parts) = (own, &parts[length..]);
                continue;
            }
            let both = |this: &mut Self, own: &str| {
                this.written_out.push_str(own);
                own.to_owned()
            };
            match first {
                Part::Literal(piece) => text += &both(self, piece.0),
                Part::Field { piece, is_dropped, may_be_missing } => {
                    let name = if *is_dropped { "_".into() } else { format!("f{at}") };
                    let bracket = if piece.0 == ":balanced" { "(" } else { "" };
                    let mark = if *may_be_missing { "?" } else { "" };
                    text += &both(self, &format!("{bracket}<{name}{mark}{}>", piece.0));
                }
                Part::Optional(inner) => {
                    text += &(both(self, "[") + &self.write(inner, choices) + &both(self, "]"));
                }
                Part::Group(branches) => {
                    for (branch, before) in branches.iter().zip(["<(", "|", "|"]) {
                        text += &(both(self, before) + &self.write(branch, choices));
                    }
                    text += &both(self, ")>");
                }
            }
            if choice.index(5) == 2 {
                text += &format!("<c{at}_{}=true>", self.written_out.len());
            }
            parts = &parts[1..];
        }
        text
    }
}

/// Rules that may have faults, and lines that are written from them.
pub fn phrased_rule_and_lines() -> impl Strategy<Value = (Phrased, Vec<String>)> {
    let choices = || prop::collection::vec(any::<Index>(), 11);
    (parts(), choices(), prop::collection::vec(choices(), 24)).prop_map(|(mut parts, choices, lines)| {
        // A rule is trimmed, but the tab at the end of a phrase is not.
        let is_trimmed = |part: Option<&Part>| matches!(part, Some(Part::Literal((text, _))) if text.ends_with([' ', '\t', '\n']));
        if is_trimmed(parts.first()) {
            parts.insert(0, Part::Literal(("a", &["a"])));
        }
        if is_trimmed(parts.last()) {
            parts.push(Part::Literal(("a", &["a"])));
        }
        let mut phrased = Phrased::default();
        phrased.rule = phrased.write(&parts, &mut choices.into_iter().cycle());
        let line = |choices: Vec<Index>| {
            let mut line = String::new();
            write_line(&parts, &mut choices.into_iter().cycle(), &mut line);
            line
        };
        (phrased, lines.into_iter().map(line).collect())
    })
}

/// A rule that has only one cut, because each field has a label before it and a `;` after it.
pub fn labelled_rule_and_lines() -> impl Strategy<Value = (String, Vec<String>)> {
    const LABELS: [Piece; 8] = [
        ("p=", &["p="]),
        ("q ", &["q  "]),
        (" r=", &[" r="]),
        ("s=", &["s="]),
        ("t=", &["t="]),
        ("u=", &["u="]),
        ("v=", &["v="]),
        ("w=", &["w="]),
    ];
    let field =
        (prop_oneof![1 => Just(("", TEXT)), 8 => select(FIELDS)], prop::bool::weighted(0.25));
    let choices = prop::collection::vec(prop::collection::vec(any::<Index>(), 7), 24);
    (prop::collection::vec((field, 0..4), 1..=LABELS.len()), choices)
        .prop_map(|(fields, choices)| {
            let mut parts = Vec::new();
            for (((piece, may_be_missing), nesting), label) in fields.into_iter().zip(LABELS) {
                let field = Part::Field { piece, is_dropped: false, may_be_missing };
                let own = vec![Part::Literal(label), field, Part::Literal((";", &[";"]))];
                match (nesting, parts.pop()) {
                    (0, Some(Part::Optional(other))) => parts.push(Part::Group(vec![other, own])),
                    (1, Some(Part::Optional(outer))) => {
                        parts.push(Part::Optional([outer, vec![Part::Optional(own)]].concat()))
                    }
                    (2, last) => parts.extend(last.into_iter().chain([Part::Optional(own)])),
                    (_, last) => parts.extend(last.into_iter().chain(own)),
                }
                // A word, or the value of a pair, would run on over the `;`.
                if piece.0.starts_with(":pairs") || piece.0.starts_with(":word") {
                    break;
                }
            }
            let line = |choices: Vec<Index>| {
                let mut line = String::new();
                write_line(&parts, &mut choices.into_iter().cycle(), &mut line);
                line
            };
            let mut rule = String::new();
            write_rule(&parts, &mut rule);
            (rule.replace('\0', ""), choices.into_iter().map(line).collect())
        })
        .prop_filter("the branches of a group may share a name", |(rule, _)| {
            RuleSet::new([rule]).is_ok()
        })
}
