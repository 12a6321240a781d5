//! `exp`, `ln` and dot products that inline and vectorise.
//!
//! They use IEEE arithmetic only, so the command and the page agree to the last bit.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// ln 2 in two parts; the first has trailing zeros, so that its product with an exponent is exact.
const LN_2_HIGH: f64 = 0.693_145_751_953_125;
const LN_2_LOW: f64 = 1.428_606_820_309_417_3e-6;
/// Adding 1.5 · 2⁵² rounds to a whole number and leaves it in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// For arguments up to this size, the exponential is a normal number. `libm` takes the rest.
const EXP_RANGE: f64 = 708.0;

/// eˣ. Use it in place of `f64::exp`, whose last bit depends on the platform.
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    if x.abs() <= EXP_RANGE { exp_in_range(x) } else { libm::exp(x) }
}

/// The natural logarithm. Use it in place of `f64::ln`, whose last bit depends on the platform.
#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    if (f64::MIN_POSITIVE..=f64::MAX).contains(&x) { ln_in_range(x) } else { libm::log(x) }
}

/// The nearest whole number to a small positive x, as an index and as a number. A cast is several times slower in wasm.
#[inline(always)]
pub(super) fn nearest(x: f64) -> (usize, f64) {
    let shifted = x + ROUNDER;
    (shifted.to_bits() as u32 as usize, shifted - ROUNDER)
}

/// Replaces each value by its exponential, held between e⁻⁷⁰⁸ and e⁷⁰⁸.
pub(crate) fn exp_all(values: &mut [f64]) {
    for value in values {
        let above = if *value < -EXP_RANGE { -EXP_RANGE } else { *value };
        *value = exp_in_range(if EXP_RANGE < above { EXP_RANGE } else { above });
    }
}

#[inline(always)]
fn exp_in_range(x: f64) -> f64 {
    let shifted = x * LOG2_E + ROUNDER;
    let doublings = shifted - ROUNDER;
    let r = x - doublings * LN_2_HIGH - doublings * LN_2_LOW;
    // The Taylor series, grouped so that its parts can be computed side by side.
    let r2 = r * r;
    let r4 = r2 * r2;
    let low = (0.5 + r * (1.0 / 6.0)) + r2 * (1.0 / 24.0 + r * (1.0 / 120.0));
    let middle = (1.0 / 720.0 + r * (1.0 / 5040.0)) + r2 * (1.0 / 40_320.0 + r * (1.0 / 362_880.0));
    let high = (1.0 / 3_628_800.0 + r * (1.0 / 39_916_800.0)) + r2 * (1.0 / 479_001_600.0);
    (1.0 + (r + r2 * (low + r4 * (middle + r4 * high)))) * f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52)
}

#[inline(always)]
fn ln_in_range(x: f64) -> f64 {
    // Split x into 2^exponent · m with m between √½ and √2; then ln m = 2 atanh s.
    let bits = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let exponent = f64::from_bits(ROUNDER.to_bits() | (bits >> 52)) - (ROUNDER + 1023.0);
    let m = f64::from_bits((bits & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let s = (m - 1.0) / (m + 1.0);
    let s2 = s * s;
    let s4 = s2 * s2;
    let s8 = s4 * s4;
    let low = (2.0 / 3.0 + s2 * (2.0 / 5.0)) + s4 * (2.0 / 7.0 + s2 * (2.0 / 9.0));
    let high = (2.0 / 11.0 + s2 * (2.0 / 13.0)) + s4 * (2.0 / 15.0 + s2 * (2.0 / 17.0));
    exponent * LN_2_HIGH + (s * (2.0 + s2 * (low + s8 * (high + s8 * (2.0 / 19.0)))) + exponent * LN_2_LOW)
}

/// The dot product. Eight running sums let the compiler use vector registers without reordering anything.
#[inline]
pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let (left_blocks, left_rest) = left.as_chunks::<8>();
    let (right_blocks, right_rest) = right[..left.len()].as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in left_blocks.iter().zip(right_blocks) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum();
    ((sums[0] + sums[2]) + (sums[4] + sums[6])) + ((sums[1] + sums[3]) + (sums[5] + sums[7])) + rest
}

/// The sum of the values, from eight running sums as in [`dot`].
#[inline]
pub(crate) fn sum<T: Copy + Into<f64>>(values: &[T]) -> f64 {
    let (blocks, rest) = values.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for block in blocks {
        for lane in 0..8 {
            sums[lane] += block[lane].into();
        }
    }
    sums.into_iter().chain(rest.iter().map(|&value| value.into())).sum()
}
