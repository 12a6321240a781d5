//! From a forest's weighted sample to a smooth distribution with tails.

use crate::distribution::tabulated::log_odds;
use crate::distribution::{Blueprint, Bounds, WeightedSample};
use crate::math::exp;
use crate::math::sample::mean;

/// The quantiles that are kept of the values between the bounds. A sample says little about those further out.
const LEVELS: [f64; 7] = [0.05, 0.14, 0.3, 0.5, 0.7, 0.86, 0.95];
/// Each is the mean of the quantiles at these steps in log odds from its level.
const SMOOTHING: [f64; 3] = [-0.4, 0.0, 0.4];
/// How much longer the lower and the upper tail are than the sample's flanks suggest. Surprises in weather lie upward.
const TAILS: [f64; 2] = [0.85, 1.6];
/// How far in log odds a tail's point lies beyond the last quantile.
const TAIL_STEP: f64 = 3.0;

/// From the values between the bounds, and the masses on them. No tail is shorter than `least_scale`.
pub(super) fn tabulate(
    inside: &WeightedSample,
    [at_low, at_high]: [f64; 2],
    bounds: Bounds,
    least_scale: f64,
) -> Blueprint {
    let odds_factors = SMOOTHING.map(exp);
    let body = LEVELS.map(|level| {
        let near = odds_factors.map(|factor| inside.quantile(factor * level / (factor * level + 1.0 - level)));
        [mean(near), log_odds(at_low + (1.0 - at_low - at_high) * level)]
    });
    let lowest = match at_low > 0.0 {
        true => [bounds.low, log_odds(at_low)],
        false => further(body[2], body[0], -TAIL_STEP, TAILS[0], least_scale),
    };
    let highest = match at_high > 0.0 {
        true => [bounds.high, log_odds(1.0 - at_high)],
        false => further(body[4], body[6], TAIL_STEP, TAILS[1], least_scale),
    };
    Blueprint::table([lowest].into_iter().chain(body).chain([highest]), least_scale)
}

/// Goes on from an inner and an outer point, by a step in log odds.
fn further(
    [inner, inner_odds]: [f64; 2],
    [outer, outer_odds]: [f64; 2],
    step: f64,
    length: f64,
    least_scale: f64,
) -> [f64; 2] {
    let scale = ((outer - inner) / (outer_odds - inner_odds)).max(least_scale);
    [outer + step * length * scale, outer_odds + step]
}
