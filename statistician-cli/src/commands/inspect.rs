//! `statistician check` and `statistician explain`.

use std::io::Cursor;
use std::path::Path;

use statistician::text::{counted, printable, width};
use statistician::{Batch, Book, Framing, InputOptions, Logs, Row, Value};

use super::{auto, rules};
use crate::args::{ExplainArgs, Parsing, RecordOption};
use crate::failure::{Failure, Outcome, Verdict, say};
use crate::render::output::print;

pub fn check(path: &Path, record: &RecordOption) -> Outcome {
    let (mut faults, book) = match rules::stock(path)? {
        Some(book) => (book.check(), Some(book)),
        None => (Book::check_path(path)?, Book::open(path).ok()),
    };
    let book = book.map(|book| rules::with_record(book, record)).transpose()?;
    if let Some(book) = book.as_ref().filter(|_| !record.starts.is_empty()) {
        faults = book.check();
    }
    let report: String = faults.iter().map(|fault| format!("error: {fault}\n\n")).collect();
    let notes = book.map(|book| book.notes()).unwrap_or_default();
    let report: String =
        notes.iter().fold(report, |report, note| format!("{report}note: {note}\n\n"));
    let total =
        if faults.is_empty() { "no faults".into() } else { counted(faults.len() as u64, "fault") };
    print(format!("{report}{}: {total}\n", printable(&path.to_string_lossy())))?;
    Ok(Verdict::good_if(faults.is_empty()))
}

pub fn explain(args: &ExplainArgs) -> Outcome {
    let text = args.line.as_encoded_bytes();
    let (book, parsing) = if rules::is_auto(&args.rules) {
        let sample = Logs::from_reader("the line", Cursor::new(text.to_vec())).sample()?;
        let format = sample.format().ok_or_else(|| auto::refusal(&sample))?;
        say(format_args!("format: {format}"));
        let container = args.parsing.container || sample.is_container();
        let parsing = Parsing { container, ..args.parsing.clone() };
        (rules::with_options(format.book(), &parsing)?, parsing)
    } else {
        (rules::load(&args.rules, &args.parsing)?, args.parsing.clone())
    };
    if book.is_table() {
        return Err(Failure::with_help(
            "a row of a table means nothing without its header",
            "to see the rows that do not fit, read the table with `--unmatched -`",
        ));
    }
    // The text is cleaned as it would be in a log.
    let options = InputOptions::new().container(parsing.container);
    let mut lines = options.read(text).framed_by(&book);
    let (mut batch, mut batches) = (Batch::default(), Vec::new());
    while lines.next_batch(&mut batch)? {
        batches.push(std::mem::take(&mut batch));
    }
    let wanting = |report: String| print(report + "\n").map(|()| Verdict::Wanting);
    let mut lines = batches.iter().flat_map(Batch::lines).filter(|line| !line.is_blank());
    let Some(line) = lines.next() else {
        return wanting("the line is blank, and blank lines are skipped".into());
    };
    if let Some(next) = lines.next().filter(|_| !line.is_outside_record()) {
        return Err(match book.framing() {
            Framing::Line => Failure::with_help(
                "the text has several lines",
                "explain one line at a time, or say with --record where a record starts",
            ),
            _ => Failure::with_help(
                format_args!("another record starts on line {} of the text", next.number()),
                "explain one record at a time",
            ),
        });
    }
    let details = book.parse_detail(line.text());
    let has_no_kind =
        book.parse(line.text()).is_err() || book.message_mismatch(line.text()).is_some();
    if !details.is_empty() && has_no_kind {
        let said = |(kind, row): &(usize, Row)| {
            let fields = row
                .iter()
                .map(|(name, value)| format!("  {name} = {}\n", printable(&value.to_string())));
            format!(
                "a detail of {} takes the line\n{}",
                printable(book.kinds()[*kind].name()),
                fields.collect::<String>()
            )
        };
        return print(details.iter().map(said).collect::<String>()).map(|()| Verdict::Good);
    }
    let mut row = match (book.parse(line.text()), line.is_outside_record()) {
        (Ok(row), false) => row,
        (Err(mismatch), false) => return wanting(mismatch.explain().to_string()),
        (parsed, true) => {
            let reason = parsed.err().map(|mismatch| format!("; {}", mismatch.explain()));
            return wanting(format!("line 1 starts no record{}", reason.unwrap_or_default()));
        }
    };
    // Only the line itself has the values of a container.
    let mut values = Vec::new();
    if book.parse_line_into(line, &mut values).is_some() {
        row.values_mut().swap_with_slice(&mut values);
    }
    print(account(&book, &row))?;
    if let Some(mismatch) = book.message_mismatch(line.text()) {
        print(format!("\nno kind of this book takes its message: {}\n", mismatch.explain()))?;
    }
    // A mismatch has the note on its nearest rule already.
    let notes = book.notes().into_iter();
    let notes = notes.filter(|note| note.rule().is_none_or(|rule| Some(rule) == row.rule()));
    print(notes.map(|note| format!("\nnote: {note}\n")).collect::<String>())?;
    Ok(Verdict::Good)
}

/// The rule that took a line, and each field.
fn account(book: &Book, row: &Row<Value<'_>>) -> String {
    let (rule, name) = (row.rule().unwrap_or(0), row.kind().unwrap_or_default());
    let kind = if name == format!("rule{rule}") { String::new() } else { format!(" ({name})") };
    let mut lines = vec![format!("rule {rule}{kind} takes the line")];
    lines.extend(book.envelope().map(|envelope| format!("  envelope: {envelope}")));
    lines.extend(book.rules().iter().nth(rule).map(|text| format!("  rule: {text}")));
    let widest = row.keys().map(width).max().unwrap_or(0);
    let fields =
        book.kinds().iter().filter(|kind| kind.name() == name).flat_map(|kind| kind.fields());
    for (field, value) in fields.zip(row.values()) {
        let shown = match value.as_str() {
            Some(text) => format!("{text:?}"),
            None if value.is_null() => "(no value)".into(),
            None => format!("{value} ({})", field.field_type()),
        };
        lines.push(format!(
            "  {}{} = {shown}",
            field.name(),
            " ".repeat(widest - width(field.name()))
        ));
    }
    lines.iter().map(|line| format!("{}\n", printable(line))).collect()
}
