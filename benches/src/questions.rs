//! Questions, patterns, changes and reports: each beside a simpler run, ripgrep or DuckDB.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use statistician_benches::processes::{built_command, peak_mib, seconds};
use statistician_benches::{Bound, Ratios, take_turns};

/// These make 100 MB and 1 GB of JSON lines.
const RECORDS: u32 = 450_000;
const MANY_RECORDS: u32 = 10 * RECORDS;
const USERS: u32 = 400;
const MANY_USERS: u32 = 1_000_000;
const ROUNDS: usize = 9;

/// Prints the seconds that a query takes on one thread, with no time for starting Python.
const DUCKDB: &str = "import duckdb, time
database = duckdb.connect(config={'threads': 1})
start = time.perf_counter()
database.sql('''select pod, count(*), sum(duration_ms), min(duration_ms), max(duration_ms),
    stddev(duration_ms), approx_quantile(duration_ms, [0.5, 0.9, 0.99])
    from read_ndjson('api') group by pod''').fetchall()
print(time.perf_counter() - start)";

struct Bench {
    program: PathBuf,
    directory: PathBuf,
    ratios: Ratios,
}

fn main() {
    let directory = tempfile::tempdir().unwrap();
    let mut bench = Bench {
        program: built_command(),
        directory: directory.path().into(),
        ratios: Ratios::default(),
    };
    write_log(&bench.directory.join("api"), RECORDS, USERS);
    bench.questions();
    bench.beside_ripgrep();
    bench.beside_duckdb();
    bench.insight();
    write_log(&bench.directory.join("gigabyte"), MANY_RECORDS, MANY_USERS);
    bench.memory();
    bench.ratios.print();
}

/// Two hours of a service's JSON lines. In the second, a new version times out now and then.
fn write_log(path: &Path, records: u32, users: u32) {
    let (mut file, mut random) = (BufWriter::new(File::create(path).unwrap()), Rng::with_seed(1));
    for number in 0..records {
        let millis: u64 = u64::from(number) * 7_200_000 / u64::from(records);
        let (hour, minute) = (13 + millis / 3_600_000, millis / 60_000 % 60);
        let (second, pod, user) = (millis % 60_000, random.u8(1..5), random.u32(..users));
        let version: u8 = u8::from(hour == 14 && pod > 2);
        let took: f64 = (random.f64() * 6.0).exp();
        let (level, status, message): (&str, u16, String) = match random.u8(..100) {
            0..7 if version == 1 => ("error", 504, format!("payments timed out after {took:.0}ms")),
            7 => ("warn", 429, format!("user u{user} is over the limit")),
            8..40 => ("info", 200, format!("served {} items from the cache", random.u8(..))),
            _ => ("info", 200, "request done".into()),
        };
        let route: &str = ["users", "orders", "checkout"][random.usize(..3)];
        writeln!(
            file,
            r#"{{"ts":"2025-06-03T{hour}:{minute:02}:{:02}.{:03}Z","level":"{level}","msg":"{message}","request_id":"{:016x}","user":"u{user}","pod":"api-{pod}","version":"2.4.{version}","http":{{"path":"/api/{route}/{}","status":{status}}},"duration_ms":{took:.1}}}"#,
            second / 1000,
            second % 1000,
            random.u64(..),
            random.u32(..90_000),
        )
        .unwrap();
    }
    file.flush().unwrap();
}

impl Bench {
    fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments).current_dir(&self.directory);
        command
    }

    fn statistician(&self, run: &str) -> Command {
        let arguments: Vec<&str> = run.split(' ').collect();
        self.command(&self.program, &arguments)
    }

    fn on_one_thread(&self, run: &str) -> Command {
        self.statistician(&format!("{run} --threads 1"))
    }

    /// The time of one run, to that of the others together.
    fn time(&mut self, label: &str, run: &str, others: &[&str], target: f64) {
        let mut own: Command = self.on_one_thread(run);
        let mut others: Vec<Command> = others.iter().map(|run| self.on_one_thread(run)).collect();
        let costs = take_turns(2, ROUNDS, |candidate| match candidate {
            0 => seconds(&mut own),
            _ => others.iter_mut().map(seconds).sum(),
        });
        let label: String = format!("time of {label} ({:.2} s)", costs[0].median());
        self.ratios.add(&label, costs[0].ratio_to(&costs[1]), Bound::AtMost(target));
    }

    fn questions(&mut self) {
        let one: &str = "@json api --format lines --where level=error";
        let three: &str =
            "@json api --format lines --where (level=error)or(level=warn)or(duration_ms>1000)";
        self.time("three tests with or, to one", three, &[one], 1.15);
        self.time("pretty, to lines with a filter", "@json api --format pretty", &[one], 4.0);
    }

    fn beside_ripgrep(&mut self) {
        let mut commands: [Command; 2] = [
            self.on_one_thread("@json api --format lines --grep 4f2a9"),
            self.command("rg", &["--threads", "1", "4f2a9", "api"]),
        ];
        let Ok(theirs) = commands[1].output() else {
            return println!("ripgrep is not installed: that comparison is left out.");
        };
        assert_eq!(commands[0].output().unwrap().stdout, theirs.stdout);
        let costs = take_turns(2, 3 * ROUNDS, |candidate| seconds(&mut commands[candidate]));
        let ratio: f64 = costs[0].ratio_to(&costs[1]);
        self.ratios.add("time of --grep for a rare word, to ripgrep", ratio, Bound::AtMost(3.0));
    }

    fn beside_duckdb(&mut self) {
        let mut python: Command = self.command("python3", &["-c", DUCKDB]);
        let mut theirs = || -> Option<f64> {
            String::from_utf8(python.output().ok()?.stdout).ok()?.trim().parse().ok()
        };
        if theirs().is_none() {
            return println!("DuckDB is not installed: that comparison is left out.");
        }
        let mut ours: Command = self.on_one_thread("stats @json api --by pod --of duration_ms");
        let costs = take_turns(2, ROUNDS, |candidate| match candidate {
            0 => seconds(&mut ours),
            _ => theirs().unwrap(),
        });
        let ratio: f64 = costs[1].ratio_to(&costs[0]);
        self.ratios.add("speed of stats @json --by --of, to DuckDB", ratio, Bound::AtLeast(1.0));
    }

    fn insight(&mut self) {
        let (patterns, diff) = ("patterns @json api", "diff @json api");
        self.time("patterns, to stats --by level", patterns, &["stats @json api --by level"], 3.0);
        self.time("diff, to stats and patterns", diff, &["stats @json api", patterns], 1.0);
        self.time("report, to diff", "report @json api -o page", &[diff], 1.5);
    }

    fn memory(&mut self) {
        let runs: [(&str, f64); 3] = [
            ("@json LOG --sort duration_ms --top 10", 64.0),
            ("diff @json LOG", 256.0),
            ("report @json LOG -o page", 256.0),
        ];
        for (run, most) in runs {
            for (log, size) in [("api", "100 MB"), ("gigabyte", "1 GB")] {
                let Some(peak) = peak_mib(&mut self.statistician(&run.replace("LOG", log))) else {
                    return println!("This system does not show peak memory: that is left out.");
                };
                self.ratios.add(&format!("peak MiB on {size}: {run}"), peak, Bound::AtMost(most));
            }
        }
    }
}
