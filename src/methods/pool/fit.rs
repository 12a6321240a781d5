//! The interface of a way of pooling, and what the searches for its weights share.

use crate::distribution::Blend;
use crate::math::newton::{Parameter, Problem};
use crate::math::random::Stream;
use crate::methods::training::{ChainDiagnostics, Status, Summary, TrainingData};
use std::ops::Range;

/// A narrower set than the region needs this many cases, and this many of them between the bounds. So does an early
/// pool, to leave its equal weights.
pub(super) const AMPLE: [usize; 2] = [20, 8];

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
    /// The coefficients other than the weights.
    pub parameters: Vec<(String, f64)>,
    pub chain: Option<ChainDiagnostics>,
}

impl PoolFit {
    pub(super) fn new(blend: Blend, training_score: f64, converged: bool) -> Self {
        let training_score = Some(training_score).filter(|score| score.is_finite());
        Self { blend, training_score, converged, parameters: Vec::new(), chain: None }
    }

    pub(super) fn with(mut self, name: impl Into<String>, value: f64) -> Self {
        self.parameters.push((name.into(), value));
        self
    }

    /// The pool's model and summary. The coefficient `weight` is the first component's. Each component's weight is named
    /// as well if there are more than two, or if `names_each` asks for it.
    pub(super) fn into_model(self, data: &TrainingData, names_each: bool) -> (Blend, Summary) {
        let weights = self.blend.weights();
        let mut parameters = vec![("weight".to_owned(), weights[0])];
        if names_each || weights.len() > 2 {
            parameters.extend(data.sources.iter().map(|source| format!("weight_{}", source.id)).zip(weights));
        }
        parameters.extend(self.parameters);
        let summary = Summary::new(Status::of_search(self.converged), self.training_score, parameters);
        (self.blend, Summary { chain: self.chain, ..summary })
    }
}

pub(crate) fn equal_weights(count: usize) -> Vec<f64> {
    vec![1.0 / count as f64; count]
}

/// A search over the components' weights, followed by further parameters.
pub(super) fn weights_and(components: usize, further: &[Parameter], tolerance: f64) -> Problem {
    let parameters = [&vec![Parameter::WEIGHT; components][..], further].concat();
    Problem { parameters, simplices: vec![0..components; 1], tolerance: tolerance.max(1e-200) }
}

/// Moves weights and positive factors toward the plain pool, as if `shrinkage` further cases had asked for it.
pub(super) fn shrink(point: &mut [f64], plain_weights: &[f64], cases: usize, shrinkage: f64) {
    let kept = cases as f64 / (cases as f64 + shrinkage);
    let (weights, factors) = point.split_at_mut(plain_weights.len());
    weights.iter_mut().zip(plain_weights).for_each(|(weight, plain)| *weight = plain + kept * (*weight - plain));
    factors.iter_mut().for_each(|factor| *factor = libm::pow(*factor, kept));
}
