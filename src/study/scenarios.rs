//! A backtest's scenarios: its calibrated quantiles in the order of the raw members.

use super::backtest::Backtest;
use crate::math::random::Stream;
use crate::verify::scenarios::coupled;

impl Backtest {
    /// A common case's scenarios under the method that the settings name, once its quantiles are measured.
    pub fn scenarios(&self, case: usize) -> Option<Vec<f64>> {
        Some(self.couple(case, self.even_quantiles(case)?))
    }

    /// Gives one value for each member, and NaN for one that is missing.
    pub fn couple(&self, case: usize, quantiles: &[f32]) -> Vec<f64> {
        coupled(self.dataset(), case, quantiles, &mut self.stream(case, "ties"))
    }

    /// A case's own random stream, whatever else is in the study.
    pub fn stream(&self, case: usize, purpose: &str) -> Stream {
        self.dataset().stream(case, self.lead_hours(), self.settings().seed, purpose)
    }
}
