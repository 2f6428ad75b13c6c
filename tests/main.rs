//! The library as a user sees it: one binary with a module a topic, so that it links once.

mod allocation;
mod arrow;
mod book;
mod cases;
mod codec;
mod columns;
mod corpus;
mod derive;
mod engines;
mod filter;
mod formats;
mod input;
mod insight;
mod logs;
mod mismatch;
mod phrases;
mod query;
mod reachability;
mod reporter;
mod rows;
mod store;
mod suggest;
mod summary;
mod support;
mod time;
mod timeline;
