//! One rule with eleven fields.

#![expect(non_local_definitions, reason = "recap's derive writes its impls so")]

use regex::Regex;
use statistician::Reportable;
use statistician_benches::{Benchmark, Bound, Candidate, logs};

use crate::checked;

#[derive(Reportable, Debug, PartialEq)]
#[rule(r#"<client> <ident?> <user?> \[<time>\] "<method> <path> HTTP/<version>" <status> <bytes?> "<referrer?>" "<agent?>""#)]
struct Request<'a> {
    client: &'a str,
    ident: Option<&'a str>,
    user: Option<&'a str>,
    time: &'a str,
    method: &'a str,
    path: &'a str,
    version: &'a str,
    status: u16,
    bytes: Option<u64>,
    referrer: Option<&'a str>,
    agent: Option<&'a str>,
}

impl<'a> Request<'a> {
    #[inline(always)]
    fn from_texts(texts: [&'a str; 11]) -> Option<Self> {
        let [client, ident, user, time, method, path, version, status, bytes, referrer, agent] =
            texts;
        let [ident, user, bytes, referrer, agent] = [ident, user, bytes, referrer, agent]
            .map(|text| (!matches!(text, "" | "-")).then_some(text));
        let (status, bytes) = (status.parse().ok()?, bytes.map(str::parse).transpose().ok()?);
        Some(Self {
            client,
            ident,
            user,
            time,
            method,
            path,
            version,
            status,
            bytes,
            referrer,
            agent,
        })
    }
}

/// Every search is for one character, which is `split_once` at its fastest.
#[inline(always)]
pub fn split_by_hand(line: &str) -> Option<[&str; 11]> {
    let (client, rest) = line.split_once(' ')?;
    let (ident, rest) = rest.split_once(' ')?;
    let (user, rest) = rest.split_once(' ')?;
    let (time, rest) = rest.strip_prefix('[')?.split_once(']')?;
    let (method, rest) = rest.strip_prefix(" \"")?.split_once(' ')?;
    let (path, rest) = rest.split_once(' ')?;
    let (version, rest) = rest.strip_prefix("HTTP/")?.split_once('"')?;
    let (status, rest) = rest.strip_prefix(' ')?.split_once(' ')?;
    let (bytes, rest) = rest.split_once(' ')?;
    let (referrer, rest) = rest.strip_prefix('"')?.split_once('"')?;
    let agent = rest.strip_prefix(" \"")?.strip_suffix('"')?;
    Some([client, ident, user, time, method, path, version, status, bytes, referrer, agent])
}

fn by_hand(line: &str) -> Option<Request<'_>> {
    Request::from_texts(split_by_hand(line)?)
}

fn by_prse(line: &str) -> Option<Request<'_>> {
    let texts: (&str, &str, &str, &str, &str, &str, &str, &str, &str, &str, &str) =
        prse::try_parse!(line, "{} {} {} [{}] \"{} {} HTTP/{}\" {} {} \"{}\" \"{}\"").ok()?;
    Request::from_texts(texts.into())
}

const ONE_PASS: &str = r#"^([^ ]+) ([^ ]+) ([^ ]+) \[([^\]]+)\] "([^ ]+) ([^ ]+) HTTP/([^"]+)" ([0-9]+) ([0-9]+|-) "([^"]*)" "([^"]*)"$"#;
const GROK: &str = r#"^%{NOTSPACE:a} %{NOTSPACE:b} %{NOTSPACE:c} \[(?<d>[^\]]+)\] "%{NOTSPACE:e} %{NOTSPACE:f} HTTP/(?<g>[^"]+)" %{NOTSPACE:h} %{NOTSPACE:i} "(?<j>[^"]*)" "(?<k>[^"]*)"$"#;

#[derive(serde::Deserialize, recap::Recap)]
#[recap(
    regex = r#"^(?P<a>[^ ]+) (?P<b>[^ ]+) (?P<c>[^ ]+) \[(?P<d>[^\]]+)\] "(?P<e>[^ ]+) (?P<f>[^ ]+) HTTP/(?P<g>[^"]+)" (?P<h>[0-9]+) (?P<i>[0-9]+|-) "(?P<j>[^"]*)" "(?P<k>[^"]*)"$"#
)]
struct Recapped<'a> {
    a: &'a str,
    b: &'a str,
    c: &'a str,
    d: &'a str,
    e: &'a str,
    f: &'a str,
    g: &'a str,
    h: &'a str,
    i: &'a str,
    j: &'a str,
    k: &'a str,
}

