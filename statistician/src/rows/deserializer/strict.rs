//! Refuses a struct that has a field which the row lacks.
//!
//! serde lists a struct's fields and their aliases together. So a name that the row lacks is offered
//! as one more key. If its value is asked for, it is a field. If it is refused as a duplicate, it is
//! an alias of a field that the row has, and the work starts again without it.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use serde::de::{self, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use statistician_syntax::spelling;

use super::{DeserializeError, Entries};
use crate::schema::Value;

/// A name, among all those of its struct.
type Alias = (&'static str, &'static [&'static str]);

/// The aliases that have been found. The default refuses nothing.
#[derive(Clone, Default)]
pub(in crate::rows) struct Strictness(Option<Rc<RefCell<Vec<Alias>>>>);

impl Strictness {
    /// Calls `attempt` until it finds no new alias.
    pub fn run<T>(attempt: impl Fn(Self) -> T) -> T {
        let aliases = Rc::new(RefCell::new(Vec::new()));
        loop {
            let known = aliases.borrow().len();
            let outcome = attempt(Self(Some(aliases.clone())));
            if aliases.borrow().len() == known {
                return outcome;
            }
        }
    }

    pub fn visit_struct<'de, V: Visitor<'de>>(
        &self,
        entries: Vec<(Cow<'de, str>, Value<'de>)>,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        let names = || entries.iter().map(|entry| &*entry.0);
        let lacking = self.0.as_ref().and_then(|aliases| {
            let is_alias = |field: &'static str| aliases.borrow().contains(&(field, fields));
            let field =
                fields.iter().find(|it| !names().any(|name| name == **it) && !is_alias(it))?;
            Some((aliases, *field, spelling::advice(field, names(), "fields")))
        });
        let entries = Entries::new(entries, self.clone());
        let Some((aliases, field, advice)) = lacking else { return visitor.visit_map(entries) };
        let mut extended = WithLacking { entries, field, advice, progress: Progress::OwnEntries };
        let outcome = visitor.visit_map(&mut extended);
        if extended.progress == Progress::KeyGiven {
            aliases.borrow_mut().push((field, fields));
        }
        outcome
    }
}

/// The entries of a record, and then a field that it lacks.
struct WithLacking<'de> {
    entries: Entries<'de>,
    field: &'static str,
    advice: String,
    progress: Progress,
}

#[derive(PartialEq)]
enum Progress {
    OwnEntries,
    KeyGiven,
    ValueRefused,
}

impl<'de> MapAccess<'de> for WithLacking<'de> {
    type Error = DeserializeError;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, DeserializeError> {
        if self.entries.size_hint() != Some(0) || self.progress != Progress::OwnEntries {
            return self.entries.next_key_seed(seed);
        }
        self.progress = Progress::KeyGiven;
        seed.deserialize(self.field.into_deserializer()).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(
        &mut self,
        seed: V,
    ) -> Result<V::Value, DeserializeError> {
        if self.progress == Progress::OwnEntries {
            return self.entries.next_value_seed(seed);
        }
        self.progress = Progress::ValueRefused;
        let reason = format_args!("there is no such field; {}", self.advice);
        Err(<DeserializeError as de::Error>::custom(reason).within(self.field))
    }
}
