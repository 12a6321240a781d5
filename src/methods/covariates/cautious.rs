//! What stands in for a model that has too little to learn from: the ensemble mean, moved by its mean error and
//! widened.

use super::model::Cases;
use crate::distribution::StoredDistribution;
use crate::math::sample::{covariance, mean};

/// The spread where past and forecast are all zero, and nothing tells the unit.
const LAST_RESORT_SPREAD: f64 = 0.1;
/// After a window on the lower bound, this many spreads leave a dry ensemble a chance of rain of about 2%.
const DRY_OFFSET: f64 = 4.0;

pub(crate) struct Cautious {
    bias: f64,
    spread: f64,
    is_dry: bool,
}

impl Cautious {
    pub fn new(cases: Cases, rows: &[usize]) -> Self {
        let observed = cases.scaled_observations(rows);
        let errors: Vec<f64> = rows.iter().zip(&observed).map(|(&row, y)| y - cases.covariates.means()[row]).collect();
        let spread = (covariance(&observed, &observed) + covariance(&errors, &errors)).sqrt() / 2.0;
        let is_dry = rows.iter().all(|&row| cases.observations[row] == cases.bounds.low);
        Self { bias: mean(errors), spread: if spread > 1e-9 * mean(observed).abs() { spread } else { 0.0 }, is_dry }
    }

    pub fn distribution(&self, cases: Cases, row: usize) -> StoredDistribution {
        let forecast = cases.covariates.means()[row];
        let height = if cases.bounds.starts_at_zero() { 0.2 * forecast } else { 0.0 };
        let spread = [self.spread.max(height), self.bias.abs()].into_iter().find(|&spread| spread > 1e-30);
        let spread = spread.unwrap_or(LAST_RESORT_SPREAD);
        let location = forecast + self.bias - if self.is_dry { DRY_OFFSET * spread } else { 0.0 };
        cases.scale().logistic(location, spread)
    }
}
