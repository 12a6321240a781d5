//! Ways of combining distributions. They know nothing of ensembles or dates.

pub(crate) mod bayesian;
mod beta;
mod beta_mixture;
mod likelihood;
mod linear;
mod nodes;
mod spread;
#[cfg(test)]
mod tests;

use crate::distribution::Blend;
pub(crate) use beta::BetaPool;
pub(crate) use beta_mixture::BetaMixture;
pub(crate) use likelihood::calm_bound;
pub(crate) use linear::{Integrator, Terms, best_pool};
pub(crate) use nodes::{Cdfs, Nodes};
pub(crate) use spread::SpreadPool;

use crate::distribution::{Bounds, Parametric};
use crate::math::newton::{Parameter, Problem};
use crate::math::random::Stream;
use std::ops::Range;

/// Past cases, oldest first: what the components forecast, and what was observed.
#[derive(Clone)]
pub(crate) struct History {
    pub components: usize,
    /// One row of components per case.
    pub distributions: Vec<Parametric>,
    pub observations: Vec<f64>,
    pub bounds: Bounds,
}

impl History {
    fn distributions(&self, case: usize) -> &[Parametric] {
        &self.distributions[case * self.components..][..self.components]
    }

    /// The least β of a beta transform that leaves the pool's CRPS finite.
    fn least_beta(&self) -> f64 {
        let families = self.distributions.iter().take(self.components).filter_map(Parametric::family);
        families.map(|family| family.link().least_beta).fold(0.0, f64::max)
    }

    fn cases(&self) -> impl Iterator<Item = (&[Parametric], f64)> {
        self.distributions.chunks(self.components).zip(self.observations.iter().copied())
    }
}

/// A way of pooling. It is fitted to one window of its history after another, and may start from the last fit.
pub(crate) trait Pool {
    fn fit(&mut self, window: Range<usize>, stream: &mut Stream) -> PoolFit;

    /// The further parameters at which it is the plain pool, if a window of a few cases could drive them wild.
    fn neutral_parameters(&self) -> Option<Vec<(String, f64)>> {
        None
    }
}

#[derive(Debug)]
pub(crate) struct PoolFit {
    pub blend: Blend,
    /// The mean CRPS over the window; the mean log score for pools that are fitted by likelihood.
    pub training_score: Option<f64>,
    pub converged: bool,
    /// Fitted numbers other than the weights.
    pub parameters: Vec<(String, f64)>,
    pub chain: Option<bayesian::Diagnostics>,
}

impl PoolFit {
    fn new(blend: Blend, training_score: f64, converged: bool) -> Self {
        let training_score = Some(training_score).filter(|score| score.is_finite());
        Self { blend, training_score, converged, parameters: Vec::new(), chain: None }
    }

    fn with(mut self, name: impl Into<String>, value: f64) -> Self {
        self.parameters.push((name.into(), value));
        self
    }
}

pub(crate) fn equal_weights(count: usize) -> Vec<f64> {
    vec![1.0 / count as f64; count]
}

/// A search over the components' weights, followed by further parameters.
fn weights_and(components: usize, further: &[Parameter], tolerance: f64) -> Problem {
    let parameters = [&vec![Parameter::WEIGHT; components][..], further].concat();
    Problem { parameters, simplices: vec![0..components; 1], tolerance: tolerance.max(1e-200) }
}

/// Moves weights and positive factors toward the plain pool, as if `shrinkage` further cases had asked for it.
fn shrink(point: &mut [f64], plain_weights: &[f64], cases: usize, shrinkage: f64) {
    let kept = cases as f64 / (cases as f64 + shrinkage);
    let (weights, factors) = point.split_at_mut(plain_weights.len());
    weights.iter_mut().zip(plain_weights).for_each(|(weight, plain)| *weight = plain + kept * (*weight - plain));
    factors.iter_mut().for_each(|factor| *factor = libm::pow(*factor, kept));
}
