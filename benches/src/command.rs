//! The command as a whole: beside mawk, with threads, and on a gigabyte.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use statistician_benches::processes::{project, seconds};
use statistician_benches::{Bound, Ratios, logs, take_turns};

const AWK: &str = "{n[$9]++; s[$9]+=$10} END {for (k in n) print k, n[k], s[k]}";

const BY_STATUS: &str = "forty --by status --of bytes --threads 1 --format csv";

struct Bench {
    directory: PathBuf,
    ratios: Ratios,
}

fn main() {
    seconds(
        Command::new("cargo")
            .args(["build", "--release", "-p", "statistician-cli"])
            .current_dir(project()),
    );
    let (directory, log) = (tempfile::tempdir().unwrap(), logs::access());
    let mut bench = Bench { directory: directory.path().into(), ratios: Ratios::default() };
    fs::write(bench.directory.join("rules"), logs::ACCESS_RULE).unwrap();
    fs::write(bench.directory.join("typed"), logs::TYPED_ACCESS_RULE).unwrap();
    let with_regex = logs::TYPED_ACCESS_RULE.replace("<method>", "<method:/[A-Z]+/>");
    fs::write(bench.directory.join("regex"), with_regex).unwrap();
    let tenth = 100_000_000_usize.div_ceil(log.len());
    for (name, copies) in [("forty", 40), ("tenth", tenth), ("gigabyte", 10 * tenth)] {
        let mut file = File::create(bench.directory.join(name)).unwrap();
        (0..copies).for_each(|_| file.write_all(log.as_bytes()).unwrap());
        file.sync_all().unwrap();
    }
    bench.beside_mawk("rules", "text and integers", 1.5);
    bench.beside_mawk("typed", "fully typed", 2.0);
    // Every record passes, so that the test saves no work.
    let filtered = "rules --where status>=100";
    bench.stats_time("with --where on a number, to without", [filtered, "rules"], 1.1);
    bench.stats_time("with a /[A-Z]+/ field, to without", ["regex", "typed"], 2.0);
    bench.stats_time("by @access, to one fully typed rule", ["@access", "typed"], 1.25);
    bench.detection(&log);
    bench.scaling();
    bench.memory();
    bench.memory_of_groups();
    bench.ratios.print();
}

