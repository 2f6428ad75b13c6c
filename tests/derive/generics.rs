//! Type and lifetime parameters.

use std::marker::PhantomData;
use std::num::NonZeroU8;
use std::str::FromStr;

use statistician::{FromLine, Holds, KindsFrom, OwnedKinds, Reportable, Reporter};

use super::forms::{Event, OffenseRecord, Regen};

#[derive(Reportable, Debug, PartialEq)]
#[rule("<key>=<value>")]
struct Pair<'k, T> {
    key: &'k str,
    value: T,
}

#[derive(Reportable, Debug, PartialEq)]
pub enum Either<A, B> {
    Left(A),
    #[rule("neither")]
    Neither,
    Right(B),
}

#[test]
fn a_parameter_may_be_a_number_text_or_a_record() {
    assert_eq!(Pair::<u32>::parse("a=1,204").unwrap().value, 1204);
    assert!(Pair::<u32>::parse("a=12,04").is_err());
    assert_eq!(
        ["a=1,000.5", "a=1e999", "a=NaN"]
            .map(|line| Pair::<f64>::parse(line).ok().map(|pair| pair.value)),
        [Some(1000.5), None, None]
    );
    assert_eq!(Pair::<&str>::parse("a=b").unwrap().value, "b");
    let line = String::from("a=Your mighty blow defeated Orc.");
    assert_eq!(Pair::<Event>::parse(&line).unwrap().value, Event::Victory { name: "Orc" });
}

#[test]
fn a_from_str_bound_admits_any_such_type() {
    #[derive(Reportable, Debug)]
    #[rule("<low>..[<high>]")]
    struct Range<L: FromStr, H, M, const N: usize>
    where
        H: FromStr,
    {
        low: L,
        high: Option<H>,
        #[reportable(default)]
        marker: PhantomData<[M; N]>,
    }

    let range: Range<NonZeroU8, NonZeroU8, (), 1> = "1..2".parse().unwrap();
    assert_eq!((range.low.get(), range.high.map(NonZeroU8::get)), (1, Some(2)));
    assert!(Range::<NonZeroU8, u8, (), 1>::parse("0..").is_err());
}

#[test]
fn several_lifetimes_borrow_from_one_line() {
    #[derive(Reportable)]
    #[rule("<left> <right>")]
    struct Two<'l, 'r: 'l> {
        left: &'l str,
        right: &'r str,
    }

    let two = Two::parse("a b").unwrap();
    assert_eq!((two.left, two.right), ("a", "b"));
}

#[test]
fn generic_code_can_parse_any_type() {
    fn count<'t, T: Reportable<Record: FromLine<'t>>>(text: &'t str) -> usize {
        let mut reporter = Reporter::<T>::new();
        reporter.parse(text);
        T::records(&reporter).len()
    }

    let text = "neither\nYou heal yourself for 1 Power points.";
    assert_eq!((count::<Regen>(text), count::<Either<OffenseRecord, Regen>>(text)), (1, 2));
}

#[test]
fn generic_code_finds_its_records_under_any_bound() {
    #[derive(Reportable)]
    #[rule("ping")]
    struct Ping;

    fn owned<T: Reportable + OwnedKinds>(reporter: &Reporter<T>) -> usize {
        T::records(reporter).len()
    }

    fn borrowed<'t, T: Reportable + KindsFrom<'t>>(reporter: &mut Reporter<T>) -> usize {
        T::take_records(reporter).len()
    }

    fn second<A: Reportable, B: Reportable>(reporter: &Reporter<(A, B)>) -> usize
    where
        (A, B): OwnedKinds,
    {
        B::records(reporter).len()
    }

    fn held<K: Holds<Ping, I>, I>(reporter: &Reporter<K>) -> usize {
        Ping::records(reporter).len()
    }

    let (mut one, mut two) = (Reporter::<Ping>::new(), Reporter::<(OffenseRecord, Ping)>::new());
    one.parse("ping");
    two.parse("ping");
    assert_eq!([owned(&one), second(&two), held(&two), borrowed(&mut one)], [1; 4]);
}
