//! Two forecasters who disagree, averaged by their chances and by their quantiles.
//!
//! The truth is normal with a standard deviation of 1, and each forecaster's centre misses its centre independently.

use super::normal;
use crate::distribution::{Blend, Combiner, Parametric};
use crate::learn::knob::Knob;
use crate::math::random::{Stream, tag};
use crate::math::sample::mean;

pub(crate) const KNOBS: [Knob; 3] = [
    Knob::new("confidence", "Spread, as a share of the right one", [0.3, 1.5], 0.01, 1.0),
    Knob::new("disagreement", "Each forecaster's own error (°C)", [0.0, 3.0], 0.05, 1.5),
    Knob::new("day", "Day", [1.0, 30.0], 1.0, 1.0),
];
pub(crate) const CASES: usize = 1000;
pub(crate) const CLIMATE: f64 = 15.0;

pub(crate) struct Case {
    pub forecasts: [Parametric; 2],
    pub observed: f64,
}

/// The linear pool and the quantile average, both with equal weights.
pub(crate) fn averages() -> [Combiner; 2] {
    [Blend::equal(2), Blend::Quantiles(vec![0.5; 2])].map(|blend| Combiner::new(&blend))
}

/// With a `confidence` of 1, each forecaster alone is calibrated.
pub(crate) fn simulate(seed: u32, [confidence, own_error]: [f64; 2], cases: usize) -> Vec<Case> {
    let mut stream = Stream::new(seed, &[tag("averaging")]);
    let spread = confidence * (1.0 + own_error * own_error).sqrt();
    let case = |index: usize| {
        let errors = [stream.normal(), stream.normal()];
        // The first day is shown first, and should show what disagreement does.
        let errors = if index == 0 { [-1.3, 1.3] } else { errors };
        Case {
            forecasts: errors.map(|error| normal(CLIMATE + own_error * error, spread)),
            observed: CLIMATE + stream.normal(),
        }
    };
    (0..cases).map(case).collect()
}

/// An average's PITs, and its mean CRPS.
pub(crate) fn verify(cases: &[Case], average: &Combiner) -> (Vec<f64>, f64) {
    let of_case = |case: &Case| {
        let forecast = average.forecast(&case.forecasts);
        (forecast.cdf(case.observed), forecast.crps(case.observed))
    };
    let (pits, scores): (Vec<f64>, Vec<f64>) = cases.iter().map(of_case).unzip();
    (pits, mean(scores))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::experiments::{FLAT, unevenness};

    #[test]
    fn quantiles_win_for_calibrated_forecasters_and_chances_for_overconfident_ones() {
        let scores = |confidence| averages().map(|average| verify(&simulate(1, [confidence, 1.5], 4000), &average).1);
        let ([chances, quantiles], [bold_chances, bold_quantiles]) = (scores(1.0), scores(0.4));
        assert!(quantiles < chances && bold_chances < bold_quantiles);
    }

    /// The mean of the two centres has the error variance 1 + 1.5²/2.
    #[test]
    fn the_quantile_average_is_calibrated_at_the_spread_of_the_mean_error() {
        let confidence = (2.125f64 / 3.25).sqrt();
        let [chances, quantiles] = averages().map(|average| verify(&simulate(1, [confidence, 1.5], 4000), &average).0);
        assert!(unevenness(&quantiles) < FLAT && unevenness(&chances) > FLAT);
    }
}
