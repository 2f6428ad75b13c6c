//! Records from and to an asynchronous stream of bytes.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::{fmt, io, mem};

use statistician_syntax::trim;
use tokio_util::bytes::{Buf, BytesMut};
use tokio_util::codec;

use super::reportable::Reportable;
use super::stream::{RecordError, record_of_line, record_of_outcome};
use crate::convert::{Clock, Timeline};
use crate::derived::stage::{Arrived, Stage};
use crate::derived::{Fields, OwnedRecord, Record, RecordStart, ToLine};
use crate::explain::ConversionError;
use crate::input::decoder::Decoder;
use crate::input::{Batch, InputError, InputOptions, Warning};

/// The bytes that are decoded at once, which bounds the records that wait to be handed out.
const MOST_FED: usize = 64 * 1024;
/// A service may never ask for its warnings.
const MAX_WARNINGS: usize = 1024;

/// A codec for tokio-util's `FramedRead`, `FramedWrite` and `Framed`, which reads records of `T`.
///
/// Each item is a record, or the reason why a line gave none, so an unmatched line does not end the
/// stream. Only a failed read does, or input that is not text. The items are those of
/// [`Lines::parse`](crate::Lines::parse), except that archives are not unpacked. A line over the limit
/// is dropped as it arrives, and reported as unmatched.
///
/// ```
/// use futures_util::StreamExt;
/// use statistician::{Codec, Reportable};
/// use tokio_util::codec::FramedRead;
///
/// #[derive(Reportable)]
/// #[rule("<who> paid <sum>")]
/// struct Payment { who: String, sum: u32 }
///
/// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
/// let socket = &b"ada paid 3\nbo waved\ncy paid 4\n"[..];
/// let (mut payments, mut total) = (FramedRead::new(socket, Codec::<Payment>::new()), 0);
/// while let Some(item) = payments.next().await {
///     match item? {
///         Ok(payment) => total += payment.sum,
///         Err(unmatched) => assert_eq!(unmatched.line(), Some(2)),
///     }
/// }
/// assert_eq!(total, 7);
/// # Ok::<(), std::io::Error>(()) })?;
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// It writes any record that has `#[reportable(display)]`, so replies may be of another type than
/// `T`. Each is written by [`try_to_line`](Reportable::try_to_line), with a line feed. If that refuses
/// the record, or its line would be blank, nothing is written and the error is `InvalidInput`.
pub struct Codec<T: Reportable> {
    decoder: Box<Decoder>,
    batch: Batch,
    /// For a type whose records depend on more than one line.
    stage: Option<Box<Stage<'static>>>,
    timeline: Timeline,
    ready: VecDeque<Result<T::Record, RecordError>>,
    warnings: Vec<Warning>,
    has_ended: bool,
}

impl<T: Reportable<Record: OwnedRecord>> Codec<T> {
    /// A codec with the default options, by which a line may have 16 MiB.
    pub fn new() -> Self {
        Self::with_options(&InputOptions::new())
    }

    /// A codec with other options, such as a lower [limit on a line](InputOptions::max_line).
    pub fn with_options(options: &InputOptions) -> Self {
        let (rules, mut decoder, mut batch) = (T::rules(), Decoder::new(options), Batch::default());
        if let Some(boundary) = T::Record::RECORD_START.boundary(rules) {
            decoder.frame(boundary, &mut batch);
        }
        let stage = || Stage::new(rules, options.max_line, test::<T::Record>).into();
        Self {
            decoder: decoder.into(),
            batch,
            stage: rules.matcher().has_roles.then(stage),
            timeline: Timeline::new(&Clock::default()),
            ready: VecDeque::new(),
            warnings: Vec::new(),
            has_ended: false,
        }
    }

