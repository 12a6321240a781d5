//! The raw ensemble as a forecast: the empirical CDF of the members present.

use crate::math::sample::{mean, mean_difference, quantile, sorted};

pub(crate) struct Ensemble {
    /// Sorted, and never empty.
    pub members: Vec<f64>,
}

impl Ensemble {
    pub fn new(members: impl IntoIterator<Item = f64>) -> Self {
        Self { members: sorted(members.into_iter().filter(|member| !member.is_nan())) }
    }

    /// How many members lie below x, and how many at or below it.
    pub fn counts(&self, x: f64) -> [usize; 2] {
        [self.members.partition_point(|&member| member < x), self.members.partition_point(|&member| member <= x)]
    }

    pub fn cdf(&self, x: f64) -> f64 {
        self.counts(x)[1] as f64 / self.members.len() as f64
    }

    pub fn quantile(&self, p: f64) -> f64 {
        quantile(&self.members, p)
    }

    pub fn crps(&self, y: f64) -> f64 {
        self.mean_error(y) - 0.5 * mean_difference(&self.members)
    }

    /// What infinitely many such members would score on average. One member has only its error.
    pub fn fair_crps(&self, y: f64) -> f64 {
        let count = self.members.len() as f64;
        self.mean_error(y) - 0.5 * mean_difference(&self.members) * count / (count - 1.0).max(1.0)
    }

    pub fn crps_above(&self, threshold: f64, y: f64) -> f64 {
        Self::new(self.members.iter().map(|member| member.max(threshold))).crps(y.max(threshold))
    }

    fn mean_error(&self, y: f64) -> f64 {
        mean(self.members.iter().map(|member| (member - y).abs()))
    }
}
