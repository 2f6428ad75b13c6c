//! The options in `#[reportable(...)]` and `#[columns(...)]`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use statistician_syntax::spelling;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, LitStr, Meta, Path, Token, bracketed, parenthesized, parse_quote};

use crate::errors::Errors;

/// Every option of `#[reportable(...)]`, with where it belongs.
const HOMES: [(&str, &str); 18] = [
    ("name", "a unit struct"),
    ("derive", "a unit struct"),
    ("borrow", "a unit struct"),
    ("attr", "a unit struct"),
    ("words", "an enum"),
    ("skip", "a variant"),
    ("display", "the type"),
    ("missing", "the type"),
    ("check", "the type"),
    ("record", "the type"),
    ("crate", "the type"),
    ("default", "a field"),
    ("with", "a field"),
    ("carry", "a field"),
    ("collect", "a field"),
    ("table", "a struct with named fields"),
    ("column", "a field of a table"),
    ("column_type", "a field of a table"),
];

#[derive(Default)]
pub struct Options {
    pub name: Option<Ident>,
    pub derives: Vec<Path>,
    pub borrow: Option<Ident>,
    pub attrs: Vec<Meta>,
    pub words: Option<LitStr>,
    pub skip: Option<Ident>,
    pub display: Option<Ident>,
    pub missing: Option<LitStr>,
    pub check: Option<Path>,
    pub record: Option<RecordOption>,
    pub crate_path: Option<Path>,
    /// An empty stream stands for `Default::default()`.
    pub default: Option<TokenStream>,
    pub with: Option<Path>,
    pub carry: Option<Ident>,
    pub collect: Option<Ident>,
    pub table: Option<LitStr>,
    pub column: Option<LitStr>,
    pub column_type: Option<LitStr>,
    /// Whether an option could not be read, which has been reported.
    pub is_incomplete: bool,
}

pub enum RecordOption {
    Mode(LitStr),
    Rules(Vec<LitStr>),
}

impl Options {
    /// Reads every attribute called `attribute`, in which the `allowed` options may stand.
    pub fn read(
        attrs: &[Attribute],
        attribute: &str,
        allowed: &[&str],
        errors: &mut Errors,
    ) -> Self {
        let mut options = Self::default();
        for attr in attrs.iter().filter(|attr| attr.path().is_ident(attribute)) {
            let read = attr.parse_args_with(|input: ParseStream<'_>| {
                while !input.is_empty() {
                    if let Err(error) = options.read_one(input, attribute, allowed, errors) {
                        errors.push(error);
                        options.is_incomplete = true;
                        until_comma(input)?;
                    }
                    input.parse::<Option<Token![,]>>()?;
                }
                Ok(())
            });
            read.unwrap_or_else(|error| errors.push(error));
        }
        options
    }

    /// The path of the `statistician` crate.
    pub fn library(&self) -> Path {
        self.crate_path.clone().unwrap_or_else(|| parse_quote!(::statistician))
    }

    fn read_one(
        &mut self,
        input: ParseStream<'_>,
        attribute: &str,
        allowed: &[&str],
        errors: &mut Errors,
    ) -> syn::Result<()> {
        let key = input.call(Ident::parse_any)?;
        let Some(option) = resolve(&key, attribute, allowed, errors) else {
            return until_comma(input).map(drop);
        };
        let was_set = match option {
            "name" => self.name.replace(value(input, &key, "name = Hit")?).is_some(),
            "crate" => self.crate_path.replace(value(input, &key, "crate = path")?).is_some(),
            "with" => self.with.replace(function(input, &key)?).is_some(),
            "check" => self.check.replace(function(input, &key)?).is_some(),
            "words" => self
                .words
                .replace(after_sign(input, &key, "words = \"lowercase\"")?.parse()?)
                .is_some(),
            "record" => self
                .record
                .replace(after_sign(input, &key, "record = \"paragraph\"")?.parse()?)
                .is_some(),
            "table" => {
                self.table.replace(after_sign(input, &key, "table = \"csv\"")?.parse()?).is_some()
            }
            "column" => self
                .column
                .replace(after_sign(input, &key, "column = \"%CPU\"")?.parse()?)
                .is_some(),
            "column_type" => self
                .column_type
                .replace(after_sign(input, &key, "column_type = \"duration\"")?.parse()?)
                .is_some(),
            "missing" => {
                self.missing.replace(after_sign(input, &key, "missing = \"\"")?.parse()?).is_some()
            }
            "skip" => self.skip.replace(key.clone()).is_some(),
            "carry" => self.carry.replace(key.clone()).is_some(),
            "collect" => self.collect.replace(key.clone()).is_some(),
            "display" => self.display.replace(key.clone()).is_some(),
            "attr" => {
                let list;
                parenthesized!(list in input);
                self.attrs.extend(list.parse_terminated(Meta::parse, Token![,])?);
                false
            }
            "borrow" => self.borrow.replace(key.clone()).is_some(),
            "default" => self.default.replace(default_value(input)?).is_some(),
            _ => {
                let list;
                parenthesized!(list in input);
                self.derives.extend(list.parse_terminated(Path::parse, Token![,])?);
                false
            }
        };
        if was_set {
            errors.add(&key, format_args!("`{option}` is given twice"), "remove one of them");
        }
        if input.is_empty() || input.peek(Token![,]) {
            Ok(())
        } else {
            Err(input.error("expected `,`"))
        }
    }
}

