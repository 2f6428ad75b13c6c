//! The signs of pairs, an LF and a line.

#![no_main]

use statistician::RuleSet;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((signs, line)) = text.split_once('\n') else { return };
    if let Ok(rules) = RuleSet::new([format!("[<text> ]<pairs:pairs({signs})>")]) {
        statistician_fuzz::assert_engines_agree(&rules, line);
    }
});
