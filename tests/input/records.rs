//! Records of several lines.

use std::io::{self, Read, Write};

use proptest::prelude::*;
use proptest::sample::select;
use statistician::{Book, Framing, InputOptions, Lines, Reportable, Reporter};

use super::archives::FORMS;
use super::cuts::Cut;
use super::utf16;
use crate::support::useful_cases;

#[derive(Reportable, Debug, PartialEq, Clone)]
#[reportable(record = "matched")]
#[rule(r"job <id> failed[\n<trace>]")]
struct Failure {
    id: u32,
    trace: Option<String>,
}

#[derive(Reportable)]
#[reportable(record = "matched")]
#[rule("job <id:u32> done")]
struct Done;

const LOG: &str = "stray\njob 1 failed\n\tat é\n\n\tat b\n\njob 2 done\n  oddly\njob 3 done\n";

fn book(framing: Framing) -> Book {
    Book::from_lines("A<_>\nB<_>").unwrap().with_framing(framing).unwrap()
}

/// The number, the count of lines and the text of each, and whether it is outside any record.
type Units = Vec<(u64, u64, String, bool)>;

fn units(mut lines: Lines<impl Read>) -> (Units, Vec<u64>) {
    let mut units = Vec::new();
    while let Some(line) = lines.next_line().unwrap() {
        let text = if line.is_too_long() { "long" } else { line.text() };
        units.push((line.number(), line.line_count(), text.into(), line.is_outside_record()));
    }
    (units, lines.take_warnings().iter().map(|warning| warning.line()).collect())
}

/// The table of the manual, for a whole text at once.
fn expected(lines: &[&str], framing: &Framing, limit: usize) -> Units {
    let is_blank = |at: usize| lines[at].len() <= limit && lines[at].trim().is_empty();
    let rule =
        |at: usize| "AB".find(lines[at].trim().get(..1).filter(|_| lines[at].len() <= limit)?);
    let starts = |at: usize| match framing {
        _ if is_blank(at) || lines[at].len() > limit => false,
        Framing::Matched => rule(at).is_some(),
        Framing::Indented => !lines[at].starts_with(' '),
        Framing::Paragraph => at == 0 || is_blank(at - 1),
        _ => rule(at).is_some() && (at == 0 || rule(at - 1).is_none() || rule(at - 1) >= rule(at)),
    };
    let (mut units, mut at) = (Vec::new(), 0);
    while at < lines.len() {
        let fits = |last: &usize| !starts(*last) && lines[at..=*last].join("\n").len() <= limit;
        let later = (at + 1..lines.len()).take_while(fits).filter(|last| !is_blank(*last));
        let last = later.last().filter(|_| starts(at)).unwrap_or(at);
        let is_long = lines[at].len() > limit;
        let text = if is_long { "long".into() } else { lines[at..=last].join("\n") };
        let is_outside = !starts(at) && !is_blank(at) && !is_long;
        units.push((at as u64 + 1, (last - at) as u64 + 1, text, is_outside));
        at = last + 1;
    }
    units
}

#[test]
fn records_are_as_defined_for_any_cut_line_end_and_limit() {
    let listed = Framing::Rules(vec!["A<_>".into(), "B<_>".into()]);
    let books = [Framing::Matched, Framing::Indented, Framing::Paragraph, listed].map(book);
    let line = select(&["A1", "B2", " A3", "x", "  y", "", " ", "A rather long line"][..]);
    let inputs = (
        prop::collection::vec(line, 1..30),
        select(&["\n", "\r\n", "\r", "\n\u{feff}"][..]),
        prop::collection::vec(1..40_usize, 1..4),
        select(&[12, 30, 9999][..]),
    );
    let joined = useful_cases(100, inputs, |(lines, end, sizes, limit)| {
        // A mark counts towards the length of its line.
        let limit = if end.len() > 2 { 9999 } else { limit };
        let log = lines.join(end) + end.trim_end_matches('\u{feff}');
        let options = InputOptions::new().max_line(limit);
        let check = |book: &Book| {
            let whole = units(options.read(log.as_bytes()).framed_by(book));
            assert_eq!(whole.0, expected(&lines, book.framing(), limit), "{:?}", book.framing());
            let cut = Cut(log.as_bytes(), sizes.iter().copied().cycle());
            assert_eq!(units(options.read(cut).framed_by(book)), whole);
            whole.0.iter().filter(|unit| unit.1 > 1).count()
        };
        books.iter().map(check).sum()
    });
    assert!(joined > 500, "{joined}");
}

