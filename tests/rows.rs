//! Named rows.

use std::collections::{BTreeMap, HashMap};
use std::net::IpAddr;
use std::time::Duration;

use serde::Deserialize;
use statistician::jiff::Timestamp;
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

#[test]
fn a_row_is_iterated_sliced_searched_filled_and_updated() {
    let [mut row, sibling] = siblings();
    assert_eq!(Vec::from_iter(&row), [("a", &1), ("b", &2), ("c", &3)]);
    assert_eq!((row.slice("b", "c"), row.slice("a", 0)), (Some(&[2, 3][..]), Some(&[1][..])));
    assert_eq!((row.slice("c", "a"), row.slice("a", "z")), (None, None));
    row.slice_mut("a", "b").unwrap().reverse();
    assert_eq!((row.name_of(&1), row.name_of(&9)), (Some("b"), None));
    row.fill(7);
    row.update(BTreeMap::from([("b", 0), ("d", 4)]));
    assert_eq!(Vec::from_iter(&row), [("a", &7), ("b", &0), ("c", &7), ("d", &4)]);
    assert_eq!(sibling.len(), 3);

    let mut parsed = RuleSet::new(["<a> <b>"]).unwrap().parse("x y").unwrap();
    parsed.update(HashMap::from([("a".to_owned(), "z")]));
    assert!(parsed["a"] == "z" && parsed.name_of("y") == Some("b"));
}

#[test]
fn a_table_gives_one_row() {
    let table: Table<u8> = siblings().into_iter().collect();
    assert_eq!((table.row(1).as_ref(), table.row(2)), (Some(&siblings()[1]), None));
}

#[test]
fn a_row_fills_a_struct_of_any_field_types() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Request<'a> {
        who: &'a str,
        ip: IpAddr,
        at: Timestamp,
        took: Duration,
        ports: Vec<u16>,
        note: Option<String>,
        attrs: Attrs,
    }
    #[derive(Debug, Deserialize, PartialEq)]
    struct Attrs {
        tries: u8,
        wait: Duration,
    }

    let rule = "<who> <ip:ip> <at:time> <took:duration> <ports:u16,...> <note?> <attrs:pairs>";
    let rules = RuleSet::new([rule]).unwrap();
    let line = "ada ::1 1970-01-01T00:00:00Z 5ms 80,443 - tries=3 wait=1m";
    let expected = Request {
        who: "ada",
        ip: "::1".parse().unwrap(),
        at: Timestamp::UNIX_EPOCH,
        took: Duration::from_millis(5),
        ports: vec![80, 443],
        note: None,
        attrs: Attrs { tries: 3, wait: Duration::from_secs(60) },
    };
    assert_eq!(rules.parse(line).unwrap().deserialize_into(), Ok(expected));
    let line = line.replace("=3", "=300");
    let error = rules.parse(&line).unwrap().deserialize_into::<Request<'_>>().unwrap_err();
    assert_eq!(error.field(), Some("attrs.tries"));
}

#[test]
fn a_row_fills_a_tuple_a_map_or_the_variant_of_its_kind() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(rename_all = "lowercase")]
    enum Event {
        Rule0 { who: String, sum: u8 },
        Rule1(String, bool),
        Rule2,
    }

    let rules = RuleSet::new(["<who> paid <sum>", "<who> is <up>", "done"]).unwrap();
    let row = |line| rules.parse(line).unwrap();
    assert_eq!(row("ada paid 3").deserialize_into(), Ok(("ada", 3)));
    assert_eq!(
        row("ada paid 3").deserialize_into(),
        Ok(BTreeMap::from([("who".to_owned(), "ada"), ("sum".to_owned(), "3")]))
    );
    assert_eq!(
        ["ada paid 3", "bo is true", "done"]
            .map(|line| row(line).deserialize_into::<Event>().unwrap()),
        [Event::Rule0 { who: "ada".into(), sum: 3 }, Event::Rule1("bo".into(), true), Event::Rule2]
    );
    assert_eq!(
        row("ada paid x").deserialize_into::<(&str, u8)>().unwrap_err().field(),
        Some("sum")
    );
    assert!(row("ada paid 3").deserialize_into::<(&str,)>().is_err());
}

#[test]
fn strict_deserializing_refuses_a_field_that_the_row_lacks() {
    #[derive(serde::Deserialize, Debug, PartialEq)]
    struct Link<P> {
        #[serde(alias = "origin", alias = "source")]
        from: P,
        #[serde(alias = "note")]
        comment: Option<String>,
    }

    #[derive(serde::Deserialize, Debug, PartialEq)]
    struct Peer {
        port: Option<u16>,
    }

    #[derive(serde::Deserialize, Debug, PartialEq)]
    struct Misspelt {
        prot: Option<u16>,
    }

    #[derive(serde::Deserialize, Debug, PartialEq)]
    enum Kind {
        #[serde(rename = "rule0")]
        Link { nota: Option<String> },
    }

    let rules = RuleSet::with_phrases(
        [("peer", "<host:word>:<port:u16>")],
        ["<from:@peer>[ <note>]", "<from:pairs>[; <note>]"],
    )
    .unwrap();
    let row = || rules.parse("gate:22").unwrap();
    assert_eq!(
        row().deserialize_strict(),
        Ok(Link { from: Peer { port: Some(22) }, comment: None })
    );
    assert!(row().deserialize_into::<Link<Misspelt>>().is_ok());
    assert_eq!(
        row().deserialize_strict::<Link<Misspelt>>().unwrap_err().field(),
        Some("from.prot")
    );
    assert_eq!(row().deserialize_strict::<Kind>().unwrap_err().field(), Some("nota"));
    assert!(rules.parse("a=1").unwrap().deserialize_strict::<Link<Peer>>().is_ok());
}
