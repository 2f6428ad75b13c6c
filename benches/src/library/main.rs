//! The library beside its peers. Each contestant is first checked to extract the same values.

mod access;
mod combat;
mod many_rules;
mod scaling;
mod store;

use std::hint::black_box;

use statistician_benches::Race;

fn main() {
    let mut race = Race::from_args();
    combat::run(&mut race);
    access::run(&mut race);
    many_rules::run(&mut race);
    scaling::run(&mut race);
    store::run(&mut race);
    race.ratios.print();
}

/// Times `parse` on each of `lines`.
fn time_lines<'l, T>(
    race: &mut Race,
    name: &str,
    lines: &[&'l str],
    mut parse: impl FnMut(&'l str) -> T,
) {
    let bytes = lines.iter().map(|line| line.len() + 1).sum();
    race.time(name, bytes, || {
        lines.iter().for_each(|line| drop(black_box(parse(black_box(line)))))
    });
}

/// Checks a contestant against the expected record of each line, and then times it.
fn enter<'l, T: PartialEq + std::fmt::Debug>(
    race: &mut Race,
    name: &str,
    lines: &[&'l str],
    expected: &[Option<T>],
    mut parse: impl FnMut(&'l str) -> Option<T>,
) {
    for (line, expected) in lines.iter().zip(expected) {
        assert_eq!(&parse(line), expected, "{name} on {line}");
    }
    time_lines(race, name, lines, parse);
}
