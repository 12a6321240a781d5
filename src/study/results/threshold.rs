//! Scores of the event that the observation exceeds a threshold.

use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::task::Measure;
use crate::verify::Exceedance;

pub(crate) struct ThresholdRow {
    pub brier: f64,
    /// The CRPS above the threshold.
    pub weighted_crps: f64,
}

/// One row per finished method, once they are measured and if there is any observation.
pub(crate) fn threshold_scores(backtest: &Backtest) -> Option<Vec<ThresholdRow>> {
    let of_method = |method: usize| row(backtest, backtest.threshold(), backtest.scored_exceedances(method));
    is_ready(backtest, Measure::Exceedance).then(|| backtest.finished().into_iter().map(of_method).collect())
}

/// For each finished method, one row per further threshold, once they are measured and if there is any observation.
pub(crate) fn further_threshold_scores(backtest: &Backtest) -> Option<Vec<Vec<ThresholdRow>>> {
    let of_method = |method: usize| {
        let of_threshold = |(index, &threshold): (usize, &f64)| {
            row(backtest, threshold, backtest.only_scored(backtest.further_exceedances(method)).map(|own| &own[index]))
        };
        backtest.settings().thresholds.iter().enumerate().map(of_threshold).collect()
    };
    is_ready(backtest, Measure::Thresholds).then(|| backtest.finished().into_iter().map(of_method).collect())
}

fn is_ready(backtest: &Backtest, measure: Measure) -> bool {
    backtest.has(measure) && backtest.scored_cases().next().is_some()
}

fn row<'a>(backtest: &Backtest, threshold: f64, scored: impl Iterator<Item = &'a Exceedance>) -> ThresholdRow {
    let scores = |(case, own): (usize, &Exceedance)| {
        let error = own.probability - f64::from(backtest.dataset().observations[case] > threshold);
        (error * error, own.weighted_crps.unwrap_or(f64::NAN))
    };
    let (squared_errors, weighted): (Vec<f64>, Vec<f64>) = backtest.scored_cases().zip(scored).map(scores).unzip();
    ThresholdRow { brier: mean(squared_errors), weighted_crps: mean(weighted) }
}