#[test]
fn a_reporter_gives_the_same_on_any_number_of_threads() {
    let trace = |n: usize| "\tat a.b\n".repeat(if n == 700 { 40_000 } else { n % 40 });
    let log: String = (0..3000).map(|n| format!("job {n} failed\n{}\n{LOG}", trace(n))).collect();
    type Both = Reporter<(Failure, Done)>;
    let outcome = |read: &dyn Fn(&mut Both)| {
        let mut reporter = Both::new();
        read(&mut reporter);
        (Failure::records(&reporter).to_vec(), reporter.unmatched().to_vec(), reporter.counts())
    };
    let plain = outcome(&|reporter| reporter.parse(&log));
    assert_eq!((plain.0.len(), plain.2.total()), (6000, log.lines().count() as u64));
    assert!(plain == outcome(&|reporter| reporter.read(log.as_bytes()).unwrap()));
    assert!(plain == outcome(&|reporter| reporter.par_parse(&log)));
    assert!(plain == outcome(&|it| it.par_read_lines(Lines::new(log.as_bytes())).unwrap()));
    for threads in [1, 2, 5] {
        let (mut lines, mut counts) =
            (Lines::new(log.as_bytes()).framed_by(&book(Framing::Indented)), Vec::new());
        let count = |batch: &statistician::Batch| {
            batch.lines().map(|it| it.line_count()).collect::<Vec<_>>()
        };
        lines
            .par_batches(threads, count, |_, some| {
                counts.extend(some);
                io::Result::Ok(())
            })
            .unwrap();
        let all = units(Lines::new(log.as_bytes()).framed_by(&book(Framing::Indented))).0;
        assert!(counts.into_iter().eq(all.iter().map(|unit| unit.1)));
    }
}

#[test]
fn a_reporter_counts_lines_and_a_text_keeps_its_line_ends() {
    let mut reporter = Reporter::<(Failure, Done)>::new();
    reporter.parse(&LOG.replace('\n', "\r\n"));
    assert_eq!(Failure::records(&reporter)[0].trace.as_deref(), Some("at é\r\n\r\n\tat b"));
    let unmatched: Vec<_> =
        reporter.unmatched().iter().map(|it| (it.number(), it.text())).collect();
    assert_eq!(unmatched, [(1, "stray"), (7, "job 2 done\r\n  oddly")]);
    let counts = reporter.counts();
    assert_eq!((counts.matched, counts.unmatched, counts.blank), (5, 3, 1));
}

#[test]
fn every_saved_form_streams_the_same_records() {
    let marked = format!("\u{feff}{}", LOG.replace('\n', "\r\n"));
    let forms = [
        marked.clone().into(),
        LOG.replace('\n', "\r").into(),
        LOG.replace('\t', "\x1b[2m\t").into(),
        utf16(&marked, u16::to_be_bytes),
        utf16(LOG, u16::to_le_bytes),
        LOG.chars().map(|letter| letter as u8).collect(),
    ];
    for form in forms.iter().flat_map(|form| FORMS.map(|(_, pack)| pack(form))).chain(forms.clone())
    {
        let records = Lines::new(&form[..]).parse::<Failure>().map(|it| it.map_err(|it| it.line()));
        let failure = Failure {
            id: 1,
            trace: Some("at é\n\n\tat b\n\njob 2 done\n  oddly\njob 3 done".into()),
        };
        assert_eq!(records.collect::<Vec<_>>(), [Err(Some(1)), Ok(failure)]);
    }
}

