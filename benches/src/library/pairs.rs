//! Lines of logfmt, each into a list of its pairs.

use fastrand::Rng;
use logfmt_zerocopy::Logfmt;
use statistician::{Pairs, Reportable};
use statistician_benches::{Benchmark, Bound, Candidate};

#[derive(Reportable)]
#[rule("<0:pairs>")]
struct Event<'a>(Pairs<'a>);

fn line(rng: &mut Rng) -> String {
    let (second, took, id) = (rng.u8(10..60), rng.u32(..5000), rng.u64(..));
    let path = ["/", "/api/v1/orders", "/static/app.js"][rng.usize(..3)];
    match rng.u8(..3) {
        0 => format!(
            "ts=2025-03-03T09:00:{second}Z level=warn caller=pool.go:{took} msg=\"the pool is nearly full\" free={second}\n"
        ),
        _ => format!(
            "ts=2025-03-03T09:00:{second}Z level=info msg=\"request done\" method=GET path={path} status=200 took={took}ms trace_id={id:x}\n"
        ),
    }
}

pub fn run(benchmark: &mut Benchmark) {
    let rng = &mut Rng::with_seed(5);
    let log: String = (0..10_000).map(|_| line(rng)).collect();
    let lines: Vec<&str> = log.lines().collect();
    for line in &lines {
        let (Event(own), owned) = (Event::parse(line).unwrap(), logfmt::parse(line));
        assert!(own.iter().eq(line.logfmt().map(|(key, value)| (key, Some(value)))), "{line}");
        assert!(
            own.iter().eq(owned.iter().map(|pair| (&*pair.key, pair.val.as_deref()))),
            "{line}"
        );
    }
    let crates = ["logfmt/logfmt-zerocopy", "logfmt/logfmt"];
    benchmark.group(vec![
        Candidate::on_lines("logfmt/derive", &lines, Event::parse),
        Candidate::on_lines(crates[0], &lines, |line| line.logfmt().collect::<Vec<_>>()),
        Candidate::on_lines(crates[1], &lines, logfmt::parse),
    ]);
    benchmark.compare(
        "logfmt, to the fastest crate",
        "logfmt/derive",
        &crates,
        Bound::AtLeast(1.2),
    );
}
