//! Figures, and their ratios set against the targets.

pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
    None,
}

/// One candidate's cost in each round of [`take_turns`].
#[derive(Clone, Default)]
pub struct Costs(Vec<f64>);

/// What `cost` gives for each candidate, round after round.
pub fn take_turns(
    candidates: usize,
    rounds: usize,
    mut cost: impl FnMut(usize) -> f64,
) -> Vec<Costs> {
    let mut costs = vec![Costs::default(); candidates];
    for turn in (0..candidates).cycle().take(candidates * rounds) {
        costs[turn].0.push(cost(turn));
    }
    costs
}

impl Costs {
    pub fn median(&self) -> f64 {
        let mut costs = self.0.clone();
        *costs.select_nth_unstable_by(self.0.len() / 2, f64::total_cmp).1
    }

    /// The cost in the quietest round.
    pub fn least(&self) -> f64 {
        self.0.iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The median of the rounds' ratios. A machine whose speed drifts slows both sides of each.
    pub fn ratio_to(&self, other: &Self) -> f64 {
        Self(self.0.iter().zip(&other.0).map(|(own, other)| own / other).collect()).median()
    }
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
