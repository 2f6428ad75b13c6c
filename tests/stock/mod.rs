//! The stock formats as types.

mod generate;
mod records;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { paths_in(&path) } else { vec![path] }).collect()
}

/// `UPDATE_DOCS=1` rewrites them.
#[test]
fn the_sources_are_those_that_the_books_give() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("statistician/src/stock/generated");
    let files = generate::files();
    let paths: BTreeSet<_> = files.keys().map(|name| folder.join(name)).collect();
    if env::var_os("UPDATE_DOCS").is_some() {
        let stale = paths_in(&folder).into_iter().filter(|path| !paths.contains(path));
        stale.for_each(|path| fs::remove_file(path).unwrap());
    }
    for (name, source) in &files {
        let path = folder.join(name);
        let is_current = || fs::read_to_string(&path).is_ok_and(|text| text == *source);
        if env::var_os("UPDATE_DOCS").is_some() && !is_current() {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, source).unwrap();
        }
        assert!(
            is_current(),
            "{name} is out of date: run `UPDATE_DOCS=1 cargo test --test library stock::`"
        );
    }
    assert_eq!(BTreeSet::from_iter(paths_in(&folder)), paths);
}
