//! The language of questions.

use proptest::prelude::*;
use statistician::{Book, Filter, Query};

use super::listed;
use crate::support::useful_cases;

const RULE: &str =
    "<at:time> <level> <client:ip> <path> <status:u16> <bytes?:size> <took:duration> <attrs:pairs>";
const LOG: &str = "\
2024-03-01T10:00:00Z INFO 10.0.0.1 /u/17?a=1 200 2KiB 100ms user-agent=curl sent=5 got=2
2024-03-02T11:30:00Z WRN 10.0.1.2 /health 429 - 1s user-agent=Go sent=3 got=2 a/b=7
2024-03-03T23:00:00Z SEVERE 2001:db8::1 /pay 502 300KiB 2s note=\"a or b\" since=1709506790
";

fn passing(test: &str) -> String {
    listed(Query::new().filter(test).show("_line"), RULE, LOG).join("")
}

fn values(expression: &str) -> String {
    listed(Query::new().show(expression), RULE, LOG).join("|")
}

fn refusal(query: Query) -> String {
    let book = Book::from_lines(RULE).unwrap();
    query.start(&book).expect_err(&format!("{query:?}")).to_string()
}

#[test]
fn tests_are_joined_and_their_sides_computed() {
    for (test, expected) in [
        ("status=200 or status=502", "13"),
        ("status=200 OR status=502 and took<1s", "1"),
        ("(status=200 or status=502) and took>1s", "3"),
        ("not status=200", "23"),
        ("not not status=200", "1"),
        ("status in (429, 502)", "23"),
        ("status not in (429,502)", "1"),
        ("level>=warn or (status in (502, 504) and took>1s)", "23"),
        ("not path~\"^/health\" and bytes/1KiB>100", "3"),
        ("path~^/(pay|health)$ and client=10.0.0.0/8", "2"),
        ("bytes= or status=200", "12"),
        ("sent>(got*2)", "1"),
        ("attrs.sent>(attrs.got*2)", "1"),
        ("sent - got=1", "2"),
        ("user-agent=curl", "1"),
        ("a/b=7", "2"),
        ("note='a or b'", "3"),
        ("note=a or b", "3"),
        ("took*2>=2s", "23"),
        ("at - since<1m", "3"),
        ("since>2024-03-03T22:00Z", "3"),
        ("_time>=11:00", "23"),
        ("since>22:00 or status=200", "13"),
        ("since<yesterday", "3"),
        ("at+1w>2024-03-09T12:00Z", "3"),
        ("_level=warning", "2"),
        ("level=warn or level=INFO", "1"),
        ("level<ERROR", "12"),
        ("hour(at)=23 or weekday(at)=Fri", "13"),
        ("len(path)>4 and _text~Go", "2"),
    ] {
        assert_eq!(passing(test), expected, "{test}");
    }
}

#[test]
fn functions_and_arithmetic_give_no_value_for_none() {
    for (expression, expected) in [
        ("bytes/1KiB", "2||300"),
        ("status/0", "||"),
        ("7/2 + -status", "-196.5|-425.5|-498.5"),
        ("took + 1m", "60.1|61|62"),
        ("took - 1s", "-0.9|0|1"),
        ("at - 2024-03-01T10:00:00Z", "0|91800|219600"),
        ("at + 1h", "2024-03-01T11:00:00Z|2024-03-02T12:30:00Z|2024-03-04T00:00:00Z"),
        ("lower(level)", "info|wrn|severe"),
        ("part(path, '/', 3)", "17?a=1||"),
        ("network(client, 24)", "10.0.0.0/24|10.0.1.0/24|2001:d00::/24"),
        ("if(status>=500, 'bad', 'good')", "good|good|bad"),
        ("coalesce(note, user-agent)", "curl|Go|a or b"),
        ("weekday(at)", "Fri|Sat|Sun"),
        ("_level", "info|warn|error"),
        ("status>=429", "false|true|true"),
    ] {
        assert_eq!(values(expression), expected, "{expression}");
    }
}

