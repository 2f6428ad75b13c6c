//! A summary for each combination of keys.

use std::cmp::Reverse;

use foldhash::HashMap;
use statistician::{Book, Summary, Value};

use super::buckets;
use super::query::{Key, Query};
use crate::cells::push_json;

pub struct Group {
    pub keys: Vec<Value<'static>>,
    /// The step of the time that it covers.
    pub bucket: Option<i128>,
    pub summary: Summary,
}

pub struct Groups<'g> {
    query: &'g Query,
    book: &'g Book,
    files: &'g [String],
    /// In order of first appearance.
    pub groups: Vec<Group>,
    /// By the bytes of their keys, which can be looked up without allocating.
    places: HashMap<Box<[u8]>, usize>,
    key_bytes: Vec<u8>,
}

impl<'g> Groups<'g> {
    pub fn new(query: &'g Query, book: &'g Book, files: &'g [String]) -> Self {
        Self {
            query,
            book,
            files,
            groups: Vec::new(),
            places: HashMap::default(),
            key_bytes: Vec::new(),
        }
    }

    /// `values` are those that the query lists for the kind.
    pub fn add(&mut self, input: usize, kind: usize, values: &[Value<'_>]) {
        let Self { query, book, files, .. } = *self;
        let keys = || {
            let mut fields = values.iter();
            query.keys.iter().map(move |(_, key)| match key {
                Key::Kind => book.kinds()[kind].name().into(),
                Key::File => files[input].as_str().into(),
                Key::Field | Key::Time(_) => fields.next().cloned().unwrap_or_default(),
            })
        };
        let step = query.step();
        let bucket = step.and_then(|step| buckets::bucket(&values[0], step));
        self.key_bytes.clear();
        self.key_bytes.extend(bucket.iter().flat_map(|bucket| bucket.to_le_bytes()));
        for key in keys().skip(usize::from(bucket.is_some())) {
            push_json(&key, &mut self.key_bytes);
            self.key_bytes.push(b',');
        }
        let place = self.places.get(&self.key_bytes[..]).copied().unwrap_or_else(|| {
            let mut keys: Vec<_> = keys().map(Value::into_owned).collect();
            if let Some((bucket, step)) = bucket.zip(step) {
                keys[0] = buckets::start(bucket, step, &keys[0]);
            }
            self.places.insert(self.key_bytes.as_slice().into(), self.groups.len());
            self.groups.push(Group { keys, bucket, summary: Summary::new() });
            self.groups.len() - 1
        });
        self.groups[place].summary.add(query.of.as_ref().and(values.last()));
    }

    /// The largest groups: largest first, or with `--every` in order of time.
    pub fn rows(&self, top: Option<usize>) -> Vec<&Group> {
        let mut rows: Vec<&Group> = self.groups.iter().collect();
        rows.sort_by_key(|group| Reverse(group.summary.count()));
        rows.truncate(top.unwrap_or(usize::MAX));
        rows.sort_by_key(|group| (group.bucket.is_none(), group.bucket));
        rows
    }
}
