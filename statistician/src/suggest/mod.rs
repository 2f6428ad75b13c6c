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

// Lines become tokens, equal tokens shapes, similar shapes clusters, and each cluster a rule.
mod cluster;
mod draft;
mod drafter;
mod header;
mod names;
mod rust;
mod shapes;
mod stamps;
mod template;
mod tokens;
mod toml;
mod values;
mod writing;

pub use draft::Draft;
pub use drafter::{Drafter, draft};
