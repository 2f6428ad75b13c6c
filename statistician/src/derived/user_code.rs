//! What generated code demands of the user's functions and types, each with an error of our own.

use std::fmt::{self, Debug, Display};

use super::probe::Probe;

/// The error of a user's function, which need not implement anything.
///
/// As with a `Probe`, the first of these traits that applies to `&&&Failure` words it.
#[derive(Debug)]
pub struct Failure<E>(pub E);

pub trait ByDisplay {
    fn __reason(&self) -> String;
}

impl<E: Display> ByDisplay for &&Failure<E> {
    fn __reason(&self) -> String {
        self.0.to_string()
    }
}

pub trait ByDebug {
    fn __reason(&self) -> String;
}

impl<E: Debug> ByDebug for &Failure<E> {
    fn __reason(&self) -> String {
        format!("its conversion failed with {:?}", self.0)
    }
}

pub trait ByName {
    fn __reason(&self) -> String {
        "its conversion failed".into()
    }
}

impl<E> ByName for Failure<E> {}

/// What a `with` function returns for a field of type `T`.
#[diagnostic::on_unimplemented(
    message = "this function must return `Result<{T}, _>`",
    label = "it returns `{Self}`",
    note = "`with` takes a `fn(&str) -> Result<T, E>`, and `check` a `fn(&Self) -> Result<(), E>`"
)]
pub trait Returns<T> {
    type Error;

    fn result(self) -> Result<T, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<T, E> Returns<T> for Result<T, E> {
    type Error = E;

    #[inline(always)]
    fn result(self) -> Self {
        self
    }
}

/// The same for a field of type `Option<T>`.
#[diagnostic::on_unimplemented(
    message = "this function must return `Result<{T}, _>` or `Result<Option<{T}>, _>`",
    label = "it returns `{Self}`"
)]
pub trait ReturnsOptional<T> {
    type Error;

    fn optional(self) -> Result<Option<T>, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<T, V: Into<Option<T>>, E> ReturnsOptional<T> for Result<V, E> {
    type Error = E;

    #[inline(always)]
    fn optional(self) -> Result<Option<T>, E> {
        self.map(V::into)
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a field of a generated record",
    label = "this type needs `Debug`, `Clone` and `PartialEq`, as the record has them",
    note = "add `#[derive(Debug, Clone, PartialEq)]` to it, or declare the record's fields yourself"
)]
pub trait RecordField: Sized {
    const TRAITS: Traits<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Debug + Clone + PartialEq> RecordField for T {
    const TRAITS: Traits<T> = Traits { fmt: T::fmt, clone: T::clone, eq: T::eq };
}

/// The traits of a generated record's field. They are asked for once, so a lack is one error.
#[derive(Debug)]
pub struct Traits<T> {
    pub fmt: fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
    pub clone: fn(&T) -> T,
    pub eq: fn(&T, &T) -> bool,
}

/// Asks for those traits. Generated code names none of them, so no error shows a hidden path.
pub trait Demands<T> {
    #[inline(always)]
    fn __result<R: Returns<T>>(&self, returned: R) -> Result<T, R::Error> {
        returned.result()
    }

    #[inline(always)]
    fn __optional<R: ReturnsOptional<T>>(&self, returned: R) -> Result<Option<T>, R::Error> {
        returned.optional()
    }

    #[inline(always)]
    fn __traits(&self) -> Traits<T>
    where
        T: RecordField,
    {
        T::TRAITS
    }
}

impl<T> Demands<T> for Probe<T> {}
