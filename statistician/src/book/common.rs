//! The time, the level and the message that every record has, wherever its log keeps them.

use jiff::tz::TimeZone;

use super::loaded::Book;
use super::outline::{Located, Outline};
use super::path::{FieldPath, is_open};
use super::usual_keys;
use crate::convert::Time;
use crate::schema::{FieldType, Kind, Level, Value};

/// The years in which a number under an unknown key is taken for a time: 2001 to 2100.
const LIKELY_SECONDS: std::ops::Range<i64> = 1_000_000_000..4_100_000_000;

/// Finds the time, the level and the message of a book's records. Questions know them as `_time`,
/// `_level` and `_message`.
///
/// They are the first time field and the fields `level` and `message`, unless the book's keys of
/// those names say otherwise. In pairs, JSON and tables they are found by their usual keys.
///
/// ```
/// use statistician::{Book, CommonFields, Level};
///
/// let book = Book::from_lines("<fields:pairs>")?;
/// let row = book.parse(r#"ts=1741082401 lvl=WRN msg="disk full""#)?;
/// let common = CommonFields::new(&book);
/// assert_eq!(common.time(0, row.values()).to_string(), "2025-03-04T10:00:01Z");
/// assert_eq!(common.level(0, row.values()), Some(Level::Warn));
/// assert_eq!(common.message(0, row.values()), Some("disk full"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct CommonFields {
    kinds: Vec<Sources>,
    zone: TimeZone,
    /// Whether local times become instants, so that those of several formats can be compared.
    gives_instants: bool,
}

/// Where the records of one kind have them.
#[derive(Clone, Debug)]
struct Sources {
    time: Source,
    /// The names of the level's paths say what a number there means.
    level: (Source, Vec<String>),
    message: Source,
    /// The columns of a table that have no type, which may hold a stamp.
    columns: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
struct Source {
    paths: Vec<FieldPath>,
    /// The fields of pairs or JSON to search where none of those has a value.
    open: Vec<usize>,
}

impl CommonFields {
    /// Those of a book's records. Stamps with no offset are in its [zone](Book::zone).
    pub fn new(book: &Book) -> Self {
        let sources = |(index, kind): (usize, &Kind)| {
            let outline = &book.part_of_kind(index).0.outline;
            let time = book.time_path.as_deref().or_else(|| key(outline, |it| &it.time));
            let has = |name: &str| kind.names().position(name).is_some();
            // In a stock format, `priority` is syslog's.
            let is_syslog = book.format_of(index).is_some() && has("priority") && !has("level");
            let level = key(outline, |it| &it.level).or(is_syslog.then_some("priority"));
            Sources::new(kind, time, level, key(outline, |it| &it.message))
        };
        Self {
            kinds: book.kinds().iter().enumerate().map(sources).collect(),
            zone: book.time_zone(),
            gives_instants: book.has_several_formats(),
        }
    }

    /// Those of kinds that belong to no book.
    #[cfg(feature = "filter")]
    pub(crate) fn of_kinds(kinds: &[Kind], zone: TimeZone) -> Self {
        let kinds = kinds.iter().map(|kind| Sources::new(kind, None, None, None)).collect();
        Self { kinds, zone, gives_instants: false }
    }

    #[cfg(feature = "filter")]
    pub(crate) fn in_zone(&self, zone: TimeZone) -> Self {
        Self { zone, ..self.clone() }
    }

