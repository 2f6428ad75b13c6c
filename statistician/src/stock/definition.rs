//! What every stock type is.
//!
//! Its rules are those of a private derived type, which `Book::to_rust` has written. The public struct
//! reads a line as that type, and then takes its fields.

use crate::convert::Clock;
use crate::derived::{OwnedRecord, parse};

/// What reads the message of a record: a derived type, or `()` for none.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the message of a stock type",
    note = "derive `Reportable` for it with fields that own their text; for a unit struct, name its record"
)]
pub trait Message: Sized {
    #[expect(private_interfaces, reason = "no other crate can name this trait")]
    fn read(text: &str, clock: &Clock) -> Option<Self>;
}

#[expect(private_interfaces, reason = "as for the trait")]
impl Message for () {
    fn read(_: &str, _: &Clock) -> Option<Self> {
        None
    }
}

#[diagnostic::do_not_recommend]
#[expect(private_interfaces, reason = "as for the trait")]
impl<R: OwnedRecord> Message for R {
    fn read(text: &str, clock: &Clock) -> Option<Self> {
        parse(text, clock).ok()
    }
}

// The type of a field, by whether a record has a value for it.
pub(super) type Always<T> = T;
pub(super) type Sometimes<T> = Option<T>;
#[allow(dead_code, reason = "a book need not have a list")]
pub(super) type List<T> = T;

/// The value of such a field, from the `Option` that has been gathered.
macro_rules! field_value {
    (Always $value:expr) => {
        $value.expect("every kind has the field")
    };
    (Sometimes $value:expr) => {
        $value
    };
    (List $value:expr) => {
        $value.unwrap_or_default()
    };
}

/// Moves fields into `$parts`. One that has a value replaces that of an outer record.
macro_rules! gather {
    ($parts:ident: $($field:ident)*) => {
        $(if let value @ Some(_) = $field.into() { $parts.$field = value; })*
    };
    // Those of whichever variant it is. It gives the kind, where the format has several.
    ($parts:ident: match $event:ident as $raw:ident { $($variant:ident [$($field:ident)*] $kind:expr;)* }) => {
        match $event {
            $($raw::$variant { $($field),* } => {
                gather!($parts: $($field)*);
                $kind
            })*
        }
    };
}

macro_rules! kinds {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }

        impl $name {
            /// Its name in the rule book.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($variant),)* }
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }
    };
}

/// The struct `$name`, whose lines are read as `$raw`. `$gather` moves the fields of that into `$parts`.
macro_rules! stock_type {
    (
        $(#[$doc:meta])*
        $name:ident $(<$message:ident>)? from $raw:ty, $(kind $kind:ident,)?
        { $($(#[$field_doc:meta])* $presence:ident $field:ident: $ty:ty,)* }
        |$record:ident, $parts:ident| $gather:block
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct $name $(<$message = ()>)? {
            $(
                /// Which of the format's kinds it is.
                pub kind: $kind,
            )?
            $($(#[$field_doc])* pub $field: crate::stock::definition::$presence<$ty>,)*
            $(
                /// The message as a record of your own type, if that takes it.
                pub event: Option<$message>,
            )?
        }

        const _: () = {
            use crate::__private::{ConversionError, Derived, Fallback, Fields, RecordStart};
            use crate::derive_bounds::Record;
            use crate::{FromLine, Mismatch, OwnedRecord, Reportable, RuleSet};
            use serde::ser::{Serialize, SerializeMap, Serializer};

            #[derive(Default)]
            struct Parts { $($field: Option<$ty>,)* }

            impl $(<$message: crate::stock::definition::Message>)? $name $(<$message>)? {
                #[allow(unused_variables, clippy::let_unit_value, reason = "not every type has a kind or a message")]
                #[inline]
                fn from_raw($record: $raw, clock: &crate::convert::Clock) -> Self {
                    let mut $parts = Parts::default();
                    let kind = $gather;
                    Self {
                        $(kind: kind as $kind,)?
                        $(event: $parts.message.as_deref().and_then(|text| $message::read(text, clock)),)?
                        $($field: field_value!($presence $parts.$field),)*
                    }
                }
            }

            impl $(<$message>)? Record for $name $(<$message>)? {
                const RULE_COUNT: usize = <$raw>::RULE_COUNT;
                const TRIAL_COST: usize = <$raw>::TRIAL_COST;
                const FIRST_BYTES: [u32; 3] = <$raw>::FIRST_BYTES;
                const RECORD_START: RecordStart = <$raw>::RECORD_START;

                fn rule_set() -> &'static RuleSet {
                    <$raw>::rule_set()
                }
            }

            impl<'l $(, $message: crate::stock::definition::Message)?> FromLine<'l> for $name $(<$message>)? {
                #[inline]
                fn from_fields(rule: usize, fields: &Fields<'l, '_>) -> Result<Self, ConversionError> {
                    Ok(Self::from_raw(<$raw>::from_fields(rule, fields)?, fields.context.clock))
                }

                #[inline]
                fn by_first_choices(line: &'l str, first: usize, fallback: &mut Fallback<'_>) -> Option<Self> {
                    let raw = <$raw>::by_first_choices(line, first, fallback)?;
                    Some(Self::from_raw(raw, fallback.context.clock))
                }
            }

            impl $(<$message: crate::stock::definition::Message>)? OwnedRecord for $name $(<$message>)? {}

            impl $(<$message>)? Derived for $name $(<$message>)? {}

            impl $(<$message>)? Reportable for $name $(<$message>)? {
                type Record = Self;
            }

            impl $(<$message: crate::stock::definition::Message>)? std::str::FromStr for $name $(<$message>)? {
                type Err = Mismatch;

                #[inline]
                fn from_str(line: &str) -> Result<Self, Mismatch> {
                    <Self as Reportable>::parse(line)
                }
            }

            impl $(<$message: Serialize>)? Serialize for $name $(<$message>)? {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let count = [$(stringify!($kind),)? $(stringify!($message),)? $(stringify!($field)),*].len();
                    let mut map = serializer.serialize_map(Some(count))?;
                    $(map.serialize_entry::<_, $kind>("kind", &self.kind)?;)?
                    $(map.serialize_entry(stringify!($field).trim_start_matches("r#"), &self.$field)?;)*
                    $(map.serialize_entry::<_, Option<$message>>("event", &self.event)?;)?
                    map.end()
                }
            }
        };
    };
}
