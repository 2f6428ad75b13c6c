//! `scan!`: a hidden unit struct with one rule, whose record is taken apart at once.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Path, Token, parse_quote};

use crate::reportable;
use crate::tokens::local;

/// What the library's `scan!` passes on.
pub struct Scan {
    library: Path,
    rule: LitStr,
    line: TokenStream,
}

impl Parse for Scan {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (library, _): (_, Token![,]) = (input.parse()?, input.parse()?);
        let (rule, _): (_, Token![,]) = (input.parse()?, input.parse()?);
        Ok(Self { library, rule, line: input.parse()? })
    }
}

pub fn expand(Scan { library, rule, line }: &Scan) -> TokenStream {
    let input = parse_quote! {
        #[reportable(crate = #library, borrow)]
        #[rule(#rule)]
        struct __Scan;
    };
    let (items, members) = reportable::derive_hidden(&input);
    let (text, record) = (local("text"), local("record"));
    let values = match &members[..] {
        [only] => quote!(#record.#only),
        _ => quote!((#(#record.#members),*)),
    };
    quote! {
        match &(#line) {
            #text => {
                struct __Scan;
                #items
                #library::__private::parse_record(#text).map(|#record: __ScanRecord| #values)
            }
        }
    }
}
