//! Sends each line to the right type, and keeps what nothing matched.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::kinds::{Kinds, KindsFrom, OwnedKinds};
use super::push::{push_line, push_matched, push_row};
use super::reportable::Reportable;
use super::staged::Staged;
use super::unmatched::{LineCounts, Unmatched, add_block};
use crate::convert::{Clock, Timeline};
use crate::derived::stage::{Arrived, Outcome, Parts, Stage};
use crate::derived::{Fields, RecordStart};
use crate::explain::Mismatch;
use crate::input::{Boundary, InputError, Line, Lines, Warning, numbered_lines};
use crate::rules::RuleSet;

/// Adds the record of some lines.
type Push<'p, 't, K> = &'p dyn Fn(&Parts<'t>, &mut <K as Kinds>::Records) -> Result<(), Mismatch>;

/// Sends each line of a log to the first of its types that takes it, and keeps the rest.
///
/// `K` is one [`Reportable`] type, or a tuple of up to 16.
///
/// ```
/// use statistician::{Reportable, Reporter};
///
/// #[derive(Reportable)]
/// #[rule("<who> paid <sum:u32>")]
/// struct Payment;
///
/// #[derive(Reportable)]
/// #[rule("<who> left")]
/// struct Exit<'a> { who: &'a str }
///
/// let mut reporter = Reporter::<(Payment, Exit)>::new();
/// reporter.parse("ada paid 1,200\nbo waved\nada left\n");
/// assert_eq!(Payment::records(&reporter)[0].sum, 1200);
/// assert_eq!(Exit::records(&reporter)[0].who, "ada");
/// assert_eq!(reporter.unmatched()[0].number(), 2);
/// ```
pub struct Reporter<K: Kinds> {
    pub(super) records: K::Records,
    pub(super) unmatched: Vec<Unmatched>,
    pub(super) warnings: Vec<Warning>,
    pub(super) counts: LineCounts,
    pub(super) clock: Clock,
}

impl<K: Kinds> Reporter<K> {
    /// A reporter with no records.
    pub fn new() -> Self {
        Self::with_clock(Clock::default())
    }

    pub(super) fn with_clock(clock: Clock) -> Self {
        let (unmatched, warnings, counts) = Default::default();
        Self { records: K::no_records(), unmatched, warnings, counts, clock }
    }

