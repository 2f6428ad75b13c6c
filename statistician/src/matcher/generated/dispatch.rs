//! Picks the rules worth trying among up to 64, with no branch that depends on which they are.
//!
//! The derive chooses a few places near the ends of a line at which the rules differ. For `start <a>`
//! and `stop <a>`, that is the third byte. Each place has a table of the rules that allow each byte
//! there, and the candidates are those that every table allows.
//!
//! The derive cannot see the rules of a record that a variant wraps. The compiler makes the tables
//! for those, from the first bytes that each record says it allows.

use statistician_syntax::program::{COLUMN_CLASSES, FEW_RULES, FirstBytes, column_class};
use statistician_syntax::swar::{self, byte_at};

/// What a call of another type's matcher costs, by the measure of `MAX_TRIAL_COST`.
const CALL_COST: usize = 4;

/// The rules that allow each class of byte at one place, as bits.
#[derive(Debug)]
pub struct Column {
    /// From the start of the line, or if it is negative from its end.
    pub place: isize,
    pub rules: [u64; COLUMN_CLASSES],
}

/// The rules that may match a trimmed line, as bits.
///
/// Further blanks would move the later bytes of a rule. `reach` is the number of bytes at the start
/// in which that matters, and a line that has any there keeps `all` its rules.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn candidates(line: &str, all: u64, reach: usize, columns: &[Column]) -> u64 {
    let (line, mut rules) = (line.as_bytes(), all);
    for column in columns {
        let from = if column.place < 0 { line.len() } else { 0 };
        rules &= column.rules[column_class(byte_at(line, from.wrapping_add_signed(column.place)))];
    }
    let (mut at, mut extra) = (0, 0);
    while at < reach {
        let word = swar::load(line, at);
        let spaces = swar::equal(word, b' ');
        extra |= swar::equal(word, b'\t') | spaces & spaces >> 8;
        // The words overlap, so that two spaces are always in one.
        at += 7;
    }
    if extra != 0 {
        std::hint::cold_path();
        return all;
    }
    rules
}

/// Calls a part of a large matcher as a function of its own, since the time to compile one grows
/// much faster than its size.
#[inline(never)]
pub fn apart<T>(part: impl FnOnce() -> T) -> T {
    part()
}

/// Calls the matcher of one of several types, which have so many `rules` in all.
#[inline(always)]
pub fn among<T>(
    rules: usize,
    line: &str,
    own: FirstBytes,
    matcher: impl FnOnce() -> Option<T>,
) -> Option<T> {
    if rules <= FEW_RULES {
        return matcher();
    }
    let allows = |place: usize| own[place] >> column_class(byte_at(line.as_bytes(), place));
    if allows(0) & allows(1) & allows(2) & 1 == 0 { None } else { apart(matcher) }
}

/// What any of these allows.
pub const fn any_first_bytes(mut all: &[FirstBytes]) -> FirstBytes {
    let mut any = [0; 3];
    while let [[first, second, third], rest @ ..] = all {
        (any, all) = ([any[0] | *first, any[1] | *second, any[2] | *third], rest);
    }
    any
}

/// The tables for a group, from the first bytes of each of its members.
pub const fn first_columns(group: &[FirstBytes]) -> [Column; 3] {
    const fn column(group: &[FirstBytes], place: usize) -> Column {
        let (mut rules, mut member) = ([0; COLUMN_CLASSES], 0);
        while member < group.len() {
            let mut classes = group[member][place];
            while classes != 0 {
                rules[classes.trailing_zeros() as usize] |= 1 << member;
                classes &= classes - 1;
            }
            member += 1;
        }
        Column { place: place as isize, rules }
    }
    [column(group, 0), column(group, 1), column(group, 2)]
}

/// The most that it costs to try those of some records that allow a line's first bytes. Each comes
/// with its own cost.
pub const fn cost_of_wrapped(group: &[(FirstBytes, usize)]) -> usize {
    let (mut most, mut lines) = (0, group);
    while let [(line, _), later @ ..] = lines {
        let (mut sum, mut others) = (0, group);
        while let [(other, cost), rest @ ..] = others {
            if line[0] & other[0] != 0 && line[1] & other[1] != 0 && line[2] & other[2] != 0 {
                sum += CALL_COST + *cost;
            }
            others = rest;
        }
        (most, lines) = (if sum > most { sum } else { most }, later);
    }
    most
}
