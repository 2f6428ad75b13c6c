//! The options that choose records, which `parse` and `stats` share.

use statistician::jiff::Timestamp;
use statistician::jiff::tz::{Offset, TimeZone};
use statistician::{Book, Query};

use crate::args::{Filters, Parsing, Selection};
use crate::failure::say;

pub fn query(selection: &Selection, filters: &Filters) -> Query {
    let mut query = filters.tests.iter().fold(Query::new(), Query::filter);
    query = selection.kind.iter().fold(query, Query::kind);
    query = filters.since.iter().fold(query, Query::since);
    filters.until.iter().fold(query, Query::until)
}

/// Says what is doubtful about a query, and gives the book in the one zone of the run.
///
/// A question about time is asked by the system's clock, so stamps with no offset and the steps
/// of `--every` go by that too.
pub fn book_for(query: &Query, book: Book, parsing: &Parsing) -> Book {
    query.notes().iter().for_each(|note| say(format_args!("note: {note}")));
    if parsing.zone.is_some() || !query.compares_times(&book) {
        return book;
    }
    let (zone, now) = (TimeZone::system(), Timestamp::now());
    let offset = zone.to_offset(now);
    if offset != Offset::UTC || zone.following(now).next().is_some() {
        let name = zone.iana_name().map_or_else(|| format!("UTC{offset}"), String::from);
        say(format_args!("note: times are in {name}, the system's zone; --zone names another"));
    }
    book.zone(zone)
}
