//! Loading the rules that a command names.

use std::io;
use std::path::Path;

use clap::CommandFactory;
use statistician::formats::Format;
use statistician::text::{nearest, printable};
use statistician::{Book, Framing, RulesError};

use super::auto;
use crate::args::{Cli, Parsing, RecordOption};
use crate::failure::{Failure, Outcome, say};

/// The most faults to show of a file that seems to be a log.
const MAX_FAULTS_OF_LOG: usize = 3;

pub fn load(path: &Path, parsing: &Parsing) -> Outcome<Book> {
    if let Some(book) = stock(path)? {
        return with_options(book, parsing);
    }
    let book = Book::open(path).map_err(|error| failure(path, error))?;
    if let Some(hint) = auto::hint(path) {
        say(format_args!("note: {}", printable(&hint)));
    }
    for warning in book.warnings() {
        let path = printable(&path.to_string_lossy()).into_owned();
        say(format_args!(
            "warning: {path}:{}: some bytes are not UTF-8 and may be misread; save the rules as UTF-8",
            warning.line()
        ));
    }
    with_options(book, parsing)
}

/// The book as the options have it read a log.
pub fn with_options(book: Book, parsing: &Parsing) -> Outcome<Book> {
    let mut book = with_record(book, &parsing.record)?;
    book = parsing.as_of.into_iter().fold(book, Book::as_of);
    book = parsing.zone.iter().cloned().fold(book, Book::zone);
    Ok(if parsing.container { book.with_container_fields()? } else { book })
}

pub fn with_record(book: Book, record: &RecordOption) -> Outcome<Book> {
    let framing = match &record.starts[..] {
        [] => return Ok(book),
        // One word is far more likely a misspelt name than a rule.
        [name] if name.bytes().all(|byte| byte.is_ascii_lowercase()) => name.parse()?,
        rules => Framing::Rules(rules.to_vec()),
    };
    Ok(book.with_framing(framing)?)
}

pub fn is_auto(rules: &Path) -> bool {
    stock_name(rules) == Some(auto::AUTO)
}

/// The `NAME` of `@NAME`, unless a file is called that.
pub fn stock_name(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix('@').filter(|_| !path.exists())
}

/// The stock format or the table that stands for the rules, if one does.
pub fn stock(path: &Path) -> Outcome<Option<Book>> {
    stock_name(path).map(|name| Ok(format_named(name)?.book())).transpose()
}

pub fn format_named(name: &str) -> Outcome<Format> {
    let list = "`statistician formats` lists them";
    if name == auto::AUTO {
        let help = format_args!("name a format; {list}");
        return Err(Failure::with_help("`@auto` needs a log to look at", help));
    }
    name.parse::<Format>().map_err(|error| {
        let names = Format::all().iter().map(Format::name).chain([auto::AUTO]);
        let meant = nearest(name, names).map(|near| format!("did you mean `{near}`?"));
        Failure::with_help(error.faults()[0].message(), meant.as_deref().unwrap_or(list))
    })
}

/// A log, a misspelt command or a format without its `@` is taken for the rules.
fn failure(path: &Path, error: RulesError) -> Failure {
    if let Some(hint) = auto::hint(path) {
        let faults = error.faults().iter().take(MAX_FAULTS_OF_LOG).map(ToString::to_string);
        return Failure::Messages(faults.chain([printable(&hint).into_owned()]).collect());
    }
    let cli = Cli::command();
    let meant = path
        .to_str()
        .and_then(|word| nearest(word, cli.get_subcommands().map(|command| command.get_name())));
    let format = path.to_str().filter(|word| *word == auto::AUTO || Book::stock(word).is_ok());
    match (format, meant, error.io_error_kind()) {
        (Some(name), _, Some(io::ErrorKind::NotFound)) => {
            Failure::with_help(error, format_args!("did you mean the format `@{name}`?"))
        }
        (_, Some(command), Some(io::ErrorKind::NotFound)) => {
            Failure::with_help(error, format_args!("did you mean the command `{command}`?"))
        }
        _ => error.into(),
    }
}