impl Bench {
    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.directory);
        command
    }

    fn statistician(&self, arguments: &str) -> Command {
        let mut command = self.command(project().join("target/release/statistician"));
        command.args(arguments.split(' '));
        command
    }

    fn beside_mawk(&mut self, rules: &str, label: &str, target: f64) {
        let mut commands =
            [self.statistician(&format!("stats {rules} {BY_STATUS}")), self.command("mawk")];
        let Ok(theirs) = commands[1].args([AWK, "forty"]).output() else {
            return println!("mawk is not installed: that comparison is left out.");
        };
        // mawk also counts the line that is cut short, and rounds large sums.
        let [ours, theirs] = [commands[0].output().unwrap().stdout, theirs.stdout]
            .map(|bytes| String::from_utf8(bytes).unwrap());
        for row in ours.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>()) {
            let other: Vec<_> =
                theirs.lines().find(|line| line.starts_with(row[0])).unwrap().split(' ').collect();
            let is_near = |ours: &str, theirs: &str| {
                (ours.parse::<f64>().unwrap() - theirs.parse::<f64>().unwrap()).abs()
                    <= 1e-3 * theirs.parse::<f64>().unwrap()
            };
            assert!(
                is_near(row[1], other[1]) && is_near(row[3], other[2]),
                "{row:?} and {other:?}"
            );
        }
        let costs = take_turns(2, 31, |candidate| seconds(&mut commands[candidate]));
        let [ours, theirs] = [&costs[0], &costs[1]];
        let figures = format!("{:.3} s and {:.3} s", ours.median(), theirs.median());
        self.ratios.note(&format!("stats on one thread, {label}, and mawk"), figures);
        self.ratios.add(
            &format!("stats --by --of, {label}, to mawk"),
            theirs.ratio_to(ours),
            Bound::AtLeast(target),
        );
    }

    /// The time of `stats` with the first of these rules and options, to that with the second.
    fn stats_time(&mut self, label: &str, runs: [&str; 2], target: f64) {
        let mut commands = runs.map(|run| self.statistician(&format!("stats {run} {BY_STATUS}")));
        let [own, other] = commands.each_mut().map(|command| command.output().unwrap().stdout);
        assert!(!own.is_empty() && own == other, "{label}");
        let costs = take_turns(2, 31, |candidate| seconds(&mut commands[candidate]));
        let ratio = costs[0].ratio_to(&costs[1]);
        self.ratios.add(&format!("time of stats {label}"), ratio, Bound::AtMost(target));
    }

    fn detection(&mut self, log: &str) {
        let sample: String = log.split_inclusive('\n').take(200).collect();
        fs::write(self.directory.join("sample"), sample).unwrap();
        let mut commands = ["@auto sample", "@access sample"].map(|run| self.statistician(run));
        let costs =
            take_turns(2, 31, |candidate| seconds(commands[candidate].stderr(Stdio::null())));
        let millis = (costs[0].median() - costs[1].median()) * 1e3;
        self.ratios.add("ms to recognise an access log", millis, Bound::AtMost(50.0));
    }

    fn memory_of_groups(&mut self) {
        const GROUPS: usize = 1_000_000;
        let line = |n: usize| format!("/articles/{} {n}\n", n % GROUPS);
        fs::write(self.directory.join("paths"), (0..3 * GROUPS).map(line).collect::<String>())
            .unwrap();
        fs::write(self.directory.join("path"), "<path> <bytes:u64>").unwrap();
        if let Some(peak) = self.peak_mib("stats path paths --by path --of bytes --format json") {
            let bytes = peak * f64::from(1 << 20) / GROUPS as f64;
            self.ratios.add(
                "peak bytes a group, of a million with 3 values",
                bytes,
                Bound::AtMost(200.0),
            );
        }
    }

    fn scaling(&mut self) {
        let to_jsonl =
            |run: &str| seconds(&mut self.statistician(&format!("rules {run} --format jsonl")));
        let runs = ["tenth --threads 1", "gigabyte --threads 1", "gigabyte --threads 2"];
        let costs = take_turns(runs.len(), 9, |run| to_jsonl(runs[run]));
        let [tenth, one, two] = [&costs[0], &costs[1], &costs[2]];
        let figures = format!("{:.2} s and {:.2} s", one.median(), two.median());
        self.ratios.note("1 GB to jsonl, on one thread and on two", figures);
        self.ratios.add("two threads, to one", one.ratio_to(two), Bound::AtLeast(1.6));
        self.ratios.add("time for 1 GB, to a tenth of it", one.ratio_to(tenth), Bound::None);
    }

    fn memory(&mut self) {
        fs::write(self.directory.join("none"), "never").unwrap();
        let runs = [
            "rules --format jsonl",
            "rules --format parquet",
            "rules --format jsonl --threads 16",
            "rules --format parquet --threads 16",
            "none --format text",
            "stats rules",
            "import rules --db db",
        ];
        for run in runs {
            match self.peak_mib(&format!("{run} gigabyte")) {
                Some(peak) => {
                    self.ratios.add(&format!("peak MiB on 1 GB: {run}"), peak, Bound::AtMost(64.0))
                }
                None => {
                    return println!(
                        "This system does not show a process's peak memory: that is left out."
                    );
                }
            }
        }
    }

    fn peak_mib(&self, run: &str) -> Option<f64> {
        let mut child =
            self.statistician(run).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let mut peak = None;
        while child.try_wait().unwrap().is_none() {
            let status =
                fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let kib = status.lines().find_map(|line| {
                line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok()
            });
            peak = kib.map(|kib| kib / 1024.0).or(peak);
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        assert!(child.wait().unwrap().success(), "{run}");
        peak
    }
}
