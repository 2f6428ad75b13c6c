//! The SQLite file: its format, its transactions and its views.

pub(super) mod catalog;
pub(super) mod database;
pub(super) mod digest;
pub(super) mod json;
pub(super) mod locking;
mod migration;
pub(super) mod schema;
pub(super) mod sql;
pub(super) mod views;
