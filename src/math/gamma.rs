//! The gamma function and the incomplete gamma function, with derivatives in the shape.

use super::elementary::{exp, ln};
use super::jet::Real;
use super::normal::LN_SQRT_2PI;
use super::root::rising_root;
use std::f64::consts::LN_2;

/// Stirling's series reaches double precision from this argument on.
const STIRLING_FROM: f64 = 10.0;
/// In the upper tail, the CDF rounds to 1 once x times the density is below this.
const NEGLIGIBLE_KERNEL: f64 = 1e-18;
/// Below this log of x times the density, the derivatives of the upper tail are negligible too.
const NEGLIGIBLE_LN_KERNEL: f64 = -40.0;
/// A continued fraction has converged once its relative change is below this.
const FRACTION_PRECISION: f64 = 1e-14;
/// The lower series ends at a term below this share of its sum. Fits, which take derivatives, need fewer digits.
const SERIES_PRECISION: f64 = 1e-15;
const SERIES_PRECISION_WITH_DERIVATIVES: f64 = 1e-13;
/// The continued fraction replaces the series where both x − a and (x − a)²/a exceed these, for the shape a.
const FRACTION_LEAST_GAP: f64 = 4.0;
const FRACTION_LEAST_SQUARED_SDS: f64 = 6.0;
/// A search for a quantile starts no lower than this, whose logarithm is finite.
const LEAST_QUANTILE: f64 = 1e-300;
/// That search ends once ln P is within this share of 1 − p of its target.
const QUANTILE_TOLERANCE: f64 = 1e-12;

/// ln Γ(x) and its first two derivatives, for x > 0.
#[inline(never)]
pub(crate) fn ln_gamma(x: f64) -> [f64; 3] {
    // Stirling's series needs a large argument: Γ(x) = Γ(z) / p(x), with p the product of the factors passed.
    let (mut z, mut p, mut p1, mut p2) = (x, 1.0, 0.0, 0.0);
    if x < STIRLING_FROM {
        for _ in 0..10 {
            (p, p1, p2) = (p * z, p1 * z + p, p2 * z + 2.0 * p1);
            z += 1.0;
        }
    }
    let (ln_z, r) = (ln(z), 1.0 / z);
    let series = |terms: [f64; 6]| terms.iter().rev().fold(0.0, |sum, term| sum * (r * r) + term);
    let slope = series([1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0, -1.0 / 240.0, 1.0 / 132.0, -691.0 / 32_760.0]);
    let curvature = series([1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 5.0 / 66.0, -691.0 / 2730.0]);
    let (first, second) = (p1 * (1.0 / p), p2 * (1.0 / p));
    [
        stirling(z, ln_z) - ln(p),
        ln_z - r * (0.5 + r * slope) - first,
        r * (1.0 + r * (0.5 + r * curvature)) + first * first - second,
    ]
}

/// ln Γ(z) for z of 10 or more.
#[inline(always)]
fn stirling(z: f64, ln_z: f64) -> f64 {
    const TERMS: [f64; 6] = [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0, -691.0 / 360_360.0];
    let r = 1.0 / z;
    (z - 0.5) * ln_z - z + LN_SQRT_2PI + r * TERMS.iter().rev().fold(0.0, |sum, term| sum * (r * r) + term)
}

/// ln B(a, b), without the derivatives that [`ln_gamma`] pays for.
pub(crate) fn ln_beta(a: f64, b: f64) -> f64 {
    // A small argument is raised by 10. The ten factors from x on are multiplied in pairs from either end.
    let shifted = |x: f64| {
        let q = x * (x + 9.0);
        let (z, product) = if x < STIRLING_FROM {
            (x + 10.0, q * (q + 8.0) * ((q + 14.0) * (q + 18.0)) * (q + 20.0))
        } else {
            (x, 1.0)
        };
        (stirling(z, ln(z)), product)
    };
    let (ln_gamma_a, product_a) = shifted(a);
    let (ln_gamma_b, product_b) = shifted(b);
    let (ln_gamma_sum, product_sum) = shifted(a + b);
    ln_gamma_a + ln_gamma_b - ln_gamma_sum - ln(product_a * product_b / product_sum)
}

/// The gamma distribution with unit scale.
#[derive(Clone, Copy)]
pub(crate) struct Gamma<T> {
    shape: T,
    ln_gamma: [f64; 3],
}

impl<T: Real> Gamma<T> {
    #[inline(never)]
    pub fn new(shape: T) -> Self {
        Self { shape, ln_gamma: ln_gamma(shape.value()) }
    }

    /// The distribution of twice the shape, and half the mean distance of two draws, Γ(k + ½)/(√π Γ(k)).
    /// The duplication formula gives both from one more ln Γ.
    #[inline]
    pub fn doubled_and_half_distance(&self) -> (Self, T) {
        const LN_SQRT_PI: f64 = LN_SQRT_2PI - 0.5 * LN_2;
        let k = self.shape.value();
        let ([a, a1, a2], [b, b1, b2]) = (self.ln_gamma, ln_gamma(k + 0.5));
        let doubled = [a + b + (2.0 * k - 1.0) * LN_2 - LN_SQRT_PI, 0.5 * (a1 + b1) + LN_2, 0.25 * (a2 + b2)];
        let half_distance = self.shape.lift([b - a - LN_SQRT_PI, b1 - a1, b2 - a2]).exp();
        (Self { shape: self.shape * 2.0, ln_gamma: doubled }, half_distance)
    }

