//! The linear pool.
//!
//! Its CRPS is Σ ωᵢ Aᵢ − Σ_{i>j} ωᵢ ωⱼ Dᵢⱼ, with Aᵢ a component's own CRPS and Dᵢⱼ = ∫ (Gᵢ − Gⱼ)². Neither depends on
//! the weights, so the best weights solve a small quadratic programme on their sums over the cases.

use super::fit::{Pool, PoolFit, equal_weights, weights_and};
use super::history::History;
use super::nodes::{Cdfs, Nodes, pairs};
use super::sharing::{add_shared, allow_for_gaps};
use crate::distribution::Blend;
use crate::distribution::Gaps;
use crate::distribution::Parametric;
use crate::math::newton::Expansion;
use crate::math::quadrature::TWO_POINTS;
use crate::math::random::Stream;
use crate::math::{Jet1, dot};
use std::collections::BTreeMap;
use std::ops::Range;

/// The search ends once less than this share of the first component's summed CRPS is left to gain.
const RELATIVE_TOLERANCE: f64 = 1e-15;
/// With gaps the CRPS is not quadratic, and the search does not end in one exact step.
const TOLERANCE_WITH_GAPS: f64 = 1e-9;

/// The terms of the pool's CRPS. Each case has every Aᵢ, and then every Dᵢⱼ in the order of [`pairs`].
pub(crate) struct Terms {
    components: usize,
    values: Vec<f64>,
    gaps: Vec<Gaps>,
}

/// The terms summed over cases. Cases with the same gaps have the same weights, and so share a sum.
pub(super) struct Sums<T = f64> {
    components: usize,
    of_gaps: BTreeMap<Gaps, Vec<T>>,
}

impl<T: Copy + From<f64>> Sums<T> {
    pub fn new(components: usize) -> Self {
        Self { components, of_gaps: BTreeMap::new() }
    }

    pub fn of(&mut self, gaps: Gaps) -> &mut [T] {
        self.of_gaps.entry(gaps).or_insert_with(|| vec![0.0.into(); width(self.components)])
    }
}

impl Sums {
    pub fn add(&mut self, gaps: Gaps, terms: impl IntoIterator<Item = f64>) {
        self.of(gaps).iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }

    /// The summed CRPS of the components that are present, averaged with these weights.
    fn of_components(&self, weights: &[f64]) -> f64 {
        self.of_gaps.iter().map(|(gaps, sums)| dot(&gaps.share(weights), sums)).sum()
    }

    fn as_constants(&self) -> Sums<Jet1> {
        let constants = |(gaps, sums): (&Gaps, &Vec<f64>)| (*gaps, sums.iter().copied().map(Jet1::from).collect());
        Sums { components: self.components, of_gaps: self.of_gaps.iter().map(constants).collect() }
    }
}

impl Sums<Jet1> {
    /// Adds the pool's CRPS to `total`. The point holds the weights, and then any one parameter that the terms depend on.
    pub fn add_score(&self, point: &[f64], total: &mut Expansion) {
        for (&gaps, sums) in &self.of_gaps {
            add_shared(gaps, self.components, point, total, |point, total| {
                add_score(sums, &point[..self.components], total)
            });
        }
    }
}

/// The number of terms of one case.
pub(super) fn width(components: usize) -> usize {
    components * (components + 1) / 2
}

/// The CRPS of one case's pool.
pub(super) fn score(terms: &[f64], weights: &[f64]) -> f64 {
    let (own, distances) = terms.split_at(weights.len());
    let disagreement = pairs(weights.len()).zip(distances).map(|((i, j), distance)| weights[i] * weights[j] * distance);
    dot(weights, own) - disagreement.sum::<f64>()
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
        Self::known(history.components, values, history.gaps.clone())
    }

    pub fn known(components: usize, values: Vec<f64>, gaps: Vec<Gaps>) -> Self {
        Self { components, values, gaps }
    }

    pub(super) fn of(&self, case: usize) -> &[f64] {
        let width = width(self.components);
        &self.values[case * width..][..width]
    }

    pub fn best_of(&self, window: Range<usize>) -> PoolFit {
        let mut sums = Sums::new(self.components);
        window.clone().for_each(|case| sums.add(self.gaps[case], self.of(case).iter().copied()));
        best_pool(&sums, window.len() as f64, 0.0)
    }
}

impl Pool for Terms {
    fn fit(&mut self, window: Range<usize>, _: &mut Stream) -> PoolFit {
        self.best_of(window)
    }
}

/// The best weights for the summed terms of `count` cases. `caution` pulls toward equal weights: going all the way to
/// one component costs about that many cases' worth of CRPS.
pub(super) fn best_pool(sums: &Sums, count: f64, caution: f64) -> PoolFit {
    let (components, start) = (sums.components, equal_weights(sums.components));
    if count == 0.0 {
        return PoolFit::new(Blend::linear(start), f64::NAN, true);
    }
    let has_gaps = sums.of_gaps.keys().any(|gaps| !gaps.is_empty());
    let of_first: f64 = sums.of_gaps.values().map(|sums| sums[0]).sum();
    let tolerance = if has_gaps { TOLERANCE_WITH_GAPS } else { RELATIVE_TOLERANCE };
    let mut problem = weights_and(components, &[], tolerance * of_first);
    let strength = 2.0 * caution * sums.of_components(&start) / count;
    problem.parameters.iter_mut().for_each(|weight| *weight = weight.pulled(start[0], strength));
    if has_gaps {
        allow_for_gaps(&mut problem, components, sums.of_components(&start) / count);
    }
    let sums = sums.as_constants();
    let best = problem.minimise(&start, &mut |weights, total| sums.add_score(weights, total));
    let score = problem.unpenalised(&best) / count;
    PoolFit::new(Blend::linear(best.point), score, best.converged)
}

/// Adds the pool's CRPS to `total`, given the summed terms. The terms may depend on one more parameter, whose index
/// then follows those of the weights.
fn add_score(sums: &[Jet1], weights: &[f64], total: &mut Expansion) {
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
