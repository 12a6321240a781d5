//! Takes a share of a record that is longer than a fit can gain from.

use crate::data::Day;
use crate::math::random::Stream;

/// A regional fit of a few dozen numbers gains nothing from more cases than this, and pays for them in time and memory.
pub(crate) const AMPLE_CASES: usize = 50_000;

/// Whether a case is among a share of all. Its date and station alone decide, so windows that overlap agree.
pub(crate) fn is_among(share: f64, day: Day, station: u32) -> bool {
    share >= 1.0 || Stream::new(station, &[day.0 as u64]).uniform() < share
}
