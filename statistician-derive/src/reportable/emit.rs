//! The impls.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use statistician_syntax::Declared;
use statistician_syntax::sort;
use syn::spanned::Spanned;
use syn::{Generics, Lifetime, Type, WhereClause, WherePredicate, parse_quote};

use super::conversion::{Conversion, Filled, Source};
use super::expressions::{initializer, probe, reason};
use super::matcher::{Matcher, matcher};
use super::model::{Field, Item};
use super::plan::{Arm, Checked, Plan};
use super::record::Record;
use super::{block, display, read_back};
use crate::tokens::{generated_at, local, mentions, plain, written};

pub fn emit(item: &Item<'_>, plan: &Plan<'_>) -> TokenStream {
    let library = item.options.library();
    let (ident, generics) = match &plan.record {
        Some(record) => (&record.ident, &record.generics),
        None => (&item.input.ident, &item.input.generics),
    };
    let target = Target { library: &library, ident, generics, item, plan };
    let line = Lifetime::new("'__line", Span::call_site());
    let Matcher { method, constants } = matcher(item, plan, &line, &|ty| target.is_generic(ty));
    let impls = [
        target.record(&constants),
        target.building(&line, method),
        target.owned(),
        target.display(),
    ];
    let definition = plan.record.as_ref().map(|record| record.definition(item));
    let unit = plan.record.as_ref().map(|record| unit_impls(item, record));
    let (names, texts): (Vec<_>, Vec<_>) =
        item.phrases.iter().map(|(name, text)| (name, text)).unzip();
    let phrases = quote!(const __PHRASES: __private::PhraseTexts = &[#((#names, #texts)),*];);
    quote! {
        #definition
        const _: () = {
            use #library::{__private, derive_bounds as __bounds};
            #phrases
            #(#impls)*
            #unit
        };
    }
}

/// The type whose values are the records.
struct Target<'t> {
    library: &'t syn::Path,
    ident: &'t Ident,
    generics: &'t Generics,
    item: &'t Item<'t>,
    plan: &'t Plan<'t>,
}

impl Target<'_> {
    fn is_generic(&self, ty: &Type) -> bool {
        let is_type =
            |ident: &Ident| self.generics.type_params().any(|param| param.ident == *ident);
        mentions(ty, &|ident| {
            is_type(ident) || self.generics.const_params().any(|param| param.ident == *ident)
        })
    }

    /// Whether a bound on the type is needed, and cannot depend on the impl that it stands on.
    fn needs_bound(&self, ty: &Type) -> bool {
        mentions(ty, &|ident| self.generics.type_params().any(|param| param.ident == *ident))
            && !mentions(ty, &|ident| ident == self.ident)
    }

    /// `bound` for each wrapped record that depends on a parameter.
    fn wrapped_bounds(&self, bound: TokenStream) -> Vec<TokenStream> {
        let mut bounds = Vec::new();
        for arm in &self.plan.arms {
            if let Arm::Wrapping { ty, .. } = arm
                && self.is_generic(ty)
            {
                bounds.push(quote!(#ty: #bound));
            }
        }
        bounds
    }

    /// `impl<...> name for Type<...> where ...`, with more parameters and bounds.
    fn header(
        &self,
        name: TokenStream,
        line: Option<&Lifetime>,
        bounds: &[TokenStream],
    ) -> TokenStream {
        let mut generics = self.generics.clone();
        if let Some(line) = line {
            let outlived = self.generics.lifetimes().map(|param| &param.lifetime);
            generics.params.insert(0, parse_quote!(#line: #(#outlived)+*));
        }
        for bound in bounds {
            generics.make_where_clause().predicates.push(parse_quote!(#bound));
        }
        let (parameters, _, where_clause) = generics.split_for_impl();
        let (ident, arguments) = (self.ident, self.generics.split_for_impl().1);
        quote!(#[automatically_derived] impl #parameters #name for #ident #arguments #where_clause)
    }

    fn record(&self, of_matcher: &TokenStream) -> TokenStream {
        let library = self.library;
        let bounds = self.wrapped_bounds(quote!(__bounds::Record));
        let record = self.header(quote!(__bounds::Record), None, &bounds);
        let derived = self.header(quote!(__private::Derived), None, &bounds);
        let reportable = self.header(quote!(#library::Reportable), None, &bounds);
        let counts = self.plan.arms.iter().map(Arm::rule_count);
        let mut parts = Vec::new();
        for arm in &self.plan.arms {
            parts.append(&mut self.parts(arm));
        }
        let is_all_own = self.plan.checked().count() == parts.len();
        let parts = quote!([#(#parts),*]);
        let rules = match bounds[..] {
            [] if is_all_own => quote!(own(&#parts)),
            [] => quote!(fixed(|| #parts)),
            _ => quote!(get(&#parts)),
        };
        let is_words = self.item.options.words.is_some()
            && is_all_own
            && self.plan.checked().all(|it| it.kind.fields.is_empty());
        let is_words = is_words.then(|| {
            quote!(
                const IS_WORDS: ::core::primitive::bool = true;
            )
        });
        let record_start = self
            .record_start()
            .map(|start| quote!(const RECORD_START: __private::RecordStart = #start;));
        let from_row = (self.item.options.table.is_some() && self.generics.params.is_empty()).then(|| {
            let fields = local("fields");
            quote! {
                fn from_row(#fields: &__private::Fields<'_, '_>) -> ::core::result::Result<Self, __private::ConversionError> {
                    #library::FromLine::from_fields(0, #fields)
                }
            }
        });
        quote! {
            #record {
                const RULE_COUNT: ::core::primitive::usize = 0 #(+ #counts)*;
                #of_matcher
                #is_words
                #record_start

                #[inline]
                fn rule_set() -> &'static #library::RuleSet {
                    static __RULES: __private::RuleCache = __private::RuleCache::new();
                    __RULES.#rules
                }
                #from_row
            }
            #derived {}
            #reportable { type Record = Self; }
        }
    }

    /// The type's own, or else that of the records which it wraps.
    fn record_start(&self) -> Option<TokenStream> {
        if self.item.options.table.is_some() {
            return Some(quote!(__private::RecordStart::table()));
        }
        let mut wrapped = Vec::new();
        for arm in &self.plan.arms {
            if let Arm::Wrapping { ty, .. } = arm {
                wrapped.push(quote_spanned!(generated_at(ty.span())=> <#ty as __bounds::Record>::RECORD_START));
            }
        }
        self.plan.record_start.clone().or_else(|| {
            (!wrapped.is_empty()).then(|| quote!(__private::RecordStart::agreed(&[#(#wrapped),*])))
        })
    }

    fn parts(&self, arm: &Arm<'_>) -> Vec<TokenStream> {
        let checked = match arm {
            Arm::Ruled(checked) => checked,
            Arm::Wrapping { ty, .. } => {
                return vec![
                    quote_spanned!(generated_at(ty.span())=> __private::Part::Of(<#ty as __bounds::Record>::rule_set())),
                ];
            }
        };
        let (name, rules) =
            (plain(checked.ruled.ident), checked.kind.rules.iter().map(|rule| &rule.text));
        let declared = checked.declarations().map(|(field, declared)| match declared {
            Declared::Shape(ty) => quote!((#field, __private::Declared::Shape(#ty))),
            Declared::ShapeNextToText(ty) => {
                quote!((#field, __private::Declared::ShapeNextToText(#ty)))
            }
            Declared::Words(ty) => quote!((#field, __private::Declared::Words(#ty))),
            Declared::Converter => quote!((#field, __private::Declared::Converter)),
        });
        let (is_multiline, roles) = (self.item.dialect().is_multiline, block::roles(checked));
        let mut parts = vec![quote!(__private::Part::Own(&__private::KindSource {
            name: #name, rules: &[#(#rules),*], phrases: __PHRASES, declared: &[#(#declared),*], is_multiline: #is_multiline, roles: #roles,
        }))];
        for (index, ty) in checked.may_be_words(&|ty| self.is_generic(ty)) {
            let (name, probe) =
                (checked.kind.flat_fields().swap_remove(index).path, probe(&ty, quote!(())));
            parts.push(quote!(__private::Part::Words(#name, { use __private::methods::*; #probe.__words() })));
        }
        parts
    }

    fn display(&self) -> TokenStream {
        if self.item.options.display.is_none() {
            return TokenStream::new();
        }
        let mut bounds = Vec::new();
        for syn::TypeParam { ident, .. } in self.generics.type_params() {
            bounds.push(quote!(#ident: ::core::fmt::Display));
        }
        bounds.append(&mut self.wrapped_bounds(quote!(__bounds::Record + ::core::fmt::Display)));
        let header = self.header(quote!(::core::fmt::Display), None, &bounds);
        let (formatter, body) = (local("formatter"), display::body(self.item, self.plan));
        let read_back = self.read_back(bounds);
        quote! {
            #header {
                fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    use __private::methods::*;
                    #body
                }
            }
            #read_back
        }
    }

    /// What `try_to_line` needs. `bounds` are those of `Display`.
    fn read_back(&self, mut bounds: Vec<TokenStream>) -> TokenStream {
        let (library, ident) = (self.library, self.ident);
        let (snapshot, line) = (local("snapshot"), local("line"));
        let compared = self.header(quote!(__private::Compared), None, &bounds);
        let with = |lifetime| match read_back::arguments_with(self.generics, &lifetime) {
            Some(arguments) => quote!(#ident #arguments),
            None => quote!(Self),
        };
        if self.generics.params.len() > self.generics.lifetimes().count()
            || with(quote!('_)).to_string() == "Self"
        {
            let read = with(quote!('__line));
            bounds.push(quote!(for<'__line> #read: #library::FromLine<'__line>));
        }
        let (to_line, read) =
            (self.header(quote!(#library::ToLine), None, &bounds), with(quote!('_)));
        let [add, check] =
            match self.plan.has_errors || self.item.is_partial || self.plan.arms.is_empty() {
                true => [(); 2].map(|()| quote!(__private::reported())),
                false => [
                    read_back::body(self.item, self.plan, self.generics),
                    quote!(__private::check_line::<#read>(self, #line)),
                ],
            };
        quote! {
            #compared {
                fn add_to<'__own>(&'__own self, #snapshot: &mut __private::Snapshot<'__own>) {
                    use __private::methods::*;
                    #add
                }
            }
            #to_line {
                const FRAMING: __private::RecordStart = <Self as __bounds::Record>::RECORD_START;

                fn check_line(&self, #line: &::core::primitive::str) -> ::core::result::Result<(), #library::WriteError> {
                    #check
                }
            }
        }
    }

    /// `record`, a `Result`, after the type's `check`.
    fn checked(&self, record: TokenStream) -> TokenStream {
        let Some(function) = &self.item.options.check else { return record };
        let (built, fields, error, reason) =
            (local("built"), local("fields"), local("error"), reason());
        let verdict = quote_spanned!(generated_at(function.span())=> __private::Probe::<()>(::core::marker::PhantomData).__result(#function(&#built)));
        quote! {
            let #built = (|| -> ::core::result::Result<Self, __private::ConversionError> { #record })()?;
            ::core::result::Result::map_err(#verdict, |#error| #fields.because(#reason))?;
            ::core::result::Result::Ok(#built)
        }
    }

    fn building(&self, line: &Lifetime, matcher: Option<TokenStream>) -> TokenStream {
        let library = self.library;
        let mut bounds = self.wrapped_bounds(quote!(#library::FromLine<#line>));
        for checked in self.plan.checked() {
            bounds.append(&mut self.field_bounds(checked, line));
        }
        let header = self.header(quote!(#library::FromLine<#line>), Some(line), &bounds);
        let (rule, fields) = (local("rule"), local("fields"));
        let mut body = quote!(__private::reported());
        if let Some((last, earlier)) = self.plan.arms.split_last() {
            let (counts, values) =
                (earlier.iter().map(Arm::rule_count), earlier.iter().map(construction));
            let last = construction(last);
            body = quote! {
                #(let ::core::option::Option::Some(#rule) = #rule.checked_sub(#counts) else { return #values };)*
                #last
            };
        }
        let body = self.checked(body);
        quote! {
            #header {
                #[inline]
                fn from_fields(
                    #rule: ::core::primitive::usize,
                    #fields: &__private::Fields<#line, '_>,
                ) -> ::core::result::Result<Self, __private::ConversionError> {
                    use __private::methods::*;
                    #body
                }
                #matcher
            }
        }
    }

    /// What the fields that depend on type parameters need.
    fn field_bounds(&self, checked: &Checked<'_>, line: &Lifetime) -> Vec<TokenStream> {
        let mut bounds = Vec::new();
        for (field, source) in checked.fields.iter().filter(|field| self.is_generic(&field.0.ty)) {
            let (whole, ty) = (&field.ty, field.value_type());
            if field.default.as_ref().is_some_and(TokenStream::is_empty) {
                bounds.push(quote!(#whole: ::core::default::Default));
            }
            let Source::Placeholder(Filled { conversion, ty: placeholder, .. }) = source else {
                continue;
            };
            let one_line = field.collect.as_ref().and_then(|_| field.of_one_line(placeholder));
            let (conversion, ty) =
                conversion.of_one(one_line.as_ref().map_or(ty, Field::value_type));
            bounds.push(match conversion {
                Conversion::Probe if self.needs_bound(ty) && !self.is_bounded_by_from_str(ty) => {
                    quote!(#ty: __bounds::FromField<#line>)
                }
                Conversion::FromStr(_) => quote!(#ty: ::core::str::FromStr),
                Conversion::Integer => quote!(#ty: __private::Primitive),
                Conversion::Json => quote!(#ty: __bounds::FromJson<#line>),
                Conversion::Probe
                | Conversion::Text { .. }
                | Conversion::Decimal
                | Conversion::Value(_)
                | Conversion::With { .. }
                | Conversion::OwnedPairs
                | Conversion::Map
                | Conversion::List(_)
                | Conversion::Record(_) => continue,
            });
        }
        bounds
    }

    fn is_bounded_by_from_str(&self, ty: &Type) -> bool {
        let name = written(ty);
        let has_it = |bounds: &dyn ToTokens| mentions(bounds, &|ident| ident == "FromStr");
        let is_separate = |clause: &WhereClause| {
            clause.predicates.iter().any(|predicate| {
                matches!(predicate, WherePredicate::Type(it) if written(&it.bounded_ty) == name && has_it(&it.bounds))
            })
        };
        self.generics.type_params().any(|param| param.ident == name && has_it(&param.bounds))
            || self.generics.where_clause.as_ref().is_some_and(is_separate)
    }

    fn owned(&self) -> TokenStream {
        if self.generics.lifetimes().next().is_some() {
            return TokenStream::new();
        }
        let (library, text) = (self.library, local("text"));
        let bound = (!self.generics.params.is_empty())
            .then(|| quote!(Self: for<'__line> #library::FromLine<'__line>));
        let owned = self.header(quote!(#library::OwnedRecord), None, bound.as_slice());
        let from_str = self.header(quote!(::core::str::FromStr), None, bound.as_slice());
        quote! {
            #owned {}
            #from_str {
                type Err = #library::Mismatch;

                fn from_str(#text: &::core::primitive::str) -> ::core::result::Result<Self, #library::Mismatch> {
                    __private::parse_record(#text)
                }
            }
        }
    }
}

fn construction(arm: &Arm<'_>) -> TokenStream {
    match arm {
        Arm::Ruled(checked) if checked.ruled.has_roles() => block::construction(checked),
        Arm::Ruled(Checked { ruled, fields, .. }) => {
            let variant = ruled.is_variant.then_some(ruled.ident).into_iter();
            // Text comes last. Then a conversion error has copied nothing, and has nothing to drop.
            let mut fields: Vec<_> = fields.iter().collect();
            sort::by_key(&mut fields, |(_, source)| {
                matches!(
                    source,
                    Source::Placeholder(Filled { conversion: Conversion::Text { .. }, .. })
                )
            });
            let names = fields.iter().map(|(field, _)| &field.member);
            let values = fields.iter().map(|(field, source)| initializer(field, source));
            quote!(::core::result::Result::Ok(Self #(::#variant)* { #(#names: #values),* }))
        }
        Arm::Wrapping { variant, ty } => {
            let (rule, fields) = (local("rule"), local("fields"));
            quote!((&&__private::Probe::<#ty>(::core::marker::PhantomData)).__build(#rule, #fields).map(Self::#variant))
        }
    }
}

fn unit_impls(item: &Item<'_>, record: &Record) -> TokenStream {
    let (unit, vis, library, name) =
        (&item.input.ident, &item.input.vis, item.options.library(), &record.ident);
    let (parameters, arguments, where_clause) = item.input.generics.split_for_impl();
    let lifetime = record.borrows().then(|| quote!(<'static>));
    // Without this, a struct that only names rules would be reported as never constructed.
    let constructed = item.input.generics.params.is_empty().then(|| quote!(let _ = #unit;));
    let (line, reporter) = (local("line"), local("reporter"));
    let holds = quote!(__K: #library::Kinds<Records: __private::HoldsRecord<#name<'a>, __I>>);
    // `Reportable::Record` has no lifetime to give, so these stand in for the trait's functions.
    let borrowing = record.borrows().then(|| {
        quote! {
            #[allow(dead_code)]
            impl #parameters #unit #arguments #where_clause {
                /// The record of the first of its rules that takes the line.
                ///
                /// # Errors
                ///
                /// If no rule takes the line.
                #vis fn parse(#line: &::core::primitive::str) -> ::core::result::Result<#name<'_>, #library::Mismatch> {
                    __private::parse_record(#line)
                }

                /// Its records in a reporter, in the order of their lines.
                #[must_use]
                #vis fn records<'a, #holds, __I>(#reporter: &#library::Reporter<__K>) -> &[#name<'a>] {
                    __private::records_of(#reporter)
                }

                /// Takes its records out of a reporter.
                #vis fn take_records<'a, #holds, __I>(#reporter: &mut #library::Reporter<__K>) -> ::std::vec::Vec<#name<'a>> {
                    __private::take_records_of(#reporter)
                }
            }
        }
    });
    quote! {
        #constructed
        #[automatically_derived]
        impl #parameters __private::Derived for #unit #arguments #where_clause {}
        #[automatically_derived]
        impl #parameters #library::Reportable for #unit #arguments #where_clause {
            type Record = #name #lifetime;
        }
        #borrowing
    }
}
