//! The strokes that reports are drawn with. Every line is printable and fits 80 columns.

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use statistician::{Number, Summary};
use statistician_syntax::caret;

use crate::failure::grouped;

pub const WIDTH: usize = 80;
pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const INK: Style = AnsiColor::Cyan.on_default();

pub struct Canvas {
    text: String,
    has_colour: bool,
}

impl Canvas {
    /// Colour is for a standard output that is a terminal, unless `NO_COLOR` is set.
    pub fn new(is_standard_output: bool) -> Self {
        let has_colour =
            is_standard_output && AutoStream::choice(&std::io::stdout()) != ColorChoice::Never;
        Self { text: String::new(), has_colour }
    }

    pub fn line(&mut self, parts: &[(Style, &str)]) {
        let used =
            parts.iter().rposition(|part| !part.1.trim().is_empty()).map_or(0, |last| last + 1);
        let mut room = WIDTH;
        for (index, (style, text)) in parts[..used].iter().enumerate() {
            let text = caret::head(if index + 1 == used { text.trim_end() } else { text }, room);
            let style = if self.has_colour { *style } else { PLAIN };
            self.text += &format!("{style}{text}{style:#}");
            room = room.saturating_sub(caret::width(&text));
            if room == 0 {
                break;
            }
        }
        self.text.push('\n');
    }

    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.text).into_bytes()
    }
}

/// The columns that text would take, as far as a line goes.
pub fn width(text: &str) -> usize {
    caret::width(&caret::head(text, WIDTH))
}

/// Printable text, cut or padded to exactly `columns`.
pub fn cell(text: &str, columns: usize) -> String {
    let shown = caret::head(text, columns.max(1));
    let padding = " ".repeat(columns.saturating_sub(caret::width(&shown)));
    shown + &padding
}

/// A bar that is `columns` long for `most`, and never empty for more than nothing.
pub fn bar(count: u64, most: u64, columns: usize) -> String {
    let eighths = (count as f64 / most.max(1) as f64 * (columns * 8) as f64).ceil() as usize;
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

/// A figure in a few characters.
pub fn short(figure: f64) -> String {
    let size = figure.abs();
    let unit = [(1e12, "T"), (1e9, "G"), (1e6, "M")].into_iter().find(|unit| size >= unit.0);
    let (scaled, suffix) = unit.map_or((figure, ""), |(scale, suffix)| (figure / scale, suffix));
    let digits = match scaled.abs() {
        _ if size >= 1e15 || size != 0.0 && size < 1e-3 => return format!("{figure:.2e}"),
        100.0.. => return grouped(scaled.round()) + suffix,
        10.0.. => format!("{scaled:.1}"),
        1.0.. => format!("{scaled:.2}"),
        _ => format!("{scaled:.4}"),
    };
    digits.trim_end_matches('0').trim_end_matches('.').to_owned() + suffix
}

/// A whole number in full while it has up to 19 digits.
pub fn exact(number: Number) -> String {
    if number.is_integer() && number.to_f64().abs() < 1e19 {
        grouped(number)
    } else {
        short(number.to_f64())
    }
}

/// The spread of the values from least to greatest, and whether the scale is logarithmic.
pub fn histogram(summary: &Summary, columns: usize) -> Option<(String, bool)> {
    const SAMPLES: u32 = 500;
    let (min, median, max) =
        (summary.quantile(0.0)?, summary.quantile(0.5)?, summary.quantile(1.0)?);
    let is_logarithmic = min >= 0.0 && max - min > 50.0 * (median - min) && max > 50.0 * min;
    let floor = if min > 0.0 { 0.0 } else { (max / 1e6).min(1.0) };
    let scale = |value: f64| if is_logarithmic { (value + floor).ln() } else { value };
    let mut heights = vec![0_u32; columns];
    for value in
        (0..=SAMPLES).filter_map(|sample| summary.quantile(f64::from(sample) / f64::from(SAMPLES)))
    {
        let place = (scale(value) - scale(min)) / (scale(max) - scale(min)) * columns as f64;
        heights[(place as usize).min(columns - 1)] += 1;
    }
    let tallest = *heights.iter().max()?;
    let block = |height: &u32| {
        [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][(height * 8).div_ceil(tallest) as usize]
    };
    Some((heights.iter().map(block).collect(), is_logarithmic))
}
