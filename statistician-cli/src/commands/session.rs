//! What every command that reads logs does around the reading: it opens its outputs, passes on
//! warnings and unmatched lines, and ends with a status.

use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;
use statistician::logs::{Entry, Event, LogWarning};
use statistician::text::{counted, grouped};
use statistician::{Book, Line, LineCounts, Logs};

use crate::args::{Reading, STANDARD};
use crate::failure::{Failure, Outcome, Verdict, say};
use crate::render::output::{Output, signals};
use crate::render::progress::Progress;
use crate::render::records::{push_announcement, push_record_text};

pub struct Session {
    /// The name of each log, as records give it.
    pub files: Vec<String>,
    pub counts: LineCounts,
    pub progress: Progress,
    pub unmatched: Option<Output>,
    /// Whether unmatched lines go to standard error, for want of another place.
    pub announces: bool,
    pub new_columns: NewColumns,
    /// The logs and the rules.
    inputs: Vec<PathBuf>,
    is_strict: bool,
    /// Whether a group has passed `--fail-if`.
    pub has_failed: bool,
}

/// What becomes of a table's columns that only a later header has.
#[derive(Clone, Copy, PartialEq)]
pub enum NewColumns {
    /// Or else, nobody has asked for them.
    Written,
    LeftOut,
    /// The output's columns are fixed.
    Refused,
}

impl Session {
    /// `output` is where results go. `streams` says that they do so while the logs are read.
    pub fn start(
        logs: &Logs,
        rules: Option<&Path>,
        reading: &Reading,
        output: Option<&Path>,
        streams: bool,
    ) -> Outcome<(Self, Output)> {
        let inputs: Vec<PathBuf> = logs.paths().chain(rules).map(Path::to_owned).collect();
        let create = |path: &Path| protect(&inputs, path).and_then(|()| Output::create(path));
        let path = output.unwrap_or(STANDARD.as_ref());
        let mut output = create(path)?;
        if let Some(unmatched) = &reading.unmatched {
            refuse_same_file(unmatched, path, "the output")?;
        }
        let mut unmatched = reading.unmatched.as_deref().map(create).transpose()?;
        if let Some(unmatched) = &mut unmatched {
            (output.may_close, unmatched.may_close) = (unmatched.is_pending(), output.is_pending());
        }
        // There is nothing left to cut short by then.
        output.may_close |= !streams;
        let session = Self {
            files: logs.paths().map(|path| path.to_string_lossy().into_owned()).collect(),
            counts: LineCounts::default(),
            progress: Progress::new(logs.total_bytes(), !(streams && output.is_terminal)),
            unmatched,
            announces: false,
            new_columns: NewColumns::Written,
            inputs,
            is_strict: reading.strict,
            has_failed: false,
        };
        Ok((session, output))
    }

    /// Refuses to write to one of the logs, or the rules, under any name.
    pub fn protect(&self, output: &Path) -> Outcome<()> {
        protect(&self.inputs, output)
    }

    /// Has the reading go on as the logs grow, until Ctrl-C. `announces` sends unmatched lines to
    /// standard error, unless they have a file.
    pub fn follow(&mut self, logs: Logs, announces: bool) -> Outcome<Logs> {
        (self.progress, self.announces) = (Progress::new(None, false), announces);
        until_interrupted(logs.follow())
    }

