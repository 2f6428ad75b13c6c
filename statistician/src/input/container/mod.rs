//! The logs of containers: what a program printed, wrapped by Docker or by a CRI runtime.

mod docker;
mod unwrapper;

use std::borrow::Cow;

use super::origin::Origin;
pub(super) use unwrapper::Unwrapper;

/// A wrapped line: all that a program printed on a line, or a part of that.
struct Part<'l> {
    text: Cow<'l, str>,
    origin: Origin,
}

/// Whether Docker or a CRI runtime has wrapped the line.
#[cfg(feature = "logs")]
pub fn is_wrapped(line: &str) -> bool {
    part(line).is_some()
}

fn part(line: &str) -> Option<Part<'_>> {
    if line.starts_with('{') {
        return docker::part(line);
    }
    let (origin, text) = Origin::of_cri(line)?;
    Some(Part { text: text.into(), origin })
}

fn prefixed(line: &str) -> Option<Part<'_>> {
    Origin::of_prefix(line).map(|(origin, text)| Part { text: text.into(), origin })
}

/// What follows the prefix of `docker compose logs` or `kubectl logs --prefix`, if the line has one.
#[cfg(all(feature = "logs", feature = "formats"))]
pub fn after_prefix(line: &str) -> Option<&str> {
    Origin::of_prefix(line).map(|found| found.1)
}
