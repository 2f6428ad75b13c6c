//! Drafts rules for lines that nobody has described.
//!
//! ```
//! use statistician::{Book, suggest};
//!
//! let lines = ["Accepted key from 192.0.2.7 port 50122", "Accepted key from 192.0.2.9 port 40004"];
//! let book = Book::from_toml(&suggest::draft(lines).to_toml())?;
//! assert_eq!(book.rules().iter().next(), Some("Accepted key from <ip:ip> port <port:u32>"));
//! # Ok::<(), statistician::RulesError>(())
//! ```

pub(crate) mod names;
mod rule_text;
mod sorts;
mod stamps;
mod vocabulary;

// The first lines give the header: a stamp, and columns.
mod header;

// Messages become tokens, and equal tokens a shape.
mod tokens;

// Similar shapes become a cluster, and a cluster a template.
mod cluster;

// The fields of a template get names from the words around them.
mod naming;

// Templates become rules, and rules a book.
mod emit;

// Where a stock format fits, it reads the log, and only the messages or the columns are drafted.
mod stock;

mod drafter;
#[cfg(feature = "insight")]
mod patterns;

pub use drafter::{Drafter, draft};
pub use emit::Draft;
#[cfg(feature = "insight")]
pub(crate) use patterns::patterns;