#[test]
fn a_line_outside_a_record_is_unmatched_even_if_a_rule_would_take_it() {
    #[derive(Reportable, Debug)]
    #[reportable(record = ["# <_>"])]
    #[rule("<all>")]
    struct Block;

    let mut blocks = Lines::new(&b"a\n# b\nc"[..]).parse::<Block>();
    let error = blocks.next().unwrap().unwrap_err().to_string();
    assert_eq!(error, "line 1: the line starts no record, and continues none");
    assert_eq!(blocks.next().unwrap().unwrap().all, "# b\nc");
}

#[test]
fn a_branch_that_ends_in_an_optional_part_starts_a_record() {
    #[derive(Reportable)]
    #[reportable(record = "matched")]
    #[rule("<host:word> took <(<ms:u32> ms|no time[ at all])>")]
    struct Took;

    let mut reporter = Reporter::<Took>::new();
    reporter.parse("a took 5 ms\nb took no time\nc took no time at all");
    let times: Vec<_> = Took::records(&reporter).iter().map(|took| took.ms).collect();
    assert_eq!(times, [Some(5), None, None]);
}

#[test]
fn a_log_that_never_starts_a_second_record_stays_within_the_limit() {
    for filler in ["some more of the same\n", "                     \n"] {
        let (log, book) = (format!("A1\n{}", filler.repeat(200_000)), book(Framing::Matched));
        let mut lines = InputOptions::new().max_line(200_000).read(log.as_bytes()).framed_by(&book);
        let mut count = 0;
        let memory = allocation_counter::measure(|| {
            while let Some(line) = lines.next_line().unwrap() {
                count += line.line_count();
            }
        });
        assert!(count == 200_001 && memory.bytes_max < 2 << 20, "{memory:?}");
        assert_eq!(lines.take_warnings().len(), usize::from(filler.contains('s')));
    }
}

#[test]
fn a_record_that_blank_lines_bring_to_the_limit_has_its_warning() {
    let lines = InputOptions::new().max_line(10).read(&b"0123456789\n\n  x\n  y\nz\n\n"[..]);
    assert_eq!(units(lines.framed_by(&book(Framing::Indented))).1, [3]);
}

#[test]
fn a_live_record_is_complete_once_the_input_is_quiet() {
    let (reader, mut writer) = io::pipe().unwrap();
    let mut failures = Lines::new(reader).live().parse::<Failure>();
    writer.write_all(b"job 1 failed\n at a\n").unwrap();
    assert_eq!(failures.next().unwrap().unwrap().trace.unwrap(), "at a");
    writer.write_all(b" too late\n").unwrap();
    assert_eq!(failures.next().unwrap().unwrap_err().line(), Some(3));
    drop(writer);
    assert!(failures.next().is_none());
}

#[test]
fn the_record_before_a_failure_is_handed_out_and_framing_may_begin_midway() {
    let archive = FORMS[0].1(b"header\nA1\nx\nA2\ny\n");
    let mut lines = Lines::new(&archive[..archive.len() - 1]);
    assert_eq!(lines.next_line().unwrap().unwrap().text(), "header");
    let mut lines = lines.framed_by(&book(Framing::Matched));
    for expected in [(2, "A1\nx"), (4, "A2\ny")] {
        assert_eq!(lines.next_line().unwrap().map(|it| (it.number(), it.text())), Some(expected));
    }
    assert_eq!(lines.next_line().unwrap_err().line(), Some(6));
}

#[test]
fn a_mismatch_names_the_line_within_the_record() {
    let book = Book::from_lines(r"a\n<n:u8>\nc").unwrap().with_framing(Framing::Paragraph).unwrap();
    let mismatch = book.parse("a\r\n 7\r\n  d").unwrap_err();
    assert!(mismatch.to_string().contains("at line 3 of the record, column 3"), "{mismatch}");
    assert!(mismatch.explain().to_string().contains("  line 3:   d\n            ^\n"));
}
