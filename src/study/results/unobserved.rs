//! What to expect at a site without observations: the scores of the fits from which each station was hidden in turn.

use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::scores::Score;

shown! {
    /// Means over the same cases as the method's row.
    pub(crate) struct UnobservedScores {
        pub crps: f64,
        pub coverage: f64,
    }
}

/// A finished method has them if the settings hide stations and it is fitted.
pub(super) fn unobserved_scores(backtest: &Backtest, method: usize) -> Option<UnobservedScores> {
    let stations = &backtest.dataset().stations;
    let mut scores: Vec<Score> = Vec::new();
    for (entry, fold) in backtest.plan().folds_of(method) {
        scores.extend(backtest.verified(entry).filter(|score| fold.holds(stations[score.case()])));
    }
    (!scores.is_empty()).then(|| UnobservedScores {
        crps: mean(scores.iter().map(|score| score.crps())),
        coverage: mean(scores.iter().map(|score| score.is_covered().into())),
    })
}
