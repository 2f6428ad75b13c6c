//! The rule books that come with the library.

use statistician_syntax::{caret, spelling};

use crate::rules::Fault;

#[cfg(feature = "formats")]
macro_rules! books {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../formats/", $name, ".toml")))),*]
    };
}

/// The name and the text of each. Of formats that read a log equally well, the earlier one is chosen.
#[cfg(feature = "formats")]
pub(crate) const BOOKS: &[(&str, &str)] = books! {
    "access" "apache-error" "nginx-error" "haproxy" "elb" "s3"
    "postgresql" "mysql-error" "mysql-slow" "redis"
    "rust" "python" "java" "glog"
    "auth" "syslog"
    "json" "logfmt"
};
#[cfg(not(feature = "formats"))]
const BOOKS: &[(&str, &str)] = &[];

/// Tables need no rules, and are never recognised by themselves.
pub(crate) fn table(name: &str) -> Option<&'static str> {
    match name {
        "csv" => Some("table = \"csv\"\n"),
        "tsv" => Some("table = \"tsv\"\n"),
        "table" => Some("table = \"aligned\"\n"),
        _ => None,
    }
}

pub(crate) fn position(name: &str) -> Result<usize, Fault> {
    BOOKS.iter().position(|book| book.0 == name).ok_or_else(|| {
        let advice = match BOOKS {
            [] => "stock formats need statistician's `formats` feature".into(),
            _ => spelling::advice(name, BOOKS.iter().map(|book| book.0), "formats"),
        };
        Fault::new(format_args!("there is no format {}", caret::quote(name))).help(&advice)
    })
}

pub(super) fn text(name: &str) -> Result<&'static str, Fault> {
    table(name).map_or_else(|| position(name).map(|at| BOOKS[at].1), Ok)
}
