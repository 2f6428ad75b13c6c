//! Later cuts of a line, and types that hold themselves.

use std::cell::Cell;
use std::net::SocketAddr;
use std::str::FromStr;

use statistician::{Reportable, Reporter};

#[derive(Reportable, Debug, PartialEq)]
enum Sum {
    #[rule("<0>")]
    Number(u32),
    #[rule("(<0> + <1>)")]
    Add(Box<Sum>, Box<Sum>),
}

impl Sum {
    fn value(&self) -> u32 {
        match self {
            Self::Number(number) => *number,
            Self::Add(left, right) => left.value() + right.value(),
        }
    }
}

#[test]
fn a_later_cut_is_tried_once_no_rule_takes_the_first() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0>:<1>")]
    struct Peer<'a>(SocketAddr, &'a str);

    #[derive(Reportable)]
    #[rule("<text>!")]
    struct Shout;

    let peer = Peer("10.0.0.1:80".parse().unwrap(), "up:now");
    assert_eq!(Peer::parse("10.0.0.1:80:up:now").as_ref(), Ok(&peer));
    let mut reporter = Reporter::<(Peer, Shout)>::new();
    reporter.parse("10.0.0.1:80:up:now\n10.0.0.1:80:up!");
    assert_eq!((Peer::records(&reporter), Shout::records(&reporter).len()), (&[peer][..], 1));
}

#[test]
fn a_type_may_hold_itself() {
    assert_eq!(Sum::parse("((1 + 2) + (3 + (4 + 5)))").unwrap().value(), 15);
    assert_eq!(Sum::parse("(((1 + 2) + 3) + 4)").unwrap().value(), 10);
}

#[test]
fn recursion_stops_at_its_limit_on_an_ordinary_stack() {
    #[derive(Reportable, Debug)]
    #[rule("<0>")]
    struct Endless(#[expect(dead_code)] Box<Endless>);

    let nested = |depth| format!("{}1{}", "(1 + ".repeat(depth), ")".repeat(depth));
    assert_eq!(Sum::parse(&nested(64)).unwrap().value(), 65);
    for depth in [65, 10_000] {
        assert!(Sum::parse(&nested(depth)).unwrap_err().to_string().contains("at most 64 levels"));
    }
    assert!(Endless::parse("x").unwrap_err().to_string().contains("at most 64 levels"));
}

#[test]
fn later_cuts_convert_at_most_32_times_the_line() {
    thread_local!(static CONVERTED: Cell<usize> = const { Cell::new(0) });

    #[derive(Debug)]
    struct Never;

    impl FromStr for Never {
        type Err = &'static str;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            CONVERTED.set(CONVERTED.get() + text.len());
            Err("no")
        }
    }

    #[derive(Reportable, Debug)]
    #[rule("<0> <_>")]
    struct Inner(Never);

    #[derive(Reportable, Debug)]
    #[rule("<0> <_>")]
    struct Outer(Inner);

    let line = "a ".repeat(2_000);
    assert!(Outer::parse(&line).is_err());
    assert!((line.len()..=32 * line.len()).contains(&CONVERTED.get()), "{}", CONVERTED.get());
}

#[test]
fn an_item_that_its_type_refuses_runs_on_to_the_next_separator() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(display)]
    enum Packet {
        #[rule("<0>")]
        Number(u32),
        #[rule(r"\[<0?:,...>\]")]
        List(Vec<Packet>),
    }

    for line in ["[]", "[1,2]", "[1,[2,[3,4]],5]", "[[1],[2,300]]", "[[[1,2],[3]],[[4,5,6],7]]"] {
        assert_eq!(Packet::parse(line).unwrap().to_string(), line);
    }
    assert!(Packet::parse("[1,[2,3]").is_err());
}
