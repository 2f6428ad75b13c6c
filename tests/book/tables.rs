//! Tables whose header names the columns.

use proptest::prelude::*;
use serde_json::{Value, json};
use statistician::logs::LogWarning;
use statistician::{Book, InputOptions, Query};

use super::context::{logs, read};
use crate::support::useful_cases;

fn table(format: &str) -> Book {
    Book::from_toml(&format!("table = '{format}'")).unwrap()
}

/// The names of the columns, and then each row, with `|` between cells. An unmatched line is `?`.
fn shown(format: &str, text: &str) -> Vec<String> {
    let (mut lines, mut last_names) = (Vec::new(), String::new());
    let mut logs = logs(text);
    logs.for_each(&table(format), |entry| match entry.cells() {
        Some(cells) => {
            let (names, values): (Vec<_>, Vec<_>) =
                cells.map(|it| (it.0, it.1.to_string())).unzip();
            lines.extend((names.join("|") != last_names).then(|| names.join("|")));
            last_names = names.join("|");
            lines.push(values.join("|"));
        }
        None => lines.extend(entry.is_unmatched().then(|| "?".to_owned())),
    })
    .unwrap();
    assert_eq!(logs.counts().total(), text.lines().count() as u64, "{text}");
    lines
}

#[test]
fn a_repeated_title_a_next_header_and_a_gap_under_the_header_shift_no_cell() {
    let vmstat = "procs -----memory----- ---swap--\n r  b   free   buff   si   so\n 2  0 22144116  11024    0    0\n";
    assert_eq!(
        shown("aligned", &vmstat.repeat(2)),
        ["r|b|free|buff|si|so", "2|0|22144116|11024|0|0", "2|0|22144116|11024|0|0"]
    );
    let partitions = "major minor  #blocks  name\n\n 254        0  268435456 vda\n 254       16     182272 vdb\n";
    assert_eq!(
        shown("aligned", partitions),
        ["major|minor|blocks|name", "254|0|268435456|vda", "254|16|182272|vdb"]
    );
    let ss = "State  Send-Q Local Address:Port Peer Address:PortProcess\nLISTEN 128          0.0.0.0:2024      0.0.0.0:*    users:((a))\n";
    assert_eq!(
        shown("aligned", ss)[0],
        "state|send_q|local_address_port|peer_address_port|process"
    );
    let df = "Filesystem     1K-blocks     Used Available Use% Mounted on\n/dev/vda       263174212 11534336  83886080  13% /\n";
    let free = "               total        used        free\nMem:        24681188     1681188    23000000\nSwap:              0           0           0\n";
    assert_eq!(shown("aligned", &format!("{df}{free}"))[3..], shown("aligned", free)[1..]);
}

#[test]
fn a_size_may_end_in_i() {
    let query = Query::new().filter("total>1GiB");
    assert_eq!(query.run(&table("csv"), logs("total\n23Gi\n128Mi\n")).unwrap().total(), 1);
}

