//! The names that log rotation gives to files, and their order in time.

use std::cmp::Reverse;
use std::ops::Range;
use std::path::Path;

const COMPRESSED: [&str; 7] = [".gz", ".zst", ".zstd", ".xz", ".bz2", ".lz4", ".Z"];
const SEPARATORS: [char; 3] = ['.', '-', '_'];

/// What a file's name says about it. The files of one log sort together, oldest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    /// The name less what rotation has added: `app.log` for `app.log.2.gz`.
    pub log: String,
    /// A file that has a date in its name may be rotated again, as `app-2024-03-01.log.2` is.
    ages: [Age; 2],
    pub is_compressed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Age {
    /// The digits of a year, a month, a week or a day, and the numbers after them, as in
    /// `app-2024-03-01.2.log`.
    Dated(String, Vec<u64>),
    Numbered(Reverse<u32>),
    Current,
}

impl Name {
    pub fn of(path: &Path) -> Self {
        let whole = path.file_name().unwrap_or_default().to_string_lossy();
        let plain = COMPRESSED.iter().find_map(|ending| whole.strip_suffix(ending));
        let (first, before, after) = split_at_age(plain.unwrap_or(&whole));
        let (second, middle, end) = match first {
            Age::Dated(..) => split_at_age(after),
            Age::Numbered(_) | Age::Current => (Age::Current, "", after),
        };
        let log = [before, middle, end].concat();
        Self { log, ages: [first, second], is_compressed: plain.is_some() }
    }

    /// Whether it has no mark of rotation.
    pub fn is_current(&self) -> bool {
        self.ages[0] == Age::Current
    }

    /// Whether its mark might as well be the number of a worker or a job.
    #[cfg(feature = "logs")]
    pub fn is_doubtful(&self) -> bool {
        match &self.ages[0] {
            Age::Dated(digits, _) => digits.len() < DAY_DIGITS,
            Age::Numbered(_) => true,
            Age::Current => false,
        }
    }

    pub fn is_older_file_of(&self, other: &Self) -> bool {
        self.log == other.log && self.ages < other.ages
    }
}

/// The first mark of rotation in a name, and what stands before and after it.
fn split_at_age(name: &str) -> (Age, &str, &str) {
    let (age, added) = dated(name).or_else(|| numbered(name)).unwrap_or((Age::Current, 0..0));
    (age, name[..added.start].trim_end_matches(SEPARATORS), &name[added.end..])
}

const DAY_DIGITS: usize = 8;

/// The dates that logrotate's `dateformat` can write so that they sort. `0` is a digit, `-` a
/// separator, and `w` the letter before a week.
const DAYS: [&str; 2] = ["00000000", "0000-00-00"];
const MONTHS_OR_WEEKS: [&str; 4] = ["000000", "0000-00", "0000w00", "0000-w00"];
const YEAR: &str = "0000";
const UNIX_TIME: &str = "0000000000";

/// A date such as `20240301`, `2024-03` or `2024-W09`, or a Unix time, and any numbers after it.
fn dated(name: &str) -> Option<(Age, Range<usize>)> {
    // A whole day wins over a number before it that only looks like a month.
    let (start, length) = find_date(name, day_length).or_else(|| find_date(name, period_length))?;
    let rest = &name[start + length..];
    let is_of_stamp = |c: char| c.is_ascii_digit() || SEPARATORS.contains(&c) || "T:+".contains(c);
    let more = &rest[..rest.find(|c: char| !is_of_stamp(c)).unwrap_or(rest.len())];
    let more = more.trim_end_matches(|c: char| !c.is_ascii_digit());
    // logrotate's own form counts up with age, where a logging library's counts up with time.
    let is_rotated_again = name[..start].ends_with('-')
        && length == DAY_DIGITS
        && rest.strip_prefix('.').is_some_and(|number| is_number(number) && number.len() < 4);
    let more = if is_rotated_again { "" } else { more };
    let mut numbers = Vec::new();
    for number in more.split(|c: char| !c.is_ascii_digit()) {
        numbers.extend(number.parse::<u64>());
    }
    let digits = name[start..start + length].replace(|c: char| !c.is_ascii_digit(), "");
    Some((Age::Dated(digits, numbers), start..start + length + more.len()))
}

/// The start and the length of the first date that does not follow a digit.
fn find_date(name: &str, length_of: fn(&str) -> Option<usize>) -> Option<(usize, usize)> {
    name.match_indices(['1', '2']).find_map(|(start, _)| {
        let is_apart = !name[..start].ends_with(char::is_numeric);
        Some((start, length_of(&name[start..]).filter(|_| is_apart)?))
    })
}

