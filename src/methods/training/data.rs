//! What a method is given to learn from, and to forecast.

use super::block_fits::BlockFits;
use super::rules::TrainingRules;
use crate::data::{Dataset, Day, Shared, Variable};
use crate::distribution::{Bounds, Family, Gaps, Parametric};
use crate::methods::features::{Features, Predictors, Scale};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

/// Consecutive cases without their observations, oldest first. Rows count from the first of them.
#[derive(Serialize, Deserialize)]
pub(crate) struct Cases {
    pub variable: Variable,
    pub bounds: Bounds,
    pub days: Vec<Day>,
    pub stations: Vec<u32>,
    pub features: Features,
    /// The rows that the method cannot forecast, in rising order.
    pub gaps: Vec<usize>,
}

impl Cases {
    /// Takes a range of a dataset's cases. The features are those of that range, and `is_forecast` tells of each
    /// case whether the method can forecast it.
    pub fn new(
        dataset: &Dataset,
        cases: Range<usize>,
        features: Features,
        is_forecast: impl Fn(usize) -> bool,
    ) -> Self {
        Self {
            gaps: (0..cases.len()).filter(|row| !is_forecast(cases.start + row)).collect(),
            variable: dataset.treated_as(),
            bounds: dataset.bounds,
            days: dataset.days[cases.clone()].to_vec(),
            stations: dataset.stations[cases].to_vec(),
            features,
        }
    }

    pub fn is_gap(&self, row: usize) -> bool {
        self.gaps.binary_search(&row).is_ok()
    }

    pub fn scale(&self) -> Scale {
        Scale::of(self.variable)
    }
}

/// All that the fits of one block of dates need: the cases from the block's first window to its last forecast.
#[derive(Serialize, Deserialize)]
pub(crate) struct TrainingData {
    pub rules: TrainingRules,
    /// The number of the first row among the dataset's cases.
    pub first_case: usize,
    pub cases: Cases,
    /// A fit may look at the observations of its window alone. One that is missing, or not to be learnt from, is NaN.
    pub observations: Vec<f64>,
    /// The means of all members, from which stations are clustered. They are left out where no clusters are formed.
    pub ensemble_means: Shared,
    pub targets: Vec<Target>,
    /// A pool's components, or the separate fits that a joint fit starts from.
    pub sources: Vec<Source>,
    /// The terms of the components' linear pool, block by block, if the method learns from them.
    pub terms: Vec<Arc<BlockTerms>>,
}

/// A date to forecast.
#[derive(Serialize, Deserialize)]
pub(crate) struct Target {
    /// Its number among the dataset's dates.
    pub date: usize,
    pub day: Day,
    pub rows: Range<usize>,
    /// The rows that its fit may learn from.
    pub training: Range<usize>,
}

/// Another method that a fit builds on.
#[derive(Serialize, Deserialize)]
pub(crate) struct Source {
    pub id: String,
    /// Its fits, in as many consecutive blocks as are needed.
    pub blocks: Vec<Arc<BlockFits>>,
    /// The rows that it cannot forecast, in rising order. Only the plug-in pool is told.
    pub gaps: Vec<usize>,
    /// This is given to the plug-in pool for each component that is an EMOS distribution.
    pub in_sample: Option<InSample>,
}

/// What it takes to apply a component's coefficients to the training rows.
#[derive(Serialize, Deserialize)]
pub(crate) struct InSample {
    pub family: Family,
    pub predictors: Predictors,
    /// Whether the component minimised the CRPS over the pool's own cases, so that its training score is their mean.
    pub knows_mean_crps: bool,
}

/// The integrals that a linear pool learns from, for the cases of one block that all components forecast.
#[derive(Serialize, Deserialize)]
pub(crate) struct BlockTerms {
    pub first_case: usize,
    /// The number of terms of each case.
    pub width: usize,
    /// The terms case by case. They are zero where there is no observation.
    pub values: Vec<f32>,
    /// The components that each case lacks. Their terms mean nothing.
    pub gaps: Vec<Gaps>,
}

impl TrainingData {
    pub fn observations_at(&self, rows: &[usize]) -> Vec<f64> {
        rows.iter().map(|&row| self.observations[row]).collect()
    }

    /// The rows' observations on the variable's [`Scale`].
    pub fn scaled_observations(&self, rows: &[usize]) -> Vec<f64> {
        let scale = self.cases.scale();
        rows.iter().map(|&row| scale.apply(self.observations[row])).collect()
    }

    /// Whether the rows are as many as needed, and enough of their observations lie between the bounds.
    pub fn holds(&self, rows: &[usize], [cases, between_bounds]: [usize; 2]) -> bool {
        self.cases.bounds.holds(rows.iter().map(|&row| self.observations[row]), cases, between_bounds)
    }

    /// What a source forecast for a row, if it had begun by then and has no gap there.
    pub fn issued(&self, source: usize, row: usize) -> Option<Parametric> {
        self.block_of(source, row)?.distributions(self.first_case + row).next()
    }

    /// The block of a source's fits that holds a row, if the source had begun by then.
    pub fn block_of(&self, source: usize, row: usize) -> Option<&BlockFits> {
        let blocks = &self.sources[source].blocks;
        let begun = blocks.partition_point(|block| block.first_case <= self.first_case + row);
        blocks[..begun].last().map(Arc::as_ref)
    }

    /// The terms of a row, and the components that it lacks.
    pub fn terms_of(&self, row: usize) -> (&[f32], Gaps) {
        let case = self.first_case + row;
        let block = &self.terms[self.terms.partition_point(|block| block.first_case <= case) - 1];
        let position = case - block.first_case;
        (&block.values[position * block.width..][..block.width], block.gaps[position])
    }
}
