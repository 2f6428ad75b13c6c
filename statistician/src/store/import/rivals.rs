//! Finds the sources that may have a line of an input, without looking at all of them.
//!
//! The file has an index on the first lines of every log. Where that cannot tell logs apart, as
//! after a long banner, the connection builds one of its own for that place, and keeps it for the
//! next import. It lies in temporary tables, so that a rollback undoes it too.

use rusqlite::{Connection, OptionalExtension, params};

use super::compare::Incoming;
use super::kept::{Kept, KeptLines};
use crate::input::Line;
use crate::input::line::SKIP_NOTE;
use crate::store::db::schema::HEAD_LINES;

/// With more rivals than this, the file's index is of no use.
const FEW: usize = 8;

const TABLES: &str = "
-- The key of each source's first line after the line `through`.
CREATE TEMP TABLE statistician_keys (through, source, key, PRIMARY KEY (through, source));
CREATE INDEX temp.statistician_keys_in_order ON statistician_keys (through, key, source);
-- The sources that this connection has written to, the latest last.
CREATE TEMP TABLE statistician_changes (id INTEGER PRIMARY KEY AUTOINCREMENT, source UNIQUE);
-- What the keys for a place take into account: changes, and the commits of other connections.
CREATE TEMP TABLE statistician_places (through INTEGER PRIMARY KEY, change, data_version);
";

/// Visits the sources whose first line after `through` may be this one, until `visit` has enough.
pub(super) fn each_rival(
    connection: &Connection,
    through: i64,
    incoming: Incoming<'_>,
    mut visit: impl FnMut(i64) -> rusqlite::Result<bool>,
) -> rusqlite::Result<()> {
    let mut any = |rivals: &mut dyn Iterator<Item = rusqlite::Result<i64>>| {
        rivals.map(|rival| visit(rival?)).find(|it| *it != Ok(false)).unwrap_or(Ok(false))
    };
    let likely = by_head(connection, through, incoming)?;
    let is_all = likely.as_ref().is_some_and(|likely| likely.len() <= FEW);
    if any(&mut likely.into_iter().flatten().map(Ok))? || is_all {
        return Ok(());
    }
    update_keys(connection, through)?;
    let mut between = connection.prepare_cached(
        "SELECT source FROM temp.statistician_keys k CROSS JOIN statistician_sources s ON s.id = source
         WHERE through = +?1 AND key BETWEEN +?2 AND +?3",
    )?;
    let mut visit_between = |least: &[u8], most: &[u8]| {
        any(&mut between.query_map((through, least, most), |row| row.get(0))?)
    };
    // First the keys that start with the line's own. No text has the byte FF.
    let mut rest = key(incoming.line, incoming.settled);
    if visit_between(&rest, &[&rest[..], b"\xff"].concat())? {
        return Ok(());
    }
    // Then those that it starts with. None is longer than what it shares with the key before it.
    let mut previous = connection.prepare_cached(
        "SELECT key FROM temp.statistician_keys WHERE through = +?1 AND key < +?2 ORDER BY key DESC LIMIT 1",
    )?;
    while let Some::<Vec<u8>>(key) =
        previous.query_row((through, &rest), |row| row.get(0)).optional()?
    {
        rest.truncate(rest.iter().zip(&key).take_while(|(one, other)| one == other).count());
        if visit_between(&rest, &rest)? {
            break;
        }
    }
    Ok(())
}

/// Notes that a source has new lines.
pub(super) fn note_change(connection: &Connection, source: i64) -> rusqlite::Result<()> {
    if has_tables(connection)? {
        let note = "INSERT OR REPLACE INTO temp.statistician_changes (source) VALUES (?1)";
        connection.prepare_cached(note)?.execute([source])?;
    }
    Ok(())
}

fn has_tables(connection: &Connection) -> rusqlite::Result<bool> {
    let query = "SELECT 1 FROM sqlite_temp_schema WHERE name = 'statistician_keys'";
    connection.prepare_cached(query)?.exists([])
}

