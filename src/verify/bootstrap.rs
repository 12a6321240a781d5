//! The block bootstrap of score differences, on a series that holds one sum per date.

use crate::math::sample::mean;

/// A series that is too short for the wanted block length is cut into about this many blocks.
const BLOCKS_OF_SHORT_SERIES: usize = 5;

/// The wanted block length in dates, or a shorter one if the dates would not fill two such blocks.
pub(crate) fn block_length(wanted: usize, dates: usize) -> usize {
    if dates < 2 * wanted { dates.div_ceil(BLOCKS_OF_SHORT_SERIES).max(1) } else { wanted }
}

/// The share of all blocks whose sum is negative.
pub(crate) fn negative_share(differences: &[f64], block: usize) -> f64 {
    mean(differences.windows(block).map(|block| f64::from(block.iter().sum::<f64>() < 0.0)))
}
