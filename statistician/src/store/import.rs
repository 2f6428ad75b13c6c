//! Importing a log so that each of its lines is stored exactly once.

use std::io::Read;
use std::time::{Duration, Instant};

use super::database::Store;
use super::error::StoreError;
use super::importer::{Import, Importer};
use super::reading::Reading;
use crate::book::Book;
use crate::input::{Batch, Lines};

/// The most work that a killed import loses, and about the longest that it keeps others waiting.
const COMMIT_EVERY: Duration = Duration::from_secs(2);

impl Store {
    /// Stores those lines of a log that the store does not have, matched or not.
    ///
    /// A log is known by its content, whatever its path. If the rules have changed, the kept lines
    /// of this log are read again, and so are those of every log that was imported with a book
    /// from the same file. Records keep their ids and attributes.
    ///
    /// # Errors
    ///
    /// If SQLite or the input fails, or another program imports the same log meanwhile. What has
    /// been stored until then stays, and the next import goes on from there.
    pub fn import(&mut self, book: &Book, lines: Lines<impl Read>) -> Result<Import, StoreError> {
        self.import_with(book, lines, |_| {})
    }

    /// As [`import`](Self::import), and shows `observe` each batch of lines that is read.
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
        let mut importer = self.write(|store| Importer::new(&store.connection, book, path))?;
        let mut batch = Batch::default();
        let mut more = lines.next_batch(&mut batch);
        while let Ok(true) = more {
            let is_live = self.write(|store| {
                let (connection, started) = (&store.connection, Instant::now());
                importer.resume(connection)?;
                let is_live = loop {
                    importer.add(connection, &batch)?;
                    observe(&batch);
                    if batch.is_small() {
                        break true;
                    }
                    more = lines.next_batch(&mut batch);
                    if !matches!(more, Ok(true)) || started.elapsed() > COMMIT_EVERY {
                        break false;
                    }
                };
                importer.settle(connection, false).map(|()| is_live)
            })?;
            // Outside a transaction, so that a quiet pipe keeps nobody out.
            if is_live {
                more = lines.next_batch(&mut batch);
            }
        }
        let import = self.write(|store| importer.finish(&store.connection))?;
        Ok(more.map(|_| import)?)
    }

    /// Reads every imported line again with `book`, and counts the records that change.
    ///
    /// # Errors
    ///
    /// If SQLite fails.
    pub fn reread(&mut self, book: &Book) -> Result<u64, StoreError> {
        self.write(|store| {
            let reading = Reading::enter(&store.connection, book)?;
            let changed = reading.reread(&store.connection, "?2", &true)?;
            reading.finish(&store.connection).map(|()| changed)
        })
    }
}
