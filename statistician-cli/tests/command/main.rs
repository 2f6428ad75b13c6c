//! The command as a user runs it. The manual's examples hold the text of its reports and messages.

#![cfg(unix)]

mod corpus;
mod files;
mod follow;
mod formats;
mod import;
mod manual;
mod pipes;
mod questions;
mod records;
mod replacing;
mod several_logs;
mod stats;
mod stock;
mod support;
mod types;