fn day_length(text: &str) -> Option<usize> {
    let day = DAYS.into_iter().find(|shape| starts_with_year(text) && has_shape(text, shape));
    day.map(str::len).or(has_shape(text, UNIX_TIME).then_some(DAY_DIGITS))
}

fn period_length(text: &str) -> Option<usize> {
    let fits = |shape: &&str| {
        has_shape(text, shape)
            && !text[shape.len()..].starts_with(char::is_numeric)
            && ("01"..="53").contains(&&text[shape.len() - 2..shape.len()])
    };
    // Anywhere but at the end, four digits are more likely a port.
    let is_year = text.len() == YEAR.len() && has_shape(text, YEAR);
    let shape = MONTHS_OR_WEEKS.into_iter().find(fits).or(is_year.then_some(YEAR));
    // So few digits are easily a port or the number of a job.
    shape.filter(|_| ("2010"..="2049").contains(&&text[..YEAR.len()])).map(str::len)
}

fn starts_with_year(text: &str) -> bool {
    text.starts_with("19") || text.starts_with("20")
}

fn has_shape(text: &str, shape: &str) -> bool {
    let fits = |(byte, shape): (u8, u8)| match shape {
        b'0' => byte.is_ascii_digit(),
        b'w' => byte.eq_ignore_ascii_case(&b'w'),
        _ => SEPARATORS.contains(&byte.into()),
    };
    text.len() >= shape.len() && text.bytes().zip(shape.bytes()).all(fits)
}

/// A number at the end, or before the last extension: `app.log.2` and `app.2.log`.
fn numbered(name: &str) -> Option<(Age, Range<usize>)> {
    let mut end = name.len();
    for (dot, _) in name.rmatch_indices('.').take(2) {
        // Not the last part of an address, as in `192.0.2.7.log`.
        let is_address = end < name.len() && name[..dot].split('.').rev().take(2).all(is_number);
        if is_number(&name[dot + 1..end]) && !is_address {
            return Some((Age::Numbered(Reverse(name[dot + 1..end].parse().ok()?)), dot..end));
        }
        end = dot;
    }
    None
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(text: &str) -> Name {
        Name::of(text.as_ref())
    }

    #[test]
    fn the_files_of_a_log_are_known_oldest_first() {
        for files in [
            "0.log.20240301-090000.gz 0.log.20240301-100000 0.log",
            "192.0.2.7.log.1 192.0.2.7.log",
            "app-2023-12-31.log app.2024-03-01.2.log.zst app.2024-03-01.10.log app.log-20240302.xz \
             app.log.10.bz2 app.9.log app.log.1 app.log.0 app.log",
            "a-2026-12-19.log a-2026-12-20.log.10.gz a-2026-12-20.log.2 a-2026-12-20.log",
            "a-2026-12-20.log-20261221 a-2026-12-20.log-20261222 a-2026-12-20.log",
            "a.log-202512 a.log-202611.gz a.log-202612 a.log",
            "a.log.202611 a.log.202612 a.log",
            "a.log.2025-12 a.log.2026-01 a.log",
            "a-2025_12.log a-2026_01.log a.log",
            "a.log-202552 a.log-202601 a.log-202613 a.log",
            "a.log-2025-W52 a.log-2026-W01 a.log",
            "a.2025w52.log a.2026w01.log a.log",
            "a.log-20261220.2 a.log-20261220.1 a.log-20261220 a.log",
            "a.log.2026-12-20.1 a.log.2026-12-20.2 a.log",
            "a.log.2025 a.log.2026 a.log",
            "a.log-2026122009 a.log-2026122010 a.log",
            "a.log-1766188800 a.log-1766188801 a.log-1766275200 a.log",
            "a.log-2026-12-20T09:00:00+0100 a.log-2026-12-20T10:00:00+0100 a.log",
            "job-200101.log-20261219 job-200101.log-20261220",
        ] {
            let files: Vec<_> = files.split_whitespace().map(name).collect();
            assert!(files.windows(2).all(|two| two[0].is_older_file_of(&two[1])), "{files:?}");
        }
    }

    #[test]
    fn other_numbers_are_part_of_the_name() {
        for text in [
            "job-10000001.log",
            "job-209977.log",
            "job-200101.log",
            "web-2080",
            "web-2001.log",
            "192.0.2.8.log",
            "é2é",
        ] {
            assert!(name(text).is_current() && name(text).log == text, "{text}");
        }
    }
}