/// Up to one more than a few rivals, where the file's index serves.
fn by_head(
    connection: &Connection,
    through: i64,
    Incoming { line, settled, .. }: Incoming<'_>,
) -> rusqlite::Result<Option<Vec<i64>>> {
    // No text holds the byte FF, so it ends the range of those with one start. The byte 0B does so
    // for the records with one first line.
    const LIKELY: &str = "SELECT s.id FROM (
            SELECT source FROM statistician_records WHERE line <= 64 AND line = +?1
                AND text >= +?2 AND text <= ?2 || CASE WHEN ?3 THEN x'ff' ELSE x'0b' END
            UNION ALL SELECT source FROM statistician_records INDEXED BY statistician_records_across_head
                WHERE line <= 64 AND last_line > line AND last_line >= +?1 AND +line < +?1 AND ?1 > 1
            UNION ALL SELECT source FROM statistician_records WHERE line <= 64 AND line = +?1
                AND text >= +?4 AND text <= ?4 || x'ff'
            UNION ALL SELECT source FROM statistician_deleted WHERE line = +?1
            UNION ALL SELECT id FROM statistician_sources WHERE unended_line > +?5 AND unended_line <= +?1
        ) CROSS JOIN statistician_sources s ON s.id = source WHERE s.book NOT NULL";
    let (number, start) = (line.number.cast_signed(), settled.unwrap_or(line.text));
    if number > HEAD_LINES || line.is_too_long() || start.is_empty() || line.origin.is_some() {
        return Ok(None);
    }
    let mut query = connection.prepare_cached(LIKELY)?;
    let values = params![number, start, settled.is_some(), SKIP_NOTE, through];
    query.query_map(values, |row| row.get(0))?.take(FEW + 1).collect::<Result<_, _>>().map(Some)
}

fn update_keys(connection: &Connection, through: i64) -> rusqlite::Result<()> {
    if !has_tables(connection)? {
        connection.execute_batch(TABLES)?;
    }
    let run = |sql| connection.prepare_cached(sql);
    let version: i64 = run("PRAGMA data_version")?.query_row([], |row| row.get(0))?;
    let place =
        "SELECT change FROM temp.statistician_places WHERE through = ?1 AND data_version = ?2";
    let change: Option<i64> =
        run(place)?.query_row([through, version], |row| row.get(0)).optional()?;
    let mut stale = run(match change {
        Some(_) => "SELECT source FROM temp.statistician_changes WHERE id > +?1",
        None => "SELECT id FROM statistician_sources WHERE book NOT NULL AND ?1 IS NULL",
    })?;
    for source in stale.query_map([change], |row| row.get(0))? {
        let mut lines = KeptLines::of(source?);
        if let Some(key) = lines.after(connection, through)?.map(kept_key) {
            let note = "INSERT OR REPLACE INTO temp.statistician_keys VALUES (?1, ?2, ?3)";
            run(note)?.execute((through, lines.source, key))?;
        }
    }
    let note = "INSERT OR REPLACE INTO temp.statistician_places
                SELECT ?1, coalesce(max(id), 0), ?2 FROM temp.statistician_changes";
    run(note)?.execute([through, version]).map(drop)
}

fn kept_key(kept: &Kept) -> Vec<u8> {
    let settled = |text| kept.settled_bytes.and_then(|bytes| str::get(text, ..bytes));
    kept.line().map_or(Vec::new(), |line| key(line, settled(line.text)))
}

/// What is certain of a line: its text, with a line end if it is whole, and a container's stamp.
/// Two lines can be the same only if the key of one starts with that of the other.
fn key(line: Line<'_>, settled: Option<&str>) -> Vec<u8> {
    let text = match settled {
        _ if line.is_too_long() || line.origin.is_some_and(|origin| origin.is_partial) => {
            String::new()
        }
        Some(start) => start.to_owned(),
        None => format!("{}\n", line.text),
    };
    match line.origin {
        Some(origin) => format!("{origin} {text}").into(),
        None => text.into(),
    }
}