/// The option that `key` means. A misspelt one is reported and then obeyed, to spare its users.
fn resolve<'a>(
    key: &Ident,
    attribute: &str,
    allowed: &[&'a str],
    errors: &mut Errors,
) -> Option<&'a str> {
    let written = key.to_string();
    if let Some(option) = allowed.iter().find(|option| **option == written) {
        return Some(option);
    }
    if let Some((_, home)) =
        HOMES.iter().find(|home| home.0 == written && attribute == "reportable")
    {
        errors.add(
            key,
            format_args!("`{written}` does not apply here"),
            format_args!("it is an option for {home}"),
        );
        return None;
    }
    let advice = spelling::advice(&written, allowed.iter().copied(), "options here");
    errors.add(key, format_args!("unknown option `{written}`"), advice);
    spelling::nearest(&written, allowed.iter().copied())
}

impl Parse for RecordOption {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        if !input.peek(syn::token::Bracket) {
            return input.parse().map(Self::Mode);
        }
        let list;
        let brackets = bracketed!(list in input);
        let rules: Vec<LitStr> =
            list.parse_terminated(<LitStr as Parse>::parse, Token![,])?.into_iter().collect();
        if rules.is_empty() {
            return Err(syn::Error::new(
                brackets.span.join(),
                "no rule starts a record\n  help: list at least one",
            ));
        }
        Ok(Self::Rules(rules))
    }
}

/// The input after the `=` of an option.
fn after_sign<'i>(
    input: ParseStream<'i>,
    key: &Ident,
    usage: &str,
) -> syn::Result<ParseStream<'i>> {
    let missing =
        || syn::Error::new(key.span(), format!("`{key}` needs a value\n  help: write `{usage}`"));
    input.parse::<Option<Token![=]>>()?.map(|_| input).ok_or_else(missing)
}

/// Reads `= value`, also in quotes, as serde's users will write it.
fn value<T: Parse>(input: ParseStream<'_>, key: &Ident, usage: &str) -> syn::Result<T> {
    let input = after_sign(input, key, usage)?;
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}

fn function(input: ParseStream<'_>, key: &Ident) -> syn::Result<Path> {
    if input.peek(Token![=]) && (input.peek2(Token![|]) || input.peek2(Token![move])) {
        input.parse::<Token![=]>()?;
        let signature = if key == "check" {
            "fn valid(record: &Type) -> Result<(), E>"
        } else {
            "fn convert(text: &str) -> Result<T, E>"
        };
        let message = format!(
            "`{key}` takes the name of a function, not a closure\n  help: write a `{signature}`, and name that"
        );
        // A closure may hold commas, so the rest of the attribute goes with it.
        return Err(syn::Error::new_spanned(input.parse::<TokenStream>()?, message));
    }
    value(input, key, &format!("{key} = function"))
}

fn default_value(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    if input.parse::<Option<Token![=]>>()?.is_none() {
        return Ok(TokenStream::new());
    }
    // syn's light parser knows the commas in generics, but not every expression.
    let ahead = input.fork();
    if ahead.parse::<Expr>().is_err() || !(ahead.is_empty() || ahead.peek(Token![,])) {
        let tokens = until_comma(input)?;
        return if tokens.is_empty() {
            Err(input.error("expected an expression"))
        } else {
            Ok(tokens)
        };
    }
    Ok(match input.parse()? {
        Expr::Lit(text) if matches!(text.lit, syn::Lit::Str(_)) => {
            quote!(::core::convert::From::from(#text))
        }
        expression => expression.into_token_stream(),
    })
}

fn until_comma(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() && !input.peek(Token![,]) {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}
