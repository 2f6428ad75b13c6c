//! The value of a `pairs` field in a derived record.

use std::borrow::Cow;
use std::fmt;

use statistician_syntax::value::{Pair, keep_last_values};

use crate::schema::Value;

/// Distinct keys with their text, in the order of the line. It borrows from the line where it can.
///
/// ```
/// use statistician::Reportable;
///
/// #[derive(Reportable)]
/// #[rule("<attrs:pairs>")]
/// struct Event;
///
/// let attrs = Event::parse(r#"level=warn msg="disk full" retry"#)?.attrs;
/// assert_eq!((attrs.get("msg"), attrs.get("retry")), (Some("disk full"), None));
/// assert!(attrs.contains_key("retry"));
/// assert_eq!(&attrs["level"], "warn");
/// assert_eq!((&attrs).into_iter().next_back(), Some(("retry", None)));
/// # Ok::<(), statistician::Mismatch>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Pairs<'a>(pub(crate) Vec<Pair<'a>>);

impl Pairs<'_> {
    /// The number of keys.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value of a key. A bare key and an empty value have none. Indexing panics for `None`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.iter().find(|pair| pair.0 == key)?.1
    }

    /// Whether the key is there, with or without a value.
    pub fn contains_key(&self, key: &str) -> bool {
        self.iter().any(|pair| pair.0 == key)
    }

    /// The keys with their values, in order.
    pub fn iter(&self) -> PairsIter<'_> {
        PairsIter(self.0.iter())
    }

    /// Copies borrowed text, so that the pairs outlive their line.
    pub fn into_owned(self) -> Pairs<'static> {
        let owned = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        Pairs(self.0.into_iter().map(|(key, value)| (owned(key), value.map(owned))).collect())
    }
}

impl<'p> IntoIterator for &'p Pairs<'_> {
    type Item = (&'p str, Option<&'p str>);
    type IntoIter = PairsIter<'p>;

    fn into_iter(self) -> PairsIter<'p> {
        self.iter()
    }
}

/// The keys of [`Pairs`] with their values, in order.
#[derive(Clone, Debug)]
pub struct PairsIter<'p>(std::slice::Iter<'p, Pair<'p>>);

impl<'p> Iterator for PairsIter<'p> {
    type Item = (&'p str, Option<&'p str>);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(key, value)| (&**key, value.as_deref()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for PairsIter<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back().map(|(key, value)| (&**key, value.as_deref()))
    }
}

impl ExactSizeIterator for PairsIter<'_> {}

impl std::iter::FusedIterator for PairsIter<'_> {}

impl std::ops::Index<&str> for Pairs<'_> {
    type Output = str;

    fn index(&self, key: &str) -> &str {
        self.get(key).unwrap_or_else(|| panic!("the pairs have no value for {key:?}"))
    }
}

/// Of a repeated key, the last value stands.
impl<'a, K: Into<Cow<'a, str>>, V: Into<Cow<'a, str>>> FromIterator<(K, Option<V>)> for Pairs<'a> {
    fn from_iter<I: IntoIterator<Item = (K, Option<V>)>>(pairs: I) -> Self {
        let mut pairs =
            pairs.into_iter().map(|(key, value)| (key.into(), value.map(V::into))).collect();
        keep_last_values(&mut pairs);
        Self(pairs)
    }
}

impl<'a> From<Pairs<'a>> for Value<'a> {
    fn from(pairs: Pairs<'a>) -> Self {
        Self::Map(pairs.0.into_iter().map(|(key, value)| (key, value.into())).collect())
    }
}

impl fmt::Debug for Pairs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// As a map, with none for a key that has no value.
#[cfg(feature = "serde")]
impl serde::Serialize for Pairs<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

/// From a map of text. It never borrows.
#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Pairs<'_> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries;

        impl<'de> serde::de::Visitor<'de> for Entries {
            type Value = Vec<(String, Option<String>)>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a map of text")
            }

            fn visit_map<A: serde::de::MapAccess<'de>>(
                self,
                mut map: A,
            ) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect()
            }
        }

        deserializer.deserialize_map(Entries).map(Self::from_iter)
    }
}
