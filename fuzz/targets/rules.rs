//! Any text is a rule file or a rule book, or else an error that is safe to print.

#![no_main]

use statistician::{Book, RuleSet};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The same text as a rule and its phrases, with no TOML to get right.
    let mut texts = text.split('\0');
    let rule = texts.next();
    match RuleSet::with_phrases(["a", "b", "c"].into_iter().zip(texts), rule) {
        Ok(rules) => statistician_fuzz::assert_engines_agree(&rules, text),
        Err(error) => assert!(!error.to_string().contains('\u{1b}')),
    }
    for book in [Book::from_lines(text), Book::from_toml(text)] {
        let faults = match book {
            Ok(book) => [book.check(), book.notes()].concat(),
            Err(error) => error.faults().to_vec(),
        };
        assert!(faults.iter().all(|fault| !fault.to_string().contains('\u{1b}')));
    }
});
