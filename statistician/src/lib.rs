//! Turns lines of text into typed records, with readable rules that are checked at compile time.
//!
//! ```
//! use statistician::{Reportable, Reporter};
//!
//! #[derive(Reportable)]
//! #[rule("You wound[ the] <name> for <amount:u32> point[s].")]
//! struct Offense;
//!
//! let mut combat = Reporter::<Offense>::new();
//! combat.parse("You wound the Moor Troll for 1,204 points.\nYou flee.");
//!
//! let hit = &Offense::records(&combat)[0];
//! assert_eq!((hit.name.as_str(), hit.amount), ("Moor Troll", 1204));
//! assert_eq!(combat.unmatched()[0].text(), "You flee.");
//! ```
//!
//! # Rules
//!
//! A rule takes a whole line, and the first rule that does wins.
//!
//! | written | means |
//! | --- | --- |
//! | text | itself; a run of spaces takes any run of spaces and tabs |
//! | `[...]` | an optional part |
//! | `<name>` | the shortest text that lets the rest match |
//! | `<(A\|B)>` | one of these pieces of rule |
//! | `<name:type>` | an integer or float type, `hex`, `oct`, `bin`, `bool`, `char`, `word`, `quoted`, `balanced`, `ip`, `time`, `time(FORMAT)`, `duration`, `size`, `pairs`, `json`, `/regex/` or a Rust type |
//! | `<name:GET\|PUT>` | one of these texts |
//! | `<name:u32, ...>` | a list, with its separator |
//! | `<@name>`, `<field:@name>` | a phrase, which is a named piece of rule |
//! | `<name=value>` | no text; it gives the field a constant |
//! | `<name?>` | a field that has no value where it is empty or `-` |
//! | `<_>` | a field that is dropped |
//! | `\[` `\]` `\<` `\>` `\\` | that character |
//!
//! [`guide::rules`] has the whole language, and [`guide::derive`] all that a type can do with it.
//!
//! [`derive@Reportable`] gives a type rules, and a [`Reporter`] sends each line to the right type.
//! [`Lines`] streams files larger than memory. A [`RuleSet`] holds rules known only at run time, and
//! yields [`Row`]s. A [`Mismatch`] says why a line did not match.
//!
//! # Async, WebAssembly and `no_std`
//!
//! Parsing never blocks, so `parse` can be called from any task. [`Lines`] reads with `std::io`; for
//! an asynchronous stream, the `tokio` feature has `Codec`.
//!
//! `wasm32-unknown-unknown` has no files, threads or clock. Parse text or bytes that are in memory
//! there, and give `as_of` for stamps that have no year. The crate needs `std`.
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | `encoding` (default) | UTF-16, Windows-1252 and named encodings |
//! | `gzip` (default) | gzip input |
//! | `zstd`, `xz`, `bzip2` | input in each of those forms |
//! | `time` | the `time` types and zones, with jiff |
//! | `json` | the `json` type, with serde_json |
//! | `table` | tables whose header names the columns, with csv-core |
//! | `book` | `Book`: rule files and rule books |
//! | `formats` | the module `formats` and `Book::stock`: rule books for common logs |
//! | `stock` | the module `stock`: those formats as types |
//! | `threads` | `Reporter::par_parse` and its kin, with rayon |
//! | `tokio` | `Codec`: records from and to an asynchronous stream, with tokio-util |
//! | `serde` | serde for rows, values and times, and `pairs` into any `Deserialize` type |
//! | `filter` | `Filter`: tests such as `status>=500` on rows |
//! | `logs` | `Logs`: folders, following and merging, for any number of logs |
//! | `query` | `Query` and the modules `query` and `text`: groups, figures and profiles |
//! | `summary` | `Summary` and `Grouped`, and with `time` also `Steps` |
//! | `suggest` | the module `suggest`: drafts rules |
//! | `insight` | the module `insight`: the patterns of a log, and what changed in it |
//! | `arrow` | the module `arrow`: record batches |
//! | `store` | the module `store`: records in SQLite |

#![forbid(unsafe_code)]

