//! The logistic distribution, censored at the variable's bounds. Its tails fall exponentially, and so more slowly than
//! the normal's.

use super::Landmarks;
use super::censored::{Censored, Standard};
use super::link::{Link, Support};
use crate::math::{Real, exp, ln};

pub(super) const LINK: Link = Link { support: Support::CensoredAtBounds, ..Link::PLAIN };

pub(crate) type Logistic<T = f64> = Censored<Sigmoid, T>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sigmoid;

/// ln(1 + eᶻ) and its derivative, which is the CDF.
#[inline]
fn softplus(z: f64) -> (f64, f64) {
    let odds = exp(-z.abs());
    // Far out, 1 + odds would round the tail away.
    let excess = if odds < 1e-8 { odds * (1.0 - 0.5 * odds) } else { ln(1.0 + odds) };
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
