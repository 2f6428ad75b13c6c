//! The stock formats as types that own their text.
//!
//! ```
//! use statistician::{Level, Lines, Reportable, stock};
//!
//! let log = r#"192.0.2.7 - - [01/Mar/2024:09:12:01 +0000] "GET / HTTP/1.1" 200 512"#;
//! for request in Lines::new(log.as_bytes()).parse::<stock::Access>() {
//!     let request = request?;
//!     assert_eq!(request.time.to_string(), "2024-03-01T09:12:01Z");
//!     assert_eq!((request.path.as_deref(), request.status), (Some("/"), Some(200)));
//! }
//!
//! let record = stock::Python::parse("WARNING:shop:the pool is nearly empty")?;
//! assert!(record.level() >= Some(Level::Warn));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each type gives the same records as the rule book of its format, and works wherever a derived type
//! does. It has the fields of all the book's kinds, and a `kind` if there are several. A field is an
//! `Option` unless every record has it. All have `serde::Serialize`.
//!
//! Tables, JSON and logfmt have no fixed fields, and so no type here.
//!
//! # Your own messages in syslog
//!
//! [`Syslog`] reads the header, and gives the message to a type of yours. Its `event` is `None` where that
//! type does not take the message.
//!
//! ```
//! use statistician::{Reportable, stock};
//!
//! #[derive(Reportable)]
//! #[rule("queued <0> bytes")]
//! struct Queued(u64);
//!
//! type Mail = stock::Syslog<Queued>;
//!
//! let mail = Mail::parse("2024-03-01T09:12:01Z gate mailer[7]: queued 412 bytes")?;
//! assert_eq!(mail.program.as_deref(), Some("mailer"));
//! assert!(matches!(mail.event, Some(Queued(412))));
//! # Ok::<(), statistician::Mismatch>(())
//! ```

#[macro_use]
mod definition;

#[rustfmt::skip]
mod generated;

pub use generated::*;

use crate::{Mismatch, Reportable};

impl Syslog {
    /// As [`Reportable::parse`], which could not infer that there is no type for the message.
    ///
    /// # Errors
    ///
    /// If the line is not one of syslog.
    pub fn parse(line: &str) -> Result<Self, Mismatch> {
        <Self as Reportable>::parse(line)
    }
}
