//! The Diebold-Mariano test of equal mean scores.

use super::uncertainty::Period;
use crate::math::normal;
use crate::math::sample::mean;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Test {
    /// The statistic has the sign of the mean difference.
    pub statistic: f64,
    /// Whether the plain variance was not positive, so that Bartlett's weights were used.
    pub uses_bartlett: bool,
}

impl Test {
    /// The two-sided p-value.
    pub fn p_value(&self) -> f64 {
        2.0 * normal::cdf(-self.statistic.abs())
    }
}

/// Tests score differences of forecasts issued `lag` days ahead. `keys` gives each one's day and station, in rising
/// order; autocovariances pair a station with itself. Differences that do not vary give no test.
pub(crate) fn test(differences: &[f64], keys: &[(i32, u32)], lag: i32) -> Option<Test> {
    let (centre, count) = (mean(differences.iter().copied()), differences.len() as f64);
    let autocovariance = |days: i32| {
        let (mut sum, mut later) = (0.0, 0);
        for (&(day, station), difference) in keys.iter().zip(differences) {
            while keys.get(later).is_some_and(|&key| key < (day + days, station)) {
                later += 1;
            }
            if keys.get(later) == Some(&(day + days, station)) {
                sum += (difference - centre) * (differences[later] - centre);
            }
        }
        sum / count
    };
    let own = autocovariance(0);
    if differences.len() < 2 || own <= 1e-24 * centre * centre {
        return None;
    }
    let lagged: Vec<f64> = (1..lag).map(autocovariance).collect();
    let plain = own + 2.0 * lagged.iter().sum::<f64>();
    let tapered =
        own + 2.0 * lagged.iter().zip(1..).map(|(term, k)| term * (1.0 - f64::from(k) / f64::from(lag))).sum::<f64>();
    let uses_bartlett = plain <= 1e-12 * own;
    let variance = if uses_bartlett { tapered } else { plain };
    (variance > 0.0).then(|| Test { statistic: centre * (count / variance).sqrt(), uses_bartlett })
}

/// The same test on the mean difference of each date.
pub(crate) fn test_by_dates(differences: &[f64], period: &Period, lag: i32) -> Option<Test> {
    let sums = period.daily_sums(differences);
    let means: Vec<f64> = sums.iter().zip(&period.counts).map(|(sum, count)| sum / count).collect();
    let keys: Vec<(i32, u32)> = period.days.iter().map(|&day| (day, 0)).collect();
    test(&means, &keys, lag)
}

/// The first score less the second. Scores that differ by rounding alone count as identical.
pub(crate) fn difference(first: f64, second: f64) -> f64 {
    if (first - second).abs() <= 1e-12 * first.abs().max(second.abs()) { 0.0 } else { first - second }
}

/// Which of several p-values are significant at `level` for them all together, by Holm's method.
pub(crate) fn holm(p_values: &[f64], level: f64) -> Vec<bool> {
    let sorted = crate::math::sample::sorted(p_values.iter().copied());
    let first_kept = sorted.iter().enumerate().find(|(k, p)| **p > level / (sorted.len() - k) as f64);
    p_values.iter().map(|p| first_kept.is_none_or(|(_, kept)| p < kept)).collect()
}
