//! Records in SQLite, with attributes that need no migration.
//!
//! ```
//! use statistician::store::Store;
//! use statistician::{Book, Lines};
//!
//! #[derive(serde::Deserialize)]
//! struct Payment { sum: u64 }
//!
//! let book = Book::from_toml("[[kind]]\nname = 'Payment'\nrules = ['<who> paid <sum:u64>']")?;
//! let mut store = Store::open(":memory:")?;
//! store.import(&book, Lines::new(&b"ada paid 3\nbo paid 1,200\n"[..]))?;
//!
//! let payment = &store.find::<Payment>("Payment", "who", "bo")?[0];
//! assert_eq!((payment.record.sum, payment.line), (1200, 2));
//!
//! let mut attributes = store.attributes(payment.id)?;
//! attributes.add_member("tags", "large")?;
//! store.save_attributes(&mut attributes)?;
//! assert_eq!(store.find_by_attribute("tags", "large")?, [payment.id]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attributes;
mod db;
mod error;
mod import;
mod typed;

pub use attributes::{Attributes, Change};
pub use db::database::Store;
pub use error::{RecordId, StoreError, StoreErrorKind};
pub use import::{Import, ImportEvent};
/// The SQLite library, for [`Store::connection`] and [`Serialized`].
pub use rusqlite;
pub use typed::{Coder, Json, Serialized, Stored};
