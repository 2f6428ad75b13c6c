//! Rule files and rule books. The command's tests hold the text of each fault.

use statistician::{Book, FieldType, Value};

const BOOK: &str = r#"
envelope = '<host>[ <pid:u32>]:[ <message>]'

[[kind]]
name = "Move"
rules = ['<who> ran <metres:u32> m', 'for <metres> m[ at <speed:f64>] went <who>']

[[kind]]
name = "Silence"
rules = ['[...]']
"#;

#[test]
fn a_kind_has_the_envelope_fields_and_the_union_of_its_own() {
    let book = Book::from_toml(BOOK).unwrap();
    let fields: Vec<_> = book.kinds()[0]
        .fields()
        .iter()
        .map(|field| (field.name(), field.field_type(), field.is_optional()))
        .collect();
    let expected = [
        ("host", FieldType::Text, false),
        ("pid", FieldType::U32, true),
        ("who", FieldType::Text, false),
        ("metres", FieldType::U32, false),
        ("speed", FieldType::F64, true),
    ];
    assert_eq!(fields, expected);
    assert_eq!(book.field_order(1), [0, 1, 3, 4, 2]);
}

#[test]
fn both_ways_to_parse_give_the_same_values() {
    let book = Book::from_toml(BOOK).unwrap();
    let line = "gate:   for 1,500 m went ada";
    let row = book.parse(line).unwrap();
    assert_eq!(
        row.values(),
        ["gate".into(), Value::Null, "ada".into(), Value::Int(1500), Value::Null]
    );
    let mut values = vec![Value::Bool(true)];
    let found = book.parse_into(line, &mut values).unwrap();
    assert_eq!((Some(found.rule), found.kind, &values[..]), (row.rule(), 0, row.values()));
    assert_eq!(book.parse("gate 1:").unwrap().kind(), Some("Silence"));
}

#[test]
fn a_rule_file_has_no_comments_and_skips_blank_lines() {
    let book = Book::from_lines("\n### <comment> ###\r\n  \r\nup").unwrap();
    assert_eq!(book.parse("### a ###").unwrap().kind(), Some("rule0"));
    assert_eq!(book.parse("up").unwrap().kind(), Some("rule1"));
}

#[test]
fn a_book_may_have_only_an_envelope() {
    let book = Book::from_toml("envelope = '<a> <b>'").unwrap();
    assert_eq!((book.envelope(), book.kinds().len()), (Some("<a> <b>"), 0));
    assert!(book.parse("x y").is_err());
}

#[test]
fn every_bad_rule_is_reported_with_its_line() {
    let error = Book::from_lines("fine\n\na [b\n<n:u33> <m:i7>").unwrap_err();
    let places: Vec<_> =
        error.faults().iter().map(|fault| (fault.line().unwrap(), fault.rule().unwrap())).collect();
    assert_eq!(places, [(3, 1), (4, 2), (4, 2)]);
}

#[test]
fn rule_files_have_limits() {
    let rules = |count| (0..count).map(|n| format!("event {n} <x>\n")).collect::<String>();
    assert_eq!(
        Book::from_lines(&rules(10_000)).unwrap().parse("event 9999 a").unwrap().rule(),
        Some(9999)
    );
    assert!(
        Book::from_lines(&rules(50_001)).unwrap_err().to_string().contains("more than 50000 rules")
    );

    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 30).unwrap();
    assert!(Book::open(&file).unwrap_err().to_string().contains("at most 16 MiB"));
}
