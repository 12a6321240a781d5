//! Scores the training cases of one window for an EMOS fit, by the CRPS or by the likelihood.

use super::gram::{Regressor, add_scores, gather};
use super::guard::Raised;
use crate::distribution::lanes::{CHUNKS, Column, Jets};
use crate::distribution::{Bounds, Family, Rule};
use crate::math::lanes::WIDTH;
use crate::math::newton::Expansion;
use crate::math::{Jet, ln};
use crate::methods::training::Regression;
use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct Scoring {
    pub family: Family,
    pub centre_floor: f64,
    pub bounds: Bounds,
    /// This is `None` for a fit by the CRPS. For a fit by likelihood, the inner value is the one up to which an
    /// observation on the lower bound stands, or `None` if the distribution ignores the bounds.
    pub likelihood: Option<Option<f64>>,
}

impl Scoring {
    /// The rule that scores the observation `y`, and the value to score it at.
    pub fn rule(&self, y: f64) -> (Rule, f64) {
        match self.likelihood {
            None => (Rule::Crps, y),
            Some(Some(calm)) if y == self.bounds.low => (Rule::LogBelow, calm),
            Some(Some(_)) if y == self.bounds.high => (Rule::LogAbove, y),
            Some(_) => (Rule::Log, y),
        }
    }

    pub fn model(&self, coefficients: Vec<f64>) -> Regression {
        Regression { family: self.family, coefficients, centre_floor: self.centre_floor, bounds: self.bounds }
    }

    /// The same scoring for values divided by `unit`. Its limits are rounded to single precision as the observations
    /// are, so that an observation on a bound stays there.
    pub fn in_units_of(self, unit: f64) -> Self {
        let reduced = |value: f64| f64::from((value / unit) as f32);
        let likelihood = self.likelihood.map(|calm| calm.map(reduced));
        Self { centre_floor: reduced(self.centre_floor), bounds: self.bounds.map(reduced), likelihood, ..self }
    }

    /// Fills in the scores of a batch. They are computed in lanes, except for the cases that the lanes leave to the
    /// double-precision kernels.
    pub fn fill(&self, linked: &mut [Column], observed: &[f32], jets: &mut Jets) {
        let centres = &mut linked[0].as_flattened_mut()[..observed.len().next_multiple_of(WIDTH)];
        let (raised, mut column) = (Raised::new(centres, self.centre_floor), [[0.0; WIDTH]; CHUNKS]);
        let chunks = gather(observed, &mut column);
        let leftovers = match self.likelihood {
            None => self.family.crps_in_lanes(self.bounds, linked, chunks, jets),
            Some(_) => self.family.log_score_in_lanes(linked, chunks, jets),
        };
        for (chunk, bits) in leftovers.into_iter().enumerate().filter(|(_, bits)| *bits != 0) {
            let cases = (0..WIDTH).filter(|lane| bits & 1 << lane != 0).map(|lane| chunk * WIDTH + lane);
            for case in cases.take_while(|&case| case < observed.len()) {
                let own = |channel: usize| f64::from(linked[channel].as_flattened()[case]);
                match linked.len() {
                    2 => jets.set(case, self.plain::<2, 3>([0, 1].map(own), observed[case].into())),
                    _ => jets.set(case, self.plain::<3, 6>([0, 1, 2].map(own), observed[case].into())),
                }
            }
        }
        raised.apply(jets);
    }

    #[inline(never)]
    fn plain<const N: usize, const H: usize>(&self, linked: [f64; N], y: f64) -> Jet<N, H> {
        let variable = |i: usize| if i < N { Jet::variable(linked[i], i) } else { 0.0.into() };
        let (rule, y) = self.rule(y);
        self.family.score(self.family.guarded([0, 1, 2].map(variable)), self.bounds, rule, y)
    }
}

/// A fit's cases in single precision, divided by `unit`. The unit comes from the fit's first window, so no later case
/// affects it.
pub(super) struct ScaledCases {
    pub regressors: Vec<Regressor>,
    observed: Vec<f32>,
    pub unit: f64,
}

impl ScaledCases {
    pub fn new(regressors: Vec<Regressor>, observations: &[f64], unit: f64) -> Self {
        Self { regressors, observed: observations.iter().map(|y| (y / unit) as f32).collect(), unit }
    }

    /// Adds the cases' scores to `total`, in the variable's own unit. `fill` scores a batch by the rules of `scoring`,
    /// which must already be divided by `self.unit`.
    pub fn add_scores(
        &self,
        scoring: &Scoring,
        point: &[f64],
        cases: Range<usize>,
        total: &mut Expansion,
        mut fill: impl FnMut(&mut [Column], &[f32], &mut Jets),
    ) {
        let unit_of_score = if scoring.likelihood.is_some() { 1.0 } else { self.unit };
        if scoring.likelihood.is_some() {
            let has_density = |y: &&f32| matches!(scoring.rule((**y).into()), (Rule::Log, _));
            total.value += ln(self.unit) * self.observed[cases.clone()].iter().filter(has_density).count() as f64;
        }
        let score = &mut |batch, linked: &mut [Column], jets: &mut Jets| fill(linked, &self.observed[batch], jets);
        add_scores(&self.regressors, point, cases, unit_of_score, total, score);
    }
}
