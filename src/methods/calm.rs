//! How a likelihood treats an observation on the lower bound, where a density cannot.

use crate::distribution::Bounds;
use crate::math::sample::smallest_positive;

/// An observation on the lower bound, such as a calm, stands for all values up to the one returned. That is half the
/// smallest positive observation if the bound is zero and some distribution has no mass there, and otherwise the bound
/// itself.
pub(crate) fn calm_bound(are_censored: bool, bounds: Bounds, observations: &[f64]) -> f64 {
    if are_censored || !bounds.starts_at_zero() { bounds.low } else { 0.5 * smallest_positive(observations) }
}
