//! When and where a container printed a line.

const STREAMS: [&str; 2] = ["stdout", "stderr"];

/// That of `2025-04-02T10:20:05.123456789+02:00`.
const MAX_TIME: usize = 35;

/// More than the wrapper of a CRI line takes.
pub(super) const MAX_CRI_PREFIX: usize = 128;

/// The time is kept in place, to spare an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    time: [u8; MAX_TIME],
    time_length: u8,
    /// An index into [`STREAMS`].
    stream: u8,
    /// Whether more of the line may have followed where the input ended.
    pub is_partial: bool,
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

    /// 0 for `stdout`, and 1 for `stderr`.
    pub fn stream_index(&self) -> usize {
        self.stream.into()
    }

    /// That of a CRI line, and its text. Such a line is `TIME STREAM TAGS TEXT`, where the first of
    /// the tags is `P` for a part and `F` for the last.
    pub(super) fn of_cri(line: &str) -> Option<(Self, &str)> {
        let mut words = line.splitn(4, ' ');
        let (time, stream, tags) = (words.next()?, words.next()?, words.next()?);
        let is_partial = match tags.as_bytes() {
            [tag @ (b'P' | b'F')] | [tag @ (b'P' | b'F'), b':', ..] => *tag == b'P',
            _ => return None,
        };
        Some((Self::new(time, stream, is_partial)?, words.next().unwrap_or_default()))
    }

    /// By how much its time of day is later than another, around the clock. It is 0 for one that is
    /// up to a minute earlier, since each stream is stamped by a thread of its own.
    pub(super) fn seconds_after(&self, earlier: &Self) -> u32 {
        const DAY: u32 = 24 * 60 * 60;
        let second = |Self { time, .. }: &Self| {
            let part = |at: usize| u32::from(time[at] - b'0') * 10 + u32::from(time[at + 1] - b'0');
            (part(11) * 3600 + part(14) * 60 + part(17)) % DAY
        };
        Some((DAY + second(self) - second(earlier)) % DAY).filter(|it| *it < DAY - 60).unwrap_or(0)
    }
}
