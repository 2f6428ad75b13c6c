//! Questions about the records of a [`Book`](crate::Book): which ones, grouped how, with what figures.
//!
//! A [`Query`] is the question. It gives an [`Answer`], which is a table of groups and their figures,
//! or a [`Listing`] of the records themselves. An [`Overview`] is for when there is no question yet:
//! it profiles every field.
//!
//! ```
//! use statistician::{Book, Query};
//!
//! let book = Book::from_lines("<path> <status:u16> in <took:duration>")?;
//! let mut answer = Query::new().filter("status<500").by("path").of("took").start(&book)?;
//! for line in ["/pay 200 in 1s", "/pay 200 in 3s", "/ 200 in 20ms", "/pay 502 in 30s"] {
//!     answer.add(&book.parse(line)?)?;
//! }
//! let slowest = answer.to_table().row(0).unwrap();
//! assert!(slowest["path"] == "/pay");
//! assert_eq!((slowest["count"].as_u64(), slowest["mean"].as_f64()), (Some(2), Some(2.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Threads match lines, and note what the figures need of each record. The figures are added up in
//! the order of the input, so that not even their rounding depends on the threads.

mod answer;
mod diagnosis;
mod error;
mod figures;
mod groups;
mod listing;
mod overview;
mod question;
pub(crate) mod selection;
pub(crate) mod units;
mod warning;

pub use answer::{Answer, AnswerRow};
pub use error::QueryError;
pub use figures::{Count, Heading, Role};
pub use listing::Listing;
pub use overview::{Overview, Profile, Section};
pub use question::Query;
pub use units::Unit;
pub use warning::QueryWarning;
