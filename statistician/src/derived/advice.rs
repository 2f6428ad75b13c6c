//! The last resort of a `Probe` for types whose name shows what the user meant.
//!
//! No type meets these bounds. They are written out, because rustc would print a macro in each error.

use super::fields::Slot;
use super::probe::{Converted, Probe};

#[derive(Debug)]
pub struct AsList;

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` needs a list for its placeholder",
    label = "add a separator and `...` to the placeholder, as in `<items:, ...>`"
)]
pub trait HasSeparator {}

pub trait ByListAdvice<T> {
    fn __convert(&self, _: Slot<'_, '_>) -> Converted<T>
    where
        T: HasSeparator,
    {
        unreachable!()
    }
}

impl<T> ByListAdvice<T> for Probe<T, AsList> {}

#[derive(Debug)]
pub struct AsDuration;

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` needs a type in its placeholder",
    label = "write `<name:duration>` for `850ms`, or `<name:duration(ms)>` for a bare number"
)]
pub trait HasUnit {}

pub trait ByDurationAdvice<T> {
    fn __convert(&self, _: Slot<'_, '_>) -> Converted<T>
    where
        T: HasUnit,
    {
        unreachable!()
    }
}

impl<T> ByDurationAdvice<T> for Probe<T, AsDuration> {}

#[derive(Debug)]
pub struct AsMap;

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` needs a type in its placeholder",
    label = "write `<name:pairs>` for `key=value`, or `<name:json>`"
)]
pub trait HasSigns {}

pub trait ByMapAdvice<T> {
    fn __convert(&self, _: Slot<'_, '_>) -> Converted<T>
    where
        T: HasSigns,
    {
        unreachable!()
    }
}

impl<T> ByMapAdvice<T> for Probe<T, AsMap> {}
