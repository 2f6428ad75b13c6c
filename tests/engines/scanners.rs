//! The one-pass scanners, which every engine shares, give the values of std and jiff.

use std::fmt::Debug;
use std::net::IpAddr;
use std::str::FromStr;

use proptest::sample::select;
use statistician::jiff::Timestamp;
use statistician::jiff::civil::DateTime;
use statistician::jiff::tz::Offset;
use statistician::{Book, Value, scan};

use crate::support::useful_cases;

fn assert_as_std<T: FromStr + PartialEq + Debug>(texts: &str, read: impl Fn(&str) -> Option<T>) {
    let valid = useful_cases(2000, texts, |text| {
        let expected = text.parse::<T>().ok();
        // Near the end of the line and far from it.
        for line in [format!("={text};"), format!("={text}; and sixteen bytes more")] {
            assert_eq!(read(&line), expected, "{line}");
        }
        expected.iter().count()
    });
    assert!(valid > 300, "{valid}");
}

#[test]
fn integers() {
    assert_as_std("[0-9]{1,21}", |line| scan!(line, "=<n:u64>;<_?>").ok());
    assert_as_std("[+-]?[0-9]{1,6}", |line| scan!(line, "=<n:i16>;<_?>").ok());
}

#[test]
fn floats() {
    const FLOATS: &str = r"-?[0-9]{1,10}(\.[0-9]{1,9})?(e-?[0-9])?";
    assert_as_std(FLOATS, |line| scan!(line, "=<n:f64>;<_?>").ok());
    assert_as_std(r"-?[0-9]{1,5}(\.[0-9]{1,4})?", |line| scan!(line, "=<n:f32>;<_?>").ok());
}

#[test]
fn addresses() {
    const OCTET: &str = "([0-9]{1,2}|1[0-9][0-9]|1[0-9][0-9]|2[0-6][0-9])";
    let read = |line: &str| -> Option<IpAddr> { scan!(line, "=<a:ip>;<_?>").ok() };
    assert_as_std(&format!(r"{OCTET}(\.{OCTET}){{2,3}}(\.{OCTET}|[0-9])?"), read);
    assert_as_std(r"([0-9a-f]{1,4}:){0,5}:([0-9A-F]{1,4}:){0,3}([0-9]{1,5}|1\.2\.3\.4)", read);
}

#[test]
fn stamps() {
    const MONTHS: [&str; 14] = [
        "Jab", "Jan", "Feb", "MAR", "Apr", "may", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
        "Ded",
    ];
    let book = Book::from_lines("=<at:time(%d/%b/%Y:%T %z)>;<_?>\n=<at:time>;<_?>").unwrap();
    let checker = book.clone().filling_only(|_, _| false);
    let date = (
        select(&[0, 1900, 2023, 2024, 9999][..]),
        0..14_i8,
        select(&[0, 1, 28, 29, 30, 31, 32][..]),
    );
    let (time, offset) = ((0..25_i8, 0..62_i8, 0..60_i8), (select(&[-1, 1][..]), 0..27, 0..61));
    let valid = useful_cases(3000, (date, time, offset), |(date, time, offset)| {
        let ((year, month, day), (hour, minute, second), (sign, hours, minutes)) =
            (date, time, offset);
        let local = DateTime::new(year, month, day, hour, minute, second, 0).ok();
        let offset = Offset::from_seconds(sign * (3600 * hours + 60 * minutes))
            .ok()
            .filter(|_| minutes < 60);
        let expected =
            local.zip(offset).and_then(|(local, offset)| offset.to_timestamp(local).ok());
        let (name, sign) = (MONTHS[month as usize], if sign < 0 { '-' } else { '+' });
        let time = format!("{hour:02}:{minute:02}:{second:02}");
        for end in [";", "; and then more than a head of thirty-two bytes"] {
            let named =
                format!("={day:02}/{name}/{year:04}:{time} {sign}{hours:02}{minutes:02}{end}");
            let iso =
                format!("={year:04}-{month:02}-{day:02}T{time}{sign}{hours:02}:{minutes:02}{end}");
            let derived: [Option<Timestamp>; 2] = [
                scan!(&named, "=<at:time(%d/%b/%Y:%T %z)>;<_?>").ok(),
                scan!(&iso, "=<at:time>;<_?>").ok(),
            ];
            assert_eq!(derived, [expected; 2], "{named}");
            for line in [&named, &iso] {
                let read = book.parse(line).ok().map(|row| row["at"].clone());
                assert_eq!(read, expected.map(Value::Timestamp), "{line}");
                assert_eq!(
                    checker.parse_into(line, &mut Vec::new()).is_some(),
                    expected.is_some(),
                    "{line}"
                );
            }
        }
        expected.iter().count()
    });
    assert!(valid > 1000, "{valid}");
}
