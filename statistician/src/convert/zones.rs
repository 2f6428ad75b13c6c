//! What the name or the abbreviation of a zone means.

use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};

/// The abbreviations that logs use in one sense, by their minutes east of UTC.
const ABBREVIATIONS: [(i32, &[&str]); 26] = [
    (0, &["UTC", "GMT", "Z", "UT", "WET"]),
    (60, &["CET", "MET", "WEST", "WAT"]),
    (120, &["CEST", "MEST", "EET", "SAST", "CAT"]),
    (180, &["EEST", "MSK", "EAT", "IDT"]),
    (300, &["PKT"]),
    (420, &["WIB", "ICT"]),
    (480, &["HKT", "SGT", "AWST", "WITA", "PHT", "MYT"]),
    (540, &["JST", "KST", "WIT"]),
    (570, &["ACST"]),
    (600, &["AEST", "ChST"]),
    (630, &["ACDT"]),
    (660, &["AEDT"]),
    (720, &["NZST"]),
    (780, &["NZDT"]),
    (-120, &["BRST"]),
    (-150, &["NDT"]),
    (-180, &["ADT", "BRT", "ART"]),
    (-210, &["NST"]),
    (-240, &["EDT"]),
    (-300, &["EST", "CDT"]),
    (-360, &["MDT"]),
    (-420, &["MST", "PDT"]),
    (-480, &["PST", "AKDT"]),
    (-540, &["AKST", "HDT"]),
    (-600, &["HST"]),
    (345, &["NPT"]),
];

const AMBIGUOUS: [&str; 6] = ["CST", "IST", "BST", "AST", "SST", "GST"];

/// The zone that a name such as `Europe/Berlin` stands for. Unlike an abbreviation, it does not tell
/// the passes of a repeated hour apart.
pub(super) fn named(name: &str) -> Option<TimeZone> {
    name.contains('/').then(|| TimeZone::get(name).ok()).flatten()
}

/// The offset that a stamp's zone has at its local time. The reader's own zone has the last word.
pub(super) fn offset(
    name: &str,
    local: DateTime,
    own: Option<&TimeZone>,
) -> Result<Offset, String> {
    if let Some(offset) = own.and_then(|zone| abbreviated_in(zone, name, local)) {
        return Ok(offset);
    }
    if let Some((minutes, _)) = ABBREVIATIONS.iter().find(|known| known.1.contains(&name)) {
        return Offset::from_seconds(minutes * 60).map_err(|error| error.to_string());
    }
    let advice = "name a zone that uses it, with --zone or `zone`";
    if AMBIGUOUS.contains(&name) {
        return Err(format!("`{name}` has several meanings: {advice}"));
    }
    let zone = TimeZone::get(name).map_err(|_| match name.contains('/') {
        true => "the system's time zone database has no such zone".to_owned(),
        false => format!("the abbreviation is not known: {advice}"),
    })?;
    let instant = zone.to_timestamp(local).map_err(|error| error.to_string())?;
    Offset::try_from(local.duration_since(Offset::UTC.to_datetime(instant)))
        .map_err(|error| error.to_string())
}

/// The offset that a zone abbreviates so, at that time or in the seasons around it.
fn abbreviated_in(zone: &TimeZone, name: &str, local: DateTime) -> Option<Offset> {
    let instant = zone.to_timestamp(local).ok()?;
    let now = zone.to_offset_info(instant);
    if now.abbreviation() == name {
        return Some(now.offset());
    }
    let mut seasons = zone.following(instant).take(1).chain(zone.preceding(instant).take(2));
    seasons.find(|season| season.abbreviation() == name).map(|season| season.offset())
}
