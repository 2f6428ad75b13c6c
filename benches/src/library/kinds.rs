//! A derived enum of many kinds, beside one of its first few.

use fastrand::Rng;
use statistician::{Reportable, RuleSet};
use statistician_benches::{Benchmark, Bound, Candidate};

macro_rules! kinds {
    ([$($first:tt)*] [$($others:tt)*]) => {
        kinds!(Few $($first)*);
        kinds!(Many $($first)* $($others)*);
    };
    ($name:ident $($variant:ident $rule:literal)*) => {
        #[derive(Reportable)]
        #[phrase(rest = "<0> in <1> ms")]
        #[expect(dead_code, reason = "the records are only built")]
        enum $name<'a> {
            $(#[rule($rule)] $variant(&'a str, u32),)*
        }
    };
}

kinds! {
    [
        Detached "detached <@rest>" Cleared "cleared <@rest>" Rebooted "rebooted <@rest>"
        Archived "archived <@rest>" Deleted "deleted <@rest>" Attached "attached <@rest>"
        Saved "saved <@rest>" Restored "restored <@rest>" Allocated "allocated <@rest>"
        Imported "imported <@rest>" Cancelled "cancelled <@rest>" Built "built <@rest>"
        Failed "failed <@rest>" Evicted "evicted <@rest>" Enabled "enabled <@rest>"
        Cached "cached <@rest>"
    ]
    [
        Moved "moved <@rest>" Created "created <@rest>" Sent "sent <@rest>"
        Checked "checked <@rest>" Pinned "pinned <@rest>" Locked "locked <@rest>"
        Compiled "compiled <@rest>" Loaded "loaded <@rest>" Removed "removed <@rest>"
        Renamed "renamed <@rest>" Granted "granted <@rest>" Disabled "disabled <@rest>"
        Pushed "pushed <@rest>" Mounted "mounted <@rest>" Deployed "deployed <@rest>"
        Opened "opened <@rest>" Migrated "migrated <@rest>" Indexed "indexed <@rest>"
        Installed "installed <@rest>" Paused "paused <@rest>" Denied "denied <@rest>"
        Scheduled "scheduled <@rest>" Killed "killed <@rest>" Committed "committed <@rest>"
        Started "started <@rest>" Received "received <@rest>" Accepted "accepted <@rest>"
        Leased "leased <@rest>" Expired "expired <@rest>" Queued "queued <@rest>"
        Added "added <@rest>" Released "released <@rest>" Blocked "blocked <@rest>"
        Closed "closed <@rest>" Dropped "dropped <@rest>" Merged "merged <@rest>"
        Fetched "fetched <@rest>" Exported "exported <@rest>" Resumed "resumed <@rest>"
        Flushed "flushed <@rest>" Booted "booted <@rest>" Connected "connected <@rest>"
        Assigned "assigned <@rest>" Pulled "pulled <@rest>" Read "read <@rest>"
        Rejected "rejected <@rest>" Joined "joined <@rest>" Copied "copied <@rest>"
    ]
}

/// Lines of all the rules, in random order.
fn log(rules: &RuleSet, rng: &mut Rng) -> String {
    let rules: Vec<&str> = rules.iter().collect();
    let line = |_| {
        let name = ["ada", "backup-7", "the-north-gate", "db"][rng.usize(..4)];
        let rest = format!("{name} in {} ms\n", rng.u32(..5000));
        rules[rng.usize(..rules.len())].replace("<@rest>", &rest)
    };
    (0..50_000).map(line).collect()
}

pub fn run(benchmark: &mut Benchmark) {
    let rng = &mut Rng::with_seed(6);
    let logs = [Few::rules(), Many::rules()].map(|rules| log(rules, rng));
    let [few, many] = logs.each_ref().map(|log| log.lines().collect::<Vec<_>>());
    benchmark.group(vec![
        Candidate::on_lines("kinds/16", &few, |line| Few::parse(line).unwrap()),
        Candidate::on_lines("kinds/64", &many, |line| Many::parse(line).unwrap()),
    ]);
    benchmark.compare(
        "an enum of 64 kinds, to one of its first 16",
        "kinds/64",
        &["kinds/16"],
        Bound::AtLeast(0.77),
    );
}
