//! Recognises a time, as a date, a clock and a zone in any of their usual forms.
//!
//! `17/06/09 20:10:40` has three readings, one for each order of year, month and day.

use statistician_syntax::value::RawValue;
use statistician_syntax::{SharedType, blanks_at};

use crate::convert::Clock;

/// The likelier of two that look the same comes first.
const DATES: [&str; 20] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%Y.%m.%d",
    "%d/%b/%Y",
    "%d-%b-%Y",
    "%d %b %Y",
    "%b %d %Y",
    "%b %d, %Y",
    "%Y-%b-%d",
    "%m/%d/%Y",
    "%d/%m/%Y",
    "%d.%m.%Y",
    "%d-%m-%Y",
    "%m-%d-%Y",
    "%Y %b %d",
    "%d%b%Y",
    "%B %d, %Y",
    "%B %d %Y",
    "%d %B %Y",
    "%Y年%m月%d日",
];
/// Only a clock shows that one of these is a date.
const SHORT_DATES: [&str; 16] = [
    "%y/%m/%d", "%m/%d/%y", "%d/%m/%y", "%y-%m-%d", "%d.%m.%y", "%d-%b-%y", "%Y%m%d", "%y%m%d",
    "%b %d", "%d %b", "%m-%d", "%m/%d", "%d/%m", "%m.%d", "%d.%m", "%m%d",
];
const BEFORE_CLOCK: [&str; 8] = [" ", "T", ":", "-", "_", ", ", " - ", ""];
const MONTHS: &str =
    "January February March April May June July August September October November December";
const WEEKDAYS: &str = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday";

/// What a stamp tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    Full,
    Unix,
    Clock,
    Date,
}

/// A way of writing a time.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Form {
    /// The type of its placeholder.
    pub ty: String,
    pub extent: Extent,
    /// Whether a colon and unpadded milliseconds follow. As a fraction, `:6` would be 600.
    pub has_bare_millis: bool,
}

/// A valid time at the start of a text.
#[derive(Clone, Debug)]
pub(super) struct Stamp {
    pub form: Form,
    pub length: usize,
    /// Roughly, the days since the year 0.
    pub day: i32,
}

/// A format, and the length of the text that fits it.
#[derive(Clone, Default)]
struct Fit(String, usize);

/// The readings of the longest time that the text starts with, the likeliest first.
pub(super) fn readings(text: &str) -> Vec<Stamp> {
    if !may_be_stamp(text.as_bytes()) {
        return Vec::new();
    }
    let none = Fit::default();
    let start = ["%a ", "%a, ", "%A ", "%A, "]
        .iter()
        .find_map(|it| none.then(it, text))
        .unwrap_or_default();
    let mut stamps = Vec::new();
    for (index, date) in DATES.iter().chain(&SHORT_DATES).enumerate() {
        let Some(fit) = start.then(date, text) else { continue };
        let is_whole = index < DATES.len();
        let clocks: &[&str] = match *date {
            _ if is_whole => &["%H:%M:%S", "%H.%M.%S", "%H-%M-%S", "%H:%M"],
            "%Y%m%d" | "%y%m%d" => &["%H:%M:%S", "%H%M%S"],
            "%m/%d/%y" | "%d/%m/%y" | "%d.%m.%y" => &["%H:%M:%S", "%H:%M"],
            _ => &["%H:%M:%S"],
        };
        let is_usual = |between: &&&str| {
            is_whole
                || date.contains("%Y")
                || **between == " "
                || **between == ", " && date.ends_with("%y")
        };
        let parted = BEFORE_CLOCK.iter().filter(is_usual).filter_map(|it| fit.then(it, text));
        let timed = parted.flat_map(|fit| clocks.iter().filter_map(move |it| fit.then(it, text)));
        timed.for_each(|fit| stamps.extend(endings(&fit, Extent::Full, text)));
        stamps.extend(is_whole.then(|| fit.read(Extent::Date, text)).flatten());
    }
    if let Some(fit) = none.then("%H:%M:%S", text).filter(|fit| fit.1 >= 7) {
        stamps.extend(endings(&fit, Extent::Clock, text));
    }
    let longest = stamps.iter().map(|stamp| stamp.length).max();
    stamps.retain(|stamp| Some(stamp.length) == longest);
    stamps
}

