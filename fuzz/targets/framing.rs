//! Records of several lines and of containers lose no line, however the input is cut.

#![no_main]

use std::sync::LazyLock;

use statistician::{Book, Framing, InputOptions};
use statistician_fuzz::{Trickle, records};

static BOOKS: LazyLock<[Book; 5]> = LazyLock::new(|| {
    let starts = Framing::Rules(vec!["# Time: <_>".into(), "# User: <_>".into()]);
    [Framing::Line, Framing::Matched, Framing::Indented, Framing::Paragraph, starts].map(
        |framing| {
            Book::from_lines(r"<n:u8> <text>[\n<rest>]").unwrap().with_framing(framing).unwrap()
        },
    )
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let [choice, step, ..] = *text.as_bytes() else { return };
    // Whole lines first, so that every cut sees the same encoding.
    let input = format!("{}{text}", "1 start\n".repeat(4));
    let (choice, input) = (usize::from(choice), input.as_bytes());
    let is_container = choice / 5 % 2 == 1;
    let options = InputOptions::new()
        .encoding("utf-8")
        .unwrap()
        .container(is_container)
        .max_line([40, 1 << 20][choice / 10 % 2]);
    let read = |step| records(options.read(Trickle(input, step)).framed_by(&BOOKS[choice % 5]));
    let whole = read(usize::MAX);
    assert_eq!(whole, read(usize::from(step % 16) + 1));
    if let (Some(whole), Some(plain)) =
        (whole, records(options.clone().container(false).read(input)))
        && !is_container
    {
        assert_eq!(whole.iter().map(|record| record.1).sum::<u64>(), plain.len() as u64);
    }
});
