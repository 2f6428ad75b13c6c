//! Which records a listing has, and in what order.

use statistician::query::{QueryError, QueryWarning};
use statistician::{Book, Logs, Query};

use super::{listed, logs_of};

const RULE: &str = "<n:u32> <word> <took?:duration>";
const LOG: &str = "1 a 5ms\n2 b 2s\n3 a -\nodd b\n4 c 2s\n5 a 1m\n6 d 1ms\n";

fn numbers(query: Query) -> String {
    listed(query.show("n"), RULE, LOG).join("")
}

#[test]
fn records_are_sorted_cut_and_shown_with_their_neighbours() {
    let new = Query::new;
    for (query, expected) in [
        (new().sort("took"), "524163"),
        (new().sort("took").reverse(), "612453"),
        (new().sort("took").top(2), "52"),
        (new().sort("word").top(1), "6"),
        (new().reverse().top(2), "65"),
        (new().top(2), "12"),
        (new().tail(2), "56"),
        (new().tail(3).filter("word=a"), "5"),
        (new().tail(0), ""),
        (new().grep("b|c"), "24"),
        (new().grep("c").context(1, 0), "34"),
        (new().filter("word=a").context(0, 1), "123456"),
        (new().filter("word=a").context(0, 1).top(1), "12"),
    ] {
        assert_eq!(numbers(query.clone()), expected, "{query:?}");
    }
    assert_eq!(
        listed(new().show("n*2 as twice").filter("twice>8").sort("twice"), RULE, LOG),
        ["12", "10"]
    );
}

#[test]
fn the_top_and_the_tail_of_a_long_file_do_not_depend_on_the_threads() {
    let line = |n: u64| format!("{n} w {}ms\n", n * 7919 % 1000);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, (1..=40_000).map(line).collect::<String>()).unwrap();
    let book = Book::from_lines(RULE).unwrap();
    let slowest: Vec<u64> = (1..=40_000).filter(|n| n * 7919 % 1000 == 999).take(25).collect();
    for threads in [1, 3] {
        let lines = |query: Query| {
            let logs = Logs::open([&file]).unwrap().threads(threads);
            let (table, _) = query.show("_line").list(&book).unwrap().run(logs).unwrap();
            Vec::from_iter(table.column(0).unwrap().iter().map(|it| it.as_u64().unwrap()))
        };
        assert_eq!(lines(Query::new().sort("took").top(25)), slowest);
        assert_eq!(lines(Query::new().tail(3)), [39_998, 39_999, 40_000]);
    }
}

fn outcome(query: Query, log: &str) -> Result<Vec<String>, QueryError> {
    let (_, warnings) = query.list(&Book::stock("json").unwrap())?.run(logs_of(log))?;
    Ok(warnings.iter().map(QueryWarning::to_string).collect())
}

#[test]
fn an_empty_answer_says_why() {
    let log = "{\"ts\":1741082401,\"level\":\"info\",\"took\":\"5ms\",\"http\":{\"status\":200}}\n";
    let ask = |test: &str| outcome(Query::new().filter(test), log);
    for (test, words) in [
        ("level=error", "the commonest values of `level` are `info`"),
        ("ts<2020-01-01", "the times are from 2025-03-04T10:00:01Z"),
        ("not level=info", "no record passes all of `not level=info`"),
        ("level=info or levle=warn", "no record has `levle`; did you mean `level`?"),
        ("error!=", "no record has `error`"),
    ] {
        assert!(ask(test).unwrap().join("\n").contains(words), "{test}: {:?}", ask(test));
    }
    for (test, words) in [
        ("levle=info", "did you mean `level`?"),
        ("fields.levle=info", "did you mean `fields.level`?"),
        ("status=200", "did you mean `http.status`?"),
        ("took>5", "could be applied to nothing"),
    ] {
        let error = ask(test).unwrap_err().to_string();
        assert!(error.contains(words), "{test}: {error}");
    }
    assert!(ask("level=info").unwrap().is_empty());
    assert_eq!(outcome(Query::new().grep("x+y"), log).unwrap(), ["no line has a match for `x+y`"]);
    assert!(outcome(Query::new().filter("levle=info"), "").unwrap().is_empty());
    assert!(
        outcome(Query::new().since("1h"), "{\"a\":1}\n")
            .unwrap_err()
            .to_string()
            .contains("--time-field")
    );
}
