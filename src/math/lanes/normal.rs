//! The standard normal and logistic distributions in lanes.

use super::elementary::Elementary;
use super::vector::Lanes;
use fearless_simd::prelude::*;
use std::f32::consts::FRAC_1_SQRT_2;

pub(crate) const FRAC_1_SQRT_PI: f32 = crate::math::normal::FRAC_1_SQRT_PI as f32;
pub(crate) const LN_SQRT_2PI: f32 = crate::math::normal::LN_SQRT_2PI as f32;
/// The Mills ratio divided by t, as a polynomial in t = 1/(1 + 0.3 x).
const MILLS: [f32; 8] =
    [0.299_818_6, 0.303_420_96, 0.245_841_55, 0.337_455_18, -0.163_280_07, 0.548_438_6, -0.412_152_3, 0.093_771_614];

/// The CDF, which keeps its digits in the lower tail, and the density.
#[inline(always)]
pub(crate) fn cdf_and_density<S: Simd>(z: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let density = (z * z * -0.5).exp() * (FRAC_1_SQRT_PI * FRAC_1_SQRT_2);
    let t = 1.0 / (z.abs() * 0.3 + 1.0);
    let tail = density * t * t.polynomial(MILLS);
    (z.simd_lt(0.0).select(tail, 1.0 - tail), density)
}

/// The logistic CDF, and the odds of the nearer tail.
#[inline(always)]
pub(crate) fn sigmoid_and_odds<S: Simd>(z: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let odds = (-z.abs()).exp();
    (z.simd_lt(0.0).select(odds, z.filled(1.0)) / (odds + 1.0), odds)
}
