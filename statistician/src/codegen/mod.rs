//! A book or a draft as Rust types.

mod rules;
mod spelling;
mod types;
mod variant;
mod within;

use std::collections::BTreeSet;

use crate::book::{Book, Framing, KindOutline, Located};
use crate::suggest::Draft;
use crate::table;
use types::{Source, Types};
use variant::Variant;
use within::{Module, Outer};

/// A nested type sees one message at a time, so the types would silently lack those values.
const NESTED_CONTEXT: &str = "compile_error!(\"headings, details and `carry` do not work in a nested type: write the header into each rule\");\n";

impl Book {
    /// A Rust module whose derived types give the same records as the book.
    ///
    /// The enum `Event` has a variant for each kind. With an envelope, the struct `Entry` parses
    /// whole lines, and its last field is the `Event`. What [`check`](Self::check) finds in the
    /// rules is a compile error there. A phrase that is a field's type becomes a struct.
    ///
    /// The types of a book that this one is `within` are in the module `outer`. `Entry` then has
    /// that book's record, and the `Event` of its message. A table is the struct `Row`.
    ///
    /// ```
    /// let book = statistician::Book::from_lines("<who> paid <sums:u32,...>")?;
    /// assert!(book.to_rust().contains("Rule0 { who: String, sums: Vec<u32> },"));
    /// # Ok::<(), statistician::RulesError>(())
    /// ```
    pub fn to_rust(&self) -> String {
        match table::FORMATS.iter().find(|format| Some(format.1) == self.outline.table) {
            Some((format, _)) => write_table(self, format),
            None => write(&module(self, source(self))),
        }
    }
}

impl Draft {
    /// The kinds, old and new, as [`Book::to_rust`] writes them.
    pub fn to_rust(&self) -> String {
        match &self.base {
            Some(base) if base.is_table() => return base.to_rust(),
            Some(base)
                if self.is_empty()
                    && base.outline.kinds.is_empty()
                    && let Some(outer) = base.outer() =>
            {
                return outer.to_rust();
            }
            Some(_) | None => {}
        }
        let mut source = self.base.as_ref().map(source).unwrap_or_default();
        (source.envelope, source.framing) = (self.envelope.as_deref(), self.framing.clone());
        source.phrases.extend_from_slice(&self.phrases);
        source.variants.extend(self.kinds.iter().map(|kind| Variant {
            name: &kind.name,
            comment: Some(kind.sample.lines()),
            rules: vec![&kind.rule],
            examples: kind.sample.example.iter().map(|example| &*example.1).collect(),
            ..Variant::default()
        }));
        write(&match &self.base {
            Some(base) => module(base, source),
            None => Module { types: Types::of(source), outer: None },
        })
    }
}

fn source<'b>(book: &'b Book) -> Source<'b> {
    let variant = |(index, kind): (usize, &'b KindOutline)| {
        let lands_here = |line: &&str| {
            book.parse_into(line, &mut Vec::new()).is_some_and(|found| found.kind == index)
        };
        let examples = kind.examples.iter().map(|example| &*example.text).filter(lands_here);
        Variant {
            name: &kind.name.text,
            comment: None,
            rules: texts(&kind.rules),
            details: texts(&kind.details),
            carry: texts(&kind.carry),
            collect: texts(&kind.collect),
            examples: examples.filter_map(|line| book.message(line)).collect(),
        }
    };
    let kinds = || book.outline.kinds.iter().enumerate();
    Source {
        framing: book.framing().clone(),
        envelope: book.envelope(),
        phrases: book
            .outline
            .phrases
            .iter()
            .map(|it| (it.name.clone(), it.text.text.clone()))
            .collect(),
        headings: kinds().filter(|it| it.1.is_heading).flat_map(|it| texts(&it.1.rules)).collect(),
        variants: kinds().filter(|kind| !kind.1.is_heading).map(variant).collect(),
    }
}

fn texts(all: &[Located]) -> Vec<&str> {
    all.iter().map(|it| &*it.text).collect()
}

fn module<'b>(book: &'b Book, mut own: Source<'b>) -> Module<'b> {
    let outer = book.outer().map(|outer| {
        let mut messages: Vec<(&str, Vec<&str>)> = Vec::new();
        for (field, path) in book.message_paths() {
            match messages.iter_mut().find(|known| known.0 == field) {
                Some((_, paths)) => paths.extend((!paths.contains(&path)).then_some(path)),
                None => messages.push((field, vec![path])),
            }
        }
        // The other book says where records start. Here `record` only makes `\n` a line break.
        own.framing = if own.framing == Framing::Line { Framing::Line } else { Framing::Matched };
        own.envelope = None;
        Outer { module: module(outer, source(outer)), messages }.into()
    });
    Module { types: Types::of(own), outer }
}

fn write(module: &Module<'_>) -> String {
    if module.types.kinds.is_empty() {
        return "// There are no kinds to write types for.\n".into();
    }
    let is_nested = module.outer.is_some() || module.types.envelope.is_some();
    let refusal = if is_nested && module.types.has_context() { NESTED_CONTEXT } else { "" };
    format!("{}{refusal}{}", needs(module.features()), module.write())
}

fn write_table(book: &Book, format: &str) -> String {
    let names = || book.kinds().iter().flat_map(|kind| kind.names().iter());
    let rule = |name: &str| match book.outline.columns.iter().find(|column| column.0 == name) {
        Some((_, ty)) => format!("<cell:{}>", ty.text),
        None => "<cell>".into(),
    };
    let rules: Vec<String> = names().map(rule).collect();
    if rules.is_empty() {
        return "// No columns are known. Name them under `[columns]`.\n".into();
    }
    let variants = names().zip(&rules).map(|(name, rule)| Variant {
        name,
        rules: vec![rule],
        ..Variant::default()
    });
    let types = Types::of(Source { variants: variants.collect(), ..source(book) });
    needs(types.features().into_iter().chain(["`table`"]).collect()) + &types.write_table(format)
}

fn needs(features: BTreeSet<&str>) -> String {
    match Vec::from_iter(features)[..] {
        [] => String::new(),
        [one] => format!("// This needs statistician's {one} feature.\n"),
        ref several => {
            format!("// This needs statistician's {} features.\n", several.join(" and "))
        }
    }
}
