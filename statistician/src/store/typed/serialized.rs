//! Any value in one text column of the user's own table.

use std::error::Error;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Turns a `T` into text and back, for [`Serialized`].
pub trait Coder<T> {
    /// The text to store.
    ///
    /// # Errors
    ///
    /// If the value has no such text.
    fn encode(value: &T) -> Result<String, Box<dyn Error + Send + Sync>>;

    /// The value of stored text.
    ///
    /// # Errors
    ///
    /// If the text stands for no value.
    fn decode(text: &str) -> Result<T, Box<dyn Error + Send + Sync>>;
}

/// The default [`Coder`], for any serde value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Json;

impl<T: Serialize + DeserializeOwned> Coder<T> for Json {
    fn encode(value: &T) -> Result<String, Box<dyn Error + Send + Sync>> {
        Ok(serde_json::to_string(value)?)
    }

    fn decode(text: &str) -> Result<T, Box<dyn Error + Send + Sync>> {
        Ok(serde_json::from_str(text)?)
    }
}

/// A value that rusqlite stores in one text column. NULL and empty text load as the default value.
///
/// ```
/// use statistician::store::Serialized;
/// use statistician::store::rusqlite::Connection;
///
/// let connection = Connection::open_in_memory()?;
/// let [ports, none]: [Serialized<Vec<u16>>; 2] =
///     connection.query_row("SELECT ?1, NULL", [Serialized::new(vec![22, 443])], |row| Ok([row.get(0)?, row.get(1)?]))?;
/// assert_eq!((ports.into_inner(), none.len()), (vec![22, 443], 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serialized<T, C = Json>(T, PhantomData<fn() -> C>);

impl<T> Serialized<T> {
    /// Stores `value` as JSON. `From` makes one with another coder.
    pub fn new(value: T) -> Self {
        value.into()
    }
}

impl<T, C> Serialized<T, C> {
    /// Gives up the value.
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl<T, C> From<T> for Serialized<T, C> {
    fn from(value: T) -> Self {
        Self(value, PhantomData)
    }
}

impl<T, C> Deref for Serialized<T, C> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T, C> DerefMut for Serialized<T, C> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T, C: Coder<T>> ToSql for Serialized<T, C> {
    fn to_sql(&self, column: Assign<'_>) -> rusqlite::Result<()> {
        C::encode(&self.0).map_err(rusqlite::Error::ToSqlConversionFailure)?.into_sql(column)
    }
}

impl<T: Default, C: Coder<T>> FromSql for Serialized<T, C> {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        match value {
            ValueRef::Null | ValueRef::Text([]) => Ok(T::default().into()),
            _ => C::decode(value.as_str()?).map(Self::from).map_err(FromSqlError::Other),
        }
    }
}
