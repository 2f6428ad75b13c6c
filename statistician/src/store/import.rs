//! Importing a log so that each of its lines is stored exactly once.

use std::io::Read;

use rusqlite::{Connection, params};

use super::database::Store;
use super::error::StoreError;
use super::reading::{Reading, record};
use super::recognise::{Recogniser, Verdict};
use crate::book::Book;
use crate::input::{Batch, InputError, Line, Lines, Warning};

/// What an import did. Blank lines are neither stored nor counted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    /// The lines that are new to the store.
    pub added: u64,
    /// The lines that it had already.
    pub known: u64,
    /// The lines that it had only in part, and now has whole.
    pub mended: u64,
    /// The lines of the input, new or not, that no rule takes.
    pub unmatched: u64,
    /// The kept lines, of any source, whose record changed because the rules did.
    pub reread: u64,
    /// What was wrong with input that could still be read.
    pub warnings: Vec<Warning>,
}

impl Store {
    /// Stores those lines of a log that the store does not have, matched or not.
    ///
    /// A log is known by its content, whatever its path. If the rules have changed, the kept lines
    /// of this log are read again, and so are those of every log that was imported with a book
    /// from the same file. Records keep their ids and attributes.
    ///
    /// # Errors
    ///
    /// If SQLite fails, nothing is stored. If the input does, the lines before that are.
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
        let (import, outcome) = self.write(|store| {
            let mut importer = Importer::new(&store.connection, book, path)?;
            let mut batch = Batch::default();
            let outcome: Result<(), InputError> = loop {
                match lines.next_batch(&mut batch) {
                    Ok(true) => importer.add(&batch)?,
                    ended => break ended.map(drop),
                }
                observe(&batch);
            };
            Ok((importer.finish()?, outcome))
        })?;
        Ok(outcome.map(|()| import)?)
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

struct Importer<'i> {
    connection: &'i Connection,
    reading: Reading<'i>,
    path: String,
    recogniser: Recogniser,
    /// The source that new lines go to, once there has been one.
    growing: Option<i64>,
    /// The last line so far, and whether it has no line end.
    last: (i64, bool),
    json: Vec<u8>,
    import: Import,
}

impl<'i> Importer<'i> {
    fn new(connection: &'i Connection, book: &'i Book, path: String) -> Result<Self, StoreError> {
        let reading = Reading::enter(connection, book)?;
        let import = Import {
            reread: reading.reread(connection, "book_path = ?2", &reading.path)?,
            ..Import::default()
        };
        let recogniser = Recogniser::new(connection)?;
        Ok(Self {
            connection,
            reading,
            path,
            recogniser,
            growing: None,
            last: (0, false),
            json: Vec::new(),
            import,
        })
    }

    fn add(&mut self, batch: &Batch) -> Result<(), StoreError> {
        let mut insert = self.connection.prepare_cached("INSERT INTO statistician_records (source, line, kind, fields, text) VALUES (?1, ?2, ?3, ?4, ?5)")?;
        self.import.warnings.extend_from_slice(batch.warnings());
        for line in batch.lines().filter(|line| !line.is_blank()) {
            let number = line.number().cast_signed();
            self.last = (number, batch.unended_line == Some(line.number()));
            let mended = if self.growing.is_none() { self.recognise(line)? } else { None };
            let Some(source) = self.growing.or(mended) else {
                self.import.known += 1;
                continue;
            };
            let (kind, fields) = record(self.reading.book, line.text(), &mut self.json)
                .filter(|_| !line.is_too_long())
                .unzip();
            let values = params![source, number, kind, fields, line.text()];
            if mended.is_some() {
                let update = "UPDATE statistician_records SET kind = ?3, fields = ?4, text = ?5 WHERE source = ?1 AND line = ?2";
                self.import.mended += self.connection.execute(update, values)? as u64;
            } else {
                self.import.added += insert.execute(values)? as u64;
            }
        }
        Ok(())
    }

    /// Starts `growing` at the first new line. Returns the source in which this line needs mending.
    fn recognise(&mut self, line: Line<'_>) -> Result<Option<i64>, StoreError> {
        let source = match self.recogniser.judge(self.connection, line, self.last.1)? {
            Verdict::Known => return Ok(None),
            Verdict::Mends(source) => return self.adopt(source).map(|()| Some(source)),
            Verdict::Grown(source) => source,
            Verdict::Diverges(lookalike) => self.branch_from(lookalike)?,
        };
        self.adopt(source)?;
        self.growing = Some(source);
        Ok(None)
    }

    /// Starts a source with the lines that the input has in common with another, such as a banner.
    fn branch_from(&mut self, lookalike: Option<i64>) -> Result<i64, StoreError> {
        let source = self.connection.query_row(
            "INSERT INTO statistician_sources (path, book, read_on)
             VALUES (?1, coalesce((SELECT book FROM statistician_sources WHERE id = ?2), ?3), ?4) RETURNING id",
            params![self.path, lookalike, self.reading.id, self.today()],
            |row| row.get(0),
        )?;
        self.connection.execute(
            "INSERT INTO statistician_records (source, line, kind, fields, text)
             SELECT ?1, line, kind, fields, text FROM statistician_records WHERE source = ?2 AND line <= ?3 ORDER BY line",
            params![source, lookalike, self.recogniser.matched_through],
        )?;
        self.import.added += std::mem::take(&mut self.import.known);
        Ok(source)
    }

    /// Brings the kept lines of a source under the current rules.
    fn adopt(&mut self, source: i64) -> Result<(), StoreError> {
        self.import.reread += self.reading.reread(self.connection, "id = ?2", &source)?;
        Ok(())
    }

    fn today(&self) -> String {
        self.reading.book.rules().clock.today().to_string()
    }

    fn finish(mut self) -> Result<Import, StoreError> {
        if let Some(source) = self.growing.or(self.recogniser.source()) {
            self.adopt(source)?;
            let (last, is_unended) = self.last;
            let has_changed = self.import.added + self.import.mended > 0;
            // An older, shorter copy of a log says nothing about where the log now is or ends.
            self.connection.execute(
                "UPDATE statistician_sources SET path = ?3, book_path = ?4, read_on = iif(?5, ?6, read_on),
                     unended_line = CASE WHEN NOT ?7 THEN NULL WHEN ?5 THEN ?2 ELSE unended_line END
                 WHERE id = ?1 AND ?2 = (SELECT max(line) FROM statistician_records WHERE source = ?1)",
                params![source, last, self.path, self.reading.path, has_changed, self.today(), is_unended],
            )?;
            let count = "SELECT count(*) FROM statistician_records WHERE kind IS NULL AND +source = ?1 AND line <= ?2";
            self.import.unmatched = self
                .connection
                .query_row(count, [source, last], |row| row.get(0).map(i64::cast_unsigned))?;
        }
        self.reading.finish(self.connection)?;
        Ok(self.import)
    }
}
