//! A time format, an LF and a stamp.

#![no_main]

use statistician::RuleSet;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((format, stamp)) = text.split_once('\n') else { return };
    if let Ok(rules) = RuleSet::new([format!("<time:time({format})>[ <rest>]")]) {
        statistician_fuzz::assert_engines_agree(&rules, stamp);
    }
});