/// A quick test that dismisses most words, numbers and addresses.
fn may_be_stamp(bytes: &[u8]) -> bool {
    let digits = digits_at(bytes, 0);
    let has_name =
        |at: usize| [MONTHS, WEEKDAYS].iter().any(|it| name_length(&bytes[at..], it).is_some());
    match (digits, bytes.get(digits)) {
        (0, _) => has_name(0),
        (14, _) | (4 | 6 | 8, Some(b' ' | b'-' | b'_' | b'T' | b'/' | b'.' | b':')) => true,
        (4, Some(0x80..)) => true,
        (1 | 2, Some(b' ')) => has_name(digits + 1),
        (1 | 2, Some(b'A'..=b'Z')) => has_name(digits),
        (1 | 2, Some(b'.')) => digits_at(bytes, digits + 1) == 2 && digits == 2,
        (1 | 2, Some(b'-' | b'/' | b':')) => true,
        _ => false,
    }
}

/// Seconds, or a thousandth of them and so on, from 2001 to 2033.
pub(super) fn unix(text: &str) -> Option<Stamp> {
    let digits = digits_at(text.as_bytes(), 0);
    let format = match digits {
        _ if !text.starts_with('1') => return None,
        10 => "%s%.f",
        13 => "%s%3f",
        16 => "%s%6f",
        19 => "%s%9f",
        _ => return None,
    };
    let fraction = if digits == 10 { fraction_at(text.as_bytes(), digits) } else { 0 };
    Fit(format.into(), digits + fraction).read(Extent::Unix, text)
}

/// The stamps that go on from a clock: with a fraction, a half of the day, a zone or a year.
fn endings(clock: &Fit, extent: Extent, text: &str) -> Vec<Stamp> {
    let has_seconds = clock.0.ends_with("%S");
    let fractions = [",%3f", ",%f", ":%3f", ":%6f", "%.f"].iter().filter(|_| has_seconds);
    let mut fits: Vec<Fit> = fractions.filter_map(|it| clock.then(it, text)).collect();
    fits.extend((!has_seconds).then(|| clock.clone()));
    let mut extend = |formats: &[&str]| {
        let longer = fits.iter().flat_map(|fit| formats.iter().filter_map(|it| fit.then(it, text)));
        fits.extend(longer.collect::<Vec<_>>());
    };
    extend(&[" %p"]);
    if extent == Extent::Full {
        extend(&["%z", " %z", " GMT%z", " UTC%z", " %Z"]);
        extend(if clock.0.contains("%b") { &[" %Y"] } else { &[] });
    }
    let mut stamps: Vec<Stamp> = fits.iter().filter_map(|fit| fit.read(extent, text)).collect();
    stamps.dedup_by_key(|stamp| stamp.length);
    let millis = digits_at(text.as_bytes(), clock.1 + 1);
    let has_millis = has_seconds && text[clock.1..].starts_with(':') && (1..=3).contains(&millis);
    if extent == Extent::Full && has_millis {
        stamps.extend(clock.read(extent, &text[..clock.1]).map(|Stamp { form, length, day }| {
            Stamp { form: Form { has_bare_millis: true, ..form }, length: length + 1 + millis, day }
        }));
    }
    stamps
}

