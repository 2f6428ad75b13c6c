//! For when one does not yet know what to ask: what a log says, what changed in it, and a summary.
//!
//! A [`Survey`] reads the logs once, in bounded memory, and then gives their [`Pattern`]s, the
//! [`Diff`] between two parts of them, or the [`Chapter`]s of a report.
//!
//! ```
//! use statistician::insight::{Direction, Split, Survey};
//! use statistician::{Book, Logs, Query};
//!
//! let line = |n: u32| match n % 4 {
//!     0 if n > 600 => format!("ERROR no connection after {n}ms\n"),
//!     _ => format!("INFO charged order {n}\n"),
//! };
//! let logs = Logs::from_reader("log", std::io::Cursor::new((1..1000).map(line).collect::<String>()));
//! let book = Book::from_lines("<level:word> <message>")?;
//! let survey = Survey::for_diff(&Query::new(), &book, Split::Greatest)?.run(logs)?;
//!
//! assert_eq!(survey.patterns()[0].text, "charged order *");
//! let change = &survey.diff().changes[0];
//! assert_eq!((change.direction, &*change.value), (Direction::New, "no connection after *"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod axis;
mod chapter;
mod diff;
mod field;
mod nature;
mod notes;
mod pattern;
mod population;
mod shapes;
mod significance;
mod survey;
mod tally;

pub use chapter::{Chapter, FieldFigures, Latency, Timeline};
pub use diff::{Change, Diff, Direction};
pub use pattern::Pattern;
pub use population::Excerpt;
pub use survey::{Split, Survey};
