//! The standard normal and logistic distributions, from which the censored and the tabulated ones are built.

use super::traits::{LANDMARK_SCORES, Landmarks};
use crate::math::normal::{self, FRAC_1_SQRT_PI, LN_SQRT_2PI};
use crate::math::{Real, exp, ln};
use std::f64::consts::SQRT_2;

/// A distribution that is symmetric about zero, at unit scale.
pub(crate) trait Standard: Copy {
    /// The scale at unit variance.
    const SCALE: f64;
    const LANDMARKS: Landmarks;
    fn cdf(z: f64) -> f64;
    fn quantile(p: f64) -> f64;
    fn ln_density<T: Real>(z: T) -> T;
    fn ln_cdf<T: Real>(z: T) -> T;
    fn crps<T: Real>(z: T) -> T;
    /// The integral of the squared CDF up to z: the part of the CRPS that censoring there takes away.
    fn squared_tail<T: Real>(z: T) -> T;
}

/// The standard normal distribution.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bell;

impl Standard for Bell {
    const SCALE: f64 = 1.0;
    const LANDMARKS: Landmarks = LANDMARK_SCORES;

    fn cdf(z: f64) -> f64 {
        normal::cdf(z)
    }

    fn quantile(p: f64) -> f64 {
        normal::quantile(p)
    }

    fn ln_density<T: Real>(z: T) -> T {
        z.square() * -0.5 - LN_SQRT_2PI
    }

    fn ln_cdf<T: Real>(z: T) -> T {
        normal::ln_cdf(z)
    }

    fn crps<T: Real>(z: T) -> T {
        normal::mean_distance(z) - FRAC_1_SQRT_PI
    }

    fn squared_tail<T: Real>(z: T) -> T {
        let (x, (cdf, density)) = (z.value(), normal::cdf_and_density(z.value()));
        let value = cdf * (x * cdf + 2.0 * density) - FRAC_1_SQRT_PI * normal::cdf(SQRT_2 * x);
        z.lift([value, cdf * cdf, 2.0 * cdf * density])
    }
}

/// The standard logistic distribution.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sigmoid;

/// Below these odds, 1 + odds would round the tail away, so its logarithm comes from a series.
const SMALL_ODDS: f64 = 1e-8;

/// ln(1 + eᶻ) and its derivative, which is the CDF.
#[inline]
fn softplus(z: f64) -> (f64, f64) {
    let odds = exp(-z.abs());
    let excess = if odds < SMALL_ODDS { odds * (1.0 - 0.5 * odds) } else { ln(1.0 + odds) };
    (z.max(0.0) + excess, if z < 0.0 { odds } else { 1.0 } / (1.0 + odds))
}

impl Standard for Sigmoid {
    /// √3/π.
    const SCALE: f64 = 0.551_328_895_421_792;
    const LANDMARKS: Landmarks = [-16.2, -7.6, -4.0, -1.7, 0.0, 1.7, 4.0, 7.6, 16.2];

    #[inline]
    fn cdf(z: f64) -> f64 {
        1.0 / (1.0 + exp(-z))
    }

    fn quantile(p: f64) -> f64 {
        ln(p / (1.0 - p))
    }

    fn ln_density<T: Real>(z: T) -> T {
        Self::ln_cdf(z) * 2.0 - z
    }

    fn ln_cdf<T: Real>(z: T) -> T {
        let (value, tail) = softplus(-z.value());
        z.lift([-value, tail, -tail * (1.0 - tail)])
    }

    #[inline]
    fn crps<T: Real>(z: T) -> T {
        let (value, cdf) = softplus(z.value());
        z.lift([2.0 * value - z.value() - 1.0, 2.0 * cdf - 1.0, 2.0 * cdf * (1.0 - cdf)])
    }

    #[inline]
    fn squared_tail<T: Real>(z: T) -> T {
        let (value, cdf) = softplus(z.value());
        z.lift([value - cdf, cdf * cdf, 2.0 * cdf * cdf * (1.0 - cdf)])
    }
}