/// parse-display cannot borrow.
#[derive(parse_display::FromStr)]
#[from_str(
    regex = r#"(?<a>[^ ]+) (?<b>[^ ]+) (?<c>[^ ]+) \[(?<d>[^\]]+)\] "(?<e>[^ ]+) (?<f>[^ ]+) HTTP/(?<g>[^"]+)" (?<h>[0-9]+) (?<i>[0-9]+|-) "(?<j>[^"]*)" "(?<k>[^"]*)""#
)]
struct Displayed {
    a: String,
    b: String,
    c: String,
    d: String,
    e: String,
    f: String,
    g: String,
    h: String,
    i: String,
    j: String,
    k: String,
}

impl Displayed {
    fn request(&self) -> Option<Request<'_>> {
        let Self { a, b, c, d, e, f, g, h, i, j, k } = self;
        Request::from_texts([a, b, c, d, e, f, g, h, i, j, k])
    }
}

pub fn run(benchmark: &mut Benchmark) {
    let log = logs::varied_access();
    let lines: Vec<&str> = log.lines().collect();
    let expected: Vec<_> = lines.iter().map(|line| Request::parse(line).ok()).collect();
    // The worst way not to match: every field fits but the last.
    let cut: Vec<&str> = lines.iter().map(|line| line.trim_end_matches('"')).collect();
    let regex = Regex::new(ONE_PASS).unwrap();
    let mut groups = regex.capture_locations();

    // These two own what they extract, so they are compared before it is dropped.
    let grok = grok::Grok::default().compile(GROK, true).unwrap();
    let by_grok = |line: &str, seen: &mut dyn FnMut(Option<Request<'_>>)| {
        let found = grok.match_against(line);
        let names = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k"];
        seen(found.as_ref().and_then(|found| {
            Request::from_texts(names.map(|name| found.get(name).unwrap_or("")))
        }));
    };
    let by_display = |line: &str, seen: &mut dyn FnMut(Option<Request<'_>>)| {
        seen(line.parse::<Displayed>().ok().as_ref().and_then(Displayed::request));
    };
    for (line, expected) in lines.iter().zip(&expected) {
        by_grok(line, &mut |found| assert_eq!(&found, expected));
        by_display(line, &mut |found| assert_eq!(&found, expected));
    }
    let keep = |found: Option<Request<'_>>| _ = std::hint::black_box(found);
    benchmark.group(vec![
        Candidate::on_lines("access/derive", &lines, Request::parse),
        checked("access/hand-written", &lines, &expected, by_hand),
        checked("access/prse", &lines, &expected, by_prse),
        checked("access/one-pass regex", &lines, &expected, |line| {
            regex.captures_read(&mut groups, line)?;
            Request::from_texts(std::array::from_fn(|field| {
                groups.get(field + 1).map_or("", |(start, end)| &line[start..end])
            }))
        }),
        checked("access/recap", &lines, &expected, |line| {
            let Recapped { a, b, c, d, e, f, g, h, i, j, k } = line.try_into().ok()?;
            Request::from_texts([a, b, c, d, e, f, g, h, i, j, k])
        }),
        Candidate::on_lines("access/grok", &lines, |line| by_grok(line, &mut { keep })),
        Candidate::on_lines("access/parse-display", &lines, |line| by_display(line, &mut { keep })),
        Candidate::on_lines("access/cut short", &cut, Request::parse),
    ]);

    let crates = [
        "access/prse",
        "access/one-pass regex",
        "access/recap",
        "access/grok",
        "access/parse-display",
    ];
    benchmark.compare(
        "access, to hand-written",
        "access/derive",
        &["access/hand-written"],
        Bound::AtLeast(2.0),
    );
    benchmark.compare(
        "access, to the fastest crate",
        "access/derive",
        &crates,
        Bound::AtLeast(1.0),
    );
    benchmark.compare(
        "access, cost of a line cut short to a whole one",
        "access/derive",
        &["access/cut short"],
        Bound::AtMost(1.0),
    );
}
