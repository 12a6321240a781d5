//! The methods that learn nothing: a forecast as the files give it, and the equal pool of such forecasts.

use super::training::{Cases, Estimator, FittedModel, Learner, Status, Summary, Target, TrainingData, TrainingSet};
use crate::distribution::{Blend, StoredDistribution};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// It hands on the distributions that come as its features, and is its own model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct AsGiven;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct EqualPool;

/// A learner that gives the same model whatever the window.
struct Constant<M>(M);

impl<M: Clone> Learner for Constant<M> {
    type Model = M;

    fn is_ample(&self, _: Range<usize>) -> bool {
        true
    }

    fn fit(&mut self, _: Range<usize>, _: &Target, _: Option<M>) -> (M, Summary) {
        (self.0.clone(), Summary::new(Status::Converged, None, Vec::new()))
    }
}

impl Estimator for AsGiven {
    type Model = Self;

    fn learner<'a>(&'a self, _: &'a TrainingData, _: TrainingSet, _: &'a [usize]) -> impl Learner<Model = Self> {
        Constant(Self)
    }
}

impl FittedModel for AsGiven {
    fn suits(&self, _: &Cases) -> bool {
        true
    }

    fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution> {
        let of_row = |&row: &usize| cases.features.given.as_ref()?.distribution(row, cases.variable, cases.bounds);
        rows.iter().filter_map(of_row).map(StoredDistribution::from).collect()
    }
}

impl Estimator for EqualPool {
    type Model = Blend;

    fn learner<'a>(&'a self, data: &'a TrainingData, _: TrainingSet, _: &'a [usize]) -> impl Learner<Model = Blend> {
        Constant(Blend::equal(data.sources.len()))
    }
}
