//! The command as a whole: beside mawk, with threads, and on a gigabyte.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use statistician_benches::processes::{built_command, peak_mib, seconds};
use statistician_benches::{Bound, Ratios, logs, take_turns};

const AWK: &str = "{n[$9]++; s[$9]+=$10} END {for (k in n) print k, n[k], s[k]}";

const BY_STATUS: &str = "forty --by status --of bytes --threads 1 --format csv";

struct Bench {
    program: PathBuf,
    directory: PathBuf,
    ratios: Ratios,
}

fn main() {
    let (directory, log) = (tempfile::tempdir().unwrap(), logs::access());
    let mut bench = Bench {
        program: built_command(),
        directory: directory.path().into(),
        ratios: Ratios::default(),
    };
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
    bench.many_fields();
    bench.headings();
    bench.beside_csv();
    bench.many_logs();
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
        let mut command = self.command(&self.program);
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

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.directory.join(name), text).unwrap();
    }

    /// The time of the first run, to that of the second.
    fn time_ratio(&self, runs: [&str; 2], rounds: usize) -> f64 {
        let mut commands = runs.map(|run| self.statistician(run));
        let costs = take_turns(2, rounds, |candidate| seconds(&mut commands[candidate]));
        costs[0].ratio_to(&costs[1])
    }

    fn many_fields(&mut self) {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [20, 200] {
            let mut lines = |cell: &dyn Fn(usize, u32) -> String| -> String {
                let mut line = |_| {
                    (0..count)
                        .map(|field| cell(field, random.u32(..100_000)) + " ")
                        .collect::<String>()
                        + "\n"
                };
                (0..20_000).map(&mut line).collect()
            };
            self.write(&format!("words{count}"), lines(&|_, value| format!("w{value}")));
            self.write(
                &format!("pairs{count}"),
                lines(&|field, value| format!("k{field}={value}")),
            );
            self.write(
                &format!("rule{count}"),
                (0..count).map(|it| format!("<f{it}:word> ")).collect::<String>(),
            );
        }
        for (label, run) in
            [("words", "ruleN wordsN"), ("pairs, --by one", "@logfmt pairsN --by fields.k1")]
        {
            let [many, few] =
                ["200", "20"].map(|count| format!("stats {} --threads 1", run.replace('N', count)));
            let ratio = self.time_ratio([&many, &few], 9);
            self.ratios.add(
                &format!("time of stats on 200 {label}, to 20"),
                ratio,
                Bound::AtMost(13.0),
            );
        }
    }

    fn headings(&mut self) {
        let mut random = fastrand::Rng::with_seed(1);
        let line = |_| match random.u8(..20) {
            0 => format!("VRF customer-{}\n", random.u16(..500)),
            _ => format!(
                "10.{}.{}.0/24 via 192.0.2.{}, metric {}\n",
                random.u8(..),
                random.u8(..),
                random.u8(..),
                random.u16(..)
            ),
        };
        self.write("routes", (0..2_000_000).map(line).collect::<String>());
        for heading in [true, false] {
            self.write(&format!("{heading}.toml"), format!(
                "[[kind]]\nname = 'Vrf'\nheading = {heading}\nrules = ['VRF <vrf:word>']\n\
                 [[kind]]\nname = 'Route'\nrules = ['<network:word> via <hop:ip>, metric <metric:u32>']"
            ));
        }
        for run in ["stats BOOK --by hop", "BOOK --format jsonl"] {
            for threads in [1, 2] {
                let [with, without] = ["true.toml", "false.toml"].map(|book| {
                    format!("{} routes --threads {threads}", run.replace("BOOK", book))
                });
                let label =
                    format!("speed with headings, {threads} threads: {}", run.replace("BOOK ", ""));
                let ratio = self.time_ratio([&without, &with], 15);
                self.ratios.add(&label, ratio, Bound::AtLeast(0.8));
            }
        }
    }

    fn beside_csv(&mut self) {
        let mut random = fastrand::Rng::with_seed(1);
        let row = |id: u32| {
            let note =
                if random.u8(..10) == 0 { "\"late, and \"\"damaged\"\"\"" } else { "delivered" };
            let (day, user, city) = (random.u8(10..29), random.u32(..50_000), random.u8(..40));
            format!(
                "{id},2024-03-{day}T10:00:00Z,user{user}@example.org,City {city},{},{}.5,{note}\n",
                random.u8(1..9),
                random.u16(..)
            )
        };
        self.write(
            "orders",
            "id,time,user,city,items,price,note\n".to_owned()
                + &(0..1_000_000).map(row).collect::<String>(),
        );
        let bare_read = || {
            let (started, mut record) = (Instant::now(), csv::StringRecord::new());
            let mut reader = csv::Reader::from_path(self.directory.join("orders")).unwrap();
            let rows =
                std::iter::from_fn(|| reader.read_record(&mut record).unwrap().then_some(()))
                    .count();
            assert_eq!(rows, 1_000_000);
            started.elapsed().as_secs_f64()
        };
        let ratios = [("--by city --of price", Bound::AtMost(1.5)), ("--format json", Bound::None)]
            .map(|(options, bound)| {
                let mut command =
                    self.statistician(&format!("stats @csv orders {options} --threads 1"));
                let costs =
                    take_turns(
                        2,
                        9,
                        |it| if it == 0 { seconds(&mut command) } else { bare_read() },
                    );
                (
                    format!("time of stats @csv {options}, to a bare read"),
                    costs[0].ratio_to(&costs[1]),
                    bound,
                )
            });
        ratios.into_iter().for_each(|(label, ratio, bound)| self.ratios.add(&label, ratio, bound));
    }

    fn many_logs(&mut self) {
        fs::create_dir(self.directory.join("logs")).unwrap();
        for log in 0..10_000 {
            let line =
                |second: u32| format!("2024-03-01T10:00:{second}Z INFO app: job {log} has run\n");
            self.write(&format!("logs/job-{log}-x.log"), (10..60).map(line).collect::<String>());
        }
        if let Some(peak) = self.peak_mib("@rust logs --merge --format lines") {
            self.ratios.add("peak MiB to merge 10,000 logs", peak, Bound::AtMost(256.0));
        }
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
        peak_mib(&mut self.statistician(run))
    }
}
