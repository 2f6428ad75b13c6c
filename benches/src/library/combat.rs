//! Sixteen rules with optional parts, six of which start with a field.

use regex::{CaptureLocations, Regex, RegexSet};
use statistician::Reportable;
use statistician_benches::{Benchmark, Bound, Candidate, logs};

use crate::checked;

#[derive(Reportable, Debug, PartialEq)]
pub enum Event<'a> {
    #[rule("[The ]<name> wounds you[ with <attack>] for <amount> point[s] of <kind>[ damage].")]
    #[rule("You are wounded for <amount> point[s] of <kind> damage.")]
    Defense { name: Option<&'a str>, attack: Option<&'a str>, amount: u32, kind: &'a str },
    #[rule("You wound[ the] <name>[ with <attack>] for <amount> point[s] of <kind>[ damage].")]
    #[rule("You reflect <amount> point[s] of <kind> damage to[ the] <name>.")]
    Offense { name: &'a str, attack: Option<&'a str>, amount: u32, kind: &'a str },
    #[rule("You succumb to your wounds.")]
    Defeat,
    #[rule("Your mighty blow defeated[ the] <name>.")]
    Victory { name: &'a str },
    #[rule("You heal <amount> points of your wounds.")]
    #[rule("<player> heals you for <amount> of wound damagepoints.")]
    Healing { player: Option<&'a str>, amount: u32 },
    #[rule("You heal yourself for <amount> Power points.")]
    #[rule("<player> heals you for <amount> Power points.")]
    Regen { player: Option<&'a str>, amount: u32 },
    #[rule("### <comment> ###")]
    Comment { comment: &'a str },
    #[rule("<player> defeated[ the] <name>.")]
    #[rule("<player> has succumbed to his wounds.")]
    #[rule("You have spotted a creature attempting to move stealthily about.")]
    #[rule("You sense that a creature is nearby but hidden from your sight.")]
    #[rule("[The ]<name> incapacitated you.")]
    Ignored { player: Option<&'a str>, name: Option<&'a str> },
}

const PATTERNS: [&str; 16] = [
    r"^(?:The )?(.+?) wounds you(?: with (.+?))? for ([0-9,]+) points? of (.+?)(?: damage)?\.$",
    r"^You are wounded for ([0-9,]+) points? of (.+?) damage\.$",
    r"^You wound(?: the)? (.+?)(?: with (.+?))? for ([0-9,]+) points? of (.+?)(?: damage)?\.$",
    r"^You reflect ([0-9,]+) points? of (.+?) damage to(?: the)? (.+?)\.$",
    r"^You succumb to your wounds\.$",
    r"^Your mighty blow defeated(?: the)? (.+?)\.$",
    r"^You heal ([0-9,]+) points of your wounds\.$",
    r"^(.+?) heals you for ([0-9,]+) of wound damagepoints\.$",
    r"^You heal yourself for ([0-9,]+) Power points\.$",
    r"^(.+?) heals you for ([0-9,]+) Power points\.$",
    r"^### (.+?) ###$",
    r"^(.+?) defeated(?: the)? (.+?)\.$",
    r"^(.+?) has succumbed to his wounds\.$",
    r"^You have spotted a creature attempting to move stealthily about\.$",
    r"^You sense that a creature is nearby but hidden from your sight\.$",
    r"^(?:The )?(.+?) incapacitated you\.$",
];

fn event<'a>(rule: usize, line: &'a str, groups: &CaptureLocations) -> Option<Event<'a>> {
    let text = |group| groups.get(group).map(|(start, end)| &line[start..end]);
    let number = |group| {
        let mut digits = text(group)?.bytes().filter(|byte| *byte != b',');
        digits.try_fold(0_u32, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
    };
    Some(match rule {
        0 => Event::Defense { name: text(1), attack: text(2), amount: number(3)?, kind: text(4)? },
        1 => Event::Defense { name: None, attack: None, amount: number(1)?, kind: text(2)? },
        2 => Event::Offense { name: text(1)?, attack: text(2), amount: number(3)?, kind: text(4)? },
        3 => Event::Offense { name: text(3)?, attack: None, amount: number(1)?, kind: text(2)? },
        4 => Event::Defeat,
        5 => Event::Victory { name: text(1)? },
        6 => Event::Healing { player: None, amount: number(1)? },
        7 => Event::Healing { player: text(1), amount: number(2)? },
        8 => Event::Regen { player: None, amount: number(1)? },
        9 => Event::Regen { player: text(1), amount: number(2)? },
        10 => Event::Comment { comment: text(1)? },
        15 => Event::Ignored { player: None, name: text(1) },
        _ => Event::Ignored { player: text(1), name: text(2) },
    })
}

pub fn run(benchmark: &mut Benchmark) {
    let log = logs::combat();
    let lines: Vec<&str> = log.lines().collect();
    let expected: Vec<_> = lines.iter().map(|line| Event::parse(line).ok()).collect();
    let set = RegexSet::new(PATTERNS).unwrap();
    let regexes = PATTERNS.map(|pattern| Regex::new(pattern).unwrap());
    let capturer = || {
        let (regexes, mut groups) = (&regexes, regexes.each_ref().map(Regex::capture_locations));
        move |rule: usize, line| {
            regexes[rule].captures_read(&mut groups[rule], line)?;
            event(rule, line, &groups[rule])
        }
    };
    let (mut after_set, mut after_each) = (capturer(), capturer());
    benchmark.group(vec![
        checked("combat/RegexSet and captures", &lines, &expected, |line| {
            after_set(set.matches(line).iter().next()?, line)
        }),
        Candidate::on_lines("combat/derive", &lines, Event::parse),
        checked("combat/regexes one by one", &lines, &expected, |line| {
            after_each(regexes.iter().position(|regex| regex.is_match(line))?, line)
        }),
    ]);
    benchmark.compare(
        "combat, to RegexSet and captures",
        "combat/derive",
        &["combat/RegexSet and captures"],
        Bound::AtLeast(20.0),
    );

    let (matched, unmatched): (Vec<&str>, Vec<&str>) =
        lines.iter().partition(|line| Event::parse(line).is_ok());
    let unmatched: Vec<&str> = unmatched.into_iter().cycle().take(matched.len()).collect();
    // By the line, not by the byte: each pass has the same number of lines.
    let sorts = [("combat lines/matched", &matched), ("combat lines/unmatched", &unmatched)];
    benchmark.group(Vec::from(sorts.map(|(name, lines)| {
        Candidate::new(name, log.len(), || {
            lines.iter().for_each(|line| _ = std::hint::black_box(&Event::parse(line)))
        })
    })));
    benchmark.compare(
        "combat, cost of an unmatched line to a matched",
        "combat lines/matched",
        &["combat lines/unmatched"],
        Bound::AtMost(1.0),
    );
}