    /// The log of the kernel, which is x times the density at x.
    #[inline]
    pub fn ln_kernel(&self, x: T, ln_x: T) -> T {
        self.shape * ln_x - x - self.shape.lift(self.ln_gamma)
    }

    /// The CDF P(shape, x), and x times the density, with their derivatives in the shape.
    #[inline]
    pub fn cdf_and_kernel(&self, x: f64, ln_x: f64) -> (T, T) {
        let (a, [ln_gamma, digamma, trigamma]) = (self.shape.value(), self.ln_gamma);
        let kernel = exp(a * ln_x - x - ln_gamma);
        if x <= 0.0 || (kernel < NEGLIGIBLE_KERNEL && x > a + 1.0) || kernel == 0.0 {
            return (f64::from(x > a).into(), 0.0.into());
        }
        // Far above the mean the series is long. The continued fraction is quicker there, but gives no derivatives.
        if !T::HAS_DERIVATIVES && x > a + FRACTION_LEAST_GAP && (x - a) * (x - a) > FRACTION_LEAST_SQUARED_SDS * a {
            return ((1.0 - kernel * upper_fraction(a, x)).into(), kernel.into());
        }
        let [s, s_a, s_aa] = lower_series::<T>(a, x);
        let (l, l2) = (ln_x - digamma, (ln_x - digamma) * (ln_x - digamma) - trigamma);
        let lift = |factors: [f64; 3]| self.shape.lift(factors.map(|factor| factor * kernel));
        (lift([s, l * s + s_a, l2 * s + 2.0 * l * s_a + s_aa]), lift([1.0, l, l2]))
    }

    /// ln P(shape, x), also where P underflows.
    pub fn ln_cdf(&self, x: T) -> T {
        let (a, ln_x) = (self.shape.value(), x.ln());
        let (ln_kernel, gap) = (self.ln_kernel(x, ln_x), x.value() - a);
        if gap > 0.0 && (!T::HAS_DERIVATIVES || ln_kernel.value() < NEGLIGIBLE_LN_KERNEL) {
            return self.cdf_and_kernel(x.value(), ln_x.value()).0.ln();
        }
        let [s, s_a, s_aa] = lower_series::<T>(a, x.value());
        let s_l = 1.0 + gap * s;
        let series = self.shape.lift_with(ln_x, [s, s_a, s_l, s_aa, gap * s_a - s, x.value() * s + gap * s_l]);
        ln_kernel + series.ln()
    }
}

/// Σ xⁿ / (a (a + 1) … (a + n)), and its two derivatives in a where `T` carries them.
#[inline]
fn lower_series<T: Real>(a: f64, x: f64) -> [f64; 3] {
    let precision = if T::HAS_DERIVATIVES { SERIES_PRECISION_WITH_DERIVATIVES } else { SERIES_PRECISION };
    let mut term = 1.0 / a;
    let (mut harmonic, mut squares) = (term, term * term);
    let mut sums = [term, -term * harmonic, 2.0 * term * squares];
    let mut divisor = a;
    while term > precision * sums[0] {
        // Two terms share one division.
        let (first, second) = (divisor + 1.0, divisor + 2.0);
        let both = 1.0 / (first * second);
        for inverse in [second * both, first * both] {
            term *= x * inverse;
            sums[0] += term;
            if T::HAS_DERIVATIVES {
                harmonic += inverse;
                squares += inverse * inverse;
                sums[1] -= term * harmonic;
                sums[2] += term * (harmonic * harmonic + squares);
            }
        }
        divisor = second;
    }
    sums
}

/// Γ(a, x) eˣ x⁻ᵃ from Legendre's continued fraction, for x well above a.
fn upper_fraction(a: f64, x: f64) -> f64 {
    // The convergents' recurrence needs no division; `gap` is their cross product, which measures the last change.
    let mut b = x + 1.0 - a;
    let (mut top, mut last_top, mut bottom, mut last_bottom, mut gap) = (1.0, 0.0, b, 1.0, 1.0);
    let mut n = 1.0;
    while f64::abs(gap) > FRACTION_PRECISION * f64::abs(top * last_bottom) {
        let numerator = n * (a - n);
        b += 2.0;
        (top, last_top) = (b * top + numerator * last_top, top);
        (bottom, last_bottom) = (b * bottom + numerator * last_bottom, bottom);
        gap *= numerator;
        n += 1.0;
        // Scaling all convergents alike leaves their ratios as they are, and prevents an overflow.
        if bottom > 1e100 {
            [top, last_top, bottom, last_bottom] = [top, last_top, bottom, last_bottom].map(|value| value * 1e-100);
            gap *= 1e-200;
        }
    }
    top / bottom
}

/// A quantile of the gamma distribution with scale 1; `None` unless it lies above `least`.
pub(crate) fn quantile_above(least: f64, shape: f64, p: f64) -> Option<f64> {
    // Against ln x, ln P is close to a straight line far into the lower tail.
    let (gamma, ln_p) = (Gamma::new(shape), ln(p));
    let excess = |ln_x: f64| gamma.ln_cdf(exp(ln_x)) - ln_p;
    let ln_least = ln(least.max(LEAST_QUANTILE));
    let excess_at_least = excess(ln_least);
    if excess_at_least >= 0.0 {
        return None;
    }
    let tail = -ln(1.0 - p);
    // The gamma distribution is sub-gamma, so this bound lies beyond the quantile.
    let ln_bound = ln(shape + (2.0 * shape * tail).sqrt() + tail);
    let tolerance = QUANTILE_TOLERANCE * (1.0 - p);
    Some(exp(rising_root((ln_least, excess_at_least), (ln_bound, excess(ln_bound)), tolerance, excess)))
}
