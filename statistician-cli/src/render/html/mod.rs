//! `report`: one page of HTML that loads nothing. The template escapes all text.

mod chart;
mod sections;

use askama::Template;
use base64::Engine;
use sha2::{Digest, Sha256};
use statistician::LineCounts;
use statistician::insight::Survey;
use statistician::jiff::tz::TimeZone;

use sections::{Body, Cell, Section, Sections, Tile};

const MAX_BYTES: usize = 1_000_000;
const SCRIPT: &str = include_str!("report.js");

/// What a report is about.
pub struct Subject<'s> {
    pub survey: &'s Survey,
    pub zone: TimeZone,
    /// The logs as they were named, and each file among them.
    pub names: Vec<String>,
    pub files: &'s [String],
    pub counts: LineCounts,
    /// The first unmatched lines, each with the index of its file and its number.
    pub unmatched: &'s [(usize, u64, String)],
    /// Those that make another command read the same records.
    pub arguments: Vec<String>,
    /// Whether rules or a format have read the lines, as `stats` needs.
    pub has_fields: bool,
}

#[derive(Template)]
#[template(path = "report.html")]
struct Page {
    title: String,
    subtitle: String,
    tiles: Vec<Tile>,
    warnings: Vec<String>,
    sections: Vec<Section>,
    /// The policy allows this script and no other.
    script_hash: String,
}

/// A page that would be too large is written again with less of everything.
pub fn page(subject: &Subject<'_>) -> askama::Result<String> {
    let mut sections = Sections::new(subject);
    loop {
        let page = Page {
            title: sections.title(),
            subtitle: sections.subtitle(),
            tiles: sections.tiles(),
            warnings: sections.warnings(),
            sections: sections.all(),
            script_hash: base64::engine::general_purpose::STANDARD.encode(Sha256::digest(SCRIPT)),
        };
        let text = page.render()?;
        if text.len() < MAX_BYTES || !sections.shorten() {
            return Ok(text);
        }
    }
}
