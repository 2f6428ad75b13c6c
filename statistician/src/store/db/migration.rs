//! Works out what version 2 keeps from what version 1 has kept.

use std::fmt::Write;

use rusqlite::Connection;

use super::catalog::{self, Declared};
use super::json;
use super::views;
use crate::book::Book;
use crate::store::error::StoreError;

pub(in crate::store) fn fill_version_2(connection: &Connection) -> Result<(), StoreError> {
    mark_fractions(connection)?;
    declare_saved_fields(connection)?;
    settle_unended_lines(connection)?;
    views::refresh(connection)
}

fn mark_fractions(connection: &Connection) -> Result<(), StoreError> {
    let mut books = connection.prepare("SELECT id, rules FROM statistician_books")?;
    let mut mark = connection.prepare(
        "UPDATE statistician_fields SET has_fraction = 1 WHERE book = ?1 AND kind = ?2 AND name = ?3",
    )?;
    for row in books.query_map([], |row| <(i64, String)>::try_from(row))? {
        let (id, rules) = row?;
        let Some(book) = kept_book(&rules) else { continue };
        for kind in book.kinds() {
            for field in kind.fields().iter().filter(|field| Declared::of(field).has_fraction) {
                mark.execute((id, kind.name(), field.name()))?;
            }
        }
    }
    Ok(())
}

/// The book that version 1 kept as JSON, if its rules still load.
fn kept_book(json: &str) -> Option<Book> {
    type Kept = (Option<String>, Vec<(String, Vec<String>)>);
    let (envelope, kinds): Kept = serde_json::from_str(json).ok()?;
    let quoted = serde_json::Value::from;
    let mut toml = envelope.map_or(String::new(), |rule| format!("envelope = {}\n", quoted(rule)));
    for (name, rules) in kinds {
        let rules = serde_json::Value::from(rules);
        writeln!(toml, "[[kind]]\nname = {}\nrules = {rules}", quoted(name)).ok()?;
    }
    // The one character that JSON leaves as it is and TOML does not.
    Book::from_toml(&toml.replace('\x7f', "\\u007f")).ok()
}

fn declare_saved_fields(connection: &Connection) -> Result<(), StoreError> {
    let mut saved = connection.prepare(
        "SELECT kind, fields FROM statistician_records
         WHERE source IN (SELECT id FROM statistician_sources WHERE book IS NULL) AND kind NOT NULL",
    )?;
    for row in saved.query_map([], |row| <(String, String)>::try_from(row))? {
        let (kind, json) = row?;
        // The type is not known any more, so whatever has the shape of a variant counts as one.
        let is_variant = json::variant_fields(&json).is_some();
        catalog::declare_more(connection, None, &kind, json::fields(&json, is_variant))?;
    }
    Ok(())
}

fn settle_unended_lines(connection: &Connection) -> Result<(), StoreError> {
    let mut unended = connection.prepare(
        "SELECT s.id, r.text FROM statistician_sources s
         JOIN statistician_records r ON r.source = s.id AND r.line = s.unended_line",
    )?;
    let lines: Vec<(i64, String)> =
        unended.query_map([], |row| row.try_into())?.collect::<Result<_, _>>()?;
    for (source, text) in lines {
        let update = "UPDATE statistician_sources SET settled_bytes = ?2 WHERE id = ?1";
        connection.execute(update, (source, likely_settled(&text).len() as i64))?;
    }
    Ok(())
}

/// A line without what a cut inside a character or a control sequence may have left at its end.
fn likely_settled(text: &str) -> &str {
    let character = text.char_indices().rev().take(3).take_while(|(_, last)| !last.is_ascii());
    let text = &text[..character.last().map_or(text.len(), |(at, _)| at)];
    text.trim_end_matches(|last| matches!(last, '0'..='?')).strip_suffix('[').unwrap_or(text)
}
