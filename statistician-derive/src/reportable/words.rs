//! `#[reportable(words = "...")]`: the rule of a variant that is matched by its name.

use statistician_syntax::spelling;
use syn::LitStr;

use crate::errors::Errors;

const ANY_CASE: &str = "any case";

/// Those of serde's `rename_all`, and one more.
const STYLES: [&str; 9] = [
    "lowercase",
    "UPPERCASE",
    "PascalCase",
    "camelCase",
    "snake_case",
    "SCREAMING_SNAKE_CASE",
    "kebab-case",
    "SCREAMING-KEBAB-CASE",
    ANY_CASE,
];

#[derive(Clone, Copy)]
pub struct Style(&'static str);

impl Style {
    /// An unknown style is reported, and the nearest one stands in.
    pub fn read(literal: &LitStr, errors: &mut Errors) -> Self {
        let written = literal.value();
        Self(STYLES.into_iter().find(|style| *style == written).unwrap_or_else(|| {
            errors.add(
                literal,
                format_args!("unknown spelling `{written}`"),
                spelling::advice(&written, STYLES, "spellings"),
            );
            spelling::nearest(&written, STYLES).unwrap_or("PascalCase")
        }))
    }

    /// A variant's name as a line has it.
    pub fn word(self, name: &str) -> String {
        let separated = |separator: char| {
            let mut word = String::new();
            for character in name.chars() {
                if character.is_uppercase() && !word.is_empty() {
                    word.push(separator);
                }
                word.push(if character == '_' { separator } else { character });
            }
            word
        };
        match self.0 {
            "lowercase" => name.to_ascii_lowercase(),
            "UPPERCASE" => name.to_ascii_uppercase(),
            "camelCase" => {
                let (first, rest) = name.split_at(name.ceil_char_boundary(1));
                first.to_ascii_lowercase() + rest
            }
            "snake_case" => separated('_').to_ascii_lowercase(),
            "SCREAMING_SNAKE_CASE" => separated('_').to_ascii_uppercase(),
            "kebab-case" => separated('-').to_ascii_lowercase(),
            "SCREAMING-KEBAB-CASE" => separated('-').to_ascii_uppercase(),
            _ => name.into(),
        }
    }

    /// A word has no character that is special in a rule or in a regex.
    pub fn rule(self, word: &str) -> String {
        if self.0 == ANY_CASE { format!("<_:/(?i){word}/>") } else { word.into() }
    }
}
