//! A rule as a regex: the definition of what it matches.

use regex::{Regex, RegexBuilder, RegexSet, RegexSetBuilder};

use crate::rule::{Placeholder, Rule, TokenKind};
use crate::time::Piece;
use crate::types::FieldType;

/// Plain digits come first, so that `1,234` can be one number or two.
const DIGITS: &str = "(?:[0-9]+|[0-9]{1,3}(?:,[0-9]{3})+?)";
/// Above what the limits on brackets and on a `/regex/` can add up to.
const NESTING: u32 = 500;
const VALID: &str = "a checked rule translates to a valid regex";

/// The regex for a trimmed line, with one capture group for each named placeholder.
pub fn to_regex(rule: &Rule) -> String {
    let mut regex = String::from(r"(?s)\A");
    for token in &rule.tokens {
        match &token.kind {
            TokenKind::Literal(text) => regex_syntax::escape_into(text, &mut regex),
            TokenKind::Blanks => regex += r"(?:[ \t]+|\z)",
            TokenKind::Field(index) => regex += &group(&rule.placeholders[*index]),
            TokenKind::Open { .. } => regex += "(?:",
            TokenKind::Close => regex += ")?",
        }
    }
    regex + r"\z"
}

/// Compiles a regex made of parts that the parser has checked.
pub fn compile(regex: &str) -> Regex {
    RegexBuilder::new(regex).size_limit(usize::MAX).nest_limit(NESTING).build().expect(VALID)
}

/// Compiles the regexes of rules that have no faults.
pub fn compile_set<'r>(rules: impl Iterator<Item = &'r Rule>) -> RegexSet {
    let mut builder = RegexSetBuilder::new(rules.map(to_regex));
    builder.size_limit(usize::MAX).nest_limit(NESTING).build().expect(VALID)
}

fn group(placeholder: &Placeholder) -> String {
    let open = if placeholder.name.is_some() { "(" } else { "(?:" };
    match (placeholder.may_be_missing, &placeholder.ty) {
        (true, ty) if ty.is_shapeless() => format!("{open}.*?)"),
        (true, ty) => format!("{open}{}|-|)", shape_regex(ty)),
        (false, ty) => format!("{open}{})", shape_regex(ty)),
    }
}

/// The regex for a value of a type.
pub fn shape_regex(ty: &FieldType) -> String {
    match ty {
        FieldType::Text | FieldType::Rust(_) => ".+?".into(),
        FieldType::Int(int) if int.is_signed() => format!("[+-]?{DIGITS}"),
        FieldType::Int(_) => format!(r"\+?{DIGITS}"),
        FieldType::F32 | FieldType::F64 => {
            format!(r"[+-]?(?:{DIGITS}(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
        }
        FieldType::Hex => "(?:0[xX])?[0-9a-fA-F]+".into(),
        FieldType::Bool => "(?i-u:true|false)".into(),
        FieldType::Word => r"[^ \t]+".into(),
        FieldType::Quoted => r#""(?:[^"\\]|\\.)*""#.into(),
        FieldType::Ip => ip(),
        FieldType::Regex(pattern) => pattern.embeddable().into(),
        FieldType::Time(format) => time(&format.pieces),
    }
}

/// Exactly the addresses that `IpAddr` parses, with longer ones preferred.
fn ip() -> String {
    const OCTET: &str = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    const GROUP: &str = "[0-9a-fA-F]{1,4}";
    let v4 = format!(r"(?:{OCTET}\.){{3}}{OCTET}");
    let mut forms = vec![format!("(?:{GROUP}:){{6}}(?:{v4}|{GROUP}:{GROUP})")];
    // `::` stands for at least one of the eight groups.
    for before in 0..=7_usize {
        let head = if before == 0 { "::".into() } else { format!("(?:{GROUP}:){{{before}}}:") };
        let room = 7 - before;
        let mixed = room.checked_sub(2).map(|most| format!("(?:{GROUP}:){{0,{most}}}{v4}|"));
        let plain = room.checked_sub(1).map(|most| format!("{GROUP}(?::{GROUP}){{0,{most}}}|"));
        forms.push(format!("{head}(?:{}{})", mixed.unwrap_or_default(), plain.unwrap_or_default()));
    }
    format!("(?:{v4}|{})", forms.join("|"))
}

fn time(pieces: &[Piece]) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Char(character) => regex_syntax::escape(&character.to_string()),
        Piece::Blanks => r"[ \t]+".into(),
        Piece::Digits(min, max) => format!("[0-9]{{{min},{max}}}"),
        Piece::Word(words) => {
            let words: Vec<_> = words.iter().map(|word| regex_syntax::escape(word)).collect();
            format!("(?i-u:{})", words.join("|"))
        }
        Piece::Either(choices) => {
            let choices: Vec<_> = choices.iter().map(|choice| time(choice)).collect();
            format!("(?:{})", choices.join("|"))
        }
    };
    pieces.iter().map(piece).collect()
}
