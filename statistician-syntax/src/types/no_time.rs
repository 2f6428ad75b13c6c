//! Stands in for `time` where that feature is off.

use super::{Parsed, Written};
use crate::error::{Error, ErrorKind};

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let is_unclosed = written.text.starts_with("time(") && !written.text.contains('|');
    (is_unclosed || written.arguments("time").is_some())
        .then(|| Err(Error::new(ErrorKind::FeatureIsOff("time"), 0..written.text.len())))
}
