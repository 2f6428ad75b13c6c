//! `statistician suggest`.

use statistician::suggest::Drafter;
use statistician::{Book, Line};

use crate::args::{DraftFormat, SuggestArgs};
use crate::counts::counted;
use crate::failure::{Outcome, say};
use crate::rules;
use crate::session::{Fate, Session};

pub fn run(args: &SuggestArgs) -> Outcome {
    let book = match &args.rules {
        Some(path) => rules::load(path, &args.reading.parsing)?,
        // A book that names its `record` keeps the drafter from choosing one.
        None if args.reading.parsing.record.starts == ["line"] => {
            Book::from_toml("record = \"line\"\n")?
        }
        None => args.reading.parsing.apply_to(Book::from_toml("")?)?,
    };
    let (mut session, mut output) = Session::start(
        args.rules.as_deref(),
        &args.files,
        &args.reading,
        args.output.as_deref(),
        false,
    )?;
    let mut drafter = Drafter::extending(&book);
    if args.no_stock {
        drafter = drafter.without_stock_formats();
    }
    let work = |unmatched: &mut Vec<String>, _, line: Line<'_>, fate: Fate<'_>| {
        if matches!(fate, Fate::Unmatched) && !line.is_too_long() {
            unmatched.push(line.text().to_owned());
        }
    };
    session.read(&book, work, |unmatched, _| {
        unmatched.drain(..).for_each(|record| drafter.add(&record));
        Ok(())
    })?;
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
    say(format_args!(
        "drafted {} for {}",
        counted(draft.len() as u64, "kind"),
        counted(session.ledger.counts.unmatched - outside, "line")
    ));
    if outside > 0 {
        say(format_args!(
            "warning: the envelope does not fit {}, which no kind can take; `statistician explain` shows why",
            counted(outside, "line")
        ));
    }
    session.end(output)
}
