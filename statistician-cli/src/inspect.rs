//! `statistician check` and `statistician explain`.

use std::path::Path;

use statistician::{Book, Lines, Row, Value};
use statistician_syntax::caret::{self, printable};

use crate::args::ExplainArgs;
use crate::failure::{Failure, Outcome, Verdict, counted};
use crate::output::print;
use crate::rules;

pub fn check(path: &Path) -> Outcome {
    let faults = Book::check_path(path)?;
    let report: String = faults.iter().map(|fault| format!("error: {fault}\n\n")).collect();
    let notes = Book::open(path).map(|book| book.notes()).unwrap_or_default();
    let report: String =
        notes.iter().fold(report, |report, note| format!("{report}note: {note}\n\n"));
    let total =
        if faults.is_empty() { "no faults".into() } else { counted(faults.len() as u64, "fault") };
    print(format!("{report}{}: {total}\n", printable(&path.to_string_lossy())))?;
    Ok(Verdict::good_if(faults.is_empty()))
}

pub fn explain(args: &ExplainArgs) -> Outcome {
    let book = rules::load(&args.rules, args.as_of)?;
    // The line is cleaned as it would be in a log.
    let mut lines = Lines::new(args.line.as_encoded_bytes());
    let line =
        lines.next_line()?.filter(|line| !line.is_blank()).map(|line| line.text().to_owned());
    if lines.next_line()?.is_some() {
        return Err(Failure::with_help("the text has several lines", "explain one line at a time"));
    }
    let parsed = line.as_deref().map(|line| book.parse(line));
    print(match &parsed {
        Some(Ok(row)) => account(&book, row),
        Some(Err(mismatch)) => format!("{}\n", mismatch.explain()),
        None => "the line is blank, and blank lines are skipped\n".into(),
    })?;
    // A mismatch has the note on its nearest rule already.
    if let Some(Ok(row)) = &parsed {
        let notes = book
            .notes()
            .into_iter()
            .filter(|note| note.rule().is_none_or(|rule| Some(rule) == row.rule()));
        print(notes.map(|note| format!("\nnote: {note}\n")).collect::<String>())?;
    }
    Ok(Verdict::good_if(matches!(parsed, Some(Ok(_)))))
}

/// The rule that took a line, and each field.
fn account(book: &Book, row: &Row<Value<'_>>) -> String {
    let (rule, name) = (row.rule().unwrap_or(0), row.kind().unwrap_or_default());
    let kind = if name == format!("rule{rule}") { String::new() } else { format!(" ({name})") };
    let mut lines = vec![format!("rule {rule}{kind} takes the line")];
    lines.extend(book.envelope().map(|envelope| format!("  envelope: {envelope}")));
    lines.extend(book.rules().iter().nth(rule).map(|text| format!("  rule: {text}")));
    let width = row.keys().map(caret::width).max().unwrap_or(0);
    let fields =
        book.kinds().iter().filter(|kind| kind.name() == name).flat_map(|kind| kind.fields());
    for (field, value) in fields.zip(row.values()) {
        let shown = match value {
            Value::Null => "(no value)".into(),
            Value::Text(text) => format!("{text:?}"),
            typed => format!("{typed} ({})", field.field_type()),
        };
        lines.push(format!(
            "  {}{} = {shown}",
            field.name(),
            " ".repeat(width - caret::width(field.name()))
        ));
    }
    lines.iter().map(|line| format!("{}\n", printable(line))).collect()
}
