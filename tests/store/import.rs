//! Importing again and again.

use proptest::prelude::*;
use statistician::jiff::civil::date;
use statistician::store::StoreErrorKind;
use statistician::{Book, InputOptions, Lines};

use super::{RULES, import, import_as, lines, memory, rows};
use crate::support::seeded;

#[test]
fn a_grown_file_adds_only_its_new_lines() {
    let mut store = memory();
    let first = import(&mut store, "a paid 1\n\nnoise\n");
    assert_eq!((first.added, first.unmatched), (2, 1));
    let again = import(&mut store, "a paid 1\n\nnoise\na paid 1\n");
    assert_eq!((again.added, again.known, again.unmatched), (1, 2, 1));
    assert_eq!(rows(&store, "SELECT * FROM Paid"), ["1|a.log|1|a|1", "3|a.log|4|a|1"]);
    assert_eq!(
        store.unmatched().unwrap().iter().map(|line| (line.line, &*line.text)).collect::<Vec<_>>(),
        [(3, "noise")]
    );
}

#[test]
fn a_line_that_was_still_being_written_is_mended() {
    let mut store = memory();
    import(&mut store, "a paid 12");
    assert_eq!(import(&mut store, "a paid 1234\n").mended, 1);
    assert_eq!(rows(&store, "SELECT _id, sum FROM Paid"), ["1|1234"]);
    // This time the line was whole, so a longer one is another log's.
    assert_eq!(import(&mut store, "a paid 12345\n").added, 1);
}

#[test]
fn an_unended_first_line_is_no_start_of_another_log() {
    for [first, second] in [["启动", "z paid 3\n"], ["z paid 3\n", "启动"], ["z paid 3\n", "[123"]]
    {
        let mut store = memory();
        import(&mut store, first);
        assert_eq!(import_as(&mut store, RULES, "b.log", second).added, 1, "{second}");
    }
}

#[test]
fn rotated_and_replaced_files_are_known_by_their_content() {
    let mut store = memory();
    import(&mut store, "banner\nold 1\n");
    assert_eq!(import(&mut store, "banner\nnew 1\n").added, 2);
    assert_eq!(import_as(&mut store, RULES, "a.log.1", "banner\nold 1\nold 2\n").added, 1);
    assert_eq!(import_as(&mut store, RULES, "copy", "banner\nol").added, 0);
    assert_eq!(import(&mut store, "").added, 0);
    assert_eq!(
        lines(&store),
        [
            "a.log.1|1|banner",
            "a.log.1|2|old 1",
            "a.log.1|3|old 2",
            "a.log|1|banner",
            "a.log|2|new 1"
        ]
    );
}

#[test]
fn changed_rules_reread_kept_lines_and_keep_attributes() {
    let directory = tempfile::tempdir().unwrap();
    let edition = |rules: &str| {
        std::fs::write(directory.path().join("rules.toml"), rules).unwrap();
        Book::open(directory.path().join("rules.toml")).unwrap()
    };
    let mut store = memory();
    store.import(&edition(RULES), Lines::new(&b"a paid 1\nb left\n"[..])).unwrap();
    import_as(&mut store, "[[kind]]\nname = 'Web'\nrules = ['GET <path>']", "web.log", "GET /\n");
    let mut attributes = store.attributes(store.unmatched().unwrap()[0].id).unwrap();
    attributes.set("seen", true).unwrap();
    store.save_attributes(&mut attributes).unwrap();

    let better = edition("[[kind]]\nname = 'Left'\nrules = ['<who> left']");
    assert_eq!(store.import(&better, Lines::new(&b"c left\n"[..])).unwrap().reread, 2);
    assert_eq!(rows(&store, "SELECT _id, who FROM Left"), ["2|b", "4|c"]);
    assert_eq!(store.attributes(attributes.record()).unwrap(), attributes);
    assert_eq!(
        rows(&store, "SELECT name FROM sqlite_schema WHERE type = 'view' ORDER BY 1"),
        ["Left", "Web"]
    );

    assert_eq!(store.reread(&Book::from_toml(RULES).unwrap()).unwrap(), 4);
    assert_eq!(rows(&store, "SELECT count(*) FROM Paid"), ["1"]);
}

#[test]
fn lines_keep_the_year_of_their_import_until_another_date_is_named() {
    let mut store = memory();
    let book = Book::from_lines("<day:time(%b %e)> up").unwrap();
    let mut run = |book: Book, log: &str| {
        let reread = store.import(&book, Lines::new(log.as_bytes())).unwrap().reread;
        (reread, rows(&store, "SELECT day FROM rule0 WHERE _line = 1").join(" "))
    };
    run(book.clone().as_of(date(2001, 8, 1)), "Jul 1 up\n");
    run(book.clone().as_of(date(1999, 8, 1)), "May 5 up\n");
    assert_eq!(run(book.clone(), "Jul 1 up\nJul 2 up\n"), (0, "2001-07-01 1999-05-05".into()));
    assert_eq!(
        run(book.as_of(date(2003, 8, 1)), "Jul 1 up\nJul 2 up\n"),
        (2, "2003-07-01 1999-05-05".into())
    );
    store.reread(&Book::from_lines("<day:time(%b %e)> <state>").unwrap()).unwrap();
    assert_eq!(
        rows(&store, "SELECT day, state FROM rule0"),
        ["2003-07-01|up", "1999-05-05|up", "2003-07-02|up"]
    );
}

