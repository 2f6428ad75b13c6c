//! The options that choose records, which all commands that ask questions share.

use statistician::jiff::Timestamp;
use statistician::jiff::tz::{Offset, TimeZone};
use statistician::query::QueryWarning;
use statistician::{Book, Query};

use crate::args::{Filters, Parsing};
use crate::failure::{Outcome, say};

pub fn query(filters: &Filters) -> Query {
    let mut query = filters.tests.iter().fold(Query::new(), Query::filter);
    query = filters.kind.iter().fold(query, Query::kind);
    query = filters.grep.iter().fold(query, Query::grep);
    query = filters.since.iter().fold(query, Query::since);
    filters.until.iter().fold(query, Query::until)
}

pub fn warn(warnings: &[QueryWarning]) {
    warnings.iter().for_each(|warning| match warning {
        QueryWarning::LeftOut(_) | QueryWarning::Untimed(_) => say(warning),
        QueryWarning::Empty(_) => say(format_args!("note: {warning}")),
        _ => say(format_args!("warning: {warning}")),
    });
}

/// Says what is doubtful about a query, and gives the book with the fields that the options add, in
/// the one zone of the run.
pub fn book_for(query: &Query, book: Book, filters: &Filters, parsing: &Parsing) -> Outcome<Book> {
    let mut book = filters.extract.iter().try_fold(book, |book, rule| book.extract(rule))?;
    book = filters.time_field.iter().try_fold(book, |book, path| book.with_time_field(path))?;
    query.notes(&book).iter().for_each(|note| say(format_args!("note: {note}")));
    Ok(if parsing.zone.is_none() && query.compares_times(&book) {
        in_system_zone(book)
    } else {
        book
    })
}

/// A question about time is asked by the system's clock, so stamps with no offset and the steps
/// of `--every` go by that too.
pub fn in_system_zone(book: Book) -> Book {
    if let Some(name) = system_zone_name() {
        say(format_args!("note: times are in {name}, the system's zone; --zone names another"));
    }
    book.zone(TimeZone::system())
}

/// The name of the system's zone, unless that is UTC.
pub fn system_zone_name() -> Option<String> {
    let (zone, now) = (TimeZone::system(), Timestamp::now());
    let offset = zone.to_offset(now);
    let is_utc = offset == Offset::UTC && zone.following(now).next().is_none();
    (!is_utc).then(|| zone.iana_name().map_or_else(|| format!("UTC{offset}"), String::from))
}

/// Of logs in several formats, some may have local stamps, which a merge would put in the wrong place.
pub fn doubt_zone_of_merge(book: &Book, parsing: &Parsing) {
    let has_several = (1..book.kinds().len()).any(|kind| book.format_of(kind) != book.format_of(0));
    if has_several
        && parsing.zone.is_none()
        && book.time_zone() == TimeZone::UTC
        && let Some(name) = system_zone_name()
    {
        say(format_args!(
            "note: stamps with no offset are taken for UTC; if they are in {name}, name that with --zone"
        ));
    }
}
