//! The corners that random rules seldom reach.

use statistician::RuleSet;

use super::assert_engines_agree;

/// Every text of up to `most` pieces.
fn sequences(pieces: &[&str], most: usize) -> Vec<String> {
    let longer = |shorter: &Vec<String>| {
        Some(
            shorter
                .iter()
                .flat_map(|start| pieces.iter().map(move |piece| format!("{start}{piece}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(most + 1).flatten().collect()
}

/// Blanks are where the engines are likeliest to part, and random rules seldom crowd them enough.
#[test]
fn engines_agree_on_every_short_rule_with_blanks() {
    let lines: Vec<String> =
        sequences(&["a", " "], 4).iter().map(|middle| format!("a{middle}a")).collect();
    let most = std::env::var("PROPTEST_CASES").map_or(3, |_| 4);
    let mut matched = 0;
    for middle in sequences(
        &[" ", "a", "\\ ", "<>", "<?>", "[ ]", "[a]", "[<>]", "[ <>]", "[<> ]", "[ a]", "[a ]"],
        most,
    ) {
        let named: String = middle
            .split_inclusive('<')
            .enumerate()
            .map(|(n, part)| if n > 0 { format!("f{n}{part}") } else { part.into() })
            .collect();
        let rule = format!("a{named}a");
        if RuleSet::new([&rule]).is_ok() {
            matched += assert_engines_agree(&[rule], &lines);
        }
    }
    assert!(matched > 5000, "{matched}");
}

/// A literal is compared in blocks, together with the byte that follows it.
#[test]
fn engines_agree_on_literals_of_every_length() {
    let text = "the quick brown fox jumps over a lazy dog";
    for length in 1..=text.len() {
        let literal = text[..length].trim_end();
        let mut middles = vec![literal.to_owned()];
        for place in 0..=literal.len() {
            let (before, after) = literal.split_at(place);
            middles.extend([" ", "\t", "x", "\0"].map(|extra| format!("{before}{extra}{after}")));
            middles.push(before.into());
        }
        let frames = [("", ""), ("", " b"), ("a ", ""), ("a ", " b"), ("a t ", " b b")];
        let lines = middles
            .iter()
            .flat_map(|middle| frames.map(|(before, after)| format!("{before}{middle}{after}")));
        let lines: Vec<String> = lines.collect();
        let rules =
            ["{}", "{} <b?>", "<a> {}", "<a>[ {}] <b>"].map(|rule| rule.replace("{}", literal));
        assert!(assert_engines_agree(&rules, &lines) >= 4);
    }
}

#[test]
fn engines_agree_on_where_a_grouped_number_ends() {
    let lines = sequences(&["1", "234", ",", ",567"], 4);
    for rule in [
        "<n:u64>",
        "<n:u64>,<rest>",
        "<n:u64>,567",
        "<n?:u64>[,]",
        "<n:u64>4<rest?>",
        "<n:u64><rest>",
    ] {
        assert!(assert_engines_agree(&[rule.into()], &lines) > 0);
    }
}

#[test]
fn a_class_with_no_character_may_be_left_out() {
    for regex in ["[a&&b]?+x", "([a&&b]|y?)*x", "([a&&b]*y?)+x", "[a&&b]?^x", "x$[a&&b]*"] {
        let rules = [format!("id <a:/{regex}/> ok")];
        assert_eq!(
            assert_engines_agree(&rules, &["id x ok".into(), "id a ok".into()]),
            1,
            "{regex}"
        );
    }
}
