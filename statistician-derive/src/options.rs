//! The options in `#[reportable(...)]` and `#[columns(...)]`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use statistician_syntax::spelling;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, LitStr, Path, Token, parenthesized, parse_quote};

use crate::errors::Errors;

/// Every option of `#[reportable(...)]`, with where it belongs.
const HOMES: [(&str, &str); 6] = [
    ("name", "a unit struct"),
    ("derive", "a unit struct"),
    ("borrow", "a unit struct"),
    ("crate", "the type"),
    ("default", "a field"),
    ("with", "a field"),
];

#[derive(Default)]
pub struct Options {
    pub name: Option<Ident>,
    pub derives: Vec<Path>,
    pub borrow: Option<Ident>,
    pub crate_path: Option<Path>,
    /// An empty stream stands for `Default::default()`.
    pub default: Option<TokenStream>,
    pub with: Option<Path>,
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
            "with" => self.with.replace(value(input, &key, "with = function")?).is_some(),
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

/// Reads `= value`, also in quotes, as serde's users will write it.
fn value<T: Parse>(input: ParseStream<'_>, key: &Ident, usage: &str) -> syn::Result<T> {
    if input.parse::<Option<Token![=]>>()?.is_none() {
        return Err(syn::Error::new(
            key.span(),
            format!("`{key}` needs a value\n  help: write `{usage}`"),
        ));
    }
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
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
