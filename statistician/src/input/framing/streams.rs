//! Which record a container's line can continue, where both its streams may have one open.
//!
//! A line goes to the open record of its own stream. If there is none, it goes to the latest record,
//! for a program may log an error to one stream and print its trace to the other.

use crate::input::boundary::{Boundary, Class};
use crate::input::framer::{Framer, Role};
use crate::input::line::Line;
use crate::input::origin::Origin;

/// A record that the other stream has interrupted stays open for this many lines from its start, and
/// for this many seconds from its last line. All later records wait for it.
pub(crate) const MAX_LINES_APART: u64 = 10_000;
const MAX_SECONDS_APART: u32 = 5;

/// The state between two lines. A log that is not a container's has only the first stream.
#[derive(Clone, Copy, Default)]
pub(crate) struct Streams {
    pub tracks: [Track; 2],
    /// The track of the last line that was not blank.
    pub latest: usize,
}

/// The records that start on one stream.
#[derive(Clone, Copy, Default)]
pub(crate) struct Track {
    pub framer: Framer,
    /// The line on which the last of them starts.
    pub start: u64,
    /// That of its last wrapped line.
    pub origin: Option<Origin>,
}

impl Track {
    /// Whether `line` comes too late for a record that has been interrupted.
    pub fn is_over_at(&self, line: Line<'_>) -> bool {
        let is_late =
            |last| line.origin.is_some_and(|now| now.seconds_after(last) > MAX_SECONDS_APART);
        line.number > self.start + MAX_LINES_APART || self.origin.as_ref().is_none_or(is_late)
    }
}

impl Streams {
    /// Goes on by a line that is not blank, after the blank ones of its stream. Gives its track, and
    /// what it is to the last record there.
    pub fn step<'b>(
        &mut self,
        boundary: &Boundary,
        limit: usize,
        blanks: impl Iterator<Item = Line<'b>>,
        line: Line<'_>,
    ) -> (usize, Role) {
        let interrupted = &mut self.tracks[1 - self.latest];
        if interrupted.framer.is_open() && interrupted.is_over_at(line) {
            *interrupted = Track::default();
        }
        let mut index = match line.origin.map(Origin::stream_index) {
            Some(own) if own == self.latest || self.tracks[own].framer.is_open() => own,
            Some(own) if line.is_too_long() || boundary.class(line.text) != Class::Other => own,
            _ => self.latest,
        };
        let track = &mut self.tracks[index];
        // One service does not go on with the record of another.
        if line
            .source()
            .is_some_and(|own| track.origin.as_ref().and_then(Origin::source) != Some(own))
        {
            track.framer.close();
        }
        for blank in blanks {
            track.framer.step(boundary, limit, blank);
        }
        let role = track.framer.step(boundary, limit, line);
        track.origin = line.origin.copied().or(track.origin);
        track.start = if role == Role::Starts { line.number } else { track.start };
        // No record goes on across a new one that has no stream.
        if line.origin.is_none() && role != Role::Continues {
            (self.tracks, index) = ([Track { origin: None, ..*track }, Track::default()], 0);
        }
        self.latest = index;
        (index, role)
    }
}
