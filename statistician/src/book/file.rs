//! The text of a rule file or a rule book.

use std::fs::File;
use std::io::{self, Read};
use std::panic::AssertUnwindSafe;
use std::path::Path;

use crate::input::{InputError, InputOptions, Warning, WarningKind};
use crate::rules::{Fault, RulesError};

/// The most text in a rule file or a rule book.
const MAX_FILE_BYTES: usize = 16 * 1024 * 1024;

/// The fault of a file whose bytes could only be guessed at.
pub(super) fn misread(warnings: &[Warning]) -> Option<Fault> {
    let is_guess = |warning: &&Warning| {
        matches!(warning.kind(), WarningKind::NotUtf8 | WarningKind::Undecodable)
    };
    let line = warnings.iter().find(is_guess)?.line();
    let mut fault = Fault::new("the file is not in UTF-8, so its text may be misread");
    fault.line = line.try_into().ok();
    Some(fault.help("save it as UTF-8, whatever the encoding of the logs"))
}

/// Places the faults that are of no other book in this file, and puts them in order.
pub(super) fn in_file(mut faults: Vec<Fault>, path: Option<&Path>) -> Vec<Fault> {
    faults.sort_by_key(|fault| (fault.path.is_none(), fault.line));
    for fault in faults.iter_mut().filter(|fault| fault.path.is_none()) {
        fault.path = path.map(Path::to_owned);
    }
    faults
}

/// The decoded text of a file, with `\n` after each line.
pub(super) fn read(path: &Path) -> Result<(String, Vec<Warning>), RulesError> {
    let unreadable = |message: String, kind| {
        let mut error = RulesError::new(in_file(vec![Fault::new(message)], Some(path)));
        error.io = Some(kind);
        error
    };
    let failed = |error: InputError| {
        let mut unreadable = unreadable(error.reason(), error.io_error_kind());
        unreadable.source = Some(AssertUnwindSafe(error.into()));
        unreadable
    };
    let too_large = || {
        let message = format!("a rule file may have at most {} MiB", MAX_FILE_BYTES >> 20);
        unreadable(message, io::ErrorKind::FileTooLarge)
    };
    // UTF-16 takes two bytes for each that is kept.
    let max_bytes = 2 * MAX_FILE_BYTES as u64;
    let file = match path.metadata() {
        Ok(file) if file.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(file) if file.len() > max_bytes => return Err(too_large()),
        _ => File::open(path),
    };
    // A device or a pipe has no length, and may have no end.
    let mut file = file.map_err(|error| failed(error.into()))?.take(max_bytes + 1);
    let mut lines = InputOptions::new().max_line(MAX_FILE_BYTES).read(&mut file).with_path(path);
    let mut text = String::new();
    while let Some(line) = lines.next_line().map_err(failed)? {
        if line.is_too_long() || text.len() + line.text().len() > MAX_FILE_BYTES {
            return Err(too_large());
        }
        text.extend([line.text(), "\n"]);
    }
    let warnings = lines.take_warnings();
    if file.limit() == 0 { Err(too_large()) } else { Ok((text, warnings)) }
}
