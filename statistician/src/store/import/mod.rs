//! Importing a log so that each of its lines is stored exactly once.

mod branching;
mod compare;
mod context;
mod deleting;
mod entry;
mod handover;
mod importer;
mod joined;
mod kept;
mod logs;
mod matching;
mod mending;
mod reading;
mod recognise;
mod recorder;
mod rivals;
mod rows;

use std::io::Read;
use std::time::Instant;

use crate::book::Book;
use crate::convert::Clock;
use crate::input::options::DEFAULT_MAX_LINE;
use crate::input::{Batch, Lines, Warning};
use crate::store::db::database::Store;
use crate::store::db::locking;
use crate::store::db::views;
use crate::store::error::{StoreError, StoreErrorKind};
use handover::Feed;
use importer::Importer;
pub use logs::ImportEvent;
use reading::Reading;

/// What an import did. Blank lines are neither stored nor counted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    /// The lines that are new to the store.
    pub added: u64,
    /// The lines that it had already.
    pub known: u64,
    /// The lines that it had only in part and now has whole, and records that have gained lines.
    pub mended: u64,
    /// The lines of the input, new or not, that no rule takes.
    pub unmatched: u64,
    /// The kept lines, of any source, whose record changed because the rules, date or zone did.
    pub reread: u64,
    /// What was wrong with input that could still be read, and then with the stamps of new lines.
    pub warnings: Vec<Warning>,
}

impl Store {
    /// Stores those lines of a log that the store does not have, matched or not.
    ///
    /// A log is known by its content, whatever its path. If the rules have changed, the kept lines
    /// of this log are read again, and so are those of every log that was imported with a book
    /// from the same file. If the book has a date from [`Book::as_of`] or a zone from
    /// [`Book::zone`], this log's lines are read again with those, and keep them. Records keep
    /// their ids and attributes, also when more of their lines have come.
    ///
    /// The calling thread reads, and a second one writes.
    ///
    /// # Errors
    ///
    /// If SQLite or the input fails, or the book seems to be the
    /// [wrong one](StoreErrorKind::WrongBook). What has been stored until then stays, and the next
    /// import goes on from there.
    pub fn import(&mut self, book: &Book, lines: Lines<impl Read>) -> Result<Import, StoreError> {
        self.import_with(book, lines, |_| {})
    }

    /// As [`import`](Self::import), and shows `observe` each batch of lines or records that is read.
    ///
    /// # Errors
    ///
    /// As `import`.
    pub fn import_with(
        &mut self,
        book: &Book,
        mut lines: Lines<impl Read>,
        mut observe: impl FnMut(&Batch),
    ) -> Result<Import, StoreError> {
        let path = lines.path().map_or("-".into(), |path| path.to_string_lossy().into_owned());
        let importer = self.write(|store| {
            let (connection, limit) = (&store.connection, lines.decoder.options.max_line);
            let reading = Reading::enter(connection, book, limit, store.is_forced)?;
            let reread = reading.replace_earlier_editions(connection)?;
            Ok(Importer::new(reading, path, Import { reread, ..Import::default() }))
        })?;
        let mut warnings = Vec::new();
        let observe = |batch: &Batch| {
            warnings.extend_from_slice(batch.warnings());
            observe(batch);
        };
        let (import, read) =
            lines.feed(book.boundary.as_ref(), observe, |feed| self.consume(importer, feed));
        if import.as_ref().is_err_and(|error| error.kind() == StoreErrorKind::WrongBook) {
            self.write(|store| {
                reading::forget_books(&store.connection, None)?;
                views::refresh(&store.connection)
            })?;
        }
        let mut import = import?;
        import.warnings.splice(..0, warnings);
        Ok(read.map(|()| import)?)
    }

    fn consume(
        &mut self,
        mut importer: Importer<'_>,
        mut feed: Feed,
    ) -> Result<Import, StoreError> {
        while feed.wait() {
            let has_more = self.write(|store| {
                let (connection, started) = (&store.connection, Instant::now());
                importer.resume(connection)?;
                let has_more = loop {
                    match feed
                        .next_within(importer.patience(), |batch| importer.add(connection, batch))
                    {
                        Ok(added) => added?,
                        Err(_) => break false,
                    }
                    if importer.is_due(started) {
                        break true;
                    }
                };
                importer.settle(connection, false).map(|()| has_more)
            })?;
            if has_more {
                std::thread::sleep(locking::TURN);
            }
        }
        self.write(|store| importer.finish(&store.connection))
    }

    /// Sets whether this handle's imports go ahead with what seems to be the
    /// [wrong book](StoreErrorKind::WrongBook).
    pub fn set_force_imports(&mut self, is_forced: bool) {
        self.is_forced = is_forced;
    }

    /// Reads every imported line again with `book`, and counts the records that change. Each line
    /// keeps the date and the zone of its import.
    ///
    /// # Errors
    ///
    /// If SQLite fails.
    pub fn reread(&mut self, book: &Book) -> Result<u64, StoreError> {
        self.write(|store| {
            let (connection, mut changed) = (&store.connection, 0);
            let reading = Reading::enter(connection, book, DEFAULT_MAX_LINE, true)?;
            for source in
                store.column("SELECT id FROM statistician_sources WHERE book NOT NULL", [])?
            {
                changed += reading.reread(connection, source, &Clock::default())?;
            }
            reading.forget_unused_books(connection)?;
            views::refresh(connection).map(|()| changed)
        })
    }
}
