//! The spread-adjusted linear pool. The search integrates nothing: stretching changes the linear pool's terms in closed
//! form, or else they are interpolated between a few factors.

use super::fit::{Pool, PoolFit, shrink, weights_and};
use super::history::History;
use super::linear::{Sums, Terms};
use super::nodes::pairs;
use super::sharing::allow_for_gaps;
use crate::distribution::{Blend, Stretch};
use crate::distribution::{Bounds, Normal, Parametric};
use crate::math::newton::{Expansion, Parameter};
use crate::math::normal::FRAC_1_SQRT_PI;
use crate::math::random::Stream;
use crate::math::rolling::Tracker;
use crate::math::{Jet1, Real, exp};
use std::ops::Range;

const FACTOR: Parameter = Parameter::new(0.25, 4.0, 0.25);
/// The terms are interpolated between these values of ln c. They are Chebyshev points that span the factor's range.
const LN_FACTORS: [f64; 7] = [-1.352, -1.084, -0.601, 0.0, 0.601, 1.084, 1.352];
/// The search ends once less than this share of the linear pool's summed CRPS is left to gain.
const RELATIVE_TOLERANCE: f64 = 1e-7;

pub(crate) struct SpreadPool {
    history: History,
    terms: Terms,
    stretching: Stretching,
    shrinkage: f64,
    tracker: Tracker,
}

/// How the terms of the linear pool follow from the factor c.
enum Stretching {
    AboutZero,
    OfNormals,
    /// The terms have no closed form, and are tabulated at each of `LN_FACTORS`.
    Interpolated(Vec<Terms>),
}

impl SpreadPool {
    pub fn new(history: History, terms: Terms, shrinkage: f64) -> Self {
        let stretching = if history.bounds == Bounds::NON_NEGATIVE {
            Stretching::AboutZero
        } else if history.distributions.iter().all(|distribution| matches!(distribution, Parametric::Normal(_))) {
            Stretching::OfNormals
        } else {
            let widened = |c: f64| History {
                distributions: history.distributions.iter().map(|distribution| distribution.widened(c)).collect(),
                ..history.clone()
            };
            Stretching::Interpolated(LN_FACTORS.iter().map(|&ln_c| Terms::new(&widened(exp(ln_c)))).collect())
        };
        Self { terms, history, stretching, shrinkage, tracker: Tracker::default() }
    }

    /// Adds the cases' CRPS and its derivatives to `total`. The point holds the weights, and then c.
    fn add(&self, point: &[f64], cases: Range<usize>, total: &mut Expansion) {
        let history = &self.history;
        let (c, mut sums) = (point[history.components], Sums::new(history.components));
        let of_case = |case: usize| (history.distributions(case), history.observations[case], history.gaps[case]);
        match &self.stretching {
            Stretching::AboutZero => cases.for_each(|case| {
                let (distributions, y, gaps) = of_case(case);
                add_about_zero(distributions, y, self.terms.of(case), c, sums.of(gaps));
            }),
            Stretching::OfNormals => cases
                .map(of_case)
                .for_each(|(distributions, y, gaps)| add_of_normals(distributions, y, c, sums.of(gaps))),
            Stretching::Interpolated(tables) => {
                let mut cases = Vec::from_iter(cases);
                cases.sort_by_key(|&case| history.gaps[case]);
                for alike in cases.chunk_by(|&a, &b| history.gaps[a] == history.gaps[b]) {
                    add_interpolated(tables, alike, c, sums.of(history.gaps[alike[0]]));
                }
            }
        }
        sums.add_score(point, total);
    }
}

impl Pool for SpreadPool {
    fn neutral_parameters(&self) -> Option<Vec<(String, f64)>> {
        Some(vec![("c".into(), 1.0)])
    }

