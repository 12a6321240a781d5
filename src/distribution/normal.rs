//! The normal distribution. EMOS predicts its mean and variance.

use super::bounds::Bounds;
use super::lanes::Standardising;
use super::lanes::censored::StandardCdf;
use super::link::Link;
use super::standard::Bell;
use super::traits::{LANDMARK_SCORES, Landmarks, Scores, Shape};
use crate::math::Real;
use crate::math::normal::{self, FRAC_1_SQRT_PI, LN_SQRT_2PI};
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;

pub(super) const LINK: Link = Link::PLAIN;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Normal<T = f64> {
    pub mean: T,
    pub sd: T,
}

impl<T: Real> Normal<T> {
    /// E|X − y|.
    #[inline]
    pub fn mean_distance(&self, y: f64) -> T {
        self.sd * normal::mean_distance((self.mean - y) / self.sd)
    }
}

impl<T: Real> Scores<T> for Normal<T> {
    #[inline]
    fn from_linked([mean, variance, _]: [T; 3]) -> Self {
        Self { mean, sd: variance.sqrt() }
    }

    #[inline]
    fn crps(&self, y: f64) -> T {
        self.mean_distance(y) - self.sd * FRAC_1_SQRT_PI
    }

    #[inline]
    fn ln_density(&self, y: f64) -> T {
        ((self.mean - y) / self.sd).square() * -0.5 - self.sd.ln() - LN_SQRT_2PI
    }

    fn ln_cdf(&self, y: f64) -> T {
        normal::ln_cdf((-self.mean + y) / self.sd)
    }
}

impl Shape for Normal {
    fn cdf(&self) -> impl Fn(f64) -> f64 {
        let precision = 1.0 / self.sd;
        move |x| normal::cdf((x - self.mean) * precision)
    }

    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        let standardising = Standardising::new(self.mean, self.sd, Bounds::NONE);
        standardising.cdf_into(StandardCdf::<Bell>(PhantomData), points, values);
    }

    fn quantile(&self, p: f64) -> f64 {
        self.mean + self.sd * normal::quantile(p)
    }

    fn landmarks(&self) -> Landmarks {
        LANDMARK_SCORES.map(|z| self.mean + self.sd * z)
    }

    fn scaled(&self, factor: f64) -> Self {
        Self { mean: self.mean * factor, sd: self.sd * factor }
    }

    fn widened(&self, factor: f64) -> Self {
        Self { sd: self.sd * factor, ..*self }
    }

    fn parameters(&self) -> Vec<f64> {
        vec![self.mean, self.sd]
    }

    fn from_parameters([mean, sd, _]: [f64; 3]) -> Self {
        Self { mean, sd }
    }
}
