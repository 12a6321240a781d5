//! The lessons' experiments, one file each. All run the engine on simulated cases whose truth is known.
//!
//! An experiment follows from its seed and its knobs alone, so a link replays it. More days or more steps extend what
//! fewer showed.

pub(crate) mod averaging;
pub(crate) mod bmc;
pub(crate) mod crps;
pub(crate) mod dry;
pub(crate) mod emos;
pub(crate) mod order;
pub(crate) mod pooling;
pub(crate) mod ranks;
mod regression;
pub(crate) mod significance;

use crate::distribution::{Normal, Parametric};

/// Returns `steps + 1` evenly spaced points from `low` to `high`.
pub(crate) fn grid([low, high]: [f64; 2], steps: usize) -> Vec<f64> {
    (0..=steps).map(|step| low + (high - low) * step as f64 / steps as f64).collect()
}

/// How many of the positions fall in each of `bins` equal parts of the unit interval.
pub(crate) fn counts(positions: &[f64], bins: usize) -> Vec<f64> {
    let mut counts = vec![0.0; bins];
    positions.iter().for_each(|position| counts[((position * bins as f64) as usize).min(bins - 1)] += 1.0);
    counts
}

/// The share of the values that pass the test.
pub(crate) fn share(values: &[f64], test: impl Fn(f64) -> bool) -> f64 {
    crate::math::sample::mean(values.iter().map(|&value| f64::from(test(value))))
}

fn normal(mean: f64, sd: f64) -> Parametric {
    Parametric::Normal(Normal { mean, sd })
}

/// Pearson's statistic for ten bins, which uniform PITs keep below `FLAT` in all but one sample in a thousand.
#[cfg(test)]
fn unevenness(pits: &[f64]) -> f64 {
    let expected = pits.len() as f64 / 10.0;
    counts(pits, 10).iter().map(|count| (count - expected).powi(2) / expected).sum()
}

#[cfg(test)]
const FLAT: f64 = 27.9;
