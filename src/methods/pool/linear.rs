//! The linear pool.
//!
//! Its CRPS is Σ ωᵢ Aᵢ − Σ_{i>j} ωᵢ ωⱼ Dᵢⱼ, with Aᵢ a component's own CRPS and Dᵢⱼ = ∫ (Gᵢ − Gⱼ)². Neither depends on
//! the weights, so the best weights solve a small quadratic programme on their sums over the cases.

use super::fit::{Pool, PoolFit, equal_weights, weights_and};
use super::history::History;
use super::nodes::{Cdfs, Nodes, pairs};
use crate::distribution::Blend;
use crate::distribution::Parametric;
use crate::math::newton::Expansion;
use crate::math::quadrature::TWO_POINTS;
use crate::math::random::Stream;
use crate::math::{Jet1, dot};
use std::ops::Range;

/// The search ends once less than this share of the first component's summed CRPS is left to gain.
const RELATIVE_TOLERANCE: f64 = 1e-15;

/// The terms of the pool's CRPS. Each case has every Aᵢ, and then every Dᵢⱼ in the order of [`pairs`].
pub(crate) struct Terms {
    components: usize,
    values: Vec<f64>,
}

/// Computes the terms of one case after another, and reuses its buffers between them.
#[derive(Default)]
pub(crate) struct Integrator {
    nodes: Nodes,
    cdfs: Cdfs,
}

impl Integrator {
    pub fn terms(&mut self, distributions: &[Parametric], y: f64) -> impl Iterator<Item = f64> {
        if distributions.len() > 1 {
            self.nodes.place(TWO_POINTS, distributions, &[]);
        }
        distributions
            .iter()
            .map(move |distribution| distribution.crps(y))
            .chain(self.cdfs.distances(distributions, &self.nodes))
    }
}

impl Terms {
    pub fn new(history: &History) -> Self {
        let (mut values, mut integrator) = (Vec::new(), Integrator::default());
        history.cases().for_each(|(distributions, y)| values.extend(integrator.terms(distributions, y)));
        Self::known(history.components, values)
    }

    pub fn known(components: usize, values: Vec<f64>) -> Self {
        Self { components, values }
    }

    pub(super) fn width(&self) -> usize {
        self.components * (self.components + 1) / 2
    }

    pub(super) fn of(&self, case: usize) -> &[f64] {
        &self.values[case * self.width()..][..self.width()]
    }

    pub fn best_of(&self, window: Range<usize>) -> PoolFit {
        let mut sums = vec![0.0; self.width()];
        for case in window.clone() {
            sums.iter_mut().zip(self.of(case)).for_each(|(sum, term)| *sum += term);
        }
        best_pool(self.components, &sums, window.len() as f64, 0.0)
    }
}

impl Pool for Terms {
    fn fit(&mut self, window: Range<usize>, _: &mut Stream) -> PoolFit {
        self.best_of(window)
    }
}

/// The best weights for the summed terms of `count` cases. `caution` pulls toward equal weights: going all the way to
/// one component costs about that many cases' worth of CRPS.
pub(crate) fn best_pool(components: usize, sums: &[f64], count: f64, caution: f64) -> PoolFit {
    let (mut problem, start) = (weights_and(components, &[], RELATIVE_TOLERANCE * sums[0]), equal_weights(components));
    if count == 0.0 {
        return PoolFit::new(Blend::linear(start), f64::NAN, true);
    }
    let strength = 2.0 * caution * dot(&start, sums) / count;
    problem.parameters.iter_mut().for_each(|weight| *weight = weight.pulled(start[0], strength));
    let sums: Vec<Jet1> = sums.iter().copied().map(Jet1::from).collect();
    let best = problem.minimise(&start, &mut |weights, total| add_score(&sums, weights, total));
    let score = problem.unpenalised(&best) / count;
    PoolFit::new(Blend::linear(best.point), score, best.converged)
}

/// Adds the pool's CRPS to `total`, given the summed terms. The terms may depend on one more parameter, whose index
/// then follows those of the weights.
pub(super) fn add_score(sums: &[Jet1], weights: &[f64], total: &mut Expansion) {
    let count = weights.len();
    let (own, distances) = sums.split_at(count);
    let (mut score, mut slopes) = (Jet1::from(0.0), own.to_vec());
    own.iter().zip(weights).for_each(|(&term, &weight)| score = score + term * weight);
    for ((i, j), &distance) in pairs(count).zip(distances) {
        score = score - distance * (weights[i] * weights[j]);
        slopes[i] = slopes[i] - distance * weights[j];
        slopes[j] = slopes[j] - distance * weights[i];
        total.add_curvature(i, j, -distance.value);
    }
    total.value += score.value;
    total.gradient.iter_mut().zip(&slopes).for_each(|(entry, slope)| *entry += slope.value);
    if total.gradient.len() > count {
        total.gradient[count] += score.gradient[0];
        total.add_curvature(count, count, score.hessian[0]);
        slopes.iter().enumerate().for_each(|(i, slope)| total.add_curvature(count, i, slope.gradient[0]));
    }
}
