//! `report`: one page of HTML that loads nothing. The template escapes all text.

mod chart;
mod fields;
mod layout;
mod overview;
mod records;
mod writer;

use askama::Template;
use base64::Engine;
use sha2::{Digest, Sha256};

use layout::{Body, Cell, Section, Tile};
pub use writer::Subject;
use writer::Writer;

const MAX_BYTES: usize = 1_000_000;
const SCRIPT: &str = include_str!("report.js");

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
    let mut writer = Writer::new(subject);
    loop {
        let page = Page {
            title: writer.title(),
            subtitle: writer.subtitle(),
            tiles: writer.tiles(),
            warnings: writer.warnings(),
            sections: sections(&writer),
            script_hash: base64::engine::general_purpose::STANDARD.encode(Sha256::digest(SCRIPT)),
        };
        let text = page.render()?;
        if text.len() < MAX_BYTES || !writer.shorten() {
            return Ok(text);
        }
    }
}

/// First the answer, then the course of each format, and then the details.
fn sections(writer: &Writer<'_>) -> Vec<Section> {
    let chapters = || writer.chapters.iter().take(writer.room);
    let mut sections = vec![writer.changes()];
    sections.extend(chapters().flat_map(|it| [writer.records_over_time(it), writer.latency(it)]));
    sections.push(writer.patterns());
    sections.extend(
        chapters().flat_map(|it| [writer.fields(it), writer.slowest(it), writer.failing(it)]),
    );
    sections.push(writer.unread());
    sections.into_iter().flatten().collect()
}
