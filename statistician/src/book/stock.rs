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
    "json" "logfmt" "csv" "tsv"
};
#[cfg(not(feature = "formats"))]
const BOOKS: &[(&str, &str)] = &[];

/// Aligned columns need no rules, and are never recognised by themselves.
pub(crate) const ALIGNED: (&str, &str) = ("table", "table = \"aligned\"\n");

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
    if name == ALIGNED.0 { Ok(ALIGNED.1) } else { position(name).map(|at| BOOKS[at].1) }
}
