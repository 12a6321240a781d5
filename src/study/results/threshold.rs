//! Scores of the event that the observation exceeds a threshold.

use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::task::Measure;

pub(crate) struct ThresholdRow {
    pub brier: f64,
    /// The CRPS above the threshold.
    pub weighted_crps: f64,
}

/// One row per finished method, once they are measured and if there is any observation.
pub(crate) fn threshold_scores(backtest: &Backtest) -> Option<Vec<ThresholdRow>> {
    let threshold = backtest.threshold();
    let outcomes: Vec<f64> =
        backtest.scored_cases().map(|case| f64::from(backtest.dataset().observations[case] > threshold)).collect();
    if !backtest.has(Measure::Exceedance) || outcomes.is_empty() {
        return None;
    }
    let row = |method: usize| {
        let scored =
            || backtest.scored_exceedances(method).filter_map(|case| Some((case.probability, case.weighted_crps?)));
        let pairs = || scored().map(|(probability, _)| probability).zip(&outcomes);
        ThresholdRow {
            brier: mean(pairs().map(|(probability, outcome)| (probability - outcome) * (probability - outcome))),
            weighted_crps: mean(scored().map(|(_, score)| score)),
        }
    };
    Some(backtest.finished().into_iter().map(row).collect())
}
