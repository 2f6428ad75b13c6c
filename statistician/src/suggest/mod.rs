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

mod names;
mod rule_text;
mod sorts;
mod stamps;
mod vocabulary;

// The first lines give the header: its layout is a stamp and columns, each made of cells.
mod cells;
mod columns;
mod contents;
mod header;
mod layout;

// Messages become tokens, and equal tokens a shape.
mod numbers;
mod pairs;
mod records;
mod shapes;
mod tokens;
mod values;
mod words;

// Similar shapes become a cluster, a cluster a template, and a template a rule.
mod cluster;
mod field_names;
mod keys;
mod lists;
mod phrases;
mod place;
mod template;
mod writing;

mod draft;
mod drafter;
mod rust;
mod toml;

pub use draft::Draft;
pub use drafter::{Drafter, draft};
