//! JSON is checked in one pass that finds only the wanted keys. The results must not show that.

use proptest::prelude::*;
use statistician::{Book, FieldPath, Query};

use super::logs_of;
use crate::support::useful_cases;

fn json() -> impl Strategy<Value = String> {
    let leaves = [
        "0",
        "-0",
        "12",
        "-7.50",
        "1e5",
        "2E-3",
        "1e999",
        "01",
        "1.",
        "-",
        "true",
        "false",
        "null",
        "nul",
        r#""""#,
        r#""a long text with é in it""#,
        r#""q\"\\\n\u00e9""#,
        r#""\x""#,
        r#""\u12""#,
        "\"a\tb\"",
        "9223372036854775807",
    ];
    let keys =
        || prop::sample::select(vec![r#""a""#, r#""b""#, r#""a.b""#, r#""\u0061""#, r#""other""#]);
    let object = move |value| {
        let member = (keys(), prop::sample::select(vec![":", " : "]), value)
            .prop_map(|(key, colon, value): (_, _, String)| format!("{key}{colon}{value}"));
        prop::collection::vec(member, 0..4).prop_map(|members| format!("{{{}}}", members.join(",")))
    };
    let value = prop::sample::select(leaves.to_vec()).prop_map(String::from).prop_recursive(
        3,
        12,
        3,
        move |inner| {
            let array = prop::collection::vec(inner.clone(), 0..3)
                .prop_map(|items| format!("[{}]", items.join(", ")));
            prop_oneof![array, object(inner)]
        },
    );
    let damage = prop::option::weighted(
        0.2,
        (any::<prop::sample::Index>(), prop::sample::select(vec!["", ",", "}", "\""])),
    );
    (object(value.boxed()), damage).prop_map(|(mut text, damage)| {
        if let Some((place, new)) = damage {
            let at = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(at..text.ceil_char_boundary(at + 1), new);
        }
        text
    })
}

#[test]
fn the_same_lines_match_with_the_same_values_as_in_serde_json() {
    let book = Book::from_lines("<j:json>").unwrap();
    let check = |text: String| {
        let (theirs, mut values) =
            (serde_json::from_str::<serde_json::Value>(&text).ok(), Vec::new());
        let ours =
            book.parse_into(&text, &mut values).map(|_| serde_json::to_value(&values[0]).unwrap());
        assert_eq!(ours, theirs, "{text}");
        for path in ["j.a", "j.a.b", "j.b.0"] {
            let answer = Query::new().by(path).run(&book, logs_of(&text).threads(1)).unwrap();
            let mut found = Vec::from_iter(
                answer
                    .rows()
                    .flat_map(|row| vec![row.values()[0].to_string(); row.count() as usize]),
            );
            let mut expected = Vec::new();
            if ours.is_some() {
                FieldPath::new(&book.kinds()[0], path)
                    .unwrap()
                    .for_each(&values, |it| expected.push(it.to_string()));
            }
            found.sort();
            expected.sort();
            assert_eq!(found, expected, "{path} in {text}");
        }
        usize::from(ours.is_some())
    };
    assert!(useful_cases(1500, json(), check) > 400);
}
