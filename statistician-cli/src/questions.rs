//! `--where`, `--since` and `--until`, which `parse` and `stats` share.

use clap::Args;
use statistician::jiff::tz::TimeZone;
use statistician::{Book, Filter, FilterError, Kind};

use crate::failure::{Failure, Outcome};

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
    tests
        .iter()
        .try_fold(filter, |filter, test| filter.and(test))
        .map_err(|it| failure(option, &it))
}

pub fn failure(option: &str, error: &FilterError) -> Failure {
    Failure::with_help(format_args!("{option}: {}", error.message()), error.help())
}
