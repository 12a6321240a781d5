//! The CRPS as miscalibration, less discrimination, plus uncertainty.
//!
//! The CRPS is twice the quantile loss, averaged over all levels. At each of a few levels, isotonic regression turns the
//! forecast quantiles into calibrated ones. What that gains is the miscalibration.

use super::case::quantile_loss;
use super::event::Split;
use crate::math::random::Stream;
use crate::math::sample::{mean, mean_difference, sorted};
use std::collections::BinaryHeap;

/// The levels are the middles of so many equal shares of probability.
pub(crate) const LEVELS: usize = 20;
/// The miscalibration of more cases than this is taken from a sample of about this size.
const MOST_CASES: usize = 30_000;

/// Splits a mean CRPS, given each case's quantiles at the [`LEVELS`] and its observation. There must be some case.
pub(crate) fn split(crps: f64, cases: &[(&[f32], f64)]) -> Split {
    let uncertainty = 0.5 * mean_difference(&sorted(cases.iter().map(|&(_, y)| y)));
    let (share, mut stream) = (MOST_CASES as f64 / cases.len() as f64, Stream::new(0, &[]));
    let sample: Vec<_> = cases.iter().filter(|_| stream.uniform() < share).collect();
    let gain_at = |index: usize| {
        let pairs = sample.iter().map(|&&(quantiles, y)| (f64::from(quantiles[index]), y)).collect();
        gain_of_recalibrating((index as f64 + 0.5) / LEVELS as f64, pairs)
    };
    // A constant forecast is among the recalibrations, so they gain at least what it would.
    let miscalibration = (2.0 * mean((0..LEVELS).map(gain_at))).max(crps - uncertainty).clamp(0.0, crps);
    Split { miscalibration, discrimination: (uncertainty + miscalibration - crps).max(0.0), uncertainty }
}

/// How much the best rising function of the forecast quantiles lowers their mean loss. Each pair is a quantile and its
/// observation.
fn gain_of_recalibrating(level: f64, mut pairs: Vec<(f64, f64)>) -> f64 {
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let groups: Vec<&[(f64, f64)]> = pairs.chunk_by(|a, b| a.0 == b.0).collect();
    let mut gain = 0.0;
    for (group, fitted) in groups.iter().zip(isotonic_quantiles(level, &groups)) {
        gain +=
            group.iter().map(|&(own, y)| quantile_loss(level, own, y) - quantile_loss(level, fitted, y)).sum::<f64>();
    }
    gain / pairs.len() as f64
}

/// An observation at which the slope of the summed loss rises by `weight`.
#[derive(PartialEq)]
struct Kink {
    at: f64,
    weight: f64,
}

impl Eq for Kink {}

impl PartialOrd for Kink {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Kink {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.at.total_cmp(&other.at)
    }
}

/// The rising values, one for each group, with the least quantile loss. As a function of an upper limit on the last
/// value, the least loss so far is convex and falling, and the heap holds its kinks.
fn isotonic_quantiles(level: f64, groups: &[&[(f64, f64)]]) -> Vec<f64> {
    let mut kinks = BinaryHeap::new();
    let mut fitted = Vec::with_capacity(groups.len());
    for group in groups {
        kinks.extend(group.iter().map(|&(_, y)| Kink { at: y, weight: 1.0 }));
        // Beyond the last kink the loss now rises at this slope, which taking kinks off the top brings back to zero.
        let mut slope = (1.0 - level) * group.len() as f64;
        while let Some(top) = kinks.pop() {
            if top.weight > slope {
                fitted.push(top.at);
                kinks.push(Kink { weight: top.weight - slope, ..top });
                break;
            }
            slope -= top.weight;
        }
    }
    for group in (1..fitted.len()).rev() {
        fitted[group - 1] = f64::min(fitted[group - 1], fitted[group]);
    }
    fitted
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distribution::Family;
    use crate::distribution::tests::assert_close;
    use crate::math::normal::{self, FRAC_1_SQRT_PI};

    #[test]
    fn no_rising_choice_of_observations_has_a_lower_loss() {
        let mut stream = Stream::new(3, &[]);
        for level in [0.1, 0.5, 0.775] {
            let pairs: Vec<(f64, f64)> = (0..12).map(|_| (stream.below(4) as f64, stream.normal())).collect();
            let loss = |of: &dyn Fn(f64) -> f64| mean(pairs.iter().map(|&(own, y)| quantile_loss(level, of(own), y)));
            let choices = (0..12usize.pow(4)).map(|code| [1, 12, 144, 1728].map(|place| pairs[code / place % 12].1));
            let least = choices.filter(|values| values.is_sorted()).map(|values| loss(&|own| values[own as usize]));
            let expected = loss(&|own| own) - least.fold(f64::INFINITY, f64::min);
            assert_close(gain_of_recalibrating(level, pairs.clone()), expected, 1e-12, level);
        }
    }

    /// The truth is normal with a standard deviation of 1 about a signal with one of 2.
    #[test]
    fn a_bias_is_all_miscalibration_and_leaves_the_discrimination() {
        for bias in [0.0, 1.0] {
            let mut stream = Stream::new(4, &[]);
            let signals: Vec<f64> = (0..20_000).map(|_| 2.0 * stream.normal()).collect();
            let drawn: Vec<(f64, f64)> =
                signals.iter().map(|signal| (signal + bias, signal + stream.normal())).collect();
            let quantile =
                |centre: f64, index: usize| (centre + normal::quantile((index as f64 + 0.5) / LEVELS as f64)) as f32;
            let quantiles: Vec<[f32; LEVELS]> =
                drawn.iter().map(|&(centre, _)| std::array::from_fn(|index| quantile(centre, index))).collect();
            let cases: Vec<(&[f32], f64)> = quantiles.iter().zip(&drawn).map(|(own, &(_, y))| (&own[..], y)).collect();
            let crps =
                mean(drawn.iter().map(|&(centre, y)| Family::Normal.with_parameters([centre, 1.0, 0.0]).crps(y)));
            let found = split(crps, &cases);
            assert_close(found.uncertainty, 5f64.sqrt() * FRAC_1_SQRT_PI, 0.02, bias);
            assert_close(found.discrimination, (5f64.sqrt() - 1.0) * FRAC_1_SQRT_PI, 0.02, bias);
            assert_close(found.miscalibration, crps - FRAC_1_SQRT_PI, 0.02, bias);
        }
    }
}
