//! Rules known only at run time, from a few to thousands.

use std::hint::black_box;

use regex::{Regex, RegexSetBuilder};
use statistician::{Book, Value};
use statistician_benches::{Bound, Race, logs};

use crate::time_lines;

type FindRule<'f> = &'f dyn Fn(&str) -> usize;

fn time_book<'l>(
    race: &mut Race,
    name: &str,
    rules: &[String],
    lines: &'l [String],
) -> (Book, Vec<&'l str>) {
    let book = Book::from_lines(&rules.join("\n")).unwrap();
    let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
    let mut values = Vec::new();
    time_lines(race, name, &lines, |line| {
        (book.parse_into(line, &mut values).unwrap(), black_box(&values).len())
    });
    (book, lines)
}

fn time_regexes(race: &mut Race, book: &Book, lines: &[&str]) {
    // As a person would write them, with plain spaces.
    let patterns = book.rules().regex_set().patterns().iter();
    let patterns: Vec<String> =
        patterns.map(|pattern| pattern.replace(r"(?:[ \t]+|\z)", r"(?: +|$)")).collect();
    // With the default cache, a set of this size is many times slower.
    let set = RegexSetBuilder::new(&patterns).dfa_size_limit(1 << 28).build().unwrap();
    let regexes: Vec<Regex> = patterns.iter().map(|pattern| Regex::new(pattern).unwrap()).collect();
    let mut groups: Vec<_> = regexes.iter().map(Regex::capture_locations).collect();
    let by_set = |line: &str| set.matches(line).iter().next().unwrap();
    let one_by_one = |line: &str| regexes.iter().position(|regex| regex.is_match(line)).unwrap();
    let contestants: [(_, FindRule<'_>); 2] =
        [("Mac/RegexSet and captures", &by_set), ("Mac/regexes one by one", &one_by_one)];
    for (name, find_rule) in contestants {
        for line in lines {
            let (row, rule) = (book.parse(line).unwrap(), find_rule(line));
            let captures = regexes[rule].captures(line).unwrap();
            let texts = captures.iter().skip(1).map(|group| group.map(|group| group.as_str()));
            let is_same = |(text, value): (Option<&str>, &Value<'_>)| {
                text == value.as_str() || value.is_null() && matches!(text, Some("" | "-"))
            };
            assert!(
                row.rule() == Some(rule) && texts.zip(row.values()).all(is_same),
                "{name} on {line}"
            );
        }
        time_lines(race, name, lines, |line| {
            let rule = find_rule(line);
            regexes[rule].captures_read(&mut groups[rule], line).is_some()
        });
    }
}

pub fn run(race: &mut Race) {
    let (rules, lines) = logs::messages("Mac", 341);
    let (book, lines) = time_book(race, "Mac/book", &rules, &lines);
    time_regexes(race, &book, &lines);
    race.compare(
        "Mac, to the best regex",
        "Mac/book",
        &["Mac/RegexSet and captures", "Mac/regexes one by one"],
        Bound::AtLeast(25.0),
    );

    let (rules, lines) = logs::messages("HDFS", 14);
    time_book(race, "HDFS/book", &rules, &lines);
    race.compare(
        "cost of a byte, Mac's 341 rules to HDFS's 14",
        "HDFS/book",
        &["Mac/book"],
        Bound::AtMost(3.0),
    );

    for count in [14, 3000] {
        let (rules, lines) = logs::many_rules(count);
        time_book(race, &format!("generated/{count} rules"), &rules, &lines);
        let text = rules.join("\n");
        race.time(&format!("generated/loading {count} rules"), text.len(), || {
            drop(black_box(Book::from_lines(&text)))
        });
    }
    race.compare(
        "cost of a byte, 3,000 generated rules to 14",
        "generated/14 rules",
        &["generated/3000 rules"],
        Bound::None,
    );
}