    fn fit(&mut self, window: Range<usize>, _: &mut Stream) -> PoolFit {
        let (count, mut tracker) = (self.history.components, std::mem::take(&mut self.tracker));
        let sum = |point: &[f64], cases: Range<usize>, total: &mut Expansion| self.add(point, cases, total);
        let (plain, cases) = (self.terms.best_of(window.clone()), window.len() as f64);
        let mean_score = plain.training_score.unwrap_or(1.0);
        let mut problem = weights_and(count, &[FACTOR], RELATIVE_TOLERANCE * cases * mean_score);
        if self.history.has_gaps(window.clone()) {
            allow_for_gaps(&mut problem, count, mean_score);
        }
        let start = [plain.blend.weights(), vec![1.0]].concat();
        let Some(mut best) = tracker.minimise(&problem, window.clone(), &sum, |_| false, || vec![start]) else {
            return PoolFit { converged: false, ..plain }.with("c", 1.0);
        };
        let mut total = problem.unpenalised(&best);
        if self.shrinkage > 0.0 {
            shrink(&mut best.point, &plain.blend.weights(), window.len(), self.shrinkage);
            let mut shrunk = Expansion::zero(count + 1);
            sum(&best.point, window, &mut shrunk);
            total = shrunk.value;
        }
        self.tracker = tracker;
        let c = best.point[count];
        let stretch = if matches!(self.stretching, Stretching::AboutZero) {
            Stretch::AboutZero(c)
        } else {
            Stretch::AboutMedian(c)
        };
        let blend = Blend::Linear { weights: best.point[..count].to_vec(), stretch };
        PoolFit::new(blend, total / cases, best.converged).with("c", c)
    }
}

/// Adds one case's terms for a stretch about zero. The stretched distribution scores c · CRPS(G, y/c), and the
/// distances grow by the factor c.
fn add_about_zero(distributions: &[Parametric], y: f64, terms: &[f64], c: f64, sums: &mut [Jet1]) {
    for (k, (sum, &term)) in sums.iter_mut().zip(terms).enumerate() {
        *sum = *sum
            + match distributions.get(k).filter(|_| y > 0.0) {
                None => Jet1::variable(c, 0) * term,
                Some(distribution) => {
                    let x = y / c;
                    let crps = distribution.crps(x);
                    let (slope, curvature) =
                        (crps - x * (2.0 * distribution.cdf(x) - 1.0), 2.0 * distribution.density(x) * x * x / c);
                    Jet1 { value: c * crps, gradient: [slope], hessian: [curvature] }
                }
            };
    }
}

/// Adds one case's terms for normal components. Both kinds of term follow from E|X − y|, since the difference of two
/// normals is normal.
fn add_of_normals(distributions: &[Parametric], y: f64, c: f64, sums: &mut [Jet1]) {
    let c = Jet1::variable(c, 0);
    let normal = |i: usize| {
        if let Parametric::Normal(distribution) = distributions[i] { distribution } else { Normal { mean: y, sd: 1.0 } }
    };
    let term = |mean: f64, variance: f64, sds: f64| {
        Normal { mean: mean.into(), sd: c * variance.sqrt() }.mean_distance(0.0) - c * (sds * FRAC_1_SQRT_PI)
    };
    let own = (0..distributions.len())
        .map(normal)
        .map(|distribution| term(distribution.mean - y, distribution.sd.square(), distribution.sd));
    let distances = pairs(distributions.len())
        .map(|(i, j)| (normal(i), normal(j)))
        .map(|(g, h)| term(g.mean - h.mean, g.sd.square() + h.sd.square(), g.sd + h.sd));
    sums.iter_mut().zip(own.chain(distances)).for_each(|(sum, term)| *sum = *sum + term);
}

/// Adds the cases' terms at c, interpolated between the tables by Lagrange's polynomial in ln c.
fn add_interpolated(tables: &[Terms], cases: &[usize], c: f64, sums: &mut [Jet1]) {
    let ln_c = Jet1::variable(c, 0).ln();
    for (terms, own) in tables.iter().zip(LN_FACTORS) {
        let others = LN_FACTORS.into_iter().filter(|&other| other != own);
        let share = others.fold(Jet1::from(1.0), |share, other| share * (ln_c - other) * (1.0 / (own - other)));
        for (k, sum) in sums.iter_mut().enumerate() {
            *sum = *sum + share * cases.iter().map(|&case| terms.of(case)[k]).sum::<f64>();
        }
    }
}
