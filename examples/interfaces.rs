//! Reads a device's output, in which a heading stands above blocks of lines.

use statistician::{Book, Logs};

const BOOK: &str = r#"
[[kind]]
name = "Router"
heading = true
rules = ['Router <router:word>']

[[kind]]
name = "Interface"
rules = ['<name:word> is <state:up|down>']
details = ['MTU <mtu:u32> bytes', 'address <addresses:ip>']
collect = ["addresses"]
"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/interfaces.txt");
    let mut logs = Logs::open([std::env::args().nth(1).unwrap_or(sample.into())])?;
    let warnings = logs.for_each(&Book::from_toml(BOOK)?, |entry| {
        if let Some((_, [router, name, state, mtu, addresses])) = entry.record() {
            println!("{router} {name} is {state}, with MTU {mtu} and {addresses}");
        }
    })?;
    warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    println!("unmatched lines: {}", logs.counts().unmatched);
    Ok(())
}
