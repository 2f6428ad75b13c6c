//! Lines, bars and histograms for reports. Every line is printable and fits the terminal.

use std::ops::RangeInclusive;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use statistician::text::{printable, truncate, width};
use statistician::{Level, Summary};
use terminal_size::{Width, terminal_size_of};

pub const DEFAULT_WIDTH: usize = 80;
/// No table fits fewer columns, and more would only be padding.
const WIDTHS: RangeInclusive<usize> = 20..=1000;
pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const ACCENT: Style = AnsiColor::Cyan.on_default();

/// These are among the terminal's own colours, so they suit a dark one and a light one.
pub fn level_style(level: Level) -> Style {
    match level {
        Level::Trace | Level::Debug => FAINT,
        Level::Info => AnsiColor::Green.on_default(),
        Level::Notice => ACCENT,
        Level::Warn => AnsiColor::Yellow.on_default().bold(),
        Level::Error => AnsiColor::Red.on_default().bold(),
        Level::Fatal => AnsiColor::Magenta.on_default().bold(),
    }
}

pub struct Canvas {
    text: String,
    has_colour: bool,
    pub width: usize,
}

impl Canvas {
    /// Colour is for a standard output that is a terminal, unless `NO_COLOR` is set.
    ///
    /// The width is that terminal's, or else what `COLUMNS` says. A file always has the default.
    pub fn new(is_standard_output: bool) -> Self {
        let has_colour =
            is_standard_output && AutoStream::choice(&std::io::stdout()) != ColorChoice::Never;
        let of_terminal = terminal_size_of(std::io::stdout()).map(|(Width(width), _)| width.into());
        let named = || std::env::var("COLUMNS").ok()?.parse().ok().filter(|width| *width > 0);
        let width = of_terminal.or_else(named).filter(|_| is_standard_output);
        let width = width.unwrap_or(DEFAULT_WIDTH).clamp(*WIDTHS.start(), *WIDTHS.end());
        Self { text: String::new(), has_colour, width }
    }

    pub fn text_of(is_standard_output: bool, draw: impl FnOnce(&mut Self)) -> String {
        let mut canvas = Self::new(is_standard_output);
        draw(&mut canvas);
        canvas.text
    }

    /// Cuts text into printable lines, between words where it can. The first line starts in one
    /// column, and the later ones in another.
    pub fn fold(&self, text: &str, first: usize, later: usize) -> Vec<String> {
        const MAX_LINES: usize = 4;
        let (text, mut lines) = (printable(text), Vec::new());
        let mut rest = text.trim();
        loop {
            let room =
                self.width.saturating_sub(if lines.is_empty() { first } else { later }).max(1);
            if width(rest) <= room || lines.len() + 1 == MAX_LINES {
                lines.push(rest.to_owned());
                return lines;
            }
            let fitting = rest
                .char_indices()
                .map(|it| it.0)
                .take_while(|end| width(&rest[..*end]) <= room)
                .last();
            let end = fitting.unwrap_or(0);
            let end = rest[..rest.ceil_char_boundary(end + 1)]
                .rfind(' ')
                .filter(|gap| 2 * gap > end)
                .unwrap_or(end);
            lines.push(rest[..end].to_owned());
            rest = rest[end..].trim_start();
        }
    }

    /// Whether standard output is to have colour.
    pub fn has_colour(&self) -> bool {
        self.has_colour
    }

    pub fn line(&mut self, parts: &[(Style, &str)]) {
        let used =
            parts.iter().rposition(|part| !part.1.trim().is_empty()).map_or(0, |last| last + 1);
        let mut room = self.width;
        for (index, (style, text)) in parts[..used].iter().enumerate() {
            let text = truncate(if index + 1 == used { text.trim_end() } else { text }, room);
            let style = if self.has_colour && !text.is_empty() { *style } else { PLAIN };
            self.text += &format!("{style}{text}{style:#}");
            room = room.saturating_sub(width(&text));
            if room == 0 {
                break;
            }
        }
        self.text.push('\n');
    }

