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

#[test]
fn the_length_of_an_array_guides_the_cut() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0:u8 ...> <1:u8 ...>")]
    struct Numbers<const N: usize>([u8; N], [u8; N]);

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0: ...> <1: ...> <2>")]
    struct Mixed<'a>([&'a str; 2], [Sum; 2], &'a str);

    assert_eq!(Numbers::parse("1 2 3 4"), Ok(Numbers([1, 2], [3, 4])));
    assert_eq!(Numbers::parse(&"7 ".repeat(600)), Ok(Numbers([7; 300], [7; 300])));
    assert!(Numbers::<2>::parse("1 2 3 4 5").unwrap_err().to_string().contains("needs 2 items"));
    assert_eq!(Numbers::<2>::parse("1 2 3 400").unwrap_err().text(), Some("400"));
    let mixed = Mixed(["a", "b"], [Sum::Number(1), Sum::Number(2)], "c d");
    assert_eq!(Mixed::parse("a b 1 2 c d"), Ok(mixed));
}

#[derive(Reportable, Debug, PartialEq)]
#[rule("<0>")]
struct Who<'a>(&'a str);

#[derive(Reportable, Debug, PartialEq)]
#[rule("for <0> points")]
struct Damage(u8);

#[derive(Reportable, Debug, PartialEq)]
#[rule("You hit <0> <1>.")]
struct Hit<'a, D>(Who<'a>, D);

#[test]
fn the_rules_of_a_nested_type_guide_the_cut() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0> points")]
    struct Bare(u8);

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0>")]
    struct Wrapped(Damage);

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0> <1> <2>")]
    struct Middle<'a>(Who<'a>, Damage, Who<'a>);

    for words in [1, 36, 500, 20_000] {
        let name = vec!["orc"; words].join(" ");
        let line = format!("You hit {name} for 12 points.");
        assert_eq!(Hit::parse(&line), Ok(Hit(Who(&name), Damage(12))));
        assert_eq!(Hit::parse(&line), Ok(Hit(Who(&name), Wrapped(Damage(12)))));
        assert_eq!(Middle::parse(&format!("{name} for 12 points {name}")).unwrap().1, Damage(12));
        if words <= 500 {
            assert_eq!(Hit::parse(&line.replace("for ", "")).map(|hit| hit.1), Ok(Bare(12)));
        }
    }
}

#[test]
fn the_error_is_that_of_the_cut_which_came_nearest() {
    #[derive(Reportable, Debug)]
    #[rule("at <_:u8>: <0>")]
    struct Stamped<'a>(#[expect(dead_code)] Hit<'a, Damage>);

    for name in ["orc", "the orc", &"orc ".repeat(36)] {
        for (damage, found) in
            [("for twelve points", "twelve"), ("for 300 points", "300"), ("for 3 pints", "pints")]
        {
            let line = format!("You hit {name} {damage}.");
            let explanation = Hit::<Damage>::parse(&line).unwrap_err().explain();
            assert_eq!(Some(explanation.offset()), line.find(found), "{explanation}");
            assert_eq!(
                Reporter::<Hit<Damage>>::new().mismatch(&line).unwrap().explain(),
                explanation
            );
            let explanation = Stamped::parse(&format!("at 9: {line}")).unwrap_err().explain();
            assert_eq!(explanation.found(), format!("`{found}`"));
        }
    }
}

#[test]
fn an_error_says_so_if_cuts_were_left_untried() {
    let error = |words: usize| {
        let line = format!("You hit {}nowhere.", "orc ".repeat(words));
        Hit::<SocketAddr>::parse(&line).unwrap_err().to_string()
    };
    assert!(error(200).contains("too many other ways to cut the line"), "{}", error(200));
    assert!(!error(3).contains("too many"));
}
