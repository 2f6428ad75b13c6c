//! Streams a web server's log with records that borrow from each line:
//! `cargo run -p statistician-examples --example access [LOG]`.

use std::io::Read;

use statistician::{Grouped, InputError, Lines, Reportable};

#[derive(Reportable)]
#[rule(r#"<_> <_> <_> \[<_>\] "<_> <path> HTTP/<_>" <status> <bytes?> "<_?>" "<_?>""#)]
struct Request<'a> {
    path: &'a str,
    status: u16,
    bytes: Option<u64>,
}

fn main() -> Result<(), InputError> {
    match std::env::args_os().nth(1) {
        Some(path) => report(Lines::open(path)?),
        None => report(Lines::new(&include_bytes!("data/access.log")[..])),
    }
}

fn report(mut lines: Lines<impl Read>) -> Result<(), InputError> {
    let mut by_status = Grouped::new();
    let mut largest = (None, String::new());
    while let Some(line) = lines.next_line()? {
        match Request::parse(line.text()) {
            Ok(request) => {
                by_status.add(request.status, request.bytes);
                if request.bytes > largest.0 {
                    largest = (request.bytes, request.path.to_owned());
                }
            }
            Err(_) if line.is_blank() => {}
            Err(mismatch) => eprintln!("line {}: {mismatch}", line.number()),
        }
    }
    lines.take_warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));

    for (status, bytes) in by_status.largest_first() {
        println!("{status}: {} requests, {} bytes", bytes.count(), bytes.sum());
    }
    println!("largest: {:?}", largest.1);
    Ok(())
}
