//! `#[derive(Columns)]`.

use proptest::prelude::*;
use statistician::{Columns, Reportable};

use crate::support::seeded;

#[derive(Columns, Clone, Debug, PartialEq)]
#[columns(derive(serde::Serialize))]
struct Person<'a, T: Copy = u8>
where
    Self: Sized,
{
    name: &'a str,
    r#type: Option<T>,
    len: u32,
}

fn people() -> Vec<Person<'static>> {
    vec![
        Person { name: "ada", r#type: Some(1), len: 5 },
        Person { name: "bo", r#type: None, len: 7 },
    ]
}

#[test]
fn each_field_is_a_plain_vec() {
    let columns = PersonColumns::from(people());
    assert_eq!(
        (columns.name[1], &columns.len[..], columns.checked_len()),
        ("bo", &[5, 7][..], Ok(2))
    );
    assert_eq!(
        serde_json::to_string(&columns).unwrap(),
        r#"{"name":["ada","bo"],"type":[1,null],"len":[5,7]}"#
    );
}

#[test]
fn unequal_columns_are_an_error() {
    let mut columns = PersonColumns::from(people());
    columns.r#type.pop();
    assert!(columns.rows().is_err() && columns.rows_mut().is_err() && columns.row(1).is_none());
    let error = Vec::<Person>::try_from(columns).unwrap_err();
    assert_eq!(error.to_string(), "column `type` has length 1, but `name` has length 2");
}

#[test]
fn records_are_seen_by_column_without_moving() {
    let mut people = people();
    let names = Person::by_column(&people).name();
    assert!(std::ptr::eq(&names[1], &people[1].name));
    assert_eq!(
        (names.len(), names.get(2), names.iter().copied().collect::<String>()),
        (2, None, "adabo".into())
    );

    let mut view = Person::by_column_mut(&mut people);
    view.name()[0] = "cy";
    view.len().iter_mut().for_each(|len| *len += 1);
    assert_eq!(people[0], Person { name: "cy", r#type: Some(1), len: 6 });
}

#[test]
fn a_column_has_a_length_and_is_iterated() {
    let mut people = people();
    let mut view = Person::by_column_mut(&mut people);
    let mut lengths = view.len();
    assert_eq!((lengths.len(), lengths.is_empty(), lengths.get(1)), (2, false, Some(&7)));
    for length in &mut lengths {
        *length += 1;
    }
    assert_eq!((Vec::from_iter(&lengths), lengths.iter().max()), (vec![&6, &8], Some(&8)));
    for length in lengths {
        *length *= 2;
    }
    let lengths = Person::by_column(&people).len();
    assert_eq!([Vec::from_iter(&lengths), Vec::from_iter(lengths)], [[&12, &16]; 2]);
}

#[test]
fn columns_are_seen_by_row_without_moving() {
    let mut columns = PersonColumns::from(people());
    assert!(std::ptr::eq(columns.row(1).unwrap().len, &columns.len[1]));
    *columns.row_mut(0).unwrap().name = "cy";
    columns.rows_mut().unwrap().for_each(|row| *row.len *= 2);
    assert_eq!(
        columns.rows().unwrap().map(|row| (*row.name, *row.len)).collect::<Vec<_>>(),
        [("cy", 10), ("bo", 14)]
    );
}

#[test]
fn fields_need_no_traits() {
    struct Opaque(u8);

    #[derive(Columns)]
    struct Tree {
        value: Opaque,
        children: Vec<Self>,
    }

    let columns: TreeColumns =
        [Tree { value: Opaque(3), children: Vec::new() }].into_iter().collect();
    assert_eq!((columns.value[0].0, columns.children[0].len()), (3, 0));
}

#[test]
fn generated_records_can_have_columns() {
    #[derive(Reportable)]
    #[reportable(borrow, derive(Columns))]
    #[rule("<who> paid <sum:u32>")]
    struct Payment;

    let columns: PaymentRecordColumns =
        ["ada paid 1", "bo paid 2"].into_iter().flat_map(Payment::parse).collect();
    assert_eq!((columns.who, columns.sum), (vec!["ada", "bo"], vec![1, 2]));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn columns_round_trip(rows in prop::collection::vec((".{0,3}", any::<Option<i64>>(), any::<u32>()), 0..20)) {
        let people: Vec<_> = rows.iter().map(|(name, r#type, len)| Person { name, r#type: *r#type, len: *len }).collect();
        let columns: PersonColumns<i64> = people.iter().cloned().collect();
        prop_assert_eq!(&columns, &columns.clone());
        prop_assert_eq!(columns.into_records().unwrap(), people);
    }
}
