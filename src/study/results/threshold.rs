//! Scores of the event that the observation exceeds a threshold.

use crate::math::sample::mean;
use crate::study::Run;

const BINS: usize = 10;

shown! {
    /// Scores of the event that the observation exceeds the threshold.
    pub(crate) struct ThresholdScores {
        pub threshold: f64,
        pub base_rate: f64,
        pub rows: Vec<ThresholdRow>,
    }

    pub(crate) struct ThresholdRow {
        pub id: String,
        pub brier: f64,
        /// The CRPS above the threshold.
        pub weighted_crps: f64,
        /// The bins of forecast probability that hold cases.
        pub reliability: Vec<ReliabilityBin>,
    }

    pub(crate) struct ReliabilityBin {
        pub forecast: f64,
        pub observed: f64,
        pub cases: usize,
    }
}

/// None until they are ready, and without any observation.
pub(crate) fn threshold_scores(run: &Run) -> Option<ThresholdScores> {
    let threshold = run.plan.threshold;
    let outcomes: Vec<f64> =
        run.scored_cases().map(|case| f64::from(run.dataset.observations[case] > threshold)).collect();
    if !run.has_threshold_scores() || outcomes.is_empty() {
        return None;
    }
    let row = |method: usize| {
        let scored = || run.exceedances(method).filter_map(|case| Some((case.probability, case.weighted_crps?)));
        let pairs = || scored().map(|(probability, _)| probability).zip(&outcomes);
        let mut bins = [(0.0, 0.0, 0); BINS];
        for (probability, outcome) in pairs() {
            let bin = &mut bins[((probability * BINS as f64) as usize).min(BINS - 1)];
            *bin = (bin.0 + probability, bin.1 + outcome, bin.2 + 1);
        }
        let filled = bins.into_iter().filter(|bin| bin.2 > 0);
        ThresholdRow {
            id: run.id(method),
            brier: mean(pairs().map(|(probability, outcome)| (probability - outcome) * (probability - outcome))),
            weighted_crps: mean(scored().map(|(_, score)| score)),
            reliability: filled
                .map(|(forecast, observed, cases)| ReliabilityBin {
                    forecast: forecast / cases as f64,
                    observed: observed / cases as f64,
                    cases,
                })
                .collect(),
        }
    };
    Some(ThresholdScores {
        threshold,
        base_rate: mean(outcomes.iter().copied()),
        rows: run.finished().into_iter().map(row).collect(),
    })
}
