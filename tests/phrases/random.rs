//! Random rules with phrases, against the same rules written out.

use std::collections::BTreeMap;

use statistician::__private::with_step_budget;
use statistician::{RuleSet, Value};

use crate::engines::generate::{Phrased, phrased_rule_and_lines};
use crate::support::useful_cases;

/// The values of all levels by their own names, which differ. Those with no value are left out.
fn leaves<'v>(
    fields: &mut dyn Iterator<Item = (&str, &Value<'v>)>,
    all: &mut BTreeMap<String, Value<'v>>,
) {
    for (name, value) in fields {
        match value {
            Value::Record(record) => leaves(&mut record.iter(), all),
            Value::Null | Value::Bool(false) => {}
            Value::List(items) if items.is_empty() => {}
            _ => assert_eq!(all.insert(name.into(), value.clone()), None),
        }
    }
}

fn answer<'l>(rules: &RuleSet, line: &'l str) -> Option<BTreeMap<String, Value<'l>>> {
    let mut all = BTreeMap::new();
    leaves(&mut rules.parse(line).ok()?.iter(), &mut all);
    Some(all)
}

#[test]
fn every_engine_cuts_a_line_as_the_written_out_rule_does() {
    let matched = useful_cases(400, phrased_rule_and_lines(), |(phrased, lines)| {
        let Phrased { rule, phrases, written_out } = phrased;
        let Ok(plain) = RuleSet::new([&written_out]) else { return 0 };
        let (plain, with_phrases) = (
            with_step_budget(&plain, -1),
            RuleSet::with_phrases(phrases.clone(), [&rule]).unwrap(),
        );
        let starved =
            [-1, 12, 50, isize::MAX / 2].map(|steps| with_step_budget(&with_phrases, steps));
        for line in &lines {
            let mut own = answer(&with_phrases, line);
            own.iter_mut().for_each(|fields| fields.retain(|name, _| !name.starts_with('c')));
            assert_eq!(own, answer(&plain, line), "{line:?} under {rule:?} with {phrases:?}");
            for rules in &starved {
                assert_eq!(
                    rules.parse(line).ok(),
                    with_phrases.parse(line).ok(),
                    "{line:?} under {rule:?} with {phrases:?}"
                );
            }
            if let Err(mismatch) = with_phrases.parse(line) {
                assert!(mismatch.explain().to_string().contains('^'));
            }
        }
        lines.iter().filter(|line| !phrases.is_empty() && plain.parse(line).is_ok()).count()
    });
    assert!(matched > 1500, "{matched}");
}

#[test]
fn a_list_is_cut_as_trying_every_separator_would() {
    let matched =
        useful_cases(200, phrased_rule_and_lines(), |(Phrased { written_out, .. }, lines)| {
            let phrases = [("item", format!("({written_out}"))];
            let Ok(list) = RuleSet::with_phrases(phrases.clone(), ["<a:@item,...>!"]) else {
                return 0;
            };
            let item = RuleSet::with_phrases(phrases, ["<^><@item><$>"]).unwrap();
            let fits = |text: &str| item.regex_set().is_match(text);
            let usable = lines.iter().filter(|line| !line.contains(['\r', '\n']));
            let items: Vec<_> =
                usable.map(|line| format!("({line}")).filter(|line| fits(line)).collect();
            let mut count = 0;
            for text in items.chunks(3).map(|items| items.join(",")) {
                let (mut rest, mut expected) = (Some(&*text), Some(Vec::new()));
                while let (Some(text), Some(items)) = (rest, &mut expected) {
                    let mut ends = text.match_indices(',').map(|it| it.0).chain([text.len()]);
                    let end = ends.find(|end| fits(&text[..*end]));
                    match end.and_then(|end| answer(&item, &text[..end])) {
                        Some(fields) => items.push(fields),
                        None => expected = None,
                    }
                    rest = end.and_then(|end| text.get(end + 1..));
                }
                let line = format!("{text}!");
                let fields = |item| {
                    let mut all = BTreeMap::new();
                    if let Some(record) = Value::as_record(item) {
                        leaves(&mut record.iter(), &mut all);
                    }
                    all
                };
                let row = list.parse(&line).ok();
                let found = row
                    .as_ref()
                    .map(|row| row["a"].as_list().unwrap().iter().map(fields).collect());
                assert_eq!(found, expected, "{line:?} with {written_out:?}");
                count += usize::from(row.is_some());
            }
            count
        });
    assert!(matched > 300, "{matched}");
}
