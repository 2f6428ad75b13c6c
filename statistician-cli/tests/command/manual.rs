//! The `console` examples in the README and docs/ are the real output.
//!
//! Each page runs in a directory of its own, with `examples` in it. `$ cat NAME` of a file that
//! does not exist yet writes it. `UPDATE_DOCS=1` rewrites the outputs.

use std::path::Path;

use crate::support::{Desk, project};

/// The page as it reads with today's outputs.
fn rerun(page: &str) -> String {
    let desk = Desk::with(&[]).link("examples", "examples");
    let mut blocks = page.split("```console\n");
    let mut fresh = blocks.next().unwrap().to_owned();
    for (block, prose) in blocks.map(|block| block.split_once("```").unwrap()) {
        fresh += "```console\n";
        for example in format!("\n{block}").split("\n$ ").skip(1) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            if let Some(name) = command
                .strip_prefix("cat ")
                .filter(|name| !name.contains(' ') && !desk.path(name).exists())
            {
                desk.write(name, format!("{}\n", shown.trim_end()));
            }
            fresh += &format!("$ {command}\n{}", desk.run(&format!("({command}) 2>&1")).out);
        }
        fresh += &format!("```{prose}");
    }
    fresh
}

fn check(path: &Path) -> usize {
    let page = std::fs::read_to_string(path).unwrap();
    let fresh = rerun(&page);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &fresh).unwrap();
    } else if let Some((shown, real)) =
        page.lines().chain([""]).zip(fresh.lines().chain([""])).find(|(shown, real)| shown != real)
    {
        panic!("{} shows\n{shown}\nbut the command prints\n{real}", path.display());
    }
    page.matches("\n$ ").count()
}

#[test]
fn the_examples_of_the_manual_are_true() {
    let pages = project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|it| it == "md"));
    assert!(pages.chain([project("README.md")]).map(|page| check(&page)).sum::<usize>() > 30);
}

#[test]
fn help_completions_and_the_man_page_know_every_command() {
    let desk = Desk::with(&[]);
    assert_eq!(
        desk.out("statistician --version"),
        concat!("statistician ", env!("CARGO_PKG_VERSION"), "\n")
    );
    let pages = ["--help", "completions bash", "completions fish", "man"]
        .map(|command| desk.out(&format!("statistician {command}")));
    for command in [
        "parse", "stats", "patterns", "diff", "report", "check", "explain", "suggest", "import",
        "formats",
    ] {
        assert!(pages.iter().all(|page| page.contains(command)), "{command}");
        assert!(desk.out(&format!("statistician {command} --help")).contains("Example"));
    }
    assert!(pages[3].contains(r"\-\-max\-line"));
}