    /// Takes `today` for the current date, from which stamps without a year get theirs.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn as_of(mut self, today: jiff::civil::Date) -> Self {
        self.clock.as_of = Some(today);
        self
    }

    /// Names the zone of stamps that need one to become instants, as [`RuleSet::zone`] does.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn zone(mut self, zone: jiff::tz::TimeZone) -> Self {
        self.clock.zone = Some(zone);
        self
    }

    /// Adds the records of a text. Its lines are numbered from 1.
    ///
    /// Lines end with LF, CRLF or CR, and a byte-order mark at their start is dropped. Records may
    /// borrow from the text, so it is not otherwise cleaned, and one of several lines keeps its
    /// line ends as they are.
    pub fn parse<'text>(&mut self, text: &'text str)
    where
        K: KindsFrom<'text>,
    {
        let mut timeline = Timeline::new(&self.clock);
        if Self::has_roles() {
            self.add_staged_text(text, &mut timeline);
        } else {
            self.add_text(text, &mut timeline);
        }
        self.warnings.append(&mut timeline.take_warnings(None));
    }

    pub(super) fn add_text<'text>(&mut self, text: &'text str, timeline: &mut Timeline)
    where
        K: KindsFrom<'text>,
    {
        match Self::boundary() {
            None => self.add_all(numbered_lines(text, 1), None, timeline),
            Some(boundary) => self.add_all(boundary.records(text), None, timeline),
        }
    }

    /// Whether records depend on the lines before them, which then have to be read in order.
    #[inline]
    pub(super) fn has_roles() -> bool {
        K::all_rules().matcher().has_roles
    }

    #[inline(never)]
    fn add_staged_text<'text>(&mut self, text: &'text str, timeline: &mut Timeline)
    where
        K: KindsFrom<'text>,
    {
        let (mut stage, first) = (
            Stage::new(K::all_rules(), usize::MAX, |fields| {
                push_row::<K>(&mut K::no_records(), fields)
            }),
            self.unmatched.len(),
        );
        let lines: &mut dyn Iterator<Item = Line<'text>> = match Self::boundary() {
            None => &mut numbered_lines(text, 1),
            Some(boundary) => &mut boundary.records(text),
        };
        let build = |parts: &Parts<'text>, records: &mut K::Records| {
            if matches!(K::RECORD_START, RecordStart::Table) {
                return parts.build(|text| text, &mut |fields| push_row::<K>(records, fields));
            }
            // Only the cells of a table are copied.
            let borrowed =
                |text: &Cow<'text, str>| if let Cow::Borrowed(text) = *text { text } else { "" };
            parts.build(borrowed, &mut |fields| push_matched::<K>(records, fields))
        };
        for line in lines {
            let test =
                &mut |fields: &Fields<'text, '_>| push_matched::<K>(&mut K::no_records(), fields);
            stage.feed(Arrived { line, keep: Cow::Borrowed }, timeline, test);
            self.add_outcomes(&mut stage, None, first, &build);
        }
        stage.flush(true, timeline);
        self.add_outcomes(&mut stage, None, first, &build);
    }

    /// The unmatched lines of this log start at the index `first`.
    fn add_outcomes<'t>(
        &mut self,
        stage: &mut Stage<'t>,
        path: Option<&Arc<Path>>,
        first: usize,
        build: Push<'_, 't, K>,
    ) {
        for outcome in stage.outcomes.drain(..) {
            match outcome {
                Outcome::Blank { lines } => self.counts.blank += lines,
                Outcome::Passed { lines } => self.counts.matched += lines,
                Outcome::Record(parts) if build(&parts, &mut self.records).is_ok() => {
                    self.counts.matched += parts.line_count();
                }
                Outcome::Record(parts) => {
                    self.counts.unmatched += parts.line_count();
                    add_block(&mut self.unmatched, first, &mut parts.lines(), path);
                }
                Outcome::Unmatched(kept, _) => {
                    self.counts.unmatched += kept.line().count;
                    self.unmatched.push(Unmatched::new(kept.line(), path));
                }
            }
        }
    }

    #[inline]
    pub(super) fn boundary() -> Option<&'static Boundary> {
        K::RECORD_START.boundary(K::all_rules())
    }

    /// Adds the records of a reader, which is decoded and cleaned as [`Lines`] describes.
    ///
    /// # Errors
    ///
    /// If reading fails or the input is not text. The records before that are kept.
    pub fn read(&mut self, reader: impl Read) -> Result<(), InputError>
    where
        K: OwnedKinds,
    {
        self.read_lines(Lines::new(reader))
    }

    /// As [`read`](Self::read), for a file.
    ///
    /// # Errors
    ///
    /// As `read`, or if the file cannot be opened.
    pub fn read_path(&mut self, path: impl AsRef<Path>) -> Result<(), InputError>
    where
        K: OwnedKinds,
    {
        self.read_lines(Lines::open(path)?)
    }

    /// As [`read`](Self::read), for lines with their own [`InputOptions`](crate::InputOptions).
    ///
    /// # Errors
    ///
    /// As `read`.
    pub fn read_lines(&mut self, mut lines: Lines<impl Read>) -> Result<(), InputError>
    where
        K: OwnedKinds,
    {
        let path = lines.path().map(Arc::from);
        let (mut batch, mut timeline) = (Default::default(), Timeline::new(&self.clock));
        lines.frame(Self::boundary());
        self.warnings.extend(lines.take_warnings());
        if let Some(mut staged) = Staged::new(K::all_rules(), &lines, |fields| {
            push_matched::<K>(&mut K::no_records(), fields)
        }) {
            let first = self.unmatched.len();
            loop {
                let goes_on = staged.advance(&mut lines, &mut timeline);
                self.add_outcomes(&mut staged.stage, path.as_ref(), first, &|parts, records| {
                    parts.build(|text| text, &mut |fields| push_matched::<K>(records, fields))
                });
                self.warnings.append(&mut staged.warnings);
                self.warnings.append(&mut timeline.take_warnings(path.as_deref()));
                if !goes_on? {
                    return Ok(());
                }
            }
        }
        while lines.next_batch(&mut batch)? {
            self.warnings.extend_from_slice(batch.warnings());
            self.add_all(batch.lines(), path.as_ref(), &mut timeline);
            self.warnings.append(&mut timeline.take_warnings(path.as_deref()));
        }
        Ok(())
    }

    pub(super) fn add_all<'text>(
        &mut self,
        lines: impl Iterator<Item = Line<'text>>,
        path: Option<&Arc<Path>>,
        timeline: &mut Timeline,
    ) where
        K: KindsFrom<'text>,
    {
        lines.for_each(|line| {
            if line.is_blank() {
                self.counts.blank += line.count;
            } else if line.flaw.is_none()
                && push_line::<K>(&mut self.records, line.text(), &timeline.clock).is_ok()
            {
                self.counts.matched += line.count;
                timeline.end_line(line.number, true);
            } else {
                timeline.end_line(line.number, false);
                self.counts.unmatched += line.count;
                self.unmatched.push(Unmatched::new(line, path));
            }
        });
    }

    /// The lines that no rule took, in order. Blank lines are not among them.
    pub fn unmatched(&self) -> &[Unmatched] {
        &self.unmatched
    }

    /// Why none of the reporter's types takes a line, or `None` if one does.
    pub fn mismatch<'text>(&self, line: &'text str) -> Option<Mismatch>
    where
        K: KindsFrom<'text>,
    {
        let attempts = push_line::<K>(&mut K::no_records(), line, &self.clock).err()?;
        Some(K::all_rules().mismatch(line, attempts))
    }

    /// What was wrong with input that could still be read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What became of all the lines so far.
    pub fn counts(&self) -> LineCounts {
        self.counts
    }

    /// The rules of all its types, in order.
    pub fn rules(&self) -> &'static RuleSet {
        K::all_rules()
    }

    /// Gives up its records: one `Vec` for each type, in a tuple if the types are.
    pub fn into_records(self) -> K::Records {
        self.records
    }
}

impl<T: Reportable> Reporter<T> {
    /// The records of a reporter of one type, in the order of their lines.
    pub fn records(&self) -> &[T::Record] {
        &self.records
    }
}

impl<K: Kinds> Default for Reporter<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Kinds<Records: Clone>> Clone for Reporter<K> {
    fn clone(&self) -> Self {
        let (unmatched, warnings) = (self.unmatched.clone(), self.warnings.clone());
        Self {
            records: self.records.clone(),
            unmatched,
            warnings,
            counts: self.counts,
            clock: self.clock.clone(),
        }
    }
}

impl<K: Kinds> fmt::Debug for Reporter<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reporter").field("counts", &self.counts).finish_non_exhaustive()
    }
}
