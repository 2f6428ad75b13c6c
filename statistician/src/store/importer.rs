//! The state of one import. Every transaction of it leaves the store as a shorter log would.

use rusqlite::{Connection, params};

use super::error::{StoreError, StoreErrorKind};
use super::reading::{Reading, record};
use super::recognise::{Recogniser, Verdict};
use crate::book::Book;
use crate::input::{Batch, Line, Warning};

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

pub(super) struct Importer<'i> {
    reading: Reading<'i>,
    path: String,
    /// Made in the transaction of the first lines, so that it knows every source there is then.
    recogniser: Option<Recogniser>,
    /// The source that new lines go to, once there has been one.
    growing: Option<i64>,
    last_line: i64,
    is_unended: bool,
    json: Vec<u8>,
    import: Import,
}

impl<'i> Importer<'i> {
    /// Enters the book, and reads again what an earlier edition of it has read.
    pub fn new(connection: &Connection, book: &'i Book, path: String) -> Result<Self, StoreError> {
        let reading = Reading::enter(connection, book)?;
        let reread = reading.reread(connection, "book_path = ?2", &reading.path)?;
        reading.finish(connection)?;
        let import = Import { reread, ..Import::default() };
        Ok(Self {
            reading,
            path,
            recogniser: None,
            growing: None,
            last_line: 0,
            is_unended: false,
            json: Vec::new(),
            import,
        })
    }

    /// Starts a transaction, before which another program may have written.
    pub fn resume(&mut self, connection: &Connection) -> Result<(), StoreError> {
        self.reading = Reading::enter(connection, self.reading.book)?;
        let Some(source) = self.growing else { return Ok(()) };
        let query = "SELECT book, (SELECT max(line) FROM statistician_records WHERE source = ?1)
                     FROM statistician_sources WHERE id = ?1";
        if connection.query_row(query, [source], |row| <(i64, i64)>::try_from(row))?
            != (self.reading.id, self.last_line)
        {
            let message = format!(
                "another program is importing {} too; try again when it has finished",
                self.path
            );
            return Err(StoreError::new(StoreErrorKind::Busy, message));
        }
        Ok(())
    }

    pub fn add(&mut self, connection: &Connection, batch: &Batch) -> Result<(), StoreError> {
        const INSERT: &str =
            "INSERT INTO statistician_records (source, line, kind, fields, text, read_on)
                              VALUES (?1, ?2, ?3, ?4, ?5, ?6)";
        const MEND: &str =
            "UPDATE statistician_records SET kind = ?3, fields = ?4, text = ?5, read_on = ?6
                            WHERE source = ?1 AND line = ?2";
        let mut insert = connection.prepare_cached(INSERT)?;
        let today = self.reading.book.rules().clock.today().to_string();
        self.import.warnings.extend_from_slice(batch.warnings());
        for line in batch.lines().filter(|line| !line.is_blank()) {
            self.last_line = line.number().cast_signed();
            self.is_unended = batch.unended_line == Some(line.number());
            let mended =
                if self.growing.is_none() { self.recognise(connection, line)? } else { None };
            let Some(source) = self.growing.or(mended) else {
                self.import.known += 1;
                continue;
            };
            let (kind, fields) = record(self.reading.book, line.text(), &mut self.json)
                .filter(|_| !line.is_too_long())
                .unzip();
            let values = params![source, self.last_line, kind, fields, line.text(), today];
            match mended {
                Some(_) => self.import.mended += connection.execute(MEND, values)? as u64,
                None => self.import.added += insert.execute(values)? as u64,
            }
        }
        Ok(())
    }

    /// Starts `growing` at the first new line. Returns the source in which this line needs mending.
    fn recognise(
        &mut self,
        connection: &Connection,
        line: Line<'_>,
    ) -> Result<Option<i64>, StoreError> {
        let recogniser = match &mut self.recogniser {
            Some(recogniser) => recogniser,
            unmade => unmade.insert(Recogniser::new(connection, &self.path)?),
        };
        let in_common = recogniser.matched_through;
        let source = match recogniser.judge(connection, line, self.is_unended)? {
            Verdict::Known => return Ok(None),
            Verdict::Mends(source) => return self.adopt(connection, source).map(|()| Some(source)),
            Verdict::Grown(source) => source,
            Verdict::Diverges(lookalike) => self.branch_from(connection, lookalike, in_common)?,
        };
        self.adopt(connection, source)?;
        self.growing = Some(source);
        Ok(None)
    }

    /// Starts a source with the lines that the input has in common with another, such as a banner.
    fn branch_from(
        &mut self,
        connection: &Connection,
        lookalike: Option<i64>,
        in_common: i64,
    ) -> Result<i64, StoreError> {
        let source = connection.query_row(
            "INSERT INTO statistician_sources (path, book)
             VALUES (?1, coalesce((SELECT book FROM statistician_sources WHERE id = ?2), ?3)) RETURNING id",
            params![self.path, lookalike, self.reading.id],
            |row| row.get(0),
        )?;
        connection.execute(
            "INSERT INTO statistician_records (source, line, kind, fields, text, read_on)
             SELECT ?1, line, kind, fields, text, read_on FROM statistician_records
             WHERE source = ?2 AND line <= ?3 ORDER BY line",
            params![source, lookalike, in_common],
        )?;
        self.import.added += std::mem::take(&mut self.import.known);
        Ok(source)
    }

    /// Brings the kept lines of a source under the current rules.
    fn adopt(&mut self, connection: &Connection, source: i64) -> Result<(), StoreError> {
        self.import.reread += self.reading.reread(connection, "id = ?2", &source)?;
        Ok(())
    }

    fn source(&self) -> Option<i64> {
        self.growing.or_else(|| self.recogniser.as_ref()?.source())
    }

    /// Ends a transaction. Until the input ends, lines that are only known may yet prove a banner.
    pub fn settle(&mut self, connection: &Connection, has_ended: bool) -> Result<(), StoreError> {
        if let Some(source) = self.source().filter(|_| has_ended || self.growing.is_some()) {
            self.adopt(connection, source)?;
            let has_changed = self.import.added + self.import.mended > 0;
            // An older, shorter copy of a log says nothing about where the log now is or ends.
            connection.execute(
                "UPDATE statistician_sources SET path = ?3, book_path = ?4,
                     unended_line = CASE WHEN NOT ?6 THEN NULL WHEN ?5 THEN ?2 ELSE unended_line END
                 WHERE id = ?1 AND ?2 = (SELECT max(line) FROM statistician_records WHERE source = ?1)",
                params![source, self.last_line, self.path, self.reading.path, has_changed, self.is_unended],
            )?;
        }
        self.reading.finish(connection)
    }

    /// The last transaction.
    pub fn finish(mut self, connection: &Connection) -> Result<Import, StoreError> {
        self.resume(connection)?;
        self.settle(connection, true)?;
        let count = "SELECT count(*) FROM statistician_records WHERE kind IS NULL AND +source = ?1 AND line <= ?2";
        let unmatched =
            connection
                .query_row(count, params![self.source(), self.last_line], |row| row.get(0))?;
        Ok(Import { unmatched: i64::cast_unsigned(unmatched), ..self.import })
    }
}
