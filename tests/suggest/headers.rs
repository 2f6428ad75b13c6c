//! The envelope of a draft.

use statistician::Book;
use statistician::suggest::draft;

use super::book_for;
use super::measures::draft_without_stock;

fn book(lines: &[&str]) -> Book {
    book_for(&draft_without_stock(lines), lines)
}

#[test]
fn a_stamp_is_kept_whole_wherever_it_stands() {
    let cases = [
        ("2025-01-17T09:00:35,792+02:00 up", "2025-01-17T07:00:35.792Z"),
        ("25/Feb/2019:16:19:48.143 up", "2019-02-25T16:19:48.143"),
        ("081109 203615 up", "2008-11-09T20:36:15"),
        ("17/06/09 20:10:40 up", "2017-06-09T20:10:40"),
        ("03-17 16:13:38.811 up", "2024-03-17T16:13:38.811"),
        ("1710000000 up", "2024-03-09T16:00:00Z"),
        ("1710000000123 up", "2024-03-09T16:00:00.123Z"),
        ("[10.30 16:49:06] up", "2024-10-30T16:49:06"),
        ("20171223-22:15:29:606|up", "2017-12-23T22:15:29.606"),
        ("3/14/2024 2:05:06 PM up", "2024-03-14T14:05:06"),
        ("14.03.2024 14:05:06, up", "2024-03-14T14:05:06"),
        ("2024-03-14 14:05:06 CET up", "2024-03-14T13:05:06Z"),
        ("Thu Mar 14 14:05:06 UTC 2024 up", "2024-03-14T14:05:06Z"),
        ("2024-03-14 14:05:06:000007 up", "2024-03-14T14:05:06.000007"),
        ("2024-03-14 14:05:06,25 up", "2024-03-14T14:05:06.25"),
        ("2024-03-14 02:05:06 pm up", "2024-03-14T14:05:06"),
        ("2024-03-14 14:05:06.5 GMT+0100 up", "2024-03-14T13:05:06.5Z"),
        ("2019 Mar 14 14:05:06 up", "2019-03-14T14:05:06"),
        ("Thursday, March 14, 2024 14:05:06 up", "2024-03-14T14:05:06"),
        ("3/14/24, 2:05 PM up", "2024-03-14T14:05:00"),
        ("14Mar2024 14:05:06 up", "2024-03-14T14:05:06"),
        ("2024年3月14日 14:05:06 up", "2024-03-14T14:05:06"),
        ("E0314 14:05:06.000007 up", "2024-03-14T14:05:06.000007"),
        ("- 17 node-3 2024-03-14-14.05.06.5 up", "2024-03-14T14:05:06.5"),
        ("WARN [main] 2024-03-14 14:05:06,007 up", "2024-03-14T14:05:06.007"),
        (r#"id=7 time="2024-03-14T14:05:06Z" up"#, "2024-03-14T14:05:06Z"),
    ];
    for (line, time) in cases {
        let book = book(&[line]).as_of("2024-12-01".parse().unwrap());
        let row = book.parse(line).unwrap();
        assert_eq!(row["time"].to_string(), time, "{:?}", book.envelope());
        assert_eq!(book.rules().iter().collect::<Vec<_>>(), ["up"]);
    }
}

#[test]
fn the_lines_together_settle_the_order_of_a_date() {
    let format = |dates: [&str; 2]| {
        let lines = dates.map(|date| format!("{date} 10:00:00 up"));
        book(&[&lines[0], &lines[1]]).envelope().unwrap()[11..19].to_owned()
    };
    assert_eq!(format(["03/04/2024", "03/05/2024"]), "%m/%d/%Y");
    assert_eq!(format(["03/04/2024", "04/04/2024"]), "%d/%m/%Y");
    assert_eq!(format(["03/04/2024", "13/09/2024"]), "%d/%m/%Y");
    assert_eq!(format(["11/06/24", "12/06/24"]), "%d/%m/%y");
}

#[test]
fn unpadded_milliseconds_are_not_read_as_a_fraction() {
    let lines = ["20171223-22:15:29:606|up", "20171223-22:15:3:6|up"];
    assert_eq!(book(&lines).parse(lines[1]).unwrap()["millis"].as_u64(), Some(6));
}

#[test]
fn the_columns_of_a_header_are_named() {
    let cases: [(&[&str], &str); 11] = [
        (
            &["Mar  3 09:12:01 gate sshd[812]: up", "Mar  3 09:12:01 gate kernel: up"],
            r"<time:time(%b %d %T%.f)> <host:word> <program>[\[<pid:u32>\]]: <message>",
        ),
        (
            &["2024-03-01 10:00:00,123 WARN [main] a.B: up"],
            r"<time:time(%F %T,%3f)> <level:word> \[<thread>\] <source:word>: <message>",
        ),
        (&["2024-03-01T10:00:00Z|info|up"], "<time:time>|<level>|<message>"),
        (
            &["2024-03-01 10:00:00 CST [77] LOG:  up"],
            r"<time:time(%F %T%.f)> <zone:word> \[<pid:u32>\] <level:word>: <message>",
        ),
        (
            &["[2024-03-01T10:00:00Z][INFO ][a.B  ] up"],
            r"\[<time:time>\]\[<level>[ ]\]\[<source>[ ]\] <message>",
        ),
        (
            &["[2024-03-01T10:00:00Z INFO app] up"],
            r"\[<time:time> <level:word> <component:word>\] <message>",
        ),
        (
            &["2024-03-01T10:00:00Z - app - INFO - up"],
            "<time:time> - <source> - <level:word> - <message>",
        ),
        (
            &["::1 - ada [01/Mar/2024:10:00:00 +0000] up"],
            r"<client> <ident?:word> <user?:word> \[<time:time(%d/%b/%Y:%T%.f %z)>\] <message>",
        ),
        (&["[    1.250000] up"], r"\[[ ]<uptime:duration(s)>\] <message>"),
        (&["[ERROR] up"], r"\[<level:DEBUG|INFO|WARNING|WARN|ERROR|FATAL>\] <message>"),
        (&["INFO:root:up"], "<level:DEBUG|INFO|WARNING|WARN|ERROR|FATAL>:<source>:<message>"),
    ];
    for (lines, envelope) in cases {
        assert_eq!(book(lines).envelope(), Some(envelope));
    }
}

#[test]
fn a_stock_format_that_fits_gives_the_envelope() {
    let lines = ["Mar  3 09:12:01 gate cron[812]: job 1 done", "Mar  3 09:12:02 gate kernel: up"];
    let drafted = draft(lines);
    assert_eq!(drafted.stock_format().map(|format| format.name()), Some("syslog"));
    let unseen = "<13>2024-03-03T09:12:01Z gate cron[7]: job 2 done";
    assert_eq!(book_for(&drafted, &lines).parse(unseen).unwrap()["job"].as_u64(), Some(2));
    assert!(
        draft_without_stock(&lines).stock_format().is_none() && book(&lines).parse(unseen).is_err()
    );
}

#[test]
fn a_stamp_in_a_sentence_is_no_header() {
    assert_eq!(book(&["backup started at 2024-03-01 10:00:00 on disk 1"]).envelope(), None);
}

#[test]
fn the_envelope_gives_way_to_later_lines() {
    let mut lines = vec!["2024-03-01 10:00:00 [7] up"; 1001];
    lines.extend(["2024-02-31 10:00:00 [7] up", "2024-03-01 10:00:00 [7]"]);
    lines.extend(["2024-03-01 10:00:00 no pid", "no header"]);
    let book = book(&lines);
    assert_eq!(book.parse(lines[1001]).unwrap()["time"].as_str(), Some("2024-02-31 10:00:00"));
    assert_eq!(book.parse(lines[0]).unwrap()["pid"].as_u64(), Some(7));
}

#[test]
fn a_lone_dash_with_no_header_is_taken() {
    let lines = ["-", "Nov  9 10:00:01 gate a[1]: -", "  x"];
    book_for(&draft(lines), &lines);
}
