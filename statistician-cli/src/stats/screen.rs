//! A table that is drawn again in its place on the terminal.

use statistician::LineCounts;
use terminal_size::{Height, Width, terminal_size_of};

use super::draw::Canvas;
use crate::failure::{Outcome, said};
use crate::output::Output;

#[derive(Default)]
pub struct Screen {
    /// What the last table was drawn for. While that stays the same, nothing is done.
    shown: Option<(LineCounts, Option<(Width, Height)>)>,
    rows: usize,
    /// The number of messages before the last table.
    messages: usize,
}

impl Screen {
    pub fn redraw(
        &mut self,
        counts: LineCounts,
        output: &mut Output,
        draw: impl FnOnce(&mut Canvas),
    ) -> Outcome<()> {
        let size = terminal_size_of(std::io::stdout());
        if self.shown.replace((counts, size)) == Some((counts, size)) {
            return Ok(());
        }
        let mut canvas = Canvas::new(true);
        draw(&mut canvas);
        // What has scrolled out of sight could not be erased.
        let room = size.map_or(usize::MAX, |(_, Height(rows))| usize::from(rows).saturating_sub(2));
        let table = canvas.into_text();
        let mut rows: Vec<_> = table.split_inclusive('\n').collect();
        if rows.len() > room {
            rows.splice(room.., ["… Ctrl-C for all\n"]);
        }
        let text = self.erasure() + &rows.concat();
        (self.rows, self.messages) = (rows.len(), said());
        output.send(text.as_bytes())
    }

    /// What removes the last table, unless a message has been printed below it.
    pub fn erasure(&self) -> String {
        match self.rows > 0 && self.messages == said() {
            true => format!("\x1b[{}F\x1b[J", self.rows),
            false => String::new(),
        }
    }
}
