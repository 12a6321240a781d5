//! The raw ensemble as a forecast: the empirical CDF of the members present.

use crate::math::sample::{mean, mean_difference, quantile, quantiles_of_others, sorted};

pub(crate) struct Ensemble {
    /// The members are sorted, and there is at least one.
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

    pub fn quantile(&self, p: f64) -> f64 {
        quantile(&self.members, p)
    }

    pub fn crps(&self, y: f64) -> f64 {
        self.mean_error(y) - 0.5 * mean_difference(&self.members)
    }

    /// The CRPS that infinitely many such members would score on average. For a single member it is the absolute error.
    pub fn fair_crps(&self, y: f64) -> f64 {
        let count = self.members.len() as f64;
        self.mean_error(y) - 0.5 * mean_difference(&self.members) * count / (count - 1.0).max(1.0)
    }

    pub fn crps_above(&self, threshold: f64, y: f64) -> f64 {
        Self::new(self.members.iter().map(|member| member.max(threshold))).crps(y.max(threshold))
    }

    /// The chances of an observation below and above the quantile at `level`, if the observation is exchangeable with
    /// the members. Each value takes its turn as the observation, which allows for ties, such as dry members.
    pub fn chances_beyond(&self, level: f64, y: f64) -> [f64; 2] {
        let mut all = self.members.clone();
        all.insert(self.counts(y)[0], y);
        let mut counts = [0.0; 2];
        for (&own, quantile) in all.iter().zip(quantiles_of_others(&all, level)) {
            counts[0] += f64::from(own < quantile);
            counts[1] += f64::from(own > quantile);
        }
        counts.map(|count| count / all.len() as f64)
    }

    /// How far a member lies from the median of the others, on average.
    pub fn expected_error(&self) -> f64 {
        if self.members.len() == 1 {
            return 0.0;
        }
        mean(self.members.iter().zip(quantiles_of_others(&self.members, 0.5)).map(|(own, median)| (own - median).abs()))
    }

    fn mean_error(&self, y: f64) -> f64 {
        mean(self.members.iter().map(|member| (member - y).abs()))
    }
}
