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
    "cloudfront" "envoy" "squid" "vpc-flow" "uvicorn"
    "postgresql" "mysql-error" "mysql-slow" "mongodb" "redis"
    "go" "rust" "python" "java" "ruby" "glog"
    "cef" "auth" "syslog" "postfix" "firewall" "auditd" "dmesg"
    "json" "pretty-json" "logfmt" "generic"
    "csv" "tsv" "table" "w3c" "zeek"
};
#[cfg(not(feature = "formats"))]
const BOOKS: &[(&str, &str)] = &[];

/// The same name, if it is that of a format.
pub(super) fn name(name: &str) -> Option<&'static str> {
    BOOKS.iter().map(|book| book.0).find(|known| *known == name)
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
    position(name).map(|at| BOOKS[at].1)
}
