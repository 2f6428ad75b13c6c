//! Any text is a rule file or a rule book, or else an error that is safe to print.

#![no_main]

use statistician::Book;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for book in [Book::from_lines(text), Book::from_toml(text)] {
        let faults = match book {
            Ok(book) => [book.check(), book.notes()].concat(),
            Err(error) => error.faults().to_vec(),
        };
        assert!(faults.iter().all(|fault| !fault.to_string().contains('\u{1b}')));
    }
});
