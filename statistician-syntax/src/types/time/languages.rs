//! The names of months and weekdays in languages other than English.

/// A list has the forms of each name between slashes: in full, short, and any others. A short form
/// is written as it stands here, and read with or without a dot.
pub(super) struct Language {
    pub code: &'static str,
    pub months: &'static str,
    pub weekdays: &'static str,
}

pub(super) const LANGUAGES: [Language; 6] = [
    Language {
        code: "de",
        months: "Januar/Jan/Jänner/Jän Februar/Feb/Febr März/Mär/Mrz/Maerz April/Apr Mai/Mai Juni/Jun \
                 Juli/Jul August/Aug September/Sep/Sept Oktober/Okt November/Nov Dezember/Dez",
        weekdays: "Montag/Mo Dienstag/Di Mittwoch/Mi Donnerstag/Do Freitag/Fr Samstag/Sa/Sonnabend Sonntag/So",
    },
    Language {
        code: "es",
        months: "enero/ene febrero/feb marzo/mar abril/abr mayo/may junio/jun julio/jul agosto/ago \
                 septiembre/sep/sept/setiembre/set octubre/oct noviembre/nov diciembre/dic",
        weekdays: "lunes/lun martes/mar miércoles/mié jueves/jue viernes/vie sábado/sáb domingo/dom",
    },
    Language {
        code: "fr",
        months: "janvier/janv./jan février/févr./fév mars/mars/mar avril/avr. mai/mai juin/juin juillet/juil./juill \
                 août/août/aoû septembre/sept./sep octobre/oct. novembre/nov. décembre/déc.",
        weekdays: "lundi/lun. mardi/mar. mercredi/mer. jeudi/jeu. vendredi/ven. samedi/sam. dimanche/dim.",
    },
    Language {
        code: "it",
        months: "gennaio/gen febbraio/feb marzo/mar aprile/apr maggio/mag giugno/giu luglio/lug \
                 agosto/ago settembre/set ottobre/ott novembre/nov dicembre/dic",
        weekdays: "lunedì/lun martedì/mar mercoledì/mer giovedì/gio venerdì/ven sabato/sab domenica/dom",
    },
    Language {
        code: "nl",
        months: "januari/jan februari/feb maart/mrt/maa april/apr mei/mei juni/jun juli/jul \
                 augustus/aug september/sep/sept oktober/okt november/nov december/dec",
        weekdays: "maandag/ma dinsdag/di woensdag/wo donderdag/do vrijdag/vr zaterdag/za zondag/zo",
    },
    Language {
        code: "pt",
        months: "janeiro/jan fevereiro/fev março/mar abril/abr maio/mai junho/jun julho/jul \
                 agosto/ago setembro/set outubro/out novembro/nov dezembro/dez",
        weekdays: "segunda-feira/seg/segunda terça-feira/ter/terça quarta-feira/qua/quarta \
                   quinta-feira/qui/quinta sexta-feira/sex/sexta sábado/sáb domingo/dom",
    },
];

/// The letters with accents, in both cases, and the letter that may stand for each.
const ACCENTS: [&str; 7] = ["áÁaA", "äÄaA", "çÇcC", "éÉeE", "ìÌiI", "ûÛuU", "-"];

/// The names of a directive such as `%b`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Names {
    pub list: &'static str,
    pub is_short: bool,
    /// Whether a dot after it is its own, because the format has none there.
    pub owns_dot: bool,
}

impl Names {
    /// Every form without its dot, and its number from 1. A form comes before those that it starts with.
    fn forms(&self) -> Vec<(&'static str, u64)> {
        let mut forms = Vec::new();
        for (name, number) in self.list.split(' ').zip(1..) {
            forms.extend(name.split('/').map(|form| (form.trim_end_matches('.'), number)));
        }
        crate::sort::by_key(&mut forms, |form| std::cmp::Reverse(form.0.chars().count()));
        forms
    }

    pub fn regex(&self) -> String {
        let class = |letter| format!("[{}]", spellings(letter));
        let form = |(form, _): (&str, u64)| form.chars().map(class).collect::<String>();
        let forms: Vec<_> = self.forms().into_iter().map(form).collect();
        format!(
            "(?:{}){}",
            forms.join("|"),
            if self.is_short && self.owns_dot { r"\.?" } else { "" }
        )
    }

    /// The length and the number of the name that starts `text`.
    pub fn read(&self, text: &str) -> Option<(usize, u64)> {
        let mut longest = None;
        for (name, number) in self.list.split(' ').zip(1..) {
            for form in name.split('/') {
                let mut rest = text.chars();
                let is_next = |letter| rest.next().is_some_and(|found| fits(letter, found));
                if form.trim_end_matches('.').chars().all(is_next) {
                    longest = longest.max(Some((text.len() - rest.as_str().len(), number)));
                }
            }
        }
        let (length, number) = longest?;
        let has_dot = self.is_short && self.owns_dot && text[length..].starts_with('.');
        Some((length + usize::from(has_dot), number))
    }

    pub fn write(&self, number: usize) -> &'static str {
        let name = self.list.split(' ').nth(number - 1).unwrap_or_default();
        let form = name.split('/').nth(self.is_short.into()).unwrap_or_default();
        if self.owns_dot { form } else { form.trim_end_matches('.') }
    }
}

fn accented(letter: char) -> Option<&'static str> {
    ACCENTS.into_iter().find(|all| all.starts_with(letter))
}

fn spellings(letter: char) -> String {
    let cases = || [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()].iter().collect();
    accented(letter).map_or_else(cases, String::from)
}

fn fits(letter: char, found: char) -> bool {
    letter.eq_ignore_ascii_case(&found) || accented(letter).is_some_and(|all| all.contains(found))
}