#[test]
fn aligned_columns_are_found_as_programs_print_them() {
    let cases: [(&str, &[&str]); 9] = [
        (
            "USER   PID %CPU    VSZ   RSS TTY  COMMAND\n\
             root     1  0.5  68956 17008 ?    /sbin/init splash\n\
             root     2  0.0      0     0 ?    [kthreadd]\n\
             ada     30 12.5   2928  1760 pts/0 vim a  b\n\
             ada  12345  112 41089612 599540 ? rustc",
            &[
                "user|pid|cpu|vsz|rss|tty|command",
                "root|1|0.5|68956|17008|?|/sbin/init splash",
                "root|2|0.0|0|0|?|[kthreadd]",
                "ada|30|12.5|2928|1760|pts/0|vim a  b",
                "ada|12345|112|41089612|599540|?|rustc",
            ],
        ),
        (
            "CONTAINER ID   IMAGE   CREATED       PORTS    NAMES\n\
             4c01db0b339c   nginx   2 hours ago   80/tcp   web\n\
             d7886598dbe2   redis   3 days ago             cache",
            &[
                "container_id|image|created|ports|names",
                "4c01db0b339c|nginx|2 hours ago|80/tcp|web",
                "d7886598dbe2|redis|3 days ago||cache",
            ],
        ),
        (
            "NAME    READY   NOMINATED NODE   AGE\nweb-0   1/1     <none>           5d",
            &["name|ready|nominated_node|age", "web-0|1/1|<none>|5d"],
        ),
        (
            "        total   used\nMem:     2017    242\nSwap:      20",
            &["column_1|total|used", "Mem:|2017|242", "Swap:|20|"],
        ),
        (
            "Kernel IP routing table\nDestination  Flags Use Iface\ndefault      UG      0 ens33\nTotal entries: 1",
            &["destination|flags|use|iface", "default|UG|0|ens33", "?"],
        ),
        (
            "Status of ports\n\nVLAN ID Name   Name\n------- ------ ----\n1       a b    c\n20             d",
            &["vlan_id|name|name_2", "1|a b|c", "20||d"],
        ),
        (
            "名前  AGE CITY\n太郎   30 東京\nAda     7 Oslo",
            &["名前|age|city", "太郎|30|東京", "Ada|7|Oslo"],
        ),
        (
            "Proto Recv-Q State\ntcp        0 LISTEN\nudp       12 CLOSE\n\nType    I-Node   Path\nDGRAM   33762    /run/a\nSTREAM  20652",
            &[
                "proto|recv_q|state",
                "tcp|0|LISTEN",
                "udp|12|CLOSE",
                "type|i_node|path",
                "DGRAM|33762|/run/a",
                "STREAM|20652|",
            ],
        ),
        (
            "procs ---memory--- -cpu-\n r  b   free  buff us sy\n 5  0 22007180 11584 64  8\n r  b   free  buff us sy\n 1  0 22007180 11584 2  1",
            &["r|b|free|buff|us|sy", "5|0|22007180|11584|64|8", "1|0|22007180|11584|2|1"],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(shown("aligned", text), expected, "{text}");
    }
}

#[test]
fn cells_of_several_words_stay_in_their_columns() {
    let cases: [(&str, &[&str]); 7] = [
        (
            "USER   TTY     IDLE   PCPU WHAT\nroot   pts/0   0.00s  0.00s w",
            &["user|tty|idle|pcpu|what", "root|pts/0|0.00s|0.00s|w"],
        ),
        (
            "vlan    age              ports\n----+-------+-------------------\n\
             1      1200   Te1/30\n* 77      0   Po3",
            &["vlan|age|ports", "1|1200|Te1/30", "* 77|0|Po3"],
        ),
        (
            "TAG      IMAGE ID       CREATED        SIZE\n\
             latest   605c77e624dd   2 weeks ago    141MB\n\
             <none>   7614ae9453d1   3 months ago   113MB",
            &[
                "tag|image_id|created|size",
                "latest|605c77e624dd|2 weeks ago|141MB",
                "<none>|7614ae9453d1|3 months ago|113MB",
            ],
        ),
        (
            "NAME    STATUS    RESTARTS   AGE\n\
             web-1   Running   0          5d\n\
             web-long-name   Terminating         1 (2s ago)   4s",
            &[
                "name|status|restarts|age",
                "web-1|Running|0|5d",
                "web-long-name|Terminating|1 (2s ago)|4s",
            ],
        ),
        (
            "NAME   CPU %     MEM USAGE / LIMIT     NET I/O\n\
             web    0.28%     5.629MiB / 1.952GiB   916B / 0B",
            &["name|cpu|mem_usage_limit|net_i_o", "web|0.28%|5.629MiB / 1.952GiB|916B / 0B"],
        ),
        (
            "DRIVER    VOLUME NAME\nlocal     db\nlocal     web",
            &["driver|volume_name", "local|db", "local|web"],
        ),
        ("NAME\nalpha\nbeta gamma", &["name", "alpha", "beta gamma"]),
    ];
    for (text, expected) in cases {
        assert_eq!(shown("aligned", text), expected, "{text}");
    }
}

#[test]
fn bars_separate_columns() {
    let psql = " id |   name\n----+-----------\n  1 | Ada Byron\n  2 |\n(2 rows)";
    assert_eq!(shown("aligned", psql), ["id|name", "1|Ada Byron", "2|", "?"]);
    let mysql =
        "+----+------+\n| id | name |\n+----+------+\n|  1 | a b  |\n|  2 | a|b  |\n+----+------+";
    assert_eq!(shown("aligned", mysql), ["id|name", "1|a b", "?"]);
}

#[test]
fn what_is_no_table_is_unmatched() {
    let listing = "total 56\ndrwxr-xr-x  2 root 4096 access\n-rw-r--r--  1 root 2159 notes";
    assert_eq!(shown("aligned", listing), ["?"; 3]);
    let legend = "UNIT          LOAD   ACTIVE DESCRIPTION\n\
                  cron.service  loaded active Runs jobs on time\n\n\
                  LOAD   = Whether the unit has been read from its file.\n\
                  ACTIVE = Whether the unit runs.";
    assert_eq!(shown("aligned", legend)[2..], ["?"; 2]);
}

#[test]
fn a_random_aligned_table_is_never_shifted() {
    let cell = prop_oneof![6 => "[a-z]{1,4}[0-9]{1,5}", 1 => "[a-z][0-9] [a-z]{2}", 1 => ""];
    let column = ("[A-Z]{2,8}", any::<bool>(), prop::collection::vec(cell, 6));
    let rows = useful_cases(300, prop::collection::vec(column, 3..7), |columns| {
        let line = |row: Option<usize>| {
            let cells = columns.iter().map(|(name, is_right, cells)| {
                let width = cells.iter().chain([name]).map(String::len).max().unwrap();
                let text = row.map_or(name, |row| &cells[row]);
                if *is_right { format!("{text:>width$}  ") } else { format!("{text:width$}  ") }
            });
            cells.collect::<String>() + "\n"
        };
        let cells = |row: usize| columns.iter().map(|column| &*column.2[row]).collect::<Vec<_>>();
        let full: Vec<usize> = (0..6).filter(|row| !cells(*row).concat().is_empty()).collect();
        let text = line(None) + &full.iter().map(|row| line(Some(*row))).collect::<String>();
        let mut found = shown("aligned", &text);
        found.retain(|line| {
            !line.contains('|') || line.contains(char::is_numeric) && !line.contains('_')
        });
        let expected = full.iter().map(|row| cells(*row).join("|"));
        let pairs = found.iter().zip(expected).filter(|(found, _)| *found != "?");
        pairs.inspect(|(found, expected)| assert_eq!(*found, expected, "\n{text}")).count()
    });
    assert!(rows > 1700, "{rows}");
}

#[test]
fn csv_has_the_cells_that_the_quotes_say() {
    let text = "\"Name; full\",Note,Note\nada,\"a,\"\"b\"\"\n\nc\",\nshort,1\n\"Name; full\",Note,Note\nbo,x\"y,\"z\"\ncy,\"open\nrest";
    assert_eq!(
        shown("csv", text),
        ["name_full|note|note_2", "ada|a,\"b\"\n\nc|", "?", "bo|x\"y|z", "?", "?"]
    );
    assert_eq!(shown("csv", "a;b\n1,5;2"), ["a|b", "1,5|2"]);
    assert_eq!(shown("csv", "sep=|\na|b\n1;2|3"), ["a|b", "1;2|3"]);
    assert_eq!(shown("tsv", "a\tb c\n\"x\t\n1"), ["a|b_c", "\"x|", "?"]);
    assert_eq!(shown("tsv", "a\tb\n\t\n1\t2"), ["a|b", "|", "1|2"]);
    let wide = |cell: &str| vec![cell; 100].join(",");
    assert_eq!(
        shown("csv", &format!("{}\n{}", wide("a"), wide("\"1\"")))[1],
        wide("1").replace(',', "|")
    );

    let unclosed = logs(&format!("a,b\n1,\"{}3,4", "x\n".repeat(3)))
        .options(InputOptions::new().max_line(200));
    assert_eq!(read(&table("csv"), unclosed), json!([2, 3, 4, [5, ["3", "4"]]]));
}

#[test]
fn w3c_and_zeek_go_by_their_directives() {
    let iis = "#Software: IIS\nearly 1\n#Fields: date cs(User-Agent)\n2024-03-01 -\n#Fields: sc-status date\n200 2024-03-02";
    assert_eq!(
        shown("w3c", iis),
        ["?", "date|agent", "2024-03-01|", "status|date", "200|2024-03-02"]
    );
    let mut iis = logs(iis);
    let book = iis.with_columns(&table("w3c")).unwrap();
    let warnings = iis.for_each(&book, |_| {}).unwrap();
    assert!(matches!(&warnings[..], [LogWarning::NewColumns(_, 5, names)] if names == &["status"]));

    let zeek = "#separator \\x09\n#fields\tts\tid.orig_p\tlocal\ttags\n#types\ttime\tport\tbool\tset[string]\n\
                1709287200.500000\t80\tT\ta,b\n1709287201.000000\t-\tF\t(empty)\n1\tx\tT\t-\n#close";
    let rows = json!([
        [4, ["2024-03-01T10:00:00.5Z", 80, true, ["a", "b"]]],
        [5, ["2024-03-01T10:00:01Z", null, false, []]],
        6
    ]);
    assert_eq!(read(&table("zeek"), logs(zeek)), rows);
}

#[test]
fn a_book_gives_columns_their_types() {
    let book = Book::from_toml("table = 'csv'\n[columns]\nn = 'u8'\nat = 'time(%F)'").unwrap();
    let rows = read(&book, logs("N,who,At\n 7,ada,2024-03-01\n-,-,\n300,cy,"));
    assert_eq!(rows, json!([[2, [7, "ada", "2024-03-01"]], [3, [null, "-", null]], 4]));
    let warnings = logs("n\n1").for_each(&book, |_| {}).unwrap();
    assert_eq!(warnings[0].to_string(), "log:1: this header lacks columns of the book: `at`");
    for (text, words) in [
        ("table = 'cvs'", "did you mean `csv`?"),
        ("table = 'csv'\n[columns]\nn = 'u33'", "line 3: unknown type"),
        ("table = 'csv'\n[columns]\n'%CPU' = 'f32'", "gives `cpu`"),
        ("[columns]\nn = 'u8'", "needs `table`"),
        ("table = 'csv'\nrecord = 'indented'", "`table` excludes"),
    ] {
        let error = Book::from_toml(text).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn questions_read_a_column_of_text_as_numbers() {
    let text = "disk,use\na,9%\nb,30%\nc,100%\nd,n/a";
    let ask = |query: Query, column: &str| -> Value {
        json!(query.run(&table("csv"), logs(text)).unwrap().to_table().column(column))
    };
    assert_eq!(ask(Query::new().filter("use>10").by("disk"), "disk"), json!(["b", "c"]));
    let times =
        Query::new().filter("at=10:30").by("at").run(&table("csv"), logs("at\n10:30\n630s"));
    assert_eq!(json!(times.unwrap().to_table().column("at")), json!(["10:30"]));
    assert_eq!(ask(Query::new().filter("use<=30%").by("disk"), "disk"), json!(["a", "b"]));
    assert_eq!(
        [ask(Query::new().of("use"), "sum"), ask(Query::new().of("use"), "missing")],
        [json!([139]), json!([1])]
    );
}
