//! Named pieces of rule.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use crate::error::MAX_WRITTEN_OUT;
use crate::{sort, spelling};

/// The phrases that the rules of one book or one type may use.
///
/// It also counts what those rules have written out, so each book needs a new one.
#[derive(Debug, Default)]
pub struct Phrases {
    by_name: HashMap<Arc<str>, Phrase>,
    /// The bytes of all uses so far.
    pub(crate) written_out: Cell<usize>,
}

#[derive(Debug)]
pub(crate) struct Phrase {
    pub name: Arc<str>,
    pub text: Arc<str>,
    pub is_used: Cell<bool>,
}

impl Phrases {
    /// Adds a phrase, or replaces the one that has this name. Returns whether the name is new.
    pub fn define(&mut self, name: &str, text: &str) -> bool {
        let phrase = Phrase { name: name.into(), text: text.into(), is_used: Cell::new(false) };
        self.by_name.insert(phrase.name.clone(), phrase).is_none()
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Phrase> {
        self.by_name.get(name)
    }

    /// Advice on an unknown name. It reads every name, so it is counted as that much written out.
    pub(crate) fn advice(&self, name: &str) -> String {
        if self.written_out.get() > MAX_WRITTEN_OUT / 2 {
            return "define it, or mend its name".into();
        }
        self.written_out.update(|bytes| bytes + 16 * self.by_name.len());
        spelling::advice(name, self.names(), "phrases")
    }

    /// The names, in alphabetical order.
    pub(crate) fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.by_name.keys() {
            names.push(&**name);
        }
        sort::by_key(&mut names, |name| *name);
        names
    }
}
