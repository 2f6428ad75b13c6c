//! Compiles and runs the Rust examples of the README and docs/ as doctests.

#[cfg(doctest)]
macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

#[cfg(doctest)]
pages! {
    readme "../README.md"
    derive "../docs/derive.md"
    errors "../docs/errors.md"
    export "../docs/export.md"
    formats "../docs/formats.md"
    guide_rust "../docs/guide-rust.md"
    input "../docs/input.md"
    insight "../docs/insight.md"
    questions "../docs/questions.md"
    records "../docs/records.md"
    rules "../docs/rules.md"
    statistics "../docs/statistics.md"
    store "../docs/store.md"
    suggest "../docs/suggest.md"
}
