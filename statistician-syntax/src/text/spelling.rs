//! "Did you mean", and names in another case.

/// The candidate that `name` most likely misspells, if any is close enough.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    nearest_of(name, &mut candidates.into_iter())
}

/// Not generic, so that it is compiled once.
fn nearest_of<'c>(name: &str, candidates: &mut dyn Iterator<Item = &'c str>) -> Option<&'c str> {
    let name = name.to_lowercase();
    let length = name.chars().count();
    let allowed = (length / 3).max(1).min(length.saturating_sub(1));
    candidates
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// Advice on an unknown name: the nearest known one, or else the list of them.
pub fn advice<'c>(name: &str, known: impl IntoIterator<Item = &'c str>, plural: &str) -> String {
    advice_from(name, &mut known.into_iter(), plural)
}

fn advice_from(name: &str, known: &mut dyn Iterator<Item = &str>, plural: &str) -> String {
    const LISTED: usize = 12;
    let known: Vec<&str> = known.collect();
    if let Some(near) = nearest(name, known.iter().copied()) {
        return format!("did you mean `{near}`?");
    }
    let listed: Vec<String> = known.iter().take(LISTED).map(|name| format!("`{name}`")).collect();
    match known.len() {
        0 => format!("there are no {plural}"),
        1..=LISTED => format!("the {plural} are {}", listed.join(", ")),
        all => format!("the {plural} are {} and {} more", listed.join(", "), all - LISTED),
    }
}

/// The name of a phrase as that of its Rust type: `end_point` gives `EndPoint`.
pub fn pascal_case(name: &str) -> String {
    let mut pascal = String::new();
    for word in name.split('_') {
        let mut characters = word.chars();
        pascal.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        pascal.push_str(characters.as_str());
    }
    // `Self` is a keyword, and `_1` would start with a digit.
    if pascal == "Self" || !pascal.starts_with(char::is_alphabetic) {
        format!("Phrase{pascal}")
    } else {
        pascal
    }
}
