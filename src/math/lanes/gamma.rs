//! The gamma law with unit scale in lanes, with derivatives in the shape k.
//!
//! All is measured from z = k + 5, where Stirling's series holds. The large terms of ln Γ then cancel by hand, which
//! single precision could not do.

use super::normal::LN_SQRT_2PI;
use super::*;

/// Beyond this the series is long, and loses digits.
pub(crate) const LARGEST_SHAPE: f32 = 100.0;
const PRECISION: f32 = 1e-7;

#[derive(Clone, Copy)]
pub(crate) struct Gamma<S: Simd> {
    shape: Lanes<S>,
    z: Lanes<S>,
    /// k ln z − k − ln Γ(k + 1).
    offset: Lanes<S>,
    /// ψ(k + 1) − ln z.
    digamma: Lanes<S>,
    /// ψ′(k + 1).
    trigamma: Lanes<S>,
}

impl<S: Simd> Gamma<S> {
    #[inline(always)]
    pub fn new(shape: Lanes<S>) -> Self {
        // (k + 1)(k + 2)(k + 3)(k + 4) is q (q + 2).
        let (q, q_slope) = ((shape + 1.0) * (shape + 4.0), shape * 2.0 + 5.0);
        let product = q * (q + 2.0);
        let (z, per_product) = (shape + 5.0, 1.0 / product);
        let first = (q + 1.0) * q_slope * 2.0 * per_product;
        let second = ((q + 1.0) * 4.0 + q_slope * q_slope * 2.0) * per_product;
        let r = 1.0 / z;
        let r2 = r * r;
        let series = r * r2.polynomial([1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0]);
        Self {
            shape,
            z,
            offset: (product * r2 * r2 * r.sqrt()).ln() + (5.0 - LN_SQRT_2PI) - series,
            digamma: -(r * 0.5 + r2 * r2.polynomial([1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0]) + first),
            trigamma: r + r2 * (r * r2.polynomial([1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0]) + 0.5) + first * first - second,
        }
    }

    /// The law of twice the shape, and half the mean distance of two draws, k Γ(2k + 1) / (4ᵏ Γ(k + 1)²).
    #[inline(always)]
    pub fn doubled_and_half_distance(&self) -> (Self, Curve<S>) {
        let doubled = Self::new(self.shape * 2.0);
        let ln_ratio = doubled.z.ln_over(self.z * 2.0);
        let value = ((self.shape * ln_ratio + self.offset) * 2.0 - doubled.offset).exp();
        let slope = (ln_ratio + doubled.digamma - self.digamma) * 2.0;
        let curvature = doubled.trigamma * 4.0 - self.trigamma * 2.0 + slope * slope;
        (doubled, Curve { value, slope: value * slope, curvature: value * curvature }.times_variable(self.shape))
    }

    /// xᵏe⁻ˣ/Γ(k + 1), and the lanes in which x lies so far up that the CDF is 1.
    #[inline(always)]
    fn kernel(&self, x: Lanes<S>) -> (Curve<S>, Mask<S>) {
        let ln_x = x.at_least(1e-30).ln_over(self.z);
        let value = (self.shape * ln_x - (x - self.shape) + self.offset).exp().only(x.simd_gt(0.0));
        let l = ln_x - self.digamma;
        let is_beyond = x.simd_gt(self.shape + 1.0) & (value * self.z).simd_lt(PRECISION);
        (Curve { value, slope: value * l, curvature: value * (l * l - self.trigamma) }, is_beyond)
    }

    /// The CDF, and x times the density.
    #[inline(always)]
    pub fn cdf_and_kernel(&self, x: Lanes<S>) -> (Curve<S>, Curve<S>) {
        let (kernel, is_beyond) = self.kernel(x);
        let cdf = kernel * self.series(x.only(!is_beyond));
        let value = is_beyond.select(x.filled(1.0), cdf.value.at_most(1.0));
        (Curve { value, ..cdf }, kernel.times_variable(self.shape))
    }

    /// Σ xⁿ / ((k + 1) … (k + n)). Where nobody reads its derivatives, the compiler drops them.
    #[inline(always)]
    fn series(&self, x: Lanes<S>) -> Curve<S> {
        let (zero, one) = (x.filled(0.0), x.filled(1.0));
        let (mut term, mut harmonic, mut squares, mut divisor) = (one, zero, zero, self.shape);
        let mut sum = Curve { value: one, slope: zero, curvature: zero };
        loop {
            // Two terms share one division.
            let (first, second) = (divisor + 1.0, divisor + 2.0);
            let both = 1.0 / (first * second);
            for inverse in [second * both, first * both] {
                term *= x * inverse;
                harmonic += inverse;
                squares += inverse * inverse;
                sum.value += term;
                sum.slope -= term * harmonic;
                sum.curvature += term * (harmonic * harmonic + squares);
            }
            let is_open = term.simd_gt(sum.value * PRECISION);
            if !is_open.any_true() {
                return sum;
            }
            // A lane that is done must not depend on how long the others take.
            (term, divisor) = (term.only(is_open), second);
        }
    }
}