#[test]
fn mask_folds_what_varies() {
    for (text, expected) in [
        ("/api/v2/users/17/orders/9?page=2&q=a", "/api/v2/users/*/orders/*"),
        ("/o/3fa85f64-5717-4562-b3fc-2c963f66afa6/items", "/o/*/items"),
        ("/o/deadbeef-cafe-babe-face-abcdefabcdef", "/o/*"),
        ("took 0.25s, -3 left on eth0 by u17", "took *, * left on eth0 by *"),
        ("from 10.0.0.7:80, fe80::1, ::1 and aa:bb:cc:dd:ee:ff", "from *, *, * and *"),
        ("at 2025-03-04 10:00:01,250 +0100 or [04/Mar/2025:10:00:01 +0000]", "at * or [*]"),
        ("since Mar  4 10:00:01 by sha256", "since * by sha256"),
        ("can't find \"a b\" or 'c' for ada@example.org.", "can't find * or * for *."),
        ("std::io::Error is it? yes", "std::io::Error is it? yes"),
        ("rid=06bdf3835ae18b09 order_123", "rid=* order_*"),
        (
            "SELECT \"a\"  FROM t WHERE b IN (1, 2,3) AND c = 'it''s' /* 7 */;",
            "SELECT \"a\" FROM t WHERE b IN (*) AND c = *;",
        ),
        ("insert into t values (1, 'a'), (2, 'b'), ($1, ?) -- why", "insert into t values (*)"),
    ] {
        assert_eq!(listed(Query::new().show("mask(text)"), "<text>", text), [expected]);
    }
}

#[test]
fn a_mistake_gets_a_caret_and_a_hint_before_any_reading() {
    let error = refusal(Query::new().filter("status>=500 and took>5"));
    assert!(error.contains("\n  status>=500 and took>5\n                       ^\n"), "{error}");
    for (query, words) in [
        (Query::new().filter("(status=1"), "expected `)`"),
        (Query::new().filter("status=1 and"), "expected a field or a value"),
        (Query::new().filter("status=1 or took"), "nothing is compared to `took`"),
        (Query::new().filter("(path=\"a)"), "not closed"),
        (Query::new().filter("sent=1 && got=2"), "joined by words"),
        (Query::new().filter("_level>=loud"), "is no level"),
        (Query::new().filter("took>(status)"), "have no order"),
        (Query::new().by("took+1"), "needs its unit"),
        (Query::new().by("client*2"), "`client` is ip"),
        (Query::new().by("msak(path)"), "did you mean `mask`?"),
        (Query::new().by("part(path, '/', 0)"), "write `part(path"),
        (Query::new().by("hour(client)"), "`client` is ip"),
        (Query::new().by("sum(bytes)"), "a figure of many records"),
        (Query::new().show("path"), "no key and no figure"),
        (Query::new().show("p95(client)"), "needs a number"),
        (Query::new().show("rate(status)"), "nothing is compared"),
        (Query::new().having("cuont>1"), "did you mean `count`?"),
        (Query::new().filter(format!("{}status=1{}", "(".repeat(40), ")".repeat(40))), "32 levels"),
        (Query::new().by(vec!["status"; 200].join(" + ")), "256 parts"),
        (
            Query::new().by("1+1+1+1 as a, a+a+a+a as b, b+b+b+b as c, c+c+c+c as d, d+d as e"),
            "256 parts",
        ),
    ] {
        let error = refusal(query);
        assert!(error.contains(words), "{words}: {error}");
    }
}

/// The value of a single test is all the text after its sign, whatever that looks like.
#[test]
fn a_single_test_of_a_field_keeps_its_meaning() {
    let book = Book::from_lines(r"\[<t>\]").unwrap();
    let pieces = [
        "a", "or", "and", "not", "in", " ", " ", "(", ")", ",", "\"", "'", "=", "<", "-", "/", "*",
        "1", "\\",
    ];
    let text = || {
        prop::collection::vec(prop::sample::select(pieces.to_vec()), 1..8)
            .prop_map(|it| it.concat())
    };
    let signs = prop::sample::select(vec!["=", "==", "!=", ">=", "<"]);
    let check = |(sign, value, other): (&str, String, String)| {
        // It may be a join of tests on numbers, or an order against a number or an expression.
        let is_new = value.contains('1')
            && (value.contains(['=', '<']) || !sign.ends_with("=") || sign == ">=");
        if is_new || value.starts_with('=') {
            return 0;
        }
        let filter = Filter::new(book.kinds()).and(&format!("t{sign}{value}")).unwrap();
        for own in [&value, &other] {
            let expected = match sign {
                "=" | "==" => *own == value,
                "!=" => *own != value,
                ">=" => *own >= value,
                _ => *own < value,
            };
            assert_eq!(
                filter.passes(0, &[own.as_str().into()]),
                expected,
                "t{sign}{value} on {own}"
            );
        }
        1
    };
    assert!(useful_cases(2000, (signs, text(), text()), check) > 1000);
}
