//! `statistician import`.

use statistician::store::{Import, Store};
use statistician_syntax::caret::printable;

use crate::args::ImportArgs;
use crate::failure::{Outcome, counted, grouped};
use crate::inputs::refuse_same_file;
use crate::rules;
use crate::session::{Session, Tally};

pub fn run(args: &ImportArgs) -> Outcome {
    let ImportArgs { logs, db, reading } = args;
    let book = rules::load(&logs.rules, reading.as_of)?;
    let (mut session, mut output) =
        Session::start(Some(&logs.rules), &logs.files, reading, None, false)?;
    session.inputs.protect(Some(&logs.rules), db)?;
    let mut store = Store::open(db)?;
    if let Some(unmatched) = &reading.unmatched {
        refuse_same_file(unmatched, db, "--db")?;
    }
    let (mut report, mut unmatched) = (String::new(), 0);
    for path in &session.inputs.paths {
        let ledger = &mut session.ledger;
        let mut written = Ok(());
        let import =
            store.import_with(&book, session.inputs.open(path, &ledger.progress)?, |batch| {
                // Only the file of unmatched lines needs the lines matched a second time.
                let is_terminal = ledger.unmatched.as_ref().map(|output| output.is_terminal);
                let tally = is_terminal.map(|_| Tally::of(&book, batch, is_terminal, |_, _| {}));
                if written.is_ok() {
                    written = ledger.enter(batch, tally.unwrap_or_default());
                }
            })?;
        written?;
        unmatched += import.unmatched;
        report += &format!("{}: {}\n", printable(&path.to_string_lossy()), describe(&import));
    }
    session.ledger.progress.clear();
    session.ledger.counts.unmatched = unmatched;
    output.send(report.as_bytes())?;
    session.end(output)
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
