//! The text of every compile error. `TRYBUILD=overwrite` rewrites the snapshots.

#[test]
fn each_mistake_gives_its_one_error() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}

#[test]
fn the_readme_shows_a_real_error() {
    let snapshot =
        include_str!("errors/readme.stderr").replace("tests/errors/readme.rs", "src/main.rs");
    assert!(include_str!("../../README.md").contains(&snapshot));
}
