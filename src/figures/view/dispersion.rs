//! Whether each method's spread tells the size of its errors, and whether its tails are long enough.

use super::calibration::{consistency_bands, scored_methods};
use crate::math::CompactSort;
use crate::math::sample::mean;
use crate::study::results::comparison::period;
use crate::study::{Backtest, Measure};
use crate::verify::dispersion::Dispersion;

const MOST_GROUPS: usize = 6;
const FEWEST_CASES: usize = 100;

pub(crate) struct Spread {
    pub id: String,
    /// The groups are of about equal size, and run from the narrowest forecasts to the widest.
    pub groups: Vec<SpreadGroup>,
}

pub(crate) struct SpreadGroup {
    pub cases: usize,
    pub spread: f64,
    pub error: f64,
    pub error_interval: Option<[f64; 2]>,
}

/// For each tail level, the shares of the cases that lie beyond it.
pub(crate) struct Tail {
    pub id: String,
    pub passed: [f64; 3],
    pub expected: [f64; 3],
    /// Where `passed` would lie if the forecast were calibrated.
    pub ranges: Vec<[f64; 2]>,
}

/// Each method's errors by its spread, once the dispersions are measured.
pub(crate) fn spreads(backtest: &Backtest) -> Option<Vec<Spread>> {
    backtest.has(Measure::Dispersion).then(|| scored_methods(backtest).map(|method| spread(backtest, method)).collect())
}

/// Each method's tails, once the dispersions are measured.
pub(crate) fn tails(backtest: &Backtest) -> Option<Vec<Tail>> {
    backtest.has(Measure::Dispersion).then(|| scored_methods(backtest).map(|method| tail(backtest, method)).collect())
}

fn spread(backtest: &Backtest, method: usize) -> Spread {
    let mut cases: Vec<(usize, &Dispersion)> = backtest.scored_cases().zip(backtest.dispersions(method)).collect();
    cases.compact_sort_by(|a, b| a.1.spread.total_cmp(&b.1.spread));
    let size = cases.len().div_ceil((cases.len() / FEWEST_CASES).clamp(1, MOST_GROUPS));
    let group = |cases: &mut [(usize, &Dispersion)]| {
        cases.compact_sort_by_key(|&(case, _)| case);
        let errors: Vec<f64> = cases.iter().map(|(_, own)| own.error).collect();
        let estimate = period(backtest, cases.iter().map(|&(case, _)| case)).estimate(&errors);
        SpreadGroup {
            cases: cases.len(),
            spread: mean(cases.iter().map(|(_, own)| own.spread)),
            error: mean(errors),
            error_interval: estimate.map(|estimate| estimate.log_scale_interval()),
        }
    };
    Spread { id: backtest.id(method), groups: cases.chunks_mut(size).map(group).collect() }
}

fn tail(backtest: &Backtest, method: usize) -> Tail {
    let cases: Vec<&Dispersion> = backtest.dispersions(method).collect();
    let passed_by_chance = |pits: &[f64], level: usize| {
        let distance_from_end = |pit: &f64| if level == 0 { *pit } else { 1.0 - pit };
        mean(pits.iter().zip(&cases).map(|(pit, case)| f64::from(distance_from_end(pit) < case.chances[level])))
    };
    Tail {
        id: backtest.id(method),
        passed: [0, 1, 2].map(|level| mean(cases.iter().map(|case| f64::from(case.is_passed[level])))),
        expected: [0, 1, 2].map(|level| mean(cases.iter().map(|case| case.chances[level]))),
        ranges: consistency_bands(backtest, method)
            .ranges(|pits| (0..3).map(|level| passed_by_chance(pits, level)).collect()),
    }
}
