//! The quantile average, with the weights that minimise its CRPS.
//!
//! Let E(τ) be the average's quantile at the level τ, less the observation, and let E cross zero at τ₀. The CRPS is then
//! 2 ∫ (1{τ > τ₀} − τ) E(τ) dτ, which is convex in the weights. Between a few levels, each E is taken as straight.

use super::fit::{Pool, PoolFit, equal_weights, weights_and};
use super::history::History;
use super::sharing::{add_shared, allow_for_gaps};
use crate::distribution::{Blend, Gaps, Parametric};
use crate::math::newton::Expansion;
use crate::math::random::Stream;
use crate::math::rolling::Tracker;
use crate::math::{dot, normal};
use std::ops::Range;

/// The levels are those of so many normal scores, this far apart. Beyond them the quantiles are taken as level.
const LEVELS: usize = 21;
const SPACING: f64 = 0.3;
/// The search ends once less than this share of the summed CRPS is left to gain.
const RELATIVE_TOLERANCE: f64 = 1e-7;
/// The CRPS is straight in the weights where no average crosses its observation. A pull toward equal weights of this many
/// cases' worth keeps the search's steps finite there.
const FAINT_PULL: f64 = 1e-3;

pub(crate) struct QuantileAverage {
    levels: [f64; LEVELS],
    components: usize,
    cases: Vec<Case>,
    tracker: Tracker,
}

/// Each table has one row for each level, and one column for each component.
struct Case {
    gaps: Gaps,
    /// The quantiles, less the observation.
    errors: Vec<f64>,
    /// The integrals of the errors from each level up to 1.
    integrals: Vec<f64>,
    /// For each component, the integral of τ times its error.
    moments: Vec<f64>,
}

impl Case {
    fn new(levels: &[f64; LEVELS], errors: Vec<f64>, gaps: Gaps) -> Self {
        let count = errors.len() / LEVELS;
        let (mut integrals, mut moments) = (vec![0.0; errors.len()], Vec::with_capacity(count));
        let (first, last) = (levels[0], levels[LEVELS - 1]);
        for component in 0..count {
            let error = |level: usize| errors[level * count + component];
            let mut integral = (1.0 - last) * error(LEVELS - 1);
            let mut moment = 0.5 * (first * first * error(0) + (1.0 - last * last) * error(LEVELS - 1));
            integrals[(LEVELS - 1) * count + component] = integral;
            for level in (0..LEVELS - 1).rev() {
                let ([low, high], [below, above]) =
                    ([levels[level], levels[level + 1]], [error(level), error(level + 1)]);
                integral += (high - low) * f64::midpoint(below, above);
                moment += (high - low) * (below * (2.0 * low + high) + above * (low + 2.0 * high)) / 6.0;
                integrals[level * count + component] = integral;
            }
            moments.push(moment);
        }
        Self { gaps, errors, integrals, moments }
    }

    /// Adds the CRPS and its derivatives to `total`.
    fn add(&self, levels: &[f64; LEVELS], weights: &[f64], total: &mut Expansion) {
        let count = weights.len();
        let errors = |level: usize| &self.errors[level * count..][..count];
        let integrals = |level: usize| &self.integrals[level * count..][..count];
        let indices: [usize; LEVELS] = std::array::from_fn(|level| level);
        // These are the integrals of each component's error from τ₀ up to 1.
        let above: Vec<f64> = match indices.partition_point(|&level| dot(weights, errors(level)) <= 0.0) {
            0 => integrals(0).iter().zip(errors(0)).map(|(integral, error)| integral + levels[0] * error).collect(),
            LEVELS => vec![0.0; count],
            next => {
                let [low, high] = [next - 1, next].map(|level| dot(weights, errors(level)));
                let (share, width) = (high / (high - low), levels[next] - levels[next - 1]);
                let ends = errors(next - 1).iter().zip(errors(next));
                let at_crossing: Vec<f64> = ends.map(|(low, high)| high + share * (low - high)).collect();
                add_outer_product(&at_crossing, 2.0 * width / (high - low), total);
                let of_component =
                    |k: usize| integrals(next)[k] + share * width * f64::midpoint(at_crossing[k], errors(next)[k]);
                (0..count).map(of_component).collect()
            }
        };
        for (k, weight) in weights.iter().enumerate() {
            let slope = 2.0 * (above[k] - self.moments[k]);
            total.value += weight * slope;
            total.gradient[k] += slope;
        }
    }
}

fn add_outer_product(vector: &[f64], factor: f64, total: &mut Expansion) {
    for (i, own) in vector.iter().enumerate() {
        vector[..=i].iter().enumerate().for_each(|(j, other)| total.add_curvature(i, j, factor * own * other));
    }
}

impl QuantileAverage {
    pub fn new(history: &History) -> Self {
        let levels = std::array::from_fn(|level| normal::cdf(SPACING * (level as f64 - (LEVELS / 2) as f64)));
        let case = |((distributions, y), &gaps): ((&[_], f64), &Gaps)| {
            let errors_at = |level: f64| distributions.iter().map(move |own: &Parametric| own.quantile(level) - y);
            Case::new(&levels, levels.into_iter().flat_map(errors_at).collect(), gaps)
        };
        let cases = history.cases().zip(&history.gaps).map(case).collect();
        Self { levels, components: history.components, cases, tracker: Tracker::default() }
    }
}

impl Pool for QuantileAverage {
    fn fit(&mut self, window: Range<usize>, _: &mut Stream) -> PoolFit {
        let Self { levels, components, cases, tracker } = self;
        let sum = |point: &[f64], range: Range<usize>, total: &mut Expansion| {
            for case in &cases[range] {
                add_shared(case.gaps, *components, point, total, |weights, total| case.add(levels, weights, total));
            }
        };
        let (start, count) = (equal_weights(*components), window.len() as f64);
        let mut at_start = Expansion::zero(*components);
        sum(&start, window.clone(), &mut at_start);
        let mut problem = weights_and(*components, &[], RELATIVE_TOLERANCE * at_start.value);
        let pull = FAINT_PULL * at_start.value / count;
        problem.parameters.iter_mut().for_each(|weight| *weight = weight.pulled(start[0], pull));
        if cases[window.clone()].iter().any(|case| !case.gaps.is_empty()) {
            allow_for_gaps(&mut problem, *components, at_start.value / count);
        }
        match tracker.minimise(&problem, window, &sum, |_| false, || vec![start.clone()]) {
            Some(best) => {
                PoolFit::new(Blend::Quantiles(best.point.clone()), problem.unpenalised(&best) / count, best.converged)
            }
            None => PoolFit::new(Blend::Quantiles(start), f64::NAN, false),
        }
    }
}
