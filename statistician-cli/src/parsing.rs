//! The options that change how a book reads a log.

use statistician::{Book, Framing};

use crate::args::{Parsing, RecordOption};
use crate::failure::Outcome;

impl Parsing {
    pub fn apply_to(&self, book: Book) -> Outcome<Book> {
        let mut book = self.record.apply_to(book)?;
        if let Some(today) = self.as_of {
            book = book.as_of(today);
        }
        if let Some(zone) = &self.zone {
            book = book.zone(zone.clone());
        }
        Ok(if self.container { book.with_container_fields()? } else { book })
    }
}

impl RecordOption {
    pub fn apply_to(&self, book: Book) -> Outcome<Book> {
        let framing = match &self.starts[..] {
            [] => return Ok(book),
            // One word is far more likely a misspelt name than a rule.
            [name] if name.bytes().all(|byte| byte.is_ascii_lowercase()) => name.parse()?,
            rules => Framing::Rules(rules.to_vec()),
        };
        Ok(book.with_framing(framing)?)
    }
}
