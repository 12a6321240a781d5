//! A forecast's weighted sample, gathered in bins, which spares sorting it.

use crate::distribution::{Bounds, WeightedSample};
use crate::math::sample::quantile;
use serde::{Deserialize, Serialize};

const BINS: usize = 256;

/// The bins of the residuals. Each holds at most 0.6% of the training residuals, and far less in the tails.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Bins {
    edges: Vec<f64>,
}

impl Bins {
    pub fn new(sorted_residuals: &[f64]) -> Self {
        let levels = (1..BINS).map(|k| k as f64 / BINS as f64).map(|t| t * t * (3.0 - 2.0 * t));
        Self { edges: levels.map(|level| quantile(sorted_residuals, level)).collect() }
    }

    pub fn place(&self, residual: f64) -> Residual {
        Residual { value: residual, bin: self.edges.partition_point(|&edge| edge < residual) as u8 }
    }
}

/// A model holds thousands, so each is stored as a pair without the names.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(from = "(f64, u8)", into = "(f64, u8)")]
pub(super) struct Residual {
    value: f64,
    bin: u8,
}

impl From<(f64, u8)> for Residual {
    fn from((value, bin): (f64, u8)) -> Self {
        Self { value, bin }
    }
}

impl From<Residual> for (f64, u8) {
    fn from(Residual { value, bin }: Residual) -> Self {
        (value, bin)
    }
}

pub(super) struct Tally {
    /// The value that the residuals are added to.
    centre: f64,
    bounds: Bounds,
    /// Each bin's sum of weights and its weighted sum of residuals, over the values that lie between the bounds.
    inside: [[f64; 2]; BINS],
    /// The weight on or beyond the lower and the upper bound.
    outside: [f64; 2],
}

impl Tally {
    pub fn new(centre: f64, bounds: Bounds) -> Self {
        Self { centre, bounds, inside: [[0.0; 2]; BINS], outside: [0.0; 2] }
    }

    #[inline(always)]
    pub fn add(&mut self, Residual { value, bin }: Residual, weight: f64) {
        let (at, [bin_weight, moment]) = (self.centre + value, &mut self.inside[usize::from(bin)]);
        if self.bounds.surround(at) {
            (*bin_weight, *moment) = (*bin_weight + weight, *moment + weight * value);
        } else {
            self.outside[usize::from(at >= self.bounds.high)] += weight;
        }
    }

    /// Returns the sample between the bounds, with each bin at its mean, and the shares of all weight that lie on the
    /// lower and the upper bound.
    pub fn sample(&self) -> (WeightedSample, [f64; 2]) {
        let (mut weighted, mut count, mut total) = (vec![(0.0, 0.0); BINS + 1], 0, self.outside[0] + self.outside[1]);
        // Which bins are empty is random, so a branch would often be mispredicted.
        for &[weight, moment] in &self.inside {
            weighted[count] = (moment, weight);
            count += usize::from(weight > 0.0);
        }
        weighted.truncate(count.max(1));
        // Only an absurd model has no value between the bounds. Its forecast is refused afterwards.
        weighted[0].1 = weighted[0].1.max(f64::MIN_POSITIVE);
        for (value, weight) in &mut weighted {
            *value = self.centre + *value / *weight;
            total += *weight;
        }
        (WeightedSample::of_sorted(weighted), self.outside.map(|weight| weight / total))
    }
}
