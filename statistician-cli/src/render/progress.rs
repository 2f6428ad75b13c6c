//! A progress bar on a terminal, for runs that take long enough to need one.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::failure::say;

const PATIENCE: Duration = Duration::from_millis(700);

pub struct Progress {
    bar: ProgressBar,
    /// When to show the bar, until it is shown.
    due: Option<Instant>,
}

impl Progress {
    /// `total` is the bytes of all inputs, where that is known.
    pub fn new(total: Option<u64>, is_wanted: bool) -> Self {
        let template = match total {
            Some(_) => "{wide_bar} {bytes}/{total_bytes}, {eta} left",
            None => "{spinner} {bytes}, {bytes_per_sec}",
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        Self {
            bar,
            due: (is_wanted && io::stderr().is_terminal()).then(|| Instant::now() + PATIENCE),
        }
    }

    pub fn advance_to(&mut self, bytes: u64) {
        self.bar.set_position(bytes);
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }

    pub fn say(&self, message: impl Display) {
        self.bar.suspend(|| say(message));
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}
