//! The same line, with its address, its time and its version typed too.

use std::hint::black_box;
use std::net::IpAddr;

use statistician::jiff::Timestamp;
use statistician::{Book, Reportable};
use statistician_benches::{Benchmark, Bound, Candidate, logs};

use crate::access::split_by_hand;
use crate::checked;

#[derive(Reportable, Debug, PartialEq)]
#[rule(r#"<client> <ident?> <user?> \[<time:time(%d/%b/%Y:%H:%M:%S %z)>\] "<method> <path> HTTP/<version>" <status> <bytes?> "<referrer?>" "<agent?>""#)]
struct Request<'a> {
    client: IpAddr,
    ident: Option<&'a str>,
    user: Option<&'a str>,
    time: Timestamp,
    method: &'a str,
    path: &'a str,
    version: f32,
    status: u16,
    bytes: Option<u64>,
    referrer: Option<&'a str>,
    agent: Option<&'a str>,
}

fn by_hand(line: &str) -> Option<Request<'_>> {
    let [client, ident, user, time, method, path, version, status, bytes, referrer, agent] =
        split_by_hand(line)?;
    let [ident, user, bytes, referrer, agent] = [ident, user, bytes, referrer, agent]
        .map(|text| (!matches!(text, "" | "-")).then_some(text));
    Some(Request {
        client: client.parse().ok()?,
        time: Timestamp::strptime("%d/%b/%Y:%H:%M:%S %z", time).ok()?,
        version: version.parse().ok()?,
        status: status.parse().ok()?,
        bytes: bytes.map(str::parse).transpose().ok()?,
        ident,
        user,
        method,
        path,
        referrer,
        agent,
    })
}

pub fn run(benchmark: &mut Benchmark) {
    let log = logs::varied_access();
    let lines: Vec<&str> = log.lines().collect();
    let expected: Vec<_> = lines.iter().map(|line| Request::parse(line).ok()).collect();
    let (book, mut values) = (Book::from_lines(logs::TYPED_ACCESS_RULE).unwrap(), Vec::new());
    benchmark.group(vec![
        Candidate::on_lines("typed access/derive", &lines, Request::parse),
        checked("typed access/hand-written", &lines, &expected, by_hand),
        Candidate::on_lines("typed access/rule file", &lines, |line| {
            (book.parse_into(line, &mut values), black_box(&values).len())
        }),
    ]);
    let by_hand = ["typed access/hand-written"];
    benchmark.compare(
        "typed access, to hand-written",
        "typed access/derive",
        &by_hand,
        Bound::AtLeast(2.0),
    );
    benchmark.compare(
        "typed access by a rule file, to hand-written",
        "typed access/rule file",
        &by_hand,
        Bound::None,
    );
}
