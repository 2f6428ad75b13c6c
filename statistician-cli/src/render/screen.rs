//! A table that is drawn again in its place on the terminal.

use std::time::{Duration, Instant};

use statistician::LineCounts;
use terminal_size::{Height, Width, terminal_size_of};

use super::canvas::Canvas;
use super::output::Output;
use crate::failure::{Outcome, said};

const HOME: &str = "\x1b[H";
const ERASE_ROW: &str = "\x1b[2K";
const ERASE_BELOW: &str = "\x1b[J";
const REDRAW_EVERY: Duration = Duration::from_secs(1);

pub struct Screen {
    /// Whether the last rows are kept where not all fit, as in a timeline.
    keeps_last: bool,
    /// What the last table was drawn for. While that stays the same, nothing is done.
    shown: Option<(LineCounts, Option<(Width, Height)>)>,
    rows: usize,
    /// The number of messages before the last table.
    messages: usize,
    looked: Instant,
}

impl Screen {
    pub fn new(keeps_last: bool) -> Self {
        Self { keeps_last, shown: None, rows: 0, messages: 0, looked: Instant::now() }
    }

    pub fn redraw(
        &mut self,
        counts: LineCounts,
        output: &mut Output,
        draw: impl FnOnce(LineCounts, &mut Canvas),
    ) -> Outcome<()> {
        if self.looked.elapsed() < REDRAW_EVERY {
            return Ok(());
        }
        self.looked = Instant::now();
        let size = terminal_size_of(std::io::stdout());
        let before = self.shown.replace((counts, size));
        if before == self.shown {
            return Ok(());
        }
        let mut canvas = Canvas::new(true);
        draw(counts, &mut canvas);
        // What has scrolled out of sight could not be erased.
        let room = size.map_or(usize::MAX, |(_, Height(rows))| usize::from(rows).saturating_sub(2));
        let table = canvas.into_text();
        let mut rows: Vec<_> = table.split_inclusive('\n').collect();
        if let over @ 1.. = rows.len().saturating_sub(room) {
            let first = if self.keeps_last { room.min(1) } else { room };
            rows.splice(first..first + over, ["… Ctrl-C for all\n"]);
        }
        // After a change of size, the terminal has moved the old rows.
        let is_resized = before.is_some_and(|before| before.1 != size);
        let mut text = if is_resized { format!("{HOME}{ERASE_BELOW}") } else { self.way_up() };
        // Row by row, since some terminals keep a copy of a screen that is erased at once.
        text.extend(rows.iter().flat_map(|row| [ERASE_ROW, row]).chain([ERASE_BELOW]));
        (self.rows, self.messages) = (rows.len(), said());
        output.send(text.as_bytes())
    }

    /// What removes the last table.
    pub fn erasure(&self) -> String {
        self.way_up() + if self.rows > 0 { ERASE_BELOW } else { "" }
    }

    /// What moves to the start of the last table, unless a message has been printed below it.
    fn way_up(&self) -> String {
        match self.rows > 0 && self.messages == said() {
            true => format!("\x1b[{}F", self.rows),
            false => String::new(),
        }
    }
}
