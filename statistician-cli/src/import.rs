//! `statistician import`.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use statistician::Book;
use statistician::store::{Import, Store, StoreErrorKind};
use statistician_syntax::caret::printable;

use crate::args::ImportArgs;
use crate::counts::{counted, grouped};
use crate::failure::{Failure, Outcome};
use crate::inputs::{Inputs, Opened, refuse_same_file};
use crate::output::Output;
use crate::rules;
use crate::session::{Keeping, Ledger, Session, Tally};
use crate::sync::lock;

/// What the imports of one run share. Under `--follow`, several go on at once.
struct Run<'r> {
    args: &'r ImportArgs,
    book: &'r Book,
    inputs: &'r Inputs,
    /// The connections that no import is using.
    stores: Mutex<Vec<Store>>,
    ledger: Mutex<&'r mut Ledger>,
    summary: Mutex<Summary<'r>>,
}

struct Summary<'r> {
    output: &'r mut Output,
    /// The lines that have not been sent.
    report: Vec<u8>,
    unmatched: u64,
    /// The faults of single logs, after which the others are still imported.
    failures: Vec<Failure>,
}

pub fn run(args: &ImportArgs) -> Outcome {
    let ImportArgs { logs, db, reading, .. } = args;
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
    if logs.follow {
        session.follow(true)?;
    }
    let summary =
        Summary { output: &mut output, report: Vec::new(), unmatched: 0, failures: Vec::new() };
    let run = Run {
        args,
        book: &book,
        inputs: &session.inputs,
        stores: Mutex::new(vec![Store::open(db)?]),
        ledger: Mutex::new(&mut session.ledger),
        summary: Mutex::new(summary),
    };
    let ended = session.inputs.each(|opened| run.import(opened), || Ok(()));
    drop(run.stores);
    let Summary { report, unmatched, mut failures, .. } =
        run.summary.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
    session.ledger.progress.clear();
    session.ledger.counts.unmatched = unmatched;
    failures.extend(ended.err());
    failures.extend(output.send(&report).err());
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

impl Run<'_> {
    fn import(&self, opened: Outcome<Opened<'_>>) -> Outcome<()> {
        let opened = match opened {
            Ok(opened) => opened,
            Err(failure) => return self.set_aside(failure),
        };
        let (input, progress) = (opened.input, lock(&self.ledger).progress.clone());
        let name = self.inputs.paths[input].to_string_lossy();
        let spare = lock(&self.stores).pop();
        let mut store = spare.map_or_else(|| Store::open(&self.args.db), Ok)?;
        store.set_force_imports(self.args.force);
        let (mut written, keeping) = (Ok(()), lock(&self.ledger).keeping(&name));
        let import =
            store.import_with(self.book, opened.ending_at_stop().lines(&progress), |batch| {
                self.inputs.note_wrapping(input, self.book, batch, &progress);
                // Only to be shown do the lines need to be matched a second time.
                let tally = (keeping != Keeping::Not)
                    .then(|| Tally::of(self.book, batch, keeping, |_, _| {}));
                if written.is_ok() {
                    written = lock(&self.ledger).enter(batch.warnings(), tally.unwrap_or_default());
                }
                if written.is_err() && self.inputs.follows {
                    self.inputs.stop.set();
                }
            });
        lock(&self.stores).push(store);
        written?;
        match import {
            Ok(import) => {
                let Summary { output, report, unmatched, .. } = &mut *lock(&self.summary);
                *unmatched += import.unmatched;
                report.extend(format!("{}: {}\n", printable(&name), describe(&import)).bytes());
                if self.inputs.follows { output.drain(report) } else { Ok(()) }
            }
            Err(error) if let Some(kind) = error.input_error_kind() => {
                self.inputs.excuse(input, kind, error, &progress).or_else(|it| self.set_aside(it))
            }
            Err(error) if error.kind() == StoreErrorKind::WrongBook => self.set_aside(error.into()),
            Err(error) => Err(error.into()),
        }
    }

    /// Under `--follow` the end of the run is no time to tell of a fault, so that ends it.
    fn set_aside(&self, failure: Failure) -> Outcome<()> {
        if self.inputs.follows {
            return Err(failure);
        }
        lock(&self.summary).failures.push(failure);
        Ok(())
    }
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