    /// Has `work` add each line to a part, in several threads, and gives the parts to `finish` in order.
    pub fn read<Part: Default + Send>(
        &mut self,
        book: &Book,
        logs: &mut Logs,
        work: impl Fn(&mut Part, Entry<'_>) + Sync,
        mut finish: impl FnMut(&mut Part) -> Outcome<()> + Send,
    ) -> Outcome<()> {
        let read = logs.read(book, work, |event| match event.into_part() {
            Ok(part) => finish(part),
            Err(event) => self.observe(event),
        });
        self.after_reading(logs, read)
    }

    pub fn observe(&mut self, event: Event<'_>) -> Outcome<()> {
        match event {
            Event::Unmatched(log, lines) => return self.keep_unmatched(log, lines),
            Event::Warning(warning @ LogWarning::NewColumns(..)) => match self.new_columns {
                NewColumns::Written => {}
                NewColumns::LeftOut => {
                    self.progress.say(format_args!("warning: {warning}; they are left out"))
                }
                NewColumns::Refused => {
                    let help = "the columns of this output are fixed: write `--format jsonl`, or cut the log there";
                    return Err(Failure::with_help(warning, help));
                }
            },
            Event::Warning(warning) => self.warn(&warning),
            Event::Progress(progress) => self.progress.advance_to(progress.bytes),
            _ => {}
        }
        Ok(())
    }

    pub fn warn(&self, warning: &LogWarning) {
        let is_note = matches!(warning, LogWarning::Wrapped(_) | LogWarning::NotFollowed(..));
        self.progress.say(format_args!("{}: {warning}", if is_note { "note" } else { "warning" }));
    }

    pub fn wants_unmatched(&self) -> bool {
        self.announces || self.unmatched.is_some()
    }

    pub fn keep_unmatched(&mut self, log: usize, lines: &[Line<'_>]) -> Outcome<()> {
        let mut text = Vec::new();
        if let Some(output) = &mut self.unmatched {
            lines.iter().for_each(|line| push_record_text(*line, output.is_terminal, &mut text));
            return output.send(&text);
        } else if self.announces && !lines.is_empty() {
            lines.iter().for_each(|line| push_announcement(&self.files[log], *line, &mut text));
            self.progress.say(String::from_utf8_lossy(&text[..text.len() - 1]));
        }
        Ok(())
    }

    pub fn after_reading(&mut self, logs: &Logs, read: Outcome<()>) -> Outcome<()> {
        self.progress.clear();
        self.counts = logs.counts();
        read
    }

    /// Says how many lines were unmatched.
    pub fn report_unmatched(&self) {
        if let unmatched @ 1.. = self.counts.unmatched {
            let all = counted(self.counts.total(), "line");
            say(format_args!("{} of {all} unmatched", grouped(unmatched)));
        }
    }

    pub fn end(self, output: Output) -> Outcome {
        let verdict = self.verdict();
        self.unmatched.map_or(Ok(()), Output::commit)?;
        output.commit()?;
        Ok(verdict)
    }

    /// Gives a closed pipe the verdict of the lines so far.
    pub fn judge(&self, failure: Failure) -> Failure {
        match failure {
            Failure::ClosedPipe(_) => Failure::ClosedPipe(self.verdict()),
            other => other,
        }
    }

    fn verdict(&self) -> Verdict {
        if signals::is_interrupted() {
            return Verdict::Interrupted;
        }
        Verdict::good_if(!self.has_failed && (!self.is_strict || self.counts.unmatched == 0))
    }
}

/// Has Ctrl-C end the reading as if it had succeeded, and the run with status 130.
pub fn until_interrupted(logs: Logs) -> Outcome<Logs> {
    Ok(logs.stop_with(signals::stop_on_interrupt().map_err(Failure::new)?))
}

fn protect(inputs: &[PathBuf], output: &Path) -> Outcome<()> {
    let Some(written) = plain_file(output, Handle::stdout) else { return Ok(()) };
    match inputs.iter().find(|input| plain_file(input, Handle::stdin).as_ref() == Some(&written)) {
        Some(input) => Err(Failure::with_help(
            format_args!(
                "{}: refusing to overwrite an input",
                if output == STANDARD { input } else { output }.display()
            ),
            "write to another file",
        )),
        None => Ok(()),
    }
}

/// Refuses a file of unmatched lines that is also `other`.
pub fn refuse_same_file(unmatched: &Path, other: &Path, role: &str) -> Outcome<()> {
    match [unmatched, other].map(|path| plain_file(path, Handle::stdout)) {
        [Some(one), Some(other)] if one == other => Err(Failure::new(format_args!(
            "{}: --unmatched and {role} are the same file",
            unmatched.display()
        ))),
        _ => Ok(()),
    }
}

/// The identity of a plain file. Opening anything else could block, or consume it.
fn plain_file(path: &Path, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    let handle = if path == STANDARD {
        standard().ok()
    } else {
        path.is_file().then(|| Handle::from_path(path).ok())?
    };
    handle.filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
}
