//! A book or a draft as Rust types.

mod rules;
mod spelling;
mod types;
mod within;

use crate::book::{Book, Framing, KindOutline};
use crate::suggest::Draft;
use types::{Source, Types, Variant};
use within::{Module, Outer};

impl Book {
    /// A Rust module whose derived types give the same records as the book.
    ///
    /// The enum `Event` has a variant for each kind. With an envelope, the struct `Entry` parses
    /// whole lines, and its last field is the `Event`. What [`check`](Self::check) finds in the
    /// rules is a compile error there. A phrase that is a field's type becomes a struct.
    ///
    /// The types of a book that this one is `within` are in the module `outer`. `Entry` then has
    /// that book's record, and the `Event` of its message.
    ///
    /// ```
    /// let book = statistician::Book::from_lines("<who> paid <sums:u32,...>")?;
    /// assert!(book.to_rust().contains("Rule0 { who: String, sums: Vec<u32> },"));
    /// # Ok::<(), statistician::RulesError>(())
    /// ```
    pub fn to_rust(&self) -> String {
        write(&module(self, source(self)))
    }
}

impl Draft {
    /// The kinds, old and new, as [`Book::to_rust`] writes them.
    pub fn to_rust(&self) -> String {
        let mut source = self.base.as_ref().map(source).unwrap_or_default();
        (source.envelope, source.framing) = (self.envelope.as_deref(), self.framing.clone());
        source.variants.extend(self.kinds.iter().map(|kind| Variant {
            name: &kind.name,
            comment: Some(kind.sample.lines()),
            rules: vec![&kind.rule],
            examples: kind.sample.example.iter().map(|example| &*example.1).collect(),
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
            rules: kind.rules.iter().map(|rule| &*rule.text).collect(),
            examples: examples.filter_map(|line| book.message(line)).collect(),
        }
    };
    Source {
        framing: book.framing().clone(),
        envelope: book.envelope(),
        phrases: book
            .outline
            .phrases
            .iter()
            .map(|it| (it.name.clone(), it.text.text.clone()))
            .collect(),
        variants: book.outline.kinds.iter().enumerate().map(variant).collect(),
    }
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
    let needs = match Vec::from_iter(module.features())[..] {
        [] => String::new(),
        [one] => format!("// This needs statistician's {one} feature.\n"),
        ref several => {
            format!("// This needs statistician's {} features.\n", several.join(" and "))
        }
    };
    needs + &module.write()
}
