//! Names a field from its key, its type, what its values look like and the words around it.

pub(super) mod place;
pub(super) mod step;

use super::cluster::template::Field;
use super::names::field_name;
use super::sorts::Sort;
use super::tokens::{PLURAL, Token};
use super::vocabulary::{is_among, is_empty_word, is_preposition, is_verb};
use place::{Neighbour, Place};
use step::Step;

const FAILURES: &str = "error err errno fail failed failure exception exited returned";

/// The names that suit a field, the best first.
pub(super) fn names(place: &Place<'_>) -> Vec<String> {
    let mut names = Vec::new();
    names.extend(place.by_key());
    names.extend(place.by_last_field());
    match place.typing.ty {
        "ip" if place.field.separator.is_some() => {
            names.extend(place.noun().into_iter().chain(["ips".into()]))
        }
        "ip" => names.extend(place.qualified("ip").into_iter().chain(place.noun())),
        "duration" | "size" => names.extend(place.of_quantity()),
        _ if place.unit_of_time().is_some() => names.extend(place.of_quantity()),
        _ if place.is_number() => names.extend(place.of_number()),
        _ => names.extend(place.of_text()),
    }
    if place.field.separator.is_some() {
        let is_keyed = !place.by_key().is_empty();
        let plain =
            names.iter_mut().filter(|name| !is_keyed && !name.ends_with('s') && !is_verb(name));
        plain.for_each(|name| name.push('s'));
    }
    if names.is_empty() {
        let plural = if place.field.separator.is_some() { "s" } else { "" };
        names.push(format!("{}{plural}", if place.is_number() { "number" } else { "value" }));
    }
    names
}

/// Whether it can be a host, if a colon and a number follow it.
fn may_be_host(Field { values, .. }: &Field) -> bool {
    match values.sort() {
        Sort::Ip | Sort::Host | Sort::Dotted | Sort::Word => true,
        Sort::Id | Sort::Path | Sort::Other => {
            values.stem().is_some() || values.may_contain('-') || values.may_contain('.')
        }
        _ => false,
    }
}

