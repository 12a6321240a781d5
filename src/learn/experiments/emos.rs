//! Normal EMOS on one training set, with coefficients set by hand and then improved one Newton step at a time.

use super::regression;
use crate::distribution::Parametric;
use crate::learn::knob::Knob;
use crate::math::newton::{Expansion, Parameter, Problem};
use crate::math::random::{Stream, tag};

/// The coefficients start at about the raw ensemble's own mean and variance.
pub(crate) const KNOBS: [Knob; 5] = [
    Knob::new("a0", "Intercept a₀", [-3.0, 8.0], 0.05, 0.0),
    Knob::new("a1", "Slope a₁", [0.0, 1.5], 0.01, 1.0),
    Knob::new("b0", "Base variance b₀", [0.05, 6.0], 0.05, 0.05),
    Knob::new("b1", "Spread factor b₁", [0.0, 6.0], 0.05, 1.0),
    Knob::new("steps", "Optimiser steps", [0.0, 20.0], 1.0, 0.0),
];

pub(crate) const CASES: usize = 200;
pub(crate) const TRUTH: Coefficients = [3.5, 0.7, 1.0, 2.0];
/// The descent ends once a step would gain less than this, which the lesson could not show.
const TOLERANCE: f64 = 1e-6;

/// The coefficients a₀ and a₁ of the mean, and b₀ and b₁ of the variance.
pub(crate) type Coefficients = [f64; 4];

#[derive(Clone, Copy)]
pub(crate) struct Case {
    pub ensemble_mean: f64,
    ensemble_variance: f64,
    pub observed: f64,
}

impl Case {
    fn columns(&self) -> [f64; 4] {
        [1.0, self.ensemble_mean, 1.0, self.ensemble_variance]
    }

    pub fn forecast(&self, coefficients: Coefficients) -> Parametric {
        regression::forecast(&self.columns(), &coefficients)
    }
}

pub(crate) fn simulate(seed: u32, cases: usize) -> Vec<Case> {
    let mut stream = Stream::new(seed, &[tag("emos")]);
    let case = |_| {
        let (ensemble_mean, ensemble_variance) = (-4.0 + 18.0 * stream.uniform(), 0.4 * stream.gamma(1.5));
        let case = Case { ensemble_mean, ensemble_variance, observed: 0.0 };
        Case { observed: case.forecast(TRUTH).quantile(stream.uniform()), ..case }
    };
    (0..cases).map(case).collect()
}

/// Returns the start and every step of the search from it, each with its mean CRPS. The search stays within the knobs'
/// ranges.
pub(crate) fn descent(cases: &[Case], start: Coefficients) -> Vec<(Coefficients, f64)> {
    let parameters = KNOBS[..4].iter().map(|knob| Parameter::new(knob.min, knob.max, 0.25 * (knob.max - knob.min)));
    let problem = Problem { parameters: parameters.collect(), simplices: Vec::new(), tolerance: TOLERANCE };
    let coefficients = |point: &[f64]| -> Coefficients { std::array::from_fn(|i| point[i]) };
    let mean_crps = &mut |point: &[f64], total: &mut Expansion| {
        let share = 1.0 / cases.len() as f64;
        cases.iter().for_each(|case| regression::add_crps(&case.columns(), case.observed, point, share, total));
    };
    let mut current = problem.evaluate(start.to_vec(), mean_crps);
    let mut path = Vec::new();
    loop {
        path.push((coefficients(&current.point), current.expansion.value));
        match problem.improve(&current, mean_crps) {
            Some(lower) if path.len() <= KNOBS[4].max as usize => current = lower,
            _ => return path,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::sample::mean;

    const RAW: Coefficients = [0.0, 1.0, 0.05, 1.0];

    #[test]
    fn a_large_training_set_gives_back_the_truth() {
        let (found, _) = descent(&simulate(1, 20_000), RAW).pop().unwrap();
        let errors = [0.05, 0.01, 0.1, 0.2];
        assert!((0..4).all(|i| (found[i] - TRUTH[i]).abs() < errors[i]), "{found:?}");
    }

    #[test]
    fn every_corner_descends_to_the_same_minimum() {
        let cases = simulate(1, CASES);
        let (_, best) = descent(&cases, RAW).pop().unwrap();
        for corner in 0..16 {
            let start = std::array::from_fn(|i| if corner >> i & 1 == 0 { KNOBS[i].min } else { KNOBS[i].max });
            let path = descent(&cases, start);
            let by_hand = mean(cases.iter().map(|case| case.forecast(start).crps(case.observed)));
            assert!((path[0].1 - by_hand).abs() < 1e-10);
            assert!(path.windows(2).all(|pair| pair[1].1 < pair[0].1), "{start:?}");
            assert!((path[path.len() - 1].1 - best).abs() < 1e-5, "{start:?}: {path:?}");
        }
    }
}
