//! Counts logins in an sshd log, whose header is matched once:
//! `cargo run -p statistician-examples --example sshd [LOG]`.

use std::collections::BTreeMap;
use std::net::IpAddr;

use statistician::jiff::civil::DateTime;
use statistician::{InputError, Reportable, Reporter};

#[derive(Reportable)]
#[rule(r"<time:time(%b %e %H:%M:%S)> <_> sshd\[<_:u32>\]: <event>")]
struct Entry {
    time: DateTime,
    event: Event,
}

#[derive(Reportable)]
enum Event {
    #[rule("Accepted <_> for <user> from <client> port <_:u16> ssh2")]
    Login { user: String, client: IpAddr },
    #[rule("Failed <_> for <_> from <client> port <_:u16> ssh2")]
    #[example("Failed password for invalid user test from 203.0.113.9 port 42555 ssh2")]
    Failure { client: IpAddr },
    #[rule("<_>")]
    Other,
}

fn main() -> Result<(), InputError> {
    let mut log = Reporter::<Entry>::new();
    match std::env::args_os().nth(1) {
        Some(path) => log.read_path(path)?,
        None => log.parse(include_str!("data/sshd.log")),
    }
    log.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));

    let mut failures: BTreeMap<IpAddr, u64> = BTreeMap::new();
    for Entry { time, event } in Entry::records(&log) {
        match event {
            Event::Login { user, client } => {
                println!("{}: {user:?} logged in from {client}", time.strftime("%b %d %R"))
            }
            Event::Failure { client } => *failures.entry(*client).or_default() += 1,
            Event::Other => {}
        }
    }
    for (client, count) in failures {
        println!("failures from {client}: {count}");
    }
    println!("lines that are not sshd's: {}", log.unmatched().len());
    Ok(())
}