impl Fit {
    /// The fit with more format, if the text goes on so. It is stricter than the format's type.
    fn then(&self, format: &str, text: &str) -> Option<Self> {
        let (bytes, mut at, mut rest) = (text.as_bytes(), self.1, format);
        let may_be_unpadded = format.contains(['/', ':', 'b', 'B', '年']);
        while let Some(first) = rest.chars().next() {
            let item;
            let is_long = ["%3", "%6", "%."].iter().any(|start| rest.starts_with(start));
            (item, rest) = rest.split_at(if first == '%' {
                2 + usize::from(is_long)
            } else {
                first.len_utf8()
            });
            let (here, digits) = (&bytes[at..], digits_at(bytes, at));
            at += match item {
                " " => Some(blanks_at(bytes, at)).filter(|blanks| *blanks > 0),
                "%Y" => {
                    (digits >= 4 && matches!(here[..2], [b'1', b'9'] | [b'2', b'0'])).then_some(4)
                }
                "%y" => (digits >= 2).then_some(2),
                "%m" | "%d" | "%H" | "%M" | "%S" => {
                    (digits >= 2 || digits == 1 && may_be_unpadded).then_some(digits.min(2))
                }
                "%b" => name_length(here, MONTHS),
                "%a" => name_length(here, WEEKDAYS),
                "%B" => full_name_length(here, MONTHS),
                "%A" => full_name_length(here, WEEKDAYS),
                "%p" => matches!(here.get(..2)?, b"AM" | b"PM" | b"am" | b"pm").then_some(2),
                "%3f" => (digits == 3).then_some(3),
                "%6f" => (digits == 6).then_some(6),
                // Other digits may as well be the next column of CSV.
                "%f" => (matches!(digits, 6 | 9)
                    || (1..9).contains(&digits) && here.get(digits) == Some(&b' '))
                .then_some(digits),
                "%.f" => Some(fraction_at(bytes, at)),
                "%z" => offset_length(here, format == item),
                "%Z" => Some(here.iter().take_while(|byte| byte.is_ascii_uppercase()).count())
                    .filter(|letters| (3..=4).contains(letters)),
                _ => here.starts_with(item.as_bytes()).then_some(item.len()),
            }?;
        }
        Some(Self(format!("{}{format}", self.0), at))
    }

    /// The stamp, if it is a valid time and the text does not run on.
    fn read(&self, extent: Extent, text: &str) -> Option<Stamp> {
        let (written, rest) = text.split_at(self.1);
        let runs_on = rest.starts_with(|next: char| next.is_ascii_alphanumeric() || next == '_')
            || matches!(rest.as_bytes(), [b':' | b'-' | b'.', b'0'..=b'9', ..]);
        if runs_on {
            return None;
        }
        let format =
            if self.0.contains("%p") { self.0.replace("%H", "%I") } else { self.0.clone() };
        let format = format.replace("%Y-%m-%d", "%F").replace("%H:%M:%S", "%T");
        let rfc_3339 = (format.starts_with("%F") && format.ends_with("f%z")).then(|| "time".into());
        rfc_3339.into_iter().chain([format!("time({format})")]).find_map(|ty| {
            let RawValue::Time(stamp) = SharedType::named(&ty)?.read(written).ok()? else {
                return None;
            };
            Clock::default().time(&stamp).ok()?;
            let [month, day] = [stamp.month, stamp.day].map(|part| i32::from(part.unwrap_or(0)));
            let day = i32::from(stamp.year.unwrap_or(0)) * 372 + month * 31 + day;
            Some(Stamp { form: Form { ty, extent, has_bare_millis: false }, length: self.1, day })
        })
    }
}

/// It stops counting beyond the longest number in a stamp.
fn digits_at(bytes: &[u8], at: usize) -> usize {
    bytes.iter().skip(at).take(20).take_while(|byte| byte.is_ascii_digit()).count()
}

/// The length of a point and its digits, or 0.
fn fraction_at(bytes: &[u8], at: usize) -> usize {
    match (bytes.get(at), digits_at(bytes, at + 1)) {
        (Some(b'.'), digits @ 1..=9) => 1 + digits,
        _ => 0,
    }
}

fn name_length(bytes: &[u8], names: &str) -> Option<usize> {
    let start = bytes.get(..3).filter(|start| start[0].is_ascii_uppercase())?;
    names.split(' ').any(|name| name.as_bytes()[..3].eq_ignore_ascii_case(start)).then_some(3)
}

fn full_name_length(bytes: &[u8], names: &str) -> Option<usize> {
    names.split(' ').find(|name| bytes.starts_with(name.as_bytes())).map(str::len)
}

/// After a blank, `Z` and `-05` are more likely something else.
fn offset_length(bytes: &[u8], is_attached: bool) -> Option<usize> {
    match (bytes, digits_at(bytes, 1)) {
        ([b'Z', ..], _) if is_attached => Some(1),
        ([b'+' | b'-', ..], 4) => Some(5),
        ([b'+' | b'-', _, _, b':', ..], 2) if digits_at(bytes, 4) == 2 => Some(6),
        ([b'+' | b'-', ..], 2) if is_attached => Some(3),
        _ => None,
    }
}
