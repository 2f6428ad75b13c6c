//! Deleting records and sources.

use serde_json::{Value, json};
use statistician::Line;
use statistician::store::{RecordId, Store, StoreErrorKind};

use super::{RULES, import, import_as, lines, memory, rows};

fn tag(store: &mut Store, id: i64) {
    let mut attributes = store.attributes(RecordId(id)).unwrap();
    attributes.set("seen", true).unwrap();
    store.save_attributes(&mut attributes).unwrap();
}

#[test]
fn a_record_goes_with_its_attributes_and_its_id_is_not_used_again() {
    let mut store = memory();
    import(&mut store, "a paid 1\nb paid 2\n");
    [1, 2].into_iter().for_each(|id| tag(&mut store, id));
    let mut stale = store.attributes(RecordId(2)).unwrap();
    store.delete(RecordId(2)).unwrap();
    assert_eq!(store.find_by_attribute("seen", true).unwrap(), [RecordId(1)]);
    assert_eq!(store.delete(RecordId(2)).unwrap_err().kind(), StoreErrorKind::NoSuchRecord);

    import(&mut store, "a paid 1\nb paid 2\nc paid 3\n");
    assert_eq!(rows(&store, "SELECT _id, who FROM Paid"), ["1|a", "3|c"]);
    stale.set("late", 1).unwrap();
    assert_eq!(store.save_attributes(&mut stale).unwrap_err().kind(), StoreErrorKind::NoSuchRecord);

    let save = |store: &mut Store| store.save("Note", "n", Line::new(1, ""), &json!({})).unwrap();
    let note = save(&mut store);
    store.delete(note).unwrap();
    assert_eq!((note, save(&mut store)), (RecordId(4), RecordId(5)));
}

#[test]
fn a_log_is_still_known_whichever_of_its_lines_are_deleted() {
    for deleted in 0..8_u8 {
        let mut store = memory();
        import(&mut store, "a paid 1\nnoise\nb paid 2\x1b[");
        let ids = (1..=3).filter(|id| deleted & 1 << (id - 1) != 0);
        ids.for_each(|id| store.delete(RecordId(id)).unwrap());
        let grown = "a paid 1\nnoise\nb paid 2\x1b[0m5\nc paid 3\n";
        let added = ["moved", "again"].map(|path| import_as(&mut store, RULES, path, grown).added);
        assert_eq!((added, lines(&store).len()), ([1, 0], 4 - deleted.count_ones() as usize));
        assert_eq!(import(&mut store, "other 1\nother 2\n").added, 2);
    }
}

#[test]
fn a_source_goes_whole_and_can_be_imported_anew() {
    let mut store = memory();
    import(&mut store, "a paid 1\n");
    import_as(&mut store, RULES, "b.log", "b paid 2\nnoise\nc paid 3\n");
    [1, 2].into_iter().for_each(|id| tag(&mut store, id));
    store.delete(RecordId(4)).unwrap();
    assert_eq!(["b.log", "b.log"].map(|name| store.delete_source(name).unwrap()), [2, 0]);
    assert_eq!(lines(&store), ["a.log|1|a paid 1"]);
    assert_eq!(store.find_by_attribute("seen", true).unwrap(), [RecordId(1)]);

    assert_eq!(import_as(&mut store, RULES, "b.log", "b paid 2\nnoise\nc paid 3\n").added, 3);
    let ids: Vec<_> = store.load::<Value>("Paid").unwrap().iter().map(|paid| paid.id.0).collect();
    assert_eq!(ids, [1, 5, 7]);
}
