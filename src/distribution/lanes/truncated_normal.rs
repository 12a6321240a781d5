//! The truncated normal distribution in lanes. Both scores are functions of z and a, the standard scores of y and of
//! zero.

use super::cdf::Cdf;
use super::kernel::{Kernel, by_variance};
use crate::math::lanes::normal::{FRAC_1_SQRT_PI, LN_SQRT_2PI, cdf_and_density};
use crate::math::lanes::*;
use std::f32::consts::SQRT_2;

/// Beyond this a, little mass is left, and dividing by it costs digits.
pub(in crate::distribution) const FURTHEST_CUT: f32 = 1.5;

pub(in crate::distribution) struct Crps;

impl Kernel for Crps {
    #[inline(always)]
    fn score<S: Simd>(&self, [location, variance, _]: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>) {
        let scale = variance.sqrt();
        let rate = 1.0 / scale;
        let (z, a) = ((y - location) * rate, -location * rate);
        let ((tail, density), (mass, edge)) = (cdf_and_density(-z), cdf_and_density(-a));
        let inflation = 1.0 / mass;
        let hazard = edge * inflation;
        let hazard_slope = hazard * (hazard - a);
        // At unit scale the CRPS is z + excess − pairs, where `excess` is twice the mean excess over z, and `pairs`
        // depends on a alone.
        let (excess, survival) = ((density - z * tail) * inflation * 2.0, tail * inflation * 2.0);
        let pairs = cdf_and_density(a * -SQRT_2).0 * inflation * inflation * FRAC_1_SQRT_PI;
        let pairs_slope = hazard * (pairs - hazard) * 2.0;
        let pairs_curvature = (hazard_slope * (pairs - hazard * 2.0) + hazard * pairs_slope) * 2.0;
        let (f, f_z, f_a) = (z + excess - pairs, 1.0 - survival, excess * hazard - pairs_slope);
        let (f_zz, f_za) = (density * inflation * 2.0 * rate, -survival * hazard * rate);
        let f_aa = (excess * (hazard * hazard + hazard_slope) - pairs_curvature) * rate;
        let (along_z, along_a) = (z * f_zz + a * f_za, z * f_za + a * f_aa);
        let jet = LaneJet::of_two(
            scale * f,
            [-(f_z + f_a), f - z * f_z - a * f_a],
            [f_zz + f_za * 2.0 + f_aa, along_z + along_a, z * along_z + a * along_a],
        );
        (by_variance(jet, scale, variance), a.simd_lt(FURTHEST_CUT))
    }
}

pub(in crate::distribution) struct LogScore;

impl Kernel for LogScore {
    #[inline(always)]
    fn score<S: Simd>(&self, [location, variance, _]: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>) {
        let scale = variance.sqrt();
        let rate = 1.0 / scale;
        let (z, a, rate_squared) = ((y - location) * rate, -location * rate, rate * rate);
        let (mass, edge) = cdf_and_density(-a);
        let hazard = edge / mass;
        let bend = hazard * (hazard - a);
        let jet = LaneJet::of_two(
            z * z * 0.5 + (scale * mass).ln() + LN_SQRT_2PI,
            [(hazard - z) * rate, (1.0 - z * z + a * hazard) * rate],
            [
                (1.0 - bend) * rate_squared,
                (z * 2.0 - hazard - a * bend) * rate_squared,
                (z * z * 3.0 - 1.0 - a * (hazard * 2.0 + a * bend)) * rate_squared,
            ],
        );
        (by_variance(jet, scale, variance), a.simd_lt(FURTHEST_CUT) & y.simd_gt(0.0))
    }
}

/// The CDF of the truncated standard normal distribution.
pub(in crate::distribution) struct TruncatedNormalCdf {
    /// The normal distribution's mass below the cut.
    pub mass_below: f64,
}

impl Cdf for TruncatedNormalCdf {
    type Prepared<S: Simd> = [f32; 2];

    #[inline(always)]
    fn prepare<S: Simd>(&self, _: S) -> [f32; 2] {
        [self.mass_below as f32, (1.0 / (1.0 - self.mass_below)) as f32]
    }

    #[inline(always)]
    fn at<S: Simd>(&[below, inflation]: &[f32; 2], z: Lanes<S>) -> Lanes<S> {
        let tail = cdf_and_density(-z.abs()).0;
        z.simd_lt(0.0).select((tail - below) * inflation, 1.0 - tail * inflation).at_least(0.0)
    }
}
