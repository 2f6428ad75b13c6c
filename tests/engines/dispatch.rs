//! Types of many rules, whose generated code picks the rules worth trying from tables.

use std::sync::LazyLock;

use statistician::__private::{Engine, parse_at_run_time, take_slowest_engine};
use statistician::{OwnedRecord, Reportable, Reporter};

use super::derived::damaged;
use crate::support::useful_cases;

/// More than one group of rules.
#[derive(Reportable, Debug, PartialEq)]
enum Many {
    Verb(Verb),
    #[rule("step <0>")]
    Step(String),
}

macro_rules! rules {
    ($name:ident $(($($rule:literal)*) $variant:ident)*) => {
        #[derive(Reportable, Debug, PartialEq)]
        enum $name {
            $($(#[rule($rule)])* $variant(u8),)*
        }
    };
}

rules! {
    Verb
    (
        "detached <0>" "cleared <0>" "rebooted <0>" "archived <0>" "deleted <0>"
        "attached <0>" "saved <0>" "restored <0>" "allocated <0>" "imported <0>"
        "cancelled <0>" "built <0>" "failed <0>" "evicted <0>" "enabled <0>"
        "cached <0>" "moved <0>" "created <0>" "sent <0>" "checked <0>"
        "pinned <0>" "locked <0>" "compiled <0>" "loaded <0>" "removed <0>"
        "renamed <0>" "granted <0>" "disabled <0>" "pushed <0>" "mounted <0>"
        "deployed <0>" "opened <0>" "migrated <0>" "indexed <0>" "installed <0>"
        "paused <0>" "denied <0>" "scheduled <0>" "killed <0>" "committed <0>"
        "started <0>" "received <0>" "accepted <0>" "leased <0>" "expired <0>"
        "queued <0>" "added <0>" "released <0>" "blocked <0>" "closed <0>"
        "dropped <0>" "merged <0>" "fetched <0>" "exported <0>" "resumed <0>"
        "flushed <0>"
    ) Plain
    ("step 1: <0>" "step 10: <0>" "step 2 of <0>" "step <0> done." "step <0> done!") Step
    ("[the ]end <0>" "<(é|e)>t<0>" "a\tb <0>" "<^> in <0>" "<0> left" "a <0>" "a<0>") Odd
    ("read <0> again" "sent <0>0") Late
}

macro_rules! wrapped {
    ($($name:ident $rule:literal)*) => {
        $(
            #[derive(Reportable, Debug, PartialEq)]
            #[rule($rule)]
            struct $name(u8);
        )*

        #[derive(Reportable, Debug, PartialEq)]
        enum Wrapped {
            #[rule("up 7")]
            Own,
            $($name($name),)*
            Verb(Box<Verb>),
        }
    };
}

wrapped! {
    Up "up <0>" Upper "upper <0>" Down "down <0>" Either "<(in|out)> <0>" Short "x<0>"
    Tail "<0> up" Blanks "a b <0>" Kept "<^>\t<0>" Read "read <0>0"
}

/// A line for each rule, and one that only the last of `Many` takes.
static EXAMPLES: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let plain = Wrapped::rules().iter().filter(|rule| !rule.contains(['(', '[']));
    let lines = plain.map(|rule| &*rule.replace("<^>", "").replace("<0>", "30").leak());
    lines.chain(["the end 1", "end 2", "ét3", "out 4", "step 1: 300"]).collect()
});

fn assert_agrees_with_the_run_time_matcher<
    T: Reportable<Record = T> + OwnedRecord + PartialEq + std::fmt::Debug,
>() {
    let generated = useful_cases(3000, damaged(&EXAMPLES), |line| {
        take_slowest_engine();
        let parsed = T::parse(&line);
        let is_generated = take_slowest_engine() == Engine::Generated;
        assert_eq!(parsed, parse_at_run_time(&line), "{line:?}");
        usize::from(is_generated && parsed.is_ok())
    });
    assert!(generated > 700, "{generated}");
}

#[test]
fn picking_among_rules_changes_no_result() {
    assert_agrees_with_the_run_time_matcher::<Verb>();
}

#[test]
fn picking_among_wrapped_records_changes_no_result() {
    assert_agrees_with_the_run_time_matcher::<Many>();
    assert_agrees_with_the_run_time_matcher::<Wrapped>();
}

#[test]
fn a_reporter_of_many_rules_uses_their_generated_code() {
    let generated = useful_cases(2000, damaged(&EXAMPLES), |line| {
        let line = line.replace(['\r', '\n'], "!");
        let mut reporter = Reporter::<(Read, Verb, Up)>::new();
        take_slowest_engine();
        reporter.parse(&line);
        let is_generated = take_slowest_engine() == Engine::Generated;
        let read = parse_at_run_time(&line).ok();
        let verb = parse_at_run_time(&line).ok().filter(|_| read.is_none());
        let up = parse_at_run_time(&line).ok().filter(|_| read.is_none() && verb.is_none());
        let is_matched = reporter.counts().matched == 1;
        assert_eq!(
            reporter.into_records(),
            (Vec::from_iter(read), Vec::from_iter(verb), Vec::from_iter(up)),
            "{line:?}"
        );
        usize::from(is_generated && is_matched)
    });
    assert!(generated > 450, "{generated}");
}
