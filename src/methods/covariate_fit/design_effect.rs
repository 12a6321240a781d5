//! How many cases of one date tell as much about a covariate as one independent case would.
//!
//! This is Moulton's factor. It is large where stations share both their errors and the covariate, as gauges under one
//! grid point do, and 1 where either is each station's own.

use crate::math::{dot, sum};
use crate::methods::training::Cases;

pub(crate) struct DesignEffect {
    /// The number of cases on each date.
    dates: Vec<usize>,
    /// The correlation of the errors within a date.
    correlation: f64,
}

impl DesignEffect {
    /// Takes one error for each of the rows.
    pub fn new(cases: &Cases, rows: &[usize], errors: &[f64]) -> Self {
        let dates = rows.chunk_by(|&a, &b| cases.days[a] == cases.days[b]).map(<[usize]>::len).collect();
        let mut effect = Self { dates, correlation: 0.0 };
        effect.correlation = effect.correlation_within_dates(errors);
        effect
    }

    /// The design effect of a covariate with these values in the rows.
    pub fn factor(&self, values: &[f32]) -> f64 {
        let shared = self.pairs() / values.len() as f64 * self.correlation;
        if shared > 0.0 { 1.0 + shared * self.correlation_within_dates(values) } else { 1.0 }
    }

    /// The ordered pairs of cases that share a date.
    fn pairs(&self) -> f64 {
        self.dates.iter().map(|&count| count as f64 * (count - 1) as f64).sum()
    }

    fn correlation_within_dates<T: Copy + Into<f64>>(&self, values: &[T]) -> f64 {
        let centre = sum(values) / values.len() as f64;
        let gaps: Vec<f64> = values.iter().map(|&value| value.into() - centre).collect();
        let (squares, mut rest) = (dot(&gaps, &gaps), &gaps[..]);
        let sums = self.dates.iter().filter_map(|&count| rest.split_off(..count)).map(sum);
        let products = sums.map(|sum| sum * sum).sum::<f64>() - squares;
        let scale = self.pairs() * squares / values.len() as f64;
        if scale > 0.0 { (products / scale).clamp(0.0, 1.0) } else { 0.0 }
    }
}
