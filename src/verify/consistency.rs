//! Consistency bands, which show how far from perfect a calibrated forecast would look by chance alone.
//!
//! The ranks of a method's own PITs are uniform, as a calibrated forecast's PITs are, yet they still share the weather
//! between stations and from day to day. Blocks of them are drawn anew, and each draw is verified like the real one.

use super::uncertainty::{LEVEL, Period};
use crate::math::random::{Stream, tag};
use crate::math::sample::{quantile, sorted};

/// A block spans this many times the cube root of the number of dates, and at least `LEAD_TIMES_PER_BLOCK` lead times.
const BLOCK_FACTOR: f64 = 1.5;
const LEAD_TIMES_PER_BLOCK: f64 = 2.0;
/// Blocks are shortened, though not below one date, until the period holds this many.
const FEWEST_BLOCKS: f64 = 8.0;
/// A period of very few dates is still cut into about this many blocks, since a block of all cases would always give
/// the same draw.
const FEWEST_BLOCKS_OF_SHORT_PERIOD: f64 = 4.0;
/// The number of draws is one less than a multiple of this, so that the ends of a 95% band are draws themselves.
const DRAWS_PER_ROUND: usize = 40;
/// The number of rounds is this budget over the number of cases, from 1 to `MOST_ROUNDS`.
const CASE_BUDGET: usize = 50_000;
const MOST_ROUNDS: usize = 10;

/// A block bootstrap of one method's PITs, which imitates a calibrated forecast with the same dependence.
pub(crate) struct ConsistencyBands {
    /// The rank of each case's PIT, counted from 0.
    ranks: Vec<f64>,
    /// The length of a block, in cases.
    block: usize,
    seed: u32,
}

impl ConsistencyBands {
    /// Takes one PIT for each of the period's cases. There must be at least one.
    pub fn new(pits: &[f64], period: &Period, seed: u32) -> Self {
        let mut order: Vec<usize> = (0..pits.len()).collect();
        // A sample's PITs are often exactly 0 or 1, and ties in the order of time would look like persistence.
        let tie_break = |case: usize| Stream::new(seed, &[case as u64]).uniform();
        order
            .sort_unstable_by(|&a, &b| pits[a].total_cmp(&pits[b]).then_with(|| tie_break(a).total_cmp(&tie_break(b))));
        let mut ranks = vec![0.0; pits.len()];
        order.into_iter().enumerate().for_each(|(rank, case)| ranks[case] = rank as f64);
        let dates = period.days.len() as f64;
        let block_dates = (BLOCK_FACTOR * libm::cbrt(dates))
            .max(LEAD_TIMES_PER_BLOCK * period.overlap)
            .min(dates / FEWEST_BLOCKS)
            .max(1.0);
        let block = (block_dates / dates.max(FEWEST_BLOCKS_OF_SHORT_PERIOD) * pits.len() as f64).ceil() as usize;
        Self { ranks, block, seed }
    }

    /// The band that holds 95% of the draws, for each statistic that `verify` computes from one uniform PIT per case.
    pub fn ranges(&self, verify: impl FnMut(&[f64]) -> Vec<f64>) -> Vec<[f64; 2]> {
        let draws = self.draws(verify);
        (0..draws[0].len()).map(|k| central_band(draws.iter().map(|draw| draw[k]))).collect()
    }

    /// One band for all the statistics that `verify` computes, such as the bars of a histogram.
    pub fn pooled_range(&self, verify: impl FnMut(&[f64]) -> Vec<f64>) -> [f64; 2] {
        central_band(self.draws(verify).into_iter().flatten())
    }

    fn draws(&self, mut verify: impl FnMut(&[f64]) -> Vec<f64>) -> Vec<Vec<f64>> {
        let cases = self.ranks.len();
        let count = DRAWS_PER_ROUND * (CASE_BUDGET / cases).clamp(1, MOST_ROUNDS) - 1;
        let (mut stream, mut pits) = (Stream::new(self.seed, &[tag("chance")]), vec![0.0; cases]);
        let draw = |_| {
            for block in pits.chunks_mut(self.block) {
                let (before, after) = self.ranks.split_at(stream.below(cases));
                for (pit, rank) in block.iter_mut().zip(after.iter().chain(before)) {
                    *pit = (rank + stream.uniform()) / cases as f64;
                }
            }
            verify(&pits)
        };
        (0..count).map(draw).collect()
    }
}

fn central_band(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let values = sorted(values);
    [0.5 * LEVEL, 1.0 - 0.5 * LEVEL].map(|p| quantile(&values, p))
}
