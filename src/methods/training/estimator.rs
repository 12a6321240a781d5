//! The three traits that a method implements.

use super::data::{Cases, Target, TrainingData};
use super::rules::TrainingSet;
use super::summary::Summary;
use crate::distribution::{Blend, StoredDistribution};
use std::ops::Range;

/// A method with its hyperparameters, before it has seen any data.
pub(crate) trait Estimator {
    type Model: FittedModel;

    /// Prepares to learn from `rows`, which are the observed rows of one set of stations, oldest first.
    fn learner<'a>(
        &'a self,
        data: &'a TrainingData,
        set: TrainingSet,
        rows: &'a [usize],
    ) -> impl Learner<Model = Self::Model>;
}

/// Fits one window of its rows after another, and may reuse the work of the last. A window is a range of positions
/// among the learner's rows.
pub(crate) trait Learner {
    type Model;

    /// Whether the window is large enough to be preferred to the whole region's.
    fn is_ample(&self, window: Range<usize>) -> bool;

    /// Fits the model for a target date. `previous` is the model of this learner's last fit, to start from.
    fn fit(&mut self, window: Range<usize>, target: &Target, previous: Option<Self::Model>) -> (Self::Model, Summary);
}

/// All that a fit has learnt. A case's forecast is the blend of the model's own distributions and its components'.
pub(crate) trait FittedModel {
    /// The model's own distributions for these rows, the same number for each. A pool has none.
    fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution>;

    /// Whether it can be applied to cases with these features. A model from a file may hold anything.
    fn suits(&self, cases: &Cases) -> bool;

    /// How a case's distributions are combined.
    fn blend(&self) -> Blend {
        Blend::linear(vec![1.0])
    }

    /// The model's own distributions row by row. A gap has none, and those of a site with few observations are corrected.
    fn predict_each(&self, cases: &Cases, rows: &[usize]) -> Vec<Vec<StoredDistribution>> {
        let forecast: Vec<usize> = rows.iter().copied().filter(|&row| !cases.is_gap(row)).collect();
        if forecast.is_empty() {
            return vec![Vec::new(); rows.len()];
        }
        let mut distributions = self.predict(cases, &forecast).into_iter();
        let each = distributions.len() / forecast.len();
        let of_row = |&row: &usize| {
            let own = distributions.by_ref().take(if cases.is_gap(row) { 0 } else { each });
            match cases.features.correction(row) {
                Some(correction) => own.map(|own| correction.apply(own, cases.scale(), cases.bounds)).collect(),
                None => own.collect(),
            }
        };
        rows.iter().map(of_row).collect()
    }
}

/// The model of a pool is its blend.
impl FittedModel for Blend {
    fn predict(&self, _: &Cases, _: &[usize]) -> Vec<StoredDistribution> {
        Vec::new()
    }

    fn suits(&self, _: &Cases) -> bool {
        true
    }

    fn blend(&self) -> Blend {
        self.clone()
    }
}
