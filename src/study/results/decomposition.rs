//! Each method's CRPS, split into miscalibration, discrimination and uncertainty.

use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::task::Measure;
use crate::verify::decomposition::split;
use crate::verify::event::Split;

/// One split for each finished method, once they are measured and if any case is scored.
pub(crate) fn splits(backtest: &Backtest) -> Option<Vec<Split>> {
    let observations: Vec<f64> = backtest.scored_cases().map(|case| backtest.dataset().observations[case]).collect();
    if !backtest.has(Measure::Decomposition) || observations.is_empty() {
        return None;
    }
    let of_method = |method: usize| {
        let cases: Vec<_> = backtest.decomposition_quantiles(method).zip(observations.iter().copied()).collect();
        split(mean(backtest.crps(method)), &cases)
    };
    Some(backtest.finished().into_iter().map(of_method).collect())
}
