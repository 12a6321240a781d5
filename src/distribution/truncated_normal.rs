//! The normal distribution truncated at zero. EMOS predicts its location and squared scale.
//!
//! Where the location is negative, the mass above zero can underflow. Those branches divide it out by hand, which
//! leaves Mills ratios.

use super::bounds::Bounds;
use super::lanes::Standardising;
use super::lanes::truncated_normal::{FURTHEST_CUT, TruncatedNormalCdf};
use super::link::{Link, Support};
use super::normal::Normal;
use super::traits::{LANDMARK_SCORES, Landmarks, Scores, Shape};
use crate::math::normal::{self, FRAC_1_SQRT_PI, mills, mills_of};
use crate::math::{Real, exp, ln};
use serde::{Deserialize, Serialize};
use std::f64::consts::{LN_2, SQRT_2};

pub(super) const LINK: Link = Link { support: Support::AboveZero, ..Link::PLAIN };

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct TruncatedNormal<T = f64> {
    location: T,
    scale: T,
}

impl<T: Real> TruncatedNormal<T> {
    /// The standard scores of zero and of y.
    #[inline(always)]
    fn standardise(&self, y: f64) -> (T, T) {
        let precision = self.scale.inverse();
        let cut = -self.location * precision;
        (cut, cut + precision * y)
    }
}

impl<T: Real> Scores<T> for TruncatedNormal<T> {
    #[inline]
    fn from_linked([location, variance, _]: [T; 3]) -> Self {
        Self { location, scale: variance.sqrt() }
    }

    /// CRPS = y + 2 E(X − y)⁺ − E max(X, X′).
    #[inline]
    fn crps(&self, y: f64) -> T {
        let (cut, z) = self.standardise(y.max(0.0));
        let standard = if cut.value() < 0.0 {
            let inflation = normal::cdf(-cut).inverse();
            let pairs = normal::cdf(cut * -SQRT_2) * inflation * FRAC_1_SQRT_PI;
            z + (normal::mean_distance(z) - z - pairs) * inflation
        } else {
            let hazard = mills_of(cut).inverse();
            let decay = ((cut - z) * (cut + z) * 0.5).exp();
            z + ((-z * mills_of(z) + 1.0) * decay * 2.0 - mills_of(cut * SQRT_2) * hazard * SQRT_2) * hazard
        };
        self.scale * standard + (-y).max(0.0)
    }

    #[inline]
    fn ln_density(&self, y: f64) -> T {
        if y < 0.0 {
            return f64::NEG_INFINITY.into();
        }
        Normal { mean: self.location, sd: self.scale }.ln_density(y) - normal::ln_cdf(self.location / self.scale)
    }

    fn ln_cdf(&self, y: f64) -> T {
        if y <= 0.0 {
            return f64::NEG_INFINITY.into();
        }
        let (cut, z) = self.standardise(y);
        let ln_rest = |ln_part: T| (-ln_part.exp() + 1.0).ln();
        if cut.value() < 0.0 {
            normal::ln_cdf(z) + ln_rest(normal::ln_cdf(cut) - normal::ln_cdf(z)) - normal::ln_cdf(-cut)
        } else {
            ln_rest(normal::ln_cdf(-z) - normal::ln_cdf(-cut))
        }
    }
}

impl Shape for TruncatedNormal {
    fn cdf(&self) -> impl Fn(f64) -> f64 {
        let precision = 1.0 / self.scale;
        let cut = -self.location * precision;
        let below = normal::cdf(cut);
        let inflation = 1.0 / if cut < 0.0 { 1.0 - below } else { mills(cut) };
        move |x| {
            let z = cut + x * precision;
            if x <= 0.0 {
                0.0
            } else if cut < 0.0 {
                ((normal::cdf(z) - below) * inflation).clamp(0.0, 1.0)
            } else {
                (1.0 - exp(-0.5 * x * precision * (cut + z)) * mills(z) * inflation).max(0.0)
            }
        }
    }

    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        let cut = -self.location / self.scale;
        if cut > FURTHEST_CUT.into() {
            return self.cdf_into(points, values);
        }
        let standardising = Standardising::new(self.location, self.scale, Bounds::NON_NEGATIVE);
        standardising.cdf_into(TruncatedNormalCdf { mass_below: normal::cdf(cut) }, points, values);
    }

    fn quantile(&self, p: f64) -> f64 {
        let cut = -self.location / self.scale;
        let ln_tail = ln(1.0 - p) + normal::ln_cdf(-cut);
        let z = if ln_tail < -LN_2 {
            normal::beyond(ln_tail)
        } else {
            normal::quantile(normal::cdf(cut) + p * normal::cdf(-cut))
        };
        (self.location + self.scale * z).max(0.0)
    }

    fn landmarks(&self) -> Landmarks {
        let cut = -self.location / self.scale;
        // Where the mode is at zero, a breakpoint lies where the density has fallen about as far as a normal one at z.
        let distance = |z: f64| if cut < 0.0 || z < 0.0 { z - cut } else { (cut * cut + 1.15 * z * z).sqrt() - cut };
        LANDMARK_SCORES.map(|z| self.scale * distance(z).max(0.0))
    }

    fn scaled(&self, factor: f64) -> Self {
        Self { location: self.location * factor, scale: self.scale * factor }
    }

    fn parameters(&self) -> Vec<f64> {
        vec![self.location, self.scale]
    }

    fn from_parameters([location, scale, _]: [f64; 3]) -> Self {
        Self { location, scale }
    }
}
