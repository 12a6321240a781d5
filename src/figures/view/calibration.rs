//! Rank and PIT histograms, and what chance alone would do to them and to coverage.

use super::types::Histogram;
use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::results::comparison::period;
use crate::verify::DRAW_STEPS;
use crate::verify::chance::Chance;

/// For a finished method, where some case is scored.
pub(super) fn chance(run: &Backtest, method: usize) -> Chance {
    let pits = run.column(method, |score| score.position());
    Chance::new(&pits, &period(run, run.scored_cases()), run.plan.settings.seed)
}

/// The finished methods, if some case is scored.
pub(super) fn scored_methods(run: &Backtest) -> impl Iterator<Item = usize> {
    run.finished().into_iter().filter(|_| run.scored_cases().next().is_some())
}

/// Per scored method.
pub(crate) fn coverage_bands(run: &Backtest) -> Vec<[f64; 2]> {
    scored_methods(run).map(|method| coverage_band_of(run, method)).collect()
}

pub(crate) fn coverage_band(run: &Backtest, id: &str) -> Option<[f64; 2]> {
    scored_methods(run).find(|&method| run.id(method) == id).map(|method| coverage_band_of(run, method))
}

/// Where a method's coverage would lie if it were calibrated.
fn coverage_band_of(run: &Backtest, method: usize) -> [f64; 2] {
    let expected = run.column(method, |score| score.expected_coverage());
    // A mass at zero takes misses away from the lower end first.
    let is_inside = |(pit, expected): (&f64, &f64)| {
        let top = expected.max(0.5 + 0.5 * run.plan.scorer.coverage);
        f64::from((top - expected..=top).contains(pit))
    };
    chance(run, method).pooled_range(|pits| vec![mean(pits.iter().zip(&expected).map(is_inside))])
}

pub(crate) fn histograms(run: &Backtest, bins: usize) -> Vec<Histogram> {
    scored_methods(run).map(|method| histogram(run, method, bins.clamp(2, 100))).collect()
}

/// From positions on the unit interval, each with its weight.
fn heights(positions: impl Iterator<Item = (f64, f64)>, bins: usize, cases: usize) -> Vec<f64> {
    let mut weights = vec![0.0; bins];
    positions.for_each(|(position, weight)| weights[((position * bins as f64) as usize).min(bins - 1)] += weight);
    weights.into_iter().map(|weight| weight * bins as f64 / cases as f64).collect()
}

fn histogram(run: &Backtest, method: usize, pit_bins: usize) -> Histogram {
    let all_members = run.dataset.member_names.len();
    let bins = if method == 0 { all_members + 1 } else { pit_bins };
    let (cases, mut positions) = (run.scored_cases().count(), Vec::new());
    for score in run.verified(method) {
        let draw_pits = score.draw_pits();
        // Any bin that ends within a step gets its share, since the cases' places within it vary.
        let position = |&step: &u8| (f64::from(step) + (DRAW_STEPS * score.pit()).fract()) / DRAW_STEPS;
        positions.extend(draw_pits.iter().map(|step| (position(step), 1.0 / draw_pits.len() as f64)));
        positions.extend(draw_pits.is_empty().then(|| (score.position(), 1.0)));
    }
    let incomplete = run.verified(method).filter(|score| score.lacks_members(all_members)).count();
    Histogram {
        id: run.id(method),
        heights: heights(positions.into_iter(), bins, cases),
        consistency_band: chance(run, method)
            .pooled_range(|pits| heights(pits.iter().map(|&pit| (pit, 1.0)), bins, cases)),
        tied_share: mean(run.column(method, |score| score.is_tied().into())),
        note: (incomplete > 0)
            .then(|| format!("{incomplete} cases lack members, so their ranks are rescaled to {all_members} members.")),
    }
}
