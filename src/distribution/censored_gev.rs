//! The generalised extreme value distribution, censored at zero. EMOS predicts its uncensored mean and its scale; the
//! shape ξ, which must be below 1, is a constant.
//!
//! With t = −ln F(x), the standard distribution has E(X − x)⁺ = Σ (−1)ⁿ⁺¹ t^(n − ξ) / (n! (n − ξ)). Unlike the
//! usual closed form this has no 1/ξ, so it stays smooth through ξ = 0.

use super::bounds::Bounds;
use super::lanes::Standardising;
use super::lanes::censored_gev::GevCdf;
use super::link::{Constant, Link, Restart, Spread};
use super::traits::{Landmarks, Scores, Shape};
use crate::math::gev::{exp_m1_over, ln_1p_over, standard_mean};
use crate::math::newton::Parameter;
use crate::math::{Real, exp, ln};
use serde::{Deserialize, Serialize};
use std::f64::consts::LN_2;

/// Above this t the alternating series loses digits, and a continued fraction takes over.
const SERIES_LIMIT: f64 = 8.0;
/// Above this t, all but e⁻⁴⁰ of the mass lies above x.
const ALL_MASS_ABOVE: f64 = 40.0;
/// The series ends at a term below this share of the first.
const SERIES_PRECISION: f64 = 1e-14;
/// The values of ln t at the breakpoints.
const LANDMARK_LN_TS: Landmarks = [2.8, 1.3, 0.2, -0.9, -2.1, -3.6, -5.6, -9.0, -16.2];

pub(super) const LINK: Link = Link {
    spread: Spread::MeanDifference,
    // Where few ensembles have dry members ν would run off, and one dry member would rule out rain.
    largest_nu: Some(1.7),
    // After a beta transform the tail falls like x^(−β/ξ).
    least_beta: 0.5,
    constant: Some(Constant {
        name: "shape",
        is_shift: false,
        parameter: |_, wet_cases| Parameter::new(-0.2779, (0.3 + 0.01 * wet_cases).min(0.95), 0.15),
        fallback: 0.2,
        // There is a false minimum near 1. At 0 the support is the whole line, so every observation has a likelihood.
        restart: Restart::Beyond(0.7),
    }),
    ..Link::CENSORED_AT_ZERO
};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct CensoredGev<T = f64> {
    mean: T,
    location: T,
    scale: T,
    shape: T,
}

impl<T: Real> CensoredGev<T> {
    /// ln t at x: +∞ below the support and −∞ above it.
    #[inline(always)]
    fn ln_t(&self, x: f64) -> T {
        let z = (-self.location + x) / self.scale;
        let w = self.shape * z;
        if w.value() <= -1.0 { (-z.value() * f64::INFINITY).into() } else { -z * ln_1p_over(w) }
    }

    /// E(X − x)⁺ for a distribution of this shape with the given mean and scale, where x has the given ln t.
    #[inline]
    fn excess(&self, mean: T, scale: T, x: f64, ln_t: T) -> T {
        let (t, shape) = (exp(ln_t.value()), self.shape.value());
        if t == 0.0 {
            return 0.0.into();
        }
        if t > ALL_MASS_ABOVE {
            return mean - x;
        }
        if t > SERIES_LIMIT {
            let t = ln_t.exp();
            let base = t + self.shape + 1.0;
            let level = |rest: T, n: f64| base + 2.0 * (n - 1.0) - (self.shape + n) * n / rest;
            let fraction = (1..=8).rev().map(f64::from).fold(base + 16.0, level);
            return mean - x + scale * (-t - self.shape * ln_t).exp() / fraction;
        }
        // Each term is ± tᵐ/(n! m) with m = n − ξ, so its derivatives need only sums with further powers of m.
        let mut sums = [0.0; 5];
        let (mut term, mut n) = (exp((1.0 - shape) * ln_t.value()), 1.0);
        let negligible = SERIES_PRECISION * term.min(1.0);
        while term.abs() > negligible {
            let m = n - shape;
            n += 1.0;
            let both = 1.0 / (m * n);
            let inverse = n * both;
            let terms = [term * m, term, term * inverse, term * inverse * inverse, term * inverse * inverse * inverse];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
            term *= -t * m * both;
        }
        let ([by_m, plain, first, second, third], l) = (sums, ln_t.value());
        let by_shape_twice = l * l * first - 2.0 * l * second + 2.0 * third;
        scale * self.shape.lift_with(ln_t, [first, second - l * first, plain, by_shape_twice, -l * plain, by_m])
    }
}

impl<T: Real> Scores<T> for CensoredGev<T> {
    #[inline]
    fn from_linked([mean, scale, shape]: [T; 3]) -> Self {
        Self { mean, location: mean - scale * standard_mean(shape), scale, shape }
    }

    /// CRPS = y + 2 E(X − y)⁺ − E max(X, X′)⁺, and the larger of two draws is again GEV, with t doubled.
    fn crps(&self, y: f64) -> T {
        let (x, ln_t0) = (y.max(0.0), self.ln_t(0.0));
        let own = self.excess(self.mean, self.scale, x, if y > 0.0 { self.ln_t(y) } else { ln_t0 });
        let power = self.shape * LN_2;
        let growth = exp_m1_over(power);
        let scale = self.scale * (power * growth + 1.0);
        let mean = self.mean + (self.scale + self.shape * (self.mean - self.location)) * growth * LN_2;
        own * 2.0 - self.excess(mean, scale, 0.0, ln_t0 + LN_2) + y.abs()
    }

    fn ln_density(&self, y: f64) -> T {
        let ln_t = self.ln_t(y);
        if y < 0.0 || ln_t.value().is_infinite() {
            return f64::NEG_INFINITY.into();
        }
        (self.shape + 1.0) * ln_t - ln_t.exp() - self.scale.ln()
    }

    fn ln_cdf(&self, y: f64) -> T {
        if y < 0.0 { f64::NEG_INFINITY.into() } else { -self.ln_t(y).exp() }
    }
}

impl CensoredGev {
    /// The censored value at which ln t is as given.
    fn at_ln_t(&self, ln_t: f64) -> f64 {
        (self.location - self.scale * ln_t * exp_m1_over(-self.shape * ln_t)).max(0.0)
    }
}

impl Shape for CensoredGev {
    fn cdf(&self) -> impl Fn(f64) -> f64 {
        |x| exp(self.ln_cdf(x))
    }

    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        let standardising = Standardising::new(self.location, self.scale, Bounds::NON_NEGATIVE);
        standardising.cdf_into(GevCdf { shape: self.shape }, points, values);
    }

    fn quantile(&self, p: f64) -> f64 {
        self.at_ln_t(ln(-ln(p)))
    }

    fn landmarks(&self) -> Landmarks {
        LANDMARK_LN_TS.map(|ln_t| self.at_ln_t(ln_t))
    }

    fn masses(&self) -> Bounds {
        Bounds::NON_NEGATIVE
    }

    fn scaled(&self, factor: f64) -> Self {
        Self { mean: self.mean * factor, location: self.location * factor, scale: self.scale * factor, ..*self }
    }

    fn parameters(&self) -> Vec<f64> {
        vec![self.location, self.scale, self.shape]
    }

    fn from_parameters([location, scale, shape]: [f64; 3]) -> Self {
        Self { mean: location + scale * standard_mean(shape), location, scale, shape }
    }
}
