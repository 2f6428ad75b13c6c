//! The library beside its peers. Each contestant is first checked to extract the same values.

mod access;
mod combat;
mod many_rules;
mod scaling;
mod store;

use statistician_benches::{Contestant, Race};

fn main() {
    let mut race = Race::from_args();
    combat::run(&mut race);
    access::run(&mut race);
    many_rules::run(&mut race);
    scaling::run(&mut race);
    store::run(&mut race);
    race.ratios.print();
}

/// A contestant that has been checked against the expected record of each line.
fn checked<'c, 'l, T: PartialEq + std::fmt::Debug>(
    name: &str,
    lines: &'c [&'l str],
    expected: &[Option<T>],
    mut parse: impl FnMut(&'l str) -> Option<T> + 'c,
) -> Contestant<'c> {
    for (line, expected) in lines.iter().zip(expected) {
        assert_eq!(&parse(line), expected, "{name} on {line}");
    }
    Contestant::on_lines(name, lines, parse)
}
