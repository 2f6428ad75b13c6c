//! What can be wrong with a rule, as data and in words.

use crate::caret::{self, printable};
use crate::text::Span;

/// The deepest nesting of `[...]` and groups, and of the brackets in a value.
pub(crate) const MAX_DEPTH: usize = 32;
/// The most placeholders in one rule, dropped ones included.
pub(crate) const MAX_FIELDS: usize = 256;
/// The longest rule.
pub(crate) const MAX_RULE_BYTES: usize = 64 * 1024;

/// The deepest nesting of phrases.
pub(crate) const MAX_PHRASE_DEPTH: usize = 64;
/// The most uses of phrases in one rule, those within phrases included.
pub(crate) const MAX_PHRASE_USES: usize = 4096;
/// The most text that phrases add to all the rules of a book.
pub(crate) const MAX_WRITTEN_OUT: usize = 16 << 20;

/// Where a rule is written, which decides what it may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    /// In `#[rule("...")]`, a placeholder may have a Rust type.
    pub is_derive: bool,
    /// Where a record may have several lines, the two characters `\n` are a line break.
    pub is_multiline: bool,
}

impl Dialect {
    /// That of one-line rules in a file or a `RuleSet`.
    pub const RUNTIME: Self = Self { is_derive: false, is_multiline: false };
    /// That of one-line rules in the derive.
    pub const DERIVE: Self = Self { is_derive: true, is_multiline: false };
}

/// A fault in one rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// What is wrong.
    pub kind: ErrorKind,
    /// Where in the rule's text.
    pub span: Span,
}

