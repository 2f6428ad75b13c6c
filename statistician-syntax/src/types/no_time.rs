//! Stands in for `time` where that feature is off.

use super::{Parsed, Written};
use crate::error::{Error, ErrorKind};

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    written
        .is_time()
        .then(|| Err(Error::new(ErrorKind::FeatureIsOff("time"), 0..written.text.len())))
}
