//! `statistician suggest`.

use statistician::Book;
use statistician::logs::Entry;
use statistician::suggest::Drafter;
use statistician::text::counted;

use super::rules;
use super::session::Session;
use super::setup::{Setup, open};
use crate::args::{DraftFormat, SuggestArgs};
use crate::failure::{Failure, Outcome, say};

pub fn run(args: &SuggestArgs) -> Outcome {
    let SuggestArgs { files, reading, .. } = args;
    let Setup { book, logs, rules, .. } = match &args.rules {
        Some(path) => Setup::new(path, files, reading)?,
        None => {
            let book = match reading.parsing.record.starts == ["line"] {
                // A book that names its `record` keeps the drafter from choosing one.
                true => Book::from_toml("record = \"line\"\n")?,
                false => rules::with_options(Book::from_toml("")?, &reading.parsing)?,
            };
            Setup {
                book,
                logs: open(files, reading),
                rules: None,
                files: files.clone(),
                is_plain: false,
            }
        }
    };
    if book.is_table() {
        return Err(Failure::with_help(
            "a table has no rules to draft",
            "give its columns types under `[columns]`",
        ));
    }
    let mut logs = logs?;
    let (mut session, mut output) =
        Session::start(&logs, rules.as_deref(), reading, args.output.as_deref(), false)?;
    let mut drafter = Drafter::extending(&book);
    if args.no_stock {
        drafter = drafter.without_stock_formats();
    }
    let work = |unmatched: &mut Vec<String>, entry: Entry<'_>| {
        // The book that this one is within keeps a record whose message no kind takes.
        let is_left =
            || entry.is_unmatched() || book.message_mismatch(entry.line().text()).is_some();
        if !entry.line().is_too_long() && is_left() {
            unmatched.push(entry.line().text().to_owned());
        }
    };
    let mut lines = 0;
    let read = session.read(&book, &mut logs, work, |unmatched| {
        for record in unmatched.drain(..) {
            lines += record.lines().count() as u64;
            drafter.add(&record);
        }
        Ok(())
    });
    read.map_err(|failure| session.judge(failure))?;
    let draft = drafter.finish();
    let text = match args.format {
        DraftFormat::Toml => draft.to_toml(),
        DraftFormat::Rust => draft.to_rust(),
    };
    output.send(text.as_bytes())?;
    if let Some(name) = draft.stock_format().map(|format| format.name()) {
        say(format_args!(
            "the stock format `{name}` fits this log: `@{name}` reads it with no draft"
        ));
    }
    let outside = draft.outside_envelope();
    let is_table = draft.is_empty() && draft.stock_format().is_some_and(|it| it.book().is_table());
    let drafted = if is_table { "a table".into() } else { counted(draft.len() as u64, "kind") };
    say(format_args!("drafted {drafted} for {}", counted(lines.saturating_sub(outside), "line")));
    if outside > 0 {
        say(format_args!(
            "warning: the envelope, the outer book or the header does not fit {}, which no kind can take; `statistician explain` shows why",
            counted(outside, "line")
        ));
    }
    session.end(output)
}
