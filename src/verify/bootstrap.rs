//! Resampling blocks of consecutive dates. Every series here holds one sum per date.

use crate::math::random::{Stream, tag};
use crate::math::sample::{mean, quantile, sorted};

const RESAMPLES: usize = 2000;
const FEWEST_DATES: usize = 5;

/// The length asked for, unless the dates would not fill two blocks.
pub(crate) fn block_length(wanted: usize, dates: usize) -> usize {
    if dates < 2 * wanted { dates.div_ceil(5).max(1) } else { wanted }
}

/// The share of all blocks whose sum is negative.
pub(crate) fn negative_share(differences: &[f64], block: usize) -> f64 {
    mean(differences.windows(block).map(|block| f64::from(block.iter().sum::<f64>() < 0.0)))
}

/// A 95% moving-block bootstrap interval for the ratio of two series' totals.
pub(crate) fn ratio_interval(above: &[f64], below: &[f64], block: usize, seed: u32) -> Option<[f64; 2]> {
    let dates = above.len();
    if dates < FEWEST_DATES {
        return None;
    }
    let running = [above, below].map(|series| {
        let sums = series.iter().scan(0.0, |sum, value| {
            *sum += value;
            Some(*sum)
        });
        [0.0].into_iter().chain(sums).collect::<Vec<f64>>()
    });
    let mut stream = Stream::new(seed, &[tag("bootstrap")]);
    let ratios = sorted((0..RESAMPLES).map(|_| {
        let mut totals = [0.0; 2];
        for filled in (0..dates).step_by(block) {
            let start = stream.below(dates - block + 1);
            let end = start + block.min(dates - filled);
            totals.iter_mut().zip(&running).for_each(|(total, running)| *total += running[end] - running[start]);
        }
        totals[0] / totals[1]
    }));
    // Blocks seldom hold the first and last dates, so the resamples are centred on the estimate itself.
    let shift = running[0][dates] / running[1][dates] - mean(ratios.iter().copied());
    shift.is_finite().then(|| [0.025, 0.975].map(|p| quantile(&ratios, p) + shift))
}
