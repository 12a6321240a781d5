//! How a likelihood treats an observation on the lower bound, where a density cannot.

use crate::distribution::Bounds;
use crate::math::sample::smallest_positive;

/// The value up to which an observation on the lower bound stands: that bound itself where every distribution has a
/// mass there, and otherwise half the smallest positive observation.
pub(crate) fn calm_bound(are_censored: bool, bounds: Bounds, observations: &[f64]) -> f64 {
    if are_censored || !bounds.starts_at_zero() { bounds.low } else { 0.5 * smallest_positive(observations) }
}