/// What is wrong with a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The rule has no text.
    EmptyRule,
    /// A `[` has no `]`.
    UnclosedBracket,
    /// A `]` has no `[`.
    StrayBracket,
    /// A `<` has no `>`.
    UnclosedPlaceholder,
    /// A `<(` has no `)>`.
    UnclosedGroup,
    /// A branch of a group has no text.
    EmptyBranch,
    /// `[]`.
    EmptyBrackets,
    /// `<>`.
    EmptyPlaceholder,
    /// A name is no identifier.
    BadName(String),
    /// A name stands twice in the rule.
    RepeatedName(String),
    /// Two fields with no shape touch.
    AdjacentText,
    /// A type is not part of the language.
    UnknownType {
        /// The type as written.
        written: String,
        /// The type that was likely meant.
        meant: Option<&'static str>,
    },
    /// A field has another type in an earlier rule.
    TwoTypes {
        /// The field.
        name: String,
        /// Its type here.
        here: String,
        /// Its type in the earlier rule.
        earlier: String,
    },
    /// A `/regex/` is invalid, for this reason.
    BadRegex(String),
    /// A `time(FORMAT)` is invalid, for this reason.
    BadTimeFormat(String),
    /// Any other type is written wrongly: what is wrong, and how to mend it.
    BadType(String, String),
    /// This field has several shapes, and the place names none.
    UntypedPlace(String),
    /// A type is used without the feature of the same name.
    FeatureIsOff(&'static str),
    /// Brackets nest too deeply.
    TooDeep,
    /// There are too many placeholders.
    TooManyFields,
    /// The rule is too long.
    TooLong,
    /// No phrase has this name.
    UnknownPhrase {
        /// The name as written.
        written: String,
        /// The name that was likely meant, or else all the names.
        advice: String,
    },
    /// These phrases each use the next, and the last is the first again.
    CircleOfPhrases(Vec<String>),
    /// This phrase has no text.
    EmptyPhrase(String),
    /// The name of a phrase is no identifier.
    BadPhraseName(String),
    /// Phrases nest too deeply.
    PhrasesTooDeep,
    /// The rule is too large once its phrases are written out.
    TooLargeWrittenOut,
    /// All the rules together are.
    AllTooLargeWrittenOut,
    /// This field is a record, and the place does not name its phrase.
    PlaceWithoutPhrase(String),
    /// The text of a constant is no value of its field, for this reason.
    BadConstant(String),
    /// A `<^>` or a `<$>` is not at its end of the rule.
    MisplacedEnd,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, span: Span) -> Self {
        Self { kind, span }
    }

    /// The same error, in a text that has `bytes` more before it.
    pub(crate) fn shifted(self, bytes: usize) -> Self {
        Self::new(self.kind, self.span.start + bytes..self.span.end + bytes)
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> String {
        use ErrorKind::*;
        let short = |text| caret::head(text, 40);
        match &self.kind {
            EmptyRule => "the rule is empty".into(),
            UnclosedBracket => "unclosed `[`".into(),
            StrayBracket => "stray `]` with no `[` before it".into(),
            UnclosedPlaceholder => "unclosed `<`".into(),
            UnclosedGroup => "unclosed `<(`".into(),
            EmptyBranch => "a group has an empty branch".into(),
            EmptyBrackets => "empty `[]`".into(),
            EmptyPlaceholder => "empty `<>`".into(),
            BadName(name) if name.is_empty() => "the placeholder has no name".into(),
            BadName(name) => format!("`{}` is not a valid field name", short(name)),
            RepeatedName(name) => format!("`{name}` is used twice in this rule"),
            AdjacentText => "two text fields have nothing between them".into(),
            UnknownType { written, .. } if written.is_empty() => "no type follows the `:`".into(),
            UnknownType { written, .. } => format!("unknown type `{}`", short(written)),
            TwoTypes { name, here, earlier } => format!(
                "`{name}` has two types: `{}` here, and `{}` in an earlier place",
                short(here),
                short(earlier)
            ),
            BadRegex(reason) => format!("bad regex: {}", printable(reason)),
            BadTimeFormat(reason) => format!("bad time format: {}", printable(reason)),
            BadType(message, _) => printable(message).into(),
            UntypedPlace(name) => format!("`{name}` has several shapes, and this place names none"),
            FeatureIsOff(name) => format!("the `{name}` type needs the `{name}` feature"),
            TooDeep => format!("more than {MAX_DEPTH} levels of `[` and `<(`"),
            TooManyFields => format!("more than {MAX_FIELDS} fields in one rule"),
            TooLong => format!("the rule is longer than {} KiB", MAX_RULE_BYTES / 1024),
            UnknownPhrase { written, .. } => format!("unknown phrase `{}`", short(written)),
            CircleOfPhrases(names) => {
                format!(
                    "the phrases go round in a circle: {}",
                    caret::head(&names.join(" uses "), 120)
                )
            }
            EmptyPhrase(name) => format!("the phrase `{}` is empty", short(name)),
            BadPhraseName(name) => format!("`{}` is not a valid name for a phrase", short(name)),
            PhrasesTooDeep => format!("more than {MAX_PHRASE_DEPTH} levels of phrases"),
            TooLargeWrittenOut => format!(
                "the rule is too large with its phrases written out: the limits are {} KiB and {MAX_PHRASE_USES} uses of phrases",
                MAX_RULE_BYTES / 1024
            ),
            AllTooLargeWrittenOut => {
                format!("phrases add more than {} MiB to the rules together", MAX_WRITTEN_OUT >> 20)
            }
            PlaceWithoutPhrase(name) => {
                format!("`{name}` is a record, and this place names no phrase")
            }
            BadConstant(reason) => format!("bad constant: {}", printable(reason)),
            MisplacedEnd => "`<^>` can only start a rule, and `<$>` can only end one".into(),
        }
    }

    /// How to mend it, a sentence an entry. `rule` is the text that the span points into.
    pub(crate) fn help(&self, rule: &str, dialect: Dialect) -> Vec<String> {
        use ErrorKind::*;
        let advice = match &self.kind {
            EmptyRule => "write the line to match, with `<name>` where it varies",
            UnclosedBracket => "`[` starts an optional part: end it with `]`",
            StrayBracket => "`]` ends an optional part: start it with `[`",
            UnclosedPlaceholder => "`<` starts a placeholder: end it with `>`",
            UnclosedGroup => {
                "`<(` starts a group: put `|` between its branches, and end it with `)>`"
            }
            EmptyBranch => "to make the group optional, put it in `[...]`",
            EmptyBrackets => "`[...]` is an optional part: put text in it, or remove it",
            EmptyPlaceholder => "name the field, as in `<name>`, or drop its text with `<_>`",
            BadName(_) | BadPhraseName(_) => "a name is a Rust identifier, such as `user_id`",
            RepeatedName(_) => "rename one of them, or drop its text with `<_>`",
            AdjacentText => {
                "nothing shows where the first ends: put text between them, or give one a type, \
                 as in `<name><n:u32>`"
            }
            UnknownType { meant: Some(meant), .. } => &format!("did you mean `{meant}`?"),
            UnknownType { .. } => {
                "the types are u8 to u128, i8 to i128, usize, isize, f32, f64, hex, oct, bin, bool, char, \
                 word, quoted, balanced, ip, time, duration, size, pairs, json and /regex/; plain text needs none"
            }
            TwoTypes { .. } => "a field has one type: write it once, or rename one of the fields",
            BadRegex(_) => r"the syntax is the regex crate's, with `\/` for a slash",
            BadTimeFormat(_) => {
                "write the stamp with strftime directives, as in `time(%Y-%m-%d %H:%M:%S)`"
            }
            BadType(_, help) => &printable(help),
            UntypedPlace(name) => {
                &format!("name its type in each place; plain text is `<{name}:text>`")
            }
            FeatureIsOff(name) => {
                &format!(r#"add `features = ["{name}"]` to the statistician dependency"#)
            }
            TooDeep | TooLong => "split it into several rules",
            UnknownPhrase { advice, .. } => &printable(advice),
            CircleOfPhrases(_) => {
                "a phrase cannot use itself; to repeat one, write a list such as `<items:@item, ...>`"
            }
            EmptyPhrase(_) => "write the piece of rule that it stands for",
            PhrasesTooDeep | TooLargeWrittenOut | AllTooLargeWrittenOut => {
                "each use of a phrase is a copy of it; to repeat one, write a list such as `<items:@item, ...>`"
            }
            PlaceWithoutPhrase(name) => &format!("name it in each place, as in `<{name}:@phrase>`"),
            BadConstant(_) => {
                "a constant is written as a line would have it, in the type of its field"
            }
            MisplacedEnd => {
                "they keep the blanks at that end of the line, and cannot stand in a phrase"
            }
            TooManyFields => "take a part of the line as one field, and parse that separately",
        };
        let mut help = vec![advice.to_owned()];
        if matches!(
            self.kind,
            UnclosedBracket
                | StrayBracket
                | UnclosedPlaceholder
                | UnclosedGroup
                | EmptyBrackets
                | EmptyPlaceholder
                | BadName(_)
        ) {
            help.extend(self.escape_advice(rule, dialect));
        }
        help
    }

    /// Shows the rule with the brackets under the span escaped.
    fn escape_advice(&self, rule: &str, dialect: Dialect) -> Option<String> {
        let fault = rule.get(self.span.clone())?;
        let bracket = fault.chars().next()?;
        let mut escaped = String::new();
        for character in fault.chars() {
            escaped.extend("[]<>".contains(character).then_some('\\'));
            escaped.push(character);
        }
        let whole = format!("{}{escaped}{}", &rule[..self.span.start], &rule[self.span.end..]);
        let mended = if caret::width(&whole) <= 100 { whole } else { caret::head(&escaped, 40) };
        let mended = printable(&mended);
        let advice = format!("if the `{bracket}` is text in the log, escape it");
        Some(match dialect.is_derive {
            false => format!("{advice}: {mended}"),
            true => {
                let fence =
                    (0..).map(|n| "#".repeat(n)).find(|f| !mended.contains(&format!("\"{f}")))?;
                format!("{advice} in a raw string: r{fence}\"{mended}\"{fence}")
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The other messages have snapshots, whose build has the feature.
    #[test]
    fn a_time_type_without_its_feature_says_how_to_get_it() {
        let error = Error::new(ErrorKind::FeatureIsOff("time"), 3..7);
        assert_eq!(error.message(), "the `time` type needs the `time` feature");
        let help = r#"add `features = ["time"]` to the statistician dependency"#;
        assert_eq!(error.help("<t:time>", Dialect::DERIVE), [help]);
    }
}