    /// The time of a record, given the index of its kind and its values, or else `Null`. A declared
    /// field keeps its type. Text and numbers give an instant.
    #[inline]
    pub fn time(&self, kind: usize, values: &[Value<'_>]) -> Value<'static> {
        match self.find_time(kind, values) {
            Some((value, Time::OfDay(_))) => value.clone().into_owned(),
            Some((value, Time::Local(_))) if value.as_time().is_some() && !self.gives_instants => {
                value.clone().into_owned()
            }
            found => found.and_then(|(_, time)| time.instant(&self.zone)).into(),
        }
    }

    /// The same as an instant, in the book's zone. A time of day has none.
    #[inline]
    pub fn instant(&self, kind: usize, values: &[Value<'_>]) -> Option<jiff::Timestamp> {
        self.find_time(kind, values)?.1.instant(&self.zone)
    }

    /// The level of a record.
    #[inline]
    pub fn level(&self, kind: usize, values: &[Value<'_>]) -> Option<Level> {
        self.find_level(kind, values).map(|found| found.1)
    }

    /// The message of a record. Where it has none, `_message` is its whole text.
    #[inline]
    pub fn message<'v>(&self, kind: usize, values: &'v [Value<'_>]) -> Option<&'v str> {
        self.find_message(kind, values)?.as_str()
    }

    /// Visits the name and the value of all else that a record has. The parts of pairs, JSON and
    /// nested records come one by one, named as a question would name them.
    pub fn for_each_other(
        &self,
        kind: (usize, &Kind),
        values: &[Value<'_>],
        visit: impl FnMut(&str, &Value<'_>),
    ) {
        self.for_each_field(kind, values, false, visit);
    }

    /// The same, and the field that has the level if that is asked for.
    pub(crate) fn for_each_field(
        &self,
        (index, kind): (usize, &Kind),
        values: &[Value<'_>],
        has_level: bool,
        mut visit: impl FnMut(&str, &Value<'_>),
    ) {
        let own = [
            self.find_time(index, values).map(|found| found.0),
            (!has_level).then(|| self.find_level(index, values)?.0).flatten(),
            self.find_message(index, values),
        ];
        let mut visit = |name: &str, part: &Value<'_>| {
            if !own.iter().flatten().any(|own| std::ptr::addr_eq(*own, part)) {
                visit(name, part);
            }
        };
        let mut path = String::new();
        for (field, value) in kind.fields().iter().zip(values) {
            match value.as_map() {
                Some(entries) => entries
                    .iter()
                    .for_each(|(key, part)| visit_parts(key, part, &mut path, &mut visit)),
                None if is_read_as_pairs(value, values) => {}
                None => visit_parts(field.name(), value, &mut path, &mut visit),
            }
        }
    }

    /// Whether the records of the kind with this index can have a time.
    pub fn may_have_time(&self, kind: usize) -> bool {
        let Sources { time, columns, .. } = &self.kinds[kind];
        !(time.paths.is_empty() && time.open.is_empty() && columns.is_empty())
    }

    /// The field that holds the time of a kind as it is, if a declared one does.
    #[cfg(feature = "filter")]
    pub(crate) fn time_field(&self, kind: usize) -> Option<(usize, FieldType)> {
        let path = self.kinds[kind].time.paths.first().filter(|it| it.is_whole_field())?;
        let is_converted = |ty: &FieldType| self.gives_instants && *ty != FieldType::Timestamp;
        Some((path.field(), path.item_type().filter(|ty| ty.is_time() && !is_converted(ty))?))
    }

    /// The positions of the fields in which the time, the level and the message may be.
    #[cfg(feature = "query")]
    pub(crate) fn fields(&self, kind: usize) -> [Vec<usize>; 3] {
        let Sources { time, level, message, columns } = &self.kinds[kind];
        let of =
            |it: &Source| it.paths.iter().map(FieldPath::field).chain(it.open.clone()).collect();
        let times: Vec<usize> = of(time);
        [[&times[..], columns].concat(), of(&level.0), of(message)]
    }

    #[inline]
    fn find_time<'v, 'l>(
        &self,
        kind: usize,
        values: &'v [Value<'l>],
    ) -> Option<(&'v Value<'l>, Time)> {
        let Sources { time, columns, .. } = &self.kinds[kind];
        let read = |_: Key<'_>, value: &'v Value<'l>| Some((value, value.read_time()?));
        time.find(values, &usual_keys::TIME, read).or_else(|| {
            let entries = time.open.iter().flat_map(|field| values[*field].entries());
            let cells = columns.iter().map(|field| ("", &values[*field]));
            entries.chain(cells).find_map(|(key, value)| Some((value, plain_time(key, value)?)))
        })
    }

    #[inline]
    fn find_level<'v, 'l>(
        &self,
        kind: usize,
        values: &'v [Value<'l>],
    ) -> Option<(Option<&'v Value<'l>>, Level)> {
        let (source, names) = &self.kinds[kind].level;
        let has_key = |key: &str| source.open.iter().any(|at| part(&values[*at], key).is_some());
        let read = |key: Key<'_>, value: &'v Value<'l>| {
            let key = match key {
                Key::Path(index) => &*names[index],
                // One letter may mean anything, except in MongoDB's log.
                Key::Usual("s") if !has_key("ctx") => return None,
                Key::Usual("level") if value.as_u64() < Some(8) && has_key("short_message") => {
                    "priority"
                }
                Key::Usual(key) => key,
            };
            Some((Some(value), level_under(key, value)?))
        };
        // Serilog leaves out the level `Information`.
        let implied = || (has_key("@t") && !has_key("@l")).then_some((None, Level::Info));
        source.find(values, &usual_keys::LEVEL, read).or_else(implied)
    }

    #[inline]
    fn find_message<'v, 'l>(&self, kind: usize, values: &'v [Value<'l>]) -> Option<&'v Value<'l>> {
        let read = |_: Key<'_>, value: &'v Value<'l>| value.as_str().map(|_| value);
        self.kinds[kind].message.find(values, &usual_keys::MESSAGE, read)
    }
}

/// What a value was found under.
#[derive(Clone, Copy)]
enum Key<'k> {
    /// The path with this index.
    Path(usize),
    Usual(&'k str),
}

impl Sources {
    fn new(kind: &Kind, time: Option<&str>, level: Option<&str>, message: Option<&str>) -> Self {
        let positions = |is_it: &dyn Fn(&crate::schema::Field) -> bool| -> Vec<usize> {
            (0..kind.fields().len()).filter(|at| is_it(&kind.fields()[*at])).collect()
        };
        let (open, columns) =
            (positions(&|it| is_open(it.field_type())), positions(&|it| it.is_untyped));
        let is_column = |name: &&str| FieldPath::new(kind, name).is_some_and(|it| it.is_column);
        // The source, and the name of each of its paths.
        let source = |named: Option<&str>, declared: Vec<&str>, usual: &[&str]| {
            let named = named.map(|name| (name, FieldPath::all_for(kind, name)));
            if let Some((name, paths)) = named.filter(|named| !named.1.is_empty()) {
                let names = vec![name.to_owned(); paths.len()];
                return (Source { paths, open: Vec::new() }, names);
            }
            let names = declared.into_iter().chain(usual.iter().copied().filter(is_column));
            let (paths, names) =
                names.filter_map(|it| Some((FieldPath::new(kind, it)?, it.to_owned()))).unzip();
            (Source { paths, open: open.clone() }, names)
        };
        // A time of day stands in for the first time field where a stamp has no date.
        let times = kind.fields().iter().filter(|it| it.field_type().is_time()).enumerate();
        let times = times
            .filter(|(at, it)| *at == 0 || it.field_type() == FieldType::Time)
            .map(|it| it.1.name());
        Self {
            time: source(time, times.collect(), &usual_keys::TIME).0,
            level: source(level, vec!["level"], &usual_keys::LEVEL),
            message: source(message, vec!["message"], &usual_keys::MESSAGE).0,
            columns: if time.is_some() { Vec::new() } else { columns },
        }
    }
}

impl Source {
    #[inline]
    fn find<'v, 'l, T>(
        &self,
        values: &'v [Value<'l>],
        usual: &[&str],
        read: impl Fn(Key<'_>, &'v Value<'l>) -> Option<T>,
    ) -> Option<T> {
        let mut found = None;
        for (index, path) in self.paths.iter().enumerate() {
            let takes = |value: &'v Value<'l>| {
                found = read(Key::Path(index), value);
                found.is_some()
            };
            if path.any(values, takes) {
                return found;
            }
        }
        let in_field = |field: &usize| {
            // Most of the usual keys start with another byte than any that the record has.
            let bit = |key: &str| 1_u64 << (key.bytes().next().unwrap_or(0) % 64);
            let starts =
                values[*field].as_map()?.iter().fold(0, |bits, entry| bits | bit(&entry.0));
            let mut likely = usual.iter().filter(|key| starts & bit(key) != 0);
            likely.find_map(|key| read(Key::Usual(key), part(&values[*field], key)?))
        };
        self.open.iter().find_map(in_field)
    }
}

/// A key of the book, or else of the book that it is within.
fn key(outline: &Outline, of: fn(&Outline) -> &Option<Located>) -> Option<&str> {
    let own = of(outline).as_ref().map(|key| &*key.text);
    own.or_else(|| key(&outline.outer.as_ref()?.outline, of))
}

#[inline]
fn part<'v, 'l>(value: &'v Value<'l>, key: &str) -> Option<&'v Value<'l>> {
    let get =
        |value: &'v Value<'l>, key: &str| Some(&value.as_map()?.iter().find(|it| it.0 == key)?.1);
    get(value, key).or_else(|| {
        let dot = key.bytes().position(|byte| byte == b'.')?;
        get(get(value, &key[..dot])?, &key[dot + 1..])
    })
}

/// A stamp with a time of day, or a likely Unix time under a key that speaks of time.
pub(crate) fn plain_time(key: &str, value: &Value<'_>) -> Option<Time> {
    let is_stamp = value.as_str().is_some_and(|text| text.contains(':'));
    let speaks_of_time = || {
        let key = key.to_ascii_lowercase();
        ["time", "date", "epoch"].iter().any(|word| key.contains(word))
            || matches!(key.rsplit('_').next(), Some("at" | "ts" | "when" | "created"))
    };
    let time = value.read_time()?;
    let is_likely = matches!(time, Time::Instant(it) if LIKELY_SECONDS.contains(&it.as_second()));
    (is_stamp || is_likely && speaks_of_time()).then_some(time)
}

/// Whether a field or a path is one that programs keep the level in.
#[cfg(feature = "filter")]
pub(crate) fn is_level_key(path: &str) -> bool {
    let last = path.rsplit('.').next().unwrap_or(path);
    path == "_level" || last != "s" && usual_keys::LEVEL.contains(&last)
}

#[cfg(feature = "insight")]
pub(crate) fn is_message_key(path: &str) -> bool {
    path == "_message" || usual_keys::MESSAGE.contains(&path)
}

/// The level that a value stands for. A number has the scale of the programs that use its key.
pub(crate) fn level_under(key: &str, value: &Value<'_>) -> Option<Level> {
    use Level::*;
    if let Some(Ok(level)) = value.as_str().map(str::parse) {
        return Some(level);
    }
    let number: u64 = value.as_u64().or_else(|| value.as_str()?.parse().ok())?;
    let by_steps = |levels: &[Level], index: u64| levels.get(usize::try_from(index).ok()?).copied();
    let without_notice = [Trace, Debug, Info, Warn, Error, Fatal];
    match key.rsplit('.').next().unwrap_or(key) {
        "priority" | "PRIORITY" => {
            u8::try_from(number).ok().filter(|it| *it < 192).map(Level::from_priority)
        }
        "severityNumber" | "SeverityNumber" | "severity_number" => {
            by_steps(&without_notice, number.checked_sub(1)? / 4)
        }
        "levelno" => by_steps(&without_notice, number / 10),
        // pino and bunyan. Smaller numbers have a different sense in each program.
        _ => by_steps(&without_notice, (number / 10).checked_sub(1)?),
    }
}

/// Whether a text is that of another field's pairs, as `extra` may be in an access log.
#[inline]
fn is_read_as_pairs(value: &Value<'_>, all: &[Value<'_>]) -> bool {
    let first_key = all.last().and_then(Value::as_map).and_then(<[_]>::first);
    first_key.zip(value.as_str()).is_some_and(|(pair, text)| text.as_ptr() == pair.0.as_ptr())
}

/// Only a nested name needs to be put together, in `path`.
fn visit_parts<'v, 'l>(
    name: &str,
    value: &'v Value<'l>,
    path: &mut String,
    visit: &mut dyn FnMut(&str, &'v Value<'l>),
) {
    let has_parts = value.as_map().is_some() || value.as_record().is_some();
    let length = path.len();
    if has_parts || length > 0 {
        path.push_str(name);
    }
    if has_parts {
        path.push('.');
        value.entries().for_each(|(key, part)| visit_parts(key, part, path, visit));
    } else if !value.is_null() {
        visit(if length > 0 { path } else { name }, value);
    }
    path.truncate(length);
}
