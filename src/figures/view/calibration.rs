//! Rank and PIT histograms, and what chance alone would do to them and to coverage.

use super::types::Histogram;
use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::results::comparison::period;
use crate::verify::DRAW_STEPS;
use crate::verify::consistency::ConsistencyBands;

/// The consistency bands of a finished method. Some case must be scored.
pub(super) fn consistency_bands(backtest: &Backtest, method: usize) -> ConsistencyBands {
    let pits = backtest.column(method, |score| score.position());
    ConsistencyBands::new(&pits, &period(backtest, backtest.scored_cases()), backtest.settings().seed)
}

/// The finished methods, if some case is scored.
pub(super) fn scored_methods(backtest: &Backtest) -> impl Iterator<Item = usize> {
    backtest.finished().into_iter().filter(|_| backtest.scored_cases().next().is_some())
}

/// The consistency band of each scored method's coverage.
pub(crate) fn coverage_bands(backtest: &Backtest) -> Vec<[f64; 2]> {
    scored_methods(backtest).map(|method| coverage_band_of(backtest, method)).collect()
}

pub(crate) fn coverage_band(backtest: &Backtest, id: &str) -> Option<[f64; 2]> {
    scored_methods(backtest).find(|&method| backtest.id(method) == id).map(|method| coverage_band_of(backtest, method))
}

/// Where a method's coverage would lie if it were calibrated.
fn coverage_band_of(backtest: &Backtest, method: usize) -> [f64; 2] {
    let expected = backtest.column(method, |score| score.expected_coverage());
    // A mass at zero takes misses away from the lower end first.
    let is_inside = |(pit, expected): (&f64, &f64)| {
        let top = expected.max(0.5 + 0.5 * backtest.plan().scorer.coverage);
        f64::from((top - expected..=top).contains(pit))
    };
    consistency_bands(backtest, method).pooled_range(|pits| vec![mean(pits.iter().zip(&expected).map(is_inside))])
}

pub(crate) fn histograms(backtest: &Backtest, bins: usize) -> Vec<Histogram> {
    scored_methods(backtest).map(|method| histogram(backtest, method, bins.clamp(2, 100))).collect()
}

/// How often the observations fell below a method's quantiles.
pub(crate) struct QuantileReliability {
    pub id: String,
    /// The share below the quantile at each of [`RELIABILITY_LEVELS`], and where that would lie if it were calibrated.
    pub shares: Vec<f64>,
    pub ranges: Vec<[f64; 2]>,
}

pub(crate) const RELIABILITY_LEVELS: [f64; 15] =
    [0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 0.99];

/// An observation lies below a quantile if its PIT lies below the level. That shares out those on a mass fairly.
pub(crate) fn quantile_reliabilities(backtest: &Backtest) -> Vec<QuantileReliability> {
    let shares =
        |pits: &[f64]| Vec::from(RELIABILITY_LEVELS.map(|level| mean(pits.iter().map(|&pit| f64::from(pit < level)))));
    let of_method = |method: usize| QuantileReliability {
        id: backtest.id(method),
        shares: shares(&backtest.column(method, |score| score.position())),
        ranges: consistency_bands(backtest, method).ranges(shares),
    };
    scored_methods(backtest).map(of_method).collect()
}

/// The heights of a histogram of positions on the unit interval, each of which has a weight.
fn heights(positions: impl Iterator<Item = (f64, f64)>, bins: usize, cases: usize) -> Vec<f64> {
    let mut weights = vec![0.0; bins];
    positions.for_each(|(position, weight)| weights[((position * bins as f64) as usize).min(bins - 1)] += weight);
    weights.into_iter().map(|weight| weight * bins as f64 / cases as f64).collect()
}

fn histogram(backtest: &Backtest, method: usize, pit_bins: usize) -> Histogram {
    let all_members = backtest.dataset().member_names.len();
    let is_of_ranks = method == 0 && !backtest.dataset().has_only_given();
    let bins = if is_of_ranks { all_members + 1 } else { pit_bins };
    let (cases, mut positions) = (backtest.scored_cases().count(), Vec::new());
    for score in backtest.verified(method) {
        let draw_pits = score.draw_pits();
        // Any bin that ends within a step gets its share, since the cases' places within it vary.
        let position = |&step: &u8| (f64::from(step) + (DRAW_STEPS * score.pit()).fract()) / DRAW_STEPS;
        positions.extend(draw_pits.iter().map(|step| (position(step), 1.0 / draw_pits.len() as f64)));
        positions.extend(draw_pits.is_empty().then(|| (score.position(), 1.0)));
    }
    let incomplete = backtest.verified(method).filter(|score| score.lacks_members(all_members)).count();
    Histogram {
        id: backtest.id(method),
        is_of_ranks,
        heights: heights(positions.into_iter(), bins, cases),
        consistency_band: consistency_bands(backtest, method)
            .pooled_range(|pits| heights(pits.iter().map(|&pit| (pit, 1.0)), bins, cases)),
        tied_share: mean(backtest.column(method, |score| score.is_tied().into())),
        note: (incomplete > 0)
            .then(|| format!("{incomplete} cases lack members, so their ranks are rescaled to {all_members} members.")),
    }
}
