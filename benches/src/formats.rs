//! Every stock format: beside one rule for the same layout, on lines that nearly match, and beside
//! mawk and DuckDB.

use std::fs;
use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use statistician::formats::Format;
use statistician::{Batch, Book, Lines};
use statistician_benches::processes::{built_command, seconds};
use statistician_benches::{Bound, Ratios, take_turns};

/// The records of one layout in a pass, and the bytes of a log for the command.
const RECORDS: usize = 2_000;
const LOG_BYTES: usize = 20_000_000;

/// Prints the seconds that a query takes on one thread, with no time for starting Python.
const DUCKDB: &str = "import duckdb, sys, time
database = duckdb.connect(config={'threads': 1})
start = time.perf_counter()
database.sql(sys.argv[1]).fetchall()
print(time.perf_counter() - start)";

struct Bench {
    command: PathBuf,
    log: PathBuf,
    ratios: Ratios,
}

fn main() {
    let directory = tempfile::tempdir().unwrap();
    let mut bench = Bench {
        command: built_command(),
        log: directory.path().join("log"),
        ratios: Ratios::default(),
    };
    println!("Speeds, to one rule for the layout; of near misses, to matches; and to the peers.");
    println!("| format | layouts | first | median | slowest | near miss | mawk | DuckDB |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    Format::all().iter().for_each(|format| bench.row(format));
    bench.shop();
    bench.ratios.print();
}

fn shown(ratio: Option<f64>) -> String {
    ratio.map(|ratio| format!("{ratio:.2}")).unwrap_or_default()
}

impl Bench {
    fn row(&self, format: &Format) {
        let (book, example) = (format.book(), format.example());
        let layouts: Vec<(String, Book)> = layouts(format);
        let to_one_rule = |(text, alone): &(String, Book)| speed([(&book, text), (alone, text)]);
        let mut speeds: Vec<f64> = layouts.iter().map(to_one_rule).collect();
        let first: Option<f64> = speeds.first().copied();
        speeds.sort_by(f64::total_cmp);
        let miss =
            near_miss(&book, &example).map(|miss| speed([(&book, &miss), (&book, &example)]));

        // A table has its header once.
        let (header, record) =
            example.rsplit_once('\n').filter(|_| book.is_table()).unwrap_or(("", &example));
        let records: String = format!("{record}\n").repeat(LOG_BYTES / (record.len() + 1));
        fs::write(&self.log, format!("{header}\n{records}").trim_start_matches('\n')).unwrap();
        let stats: String = format!("@{format} --by _kind");
        let reader: Option<&str> = match format.name() {
            "json" | "pretty-json" => Some("read_json"),
            "csv" | "tsv" => Some("read_csv"),
            _ => None,
        };
        let query =
            |reader: &str| format!("select count(time) from {reader}('{}')", self.log.display());
        let cells = [
            first,
            speeds.get(speeds.len() / 2).copied(),
            speeds.first().copied(),
            miss,
            self.to_mawk(&stats, 2),
            reader.and_then(|reader| self.to_duckdb(&stats, &query(reader))),
        ];
        println!("| `{format}` | {} | {} |", layouts.len(), cells.map(shown).join(" | "));
    }

    /// Logs whose values vary from line to line, as those of the examples do not.
    fn shop(&mut self) {
        let mut random = fastrand::Rng::with_seed(1);
        let mut lines = |line: fn(&mut fastrand::Rng, u32) -> String| -> String {
            (0..500_000).map(|number| line(&mut random, number)).collect()
        };
        let runs = [
            ("@access --by status", lines(access_line), 9, 1.5),
            ("@java --by level", lines(java_record), 3, 1.0),
        ];
        for (stats, log, column, target) in runs {
            fs::write(&self.log, log).unwrap();
            match self.to_mawk(stats, column) {
                Some(ratio) => self.ratios.add(
                    &format!("stats {stats}, to mawk"),
                    ratio,
                    Bound::AtLeast(target),
                ),
                None => println!("mawk is not installed: that comparison is left out."),
            }
        }
    }

    fn stats(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.command);
        command.arg("stats").args(arguments.split(' ')).arg(&self.log);
        command.args(["--threads", "1", "--strict"]);
        command
    }

    /// mawk counts the values of one column.
    fn to_mawk(&self, stats: &str, column: usize) -> Option<f64> {
        let mut commands = [self.stats(stats), Command::new("mawk")];
        let program = format!("{{n[${column}]++}} END {{for (k in n) print k, n[k]}}");
        commands[1].arg(program).arg(&self.log).output().ok()?;
        let costs = take_turns(2, 5, |candidate| seconds(&mut commands[candidate]));
        Some(costs[1].ratio_to(&costs[0]))
    }

    fn to_duckdb(&self, stats: &str, query: &str) -> Option<f64> {
        let theirs = || -> Option<f64> {
            let output = Command::new("python3").args(["-c", DUCKDB, query]).output().ok()?;
            String::from_utf8(output.stdout).ok()?.trim().parse().ok()
        };
        theirs()?;
        let mut ours: Command = self.stats(stats);
        let costs =
            take_turns(2, 5, |it| if it == 0 { seconds(&mut ours) } else { theirs().unwrap() });
        Some(costs[1].ratio_to(&costs[0]))
    }
}

