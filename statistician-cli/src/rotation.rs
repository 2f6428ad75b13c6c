//! The names that log rotation gives to files, and their order in time.

use std::cmp::Reverse;
use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::head::Head;

const COMPRESSED: [&str; 5] = [".gz", ".zst", ".zstd", ".xz", ".bz2"];

/// What a file's name says about it. The files of one log sort together, oldest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    /// The name less what rotation has added: `app.log` for `app.log.2.gz`.
    pub log: String,
    pub age: Age,
    pub is_compressed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Age {
    /// The first eight digits of a date, and the numbers after it, as in `app-2024-03-01.2.log`.
    Dated(String, Vec<u64>),
    Numbered(Reverse<u32>),
    Current,
}

impl Name {
    pub fn of(path: &Path) -> Self {
        let whole = path.file_name().unwrap_or_default().to_string_lossy();
        let plain = COMPRESSED.iter().find_map(|ending| whole.strip_suffix(ending));
        let name = plain.unwrap_or(&whole);
        let (age, added) = dated(name).or_else(|| numbered(name)).unwrap_or((Age::Current, 0..0));
        let before = name[..added.start].trim_end_matches(['.', '-', '_']);
        Self { log: [before, &name[added.end..]].concat(), age, is_compressed: plain.is_some() }
    }
}

/// A date such as `20240301` or `2024-03-01`, or a Unix time, and any numbers that follow it.
fn dated(name: &str) -> Option<(Age, Range<usize>)> {
    let is_date = |start: &usize| {
        let fits = |shape: &str| {
            let fits = |(byte, shape): (u8, u8)| match shape {
                b'0' => byte.is_ascii_digit(),
                _ => matches!(byte, b'-' | b'_' | b'.'),
            };
            let text = name.get(*start..start + shape.len());
            text.is_some_and(|text| text.bytes().zip(shape.bytes()).all(fits))
        };
        let starts = |starts: [&str; 2]| starts.iter().any(|it| name[*start..].starts_with(it));
        let is_day = (fits("00000000") || fits("0000-00-00")) && starts(["19", "20"]);
        (is_day || fits("0000000000") && starts(["1", "2"]))
            && !name[..*start].ends_with(char::is_numeric)
    };
    let start = (0..name.len()).find(is_date)?;
    let rest = name[start..].trim_start_matches(|c| matches!(c, '0'..='9' | '-' | '_' | '.' | 'T'));
    let stamp = name[start..name.len() - rest.len()].trim_end_matches(['-', '_', '.', 'T']);
    let mut digits = stamp.match_indices(|c: char| c.is_ascii_digit());
    let (end, _) = digits.nth(7)?;
    let day = stamp[..=end].replace(['-', '_', '.'], "");
    let numbers = stamp[end + 1..].split(|c: char| !c.is_ascii_digit());
    let numbers = numbers.filter_map(|number| number.parse().ok()).collect();
    Some((Age::Dated(day, numbers), start..start + stamp.len()))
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

/// The files in a folder that are not hidden, in the order of their names.
///
/// Of a file that is being compressed, only the plain form is listed.
pub fn files_in(folder: &Path) -> io::Result<Vec<(Name, PathBuf)>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        if !entry.file_name().as_encoded_bytes().starts_with(b".") && path.is_file() {
            files.push((Name::of(&path), path));
        }
    }
    files.sort();
    files.dedup_by(|(name, later), (_, earlier)| {
        name.is_compressed && name.age != Age::Current && is_archive_of(later, earlier)
    });
    Ok(files)
}

/// An archive that is still being written may show no text yet.
fn is_archive_of(archive: &Path, plain: &Path) -> bool {
    let head = |path| File::open(path).map(|file| Head::of(&file)).unwrap_or_default();
    archive.with_extension("") == plain && {
        let packed = head(archive);
        packed.is_empty() || packed.is_like(&head(plain))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_files_of_a_log_sort_together_and_oldest_first() {
        let names = [
            "0.log.20240301-090000.gz",
            "0.log.20240301-100000",
            "0.log",
            "192.0.2.7.log.1",
            "192.0.2.7.log",
            "192.0.2.8.log",
            "app-2023-12-31.log",
            "app.2024-03-01.2.log.zst",
            "app.2024-03-01.10.log",
            "app.log-20240302.xz",
            "app.log.10.bz2",
            "app.9.log",
            "app.log.1",
            "app.log",
            "job-10000001.log",
            "job-10000002.log",
            "web-1.log",
            "web-2.log",
            "é.log",
        ];
        let mut sorted = names;
        sorted.reverse();
        sorted.sort_by_key(|name| Name::of(name.as_ref()));
        assert_eq!(sorted, names);
        assert_eq!(Name::of("job-10000001.log".as_ref()).age, Age::Current);
    }
}