// The derive names the library by this path, and `stock` has derived types.
#[cfg(feature = "stock")]
extern crate self as statistician;

// Text flows down this list, and a module imports only from those above it.
mod schema;

mod input;

#[cfg(feature = "table")]
mod table;

mod matcher;

mod rows;

mod convert;

mod explain;

mod rules;

#[cfg(feature = "book")]
mod book;

#[cfg(feature = "formats")]
pub mod formats;

mod derived;

mod report;

mod columns;

#[cfg(feature = "stock")]
pub mod stock;

pub mod logs;

#[cfg(feature = "filter")]
mod filter;

#[cfg(feature = "summary")]
mod summary;

#[cfg(feature = "query")]
pub mod text;

#[cfg(feature = "query")]
pub mod query;

#[cfg(feature = "arrow")]
pub mod arrow;

#[cfg(feature = "suggest")]
pub mod suggest;

#[cfg(feature = "suggest")]
mod codegen;

#[cfg(feature = "insight")]
pub mod insight;

#[cfg(feature = "store")]
pub mod store;

// The tests run the examples of these pages already.
#[cfg(all(doc, not(doctest)))]
pub mod guide;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

/// The traits that the compiler names when a field or a variant has the wrong type. They are apart
/// from `__private` only to read well there, and are no more stable.
#[doc(hidden)]
pub mod derive_bounds {
    pub use crate::derived::Record;
    pub use crate::derived::probe::FromField;
    #[cfg(feature = "json")]
    pub use crate::derived::probe::FromJson;
}

#[cfg(any(feature = "filter", feature = "logs"))]
pub use book::CommonFields;
#[cfg(feature = "book")]
pub use book::{Book, FieldPath, Framing, Match};
pub use columns::{Column, ColumnMut, Columns};
pub use derived::{FromLine, OwnedRecord, ToLine, WriteError};
pub use explain::{Explanation, Mismatch, MismatchKind};
#[cfg(feature = "filter")]
pub use filter::{Filter, FilterError};
pub use input::{
    Batch, InputError, InputErrorKind, InputOptions, Line, Lines, Stop, Warning, WarningKind,
};
/// The time library whose types the `time` fields have.
#[cfg(feature = "time")]
pub use jiff;
#[cfg(feature = "logs")]
pub use logs::Logs;
#[cfg(feature = "query")]
pub use query::Query;
#[cfg(feature = "tokio")]
pub use report::Codec;
pub use report::{
    Holds, Kinds, KindsFrom, LineCounts, LineParser, OwnedKinds, RecordError, Records, Reportable,
    Reporter, Unmatched,
};
#[cfg(feature = "serde")]
pub use rows::DeserializeError;
pub use rows::{Pairs, PairsIter, Row, RowIter, Table};
pub use rules::{Fault, RuleSet, RulesError};
pub use schema::{
    Field, FieldKey, FieldType, Kind, Level, Names, ParseLevelError, RecordValue, ShapeError, Value,
};
/// The JSON library whose `Value` a generated record has for a `json` field.
#[cfg(feature = "json")]
pub use serde_json;
pub use statistician_derive::{Columns, Reportable};
#[cfg(all(feature = "summary", feature = "time"))]
pub use summary::Steps;
#[cfg(feature = "summary")]
pub use summary::{Grouped, Number, Observation, Summary};

/// Parses one line by one rule, with no type: the values in order, or the one value alone.
///
/// The rule is checked when it is compiled, and text is borrowed from the line. The result is an
/// error if the line does not match: a [`Mismatch`].
///
/// ```
/// use statistician::scan;
///
/// let (name, amount) = scan!("ada paid 3", "<name> paid <amount:u32>")?;
/// assert_eq!((name, amount), ("ada", 3));
/// assert_eq!(scan!("2x3x4", r"<sides:u32\x...>")?, [2, 3, 4]);
/// # Ok::<(), statistician::Mismatch>(())
/// ```
#[macro_export]
macro_rules! scan {
    ($line:expr, $rule:literal $(,)?) => {
        $crate::__private::scan!($crate, $rule, $line)
    };
}
