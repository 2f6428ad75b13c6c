//! Counts the exceptions of a Java log by class:
//! `cargo run -p statistician-examples --example exceptions [LOG]`.

use std::collections::BTreeMap;

use statistician::{InputError, Reportable, Reporter};

/// A record runs from a line with a stamp to the next one.
#[derive(Reportable)]
#[reportable(record = "matched")]
#[rule(r"<_:/\d{4}-\d\d-\d\d/> <_>[\n<trace>]")]
struct Entry {
    trace: Option<String>,
}

/// A line of a trace that names an exception.
#[derive(Reportable)]
enum Thrown<'a> {
    #[rule(r"Caused by: <class:/[\w.$]+/>[: <_>]")]
    Cause { class: &'a str },
    #[rule(r"<class:/[\w.$]+(Exception|Error)/>[: <_>]")]
    Outermost { class: &'a str },
}

fn main() -> Result<(), InputError> {
    let mut log = Reporter::<Entry>::new();
    match std::env::args_os().nth(1) {
        Some(path) => log.read_path(path)?,
        None => log.parse(include_str!("data/orders.log")),
    }
    log.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));

    let mut counts: BTreeMap<(&str, &str), u64> = BTreeMap::new();
    let traces = Entry::records(&log).iter().filter_map(|entry| entry.trace.as_deref());
    for thrown in traces.flat_map(str::lines).filter_map(|line| Thrown::parse(line).ok()) {
        let key = match thrown {
            Thrown::Outermost { class } => ("", class),
            Thrown::Cause { class } => (" (as a cause)", class),
        };
        *counts.entry(key).or_default() += 1;
    }
    for ((role, class), count) in counts {
        println!("{count} {}{role}", class.escape_debug());
    }
    println!(
        "records: {}, unmatched lines: {}",
        Entry::records(&log).len(),
        log.counts().unmatched
    );
    Ok(())
}
