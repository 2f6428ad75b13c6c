//! `--where`, `--since` and `--until`, which `parse` and `stats` share.

use clap::Args;
use statistician::jiff::tz::TimeZone;
use statistician::{Book, Filter, FilterError, Kind};
use statistician_syntax::caret::quote;

use crate::failure::{Failure, Outcome, say};

#[derive(Args)]
#[command(next_help_heading = "Filters")]
pub struct Questions {
    /// Only records that pass, as in 'status>=500'; the signs are = != < <= > >= and, for a regex, ~ !~; repeat it for "and"
    #[arg(long = "where", value_name = "TEST")]
    tests: Vec<String>,
    /// Only records from this time on: a date, a stamp, or 2h for two hours ago
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    since: Option<String>,
    /// Only records before this time
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    until: Option<String>,
}

impl Questions {
    pub fn is_empty(&self) -> bool {
        self.tests.is_empty() && self.since.is_none() && self.until.is_none()
    }

    /// Passes the records that are of the chosen kinds and answer all the questions.
    pub fn filter(
        &self,
        book: &Book,
        kinds: &[(usize, &Kind)],
        zone: Option<&TimeZone>,
    ) -> Outcome<Filter> {
        // Finding the system's zone takes longer than reading a small log.
        let utc = TimeZone::UTC;
        let zone = if self.is_empty() { Some(&utc) } else { zone };
        let mut filter = filter_of("--where", &self.tests, book, kinds, zone)?;
        if let Some(time) = &self.since {
            filter = filter.since(time).map_err(|error| failure("--since", &error))?;
        }
        if let Some(time) = &self.until {
            filter = filter.until(time).map_err(|error| failure("--until", &error))?;
        }
        Ok(filter)
    }
}

/// A question about time is asked by the system's clock, so stamps with no offset are taken to be
/// by that too.
pub fn in_own_zone<'f>(
    book: &Book,
    zone: Option<&TimeZone>,
    filters: impl IntoIterator<Item = &'f Filter>,
) -> Book {
    match zone.is_none() && filters.into_iter().any(Filter::tests_time) {
        true => book.clone().zone(TimeZone::system()),
        false => book.clone(),
    }
}

/// The filter of an option's tests. Their times are in the system's zone, unless one is named.
pub fn filter_of(
    option: &str,
    tests: &[String],
    book: &Book,
    kinds: &[(usize, &Kind)],
    zone: Option<&TimeZone>,
) -> Outcome<Filter> {
    let is_chosen = |kind: &Kind| {
        kinds.len() == book.kinds().len() || kinds.iter().any(|own| own.1.name() == kind.name())
    };
    let filter = Filter::new(book.kinds()).only_kinds(is_chosen);
    let filter = filter.zone(zone.cloned().unwrap_or_else(TimeZone::system));
    for (test, doubt) in tests.iter().filter_map(|test| Some((test, Filter::doubt_about(test)?))) {
        say(format_args!("note: {option} {}: {doubt}", quote(test)));
    }
    tests
        .iter()
        .try_fold(filter, |filter, test| filter.and(test))
        .map_err(|it| failure(option, &it))
}

pub fn failure(option: &str, error: &FilterError) -> Failure {
    Failure::with_help(format_args!("{option}: {}", error.message()), error.help())
}
