//! The working storage of a thread, kept apart from the compiled rules that threads share.

use std::cell::Cell;

/// Storage for a longer line than this is not kept for the next.
const MAX_KEPT: usize = 64 * 1024;

thread_local! {
    static KEPT: Cell<Option<Box<Scratch>>> = const { Cell::new(None) };
}

#[derive(Default)]
pub(super) struct Scratch {
    /// For the padded copy of a line.
    pub text: Vec<u8>,
    /// For the rules that the words of a line point to.
    pub candidates: Vec<u32>,
}

/// Taking and keeping fail only while the thread ends, and then cost an allocation.
impl Scratch {
    #[inline(always)]
    pub fn take() -> Box<Self> {
        KEPT.try_with(Cell::take).ok().flatten().unwrap_or_default()
    }

    #[inline(always)]
    pub fn keep(self: Box<Self>) {
        if self.text.len() <= MAX_KEPT {
            let _ = KEPT.try_with(|kept| kept.set(Some(self)));
        }
    }
}
