//! Arrow record batches.

use statistician::arrow::Batcher;
use statistician::arrow::arrow_array::ArrayRef;
use statistician::arrow::arrow_array::cast::AsArray;
use statistician::arrow::arrow_array::types::{
    Date32Type, Float64Type, Time64MicrosecondType, TimestampMicrosecondType, UInt16Type,
    UInt64Type,
};
use statistician::{Book, Value};

#[test]
fn each_type_has_its_column() {
    let book = Book::from_lines("<a:u64> <b:i8> <c:f32> <d:bool> <e:ip> <f:i128> <g:time> <h:time(%F %R)> <i:time(%F)> <j:time(%R)>\nother <k>").unwrap();
    let mut batcher = Batcher::new(book.kinds()).unwrap();
    let lines = [
        "18446744073709551615 -1 0.5 true ::1 -7 1970-01-01T01:00:01+01:00 1969-12-31 23:59 1969-12-30 00:01",
        "other x",
    ];
    for row in lines.map(|line| book.parse(line).unwrap()) {
        batcher.push(7, row.kind().unwrap(), row.values()).unwrap();
    }
    let batch = batcher.finish();
    let types: Vec<_> =
        batch.schema().fields().iter().map(|field| field.data_type().to_string()).collect();
    assert_eq!(
        types.join("; "),
        r#"UInt64; Utf8; UInt64; Int8; Float32; Boolean; Utf8; Utf8; Timestamp(µs, "UTC"); Timestamp(µs); Date32; Time64(µs); Utf8"#
    );
    assert_eq!(
        batch["a"].as_primitive::<UInt64Type>().iter().collect::<Vec<_>>(),
        [Some(u64::MAX), None]
    );
    assert_eq!(
        ["g", "h"].map(|name| batch[name].as_primitive::<TimestampMicrosecondType>().value(0)),
        [1_000_000, -60_000_000]
    );
    assert_eq!(batch["i"].as_primitive::<Date32Type>().value(0), -2);
    assert_eq!(batch["j"].as_primitive::<Time64MicrosecondType>().value(0), 60_000_000);
    assert_eq!(
        ["_kind", "e", "f"].map(|name| batch[name].as_string::<i32>().value(0)),
        ["rule0", "::1", "-7"]
    );
    assert_eq!(batcher.finish().num_rows(), 0);
}

#[test]
fn records_are_structs() {
    let book = |rules: &str| {
        let phrases =
            "end = '<host>:<port:u16>'\nhop = '<at?:@end>/<ttl:u16>'\nother = '<host>:<port>'";
        Book::from_toml(&format!("[phrases]\n{phrases}\n[[kind]]\nname = 'A'\nrules = ['<from?:@end> via <hops:@hop, ...>']\n{rules}")).unwrap()
    };
    let (book, clashing) = (book(""), book("[[kind]]\nname = 'B'\nrules = ['<from:@other>']"));
    let mut batcher = Batcher::new(book.kinds()).unwrap();
    for line in ["a:1 via b:2/3, -/4", "- via c:5/6"] {
        batcher.push(1, "A", book.parse(line).unwrap().values()).unwrap();
    }
    let other = clashing.parse("a:b").unwrap()["from"].clone();
    assert!(batcher.push(1, "A", &[other, Value::Null]).is_err());

    let batch = batcher.finish();
    let numbers = |array: &ArrayRef| Vec::from_iter(array.as_primitive::<UInt16Type>());
    assert_eq!(
        (numbers(&batch["from"].as_struct()["port"]), batch["from"].null_count()),
        (vec![Some(1), None], 1)
    );
    let hops = batch["hops"].as_list::<i32>();
    assert_eq!(hops.value_offsets(), [0, 2, 3]);
    assert_eq!(
        numbers(&hops.values().as_struct()["at"].as_struct()["port"]),
        [Some(2), None, Some(5)]
    );

    let error = Batcher::new(clashing.kinds()).unwrap_err().to_string();
    assert!(error.contains("record (host: text, port: u16) in `A`"), "{error}");
}

#[test]
fn what_does_not_fit_is_refused_whole() {
    let book = Book::from_lines("a <who> <n:u8>\nb <n>").unwrap();
    assert!(
        Batcher::new(book.kinds())
            .unwrap_err()
            .to_string()
            .ends_with("`n` is u8 in `rule0` but text in `rule1`")
    );

    let mut batcher = Batcher::new(&book.kinds()[..1]).unwrap();
    assert!(
        batcher
            .push(1, "rule0", &["ada".into(), Value::Int(300)])
            .unwrap_err()
            .to_string()
            .contains("column `n`")
    );
    assert!(
        batcher.push(1, "rule0", &[]).is_err() && batcher.push(1, "rule1", &[Value::Null]).is_err()
    );
    assert_eq!(batcher.finish().num_rows(), 0);
}

#[test]
fn units_lists_and_maps_have_their_columns() {
    let rules =
        "<took:duration> <bytes:size> <ports?:u16?,...> <ips:ip,...> <j:json> <p:pairs>\nother";
    let book = Book::from_lines(rules).unwrap();
    let mut batcher = Batcher::new(book.kinds()).unwrap();
    let lines = [r#"1.5s 2KiB 80,- ::1 {"a":[1]} k=v bare"#, "other", "1ms 1 - ::2,::3 [] k=w"];
    // Twice, so that the second batch is seen to start afresh.
    for _ in 0..2 {
        for row in lines.map(|line| book.parse(line).unwrap()) {
            batcher.push(1, row.kind().unwrap(), row.values()).unwrap();
        }
        let batch = batcher.finish();
        assert_eq!(batch["took"].as_primitive::<Float64Type>().value(0), 1.5);
        assert_eq!(batch["bytes"].as_primitive::<UInt64Type>().value(0), 2048);
        let ports = batch["ports"].as_list::<i32>().iter();
        let ports = ports.map(|list| Some(Vec::from_iter(list?.as_primitive::<UInt16Type>())));
        assert_eq!(Vec::from_iter(ports), [Some(vec![Some(80), None]), None, Some(vec![])]);
        assert_eq!(batch["ips"].as_list::<i32>().value(2).as_string::<i32>().value(1), "::3");
        assert_eq!(
            ["j", "p"].map(|name| batch[name].as_string::<i32>().value(0)),
            [r#"{"a":[1]}"#, r#"{"k":"v","bare":null}"#]
        );
    }
    let mixed = Book::from_lines("a <n:u8,...>\nb <n:,...>").unwrap();
    let error = Batcher::new(mixed.kinds()).unwrap_err().to_string();
    assert!(error.contains("a list of u8 in `rule0` but a list of text"), "{error}");
}
