//! The lists of types that a reporter can hold: one type, and tuples of up to 16.

use super::kinds::{Kinds, KindsFrom, OwnedKinds, Sealed};
use super::reportable::{Holds, HoldsRecord, Reportable};
use crate::derived::{
    Fallback, Fields, FromLine, OwnedRecord, Part, Record, RecordStart, RuleCache,
};
use crate::explain::ConversionError;
use crate::rules::RuleSet;

/// The position of a type in a tuple.
#[derive(Debug)]
pub struct At<const INDEX: usize>;

/// The position of a type that stands alone.
#[derive(Debug)]
pub struct Alone;

impl<T: Reportable> Sealed for T {}

#[diagnostic::do_not_recommend]
impl<T: Reportable> Kinds for T {
    type Records = Vec<T::Record>;
    const RULE_COUNT: usize = T::Record::RULE_COUNT;
    const RECORD_START: RecordStart = T::Record::RECORD_START;

    fn all_rules() -> &'static RuleSet {
        T::rules()
    }

    fn no_records() -> Self::Records {
        Vec::new()
    }

    fn append(records: &mut Self::Records, more: &mut Self::Records) {
        records.append(more);
    }
}

impl<'text, T: Reportable<Record: FromLine<'text>>> KindsFrom<'text> for T {
    #[inline]
    fn push_by_first_choices(
        records: &mut Self::Records,
        line: &'text str,
        fallback: &mut Fallback<'_>,
    ) -> bool {
        push_generated(records, line, &mut 0, fallback)
    }

    #[inline]
    fn push(
        records: &mut Self::Records,
        fields: &Fields<'text, '_>,
    ) -> Result<(), ConversionError> {
        push(records, fields.found.rule, fields)
    }
}

/// A function and not a closure in each tuple, which would slow every user's clean build.
#[inline]
fn push<'text, R: FromLine<'text>>(
    records: &mut Vec<R>,
    rule: usize,
    fields: &Fields<'text, '_>,
) -> Result<(), ConversionError> {
    R::from_fields(rule, fields).map(|record| records.push(record))
}

/// Tries one type, unless an earlier one needs the run-time matcher, and counts its rules.
#[inline(always)]
fn push_generated<'text, R: FromLine<'text>>(
    records: &mut Vec<R>,
    line: &'text str,
    first: &mut usize,
    fallback: &mut Fallback<'_>,
) -> bool {
    let record =
        if fallback.is_needed() { None } else { R::by_first_choices(line, *first, fallback) };
    *first += R::RULE_COUNT;
    record.map(|record| records.push(record)).is_some()
}

#[diagnostic::do_not_recommend]
impl<T: Reportable<Record: OwnedRecord>> OwnedKinds for T {}

#[diagnostic::do_not_recommend]
impl<T: Reportable> Holds<T, Alone> for T {}

impl<R> HoldsRecord<R, Alone> for Vec<R> {
    fn slot(&self) -> &Vec<R> {
        self
    }

    fn slot_mut(&mut self) -> &mut Vec<R> {
        self
    }
}

macro_rules! holds {
    ([$($all:ident)*]) => {};
    ([$($all:ident)*] $held:ident $index:tt $($rest:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($all: Reportable),*> Holds<$held, At<$index>> for ($($all,)*) {}

        #[diagnostic::do_not_recommend]
        impl<$($all),*> HoldsRecord<$held, At<$index>> for ($(Vec<$all>,)*) {
            fn slot(&self) -> &Vec<$held> {
                &self.$index
            }

            fn slot_mut(&mut self) -> &mut Vec<$held> {
                &mut self.$index
            }
        }

        holds!([$($all)*] $($rest)*);
    };
}

macro_rules! tuple {
    ($($kind:ident $index:tt)*) => {
        impl<$($kind: Reportable),*> Sealed for ($($kind,)*) {}

        #[diagnostic::do_not_recommend]
        impl<$($kind: Reportable),*> Kinds for ($($kind,)*) {
            type Records = ($(Vec<$kind::Record>,)*);
            const RULE_COUNT: usize = 0 $(+ <$kind::Record>::RULE_COUNT)*;
            const RECORD_START: RecordStart =
                RecordStart::agreed(&[$(<$kind::Record as Record>::RECORD_START),*]);

            fn all_rules() -> &'static RuleSet {
                static RULES: RuleCache = RuleCache::new();
                RULES.get(&[$(Part::Of($kind::rules())),*])
            }

            fn no_records() -> Self::Records {
                ($(Vec::<$kind::Record>::new(),)*)
            }

            fn append(records: &mut Self::Records, more: &mut Self::Records) {
                $(Vec::append(&mut records.$index, &mut more.$index);)*
            }
        }

        impl<'text, $($kind: Reportable<Record: FromLine<'text>>),*> KindsFrom<'text> for ($($kind,)*) {
            #[inline]
            fn push_by_first_choices(records: &mut Self::Records, line: &'text str, fallback: &mut Fallback<'_>) -> bool {
                let mut first = 0;
                $(push_generated(&mut records.$index, line, &mut first, fallback))||*
            }

            #[inline]
            fn push(records: &mut Self::Records, fields: &Fields<'text, '_>) -> Result<(), ConversionError> {
                let rule = fields.found.rule;
                $(
                    let Some(rule) = rule.checked_sub(<$kind::Record>::RULE_COUNT) else {
                        return push(&mut records.$index, rule, fields);
                    };
                )*
                unreachable!("{rule} rules past those of the last type")
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($kind: Reportable<Record: OwnedRecord>),*> OwnedKinds for ($($kind,)*) {}

        holds!([$($kind)*] $($kind $index)*);
    };
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $kind:ident $index:tt $($rest:tt)*) => {
        tuple!($($done)* $kind $index);
        tuples!([$($done)* $kind $index] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11 M 12 N 13 O 14 P 15);
