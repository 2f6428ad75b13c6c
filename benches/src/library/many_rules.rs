//! Rules known only at run time, from a few to thousands.

use std::hint::black_box;

use regex::{Regex, RegexSet, RegexSetBuilder};
use statistician::{Book, Value};
use statistician_benches::{Benchmark, Bound, Candidate, logs};

fn by_book<'c>(name: &str, book: &'c Book, lines: &'c [&'c str]) -> Candidate<'c> {
    let mut values = Vec::new();
    Candidate::on_lines(name, lines, move |line| {
        (book.parse_into(line, &mut values).unwrap(), black_box(&values).len())
    })
}

/// A book's rules as a person would write them, with plain spaces.
fn regexes_of(book: &Book) -> (RegexSet, Vec<Regex>) {
    let patterns = book.rules().regex_set().patterns().iter();
    let patterns: Vec<String> =
        patterns.map(|pattern| pattern.replace(r"(?:[ \t]+|\z)", r"(?: +|$)")).collect();
    // With the default cache, a set of this size is many times slower.
    let set = RegexSetBuilder::new(&patterns).dfa_size_limit(1 << 28).build().unwrap();
    (set, patterns.iter().map(|pattern| Regex::new(pattern).unwrap()).collect())
}

/// A candidate that has been checked to find the book's rule and values.
fn by_regex<'c>(
    name: &str,
    (book, regexes): (&Book, &'c [Regex]),
    lines: &'c [&'c str],
    find_rule: impl Fn(&str) -> usize + 'c,
) -> Candidate<'c> {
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
    let mut groups: Vec<_> = regexes.iter().map(Regex::capture_locations).collect();
    Candidate::on_lines(name, lines, move |line| {
        let rule = find_rule(line);
        regexes[rule].captures_read(&mut groups[rule], line).is_some()
    })
}

fn loaded((rules, lines): &(Vec<String>, Vec<String>)) -> (Book, Vec<&str>) {
    (Book::from_lines(&rules.join("\n")).unwrap(), lines.iter().map(String::as_str).collect())
}

fn loghub(benchmark: &mut Benchmark) {
    let logs = [logs::messages("Mac", 341), logs::messages("HDFS", 14)];
    let [(mac, lines), (hdfs, hdfs_lines)] = logs.each_ref().map(loaded);
    let (set, regexes) = regexes_of(&mac);
    let peers = ["Mac/RegexSet and captures", "Mac/regexes one by one"];
    benchmark.group(vec![
        by_book("HDFS/book", &hdfs, &hdfs_lines),
        by_book("Mac/book", &mac, &lines),
        by_regex(peers[0], (&mac, &regexes), &lines, |line| {
            set.matches(line).iter().next().unwrap()
        }),
        by_regex(peers[1], (&mac, &regexes), &lines, |line| {
            regexes.iter().position(|regex| regex.is_match(line)).unwrap()
        }),
    ]);
    benchmark.compare("Mac, to the best regex", "Mac/book", &peers, Bound::AtLeast(25.0));
    benchmark.compare(
        "cost of a byte, Mac's 341 rules to HDFS's 14",
        "HDFS/book",
        &["Mac/book"],
        Bound::AtMost(3.0),
    );
}

fn generated(benchmark: &mut Benchmark) {
    let logs = [14, 3000].map(logs::many_rules);
    let [(few, few_lines), (many, many_lines)] = logs.each_ref().map(loaded);
    let text = logs[1].0.join("\n");
    benchmark.group(vec![
        by_book("generated/14 rules", &few, &few_lines),
        by_book("generated/3000 rules", &many, &many_lines),
        Candidate::new("generated/loading 3000 rules", text.len(), || {
            drop(black_box(Book::from_lines(&text)))
        }),
    ]);
    benchmark.compare(
        "cost of a byte, 3,000 generated rules to 14",
        "generated/14 rules",
        &["generated/3000 rules"],
        Bound::None,
    );
}

/// Every rule has the shape of the line, and none takes its value.
fn refusing(benchmark: &mut Benchmark) {
    let books = [500, 5000].map(|count| {
        let rules: Vec<_> =
            (0..count).map(|n| format!("<who> failed[ {n}] with <code:u8>")).collect();
        Book::from_lines(&rules.join("\n")).unwrap()
    });
    let names = ["refusing/500 rules", "refusing/5000 rules"];
    let refuse = |at: usize| {
        let book = &books[at];
        Candidate::new(names[at], 1, move || assert!(book.parse("ada failed with 300").is_err()))
    };
    benchmark.group(vec![refuse(0), refuse(1)]);
    benchmark.compare(
        "time for 5,000 rules to refuse a line, to 500",
        names[0],
        &names[1..],
        // Quadratic time would give 100. The larger book also outgrows the cache.
        Bound::AtMost(30.0),
    );
}

pub fn run(benchmark: &mut Benchmark) {
    loghub(benchmark);
    generated(benchmark);
    refusing(benchmark);
}
