//! Reads the other books that a book names with `include` and `within`.

use std::path::{Path, PathBuf};

use statistician_syntax::caret;

use super::file::{misread, read};
use super::outline::{Located, Outer, Outline};
use super::stock;
use crate::rules::Fault;

/// The most books that one may lead to. One that is named twice counts twice.
const MAX_BOOKS: usize = 256;
const MAX_DEPTH: usize = 16;

#[derive(Default)]
struct Resolver {
    /// The books that lead to the one at hand: what tells each from others, and its name.
    chain: Vec<(PathBuf, String)>,
    books: usize,
}

/// Gives the outline the phrases that it includes, and the book that it is within.
pub(super) fn resolve(outline: Outline, path: Option<&Path>) -> Result<Outline, Fault> {
    let own = path.map(|path| (identity(path), path.to_string_lossy().into_owned()));
    Resolver { chain: own.into_iter().collect(), books: 0 }.resolve(outline, path)
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Resolver {
    fn resolve(&mut self, mut outline: Outline, path: Option<&Path>) -> Result<Outline, Fault> {
        let mut phrases = Vec::new();
        for name in &outline.includes {
            let mut other = self.open(name, path)?;
            for phrase in &mut other.outline.phrases {
                phrase.file.get_or_insert_with(|| other.path.clone());
            }
            phrases.append(&mut other.outline.phrases);
        }
        // Of two with one name, the later one counts.
        phrases.append(&mut outline.phrases);
        let mut names = std::collections::HashSet::new();
        outline.phrases =
            phrases.into_iter().rev().filter(|it| names.insert(it.name.clone())).collect();
        outline.phrases.reverse();
        if let Some(name) = &outline.within {
            outline.outer = Some(self.open(name, path)?.into());
        }
        Ok(outline)
    }

    /// The book that `name` stands for in the one at `beside`.
    fn open(&mut self, name: &Located, beside: Option<&Path>) -> Result<Outer, Fault> {
        let here = |fault: Fault| name.blame(fault);
        let format = name.text.strip_prefix('@');
        let folder = beside.and_then(Path::parent).filter(|_| format.is_none());
        let path = folder.map_or_else(|| name.text.clone().into(), |it| it.join(&name.text));
        let own = if format.is_some() { path.clone() } else { identity(&path) };
        self.enter(own, &name.text).map_err(here)?;
        let outline = match format {
            Some(format) => Outline::of_toml(stock::text(format).map_err(here)?),
            // A pipe or a device could keep the loading waiting for good.
            None if path.exists() && !path.is_file() => {
                return Err(here(Fault::new(format_args!(
                    "{} is no regular file",
                    path.display()
                ))));
            }
            None => {
                let (text, warnings) = read(&path).map_err(|error| {
                    let reason = error.faults()[0].message().to_owned();
                    let fault =
                        Fault::new(format_args!("cannot read {}: {reason}", path.display()));
                    here(fault.help(
                        "a path is relative to the book that has it; a stock format is `@NAME`",
                    ))
                })?;
                misread(&warnings).map_or_else(|| Outline::of_file(&path, &text), Err)
            }
        };
        let there = |mut fault: Fault| {
            fault.path.get_or_insert_with(|| path.clone());
            fault
        };
        let outline =
            outline.and_then(|outline| self.resolve(outline, Some(&path))).map_err(there)?;
        self.chain.pop();
        Ok(Outer { format: format.and_then(stock::name), path, outline })
    }

    fn enter(&mut self, identity: PathBuf, name: &str) -> Result<(), Fault> {
        self.books += 1;
        if let Some(start) = self.chain.iter().position(|book| book.0 == identity) {
            let names = self.chain[start..].iter().map(|book| &*book.1).chain([name]);
            let circle: Vec<String> = names.map(caret::quote).collect();
            let fault = Fault::new(format_args!(
                "the books name each other in a circle: {}",
                circle.join(", ")
            ));
            return Err(fault.help("move the phrases that they share to a file of their own"));
        } else if self.books > MAX_BOOKS || self.chain.len() > MAX_DEPTH {
            return Err(Fault::new(format_args!(
                "a book may lead to at most {MAX_BOOKS} others, {MAX_DEPTH} levels deep"
            )));
        }
        self.chain.push((identity, name.into()));
        Ok(())
    }
}
