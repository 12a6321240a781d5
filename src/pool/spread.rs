//! The spread-adjusted linear pool. Stretching changes the linear pool's terms in closed form, so the search
//! integrates nothing.

use super::linear::{Terms, add_score, pairs};
use super::{Blend, History, Pool, PoolFit, Stretch, shrink, weights_and};
use crate::distribution::{Law, Normal};
use crate::math::newton::{Expansion, Parameter};
use crate::math::normal::FRAC_1_SQRT_PI;
use crate::math::random::Stream;
use crate::math::rolling::Tracker;
use crate::math::{Jet1, Real};
use std::ops::Range;

const FACTOR: Parameter = Parameter::new(0.25, 4.0, 0.25);

pub(crate) struct SpreadPool {
    history: History,
    terms: Terms,
    shrinkage: f64,
    tracker: Tracker,
}

impl SpreadPool {
    pub fn new(history: History, shrinkage: f64) -> Self {
        Self { terms: Terms::new(&history), history, shrinkage, tracker: Tracker::default() }
    }
}

impl Pool for SpreadPool {
    fn neutral_parameters(&self) -> Option<Vec<(String, f64)>> {
        Some(vec![("c".into(), 1.0)])
    }

    fn fit(&mut self, window: Range<usize>, _: &mut Stream) -> PoolFit {
        let (history, terms, count) = (&self.history, &self.terms, self.history.components);
        let sum = |point: &[f64], cases: Range<usize>, total: &mut Expansion| {
            let mut sums = vec![Jet1::from(0.0); terms.width()];
            for case in cases {
                let (laws, y) = (history.laws(case), history.observations[case]);
                if history.is_non_negative {
                    add_about_zero(laws, y, terms.of(case), point[count], &mut sums);
                } else {
                    add_about_median(laws, y, point[count], &mut sums);
                }
            }
            add_score(&sums, &point[..count], total);
        };
        let (plain, cases) = (terms.fit(window.clone()), window.len() as f64);
        let problem = weights_and(count, &[FACTOR], 1e-9 * cases * plain.training_score.unwrap_or(1.0));
        let start = [plain.blend.weights(), vec![1.0]].concat();
        let Some(mut best) = self.tracker.minimise(&problem, window.clone(), &sum, |_| false, || vec![start]) else {
            return PoolFit { converged: false, ..plain }.with("c", 1.0);
        };
        if self.shrinkage > 0.0 {
            shrink(&mut best.point, &plain.blend.weights(), window.len(), self.shrinkage);
            best.expansion = Expansion::zero(count + 1);
            sum(&best.point, window, &mut best.expansion);
        }
        let c = best.point[count];
        let stretch = if history.is_non_negative { Stretch::AboutZero(c) } else { Stretch::AboutMedian(c) };
        let blend = Blend::Linear { weights: best.point[..count].to_vec(), stretch };
        PoolFit::new(blend, best.expansion.value / cases, best.converged).with("c", c)
    }
}

/// A stretched law scores c · CRPS(G, y/c), and its distances grow by c.
fn add_about_zero(laws: &[Law], y: f64, terms: &[f64], c: f64, sums: &mut [Jet1]) {
    for (k, (sum, &term)) in sums.iter_mut().zip(terms).enumerate() {
        *sum = *sum
            + match laws.get(k).filter(|_| y > 0.0) {
                None => Jet1::variable(c, 0) * term,
                Some(law) => {
                    let x = y / c;
                    let crps = law.crps(x);
                    let (slope, curvature) = (crps - x * (2.0 * law.cdf(x) - 1.0), 2.0 * law.density(x) * x * x / c);
                    Jet1 { value: c * crps, gradient: [slope], hessian: [curvature] }
                }
            };
    }
}

/// For normal laws both terms follow from E|X − y|, since the difference of two normals is normal.
fn add_about_median(laws: &[Law], y: f64, c: f64, sums: &mut [Jet1]) {
    let c = Jet1::variable(c, 0);
    let normal = |i: usize| if let Law::Normal(law) = laws[i] { law } else { Normal { mean: y, sd: 1.0 } };
    let term = |mean: f64, variance: f64, sds: f64| {
        Normal { mean: mean.into(), sd: c * variance.root() }.mean_distance(0.0) - c * (sds * FRAC_1_SQRT_PI)
    };
    let own = (0..laws.len()).map(normal).map(|law| term(law.mean - y, law.sd.square(), law.sd));
    let distances = pairs(laws.len())
        .map(|(i, j)| (normal(i), normal(j)))
        .map(|(g, h)| term(g.mean - h.mean, g.sd.square() + h.sd.square(), g.sd + h.sd));
    sums.iter_mut().zip(own.chain(distances)).for_each(|(sum, term)| *sum = *sum + term);
}
