//! Cuts the text of a list into its items.

use super::List;
use crate::shape::{Choice, Scanner, fuel_for};
use crate::text::{Span, blanks_at, is_missing};
use crate::types::{Form, SharedType};
use crate::value::Invalid;

/// So many places of an item are simply tried, before its shape picks among the others.
const PLAIN_TRIES: usize = 4;

/// What a phrase makes of a text that may be an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is the item.
    Taken,
    /// A longer text may be.
    Longer,
    /// The list has failed.
    Failed,
}

impl List {
    /// Calls `take` with the place of each item of a text that has the list's shape, and with
    /// whether it has a value.
    ///
    /// # Errors
    ///
    /// The first of `take`, or what `invalid` makes of an item that is empty or has another shape.
    pub fn split<E>(
        &self,
        text: &str,
        invalid: impl Fn(Invalid) -> E,
        mut take: impl FnMut(Span, bool) -> Result<(), E>,
    ) -> Result<(), E> {
        let scanner =
            Some(&self.item).filter(|item| item.form() != Form::Text).and_then(SharedType::scanner);
        let (mut search, mut start) = (Search::new(self, text), Some(0));
        while let Some(at) = start {
            let (mut item, is_missing) = search.first_item(at);
            if let Some(scanner) =
                scanner.filter(|it| !is_missing && !search.is_item(it, item.span()))
            {
                let uncut = || invalid(Invalid::at(item.span(), "the items cannot be told apart"));
                item = search.shortest_item(scanner, at).ok_or_else(uncut)?;
            }
            if item.end == at && !is_missing {
                return Err(invalid(empty_item(at)));
            }
            take(item.span(), !is_missing)?;
            start = item.next;
        }
        Ok(())
    }

    /// For a list of phrases: offers `take` the places that each item may have, shortest first, and
    /// `None` for an item that has no value. Returns whether every item was taken.
    ///
    /// # Errors
    ///
    /// If an item is empty.
    pub fn offer_items(
        &self,
        text: &str,
        take: &mut dyn FnMut(Option<Span>) -> Verdict,
    ) -> Result<bool, Invalid> {
        let (mut search, mut start) = (Search::new(self, text), Some(0));
        while let Some(at) = start {
            let (mut item, is_missing) = search.first_item(at);
            let mut verdict = match is_missing {
                true => take(None),
                false if item.end == at => return Err(empty_item(at)),
                false => take(Some(item.span())),
            };
            let (mut tries, mut ends) = (1, None);
            while verdict == Verdict::Longer && !self.separators.all.is_empty() {
                let longer = match self.item.scanner().filter(|_| tries >= PLAIN_TRIES) {
                    None => search.next_item(item),
                    Some(scanner) => ends
                        .get_or_insert_with(|| scanner.possible_ends(text, at))
                        .find_map(|end| if end > item.end { search.item(at, end) } else { None }),
                };
                let Some(longer) = longer else { break };
                (item, tries) = (longer, tries + 1);
                verdict = take(Some(item.span()));
            }
            if verdict != Verdict::Taken {
                return Ok(false);
            }
            start = item.next;
        }
        Ok(true)
    }
}

fn empty_item(at: usize) -> Invalid {
    Invalid::at(at..at, "an item is empty; a `?` after its type allows that")
}

/// A place that an item may have.
#[derive(Clone, Copy)]
struct Item {
    start: usize,
    end: usize,
    /// Where the next one starts, unless this is the last.
    next: Option<usize>,
}

impl Item {
    fn span(self) -> Span {
        self.start..self.end
    }
}

/// Finds the end of an item, which may hold a separator as `"a,b"` does.
struct Search<'s> {
    list: &'s List,
    text: &'s str,
    stack: Vec<Choice>,
    fuel: isize,
}

impl<'s> Search<'s> {
    fn new(list: &'s List, text: &'s str) -> Self {
        Self { list, text, stack: Vec::new(), fuel: 4 * fuel_for(text) }
    }

    /// The text up to the first separator, and whether it stands for no value.
    ///
    /// Where there is no separator, it is the text that the item's shape prefers.
    #[inline]
    fn first_item(&mut self, start: usize) -> (Item, bool) {
        let List { separators, item, items_may_be_missing, .. } = self.list;
        let length = self.text.len();
        if let (true, Some(scanner)) = (separators.all.is_empty(), item.scanner()) {
            let end = self.first_end(scanner, start..length, |end| end > start).unwrap_or(length);
            return (Item { start, end, next: (end < length).then_some(end) }, false);
        }
        let item = self.up_to_separator(start, start);
        (item, *items_may_be_missing && is_missing(&self.text.as_bytes()[item.span()]))
    }

    /// The same item up to the next separator.
    fn next_item(&self, item: Item) -> Option<Item> {
        item.next?;
        let passed = blanks_at(self.text.as_bytes(), item.end).max(1);
        Some(self.up_to_separator(item.start, self.text.ceil_char_boundary(item.end + passed)))
    }

    #[inline]
    fn up_to_separator(&self, start: usize, from: usize) -> Item {
        match self.list.separators.find(self.text, from) {
            Some(separator) => Item { start, end: separator.start, next: Some(separator.end) },
            None => Item { start, end: self.text.len(), next: None },
        }
    }

    /// The item with these ends, if a separator or the end of the list follows it.
    fn item(&self, start: usize, end: usize) -> Option<Item> {
        let next = self.list.separators.end(self.text, end);
        (end > start && (next.is_some() || end == self.text.len())).then_some(Item {
            start,
            end,
            next,
        })
    }

    fn is_item(&mut self, scanner: &Scanner, span: Span) -> bool {
        let bytes = &self.text.as_bytes()[span.clone()];
        matches!(self.list.item.form(), Form::Decimal { .. })
            && !bytes.is_empty()
            && bytes.iter().all(u8::is_ascii_digit)
            || self.first_end(scanner, span.clone(), |end| end == span.end).is_some()
    }

    fn shortest_item(&mut self, scanner: &Scanner, start: usize) -> Option<Item> {
        let (list, text) = (self.list, self.text);
        let may_end =
            |end| end > start && (end == text.len() || list.separators.end(text, end).is_some());
        let mut shortest = self.first_end(scanner, start..text.len(), may_end)?;
        while let Some(end) =
            self.first_end(scanner, start..text.floor_char_boundary(shortest - 1), may_end)
        {
            shortest = end;
        }
        self.item(start, shortest)
    }

    fn first_end(
        &mut self,
        scanner: &Scanner,
        within: Span,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let bytes = &self.text.as_bytes()[..within.end];
        self.stack.clear();
        scanner.start(bytes, within.start, false, &mut self.stack);
        std::iter::from_fn(|| {
            scanner.next_end(bytes, &mut self.stack, 0, &crate::shape::ByteSet::ALL, &mut self.fuel)
        })
        .find(|end| is_wanted(*end))
    }
}
