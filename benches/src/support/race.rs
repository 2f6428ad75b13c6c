//! Times contestants with criterion, and sets their ratios against the targets.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode, Throughput};

/// Criterion, and the fastest pass of each contestant, which noise can only make slower.
pub struct Race {
    criterion: Criterion,
    /// Seconds a byte, by `group/contestant`.
    best: HashMap<String, f64>,
    pub ratios: Ratios,
}

impl Race {
    pub fn from_args() -> Self {
        let criterion = Criterion::default()
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_millis(1200))
            .nresamples(1001);
        Self {
            criterion: criterion.configure_from_args(),
            best: HashMap::new(),
            ratios: Ratios::default(),
        }
    }

    /// Times `pass`, which works through `bytes` of input.
    pub fn time(&mut self, name: &str, bytes: usize, mut pass: impl FnMut()) {
        let (group, contestant) = name.split_once('/').expect("a name is `group/contestant`");
        let mut best = None::<Duration>;
        let mut group = self.criterion.benchmark_group(group);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::BytesDecimal(bytes as u64));
        group.bench_function(contestant, |bencher| {
            bencher.iter_custom(|passes| {
                let timed = (0..passes).map(|_| {
                    let start = Instant::now();
                    pass();
                    start.elapsed()
                });
                timed.inspect(|time| best = Some(best.map_or(*time, |best| best.min(*time)))).sum()
            });
        });
        if let Some(seconds) = best.map(|best| best.as_secs_f64()) {
            self.best.insert(name.into(), seconds / bytes as f64);
            let figure =
                format!("{:.1} MB/s, {:.2} ms a pass", bytes as f64 / seconds / 1e6, seconds * 1e3);
            self.ratios.note(name, figure);
        }
    }

    /// How many times as fast, by the byte, `own` is as the fastest of `others`.
    pub fn compare(&mut self, label: &str, own: &str, others: &[&str], target: Bound) {
        let others: Option<Vec<f64>> =
            others.iter().map(|name| self.best.get(*name).copied()).collect();
        if let (Some(own), Some(others)) = (self.best.get(own), others) {
            self.ratios.add(label, others.into_iter().fold(f64::INFINITY, f64::min) / own, target);
        }
    }
}

pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
    None,
}

/// The closing table of a run.
#[derive(Default)]
pub struct Ratios(Vec<(String, String)>);

impl Ratios {
    pub fn note(&mut self, label: &str, figure: String) {
        self.0.push((label.into(), figure));
    }

    pub fn add(&mut self, label: &str, figure: f64, target: Bound) {
        let verdict = |is_met| if is_met { "met" } else { "MISSED" };
        let target = match target {
            Bound::AtLeast(least) => format!(" (at least {least}: {})", verdict(figure >= least)),
            Bound::AtMost(most) => format!(" (at most {most}: {})", verdict(figure <= most)),
            Bound::None => String::new(),
        };
        self.note(&format!("=> {label}"), format!("{figure:.2}{target}"));
    }

    pub fn print(&self) {
        println!();
        for (label, figure) in &self.0 {
            println!("{label:<58} {figure}");
        }
    }
}
