//! The batches of all logs from one place: in turn, and then from whichever followed log has some.

use std::collections::{HashMap, VecDeque};
use std::sync::atomic::Ordering;
use std::thread;
use std::time::{Duration, Instant};

use super::event::LogWarning;
use super::folder::Listings;
use super::opener::{LogLines, Opener, open_files_allowed};
use super::set::{Log, Logs};
use crate::input::{Arrival, Batch, InputError, Lines, POLL, QUIET};

/// The batches that a busy log gives before the other followed ones are looked at.
const BATCHES_A_TURN: usize = 64;

/// What has come from the logs. Each number is the index of a log.
pub(crate) enum Step {
    /// The batch has its next lines.
    Lines(usize),
    /// It has ended or been stopped, or its file has been rotated.
    End(usize),
    /// It cannot be read any further.
    Failed(usize, InputError),
    Warning(LogWarning),
    /// It has had no line for a second.
    Idle(usize),
    /// All followed logs are quiet.
    Quiet,
}

pub(crate) struct Source<'l> {
    logs: &'l mut [Log],
    pub(super) opener: Opener,
    /// Makes each log's lines ready for their reader, such as by framing them.
    prepare: &'l (dyn Fn(usize, &mut LogLines) + Sync),
    /// The logs that are read once and have not been opened, and the one that has.
    waiting: VecDeque<usize>,
    current: Option<(usize, LogLines)>,
    /// The one in front has its turn.
    followed: VecDeque<Followed>,
    /// The batches of this turn, the logs in a row that have had nothing, and since when.
    batches: usize,
    quiet_logs: (usize, Instant),
    /// The wait that is due before the logs are looked at again.
    pause: Duration,
    steps: VecDeque<Step>,
    /// Whether the reader holds lines back, and so has to hear of a quiet log.
    pub tells_idle: bool,
    /// Whether it has to hear of one that trickles too, as a table that waits for more rows does.
    pub tells_slow: bool,
    /// When each log that has not been called idle last had lines, or else first had.
    last_lines: HashMap<usize, Instant>,
}

struct Followed {
    log: usize,
    lines: LogLines,
    is_pipe: bool,
    /// Whether it has ever been read to its end.
    has_caught_up: bool,
}

impl<'l> Source<'l> {
    pub fn new(
        logs: &'l mut Logs,
        prepare: &'l (dyn Fn(usize, &mut LogLines) + Sync),
        ends_at_stop: bool,
    ) -> Self {
        let (is_followed, warnings) = logs.followed();
        let mut source = Self {
            opener: Opener::new(logs, ends_at_stop),
            prepare,
            waiting: (0..is_followed.len()).filter(|log| !is_followed[*log]).collect(),
            logs: &mut logs.logs,
            current: None,
            followed: VecDeque::new(),
            batches: 0,
            quiet_logs: (0, Instant::now()),
            pause: Duration::ZERO,
            tells_idle: false,
            tells_slow: false,
            last_lines: HashMap::new(),
            steps: warnings.into_iter().map(Step::Warning).collect(),
        };
        // Before anything is read, so that they know what has been rotated since.
        let (listings, may_stay_open) = (Listings::default(), open_files_allowed());
        for log in (0..is_followed.len()).filter(|log| is_followed[*log]) {
            let own = &mut source.logs[log];
            let (is_pipe, keeps_open) = (own.size.is_none(), source.followed.len() < may_stay_open);
            let opened = match is_pipe {
                true => source.opener.open(own).map(Lines::live),
                false => source.opener.follow(own, &listings, keeps_open),
            };
            match opened {
                Ok(mut lines) => {
                    prepare(log, &mut lines);
                    source.followed.push_back(Followed {
                        log,
                        lines,
                        is_pipe,
                        has_caught_up: false,
                    });
                }
                Err(error) => source.end(log, Err(error)),
            }
        }
        source
    }

    /// Waits for the next step, and gives `None` once all logs have ended.
    pub fn next(&mut self, batch: &mut Batch) -> Option<Step> {
        loop {
            if let Some(step) = self.steps.pop_front() {
                *batch = Batch::default();
                return Some(step);
            }
            if let Some((log, lines)) = &mut self.current {
                let log = *log;
                match lines.poll_batch(batch, POLL) {
                    Ok(Arrival::Lines) => return Some(self.lines_of(log)),
                    Ok(Arrival::Quiet | Arrival::NextFile) => self.check_idle(log),
                    ended @ (Ok(Arrival::End) | Err(_)) => {
                        self.current = None;
                        self.end(log, ended.map(drop));
                    }
                }
            } else if let Some(log) = self.waiting.pop_front() {
                self.open(log);
            } else if self.followed.is_empty() {
                return None;
            } else if let Some(log) = self.poll(batch) {
                return Some(self.lines_of(log));
            }
        }
    }

