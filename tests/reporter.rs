//! Sending lines to types.

use statistician::{InputOptions, Lines, Reportable, Reporter};

use crate::derive::forms::{Event, Offense, Regen};

const LOG: &str = "You wound Orc for 5 points of Fire.\n\n \t\nYou dance.\nYou heal yourself for 2 Power points.\n";

fn unmatched<K: statistician::Kinds>(reporter: &Reporter<K>) -> Vec<(u64, &str)> {
    reporter.unmatched().iter().map(|line| (line.number(), line.text())).collect()
}

#[test]
fn records_add_up_and_every_line_is_counted() {
    let mut combat = Reporter::<(Offense, Regen)>::new();
    combat.parse(LOG);
    combat.parse(LOG);
    assert_eq!(Offense::records(&combat).iter().map(|hit| hit.amount).sum::<u32>(), 10);
    assert_eq!(unmatched(&combat), [(4, "You dance."), (4, "You dance.")]);
    let counts = combat.counts();
    assert_eq!((counts.matched, counts.unmatched, counts.blank, counts.total()), (4, 2, 4, 10));
}

#[test]
fn the_first_type_that_takes_a_line_gets_it() {
    let mut reporter = Reporter::<(Regen, Event)>::new();
    reporter.parse(LOG);
    let (regens, events) = reporter.into_records();
    assert_eq!(regens, [Regen { player: None, amount: 2 }]);
    assert!(matches!(events[..], [Event::Offense(_)]));
}

#[test]
fn records_belong_to_their_reporter_which_can_be_sent() {
    let mut reporter = Reporter::<Offense>::new();
    reporter.parse(LOG);
    assert!(Offense::records(&Reporter::<Offense>::new()).is_empty());
    let taken = std::thread::spawn(move || (Offense::take_records(&mut reporter), reporter))
        .join()
        .unwrap();
    assert_eq!((taken.0.len(), Offense::records(&taken.1).len()), (1, 0));
}

#[test]
fn a_reporter_holds_sixteen_types() {
    macro_rules! kinds {
        ($($name:ident $rule:literal)*) => {{
            $(#[derive(Reportable)] #[rule($rule)] struct $name;)*
            let mut reporter = Reporter::<($($name,)*)>::new();
            reporter.parse(concat!($($rule, "\n"),*));
            [$($name::records(&reporter).len()),*]
        }};
    }
    let counts = kinds!(A "a" B "b" C "c" D "d" E "e" F "f" G "g" H "h" I "i" J "j" K "k" L "l" M "m" N "n" O "o" P "p");
    assert_eq!(counts, [1; 16]);
}

#[test]
fn text_has_the_line_ends_and_marks_of_a_file() {
    let text = "\u{feff}a\r\n\u{feff}b\rc\n\r\r\nd";
    let (mut parsed, mut read) = (Reporter::<Offense>::new(), Reporter::<Offense>::new());
    parsed.parse(text);
    read.read(text.as_bytes()).unwrap();
    assert_eq!(unmatched(&parsed), [(1, "a"), (2, "b"), (3, "c"), (6, "d")]);
    assert_eq!(parsed.unmatched(), read.unmatched());
}

#[test]
fn reading_keeps_the_path_the_warnings_and_skipped_lines() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, [&b"caf\xe9\n"[..], &[b'x'; 99], b"\n", LOG.as_bytes()].concat())
        .unwrap();
    let mut reporter = Reporter::<(Offense,)>::new();
    reporter.read_lines(InputOptions::new().max_line(50).open(&file).unwrap()).unwrap();
    assert_eq!(
        reporter.warnings().iter().map(|warning| warning.line()).collect::<Vec<_>>(),
        [1, 2]
    );
    let [legacy, skipped, ..] = reporter.unmatched() else { panic!() };
    assert_eq!(
        (legacy.text(), legacy.path(), skipped.is_too_long()),
        ("café", Some(file.path()), true)
    );
    assert_eq!((reporter.counts().matched, reporter.counts().total()), (1, 7));

    let missing = reporter.read_path("no/such.log").unwrap_err();
    assert!(missing.to_string().starts_with("no/such.log: "), "{missing}");
}

#[test]
fn a_reporter_explains_a_line_with_all_its_rules() {
    let reporter = Reporter::<(Offense, Regen)>::new();
    let explanation =
        reporter.mismatch("You heal yourself for some Power points.").unwrap().explain();
    assert_eq!((explanation.rule(), explanation.found()), (Some(3), "`some`"));
    assert_eq!(reporter.mismatch("You heal yourself for 1 Power points."), None);
}

#[test]
fn threads_change_nothing() {
    let line = |n: u32| match n % 7 {
        0 => format!("noise {n}\r"),
        1 => "\r\n".into(),
        _ => format!("You wound Orc for {n} points of Fire.\r\n"),
    };
    let text: String = (0..150_000).map(line).collect();
    let [mut alone, mut parsed, mut read] = [(); 3].map(|()| Reporter::<(Offense,)>::new());
    alone.parse(&text);
    parsed.par_parse(&text);
    read.par_read_lines(Lines::new(text.as_bytes())).unwrap();
    for threaded in [parsed, read] {
        assert!(Offense::records(&threaded) == Offense::records(&alone));
        assert!(threaded.unmatched() == alone.unmatched());
        assert_eq!(threaded.counts(), alone.counts());
    }
}

#[test]
fn a_reporter_of_one_type_gives_its_records() {
    #[derive(Reportable)]
    #[rule("<n:u8> left")]
    struct Left;

    let mut reporter = Reporter::<Left>::new();
    reporter.parse("3 left\nnone left\n2 left");
    assert_eq!(reporter.records(), [LeftRecord { n: 3 }, LeftRecord { n: 2 }]);
}
