//! The columns of tables, from the first header of each log.

use std::io::Read;

use super::set::Logs;
use crate::book::Book;
use crate::input::{InputError, Lines};
use crate::table::{Column, Event, Format, Reader};

impl Logs {
    /// The book with a field for each column, where it is a table's. It is otherwise the same.
    ///
    /// A table's fields are not known until its header has been read. This looks at the first
    /// header of each log, and does not use up a pipe. `Query::run` calls it itself.
    ///
    /// # Errors
    ///
    /// If a log cannot be read at all.
    pub fn with_columns(&mut self, book: &Book) -> Result<Book, InputError> {
        match book.has_parts() {
            true => Ok(book.clone()),
            false => self.with_columns_of(book, |_| true),
        }
    }

    /// The same for some of the logs, given the index of each.
    pub(super) fn with_columns_of(
        &mut self,
        book: &Book,
        is_chosen: impl Fn(usize) -> bool,
    ) -> Result<Book, InputError> {
        let Some(format) = book.outline.table else { return Ok(book.clone()) };
        let mut columns = Vec::new();
        for (_, log) in self.logs.iter_mut().enumerate().filter(|log| is_chosen(log.0)) {
            match log.peek(&self.options, true, |lines| first_header(lines, format), |it| it.1) {
                Err(error) if log.may_skip(&error) => {}
                header => columns.extend(header?.0),
            }
        }
        Ok(book.with_header_fields(&columns))
    }
}

/// The columns, and whether they are certain even if the log goes on.
fn first_header(
    mut lines: Lines<impl Read>,
    format: Format,
) -> Result<(Vec<Column>, bool), InputError> {
    let (mut reader, mut header) = (Reader::new(format, lines.decoder.options.max_line), None);
    let note = |header: &mut Option<Vec<Column>>, event: Event<'_>| {
        if let Event::Header(_, columns) = event {
            header.get_or_insert_with(|| columns.to_vec());
        }
    };
    while header.is_none() {
        match lines.next_line() {
            Ok(Some(line)) => reader.feed(line, &mut |event| note(&mut header, event)),
            Err(error) if error.line().is_none() => return Err(error),
            // A later error is met again when the log is read.
            Ok(None) | Err(_) => break,
        }
    }
    reader.flush(false, &mut |event| note(&mut header, event));
    let is_certain = header.is_some();
    reader.flush(true, &mut |event| note(&mut header, event));
    Ok((header.unwrap_or_default(), is_certain))
}
