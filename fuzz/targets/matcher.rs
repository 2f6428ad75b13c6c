//! A rule, an LF and a line: the matcher against the regex, and generated code against the matcher.
//!
//! What follows each NUL in the rule is a phrase: `a`, `b` and then `c`.

#![no_main]

use std::net::IpAddr;

use statistician::__private::parse_at_run_time;
use statistician::jiff::Timestamp;
use statistician::{Pairs, Reportable, RuleSet};

#[derive(Debug, PartialEq)]
struct Host<'a> {
    name: &'a str,
    port: Option<u16>,
}

#[derive(Reportable, Debug, PartialEq)]
#[phrase(host = "<name:word>[:<port:u16>]", verb = "<(opens<1=true>|closes)>")]
enum Event<'a> {
    #[rule("[The ]<0> wounds you[ with <1>] for <2> point[s][ of <_>].")]
    Wound(&'a str, Option<&'a str>, i16),
    #[rule(r#"<0> <1?> \[<2:time(%d/%b/%Y:%T %z)>\] "<_> HTTP/<3>" <4?>"#)]
    Request(IpAddr, Option<&'a str>, Timestamp, f32, Option<u64>),
    #[rule("at <0:time(iso)>[\n<1:, ...>] <2:pairs>")]
    Fields(Timestamp, Vec<i8>, Pairs<'a>),
    #[rule("<0:word> <(<1:quoted>|<1:GET|PUT>)>\t<2?>")]
    Column(&'a str, String, Option<f64>),
    #[rule("<0:@host> <@verb>[ via <2:@host>]")]
    Link(Host<'a>, bool, Option<Host<'a>>),
    #[rule("to <0?:@host> and <1:@host...[, ][ or ]> #<2:hex(2)><$>")]
    Route(Option<Host<'a>>, Vec<Host<'a>>, u8),
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((rule, line)) = text.split_once('\n') else { return };
    assert_eq!(Event::parse(line), parse_at_run_time(line));
    let mut texts = rule.split('\0');
    let rule = texts.next();
    if let Ok(rules) = RuleSet::with_phrases(["a", "b", "c"].into_iter().zip(texts), rule) {
        statistician_fuzz::assert_engines_agree(&rules, line);
    }
});
