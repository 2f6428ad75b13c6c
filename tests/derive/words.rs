//! Enums of words, skipped variants and checks.

use statistician::{Reportable, Reporter};

use super::language::Point;

#[derive(Reportable, Clone, Copy, Debug, PartialEq)]
#[reportable(words = "lowercase", display)]
pub enum Action {
    Turn,
    Toggle,
    #[rule("turn on")]
    On,
    #[reportable(skip)]
    Unknown,
}

#[test]
fn words_are_spelt_as_serde_would() {
    macro_rules! assert_spelt {
        ($($style:literal $word:literal)*) => {$({
            #[derive(Reportable, Debug, PartialEq)]
            #[reportable(words = $style, display)]
            enum Words { NotFound, Ok }

            assert_eq!((Words::parse($word), Words::NotFound.to_string()), (Ok(Words::NotFound), $word.into()));
            assert_eq!(Words::parse("nOtfOund").is_ok(), $style == "any case");
        })*};
    }
    assert_spelt! {
        "lowercase" "notfound" "UPPERCASE" "NOTFOUND" "PascalCase" "NotFound" "camelCase" "notFound"
        "snake_case" "not_found" "SCREAMING_SNAKE_CASE" "NOT_FOUND" "kebab-case" "not-found"
        "SCREAMING-KEBAB-CASE" "NOT-FOUND" "any case" "NotFound"
    }
}

#[test]
fn the_words_of_an_enum_cut_its_field() {
    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<action> <corners: through ...>")]
    struct Step {
        action: Action,
        corners: [Point; 2],
    }

    #[derive(Reportable, Debug, PartialEq)]
    #[rule("<0: ...> <1>")]
    struct Script<'a>(Vec<Action>, &'a str);

    let corners = [Point(0, 0), Point(9, 9)];
    assert_eq!(Step::parse("turn on 0,0 through 9,9"), Ok(Step { action: Action::On, corners }));
    assert_eq!(Step::parse("turn 0,0 through 9,9"), Ok(Step { action: Action::Turn, corners }));
    assert_eq!(
        Script::parse("toggle turn the lamp"),
        Ok(Script(vec![Action::Toggle, Action::Turn], "the lamp"))
    );
    let expected = Step::parse("flip 0,0 through 9,9").unwrap_err().explain().expected().to_owned();
    assert_eq!(expected, "one of `turn`, `toggle`, `turn on` for <action>");
}

#[test]
fn a_skipped_variant_is_never_parsed() {
    assert!(Action::parse("unknown").is_err() && Action::parse("Unknown").is_err());
    assert_eq!((Action::rules().len(), Action::Unknown.to_string()), (3, "Unknown".into()));
}

#[test]
fn a_check_passes_the_line_to_the_next_rule() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(check = Self::is_ordered)]
    #[rule("<0>-<1>")]
    #[rule("<1>-<0>!")]
    struct Range(u8, u8);

    impl Range {
        fn is_ordered(&self) -> Result<(), String> {
            if self.0 <= self.1 { Ok(()) } else { Err(format!("{} is above {}", self.0, self.1)) }
        }
    }

    #[derive(Reportable)]
    #[rule("<text>")]
    struct Other;

    assert!(Range::parse("5-3").unwrap_err().to_string().contains("5 is above 3"));
    let mut reporter = Reporter::<(Range, Other)>::new();
    reporter.parse("3-5\n5-3\n5-3!");
    assert_eq!(Range::records(&reporter), [Range(3, 5), Range(3, 5)]);
    assert_eq!(Other::records(&reporter)[0].text, "5-3");
}
