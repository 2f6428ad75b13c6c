//! The one-pass scanners, which every engine shares, give the values of the standard library.

use std::fmt::Debug;
use std::net::IpAddr;
use std::str::FromStr;

use statistician::scan;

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
