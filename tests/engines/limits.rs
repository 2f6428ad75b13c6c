//! Long lines, wide rules and many of them.

use statistician::{Book, RuleSet};

#[test]
fn thousands_of_rules_each_get_their_line() {
    let forms = [
        "job {} took <n:u8>",
        "<who> ran task{} in <n:u8>",
        "user <who> did step {}. <n:u8>",
        "<who>:{}:<n:u8>",
    ];
    let rules: Vec<String> =
        (0..1200).map(|n| forms[n % 4].replace("{}", &n.to_string())).collect();
    let set = RuleSet::new(&rules).unwrap();
    for (index, rule) in rules.iter().enumerate() {
        let line = rule
            .replace("<who>", "ada b")
            .replace("<n:u8>", "7")
            .replace(' ', [" ", " \t"][index / 4 % 2]);
        assert_eq!(set.parse(&line).unwrap().rule(), Some(index), "{line}");
    }
}

#[test]
fn hostile_lines_end_and_need_little_stack() {
    let check = || {
        let words = "word ".repeat(100_000);
        let cases = [
            (
                "<a> <b> <c> <d> <e> end <n:u8>".to_owned(),
                format!("{words}end x"),
                format!("{words}end 1"),
            ),
            (
                "<a><n:u8>x".into(),
                format!("{}y x", "0".repeat(100_000)),
                format!("{}x", "0".repeat(100_000)),
            ),
            (
                "<a> x <b>!".into(),
                format!("a{}y!", " ".repeat(100_000)),
                format!("a{}x y!", " ".repeat(100_000)),
            ),
            (
                "<a><q:quoted>.".into(),
                format!("{}.", "\\\"".repeat(50_000)),
                format!("{}\"\".", "a".repeat(100_000)),
            ),
            (
                "<a> <p:pairs> !".into(),
                format!("{}?", "k=v ".repeat(20_000)),
                format!("{}!", "k=v ".repeat(20_000)),
            ),
            (
                "<a> <n:u8 ...>!".into(),
                format!("{}x!", "1 ".repeat(50_000)),
                format!("{}1!", "1 ".repeat(50_000)),
            ),
            (
                "<a><j:json>".into(),
                format!("x{}", "[".repeat(2_000)),
                format!("x[{}1]", "[1],".repeat(20_000)),
            ),
            ("<(a|a|aa)>".repeat(40) + "b", "a".repeat(60) + "cb", "a".repeat(60) + "b"),
            ("[a]".repeat(60) + "b", "a".repeat(30) + "cb", "a".repeat(30) + "b"),
        ];
        for (rule, unfit, fit) in cases {
            let rules = RuleSet::new([&rule]).unwrap();
            assert!(rules.parse(&unfit).is_err() && rules.parse(&fit).is_ok(), "{rule}");
        }
    };
    std::thread::Builder::new().stack_size(256 * 1024).spawn(check).unwrap().join().unwrap();
}

#[test]
fn the_widest_rule_matches_on_an_ordinary_stack() {
    let time = (":time(%F %T)", "2020-01-01 00:00:00");
    for ((ty, value), count) in [(("", "a"), 256), ((":f64", "1.5e1"), 256), (time, 28), (time, 64)]
    {
        let rule = (0..count).map(|n| format!("<f{n}{ty}>")).collect::<Vec<_>>().join(";");
        let line = vec![value; count].join(";");
        let alone = RuleSet::new([format!("<f{ty}>")]).unwrap().parse(value).unwrap()[0].clone();
        assert_eq!(
            RuleSet::new([rule]).unwrap().parse(&line).unwrap().values(),
            vec![alone; count]
        );
    }
}

/// Places in all but the longest lines are counted in 16 bits.
#[test]
fn lines_on_both_sides_of_64_kib_match_alike() {
    let rules = RuleSet::new(["<text> took <n:u32> ms[ in all].", "other"]).unwrap();
    for length in (65_500..65_580).chain([20, 131_072]) {
        let text = "x".repeat(length - " took 1,234 ms.".len());
        let line = format!("{text} took 1,234 ms.");
        let row = rules.parse(&line).unwrap();
        assert!(row["text"].as_str() == Some(&text) && row["n"].as_u64() == Some(1234), "{length}");
        assert!(rules.parse(&format!("{text} took 1,234 ms!.")).is_err(), "{length}");
    }
}

/// The fields of all but the widest kinds are counted in 8 bits.
#[test]
fn a_rule_of_a_wide_kind_leaves_the_other_fields_empty() {
    for width in [12, 13, 254, 255, 256] {
        let wide: String = (0..width).map(|n| format!("<f{n}>;")).collect();
        let book = format!("[[kind]]\nname = 'Wide'\nrules = ['{wide}', 'only <f0>']");
        let (book, full) = (Book::from_toml(&book).unwrap(), "a;".repeat(width));
        let filled = |line| {
            book.parse(line).unwrap().values().iter().filter(|value| !value.is_null()).count()
        };
        assert_eq!((filled(&full), filled("only a")), (width, 1));
    }
}

#[test]
fn a_line_that_thousands_of_rules_refuse_goes_to_the_first_that_takes_it() {
    let refusing = (0..3000).map(|n| format!("<who> failed[ {n}] with <code:u8>"));
    let rules = RuleSet::new(refusing.chain(["<who> failed with <code:u16>".into()])).unwrap();
    assert_eq!(rules.parse("ada failed with 300").unwrap().rule(), Some(3000));
    assert_eq!(rules.parse("bo failed 17 with 3").unwrap().rule(), Some(17));
}