    /// Takes `today` for the current date, from which stamps without a year get theirs.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn as_of(mut self, today: jiff::civil::Date) -> Self {
        self.timeline.clock.as_of = Some(today);
        self
    }

    /// Names the zone of stamps that need one to become instants, as [`RuleSet::zone`](crate::RuleSet::zone) does.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn zone(mut self, zone: jiff::tz::TimeZone) -> Self {
        self.timeline.clock.zone = Some(zone);
        self
    }

    /// Takes the open record for complete, and gives the next item. Call it until it gives `None`.
    ///
    /// A record of several lines is complete when the next one starts. A codec has no timer, so
    /// call this through `decoder_mut` when a stream has been quiet for long enough.
    pub fn flush(&mut self) -> Option<Result<T::Record, RecordError>> {
        if self.ready.is_empty() {
            self.decoder.flush(&mut self.batch);
            self.take_batch(Then::Quiet);
        }
        self.ready.pop_front()
    }

    /// The warnings about the input since the last call. At most 1,024 are kept.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        mem::take(&mut self.warnings)
    }

    fn take_batch(&mut self, then: Then) {
        let Self { batch, stage, timeline, ready, warnings, .. } = self;
        let mut add = |line: u64, parsed: Result<T::Record, _>| {
            ready.push_back(parsed.map_err(|reason| RecordError::unmatched(None, line, reason)));
        };
        if let Some(stage) = stage {
            for line in batch.lines() {
                let arrived = Arrived { line, keep: |text| Cow::Owned(text.into()) };
                stage.feed(arrived, timeline, &mut test::<T::Record>);
            }
            if then != Then::More {
                stage.flush(then == Then::End, timeline);
            }
            let items = stage.outcomes.drain(..).filter_map(record_of_outcome);
            items.for_each(|(line, parsed)| add(line, parsed));
        } else {
            let lines = batch.lines().filter(|line| !line.is_blank());
            lines.for_each(|line| add(line.number(), record_of_line(line, timeline)));
        }
        warnings.extend_from_slice(batch.warnings());
        warnings.append(&mut timeline.take_warnings(None));
        warnings.truncate(MAX_WARNINGS);
    }
}

/// What comes after a batch.
#[derive(Clone, Copy, PartialEq)]
enum Then {
    More,
    Quiet,
    End,
}

fn test<R: OwnedRecord>(fields: &Fields<'_, '_>) -> Result<(), ConversionError> {
    R::from_fields(fields.found.rule, fields).map(drop)
}

impl<T: Reportable<Record: OwnedRecord>> codec::Decoder for Codec<T> {
    type Item = Result<T::Record, RecordError>;
    type Error = InputError;

    fn decode(&mut self, bytes: &mut BytesMut) -> Result<Option<Self::Item>, InputError> {
        while self.ready.is_empty() && !bytes.is_empty() {
            let length = bytes.len().min(MOST_FED);
            let fed = self.decoder.feed(&bytes[..length], &mut self.batch);
            bytes.advance(length);
            // A file that is being written may go on after its end.
            self.has_ended = false;
            fed?;
            self.take_batch(Then::More);
        }
        Ok(self.ready.pop_front())
    }

    fn decode_eof(&mut self, bytes: &mut BytesMut) -> Result<Option<Self::Item>, InputError> {
        if let Some(item) = self.decode(bytes)? {
            return Ok(Some(item));
        }
        if !mem::replace(&mut self.has_ended, true) {
            self.decoder.finish(&mut self.batch)?;
            self.take_batch(Then::End);
        }
        Ok(self.ready.pop_front())
    }
}

impl<T: Reportable, R: ToLine> codec::Encoder<R> for Codec<T> {
    type Error = io::Error;

    fn encode(&mut self, record: R, bytes: &mut BytesMut) -> io::Result<()> {
        let line = record.to_string();
        record.check_line(&line).map_err(|it| io::Error::new(io::ErrorKind::InvalidInput, it))?;
        // Reading passes over blank lines, and takes NULs and terminal sequences out.
        if trim(&line).is_empty() || line.contains(['\0', '\x1b']) {
            let reason =
                "the record's line is blank or has a NUL or an escape, which reading would drop";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, reason));
        }
        bytes.extend_from_slice(line.as_bytes());
        // Only a blank line parts one paragraph from the next.
        bytes.extend_from_slice(if matches!(R::FRAMING, RecordStart::Paragraph) {
            b"\n\n"
        } else {
            b"\n"
        });
        Ok(())
    }
}

impl<T: Reportable<Record: OwnedRecord>> Default for Codec<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Reportable> fmt::Debug for Codec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec").field("options", &self.decoder.options).finish_non_exhaustive()
    }
}
