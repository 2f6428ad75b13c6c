//! The logs of containers: what a program printed, wrapped by Docker or by a CRI runtime.

mod docker;
mod split_ends;
mod unwrapper;

use std::borrow::Cow;

pub(super) use split_ends::SplitEnds;
pub(super) use unwrapper::Unwrapper;

const STREAMS: [&str; 2] = ["stdout", "stderr"];

/// That of `2025-04-02T10:20:05.123456789+02:00`.
const MAX_TIME: usize = 35;

/// When and where a container printed a line. The time is kept in place, to spare an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    time: [u8; MAX_TIME],
    time_length: u8,
    /// An index into [`STREAMS`].
    stream: u8,
    /// Whether more of the line may have followed where the input ended.
    pub is_partial: bool,
}

/// A wrapped line: all that a program printed on a line, or a part of that.
struct Part<'l> {
    text: Cow<'l, str>,
    origin: Origin,
}

impl Origin {
    /// `None` unless `time` has the shape of RFC 3339, and `stream` is one of the two.
    pub fn new(time: &str, stream: &str, is_partial: bool) -> Option<Self> {
        let fits =
            |(byte, shape): (u8, u8)| byte == shape || shape == b'0' && byte.is_ascii_digit();
        let (clock, zone) = time.split_at_checked(19)?;
        let is_time = clock.bytes().zip(*b"0000-00-00T00:00:00").all(fits)
            && !zone.is_empty()
            && zone.bytes().all(|byte| matches!(byte, b'0'..=b':' | b'.' | b'+' | b'-' | b'Z'));
        let stream = STREAMS.iter().position(|name| *name == stream).filter(|_| is_time)? as u8;
        let mut own = [0; MAX_TIME];
        own.get_mut(..time.len())?.copy_from_slice(time.as_bytes());
        Some(Self { time: own, time_length: time.len() as u8, stream, is_partial })
    }

    pub fn time(&self) -> &str {
        str::from_utf8(&self.time[..self.time_length.into()]).unwrap_or_default()
    }

    pub fn stream(&self) -> &'static str {
        STREAMS[usize::from(self.stream)]
    }
}

/// Whether Docker or a CRI runtime has wrapped the line.
pub fn is_wrapped(line: &str) -> bool {
    part(line).is_some()
}

fn part(line: &str) -> Option<Part<'_>> {
    if line.starts_with('{') { docker::part(line) } else { cri_part(line) }
}

/// `TIME STREAM TAGS TEXT`, where the first of the tags is `P` for a part and `F` for the last.
fn cri_part(line: &str) -> Option<Part<'_>> {
    let mut words = line.splitn(4, ' ');
    let (time, stream, tags) = (words.next()?, words.next()?, words.next()?);
    let is_partial = match tags.as_bytes() {
        [tag @ (b'P' | b'F')] | [tag @ (b'P' | b'F'), b':', ..] => *tag == b'P',
        _ => return None,
    };
    let origin = Origin::new(time, stream, is_partial)?;
    Some(Part { text: words.next().unwrap_or_default().into(), origin })
}
