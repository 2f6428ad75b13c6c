//! Named rows.

use std::collections::{BTreeMap, HashMap};

use statistician::{Names, Row, RuleSet, Table, Value};

fn siblings() -> [Row<u8>; 2] {
    let names = Names::new(["a", "b", "c"]).unwrap();
    [vec![1, 2, 3], vec![4, 5, 6]].map(|values| Row::new(&names, values).unwrap())
}

#[test]
fn values_are_read_and_written_by_name_or_position() {
    let [mut row, _] = siblings();
    row["a"] = 10;
    row[1] = 20;
    *row.get_mut(&String::from("c")).unwrap() = 30;
    assert_eq!(row.get_many(["c", "nope", "a"]), [Some(&30), None, Some(&10)]);
    assert_eq!((row.get(1), row.get(3)), (Some(&20), None));
    row.extend([("a", 0), ("b", 0)]);
    assert_eq!(row.iter().collect::<Vec<_>>(), [("a", &0), ("b", &0), ("c", &30)]);
}

#[test]
fn adding_and_removing_a_field_leaves_siblings_alone() {
    let [mut row, sibling] = siblings();
    assert_eq!(
        (row.set("d", 9), row.set("a", 7), row.remove("b"), row.remove("b")),
        (None, Some(1), Some(2), None)
    );
    assert_eq!((row.keys().collect::<String>(), row.values()), ("acd".into(), &[7, 3, 9][..]));
    assert_eq!((sibling.keys().collect::<String>(), sibling.get("d")), ("abc".into(), None));
}

#[test]
fn rows_convert_to_and_from_maps() {
    let [row, _] = siblings();
    assert_eq!(HashMap::<_, _>::from(row.clone())["b"], 2);
    assert_eq!(Row::from(HashMap::<_, _>::from(row.clone())), row);
    assert_eq!(Row::from(BTreeMap::from(row.clone())), row);
}

#[test]
fn naming_an_array_copies_nothing_and_checks_its_length() {
    let names = Names::new(["a", "b"]).unwrap();
    let values = vec![String::from("x"), String::from("y")];
    let address = values.as_ptr();
    assert_eq!(Row::new(&names, values).unwrap().values().as_ptr(), address);
    assert_eq!(
        Row::new(&names, vec![1]).unwrap_err().to_string(),
        "the number of values (1) is not the number of names (2)"
    );
    assert_eq!(Names::new(["a", "a"]).unwrap_err().to_string(), "the name `a` stands twice");
}

#[test]
fn rows_become_columns_by_name_and_back() {
    let table: Table<u8> = siblings().into_iter().collect();
    assert_eq!(table.column("b"), Some(&[2, 5][..]));
    assert_eq!(table.into_rows(), siblings());

    let mixed: Table<u8> =
        [[("a", 1), ("b", 2)], [("c", 3), ("a", 4)]].into_iter().map(Row::from_iter).collect();
    assert_eq!(mixed.into_columns(), [[1, 4], [2, 0], [0, 3]]);

    let uneven = Table::new(&Names::new(["a", "b"]).unwrap(), vec![vec![1], vec![]]).unwrap_err();
    assert_eq!(uneven.to_string(), "column `b` has length 0, but `a` has length 1");
}

#[test]
fn a_parsed_row_can_outlive_its_line_and_serializes_in_order() {
    let rules = RuleSet::new(["<z> <big:u128> <host:ip>[ <a>]"]).unwrap();
    let mut row: Row = rules.parse(&format!("x {} ::1", u128::MAX)).unwrap().into_owned();
    row.set("seen", true);
    assert_eq!((&row["big"], row.kind()), (&Value::from(u128::MAX), Some("rule0")));
    let expected = format!(r#"{{"z":"x","big":{},"host":"::1","a":null,"seen":true}}"#, u128::MAX);
    assert_eq!(serde_json::to_string(&row).unwrap(), expected);
}