impl Place<'_> {
    /// `port`, and then `local_port`, for `local port=22`.
    fn by_key(&self) -> Vec<String> {
        let earlier = self.earlier();
        let is_key = |key: &&Neighbour<'_>| {
            let is_label = key.marks.ends_with([':', '"'])
                && key.marks.contains(':')
                && !key.marks.contains("::");
            // `failed: /a` and `Disk.open: /a` announce no name.
            let is_vague =
                (is_verb(key.word) || key.word.contains('.')) && self.sort().name().is_some();
            key.marks.contains('=') || key.introduces() && is_label && !is_vague
        };
        let Some(key) = earlier.first().filter(is_key).and_then(|key| field_name(key.word)) else {
            return Vec::new();
        };
        let adjective =
            earlier.get(1).filter(|it| it.marks.is_empty()).and_then(|it| field_name(it.word));
        let longer = adjective.map(|adjective| format!("{adjective}_{key}"));
        let is_span = key == "time" && (self.typing.ty == "f64" || self.field.values.is_quantity());
        let other = if is_span { "duration".into() } else { format!("other_{key}") };
        [key].into_iter().chain(longer).chain([other]).collect()
    }

    /// What is known to follow a host, a file or a request.
    fn by_last_field(&self) -> Vec<String> {
        use Token::{Blanks, Mark};
        let Some(at) = self.before.iter().rposition(|step| matches!(step, Step::Field(_))) else {
            return Vec::new();
        };
        let (Step::Field(last), between) = (&self.before[at], &self.before[at + 1..]) else {
            return Vec::new();
        };
        let is_whole = matches!(self.typing.ty, "u32" | "u64");
        let name = match (last.values.sort(), between, self.last_name) {
            (Sort::File | Sort::Class, [Step::Fixed(Mark(':'))], _) if is_whole => "line",
            (_, [Step::Fixed(Mark(':'))], _) if is_whole && may_be_host(last) => {
                let owner = self.last_name.trim_end_matches("_ip").trim_end_matches("_host");
                let longer = (owner != "ip" && !owner.ends_with(char::is_numeric))
                    .then(|| format!("{owner}_port"));
                return ["port".into()].into_iter().chain(longer).collect();
            }
            (Sort::Version, [Step::Fixed(Mark('"')), Step::Fixed(Blanks)], _) if is_whole => {
                "status"
            }
            (_, [Step::Fixed(Blanks)], "status") if self.is_number() => "bytes",
            (_, [Step::Fixed(Blanks), Step::Fixed(Mark('"'))], "bytes") => "referrer",
            (
                _,
                [Step::Fixed(Mark('"')), Step::Fixed(Blanks), Step::Fixed(Mark('"'))],
                "referrer",
            ) => "agent",
            (_, [Step::Fixed(Mark('['))], _) if is_whole => "pid",
            (_, [Step::Fixed(Mark('/'))], _) if is_whole => "total",
            (Sort::Number, [Step::Fixed(Blanks), of, Step::Fixed(Blanks)], _)
                if is_whole && of.word() == Some("of") =>
            {
                "total"
            }
            _ => return Vec::new(),
        };
        vec![name.into()]
    }

    /// A name, and others for where that is taken.
    fn qualified(&self, name: &str) -> Vec<String> {
        let verb = self.last_word().and_then(field_name);
        let qualifiers =
            self.role().map(String::from).into_iter().chain(verb).chain(["other".into()]);
        [name.into()].into_iter().chain(qualifiers.map(|it| format!("{it}_{name}"))).collect()
    }

    fn of_quantity(&self) -> Vec<String> {
        let is_size = self.typing.ty == "size";
        let next = self.later().get(usize::from(self.unit_of_time().is_some())).copied();
        let verb = next.filter(|word| {
            is_size && is_verb(word) || is_among(word, "free available total timeout")
        });
        let taken = self
            .last_word()
            .filter(|word| is_among(word, "took sent received read free used elapsed"));
        let mut names: Vec<_> = verb.into_iter().chain(taken).filter_map(field_name).collect();
        names.extend(self.noun().into_iter().filter(|_| !self.follows_call()));
        names.extend(self.qualified(if is_size { "size" } else { "duration" }));
        names
    }

    fn of_number(&self) -> Vec<String> {
        let mut names = Vec::new();
        // A number is often followed by what it counts, as in `3 failed jobs`.
        let later = self.later();
        let phrase = || later.iter().take_while(|word| !is_empty_word(word)).take(3);
        let has_plural_mark =
            self.after.iter().take(4).any(|it| matches!(it, Step::Fixed(it) if **it == PLURAL));
        let is_plural = |word: &&&str| {
            word.len() > 3 && word.ends_with('s') && !word.ends_with("ss") && !word.ends_with("us")
        };
        let counted = match later.first() {
            Some(word) if has_plural_mark => field_name(word).map(|name| name + "s"),
            _ if let Some(word) = self.before_plural_in_brackets() => {
                field_name(word).map(|name| name + "s")
            }
            _ => phrase().find(is_plural).and_then(|word| field_name(word)),
        };
        let noun = self.noun();
        let is_near = has_plural_mark
            || self.before_plural_in_brackets().is_some()
            || later.first().is_some_and(|word| is_plural(&word));
        names.extend(counted.clone().filter(|_| is_near || noun.is_empty()));
        if matches!(self.after.first(), Some(Step::Fixed(Token::Mark('%')))) {
            names.extend(self.qualified("percent"));
        }
        names.extend(noun);
        names.extend(counted);
        if self.earlier().iter().take(2).any(|it| is_among(it.word, FAILURES)) {
            names.push("code".into());
        }
        names.extend(
            phrase()
                .next()
                .filter(|word| word.contains(char::is_uppercase) && !is_verb(word))
                .and_then(|word| field_name(word)),
        );
        names.extend(field_name(self.typing.suffix));
        names.extend(self.role().map(String::from));
        if names.is_empty() {
            names.extend(self.subject());
        }
        names
    }

    fn of_text(&self) -> Vec<String> {
        let (sort, ty) = (self.sort(), self.typing.ty);
        let by_type = match ty {
            _ if ty.starts_with("pairs") => return vec!["fields".into(), "pairs".into()],
            "json" if self.before.is_empty() => Some("fields"),
            "json" => Some("data"),
            "bool" => Some("flag"),
            _ if self.last_word().is_some_and(|word| is_among(word, "version ver")) => {
                Some("version")
            }
            _ => sort.name(),
        };
        let stem =
            self.field.values.stem().filter(|_| matches!(sort, Sort::Id)).map(|stem| match stem {
                _ if is_among(stem, "eth en ens wl wlan lo tun tap br") => "interface".into(),
                _ if is_among(stem, "sda sdb sdc vda hda tty pts dm md") => "device".into(),
                _ => stem.to_lowercase(),
            });
        let mut names = Vec::new();
        // These say more than the word before them, which may well be a verb.
        let is_telling = matches!(
            sort,
            Sort::Url
                | Sort::Path
                | Sort::Email
                | Sort::Mac
                | Sort::Method
                | Sort::Version
                | Sort::Time
                | Sort::Agent
                | Sort::Host
                | Sort::Ip
        );
        names.extend(by_type.filter(|_| is_telling).map(String::from));
        if matches!(self.after, [Step::Fixed(Token::Mark(':')), Step::Field(next), ..] if next.values.is_bare_number())
            && may_be_host(self.field)
        {
            names.push("host".into());
        }
        names.extend(self.noun().into_iter().map(|noun| match by_type {
            Some(name) if is_telling && !noun.ends_with(name) => format!("{noun}_{name}"),
            _ => noun,
        }));
        names.extend(stem);
        names.extend(self.role().filter(|_| !is_telling).map(String::from));
        if sort == Sort::Hex && self.last_word().is_some_and(|word| word == "at")
            || self.earlier().first().is_some_and(|it| it.marks == "@")
        {
            names.push("address".into());
        }
        names.extend(by_type.map(|name| self.qualified(name)).unwrap_or_default());
        if names.is_empty() {
            let is_failure = self.earlier().iter().any(|it| is_among(it.word, FAILURES));
            names.extend(is_failure.then(|| "reason".into()).or_else(|| self.subject()));
        }
        names
    }

    /// The word before it, or before its preposition, for want of anything better.
    fn subject(&self) -> Option<String> {
        let earlier = self.earlier();
        let word = earlier.iter().take(2).find(|it| !is_preposition(it.word))?;
        field_name(word.word)
    }
}