    /// The bytes of all logs so far.
    #[cfg(feature = "store")]
    pub fn bytes(&self) -> u64 {
        self.opener.bytes.load(Ordering::Relaxed)
    }

    /// Reads no more of a log.
    #[cfg(feature = "store")]
    pub fn give_up(&mut self, log: usize) {
        self.current.take_if(|current| current.0 == log);
        self.followed.retain(|followed| followed.log != log);
    }

    fn open(&mut self, log: usize) {
        if self.opener.is_stopped() {
            return;
        }
        let may_wait = self.logs[log].may_wait();
        match self.opener.open(&mut self.logs[log]) {
            Ok(mut lines) => {
                (self.prepare)(log, &mut lines);
                let is_live = may_wait && (lines.is_framed() || self.tells_idle);
                self.current = Some((log, if is_live { lines.live() } else { lines }));
            }
            Err(error) => self.end(log, Err(error)),
        }
    }

    /// Looks at the followed log whose turn it is, and gives its index if that has filled the batch.
    fn poll(&mut self, batch: &mut Batch) -> Option<usize> {
        let (count, is_stopped) = (self.followed.len(), self.opener.is_stopped());
        let front = self.followed.front_mut()?;
        // A pipe can end the pause as soon as it has something.
        let pause = if is_stopped { POLL } else { std::mem::take(&mut self.pause) };
        if !front.is_pipe && !is_stopped {
            thread::sleep(pause);
        }
        let log = front.log;
        if is_stopped && count > 1 && !front.has_caught_up && !front.is_pipe {
            // The run would not end soon if each of many logs were still read.
            self.followed.pop_front();
            self.end(log, Ok(()));
            return None;
        }
        match front.lines.poll_batch(batch, pause) {
            Ok(Arrival::Lines) => {
                (self.batches, self.quiet_logs) = (self.batches + 1, (0, Instant::now()));
                if self.batches == BATCHES_A_TURN {
                    self.pass_turn();
                }
                return Some(log);
            }
            Ok(Arrival::NextFile) => self.steps.push_back(Step::End(log)),
            Ok(Arrival::Quiet) => {
                front.has_caught_up = true;
                self.check_idle(log);
                self.pass_turn();
                self.note_quiet();
            }
            ended @ (Ok(Arrival::End) | Err(_)) => {
                self.followed.pop_front();
                self.end(log, ended.map(drop));
            }
        }
        None
    }

    fn lines_of(&mut self, log: usize) -> Step {
        if self.tells_idle && !(self.tells_slow && self.last_lines.contains_key(&log)) {
            self.last_lines.insert(log, Instant::now());
        }
        Step::Lines(log)
    }

    fn check_idle(&mut self, log: usize) {
        if self.last_lines.get(&log).is_some_and(|last| last.elapsed() >= QUIET) {
            self.last_lines.remove(&log);
            self.steps.push_back(Step::Idle(log));
        }
    }

    fn pass_turn(&mut self) {
        self.batches = 0;
        self.followed.rotate_left(1);
    }

    fn note_quiet(&mut self) {
        self.quiet_logs.0 += 1;
        if self.quiet_logs.0 >= self.followed.len() {
            // So that very many quiet logs take only a small part of a core.
            let looking = self.quiet_logs.1.elapsed();
            self.pause = (4 * looking).clamp(POLL, QUIET);
            self.quiet_logs = (0, Instant::now() + self.pause);
            let pipe = self.followed.iter().position(|log| log.is_pipe);
            self.followed.rotate_left(pipe.unwrap_or(0));
            self.steps.push_back(Step::Quiet);
        }
    }

    fn end(&mut self, log: usize, how: Result<(), InputError>) {
        let own = &self.logs[log];
        if self.opener.has_cut_line.load(Ordering::SeqCst) && own.size.is_none() && how.is_err() {
            self.steps.push_back(Step::Warning(LogWarning::Unended(own.path.clone())));
        }
        match how.map_or_else(|error| self.opener.pass_over(own, error), |()| Ok(None)) {
            Ok(Some(skipped)) => self.steps.push_back(Step::Warning(skipped)),
            Ok(None) => self.steps.push_back(Step::End(log)),
            Err(error) => self.steps.push_back(Step::Failed(log, error)),
        }
    }
}
