//! Reduces a forest's weighted sample to a few quantiles, and turns those into a smooth distribution with tails.

use super::bounds::Bounds;
use super::tabulated::{Tabulated, log_odds};
use super::weighted_sample::WeightedSample;
use crate::math::exp;
use crate::math::sample::mean;
use serde::{Deserialize, Serialize};

/// The levels of the quantiles that are kept of the values between the bounds. A sample says little about more extreme
/// ones.
const LEVELS: [f64; 7] = [0.05, 0.14, 0.3, 0.5, 0.7, 0.86, 0.95];
/// Each kept quantile is the mean of the sample's quantiles at these steps in log odds from its level.
const SMOOTHING: [f64; 3] = [-0.4, 0.0, 0.4];
/// The factors by which the lower and the upper tail are longer than the sample's flanks suggest. Surprises in weather
/// tend to be on the high side.
const TAILS: [f64; 2] = [0.85, 1.6];
/// How far in log odds a tail's point lies beyond the last quantile.
const TAIL_STEP: f64 = 3.0;

/// A weighted sample, reduced to its quantiles at [`LEVELS`] and its masses on the bounds.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Smoothed {
    /// The lowest quantile.
    pub(super) first: f64,
    /// The other quantiles, measured from the first in units of the least scale.
    later: [f32; LEVELS.len() - 1],
    /// The least scale of either tail.
    pub(super) least_scale: f64,
    /// The masses on the lower and the upper bound, or `None` where both are zero.
    masses: Option<[f32; 2]>,
}

impl Smoothed {
    /// Takes the values strictly between the bounds, and the masses on the bounds.
    pub fn new(inside: &WeightedSample, masses: [f64; 2], least_scale: f64) -> Self {
        let odds_factors = SMOOTHING.map(exp);
        let near = |level: f64| odds_factors.map(|factor| factor * level / (factor * level + 1.0 - level));
        let [first, later @ ..] = LEVELS.map(|level| mean(near(level).map(|level| inside.quantile(level))));
        let later = later.map(|x| ((x - first) / least_scale) as f32);
        Self { first, later, least_scale, masses: (masses != [0.0; 2]).then(|| masses.map(|mass| mass as f32)) }
    }

    pub(super) fn is_finite(&self) -> bool {
        self.later.iter().chain(self.masses.iter().flatten()).all(|number| number.is_finite())
    }

    pub(super) fn tabulate(&self, bounds: Bounds) -> Tabulated {
        let Self { first, later, least_scale, masses } = *self;
        let [at_low, at_high] = masses.unwrap_or_default().map(f64::from);
        let body: [[f64; 2]; LEVELS.len()] = std::array::from_fn(|k| {
            let offset = k.checked_sub(1).map_or(0.0, |k| f64::from(later[k]));
            [first + least_scale * offset, log_odds(at_low + (1.0 - at_low - at_high) * LEVELS[k])]
        });
        let lowest = match at_low > 0.0 {
            true => [bounds.low, log_odds(at_low)],
            false => further(body[2], body[0], -TAIL_STEP, TAILS[0], least_scale),
        };
        let highest = match at_high > 0.0 {
            true => [bounds.high, log_odds(1.0 - at_high)],
            false => further(body[4], body[6], TAIL_STEP, TAILS[1], least_scale),
        };
        Tabulated::new([lowest].into_iter().chain(body).chain([highest]), least_scale, bounds)
    }
}

/// A point in a tail, which extrapolates from an inner and an outer point by a step in log odds.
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
