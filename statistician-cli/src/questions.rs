//! `--where`, `--since` and `--until`, which `parse` and `stats` share.

use clap::Args;
use statistician::jiff::tz::TimeZone;
use statistician::{Book, Filter, FilterError, Kind};
use statistician_syntax::caret::quote;

use crate::failure::{Failure, Outcome, say};

const SIGNS: [char; 5] = ['=', '!', '<', '>', '~'];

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

    /// A question about time is asked by the system's clock, so stamps with no offset are taken to
    /// be by that too. `more_tests` are those of other options.
    pub fn in_own_zone(&self, book: Book, zone: Option<&TimeZone>, more_tests: &[String]) -> Book {
        let is_on_time = |test: &String| {
            let name = test.split(SIGNS).next().unwrap_or(test).trim();
            let mut fields = book.kinds().iter().flat_map(Kind::fields);
            fields.any(|field| field.name() == name && field.field_type().is_time())
        };
        let has_bounds = self.since.is_some() || self.until.is_some();
        match zone.is_none() && (has_bounds || self.tests.iter().chain(more_tests).any(is_on_time))
        {
            true => book.zone(TimeZone::system()),
            false => book,
        }
    }

    /// Passes the records that are of the chosen kinds and answer all the questions.
    pub fn filter(
        &self,
        book: &Book,
        kinds: &[(usize, &Kind)],
        zone: Option<&TimeZone>,
    ) -> Outcome<Filter> {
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
    for (test, doubt) in tests.iter().filter_map(|test| Some((test, doubt(test)?))) {
        say(format_args!("note: {option} {}: {doubt}", quote(test)));
    }
    tests
        .iter()
        .try_fold(filter, |filter, test| filter.and(test))
        .map_err(|it| failure(option, &it))
}

/// What a test most likely does not mean, though it may.
fn doubt(test: &str) -> Option<&'static str> {
    let value = test[test.find(SIGNS)?..].trim_start_matches(['=', '!', '<', '>', ' ']);
    let is_test = |text: &str| text.split_once(SIGNS).is_some_and(|it| !it.0.trim().contains(' '));
    let mut later = [" and ", " AND ", " && "].into_iter().filter_map(|and| value.split_once(and));
    if later.any(|(_, rest)| is_test(rest)) {
        Some("all of this is one value; for \"and\", repeat the option")
    } else if value.starts_with('"') && value.ends_with('"') {
        Some("the quotes are part of the value")
    } else if test.split_once(SIGNS)?.1.starts_with('~') && !test.contains("!~") {
        Some("the `~` is part of the value; a regex follows `~` alone")
    } else {
        None
    }
}

pub fn failure(option: &str, error: &FilterError) -> Failure {
    Failure::with_help(format_args!("{option}: {}", error.message()), error.help())
}
