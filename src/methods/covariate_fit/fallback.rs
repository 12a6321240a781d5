//! What stands in for a model that has too little to learn from: the ensemble mean, moved by its mean error and
//! widened.

use crate::distribution::StoredDistribution;
use crate::math::sample::{covariance, mean};
use crate::methods::training::{Cases, TrainingData};
use serde::{Deserialize, Serialize};

/// The spread where past and forecast are all zero, and nothing tells the unit.
const LAST_RESORT_SPREAD: f64 = 0.1;
/// After a window on the lower bound, this many spreads leave a dry ensemble a chance of rain of about 2%.
const DRY_OFFSET: f64 = 4.0;

/// The spread of a forecast that starts at zero is at least this share of the ensemble mean.
const LEAST_RELATIVE_SPREAD: f64 = 0.2;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Fallback {
    bias: f64,
    spread: f64,
    /// Whether every observation of the window lay on the lower bound.
    is_dry: bool,
}

impl Fallback {
    pub(super) fn new(data: &TrainingData, rows: &[usize]) -> Self {
        let observed = data.scaled_observations(rows);
        let means = data.cases.features.covariates.means();
        let errors: Vec<f64> = rows.iter().zip(&observed).map(|(&row, y)| y - means[row]).collect();
        let spread = (covariance(&observed, &observed) + covariance(&errors, &errors)).sqrt() / 2.0;
        let is_dry = rows.iter().all(|&row| data.observations[row] == data.cases.bounds.low);
        Self { bias: mean(errors), spread: if spread > 1e-9 * mean(observed).abs() { spread } else { 0.0 }, is_dry }
    }

    pub(super) fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution> {
        rows.iter().map(|&row| self.distribution(cases, row)).collect()
    }

    fn distribution(&self, cases: &Cases, row: usize) -> StoredDistribution {
        let forecast = cases.features.covariates.means()[row];
        let least = if cases.bounds.starts_at_zero() { LEAST_RELATIVE_SPREAD * forecast } else { 0.0 };
        let spread = [self.spread.max(least), self.bias.abs()].into_iter().find(|&spread| spread > 1e-30);
        let spread = spread.unwrap_or(LAST_RESORT_SPREAD);
        let location = forecast + self.bias - if self.is_dry { DRY_OFFSET * spread } else { 0.0 };
        cases.scale().logistic(location, spread)
    }
}
