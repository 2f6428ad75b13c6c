//! Rule files and rule books. The command's tests hold the text of each fault.

mod commands;
mod context;
mod tables;
mod within;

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

#[test]
fn a_book_that_is_too_large_is_refused_before_it_is_parsed() {
    let kinds = |count, rules: &str| -> String {
        (0..count).map(|n| format!("[[kind]]\nname = 'k{n}'\nrules = [{rules}]\n")).collect()
    };
    let cases = [
        (kinds(60_000, "'a'"), "more than 50000 rules"),
        (kinds(1, &"'a', ".repeat(60_000)), "more than 50000 rules"),
        (format!("[[kind]]\nexamples = [{}]", "'',".repeat(300_000)), "or examples"),
        (kinds(90_000, ""), "more keys and tables"),
        (format!("odd = [{}]", "'a',".repeat(700_000)), "more keys and tables"),
        (kinds(1, &"1,".repeat(700_000)), "more keys and tables"),
    ];
    for (text, words) in cases {
        let memory = allocation_counter::measure(|| {
            assert!(Book::from_toml(&text).unwrap_err().to_string().contains(words));
        });
        assert!(memory.bytes_max < 10_000, "{memory:?}");
    }
    let examples = format!("{}examples = [{}]", kinds(1, "'a'"), "'a', ".repeat(60_000));
    assert!(Book::from_toml(&examples).is_ok());
}

#[cfg(unix)]
#[test]
fn an_endless_rule_file_is_refused() {
    assert!(Book::check_path("/dev/zero").unwrap_err().to_string().contains("at most 16 MiB"));
}

#[test]
fn a_legacy_encoding_is_named_as_the_fault() {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    // In Shift JIS, the second byte of the first rule's character is a backslash.
    for (rule, loads) in [(&b"\"\x83\x5c <x>\""[..], false), (b"'caf\xe9 <x>'", true)] {
        std::fs::write(&file, [b"[[kind]]\nname = 'A'\nrules = [", rule, b"]"].concat()).unwrap();
        let faults = Book::check_path(&file).unwrap();
        let [fault] = &faults[..] else { panic!("{faults:?}") };
        assert!(fault.message().contains("not in UTF-8") && fault.line() == Some(3), "{fault}");
        match Book::open(&file) {
            Ok(book) => assert!(loads && book.check() == faults && book.parse("café x").is_ok()),
            Err(error) => assert!(!loads && error.faults() == faults),
        }
    }
}

#[test]
fn a_rule_book_is_not_taken_for_a_rule_file() {
    for text in [BOOK, "# Draft\nenvelope = '<a> <b>'", "[[kind]]\nrules=['unclosed"] {
        let error = Book::from_lines(text).unwrap_err().to_string();
        assert!(error.contains("looks like a rule book") && error.contains(".toml"), "{error}");
    }
    assert!(Book::from_lines("name = '<name>'\nrules = [<n>]\nenvelope = '<size>'").is_ok());
}

#[test]
fn junk_is_refused_in_little_memory() {
    const BYTES: usize = 2 << 20;
    for unit in [",", "]", "}", "\"\n", "\"\"  ", "\n", "#\n", " \n"] {
        let text = unit.repeat(BYTES / unit.len()) + "}";
        let memory = allocation_counter::measure(|| assert!(Book::from_toml(&text).is_err()));
        assert!(memory.bytes_max < 12 * BYTES as u64, "{unit:?}: {memory:?}");
    }
    let late = format!("{}[[kind]]\nname = 'K'\nrules = ['<']", "# note\n\n".repeat(1000));
    assert_eq!(Book::from_toml(&late).unwrap_err().faults()[0].line(), Some(2003));
    let faults = Book::from_lines(&"<>\n".repeat(5000)).unwrap_err().faults().to_vec();
    assert!(faults.len() == 1001 && faults[1000].message().contains("more than 1000 faults"));
}

#[test]
fn order_puts_fields_first_whichever_rule_has_them() {
    let book = |order: &str| {
        Book::from_toml(&format!(
            "[[kind]]\nname = 'K'\norder = {order}\nrules = ['<a:u8> <b> <c:word>']"
        ))
    };
    let ordered = book("['c', 'a']").unwrap();
    let row = ordered.parse("1 x y").unwrap();
    assert_eq!(serde_json::to_string(&row).unwrap(), r#"{"c":"y","a":1,"b":"x"}"#);
    let error = book("['d']").unwrap_err().to_string();
    assert!(error.contains("the rules of `K` have no field `d`"), "{error}");
}
