//! The columns of the W3C extended log format, under the names that the stock format `access` has.

use std::ops::Range;

use super::event::Column;

/// A column's name by its header, its name in `access`, and its type.
const KNOWN: [(&str, &str, Option<&str>); 12] = [
    ("c_ip", "client", None),
    ("cs_username", "user", None),
    ("cs_method", "method", None),
    ("cs_uri_stem", "path", None),
    ("cs_uri_query", "query", None),
    ("sc_status", "status", Some("u16")),
    ("sc_bytes", "bytes", Some("u64")),
    ("cs_bytes", "received_bytes", Some("u64")),
    ("cs_referer", "referrer", None),
    ("cs_user_agent", "agent", None),
    ("cs_host", "host", None),
    ("x_forwarded_for", "forwarded", None),
];

/// The positions of the columns `date` and `time`.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    date: usize,
    time: usize,
}

/// Names and types the known columns. Where there is a date, `time` is to be the whole instant.
pub(super) fn rename(columns: &mut [Column]) -> Option<Stamp> {
    let position = |columns: &[Column], name: &str| columns.iter().position(|it| it.name == name);
    // CloudFront counts seconds, and IIS milliseconds.
    let is_cloudfront: bool = position(columns, "x_edge_location").is_some();
    let duration = Some(if is_cloudfront { "duration(s)" } else { "duration(ms)" });
    for (written, name, ty) in KNOWN.into_iter().chain([("time_taken", "duration", duration)]) {
        if let (Some(at), None) = (position(columns, written), position(columns, name)) {
            columns[at] = Column { name: name.into(), ty };
        }
    }
    let stamp = Stamp { date: position(columns, "date")?, time: position(columns, "time")? };
    columns[stamp.time].ty = cfg!(feature = "time").then_some("time");
    Some(stamp)
}

impl Stamp {
    /// Copies a row to `buffer`, with its instant at the end. The format's times are always in UTC.
    pub fn join(self, row: &str, spans: &mut [Range<usize>], buffer: &mut String) {
        let [date, time] = [self.date, self.time].map(|at| &row[spans[at].clone()]);
        row.clone_into(buffer);
        if !date.is_empty() && !time.is_empty() {
            buffer.extend([date, "T", time, "Z"]);
        }
        spans[self.time] = row.len()..buffer.len();
    }
}
