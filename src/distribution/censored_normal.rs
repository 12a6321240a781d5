//! The normal distribution, censored at the variable's bounds.

use super::censored::{Censored, Standard};
use super::link::{Link, Support};
use super::{LANDMARK_SCORES, Landmarks};
use crate::math::Real;
use crate::math::normal::{self, FRAC_1_SQRT_PI, LN_SQRT_2PI};
use std::f64::consts::SQRT_2;

pub(super) const LINK: Link = Link { support: Support::CensoredAtBounds, ..Link::PLAIN };

pub(crate) type CensoredNormal<T = f64> = Censored<Bell, T>;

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
