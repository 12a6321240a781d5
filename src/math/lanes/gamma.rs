//! The gamma distribution with unit scale in lanes, with derivatives in the shape k.
//!
//! Everything is measured from z = k + 5, where Stirling's series holds. The large terms of ln Γ then cancel
//! algebraically, which they could not do in single precision.

use super::elementary::Elementary;
use super::jet::Curve;
use super::normal::cdf_and_density;
use super::vector::{Lanes, Mask};
use fearless_simd::prelude::*;

/// From this shape on, the series gives way to a normal approximation: with s = (x − k)/(x + k), the CDF is Φ(√k A(s) +
/// B(s)/√k + C(s)/k^1.5). `LEADING`, `SECOND` and `THIRD` are the polynomials A, B and C, which were fitted to the
/// exact CDF for s in `FITTED_RANGE`.
const LARGE_SHAPE: f32 = 12.0;
const LEADING: [f32; 9] =
    [0.0, 2.0000002, 0.66668266, 0.8890256, 0.50245863, 0.6322892, 0.4673304, 0.58558416, 0.17409837];
const SECOND: [f32; 5] = [0.3333426, -0.055593666, -0.02114338, -0.020132372, -0.026554888];
const THIRD: [f32; 2] = [0.007602842, 0.006871539];
const FITTED_RANGE: [f32; 2] = [-0.8, 0.6];
/// e⁵/√(2π).
const STIRLING_FACTOR: f32 = 59.20828;
/// A term of a series is negligible below this share of the sum.
const PRECISION: f32 = 1e-7;
/// The logarithm is taken of at least this, so that it stays finite at x = 0.
const LEAST_X: f32 = 1e-30;
/// The continued fraction takes x − k as at most this, so that its convergents do not overflow.
const LARGEST_GAP: f32 = 1e3;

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
            offset: (product * STIRLING_FACTOR).ln_over(z * z * (z * z) * z.sqrt()) - series,
            digamma: -(r * 0.5 + r2 * r2.polynomial([1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0]) + first),
            trigamma: r + r2 * (r * r2.polynomial([1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0]) + 0.5) + first * first - second,
        }
    }

    /// The distribution of twice the shape, and half the mean distance of two draws, k Γ(2k + 1) / (4ᵏ Γ(k + 1)²).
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
        let ln_x = x.at_least(LEAST_X).ln_over(self.z);
        let value = (self.shape * ln_x - (x - self.shape) + self.offset).exp().only(x.simd_gt(0.0));
        let l = ln_x - self.digamma;
        let is_beyond = x.simd_gt(self.shape + 1.0) & (value * self.z).simd_lt(PRECISION);
        (Curve { value, slope: value * l, curvature: value * (l * l - self.trigamma) }, is_beyond)
    }

    /// The CDF, and x times the density.
    #[inline(always)]
    pub fn cdf_and_kernel(&self, x: Lanes<S>) -> (Curve<S>, Curve<S>) {
        let ((kernel, is_beyond), is_large) = (self.kernel(x), self.shape.simd_ge(LARGE_SHAPE));
        let mut cdf = kernel * self.series(x.only(!is_beyond & !is_large));
        cdf.value = is_beyond.select(x.filled(1.0), cdf.value.at_most(1.0));
        if is_large.any_true() {
            cdf = self.cdf_of_large_shape(x).or(is_large, cdf);
        }
        (cdf, kernel.times_variable(self.shape))
    }

    #[inline(always)]
    fn cdf_of_large_shape(&self, x: Lanes<S>) -> Curve<S> {
        let k = self.shape;
        let per_sum = 1.0 / (x + k);
        let value = ((x - k) * per_sum).at_least(FITTED_RANGE[0]).at_most(FITTED_RANGE[1]);
        let slope = x * per_sum * per_sum * -2.0;
        let s = Curve { value, slope, curvature: slope * per_sum * -2.0 };
        let per_k = 1.0 / k;
        let inverse = Curve { value: per_k, slope: -per_k * per_k, curvature: per_k * per_k * per_k * 2.0 };
        let sqrt_k = k.sqrt();
        let sqrt_shape =
            Curve { value: sqrt_k, slope: sqrt_k * per_k * 0.5, curvature: sqrt_k * per_k * per_k * -0.25 };
        let z = sqrt_shape * (s.polynomial(LEADING) + inverse * (s.polynomial(SECOND) + inverse * s.polynomial(THIRD)));
        let (cdf, density) = cdf_and_density(z.value);
        z.lift([cdf.only(x.simd_gt(0.0)), density, -z.value * density])
    }

    /// The CDF alone, for one shape in all lanes. In the upper tail, where the series is long and leaves noise, a
    /// continued fraction takes over.
    #[inline(always)]
    pub fn cdf(&self, x: Lanes<S>) -> Lanes<S> {
        if self.shape[0] >= LARGE_SHAPE {
            return self.cdf_of_large_shape(x).value;
        }
        let (kernel, gap) = (self.kernel(x).0.value, x - self.shape);
        let is_in_tail = gap.simd_gt(self.shape.sqrt() * 3.0 + 1.5);
        let (mut top, mut bottom) = (gap.at_most(LARGEST_GAP) + 13.0, x.filled(1.0));
        for n in [6.0, 5.0, 4.0, 3.0, 2.0, 1.0] {
            (top, bottom) = ((gap.at_most(LARGEST_GAP) + (2.0 * n - 1.0)) * top + (self.shape - n) * n * bottom, top);
        }
        is_in_tail.select(1.0 - self.shape * kernel * bottom / top, kernel * self.series(x.only(!is_in_tail)).value)
    }

    /// The series Σ xⁿ / ((k + 1) … (k + n)). The compiler drops its derivatives where the caller does not use them.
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
