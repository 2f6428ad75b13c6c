//! Real logs give their expected records.

use statistician::Book;

use crate::support::{corpus, json_lines, records};

pub const LOGHUB: [&str; 10] = [
    "Android",
    "Apache",
    "HDFS",
    "Hadoop",
    "HealthApp",
    "Linux",
    "Mac",
    "OpenSSH",
    "Spark",
    "Zookeeper",
];

#[test]
#[ignore = "reads ../shared"]
fn every_log_gives_its_records() {
    let loghub = LOGHUB.map(|system| (format!("loghub/{system}"), 2000));
    for (name, count) in
        loghub.into_iter().chain([("access/access".into(), 9999), ("combat/combat".into(), 9839)])
    {
        let book = Book::open(corpus(&format!("{name}.toml"))).unwrap();
        let found = records(&book, &corpus(&format!("{name}.log")));
        let expected = json_lines(&corpus(&format!("{name}.jsonl")));
        for (found, expected) in found.iter().zip(&expected) {
            assert_eq!(found, expected, "{name}");
        }
        assert_eq!((found.len(), expected.len()), (count, count), "{name}");
        assert_eq!(book.check(), [], "{name}");
    }
}
