//! When and where a container printed a line.

const STREAMS: [&str; 2] = ["stdout", "stderr"];

/// That of `2025-04-02T10:20:05.123456789+02:00`.
const MAX_TIME: usize = 35;

/// More than the wrapper of a CRI line takes.
pub(super) const MAX_CRI_PREFIX: usize = 128;

/// Kubernetes allows 63 bytes each for the names of a pod and a container.
const MAX_LABEL: usize = 131;

/// The text is kept in place, to spare an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    /// The time or, where the line had only a prefix, the name in that.
    label: [u8; MAX_LABEL],
    length: u8,
    /// An index into [`STREAMS`]. A prefix tells of none.
    stream: Option<u8>,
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
        Self::labelled(time, Some(stream), is_partial).filter(|_| time.len() <= MAX_TIME)
    }

    fn labelled(text: &str, stream: Option<u8>, is_partial: bool) -> Option<Self> {
        let mut label = [0; MAX_LABEL];
        label.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        Some(Self { label, length: text.len() as u8, stream, is_partial })
    }

    fn label(&self) -> &str {
        str::from_utf8(&self.label[..self.length.into()]).unwrap_or_default()
    }

    pub fn time(&self) -> Option<&str> {
        self.stream.map(|_| self.label())
    }

    /// The name in its prefix.
    pub fn source(&self) -> Option<&str> {
        self.stream.is_none().then(|| self.label())
    }

    pub fn stream(&self) -> Option<&'static str> {
        self.stream.map(|index| STREAMS[usize::from(index)])
    }

    /// 1 for `stderr`, and otherwise 0.
    pub fn stream_index(&self) -> usize {
        self.stream.unwrap_or(0).into()
    }

    /// That of a line of `docker compose logs` or `kubectl logs --prefix`, and its text.
    pub(super) fn of_prefix(line: &str) -> Option<(Self, &str)> {
        let is_name = |byte: u8| byte.is_ascii_alphanumeric() || b"_.-/".contains(&byte);
        let (name, text) = match line.strip_prefix("[pod/") {
            Some(rest) => rest.split_once(']')?,
            None => {
                let (name, rest) = line.split_once(' ')?;
                // A level or a number before a bar is a column of the log itself.
                let is_service = name.starts_with(|first: char| first.is_ascii_lowercase())
                    && name.parse::<crate::schema::Level>().is_err();
                (name, rest.trim_start_matches(' ').strip_prefix('|').filter(|_| is_service)?)
            }
        };
        let text = if text.is_empty() { text } else { text.strip_prefix(' ')? };
        Some((Self::labelled(name, None, false).filter(|_| name.bytes().all(is_name))?, text))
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
        if self.stream.and(earlier.stream).is_none() {
            return 0;
        }
        let second = |Self { label: time, .. }: &Self| {
            let part = |at: usize| u32::from(time[at] - b'0') * 10 + u32::from(time[at + 1] - b'0');
            (part(11) * 3600 + part(14) * 60 + part(17)) % DAY
        };
        Some((DAY + second(self) - second(earlier)) % DAY).filter(|it| *it < DAY - 60).unwrap_or(0)
    }
}

/// Its time and its stream. The store's digests depend on this text.
impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.label(), self.stream().unwrap_or_default())
    }
}
