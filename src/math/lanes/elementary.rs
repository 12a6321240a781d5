//! `exp`, `ln`, polynomials and reductions in lanes.

use super::vector::{Chunk, Lanes, Mask, in_lanes, load};
use fearless_simd::prelude::*;
use fearless_simd::{i32x8, u32x8};
use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// Below this, `exp` gives zero, so that products of its results do not become subnormal and slow.
const LEAST_EXPONENT: f32 = -40.0;
const LARGEST_EXPONENT: f32 = 80.0;
/// `exp2` holds its argument between these two.
const LEAST_BINARY_EXPONENT: f32 = -60.0;
const LARGEST_BINARY_EXPONENT: f32 = 100.0;
/// Adding 1.5 · 2²³ rounds to a whole number and leaves it in the low bits.
pub(crate) const ROUNDER: f32 = 12_582_912.0;
pub(super) const FRACTION_BITS: u32 = 23;

#[inline(never)]
pub(crate) fn exp_all(chunks: &mut [Chunk]) {
    in_lanes!(simd => {
        for chunk in chunks.iter_mut() {
            *chunk = load(simd, chunk).exp().to_array();
        }
    })
}

#[inline(never)]
pub(crate) fn ln_all(chunks: &mut [Chunk]) {
    in_lanes!(simd => {
        for chunk in chunks.iter_mut() {
            *chunk = load(simd, chunk).ln().to_array();
        }
    })
}

/// Elementary functions on lanes. `at_least` and `at_most` replace the processors' own minimum and maximum, which
/// differ on NaN and are slow in wasm.
pub(crate) trait Elementary<S: Simd>: Copy {
    fn lanes(self) -> Lanes<S>;

    #[inline(always)]
    fn bits(self) -> u32x8<S> {
        self.lanes().bitcast()
    }

    /// The same number in every lane.
    #[inline(always)]
    fn filled(self, value: f32) -> Lanes<S> {
        Lanes::splat(self.lanes().simd, value)
    }

    #[inline(always)]
    fn at_least(self, least: f32) -> Lanes<S> {
        self.lanes().simd_lt(least).select(self.filled(least), self.lanes())
    }

    #[inline(always)]
    fn at_most(self, most: f32) -> Lanes<S> {
        self.lanes().simd_gt(most).select(self.filled(most), self.lanes())
    }

    /// Keeps the lanes within the mask and sets the others to zero, even if they hold NaN.
    #[inline(always)]
    fn only(self, mask: Mask<S>) -> Lanes<S> {
        mask.select(self.lanes(), self.filled(0.0))
    }

    /// The sum of the lanes, in a fixed order.
    #[inline(always)]
    fn total(self) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.lanes().to_array();
        f64::from(((a + e) + (c + g)) + ((b + f) + (d + h)))
    }

    /// The least of the lanes, none of which is NaN.
    #[inline(always)]
    fn least(self) -> f32 {
        let (low, high) = self.lanes().split();
        let four = low.simd_lt(high).select(low, high);
        let turned = four.slide::<2>(four);
        let two = turned.simd_lt(four).select(turned, four);
        if two[1] < two[0] { two[1] } else { two[0] }
    }

    /// Evaluates a polynomial whose `terms` start with the constant. The even and the odd terms are summed side by
    /// side, which halves the latency.
    #[inline(always)]
    fn polynomial<const N: usize>(self, terms: [f32; N]) -> Lanes<S> {
        let (square, mut sums) = (self.lanes() * self.lanes(), [self.lanes(); 2]);
        for k in (0..N).rev() {
            sums[k % 2] = if k + 2 < N { sums[k % 2] * square + terms[k] } else { self.filled(terms[k]) };
        }
        sums[0] + sums[1] * self.lanes()
    }

    #[inline(always)]
    fn exp(self) -> Lanes<S> {
        // ln 2 in two parts, the first of which has an exact product with an exponent.
        const PARTS: [f32; 2] = [355.0 / 512.0, -2.121_944_4e-4];
        let x = self.at_most(LARGEST_EXPONENT);
        let shifted = x * LOG2_E + ROUNDER;
        let doublings = shifted - ROUNDER;
        let r = x - doublings * PARTS[0] - doublings * PARTS[1];
        let near_one = r.polynomial([1.0, 1.0, 0.499_992_3, 0.166_671_14, 0.041_890_18, 0.008_312_539]);
        from_bits(near_one.bits() + (shifted.bits() << FRACTION_BITS)).only(x.simd_gt(LEAST_EXPONENT))
    }

    /// 2^self, held between about 10⁻¹⁸ and 10³⁰. It is quicker than `exp` where the factor log₂ e can go into
    /// constants.
    #[inline(always)]
    fn exp2(self) -> Lanes<S> {
        let x = self.at_least(LEAST_BINARY_EXPONENT).at_most(LARGEST_BINARY_EXPONENT);
        let shifted = x + ROUNDER;
        let r = x - (shifted - ROUNDER);
        let near_one = r.polynomial([1.0, LN_2, 0.240_222_8, 0.055_505_6, 0.009_669_724, 0.001_330_028_7]);
        from_bits(near_one.bits() + (shifted.bits() << FRACTION_BITS))
    }

    /// The natural logarithm of positive numbers. Zero gives about −88.
    #[inline(always)]
    fn ln(self) -> Lanes<S> {
        let doublings = doublings(self.lanes());
        let m = from_bits(self.lanes().bits() - doublings);
        ln_of_parts(doublings, (m - 1.0) / (m + 1.0))
    }

    /// ln(self / divisor), without the rounding of that quotient.
    #[inline(always)]
    fn ln_over(self, divisor: Lanes<S>) -> Lanes<S> {
        let doublings = doublings(self.lanes() / divisor);
        let m = from_bits(self.lanes().bits() - doublings);
        ln_of_parts(doublings, (m - divisor) / (m + divisor))
    }

    /// ln(1 + self), which keeps the digits of a small number.
    #[inline(always)]
    fn ln_1p(self) -> Lanes<S> {
        let sum = self.lanes() + 1.0;
        sum.ln() + (self.lanes() - (sum - 1.0)) / sum
    }
}

impl<S: Simd> Elementary<S> for Lanes<S> {
    #[inline(always)]
    fn lanes(self) -> Self {
        self
    }
}

/// This replaces fearless_simd's `from_bits`, which is not always inlined.
#[inline(always)]
pub(super) fn from_bits<S: Simd>(bits: u32x8<S>) -> Lanes<S> {
    bits.bitcast()
}

/// The power of two that brings x between √½ and √2, expressed as what it adds to a number's bits.
#[inline(always)]
fn doublings<S: Simd>(x: Lanes<S>) -> u32x8<S> {
    (x.bits() - FRAC_1_SQRT_2.to_bits()) & (u32::MAX << FRACTION_BITS)
}

/// The logarithm of a power of two times (1 + s)/(1 − s).
#[inline(always)]
fn ln_of_parts<S: Simd>(doublings: u32x8<S>, s: Lanes<S>) -> Lanes<S> {
    let exponent = Lanes::float_from(doublings.bitcast::<i32x8<S>>() >> FRACTION_BITS);
    exponent * LN_2 + s * (s * s).polynomial([2.0, 0.666_667_76, 0.399_775_24, 0.298_722_54])
}
