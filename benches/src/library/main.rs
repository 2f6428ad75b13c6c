//! The library beside its peers. Each candidate is first checked to extract the same values.

mod access;
mod combat;
mod kinds;
mod many_rules;
mod numbers;
mod pairs;
mod phrases;
mod records;
mod scaling;
mod store;
mod typed_access;

use statistician_benches::{Benchmark, Candidate};

fn main() {
    let mut benchmark = Benchmark::from_args();
    combat::run(&mut benchmark);
    access::run(&mut benchmark);
    typed_access::run(&mut benchmark);
    numbers::run(&mut benchmark);
    kinds::run(&mut benchmark);
    pairs::run(&mut benchmark);
    phrases::run(&mut benchmark);
    many_rules::run(&mut benchmark);
    records::run(&mut benchmark);
    scaling::run(&mut benchmark);
    store::run(&mut benchmark);
    benchmark.ratios.print();
}

/// A candidate that has been checked against the expected record of each line.
fn checked<'c, 'l, T: PartialEq + std::fmt::Debug>(
    name: &str,
    lines: &'c [&'l str],
    expected: &[Option<T>],
    mut parse: impl FnMut(&'l str) -> Option<T> + 'c,
) -> Candidate<'c> {
    for (line, expected) in lines.iter().zip(expected) {
        assert_eq!(&parse(line), expected, "{name} on {line}");
    }
    Candidate::on_lines(name, lines, parse)
}
