//! Rules with phrases, beside the same rules written out.

use std::fmt::Write;

use statistician::{Book, Reportable};
use statistician_benches::{Benchmark, Bound, Candidate};

#[derive(Reportable)]
#[reportable(borrow)]
#[rule("<user> from <a:ip>:<b:u16> to <c:ip>:<d:u16> sent <bytes:u32> byte[s]")]
struct WrittenOut;

#[derive(Reportable)]
#[reportable(borrow)]
#[phrase(source = "<a:ip>:<b:u16>", target = "<c:ip>:<d:u16>", sent = "sent <bytes:u32> byte[s]")]
#[rule("<user> from <@source> to <@target> <@sent>")]
struct InPlace;

#[derive(Reportable)]
#[reportable(borrow)]
#[phrase(endpoint = "<address:ip>:<port:u16>", sent = "sent <bytes:u32> byte[s]")]
#[rule("<user> from <from:@endpoint> to <to:@endpoint> <@sent>")]
struct Nested;

const PHRASES: &str = "[phrases]
source = '<a:ip>:<b:u16>'
target = '<c:ip>:<d:u16>'
endpoint = '<address:ip>:<port:u16>'
sent = 'sent <bytes:u32> byte[s]'
cube = '<count:u8> <colour:word>'";

fn book(rule: &str) -> Book {
    Book::from_toml(&format!("{PHRASES}\n[[kind]]\nname = 'K'\nrules = ['{rule}']")).unwrap()
}

/// A candidate that reuses its values, as the command does.
fn by_book<'c>(name: &str, book: &'c Book, lines: &'c [&'c str]) -> Candidate<'c> {
    let mut values = Vec::new();
    Candidate::on_lines(name, lines, move |line| book.parse_into(line, &mut values).unwrap())
}

pub fn run(benchmark: &mut Benchmark) {
    let mut log = String::new();
    for n in 0..20_000_u32 {
        let (host, port, bytes) = (n % 251, 1024 + n * 7 % 60_000, n * n % 100_000);
        writeln!(
            log,
            "user{} from 10.0.{}.{host}:{port} to 192.0.2.7:443 sent {bytes} bytes",
            n % 97,
            n % 13
        )
        .unwrap();
    }
    let lines: Vec<_> = log.lines().collect();
    let books = [WrittenOut::rules(), InPlace::rules(), Nested::rules()]
        .map(|rules| book(rules.iter().next().unwrap()));
    benchmark.group(vec![
        Candidate::on_lines("phrases/derive, written out", &lines, |it| {
            WrittenOut::parse(it).unwrap()
        }),
        Candidate::on_lines("phrases/derive, in place", &lines, |it| InPlace::parse(it).unwrap()),
        Candidate::on_lines("phrases/derive, nested", &lines, |it| Nested::parse(it).unwrap()),
        by_book("phrases/book, written out", &books[0], &lines),
        by_book("phrases/book, in place", &books[1], &lines),
        by_book("phrases/book, nested", &books[2], &lines),
        Candidate::on_lines("phrases/new rows, written out", &lines, |it| {
            books[0].parse(it).unwrap()
        }),
        Candidate::on_lines("phrases/new rows, in place", &lines, |it| books[1].parse(it).unwrap()),
        Candidate::on_lines("phrases/new rows, nested", &lines, |it| books[2].parse(it).unwrap()),
    ]);
    for engine in ["derive", "book", "new rows"] {
        for form in ["in place", "nested"] {
            benchmark.compare(
                &format!("cost of phrases {form} to written out, {engine}"),
                &format!("phrases/{engine}, written out"),
                &[&format!("phrases/{engine}, {form}")],
                Bound::AtMost(1.1),
            );
        }
    }

    let list = book("<cubes:@cube, ...>");
    let [short, long] = [1000, 100_000].map(|items| vec!["12 green"; items].join(", "));
    let (short, long) = ([&*short], [&*long]);
    benchmark.group(vec![
        by_book("phrases/list of 1,000", &list, &short),
        by_book("phrases/list of 100,000", &list, &long),
    ]);
    benchmark.compare(
        "cost of an item among 100,000 phrases to among 1,000",
        "phrases/list of 1,000",
        &["phrases/list of 100,000"],
        Bound::AtMost(2.0),
    );
}
