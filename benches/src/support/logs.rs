//! The logs to measure on: those of the corpus where it is present, and otherwise generated ones.

use std::path::Path;

use statistician::{Book, RuleSet};

use crate::generate;

pub const ACCESS_RULE: &str = r#"<client> <ident?> <user?> \[<time>\] "<method> <path> HTTP/<version>" <status:u16> <bytes?:u64> "<referrer?>" "<agent?>""#;

pub const TYPED_ACCESS_RULE: &str = r#"<client:ip> <ident?> <user?> \[<time:time(%d/%b/%Y:%H:%M:%S %z)>\] "<method> <path> HTTP/<version:f32>" <status:u16> <bytes?:u64> "<referrer?>" "<agent?>""#;

fn corpus(name: &str) -> Option<String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus").join(name);
    std::fs::read_to_string(path)
        .inspect_err(|_| println!("The corpus has no {name}: using generated lines."))
        .ok()
}

pub fn combat() -> String {
    corpus("combat/combat.log").unwrap_or_else(generate::combat)
}

pub fn access() -> String {
    corpus("access/access.log").unwrap_or_else(generate::access)
}

/// Those lines in random order, and so many that the processor cannot learn their branches by heart.
pub fn varied_access() -> String {
    let (log, rng) = (access(), &mut fastrand::Rng::with_seed(5));
    let lines: Vec<&str> = log.lines().collect();
    (0..50_000).flat_map(|_| [lines[rng.usize(..lines.len())], "\n"]).collect()
}

/// The rules of a Loghub system and its lines without their header, or as many generated rules.
pub fn messages(system: &str, rules: usize) -> (Vec<String>, Vec<String>) {
    let real = || {
        let book = Book::from_toml(&corpus(&format!("loghub/{system}.toml"))?).unwrap();
        let envelope = RuleSet::new(book.envelope()).unwrap();
        let message = |line| {
            envelope.parse(line).unwrap().values().last().unwrap().to_string().trim().to_owned()
        };
        let log = corpus(&format!("loghub/{system}.log"))?;
        Some((book.rules().iter().map(String::from).collect(), log.lines().map(message).collect()))
    };
    real().unwrap_or_else(|| generate::messages(rules))
}

/// Generated rules, of which every fourth starts with a field, and lines for them.
pub fn many_rules(count: usize) -> (Vec<String>, Vec<String>) {
    generate::messages(count)
}