#[test]
fn the_wrong_book_is_refused_unless_forced() {
    let wrong = Book::from_toml("[[kind]]\nname = 'Web'\nrules = ['GET <path>']").unwrap();
    for log in ["a paid 1\nb paid 2", "a paid 1\nb paid 25\n", "a paid 1\nb paid 2\nc paid 3\n"] {
        let mut store = memory();
        import(&mut store, "a paid 1\nb paid 2");
        let before = (lines(&store), rows(&store, "SELECT * FROM Paid"));
        let error = store.import(&wrong, Lines::new(log.as_bytes())).unwrap_err();
        assert_eq!(error.kind(), StoreErrorKind::WrongBook);
        assert!(
            error.to_string().starts_with("a.log: these rules would turn 2 of its 2"),
            "{error}"
        );
        assert_eq!((lines(&store), rows(&store, "SELECT * FROM Paid")), before);
        assert_eq!(store.kinds().unwrap(), ["Paid"]);

        store.set_force_imports(true);
        assert_eq!(store.import(&wrong, Lines::new(log.as_bytes())).unwrap().reread, 2);
    }
}

#[test]
fn another_log_with_the_same_banner_may_have_another_book() {
    let mut store = memory();
    import(&mut store, "a paid 1\nb paid 2\n");
    import_as(&mut store, "[[kind]]\nname = 'Web'\nrules = ['GET <p>']", "w", "a paid 1\nGET /\n");
    assert_eq!(rows(&store, "SELECT count(*) FROM Paid UNION ALL SELECT p FROM Web"), ["2", "/"]);
}

#[test]
fn a_skipped_line_is_stored_once_the_limit_allows() {
    let (mut store, book, log) =
        (memory(), Book::from_lines("<all>").unwrap(), &b"long line\na\nb\n"[..]);
    let mut run =
        |limit| store.import(&book, InputOptions::new().max_line(limit).read(log)).unwrap();
    assert_eq!(
        [run(4), run(99), run(4)].map(|import| (import.added, import.mended, import.unmatched)),
        [(3, 0, 1), (0, 1, 0), (0, 0, 0)]
    );
}

#[test]
fn input_that_breaks_off_keeps_the_lines_before() {
    struct Broken;

    impl std::io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(std::io::Error::other("unplugged"))
        }
    }

    let mut store = memory();
    let input = std::io::Read::chain(&b"a paid 1\nb pa"[..], Broken);
    let error = store
        .import(&Book::from_toml(RULES).unwrap(), Lines::new(input).with_path("a.log"))
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string()),
        (StoreErrorKind::Input, "a.log:2: unplugged".into())
    );
    assert_eq!(lines(&store), ["a.log|1|a paid 1"]);
}

#[test]
fn names_never_become_sql() {
    let mut store = memory();
    let kind = r#"x"; DROP TABLE statistician_records; --' "#;
    import_as(
        &mut store,
        &format!("[[kind]]\nname = {kind:?}\nrules = ['<select> <id> <path>']"),
        "'); --",
        "'; -- \" x\n",
    );
    assert_eq!(
        rows(&store, &format!("SELECT * FROM \"{}\"", kind.replace('"', "\"\""))),
        ["1|'); --|1|';|--|\" x"]
    );

    for taken in ["statistician_records", "sqlite_x", "PAID"] {
        let book =
            Book::from_toml(&format!("{RULES}[[kind]]\nname = '{taken}'\nrules = ['x']")).unwrap();
        let error = store.import(&book, Lines::new(&b"x\n"[..])).unwrap_err();
        assert!(error.to_string().contains("rename the kind"), "{error}");
    }
    for rule in ["<id> <ID>", "<_line>"] {
        let error =
            store.import(&Book::from_lines(rule).unwrap(), Lines::new(&b"x y\n"[..])).unwrap_err();
        assert!(error.to_string().contains("rename the field"), "{error}");
    }
    assert_eq!(lines(&store).len(), 1);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn importing_a_file_as_it_grows_equals_importing_it_once(mut cuts in prop::collection::vec(0..80_usize, 0..8)) {
        let log = "é日 paid 1\r\n\r\n  é paid \x1b[1;31m22\x1b[0m\r\né paid 22\r\né paid 22\r\n日😀 left\r\n".as_bytes();
        let (mut growing, mut once) = (memory(), memory());
        cuts.sort_unstable();
        for cut in cuts.into_iter().chain([log.len()]) {
            import(&mut growing, &log[..cut.min(log.len())]);
        }
        import(&mut once, log);
        prop_assert_eq!(lines(&growing), lines(&once));
        prop_assert_eq!(rows(&growing, "SELECT * FROM Paid"), rows(&once, "SELECT * FROM Paid"));
    }
}