    /// A strong name and then text, which goes on over further lines so that no figure is cut.
    pub fn wrapped(&mut self, indent: &str, name: &str, style: Style, text: &str) {
        let name = truncate(name, self.width * 2 / 3);
        let (mut indent, mut name, mut rest) = (indent.to_owned(), &*name, text);
        while !rest.is_empty() {
            let room = self.width.saturating_sub(indent.len() + width(name));
            let fits = |end: &usize| *end > 0 && width(&rest[..*end]) <= room;
            // A figure stays beside its name if it can.
            let last_break = |gap: &str, kept: usize| {
                rest.match_indices(gap).map(|(at, _)| at + kept).filter(fits).last()
            };
            let end = (Some(rest.len()).filter(fits))
                .or_else(|| last_break(", ", 1).max(last_break("; ", 1)).max(last_break("  ", 0)))
                .or_else(|| last_break(" ", 0))
                .unwrap_or(if name.is_empty() { rest.len() } else { 0 });
            self.line(&[(PLAIN, &indent), (STRONG, name), (style, &rest[..end])]);
            indent += if name.is_empty() { "" } else { "  " };
            (name, rest) = ("", rest[end..].trim_start());
        }
    }

    pub fn note(&mut self, text: &str) {
        self.wrapped("", "", FAINT, text);
    }

    /// The columns that text would take, as far as a line goes.
    pub fn width_of(&self, text: &str) -> usize {
        width(&truncate(text, self.width))
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

/// Printable text, cut or padded to exactly `columns`.
pub fn cell(text: &str, columns: usize) -> String {
    let shown = truncate(text, columns.max(1));
    let padding = " ".repeat(columns.saturating_sub(width(&shown)));
    shown + &padding
}

/// A bar that is `columns` long for `most`, and never empty for more than nothing.
pub fn bar(figure: f64, most: f64, columns: usize) -> String {
    let eighths = (figure / most.max(f64::MIN_POSITIVE) * (columns * 8) as f64).ceil() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}

/// Never `0.0%` for some, nor `100.0%` for less than all.
pub fn percent(part: u64, whole: u64) -> String {
    match part as f64 * 100.0 / whole.max(1) as f64 {
        0.0..0.05 if part > 0 => "<0.1%".into(),
        99.95.. if part < whole => ">99.9%".into(),
        share => format!("{share:.1}%"),
    }
}

/// The spread of the values from least to greatest, and whether the scale is logarithmic.
pub fn spread(summary: &Summary, columns: usize) -> Option<(Vec<u64>, bool)> {
    const SAMPLES: u32 = 500;
    let (min, median, max) =
        (summary.quantile(0.0)?, summary.quantile(0.5)?, summary.quantile(1.0)?);
    let is_logarithmic = min >= 0.0 && max - min > 50.0 * (median - min) && max > 50.0 * min;
    let floor = if min > 0.0 { 0.0 } else { (max / 1e6).min(1.0) };
    let scale = |value: f64| if is_logarithmic { (value + floor).ln() } else { value };
    let mut heights = vec![0_u64; columns];
    for value in
        (0..=SAMPLES).filter_map(|sample| summary.quantile(f64::from(sample) / f64::from(SAMPLES)))
    {
        let place = (scale(value) - scale(min)) / (scale(max) - scale(min)) * columns as f64;
        heights[(place as usize).min(columns - 1)] += 1;
    }
    Some((heights, is_logarithmic))
}

/// A chart of one line, in which only nothing is blank.
pub fn blocks(heights: &[u64]) -> String {
    let tallest = heights.iter().copied().max().unwrap_or(0).max(1);
    let block = |height: &u64| {
        [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][(height * 8).div_ceil(tallest) as usize]
    };
    heights.iter().map(block).collect()
}
