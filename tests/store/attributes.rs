//! Further values on stored records.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use statistician::store::{Attributes, RecordId, Store};

use super::{import, memory, rows};
use crate::support::seeded;

const RECORD: RecordId = RecordId(1);

fn start() -> (Store, Attributes) {
    let mut store = memory();
    import(&mut store, "a paid 1\nb paid 2\n");
    let attributes = store.attributes(RECORD).unwrap();
    (store, attributes)
}

#[test]
fn a_tree_needs_no_declaration() {
    let (_, mut tree) = start();
    for (path, value) in [
        ("triage", json!(0)),
        ("triage.owner", json!("ops")),
        ("triage.due.day", json!(3)),
        ("triaged", json!(u64::MAX)),
    ] {
        tree.set(path, value).unwrap();
    }
    assert_eq!(
        tree.get::<Value>("triage").unwrap(),
        Some(json!({ "owner": "ops", "due": { "day": 3 } }))
    );
    assert_eq!(
        tree.iter("triage").map(|leaf| leaf.0).collect::<Vec<_>>(),
        ["triage.due.day", "triage.owner"]
    );
    assert!(tree.remove("triage") && !tree.remove("triage"));
    assert_eq!(
        (tree.get::<u8>("triage.due.day").unwrap(), tree.get("triaged").unwrap()),
        (None, Some(u64::MAX))
    );
    tree.clear();
    assert_eq!(tree.iter("").count(), 0);
    assert!(tree.set("a..b", 1).is_err() && tree.set("", 1).is_err());
}

#[test]
fn records_are_found_by_the_members_of_their_sets() {
    let (mut store, mut tree) = start();
    assert_eq!(
        ["false-alarm", "x", "x"].map(|tag| tree.add_member("tags", tag).unwrap()),
        [true, true, false]
    );
    assert_eq!(["x", "x"].map(|tag| tree.remove_member("tags", tag).unwrap()), [true, false]);
    assert!(tree.has_member("tags", "false-alarm") && !tree.has_member("tags", "x"));
    tree.set("owner", "ops").unwrap();
    assert!(tree.add_member("owner", "x").unwrap_err().to_string().contains("`owner`"));
    store.save_attributes(&mut tree).unwrap();
    let found = [("tags", "false-alarm"), ("tags", "x"), ("owner", "ops")]
        .map(|(path, value)| store.find_by_attribute(path, value).unwrap());
    assert_eq!(found, [vec![RECORD], vec![], vec![RECORD]]);
}

#[derive(Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
struct Triage {
    state: State,
    watchers: BTreeSet<String>,
}

#[derive(Debug, Default, Deserialize, PartialEq, Serialize)]
enum State {
    #[default]
    Open,
    Closed,
}

#[test]
fn a_branch_is_a_struct_whose_enums_are_the_permitted_values() {
    let (mut store, mut tree) = start();
    store.require::<Triage>("triage");
    assert_eq!(tree.read::<Triage>("triage").unwrap(), Triage::default());
    tree.set("triage", Triage { state: State::Closed, ..Triage::default() }).unwrap();
    tree.add_member("triage.watchers", "ops").unwrap();
    store.save_attributes(&mut tree).unwrap();

    tree.set("note", "fine").unwrap();
    tree.set("triage.state", "Ajar").unwrap();
    let refusal = store.save_attributes(&mut tree).unwrap_err().to_string();
    assert_eq!(
        refusal,
        "record 1, attribute `triage.state`: unknown variant `Ajar`, expected `Open` or `Closed`"
    );
    let saved = store.attributes(RECORD).unwrap();
    assert_eq!(
        saved.read::<Triage>("triage").unwrap(),
        Triage { state: State::Closed, watchers: ["ops".into()].into() }
    );
    assert_eq!(saved.get::<String>("note").unwrap(), None);
}

#[test]
fn what_is_absent_reads_as_empty() {
    #[derive(Deserialize)]
    struct Tags(Vec<String>);

    let (_, tree) = start();
    assert!(tree.read::<BTreeSet<String>>("tags").unwrap().is_empty());
    assert!(tree.read::<Tags>("tags").unwrap().0.is_empty());
    assert_eq!(tree.read::<Option<Triage>>("triage").unwrap(), None);
    assert_eq!(tree.read::<Value>("any").unwrap(), json!({}));
    assert!(tree.read::<u8>("level").unwrap_err().to_string().contains("`level`"));
}

#[test]
fn only_changes_are_written() {
    let (mut store, mut tree) = start();
    tree.set("t", json!({ "same": 1, "changed": 2, "gone": 3 })).unwrap();
    store.save_attributes(&mut tree).unwrap();
    tree.set("t", json!({ "same": 1, "changed": 4 })).unwrap();
    let changes: Vec<_> =
        tree.changes().into_iter().map(|change| (change.path, change.old, change.new)).collect();
    assert_eq!(
        changes,
        [
            ("t.changed".into(), Some(json!(2)), Some(json!(4))),
            ("t.gone".into(), Some(json!(3)), None)
        ]
    );

    let before = store.connection().total_changes();
    assert_eq!([(); 2].map(|()| store.save_attributes(&mut tree).unwrap().len()), [2, 0]);
    // Two rows deleted, and one inserted.
    assert_eq!(store.connection().total_changes() - before, 3);
}

#[test]
fn a_save_is_all_or_nothing() {
    let (mut store, mut tree) = start();
    let trap = "CREATE TRIGGER trap BEFORE INSERT ON statistician_attributes WHEN new.path = 'b' BEGIN SELECT raise(ABORT, 'no'); END";
    store.connection().execute(trap, []).unwrap();
    ["a", "b"].into_iter().for_each(|path| tree.set(path, 1).unwrap());
    assert!(store.save_attributes(&mut tree).is_err());
    assert_eq!(
        (rows(&store, "SELECT * FROM statistician_attributes").len(), tree.changes().len()),
        (0, 2)
    );
}

#[test]
fn two_handles_add_to_one_set() {
    let (mut store, mut one) = start();
    let mut other = one.clone();
    for (tree, tag) in [(&mut one, "a"), (&mut other, "b")] {
        tree.add_member("tags", tag).unwrap();
        store.save_attributes(tree).unwrap();
    }
    assert_eq!(store.attributes(RECORD).unwrap().get("tags").unwrap(), Some(json!(["a", "b"])));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn what_is_saved_is_what_loads(steps in prop::collection::vec((select(&["a", "a.b", "a.b.c", "ab"][..]), select(&[
        "", "1", "null", "[]", "[1]", "[1,2]", "[2,1]", "[1,1]", "[2,3,[1]]", "{}", r#"{"b":[1]}"#, r#"{"x.y":1}"#,
    ][..]), any::<bool>()), 1..12)) {
        let (mut store, mut tree) = start();
        for (path, value, saves) in steps {
            match serde_json::from_str::<Value>(value) {
                Ok(value) => {
                    tree.set(path, &value).unwrap();
                    prop_assert_eq!(tree.get(path).unwrap(), Some(value));
                }
                Err(_) => drop(tree.remove(path)),
            }
            if saves {
                store.save_attributes(&mut tree).unwrap();
                prop_assert_eq!(&store.attributes(RECORD).unwrap(), &tree);
            }
        }
    }
}
