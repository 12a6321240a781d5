//! What the likelihood of a beta-transformed pool needs of each case.

use super::History;
use crate::distribution::{Family, Rule};
use crate::math::sample::smallest_positive;
use crate::math::{exp, ln};
use std::ops::Range;

/// How near to 0 or 1 a component's CDF may come. Without it one wild observation could rule the likelihood.
const CDF_MARGIN: f64 = 1e-9;
/// The least density of a component, relative to the largest in its case.
const DENSITY_FLOOR: f64 = 1e-30;

/// The value up to which an observed zero stands: zero itself where every law has a mass there, and otherwise half the
/// smallest positive observation.
pub(crate) fn calm_bound(mut families: impl Iterator<Item = Family>, observations: &[f64]) -> f64 {
    if families.all(Family::is_censored) { 0.0 } else { 0.5 * smallest_positive(observations) }
}

/// The cases of one window, with one column per component.
#[derive(Clone, Default)]
pub(super) struct Evidence {
    pub cdfs: Vec<Vec<f64>>,
    /// Relative to the case's largest. For a dry case, the probabilities.
    pub densities: Vec<Vec<f64>>,
    /// The log of that largest density.
    pub ln_scales: Vec<f64>,
    pub is_dry: Vec<bool>,
}

pub(super) struct Likelihood {
    history: History,
    all: Evidence,
    calm: f64,
}

impl Likelihood {
    pub fn new(history: History) -> Self {
        let columns = vec![vec![0.0; history.observations.len()]; history.components];
        let is_dry = history.observations.iter().map(|&y| history.is_non_negative && y == 0.0).collect();
        let all = Evidence { ln_scales: columns[0].clone(), cdfs: columns.clone(), densities: columns, is_dry };
        let mut likelihood = Self { history, all, calm: 0.0 };
        (0..likelihood.all.is_dry.len()).for_each(|case| likelihood.evaluate(case));
        likelihood
    }

    pub fn components(&self) -> usize {
        self.history.components
    }

    fn evaluate(&mut self, case: usize) {
        let (laws, is_dry) = (self.history.laws(case), self.all.is_dry[case]);
        let y = if is_dry { self.calm } else { self.history.observations[case] };
        let mut ln_densities = Vec::with_capacity(laws.len());
        for (law, cdfs) in laws.iter().zip(&mut self.all.cdfs) {
            cdfs[case] = law.cdf(y).clamp(CDF_MARGIN, 1.0 - CDF_MARGIN);
            ln_densities.push(if is_dry { ln(cdfs[case]) } else { (-law.score(Rule::Log, y)).max(-700.0) });
        }
        let largest = ln_densities.iter().copied().fold(f64::MIN, f64::max);
        self.all.ln_scales[case] = largest;
        for (densities, ln_density) in self.all.densities.iter_mut().zip(ln_densities) {
            densities[case] = exp(ln_density - largest).max(DENSITY_FLOOR);
        }
    }

    /// All cases, with calms bounded as this window has it.
    pub fn for_window(&mut self, window: Range<usize>) -> &Evidence {
        let families = self.history.laws(window.start).iter().map(|law| law.family());
        let calm = calm_bound(families, &self.history.observations[window]);
        if calm != self.calm {
            self.calm = calm;
            for case in 0..self.all.is_dry.len() {
                if self.all.is_dry[case] {
                    self.evaluate(case);
                }
            }
        }
        &self.all
    }
}

impl Evidence {
    pub fn slice(&self, cases: Range<usize>) -> Self {
        let cut = |columns: &[Vec<f64>]| columns.iter().map(|column| column[cases.clone()].to_vec()).collect();
        Self {
            cdfs: cut(&self.cdfs),
            densities: cut(&self.densities),
            ln_scales: self.ln_scales[cases.clone()].to_vec(),
            is_dry: self.is_dry[cases].to_vec(),
        }
    }

    /// The pool's CDF and relative density in one case.
    #[inline]
    pub fn pooled(&self, weights: &[f64], case: usize) -> [f64; 2] {
        [&self.cdfs, &self.densities]
            .map(|columns| columns.iter().zip(weights).map(|(column, w)| w * column[case]).sum())
    }
}
