//! Seeded stand-ins for the corpus.

use fastrand::Rng;

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(2..11)).map(|_| rng.lowercase()).collect()
}

pub fn combat() -> String {
    let rng = &mut Rng::with_seed(1);
    let line = |_| {
        let foe = pick(
            rng,
            &["the Moor Troll", "Bog-lurker", "Orc Captain of the Pit", "the Tempest Warg"],
        );
        let with = pick(rng, &["", " with Swift Bow", " with Melee Double"]);
        let kind = pick(rng, &["Fire damage", "Light", "Common damage"]);
        let amount = rng.u32(2..999);
        match rng.u8(..20) {
            0..10 => format!("You wound {foe}{with} for {amount} points of {kind}.\n"),
            10..15 => format!("The Wight wounds you{with} for {amount} points of {kind}.\n"),
            15 => format!("You heal yourself for {amount} Power points.\n"),
            16 => format!("Borin heals you for {amount} Power points.\n"),
            17 => format!("Your mighty blow defeated {foe}.\n"),
            18 => format!("Borin defeated {foe}.\n"),
            _ => format!("You are stunned by {foe}.\n"),
        }
    };
    (0..10_000).map(line).collect()
}

pub fn access() -> String {
    let rng = &mut Rng::with_seed(2);
    let line = |_| {
        let (host, minute, bytes) = (rng.u8(..), rng.u8(10..60), rng.u32(..900_000));
        let path: String = (0..rng.usize(1..8)).map(|_| format!("/{}", word(rng))).collect();
        let status = pick(rng, &["200", "200", "200", "304", "404"]);
        let referrer =
            pick(rng, &["-", "http://www.example.com/articles/reading-logs-with-rules/"]);
        let agent = pick(
            rng,
            &[
                "curl/8.5.0",
                "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
            ],
        );
        format!(
            "192.0.2.{host} - - [17/May/2025:10:{minute}:03 +0000] \"GET {path} HTTP/1.1\" {status} {bytes} \"{referrer}\" \"{agent}\"\n"
        )
    };
    (0..10_000).map(line).collect()
}

pub fn messages(count: usize) -> (Vec<String>, Vec<String>) {
    let rng = &mut Rng::with_seed(3);
    let vocabulary: Vec<String> = (0..2000).map(|_| word(rng)).collect();
    let rule = |number: usize| {
        let part = |place: usize| match place {
            0 if number.is_multiple_of(4) => "<f0>:".to_owned(),
            2.. if rng.u8(..4) == 0 => format!("{}=<f{place}>", vocabulary[rng.usize(..50)]),
            _ => vocabulary[rng.usize(..vocabulary.len())].clone(),
        };
        (0..6 + number % 7).map(part).collect::<Vec<_>>().join(" ")
    };
    let rules: Vec<String> = (0..count).map(rule).collect();
    let line = |_| {
        let rule = rules[rng.usize(..count)].clone();
        (0..13).fold(rule, |line, place| {
            line.replace(&format!("<f{place}>"), &rng.u32(..).to_string())
        })
    };
    let lines = (0..2000).map(line).collect();
    (rules, lines)
}
