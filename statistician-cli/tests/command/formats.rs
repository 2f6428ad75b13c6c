//! The output formats of `parse`.

use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use parquet::basic::Compression;
use statistician::arrow::arrow_array::cast::AsArray;
use statistician::arrow::arrow_array::types::{TimestampMicrosecondType, UInt64Type};

use crate::support::{Desk, json_lines};

const BOOK: &str = "envelope = '<at:time(%s)> <rest>'
[[kind]]
name = 'Paid'
rules = ['<who> paid <sum?:u64>', 'got <sum> from <who>']
[[kind]]
name = 'Said'
rules = ['<who> said <text>']";

fn desk() -> Desk {
    Desk::with(&[
        ("r.toml", BOOK),
        ("a", "1 ada paid -\n\n2 got 1,200 from bo\n"),
        ("b", "3 bo said hi, \"you\"\n"),
    ])
}

#[test]
fn text_has_the_values_in_the_order_of_their_rule() {
    assert_eq!(
        desk().out("statistician r.toml a"),
        "Rule 0: 1970-01-01T00:00:01Z, ada\n\nRule 1: 1970-01-01T00:00:02Z, 1200, bo\n"
    );
}

#[test]
fn jsonl_names_the_file_first_where_there_are_several() {
    let expected = r#"{"file":"-","line":1,"kind":"Said","fields":{"at":"1970-01-01T00:00:03Z","who":"bo","text":"hi, \"you\""}}"#;
    assert_eq!(
        desk().out("statistician r.toml a - --format jsonl --kind Said <b").trim_end(),
        expected
    );
}

#[test]
fn csv_has_the_union_of_fields_or_those_of_one_kind() {
    let expected = r#"_file,_line,_kind,at,who,sum,text
a,1,Paid,1970-01-01T00:00:01Z,ada,,
a,3,Paid,1970-01-01T00:00:02Z,bo,1200,
b,1,Said,1970-01-01T00:00:03Z,bo,,"hi, ""you"""
"#;
    assert_eq!(desk().out("statistician r.toml a b --format csv"), expected);
    assert_eq!(
        desk().out("statistician r.toml b --format csv --kind Paid"),
        "_line,_kind,at,who,sum\n"
    );
}

#[test]
fn csv_keeps_formulas_from_running() {
    let desk = Desk::with(&[
        ("r", r"say\ <text>"),
        (
            "log",
            "say =1+1\nsay @x\nsay +x\nsay -2+3\nsay  =x\nsay -\nsay -5\nsay +1.5e3\nsay a=b\n",
        ),
    ]);
    let cells = |command: &str, column: usize| -> String {
        let csv = desk.out(&format!("statistician {command} --format csv"));
        csv::Reader::from_reader(csv.as_bytes())
            .records()
            .map(|record| format!("{};", &record.unwrap()[column]))
            .collect()
    };
    let guarded = "'=1+1;'@x;'+x;'-2+3;' =x;-;-5;+1.5e3;a=b;";
    for (command, column) in [("parse r log", 2), ("stats r log --by text", 0)] {
        assert_eq!(cells(command, column), guarded);
        assert_eq!(
            cells(&format!("{command} --no-formula-guard"), column),
            guarded.replace('\'', "")
        );
    }
}

#[test]
fn csv_guards_where_other_locales_start_a_cell() {
    let cases = [
        ("a;=1+1", "a;'=1+1"),
        ("a\t@x;-2+3", "a\t'@x;'-2+3"),
        ("=a; =b;\"=c", "'=a;' =b;'\"=c"),
        ("a;-5;-;b", "a;-5;-;b"),
        ("bot; +http://example.com", "bot; +http://example.com"),
    ];
    let log = cases.map(|case| format!("{}\n", case.0)).concat();
    let csv = Desk::with(&[("r", "<text>"), ("log", &log)]).out("statistician r log --format csv");
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let cells: Vec<_> = reader.records().map(|record| record.unwrap()[2].to_owned()).collect();
    assert_eq!(cells, cases.map(|case| case.1));
}

#[test]
fn no_two_columns_have_one_name() {
    let desk = Desk::with(&[("r", "<count> <Max> <n:u8>"), ("log", "a b 1\n")]);
    let header = |options| desk.out(&format!("statistician stats r log {options} | head -1"));
    assert_eq!(header("--by count,Max --format csv"), "group.count,Max,count\n");
    assert!(header("--by Max --of n --format csv").starts_with("group.Max,count,"));
    assert!(header("--by count").starts_with("group.count  count"));

    for rules in ["<id> <ID>", "a <id>\nb <ID>", "<_LINE>"] {
        desk.write("r", rules);
        desk.refuses("statistician r log --format parquet -o out", "differ only in case");
    }
}

#[test]
fn control_characters_never_reach_a_terminal() {
    let text = "a\u{7}\u{8}\u{9b}2J\u{202e}\u{7f}z";
    let desk = Desk::with(&[("r", "say <text>"), ("log", &format!("say {text}\n{text}\n"))]);
    let explain = ["explain r \"$(head -1 log)\"", "explain r \"$(tail -1 log)\""];
    let commands = [
        "r log",
        "r log --format jsonl",
        "stats r log",
        "stats r log --by text",
        "stats r log --format json",
        "suggest log",
        "suggest log --format rust",
        "check log",
    ];
    for command in commands.into_iter().chain(explain) {
        let run = desk.run(&format!("statistician {command}"));
        assert!(
            !run.out.is_empty()
                && !(run.out + &run.err)
                    .contains(|c| text[1..text.len() - 1].contains(c) && !"2J".contains(c)),
            "{command}"
        );
    }
    assert_eq!(
        json_lines(&desk.out("statistician r log --format jsonl"))[0]["fields"]["text"],
        text
    );
}

#[test]
fn parquet_reads_back_typed_and_compressed() {
    let desk = desk();
    desk.out("statistician r.toml a b --format parquet >out");
    let reader =
        ParquetRecordBatchReaderBuilder::try_new(std::fs::File::open(desk.path("out")).unwrap())
            .unwrap();
    assert_eq!(reader.metadata().row_group(0).column(0).compression(), Compression::SNAPPY);
    let batch = reader.build().unwrap().next().unwrap().unwrap();
    assert_eq!(batch["_file"].as_string::<i32>().iter().flatten().collect::<String>(), "aab");
    assert_eq!(
        batch["sum"].as_primitive::<UInt64Type>().iter().collect::<Vec<_>>(),
        [None, Some(1200), None]
    );
    assert_eq!(
        batch["at"].as_primitive::<TimestampMicrosecondType>().values(),
        &[1_000_000, 2_000_000, 3_000_000]
    );
}

#[test]
fn parquet_is_written_in_row_groups() {
    let scrambled = |n: u64| format!("{:x}", n.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let noise =
        |line: u64| (0..64).map(|part| scrambled(line * 64 + part)).collect::<String>() + "\n";
    let desk = Desk::with(&[("r", "<text>"), ("log", &(0..10_000).map(noise).collect::<String>())]);
    desk.out("statistician r log --format parquet -o out");
    let reader =
        ParquetRecordBatchReaderBuilder::try_new(std::fs::File::open(desk.path("out")).unwrap())
            .unwrap();
    assert!(reader.metadata().num_row_groups() > 1);
    assert_eq!(
        reader.build().unwrap().map(|batch| batch.unwrap().num_rows()).sum::<usize>(),
        10_000
    );
}

#[test]
fn a_field_cannot_take_a_built_in_column() {
    Desk::with(&[("r", "<_line>")])
        .refuses("statistician r r --format csv", "`_line` has the name of a built-in column");
}
