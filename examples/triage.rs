//! Imports an sshd log, tags its failed logins and finds them again:
//! `cargo run --example triage [LOG [DATABASE]]`.

use std::error::Error;
use std::net::IpAddr;

use statistician::store::{Store, StoreError};
use statistician::{Book, Lines};

#[derive(serde::Deserialize)]
struct Failure {
    user: String,
    client: IpAddr,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let (log, database) = (arguments.next(), arguments.next());
    let book = Book::from_toml(include_str!("data/sshd.toml"))?;
    let mut store = Store::open(database.unwrap_or(":memory:".into()))?;
    let import = match log {
        Some(path) => store.import(&book, Lines::open(path)?)?,
        None => store.import(&book, Lines::new(&include_bytes!("data/sshd.log")[..]))?,
    };
    println!("{} new lines, {} unmatched", import.added, import.unmatched);

    store.transaction(|store| {
        for failure in store.load::<Failure>("Failure")? {
            let mut attributes = store.attributes(failure.id)?;
            attributes.add_member("tags", "failed-login")?;
            store.save_attributes(&mut attributes)?;
        }
        Ok::<_, StoreError>(())
    })?;

    for id in store.find_by_attribute("tags", "failed-login")? {
        let failure = store.get::<Failure>(id)?;
        println!("line {}: {:?} from {}", failure.line, failure.record.user, failure.record.client);
    }
    Ok(())
}
