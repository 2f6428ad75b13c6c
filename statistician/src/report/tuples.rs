//! The lists of types that a reporter can hold: one type, and tuples of up to 16.
//!
//! What a macro here writes for each type is checked 136 times in every user's clean build, so it
//! is kept to one call.

use super::kinds::{Kinds, KindsFrom, Offer, OwnedKinds, Sealed};

use super::reportable::{Holds, HoldsRecord, Reportable};
use crate::derived::{FromLine, OwnedRecord, Part, Record, RecordStart, RuleCache};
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
    const TRIAL_COST: usize = T::Record::TRIAL_COST;
    const RECORD_START: RecordStart = T::Record::RECORD_START;

    fn all_rules() -> &'static RuleSet {
        T::rules()
    }

    fn no_records() -> Self::Records {
        Vec::new()
    }

    #[cfg(feature = "threads")]
    fn append(records: &mut Self::Records, more: &mut Self::Records) {
        records.append(more);
    }
}

impl<'text, T: Reportable<Record: FromLine<'text>>> KindsFrom<'text> for T {
    #[inline]
    fn offer(records: &mut Self::Records, line: &mut impl Offer<'text>) -> bool {
        line.offer_to(records)
    }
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

// Not one impl for all `Kinds`, which generic code with a bound such as `OwnedKinds` could not use.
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
            const TRIAL_COST: usize = 0 $(+ <$kind::Record>::TRIAL_COST)*;
            const RECORD_START: RecordStart =
                RecordStart::agreed(&[$(<$kind::Record as Record>::RECORD_START),*]);

            fn all_rules() -> &'static RuleSet {
                static RULES: RuleCache = RuleCache::new();
                RULES.get(&[$(Part::Of($kind::rules())),*])
            }

            fn no_records() -> Self::Records {
                ($(Vec::<$kind::Record>::new(),)*)
            }

            #[cfg(feature = "threads")]
            fn append(records: &mut Self::Records, more: &mut Self::Records) {
                $(Vec::append(&mut records.$index, &mut more.$index);)*
            }
        }

        impl<'text, $($kind: Reportable<Record: FromLine<'text>>),*> KindsFrom<'text> for ($($kind,)*) {
            #[inline]
            fn offer(records: &mut Self::Records, line: &mut impl Offer<'text>) -> bool {
                $(Offer::offer_to(line, &mut records.$index))||*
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
