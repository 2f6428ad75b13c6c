//! Books that are put together.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use statistician::store::Store;
use statistician::{Book, Lines};

use super::{import_as, memory, rows};

#[test]
fn nested_records_are_objects_and_load_as_structs() {
    #[derive(Debug, PartialEq, Deserialize, Serialize)]
    struct Endpoint {
        host: String,
        port: u16,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Hop {
        to: Option<Endpoint>,
        took: Vec<Duration>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Route {
        from: Endpoint,
        hops: Vec<Hop>,
    }

    let book = "[phrases]
        endpoint = '<host:word>:<port:u16>'
        hop = '<to?:@endpoint> in <took:duration/...>'
        [[kind]]
        name = 'Route'
        rules = ['<from:@endpoint> via <hops:@hop, ...>']";
    let mut store = memory();
    import_as(&mut store, book, "a.log", "a:1 via b:2 in 1s/250ms, - in 2s\nc:3 via - in 1s\n");
    let query = r#"SELECT "from" ->> 'port', value ->> '$.to.host' FROM Route, json_each(hops)"#;
    assert_eq!(rows(&store, query), ["1|b", "1|Null", "3|Null"]);

    let at = |host: &str, port| Endpoint { host: host.into(), port };
    let hop = |to, millis: &[u64]| Hop {
        to,
        took: millis.iter().copied().map(Duration::from_millis).collect(),
    };
    let found = store.find::<Route>("Route", "from", at("a", 1)).unwrap();
    let hops = vec![hop(Some(at("b", 2)), &[1000, 250]), hop(None, &[2000])];
    assert_eq!(
        Vec::from_iter(found.into_iter().map(|it| it.record)),
        [Route { from: at("a", 1), hops }]
    );
}

#[test]
fn the_whole_resolved_book_is_kept_and_a_change_in_any_file_counts() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let outer = |rule| format!("record = 'indented'\n[[kind]]\nname = 'Line'\nrules = ['{rule}']");
    write("common.toml", "[phrases]\nsum = '<sum:u8>'");
    write("outer.toml", &outer("<host:word> <text>"));
    write(
        "book.toml",
        "within = 'outer.toml'\nmessage = 'text'\ninclude = ['common.toml']\n[[kind]]\nname = 'Paid'\nrules = ['paid <@sum>']",
    );
    let run = |store: &mut Store, log: &str| {
        let book = Book::open(folder.path().join("book.toml")).unwrap();
        store.import(&book, Lines::new(log.as_bytes())).unwrap().reread
    };
    let mut store = memory();
    run(&mut store, "a paid 1\nb paid 300\n");
    let kept: Value = rows(&store, "SELECT rules FROM statistician_books")[0].parse().unwrap();
    let within = json!([null, [["Line", ["<host:word> <text>"]]], {"record": "indented"}]);
    let others = json!({"phrases": {"sum": "<sum:u8>"}, "message": "text", "within": within});
    assert_eq!(kept, json!([null, [["Paid", ["paid <@sum>"]]], others]));
    assert_eq!(rows(&store, "SELECT host, text FROM Line"), ["b|paid 300"]);

    write("common.toml", "[phrases]\nsum = '<sum:u16>'");
    assert_eq!(run(&mut store, ""), 1);
    write("outer.toml", &outer("<name:word> <text>"));
    assert_eq!(run(&mut store, ""), 2);
    assert_eq!(rows(&store, "SELECT name, sum FROM Paid"), ["a|1", "b|300"]);
}
