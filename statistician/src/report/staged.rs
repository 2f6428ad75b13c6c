//! Feeds the ordered stage from an input that may be live, or be one file after another.

use std::borrow::Cow;
use std::io::Read;
use std::thread;
use std::time::Instant;

use crate::convert::Timeline;
use crate::derived::stage::{Arrived, Stage, Test};
use crate::input::reader::{Arrival, POLL, QUIET};
use crate::input::{Batch, InputError, Lines, Warning};
use crate::rules::RuleSet;

pub(super) struct Staged {
    pub stage: Stage<'static>,
    pub warnings: Vec<Warning>,
    test: Test,
    batch: Batch,
    quiet_since: Option<Instant>,
}

impl Staged {
    /// `None` where each line is a record of its own.
    pub fn new<R>(rules: &'static RuleSet, lines: &Lines<R>, test: Test) -> Option<Box<Self>> {
        rules.matcher().has_roles.then(|| {
            let stage = Stage::new(rules, lines.decoder.options.max_line, test);
            Box::new(Self {
                stage,
                warnings: Vec::new(),
                test,
                batch: Batch::default(),
                quiet_since: None,
            })
        })
    }

    /// Waits a moment for more lines. Returns false at the end. There may be outcomes in any case.
    pub fn advance<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        timeline: &mut Timeline,
    ) -> Result<bool, InputError> {
        let arrival = lines.poll_batch(&mut self.batch, POLL);
        if let (Ok(Arrival::Quiet), Some(_)) = (&arrival, lines.followed_until()) {
            thread::sleep(POLL);
        }
        self.take(arrival, timeline)
    }

    fn take(
        &mut self,
        arrival: Result<Arrival, InputError>,
        timeline: &mut Timeline,
    ) -> Result<bool, InputError> {
        match arrival {
            Ok(Arrival::Lines) => {
                self.quiet_since = None;
                self.warnings.extend_from_slice(self.batch.warnings());
                for line in self.batch.lines() {
                    let arrived = Arrived { line, keep: |text| Cow::Owned(text.into()) };
                    self.stage.feed(arrived, timeline, &mut self.test);
                }
            }
            Ok(Arrival::Quiet) => {
                if self.quiet_since.get_or_insert_with(Instant::now).elapsed() >= QUIET {
                    self.stage.flush(false, timeline);
                }
            }
            Ok(Arrival::NextFile | Arrival::End) | Err(_) => self.stage.flush(true, timeline),
        }
        arrival.map(|arrival| !matches!(arrival, Arrival::End))
    }
}
