//! Loading the rules that a command names.

use std::io;
use std::path::Path;

use clap::CommandFactory;
use statistician::formats::Format;
use statistician::{Book, Kind, RulesError};
use statistician_syntax::caret::printable;
use statistician_syntax::spelling;

use crate::args::{Cli, Parsing};
use crate::auto;
use crate::failure::{Failure, Outcome, say};

/// The most faults to show of a file that seems to be a log.
const MAX_FAULTS_OF_LOG: usize = 3;

pub fn load(path: &Path, parsing: &Parsing) -> Outcome<Book> {
    if let Some(format) = parsing.detected.map_or_else(|| stock(path), |format| Ok(Some(format)))? {
        return parsing.apply_to(format.book());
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
    parsing.apply_to(book)
}

/// The `NAME` of `@NAME`, unless a file is called that.
pub fn stock_name(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix('@').filter(|_| !path.exists())
}

/// The stock format that stands for the rules, if one does.
pub fn stock(path: &Path) -> Outcome<Option<Format>> {
    stock_name(path).map(format_named).transpose()
}

pub fn format_named(name: &str) -> Outcome<Format> {
    let list = "`statistician formats` lists them";
    if name == auto::AUTO {
        let help = format_args!("name a format; {list}");
        return Err(Failure::with_help("`@auto` needs a log to look at", help));
    }
    name.parse::<Format>().map_err(|error| {
        let names = Format::all().iter().map(Format::name).chain([auto::AUTO]);
        let meant = spelling::nearest(name, names).map(|near| format!("did you mean `{near}`?"));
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
    let meant = path.to_str().and_then(|word| {
        spelling::nearest(word, cli.get_subcommands().map(|command| command.get_name()))
    });
    let format = path.to_str().filter(|word| *word == auto::AUTO || word.parse::<Format>().is_ok());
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

/// The kinds that `--kind` chooses, each with its index in the book.
pub fn chosen_kinds<'b>(book: &'b Book, name: Option<&str>) -> Outcome<Vec<(usize, &'b Kind)>> {
    let chosen: Vec<_> = book
        .kinds()
        .iter()
        .enumerate()
        .filter(|(_, kind)| name.is_none_or(|name| kind.name() == name))
        .collect();
    match name {
        Some(name) if chosen.is_empty() => {
            let advice = spelling::advice(name, book.kinds().iter().map(Kind::name), "kinds");
            Err(Failure::with_help(format_args!("there is no kind `{name}`"), advice))
        }
        _ => Ok(chosen),
    }
}
