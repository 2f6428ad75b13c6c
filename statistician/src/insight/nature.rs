//! Tells ids and codes from other fields.

use crate::book::common::plain_time;
use crate::schema::Value;

/// What the name and the first value of a field say about it.
#[derive(Clone, Copy, PartialEq)]
pub enum Nature {
    /// It differs between any two requests or moments, and so tells nothing.
    Id,
    /// Its numbers are names.
    Code,
    Open,
}

impl Nature {
    pub fn of(name: &str, first: &str) -> Self {
        let name = name.rsplit('.').next().unwrap_or(name);
        let is_id = name.ends_with("Id") || name.ends_with("ID");
        let name = name.to_ascii_lowercase().replace('-', "_");
        let stem = name.strip_suffix("id").filter(|it| is_id || it.is_empty() || it.ends_with('_'));
        let of_one_request = [
            "req",
            "trace",
            "span",
            "correlation",
            "session",
            "conn",
            "transaction",
            "message",
            "event",
            "thread",
            "process",
            "job",
        ];
        let ids = [
            "rid", "pid", "tid", "ppid", "uuid", "guid", "txid", "xid", "seq", "sequence",
            "offset", "nonce", "cursor", "ident",
        ];
        let is_time =
            plain_time(&name, &Value::from(first)).is_some() || name.ends_with("timestamp");
        let codes = [
            "status",
            "code",
            "port",
            "version",
            "errno",
            "level",
            "priority",
            "facility",
            "uid",
            "gid",
            "line",
            "shard",
            "partition",
        ];
        match stem {
            _ if is_time
                || ids.contains(&&*name)
                || ["traceid", "spanid", "requestid"].contains(&&*name) =>
            {
                Self::Id
            }
            Some(stem) if of_one_request.iter().any(|word| stem.contains(word)) => Self::Id,
            Some(_) => Self::Code,
            None if codes.iter().any(|word| name.ends_with(word)) => Self::Code,
            None => Self::Open,
        }
    }
}
