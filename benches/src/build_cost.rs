//! What the derive adds to a user's debug build, beside parse-display.

use std::fs;
use std::path::Path;
use std::process::Command;

use statistician_benches::processes::{best_of, project, seconds};
use statistician_benches::{Bound, Ratios};

const MORE_RULES: usize = 200;

/// A program with one type, and one rule, for each number.
fn program(rules: usize, attributes: &str) -> String {
    let ty = |n: usize| {
        let attributes = attributes.replace("{n}", &n.to_string());
        format!("{attributes} struct Event{n} {{ name: String, amount: u32 }}\n")
    };
    let call = |n: usize| {
        format!(
            "if let Ok(event) = line.parse::<Event{n}>() {{ show(&event.name, event.amount) }}\n"
        )
    };
    let (types, calls): (String, String) = (0..rules).map(|n| (ty(n), call(n))).unzip();
    format!(
        "{types}fn show(name: &str, amount: u32) {{ println!(\"{{name}} {{amount}}\") }}\nfn main() {{ let line = std::env::args().collect::<String>();\n{calls} }}"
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
    let ours = r#"#[derive(statistician::Reportable)] #[rule("step {n}: you wound <name> for <amount> points.")]"#;
    let theirs = r#"#[derive(parse_display::FromStr)] #[display("step {n}: you wound {name} for {amount} points.")]"#;
    let library = format!(
        "statistician = {{ path = {:?}, default-features = false }}",
        project().join("statistician")
    );
    let crates = [(&*library, ours), ("parse-display = \"0.11\"", theirs)].map(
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
            fs::write(directory.path().join("src/main.rs"), program(3, attributes)).unwrap();
            cargo(directory.path(), "fetch");
            directory
        },
    );
    let [own, peer] = best_of(3, |contestant| {
        cargo(crates[contestant].path(), "clean");
        cargo(crates[contestant].path(), "build")
    });
    let [few, many] = best_of(3, |more| {
        fs::write(crates[0].path().join("src/main.rs"), program(3 + more * MORE_RULES, ours))
            .unwrap();
        cargo(crates[0].path(), "build")
    });

    let mut ratios = Ratios::default();
    ratios
        .note("clean debug build, ours and parse-display's", format!("{own:.1} s and {peer:.1} s"));
    ratios.add("time of a clean build, to parse-display", own / peer, Bound::AtMost(1.25));
    ratios.add(
        "ms for each further rule, on a type of its own",
        (many - few) * 1e3 / MORE_RULES as f64,
        Bound::AtMost(10.0),
    );
    ratios.print();
}
