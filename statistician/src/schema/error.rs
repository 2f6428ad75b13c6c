//! Names and values that do not line up.

use std::fmt;

use statistician_syntax::caret::printable;

/// Names, values or columns do not form a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShapeError {
    /// A name stands twice.
    #[non_exhaustive]
    RepeatedName {
        /// The name.
        name: String,
    },
    /// There is not one value, or one column, for each name.
    #[non_exhaustive]
    WrongCount {
        /// The number of names.
        names: usize,
        /// The number of values or columns.
        values: usize,
    },
    /// A column is not as long as the first.
    #[non_exhaustive]
    UnequalColumns {
        /// The name of the column.
        column: String,
        /// Its length.
        length: usize,
        /// The name of the first column.
        first: String,
        /// The length of the first column.
        expected: usize,
    },
}

/// The length that all the named columns have.
pub fn common_length<'n>(
    columns: impl IntoIterator<Item = (&'n str, usize)>,
) -> Result<usize, ShapeError> {
    let mut columns = columns.into_iter();
    let (first, expected) = columns.next().unwrap_or_default();
    match columns.find(|column| column.1 != expected) {
        None => Ok(expected),
        Some((column, length)) => {
            let (column, first) = (column.into(), first.into());
            Err(ShapeError::UnequalColumns { column, length, first, expected })
        }
    }
}

impl fmt::Display for ShapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RepeatedName { name } => write!(f, "the name `{}` stands twice", printable(name)),
            Self::WrongCount { names, values } => {
                write!(f, "the number of values ({values}) is not the number of names ({names})")
            }
            Self::UnequalColumns { column, length, first, expected } => write!(
                f,
                "column `{}` has length {length}, but `{}` has length {expected}",
                printable(column),
                printable(first)
            ),
        }
    }
}

impl std::error::Error for ShapeError {}
