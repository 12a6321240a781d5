//! The components' CDFs and densities at each observation, from which the likelihood of a beta-transformed pool
//! follows.

use super::history::History;
use crate::distribution::{Bounds, Gaps, Parametric, Rule};
use crate::math::{exp, ln};
use crate::methods::calm::calm_bound;
use std::ops::Range;

/// How near to 0 or 1 a component's CDF may come. Without it one wild observation could rule the likelihood.
pub(super) const CDF_MARGIN: f64 = 1e-9;
/// The least density of a component, relative to the largest in its case.
const DENSITY_FLOOR: f64 = 1e-30;
/// A component's log density is raised to this, so that it stays finite where the observation is impossible.
const LEAST_LN_DENSITY: f64 = -700.0;

/// The components' CDFs and densities at the observations, with one column per component and one row per case.
#[derive(Clone, Default)]
pub(super) struct Evidence {
    pub cdfs: Vec<Vec<f64>>,
    /// Each density is relative to the largest in its case. For an observation on a bound, the probability of that
    /// bound takes the density's place.
    pub densities: Vec<Vec<f64>>,
    /// The log of each case's largest density.
    pub ln_scales: Vec<f64>,
    /// Whether the observation lies on the lower bound.
    pub is_dry: Vec<bool>,
    /// Whether the observation lies on the upper bound. The CDFs are then those just below it.
    pub is_full: Vec<bool>,
    /// The components that each case lacks. Their CDFs and densities must get no weight.
    pub gaps: Vec<Gaps>,
}

pub(super) struct Likelihood {
    history: History,
    all: Evidence,
    calm: f64,
}

impl Likelihood {
    pub fn new(history: History) -> Self {
        let columns = vec![vec![0.0; history.observations.len()]; history.components];
        let Bounds { low, high } = history.bounds;
        let [is_dry, is_full] = [low, high].map(|end| history.observations.iter().map(|&y| y == end).collect());
        let all = Evidence {
            ln_scales: columns[0].clone(),
            cdfs: columns.clone(),
            densities: columns,
            is_dry,
            is_full,
            gaps: history.gaps.clone(),
        };
        let mut likelihood = Self { history, all, calm: low };
        (0..likelihood.all.is_dry.len()).for_each(|case| likelihood.evaluate(case));
        likelihood
    }

    pub fn components(&self) -> usize {
        self.history.components
    }

    fn evaluate(&mut self, case: usize) {
        let (distributions, is_dry) = (self.history.distributions(case), self.all.is_dry[case]);
        let y = if is_dry { self.calm } else { self.history.observations[case] };
        let mut ln_densities = Vec::with_capacity(distributions.len());
        for (distribution, cdfs) in distributions.iter().zip(&mut self.all.cdfs) {
            let is_full = self.all.is_full[case];
            let cdf = match (is_dry, is_full) {
                (true, _) => distribution.cdf(y),
                (_, true) => 1.0 - distribution.mass_at(y),
                // Given quantiles may hold a mass between the bounds, and an observation there counts as its middle.
                _ => distribution.cdf(y) - 0.5 * distribution.mass_at(y),
            };
            cdfs[case] = cdf.clamp(CDF_MARGIN, 1.0 - CDF_MARGIN);
            ln_densities.push(match (is_dry, is_full) {
                (true, _) => ln(cdfs[case]),
                (_, true) => ln(1.0 - cdfs[case]),
                _ => (-distribution.score(Rule::Log, y)).max(LEAST_LN_DENSITY),
            });
        }
        let largest = ln_densities.iter().copied().fold(f64::MIN, f64::max);
        self.all.ln_scales[case] = largest;
        for (densities, ln_density) in self.all.densities.iter_mut().zip(ln_densities) {
            densities[case] = exp(ln_density - largest).max(DENSITY_FLOOR);
        }
    }

    /// Returns the evidence of all cases, with those on the lower bound evaluated at this window's [`calm_bound`].
    pub fn for_window(&mut self, window: Range<usize>) -> &Evidence {
        let are_censored = self.history.distributions(window.start).iter().all(Parametric::is_censored);
        let calm = calm_bound(are_censored, self.history.bounds, &self.history.observations[window]);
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
            is_dry: self.is_dry[cases.clone()].to_vec(),
            is_full: self.is_full[cases.clone()].to_vec(),
            gaps: self.gaps[cases].to_vec(),
        }
    }

    /// The pool's CDF and relative density in one case.
    #[inline]
    pub fn pooled(&self, weights: &[f64], case: usize) -> [f64; 2] {
        let sum = |weights: &[f64]| {
            [&self.cdfs, &self.densities]
                .map(|columns| columns.iter().zip(weights).map(|(column, w)| w * column[case]).sum())
        };
        if self.gaps[case].is_empty() { sum(weights) } else { sum(&self.gaps[case].share(weights)) }
    }
}
