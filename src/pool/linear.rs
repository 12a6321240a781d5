//! The linear pool.
//!
//! Its CRPS is Σ ωᵢ Aᵢ − Σ_{i>j} ωᵢ ωⱼ Dᵢⱼ, with Aᵢ a component's own CRPS and Dᵢⱼ = ∫ (Gᵢ − Gⱼ)². Both belong to a case,
//! so the best weights solve a small quadratic programme on their sums.

use super::{Blend, History, Pool, PoolFit, equal_weights, weights_and};
use crate::distribution::Law;
use crate::distribution::panels::{self, Reach};
use crate::math::newton::Expansion;
use crate::math::quadrature::{self, TWO_POINTS};
use crate::math::random::Stream;
use crate::math::{Jet1, dot};
use std::ops::Range;

/// Per case, every Aᵢ and then every Dᵢⱼ in the order of [`pairs`].
pub(crate) struct Terms {
    components: usize,
    values: Vec<f64>,
}

pub(super) fn pairs(components: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..components).flat_map(|i| (0..i).map(move |j| (i, j)))
}

/// The components' CDFs at the nodes of a coarse rule, which is good enough to train on.
#[derive(Default)]
pub(super) struct Nodes {
    breaks: Vec<f64>,
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    cdfs: Vec<f64>,
}

impl Nodes {
    pub fn place<const N: usize>(&mut self, rule: [(f64, f64); N], laws: &[Law], kinks: &[f64]) {
        panels::breaks(laws, kinks, Reach::Bulk, &mut self.breaks);
        self.points.clear();
        self.weights.clear();
        quadrature::place(rule, &self.breaks, &mut self.points, &mut self.weights);
        let count = self.points.len();
        self.cdfs.resize(laws.len() * count, 0.0);
        for (i, law) in laws.iter().enumerate() {
            law.rough_cdf_into(&self.points, &mut self.cdfs[i * count..][..count]);
        }
    }

    pub fn cdf(&self, component: usize) -> &[f64] {
        &self.cdfs[component * self.points.len()..][..self.points.len()]
    }
}

impl Terms {
    pub fn new(history: &History) -> Self {
        let (mut values, mut nodes) = (Vec::new(), Nodes::default());
        for (laws, y) in history.cases() {
            values.extend(laws.iter().map(|law| law.crps(y)));
            if laws.len() > 1 {
                nodes.place(TWO_POINTS, laws, &[]);
            }
            values.extend(pairs(laws.len()).map(|(i, j)| {
                let gaps = nodes.cdf(i).iter().zip(nodes.cdf(j)).map(|(g, h)| g - h);
                gaps.zip(&nodes.weights).map(|(gap, weight)| weight * gap * gap).sum::<f64>()
            }));
        }
        Self { components: history.components, values }
    }

    pub(super) fn width(&self) -> usize {
        self.components * (self.components + 1) / 2
    }

    pub(super) fn of(&self, case: usize) -> &[f64] {
        &self.values[case * self.width()..][..self.width()]
    }

    /// The best weights for cases that each count as much as is given with them. `caution` pulls toward equal
    /// weights: going all the way to one component costs about that many cases' worth of CRPS.
    pub fn best_pool(&self, cases: impl Iterator<Item = (usize, f64)>, caution: f64) -> PoolFit {
        let (mut sums, mut count) = (vec![0.0; self.width()], 0.0);
        for (case, worth) in cases {
            sums.iter_mut().zip(self.of(case)).for_each(|(sum, term)| *sum += worth * term);
            count += worth;
        }
        let mut problem = weights_and(self.components, &[], 1e-15 * sums[0]);
        let start = equal_weights(self.components);
        if count == 0.0 {
            return PoolFit::new(Blend::linear(start), f64::NAN, true);
        }
        let strength = 2.0 * caution * dot(&start, &sums) / count;
        problem.parameters.iter_mut().for_each(|weight| *weight = weight.pulled(start[0], strength));
        let sums: Vec<Jet1> = sums.into_iter().map(Jet1::from).collect();
        let best = problem.minimise(&start, &mut |weights, total| add_score(&sums, weights, total));
        let score = problem.unpenalised(&best) / count;
        PoolFit::new(Blend::linear(best.point), score, best.converged)
    }

    pub fn fit(&self, window: Range<usize>) -> PoolFit {
        self.best_pool(window.map(|case| (case, 1.0)), 0.0)
    }
}

/// Adds the pool's CRPS for summed terms. These may depend on one more parameter, which then follows the weights.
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

pub(crate) struct LinearPool(Terms);

impl LinearPool {
    pub fn new(history: &History) -> Self {
        Self(Terms::new(history))
    }
}

impl Pool for LinearPool {
    fn fit(&mut self, window: Range<usize>, _: &mut Stream) -> PoolFit {
        self.0.fit(window)
    }
}