/// For each rule of the format that takes an example: that example, and a book of only that rule.
fn layouts(format: &Format) -> Vec<(String, Book)> {
    let (book, mut whole) = (format.book(), format.toml().parse::<toml::Table>().unwrap());
    let kinds: Vec<toml::Value> =
        whole.remove("kind").map_or(Vec::new(), |it| it.try_into().unwrap());
    let examples = kinds.iter().flat_map(|kind| kind["examples"].as_array().unwrap());
    let (mut layouts, mut rules) = (Vec::new(), Vec::new());
    for example in examples.map(|example| example.as_str().unwrap()) {
        let rule: usize = book.parse(example).unwrap().rule().unwrap();
        if rules.contains(&rule) {
            continue;
        }
        rules.push(rule);
        let mut alone: toml::Table = whole.clone();
        let text: &str = book.rules().iter().nth(rule).unwrap();
        alone.insert("kind".into(), vec![toml::toml! { name = "Only" rules = [text] }].into());
        if !example.contains('\n') {
            alone.remove("record");
        }
        layouts.push((example.into(), Book::from_toml(&alone.to_string()).unwrap()));
    }
    layouts
}

/// The record with one character spoilt, as late in it as no rule then takes it.
fn near_miss(book: &Book, record: &str) -> Option<String> {
    let spoilt = |at: usize| Some(format!("{}~{}", record.get(..at)?, record.get(at + 1..)?));
    (0..record.len())
        .rev()
        .filter_map(spoilt)
        .find(|text| !book.is_table() && book.parse(text).is_err())
}

/// How many times as fast the first book reads its record as the second. They fill one field, as for
/// `stats --by`.
fn speed(candidates: [(&Book, &String); 2]) -> f64 {
    let prepared = candidates.map(|(book, record)| {
        (book.clone().filling_only(|_, field| field == 1), format!("{record}\n").repeat(RECORDS))
    });
    let costs = take_turns(2, 21, |candidate| {
        let ((book, log), start) = (&prepared[candidate], Instant::now());
        let mut records = Lines::new(log.as_bytes()).framed_by(book);
        let mut batch = Batch::default();
        while records.next_batch(&mut batch).unwrap() {
            let mut values = Vec::new();
            batch
                .lines()
                .for_each(|record| _ = black_box(book.parse_line_into(record, &mut values)));
        }
        start.elapsed().as_secs_f64()
    });
    // A pass is so short that any other process spoils it.
    costs[1].least() / costs[0].least()
}

fn clock(number: u32) -> String {
    format!("{:02}:{:02}:{:02}", 10 + number / 180_000, number / 3_000 % 60, number / 50 % 60)
}

fn access_line(random: &mut fastrand::Rng, number: u32) -> String {
    let (user, order) = (random.u32(..400), random.u32(..90_000));
    let path: String = match random.u8(..3) {
        0 => format!("/api/orders/{:032x}/items", random.u128(..)),
        1 => format!("/api/search?q=hat&page={}", order % 50),
        _ => format!("/api/users/{order}"),
    };
    let status: u16 = if random.u8(..30) == 0 { 404 } else { 200 };
    let agent = ["Mozilla/5.0 (X11; Linux x86_64) Firefox/130.0", "okhttp/4.12", "curl/8.5"]
        [random.usize(..3)];
    format!(
        "10.0.{}.{} - u{user} [03/Jun/2025:{} +0000] \"GET {path} HTTP/1.1\" {status} {} \"-\" \"{agent}\" rt=0.{:03} rid={:016x}\n",
        user / 200,
        user % 200,
        clock(number),
        random.u32(100..9_000),
        random.u32(..300),
        random.u64(..)
    )
}

fn java_record(random: &mut fastrand::Rng, number: u32) -> String {
    let stamp: String = format!("2025-06-03 {},{:03}", clock(number), random.u32(..1_000));
    let (thread, took, id) = (random.u8(1..21), random.u32(20..900), random.u64(..));
    match random.u8(..8) {
        0 => format!(
            "{stamp} ERROR [http-{thread}] shop.Pool - no connection after {took}ms rid={id:016x}\n\
             java.sql.SQLTransientConnectionException: pool exhausted\n\tat shop.Pool.take(Pool.java:88)\n"
        ),
        _ => format!(
            "{stamp} INFO  [http-{thread}] shop.Pay - charged order {number} in {took} ms rid={id:016x}\n"
        ),
    }
}
