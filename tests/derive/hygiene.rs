//! Generated code depends on no name in the user's scope, and raises no lint.

#![deny(
    warnings,
    unused,
    missing_docs,
    missing_debug_implementations,
    rust_2018_idioms,
    unused_qualifications
)]
#![deny(clippy::all, clippy::pedantic)]

mod shadowed {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals)]

    use ::statistician as renamed;

    struct Result;
    struct Option;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct String;
    struct Vec;
    struct Default;
    struct From;
    struct Iterator;
    struct str;
    struct u32;
    struct usize;
    struct bool;
    const line: () = ();
    const rule: () = ();
    const fields: () = ();
    const slot: () = ();
    mod core {}
    mod std {}
    mod statistician {}

    #[derive(renamed::Reportable)]
    #[reportable(crate = renamed, derive(renamed::Columns))]
    #[rule("<line> <rule:u32>[ <fields:char>] <slot:bool>")]
    pub struct Owned;

    #[derive(renamed::Reportable)]
    #[reportable(crate = self::renamed, borrow)]
    #[rule("say <text>")]
    pub struct Borrowed;

    #[derive(renamed::Reportable)]
    #[reportable(crate = renamed)]
    pub enum Both<'a> {
        Borrowed(BorrowedRecord<'a>),
        Owned(OwnedRecord),
        #[rule("quiet")]
        Ok {
            #[reportable(default)]
            count: ::core::primitive::u8,
        },
    }
}

/// Nothing here is used, or read.
mod unused {
    #[derive(statistician::Reportable)]
    #[reportable(derive(statistician::Columns))]
    #[rule("<camelCase> <n:u8>")]
    struct Quiet;

    #[derive(statistician::Reportable)]
    #[reportable(borrow)]
    #[rule("<text>")]
    struct QuietBorrower;
}

#[test]
fn shadowed_names_and_a_renamed_crate_do_no_harm() {
    use statistician::Reportable;

    let record = shadowed::Owned::parse("a 1 c true").unwrap();
    assert_eq!((&*record.line, record.rule, record.fields, record.slot), ("a", 1, Some('c'), true));
    assert!(matches!(shadowed::Both::parse("quiet"), Ok(shadowed::Both::Ok { count: 0 })));
}

#[test]
fn a_macro_can_write_the_derive() {
    use statistician::Reportable;

    macro_rules! counter {
        ($name:ident, $rule:literal, $field:ident: $ty:ty) => {
            #[derive(Reportable)]
            #[rule($rule)]
            struct $name {
                $field: $ty,
            }
        };
    }
    counter!(Count, "count[ <n>]", n: Option<u32>);
    assert_eq!(Count::parse("count 1,000").unwrap().n, Some(1000));
}
