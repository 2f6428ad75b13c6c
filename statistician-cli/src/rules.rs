//! Loading the rules that a command names.

use std::io;
use std::path::Path;

use clap::CommandFactory;
use statistician::{Book, Kind, RulesError};
use statistician_syntax::caret::printable;
use statistician_syntax::spelling;

use crate::args::{Cli, Parsing};
use crate::failure::{Failure, Outcome, say};

pub fn load(path: &Path, parsing: &Parsing) -> Outcome<Book> {
    let book = Book::open(path).map_err(|error| failure(path, error))?;
    for warning in book.warnings() {
        let path = printable(&path.to_string_lossy()).into_owned();
        say(format_args!(
            "warning: {path}:{}: some bytes are not UTF-8 and may be misread; save the rules as UTF-8",
            warning.line()
        ));
    }
    parsing.apply_to(book)
}

/// A misspelt command is taken for the rules of the short form.
fn failure(path: &Path, error: RulesError) -> Failure {
    let cli = Cli::command();
    let meant = path.to_str().and_then(|word| {
        spelling::nearest(word, cli.get_subcommands().map(|command| command.get_name()))
    });
    match (meant, error.io_error_kind()) {
        (Some(command), Some(io::ErrorKind::NotFound)) => {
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
