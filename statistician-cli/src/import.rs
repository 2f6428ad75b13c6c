//! `statistician import`.

use std::path::{Path, PathBuf};

use statistician::Book;
use statistician::store::{Import, Store, StoreErrorKind};
use statistician_syntax::caret::printable;

use crate::args::ImportArgs;
use crate::failure::{Failure, Outcome, counted, grouped};
use crate::inputs::refuse_same_file;
use crate::rules;
use crate::session::{Session, Tally};

/// Why a log was not imported to its end.
enum Setback {
    /// The fault is this log's alone, so the others are still imported.
    Log(Failure),
    Run(Failure),
}

pub fn run(args: &ImportArgs) -> Outcome {
    let ImportArgs { logs, db, force, reading } = args;
    let book = rules::load(&logs.rules, &reading.parsing)?;
    let (mut session, mut output) =
        Session::start(Some(&logs.rules), &logs.files, reading, None, false)?;
    // Before SQLite opens them: closing a file drops every lock that the process has on it.
    for file in database_files(db) {
        session.inputs.protect(Some(&logs.rules), &file)?;
        if let Some(unmatched) = &reading.unmatched {
            refuse_same_file(unmatched, &file, "--db")?;
        }
    }
    // The database is the result, so a closed pipe does not end the run.
    session.ledger.unmatched.iter_mut().for_each(|unmatched| unmatched.may_close = true);
    let mut store = Store::open(db)?;
    store.force_imports(*force);

    let (mut report, mut unmatched, mut failures) = (String::new(), 0, Vec::new());
    for path in session.inputs.paths.clone() {
        match import(&mut store, &book, &mut session, &path) {
            Ok(import) => {
                unmatched += import.unmatched;
                report +=
                    &format!("{}: {}\n", printable(&path.to_string_lossy()), describe(&import));
            }
            Err(Setback::Log(failure)) => failures.push(failure),
            Err(Setback::Run(failure)) => {
                failures.push(failure);
                break;
            }
        }
    }
    drop(store);
    session.ledger.progress.clear();
    session.ledger.counts.unmatched = unmatched;
    failures.extend(output.send(report.as_bytes()).err());
    Failure::all_of(failures).map_or_else(|| session.end(output), Err)
}

/// The database, and the files that SQLite keeps beside it.
fn database_files(db: &Path) -> [PathBuf; 4] {
    let db = db.canonicalize().unwrap_or_else(|_| Path::new(".").join(db));
    ["", "-wal", "-shm", "-journal"].map(|ending| {
        let mut path = db.clone();
        path.as_mut_os_string().push(ending);
        path
    })
}

fn import(
    store: &mut Store,
    book: &Book,
    Session { inputs, ledger, .. }: &mut Session,
    path: &Path,
) -> Result<Import, Setback> {
    let lines = inputs.open(path, &ledger.progress).map_err(Setback::Log)?;
    let mut written = Ok(());
    let import = store.import_with(book, lines, |batch| {
        // Only the file of unmatched lines needs the lines matched a second time.
        let is_terminal = ledger.unmatched.as_ref().map(|output| output.is_terminal);
        let tally = is_terminal.map(|_| Tally::of(book, batch, is_terminal, |_, _| {}));
        if written.is_ok() {
            written = ledger.enter(batch, tally.unwrap_or_default());
        }
    });
    written.map_err(Setback::Run)?;
    import.map_err(|error| match error.kind() {
        StoreErrorKind::Input | StoreErrorKind::WrongBook => Setback::Log(error.into()),
        _ => Setback::Run(error.into()),
    })
}

fn describe(import: &Import) -> String {
    let others = [
        (import.known, "already stored"),
        (import.mended, "mended"),
        (import.reread, "changed by the new rules"),
        (import.unmatched, "unmatched"),
    ];
    let others = others
        .iter()
        .filter(|other| other.0 > 0)
        .map(|(count, what)| format!(", {} {what}", grouped(count)));
    format!("{} added{}", counted(import.added, "line"), others.collect::<String>())
}
