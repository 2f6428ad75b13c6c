//! What the derive adds to a user's debug build, beside parse-display.

use std::fs;
use std::path::Path;
use std::process::Command;

use statistician_benches::processes::{project, seconds};
use statistician_benches::{Bound, Ratios, take_turns};

const FEW_RULES: usize = 3;
const MORE_RULES: usize = 200;

const OURS: [&str; 2] = [
    "#[derive(statistician::Reportable)]",
    r#"#[rule("step {n}: you wound <name> for <amount> points.")]"#,
];
const THEIRS: [&str; 2] = [
    "#[derive(parse_display::FromStr)]",
    r#"#[display("step {n}: you wound {name} for {amount} points.")]"#,
];

/// `template` once for each rule, with its number for `{n}`.
fn repeated(rules: usize, template: &str) -> String {
    (0..rules).map(|n| template.replace("{n}", &n.to_string()) + "\n").collect()
}

fn program(items: &str, body: &str) -> String {
    let show = r#"fn show(name: &str, amount: u32) { println!("{name} {amount}") }"#;
    format!(
        "{items}{show}\nfn main() {{ let line = std::env::args().collect::<String>();\n{body} }}"
    )
}

/// A program with a struct for each rule, and a function that uses it.
fn structs(rules: usize, [derive, rule]: [&str; 2]) -> String {
    let item = "struct Event{n} { name: String, amount: u32 }
        fn read{n}(line: &str) { if let Ok(event) = line.parse::<Event{n}>() { show(&event.name, event.amount) } }";
    program(
        &repeated(rules, &format!("{derive} {rule} {item}")),
        &repeated(rules, "read{n}(&line);"),
    )
}

/// A program with a variant for each rule, and an arm that uses it.
fn variants(rules: usize, [derive, rule]: [&str; 2]) -> String {
    let variants = repeated(rules, &format!("{rule} Step{{n}} {{ name: String, amount: u32 }},"));
    let arms = repeated(rules, "Ok(Event::Step{n} { name, amount }) => show(&name, amount),");
    program(
        &format!("{derive} enum Event {{ {variants} }}\n"),
        &format!("match line.parse() {{ {arms} Err(_) => {{}} }}"),
    )
}

fn cargo(directory: &Path, action: &str) -> f64 {
    seconds(
        Command::new("cargo")
            .arg(action)
            .current_dir(directory)
            .env("CARGO_TARGET_DIR", "target")
            .env("CARGO_INCREMENTAL", "0"),
    )
}

fn main() {
    let library = format!(
        "statistician = {{ path = {:?}, default-features = false }}",
        project().join("statistician")
    );
    let crates = [(&*library, OURS), ("parse-display = \"0.11\"", THEIRS)].map(
        |(dependency, attributes)| {
            let directory = tempfile::tempdir().unwrap();
            fs::write(
                directory.path().join("Cargo.toml"),
                format!(
                    "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}"
                ),
            )
            .unwrap();
            fs::create_dir(directory.path().join("src")).unwrap();
            fs::write(directory.path().join("src/main.rs"), structs(FEW_RULES, attributes))
                .unwrap();
            cargo(directory.path(), "fetch");
            directory
        },
    );
    let mut ratios = Ratios::default();
    let clean = take_turns(crates.len(), 9, |candidate| {
        cargo(crates[candidate].path(), "clean");
        cargo(crates[candidate].path(), "build")
    });
    let figures = format!("{:.1} s and {:.1} s", clean[0].median(), clean[1].median());
    ratios.note("clean debug build, ours and parse-display's", figures);
    ratios.add(
        "time of a clean build, to parse-display",
        clean[0].ratio_to(&clean[1]),
        Bound::AtMost(1.4),
    );

    let many = FEW_RULES + MORE_RULES;
    let programs = [
        structs(FEW_RULES, OURS),
        structs(many, OURS),
        variants(FEW_RULES, OURS),
        variants(many, OURS),
    ];
    let again = take_turns(programs.len(), 11, |program| {
        fs::write(crates[0].path().join("src/main.rs"), &programs[program]).unwrap();
        cargo(crates[0].path(), "build")
    });
    // These are times and not ratios, so only a quiet round says what the work costs.
    for (form, costs) in ["a struct", "a variant"].iter().zip(again.chunks(2)) {
        let millis = (costs[1].least() - costs[0].least()) * 1e3 / MORE_RULES as f64;
        ratios.add(
            &format!("ms for each further rule, on {form} of its own"),
            millis,
            Bound::AtMost(20.0),
        );
    }
    ratios.print();
}
