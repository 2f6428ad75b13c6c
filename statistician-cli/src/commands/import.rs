//! `statistician import`.

use std::path::{Path, PathBuf};

use statistician::store::{Import, ImportEvent, Store};
use statistician::text::{counted, grouped, printable};

use super::session::{Session, refuse_same_file};
use super::setup::{Setup, Unknown};
use crate::args::ImportArgs;
use crate::failure::{Failure, Outcome};

pub fn run(args: &ImportArgs) -> Outcome {
    let ImportArgs { sources, db, reading, follow, .. } = args;
    let Setup { book, logs, rules, .. } =
        Setup::of_sources(sources, reading, Unknown::if_followed(*follow))?;
    let mut logs = logs?;
    let (mut session, mut output) = Session::start(&logs, rules.as_deref(), reading, None, false)?;
    // Before SQLite opens them: closing a file drops every lock that the process has on it.
    for file in database_files(db) {
        session.protect(&file)?;
        if let Some(unmatched) = &reading.unmatched {
            refuse_same_file(unmatched, &file, "--db")?;
        }
    }
    // The database is the result, so a closed pipe does not end the run.
    session.unmatched.iter_mut().for_each(|unmatched| unmatched.may_close = true);
    if *follow {
        logs = session.follow(logs, true)?;
    }
    let sets = logs.by_format(&book);
    if *follow && sets.len() > 1 {
        return Err(Failure::with_help(
            "an import follows only one format at a time",
            "start one import for each format; they can share the database",
        ));
    }
    let mut store = Store::open(db)?;
    store.set_force_imports(args.force);
    store.set_report_unmatched(session.wants_unmatched());
    let (mut report, mut failures) = (Vec::new(), Vec::new());
    let mut observe = |event: ImportEvent<'_>, session: &mut Session| match event {
        ImportEvent::Read { bytes, .. } => {
            session.progress.advance_to(bytes);
            Ok(())
        }
        ImportEvent::Unmatched(log, lines) => session.keep_unmatched(log, lines),
        ImportEvent::Warning(warning) => {
            session.warn(&warning);
            Ok(())
        }
        ImportEvent::Imported(log, import) => {
            session.counts.unmatched += import.unmatched;
            let name = printable(&session.files[log]);
            report.extend(format!("{name}: {}\n", describe(&import)).bytes());
            if *follow { output.drain(&mut report) } else { Ok(()) }
        }
        // Under `--follow` the end of the run is no time to tell of a fault, so that ends it.
        ImportEvent::Failed(_, error) if *follow => Err(error.into()),
        ImportEvent::Failed(_, error) => {
            failures.push(error.into());
            Ok(())
        }
        _ => Ok(()),
    };
    let ended = sets.into_iter().try_for_each(|(book, mut logs)| {
        session.files = logs.paths().map(|path| path.to_string_lossy().into_owned()).collect();
        store.import_logs(&book, &mut logs, |event| observe(event, &mut session))
    });
    drop(store);
    session.progress.clear();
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
