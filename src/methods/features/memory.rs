//! How fast the past fades.

use crate::data::Day;
use crate::math::exp;
use std::f64::consts::LN_2;

/// A longer gap in a record ages the cases before it by only this many days. Otherwise a record of one season a year
/// would forget all but its latest weeks.
const LONGEST_GAP: i32 = 10;

/// The days by which a record ages from one of its dates to the next.
pub(crate) fn ageing(earlier: Day, later: Day) -> i32 {
    later.0.saturating_sub(earlier.0).clamp(0, LONGEST_GAP)
}

/// The weight of a case after so many days.
pub(crate) fn faded(days: i32, half_life: f64) -> f64 {
    exp(-f64::from(days) * LN_2 / half_life)
}

/// The weight of each of a record's rising dates, as seen from a day that is not earlier than the last.
pub(crate) fn fading_weights(dates: &[Day], now: Day, half_life: f64) -> Vec<f64> {
    let mut weights = vec![0.0; dates.len()];
    let (mut later, mut age) = (now, 0);
    for (weight, &day) in weights.iter_mut().zip(dates).rev() {
        age += ageing(day, later);
        later = day;
        *weight = faded(age, half_life);
    }
    weights
}

#[test]
fn a_long_gap_ages_a_record_like_a_short_one() {
    let dates = [0, 5, 370, 375].map(Day);
    let expected = [1.0 / 32.0, 1.0 / 16.0, 0.25, 0.5];
    for (weight, expected) in fading_weights(&dates, Day(380), 5.0).into_iter().zip(expected) {
        assert!((weight - expected).abs() < 1e-12, "{weight}");
    }
}
