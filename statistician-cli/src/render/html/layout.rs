//! What the template lays out.

use super::chart::Chart;

pub struct Tile {
    pub name: &'static str,
    pub figure: String,
    pub detail: String,
    pub class: &'static str,
}

pub struct Section {
    pub title: String,
    /// Its format, where there are several.
    pub format: Option<&'static str>,
    pub lead: String,
    pub body: Body,
    pub note: Option<String>,
    pub command: Option<String>,
}

pub enum Body {
    None,
    Chart(Box<Chart>),
    Table(Table),
    Fields(Vec<Card>),
}

pub struct Table {
    /// The name and the class of each column.
    pub head: Vec<(&'static str, &'static str)>,
    pub rows: Vec<Vec<Cell>>,
}

pub enum Cell {
    /// With what it is sorted by.
    Number(String, f64),
    /// With its class.
    Tag(String, &'static str),
    Bars(String),
    /// The pieces of a text between its stars, a remark, and what unfolds under it.
    Text(Vec<String>, Option<String>, Option<String>),
}

/// One field.
pub struct Card {
    pub name: String,
    pub remark: String,
    /// Each with its count, its share, the length of its bar in percent, and its class.
    pub values: Vec<(String, String, String, f64, &'static str)>,
    pub figures: Vec<(&'static str, String)>,
    /// The bars, and the labels at their left, middle and right.
    pub spread: Option<(String, [String; 3])>,
    pub command: String,
}
