//! A backtest's scenarios: its calibrated quantiles in the order of the raw members.

use super::backtest::Backtest;
use crate::math::random::{Stream, tag};
use crate::verify::scenarios::in_order_of;

impl Backtest {
    /// A common case's scenarios under the method that the settings name, once its quantiles are measured.
    pub fn scenarios(&self, case: usize) -> Option<Vec<f64>> {
        Some(self.couple(case, self.even_quantiles(case)?))
    }

    /// Gives one value for each member, and NaN for one that is missing.
    pub fn couple(&self, case: usize, quantiles: &[f32]) -> Vec<f64> {
        let mut members = in_order_of(&self.dataset().members_as_read(case), quantiles, &mut self.stream(case, "ties"));
        members.iter_mut().for_each(|member| *member = self.dataset().bounds.clamp(*member));
        members
    }

    /// A case's own random stream, whatever else is in the study.
    pub fn stream(&self, case: usize, purpose: &str) -> Stream {
        let tags =
            [tag(purpose), self.issue(case) as u64, self.dataset().minutes(case) as u64, tag(self.station(case))];
        Stream::new(self.settings().seed, &tags)
    }
}
