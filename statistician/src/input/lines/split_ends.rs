//! A CRI runtime cuts a long line after so many bytes, even inside a character or a colour sequence.

use std::borrow::Cow;

use super::clean::settled_length;
use crate::input::origin::Origin;

/// More than this is no colour sequence.
const MAX_MOVED: usize = 64;

/// Moves what a cut has split to the next part of its stream, before the parts are decoded.
#[derive(Default)]
pub(super) struct SplitEnds([Vec<u8>; 2]);

impl SplitEnds {
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Vec::is_empty)
    }

    pub fn mend<'l>(&mut self, line: &'l [u8]) -> Cow<'l, [u8]> {
        let valid = line.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let Some((origin, start)) = Origin::of_cri(valid.trim_start_matches('\u{feff}')) else {
            return line.into();
        };
        let (wrapping, text) = line.split_at(valid.len() - start.len());
        let moved = &mut self.0[origin.stream_index()];
        let mut text = [&std::mem::take(moved), text].concat();
        let settled = settled_length(&text);
        if origin.is_partial && text.len() - settled <= MAX_MOVED {
            *moved = text.split_off(settled);
        }
        [wrapping, if wrapping.ends_with(b" ") { b"" } else { b" " }, &text].concat().into()
    }
}
