//! The list of field names that rows share.

use std::collections::HashSet;
use std::sync::Arc;

use super::error::ShapeError;

/// Distinct field names in order. A clone shares the list.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Names(Arc<Vec<Arc<str>>>);

impl Names {
    /// Lists names, such as the header of a CSV file.
    ///
    /// # Errors
    ///
    /// If a name stands twice.
    pub fn new(names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, ShapeError> {
        let names = Self::distinct(names);
        let mut seen = HashSet::new();
        if let Some(name) = names.iter().find(|name| !seen.insert(*name)) {
            return Err(ShapeError::RepeatedName { name: name.into() });
        }
        Ok(names)
    }

    /// Lists names that are known to be distinct.
    pub(crate) fn distinct(names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self(Arc::new(names.into_iter().map(|name| name.as_ref().into()).collect()))
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        self.0.iter().map(|name| &**name)
    }

    /// The position of a name, or the position itself if it is in range.
    pub fn position(&self, key: impl FieldKey) -> Option<usize> {
        key.position_in(self)
    }

    /// The name at a position that is in range.
    pub(crate) fn name(&self, position: usize) -> &str {
        &self.0[position]
    }

    pub(crate) fn as_slice(&self) -> &[Arc<str>] {
        &self.0
    }

    pub(crate) fn expect_count(&self, values: usize) -> Result<(), ShapeError> {
        let names = self.len();
        if names == values { Ok(()) } else { Err(ShapeError::WrongCount { names, values }) }
    }

    /// The list, which from here on is no longer shared.
    pub(crate) fn edit(&mut self) -> &mut Vec<Arc<str>> {
        Arc::make_mut(&mut self.0)
    }
}

/// A name (`&str` or `&String`) or a position (`usize`). This trait is sealed.
pub trait FieldKey: sealed::Position + std::fmt::Debug + Copy {}

impl<T: sealed::Position + std::fmt::Debug + Copy> FieldKey for T {}

mod sealed {
    use super::Names;

    pub trait Position {
        fn position_in(self, names: &Names) -> Option<usize>;
    }

    impl Position for usize {
        fn position_in(self, names: &Names) -> Option<usize> {
            (self < names.len()).then_some(self)
        }
    }

    impl Position for &str {
        fn position_in(self, names: &Names) -> Option<usize> {
            names.iter().position(|name| name == self)
        }
    }

    impl Position for &String {
        fn position_in(self, names: &Names) -> Option<usize> {
            self.as_str().position_in(names)
        }
    }
}
