//! Counts messages by their masks, in bounded memory, and groups those into patterns.
//!
//! A mask leaves names in place, so `ada logged in` and `bo logged in` are two shapes. When there are
//! too many, they are clustered as `suggest` does it. Each large cluster becomes one shape, `* logged
//! in`, which from then on takes any new mask that it fits.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::axis::Stamp;
use super::notes::{Message, Noted};
use super::tally::{Place, Tally};
use crate::schema::Level;
use crate::suggest::patterns;

const MAX_SHAPES: usize = 10_000;
/// A cluster of so many shapes becomes one, while there is room for it.
const LARGE_CLUSTER: usize = 8;
const MAX_TEMPLATES: usize = 500;
const MAX_WORDINGS: usize = 12;
/// The pattern of the rarest messages, where even the clusters are too many.
const ALL_OTHERS: &str = "*";

#[derive(Clone, Debug)]
pub struct Shape {
    hash: u64,
    /// The mask or the pattern.
    pub text: String,
    pub example: String,
    /// Whether its text is its pattern already.
    is_exact: bool,
    pub is_made_up: bool,
    pub tally: Tally,
    pub worst: Option<Level>,
    pub span: Option<[Stamp; 2]>,
    /// The shapes of a pattern that has a few.
    pub wordings: Vec<Shape>,
}

#[derive(Default)]
pub struct Shapes {
    pub shapes: Vec<Shape>,
    places: HashMap<u64, usize>,
    /// The first so many shapes stand for clusters.
    templates: usize,
    /// The most messages that a shape may have lost to [`ALL_OTHERS`].
    pub missed: u64,
}

impl Shape {
    #[inline]
    fn widen(&mut self, time: Stamp) {
        let [first, last] = self.span.get_or_insert([time; 2]);
        if time.position > last.position {
            *last = time;
        } else if time.position < first.position {
            *first = time;
        }
    }

    fn merge(&mut self, other: &Self) {
        self.tally.merge(&other.tally);
        self.worst = self.worst.max(other.worst);
        other.span.into_iter().flatten().for_each(|time| self.widen(time));
    }

    /// The first line, and the class and the message of its exception.
    fn parts(&self) -> (&str, Option<(&str, &str)>) {
        let (first, exception) =
            self.text.split_once('\n').map_or((&*self.text, None), |it| (it.0, Some(it.1)));
        (first, exception.map(|line| line.split_at(line.find(':').unwrap_or(line.len()))))
    }
}

impl Shapes {
    #[inline]
    pub fn add(&mut self, text: &str, record: &Noted, message: &Message, place: Place) {
        let index = match self.places.get(&message.hash) {
            Some(index) => *index,
            None => self.place_new(text, message),
        };
        let shape = &mut self.shapes[index];
        shape.tally.add(place);
        shape.worst = shape.worst.max(record.level);
        record.time.into_iter().for_each(|time| shape.widen(time));
    }

    fn place_new(&mut self, text: &str, message: &Message) -> usize {
        if self.shapes.len() >= MAX_SHAPES {
            self.compact();
        }
        let masked = &text[message.masked.clone()];
        if let Some(index) =
            self.shapes[..self.templates].iter().position(|it| fits(&it.text, masked))
        {
            return index;
        }
        self.places.insert(message.hash, self.shapes.len());
        self.shapes.push(Shape {
            hash: message.hash,
            text: masked.into(),
            example: text[message.example.clone()].into(),
            is_exact: message.is_exact,
            is_made_up: message.is_made_up,
            tally: Tally::default(),
            worst: None,
            span: None,
            wordings: Vec::new(),
        });
        self.shapes.len() - 1
    }

    fn compact(&mut self) {
        let (mut templates, mut others) = (self.shapes[..self.templates].to_vec(), Vec::new());
        for (pattern, members) in clusters(&self.shapes[self.templates..]) {
            let has_words = pattern.contains(char::is_alphabetic);
            if members.len() >= LARGE_CLUSTER && has_words && templates.len() < MAX_TEMPLATES {
                templates.push(Shape { is_exact: true, hash: 0, ..merged(pattern, &members) });
            } else {
                others.extend(members.into_iter().cloned());
            }
        }
        // The most particular goes first.
        templates.sort_by_key(|it| Reverse(it.text.len()));
        others.sort_by_key(|it| Reverse(it.tally.count));
        let rarest = others.split_off(others.len().min(MAX_SHAPES / 2));
        if let Some(commonest) = rarest.first() {
            self.missed += commonest.tally.count;
            others.push(Shape {
                is_exact: true,
                hash: 0,
                ..merged(ALL_OTHERS.into(), &Vec::from_iter(&rarest))
            });
        }
        self.templates = templates.len();
        self.shapes = templates.into_iter().chain(others).collect();
        self.places =
            self.shapes.iter().enumerate().map(|(index, shape)| (shape.hash, index)).collect();
    }

    /// One shape for each pattern, in order of first appearance.
    pub fn patterns(&self) -> Vec<Shape> {
        let pattern = |(text, members): (String, Vec<&Shape>)| {
            let few = members.iter().filter(|_| (2..=MAX_WORDINGS).contains(&members.len()));
            let wordings = few.map(|it| merged(it.text.replace('\n', " | "), &[it])).collect();
            Shape { wordings, ..merged(text.replace('\n', " | "), &members) }
        };
        clusters(&self.shapes).into_iter().map(pattern).collect()
    }
}

fn merged(text: String, members: &[&Shape]) -> Shape {
    let mut all = Shape { text, ..members[0].clone() };
    members[1..].iter().for_each(|member| all.merge(member));
    all
}

/// The text of each pattern, and its shapes. Different exceptions are never one pattern.
fn clusters(shapes: &[Shape]) -> Vec<(String, Vec<&Shape>)> {
    // To the clustering, a digit is a value and a star is only a mark.
    let open = || shapes.iter().filter(|shape| !shape.is_exact);
    let lines: Vec<String> = open().map(|shape| shape.parts().0.replace('*', "0")).collect();
    let (texts, indexes) =
        patterns(&Vec::from_iter(lines.iter().zip(open()).map(|it| (&**it.0, it.1.tally.count))));
    let (mut indexes, mut places) = (indexes.into_iter(), HashMap::default());
    let mut clusters: Vec<(&str, Vec<&Shape>)> = Vec::new();
    for shape in shapes {
        let (first, exception) = shape.parts();
        let first = if shape.is_exact {
            first
        } else {
            indexes.next().map_or(first, |index| &texts[index])
        };
        let place = *places.entry((first, exception.map(|it| it.0))).or_insert(clusters.len());
        clusters.extend((place == clusters.len()).then(|| (first, Vec::new())));
        clusters[place].1.push(shape);
    }
    let text = |first: &str, members: &[&Shape]| match members[0].parts().1 {
        None => first.to_owned(),
        Some((class, reason)) if members.iter().all(|it| it.parts().1 == Some((class, reason))) => {
            format!("{first}\n{class}{reason}")
        }
        Some((class, _)) => format!("{first}\n{class}: *"),
    };
    clusters.into_iter().map(|(first, members)| (text(first, &members), members)).collect()
}

/// Whether a text has the words of a pattern, in their order.
fn fits(pattern: &str, text: &str) -> bool {
    let mut pieces = pattern.split('*');
    let Some(rest) = text.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    let middle = rest.strip_suffix(last).filter(|_| pattern.contains('\n') == text.contains('\n'));
    middle
        .and_then(|middle| pieces.try_fold(middle, |rest, piece| Some(rest.split_once(piece)?.1)))
        .is_some()
}
