//! Cuts bytes that should be UTF-8 into batches of whole, numbered lines of plain text.

pub(super) mod clean;
mod cutter;
mod inner_returns;
mod numbering;
mod split_ends;

pub(super) use cutter::Cutter;
pub(super) use inner_returns::INNER_RETURN;
pub(super) use numbering::Numbering;
