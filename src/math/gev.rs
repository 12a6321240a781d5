//! Quotients that the generalised extreme value distribution needs, in forms that stay smooth where its shape ξ is zero.

use super::elementary::{exp, ln};
use super::gamma::ln_gamma;
use super::jet::Real;

/// For an argument smaller than this, the quotients come from their power series.
const SMALL: f64 = 0.01;

/// The mean of the standard GEV distribution, (Γ(1 − ξ) − 1)/ξ.
#[inline]
pub(crate) fn standard_mean<T: Real>(shape: T) -> T {
    // ln Γ(1 − ξ)/ξ has the coefficients γ, ζ(2)/2, ζ(3)/3 and so on.
    const TERMS: [f64; 7] = [
        0.577_215_664_901_532_9,
        0.822_467_033_424_113_2,
        0.400_685_634_386_531_4,
        0.270_580_808_427_784_5,
        0.207_385_551_028_674,
        0.169_557_176_997_408_2,
        0.144_049_896_768_846_1,
    ];
    let xi = shape.value();
    let rate = if xi.abs() < SMALL {
        polynomial(TERMS, xi)
    } else {
        let [value, slope, curvature] = ln_gamma(1.0 - xi);
        divided([value, -slope, curvature], xi)
    };
    let rate = shape.lift(rate);
    rate * exp_m1_over(rate * shape)
}

/// ln(1 + w)/w.
#[inline(always)]
pub(crate) fn ln_1p_over<T: Real>(w: T) -> T {
    let x = w.value();
    w.lift(if x.abs() < SMALL {
        polynomial([1.0, -1.0 / 2.0, 1.0 / 3.0, -1.0 / 4.0, 1.0 / 5.0, -1.0 / 6.0, 1.0 / 7.0], x)
    } else {
        let inverse = 1.0 / (1.0 + x);
        divided([ln(1.0 + x), inverse, -inverse * inverse], x)
    })
}

/// (eʷ − 1)/w.
#[inline(always)]
pub(crate) fn exp_m1_over<T: Real>(w: T) -> T {
    let x = w.value();
    w.lift(if x.abs() < SMALL {
        polynomial([1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0], x)
    } else {
        let power = exp(x);
        divided([power - 1.0, power, power], x)
    })
}

/// f(x)/x with its two derivatives, from those of f.
#[inline(always)]
fn divided([value, slope, curvature]: [f64; 3], x: f64) -> [f64; 3] {
    let inverse = 1.0 / x;
    let quotient = value * inverse;
    let quotient_slope = (slope - quotient) * inverse;
    [quotient, quotient_slope, (curvature - 2.0 * quotient_slope) * inverse]
}

/// A polynomial with its two derivatives. The `terms` start with the constant.
#[inline(always)]
fn polynomial(terms: [f64; 7], x: f64) -> [f64; 3] {
    terms.iter().rev().fold([0.0; 3], |[value, slope, curvature], term| {
        [value * x + term, slope * x + value, curvature * x + 2.0 * slope]
    })
}
