//! Times candidates: each with criterion, and then all of a group in turns for their ratios.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode, Throughput};

use crate::ratios::{Bound, Costs, Ratios, take_turns};

const ROUNDS: usize = 31;
/// The same for the quick and the slow, so that all meet as much noise.
const TURN: Duration = Duration::from_millis(30);

pub struct Candidate<'c> {
    name: String,
    /// What a pass works through.
    bytes: usize,
    pass: Box<dyn FnMut() + 'c>,
}

impl<'c> Candidate<'c> {
    /// `name` is `group/candidate`.
    pub fn new(name: &str, bytes: usize, pass: impl FnMut() + 'c) -> Self {
        Self { name: name.into(), bytes, pass: Box::new(pass) }
    }

    /// One whose pass is `parse` on each of `lines`.
    pub fn on_lines<'l, T>(
        name: &str,
        lines: &'c [&'l str],
        mut parse: impl FnMut(&'l str) -> T + 'c,
    ) -> Self {
        let bytes = lines.iter().map(|line| line.len() + 1).sum();
        Self::new(name, bytes, move || {
            // By reference, so that a result which needs dropping is not copied once more than others.
            lines.iter().for_each(|line| _ = black_box(&parse(black_box(line))))
        })
    }

    /// Seconds a byte, over one turn.
    fn cost(&mut self) -> f64 {
        let (start, mut passes) = (Instant::now(), 0);
        while start.elapsed() < TURN {
            (self.pass)();
            passes += 1;
        }
        start.elapsed().as_secs_f64() / (passes * self.bytes) as f64
    }
}

pub struct Benchmark {
    criterion: Criterion,
    /// Seconds a byte, by name.
    costs: HashMap<String, Costs>,
    pub ratios: Ratios,
}

impl Benchmark {
    pub fn from_args() -> Self {
        let criterion = Criterion::default()
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_millis(600))
            .nresamples(1001);
        Self {
            criterion: criterion.configure_from_args(),
            costs: HashMap::new(),
            ratios: Ratios::default(),
        }
    }

    /// Times candidates that are to be compared with each other.
    pub fn group(&mut self, mut candidates: Vec<Candidate<'_>>) {
        candidates.retain_mut(|candidate| self.sample(candidate));
        let costs = take_turns(candidates.len(), ROUNDS, |turn| candidates[turn].cost());
        for (Candidate { name, bytes, .. }, costs) in candidates.into_iter().zip(costs) {
            let (speed, millis) = (1e-6 / costs.median(), costs.median() * bytes as f64 * 1e3);
            self.ratios.note(&name, format!("{speed:.1} MB/s, {millis:.2} ms a pass"));
            self.costs.insert(name, costs);
        }
    }

    /// Runs criterion, and says whether the filter on the command line lets the candidate run.
    fn sample(&mut self, candidate: &mut Candidate<'_>) -> bool {
        let Candidate { name, bytes, pass } = candidate;
        let (group, name) = name.split_once('/').expect("a name is `group/candidate`");
        let (mut group, mut has_run) = (self.criterion.benchmark_group(group), false);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::BytesDecimal(*bytes as u64));
        group.bench_function(name, |bencher| {
            has_run = true;
            bencher.iter(&mut *pass);
        });
        has_run
    }

    /// How many times as fast, by the byte, `own` is as the fastest of `others` in its group.
    pub fn compare(&mut self, label: &str, own: &str, others: &[&str], target: Bound) {
        let ratio = |name: &&str| Some(self.costs.get(*name)?.ratio_to(self.costs.get(own)?));
        if let Some(ratios) = others.iter().map(ratio).collect::<Option<Vec<f64>>>() {
            self.ratios.add(label, ratios.into_iter().fold(f64::INFINITY, f64::min), target);
        }
    }
}
