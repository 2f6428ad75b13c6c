//! The values of a record, in a form that can be compared with those of another.
//!
//! A record that is read back borrows from a line of its own, so it has another type than the one
//! that was written. And it need not have `PartialEq`.

use std::any::Any;

use super::display::{Shown, Written};

/// A record that has `display`.
pub trait Compared {
    fn add_to<'s>(&'s self, snapshot: &mut Snapshot<'s>);
}

impl<T: Compared + ?Sized> Compared for Box<T> {
    fn add_to<'s>(&'s self, snapshot: &mut Snapshot<'s>) {
        T::add_to(self, snapshot);
    }
}

#[derive(Default)]
#[expect(missing_debug_implementations, reason = "its values need not have `Debug`")]
pub struct Snapshot<'s> {
    /// Each with the field of the outermost record that it belongs to.
    parts: Vec<(&'static str, Part<'s>)>,
    field: &'static str,
    depth: usize,
}

enum Part<'s> {
    Variant(&'static str),
    /// The items of a list, or the values of an `Option`.
    Count(usize),
    Written(Written),
    /// A value, and the `==` of its type.
    Exact(&'s dyn Any, fn(&dyn Any, &dyn Any) -> bool),
}

/// How a record that was read back differs from the one that was written.
pub(super) enum Difference {
    /// It is this other variant.
    Variant(&'static str),
    /// The name is empty for the record that a variant wraps.
    Field(&'static str),
}

impl<'s> Snapshot<'s> {
    pub(super) fn of(record: &'s dyn Compared) -> Self {
        let mut snapshot = Self::default();
        record.add_to(&mut snapshot);
        snapshot
    }

    /// The later parts belong to this field.
    pub fn field(&mut self, name: &'static str) {
        if self.depth == 0 {
            self.field = name;
        }
    }

    pub fn variant(&mut self, name: &'static str) {
        self.parts.push((self.field, Part::Variant(name)));
    }

    pub fn count(&mut self, count: usize) {
        self.parts.push((self.field, Part::Count(count)));
    }

    pub fn written(&mut self, value: Written) {
        self.parts.push((self.field, Part::Written(value)));
    }

    pub(super) fn difference(&self, read: &Snapshot<'_>) -> Option<Difference> {
        // Two lists of parts cannot differ in length before they differ in a count or a variant.
        self.parts.iter().zip(&read.parts).find_map(|((field, own), (_, other))| {
            let is_same = match (own, other) {
                (Part::Variant(own), Part::Variant(other)) if field.is_empty() => {
                    return (own != other).then_some(Difference::Variant(other));
                }
                (Part::Variant(own), Part::Variant(other)) => own == other,
                (Part::Count(own), Part::Count(other)) => own == other,
                (Part::Written(own), Part::Written(other)) => own == other,
                (Part::Exact(own, equals), Part::Exact(other, _)) => equals(*own, *other),
                _ => false,
            };
            (!is_same).then_some(Difference::Field(field))
        })
    }
}

/// As with a `Probe`, this applies to `&&Shown` if it can, and otherwise [`AsUncompared`] does.
pub trait AsExact<'s> {
    fn __add_exact(&self, snapshot: &mut Snapshot<'s>) -> bool;
}

impl<'s, T: PartialEq + Any> AsExact<'s> for &Shown<'s, T> {
    fn __add_exact(&self, snapshot: &mut Snapshot<'s>) -> bool {
        let equals =
            |own: &dyn Any, other: &dyn Any| own.downcast_ref::<T>() == other.downcast_ref();
        snapshot.parts.push((snapshot.field, Part::Exact(self.0, equals)));
        true
    }
}

pub trait AsCompared<'s> {
    fn __add_record(&self, snapshot: &mut Snapshot<'s>) -> bool;
}

impl<'s, T: Compared> AsCompared<'s> for &Shown<'s, T> {
    fn __add_record(&self, snapshot: &mut Snapshot<'s>) -> bool {
        // The fields of a record that a variant wraps count as the variant's own.
        let step = usize::from(!snapshot.field.is_empty());
        snapshot.depth += step;
        self.0.add_to(snapshot);
        snapshot.depth -= step;
        true
    }
}

pub trait AsUncompared {
    fn __add_exact(&self, _: &mut Snapshot<'_>) -> bool {
        false
    }

    fn __add_record(&self, _: &mut Snapshot<'_>) -> bool {
        false
    }
}

impl<T: ?Sized> AsUncompared for Shown<'_, T> {}
