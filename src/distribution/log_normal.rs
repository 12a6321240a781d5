//! The log-normal distribution. EMOS predicts its mean, which must be positive, and its variance.

use super::bounds::Bounds;
use super::lanes::Standardising;
use super::lanes::log_normal::{LEAST_LOG_SD, LogNormalCdf};
use super::link::{Link, Support};
use super::normal::Normal;
use super::traits::{LANDMARK_SCORES, Landmarks, Scores, Shape};
use crate::math::{Real, exp, ln, normal};
use serde::{Deserialize, Serialize};
use std::f64::consts::FRAC_1_SQRT_2;

pub(super) const LINK: Link = Link { support: Support::AboveZero, centre_floor: 0.05, ..Link::PLAIN };

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct LogNormal<T = f64> {
    /// The distribution of the logarithm.
    log: Normal<T>,
    mean: T,
}

impl<T: Real> Scores<T> for LogNormal<T> {
    #[inline]
    fn from_linked([mean, variance, _]: [T; 3]) -> Self {
        // The small addend keeps the log-sd positive where the variance vanishes beside the mean.
        let log_variance = (variance * mean.inverse().square() + (1.0 + f64::EPSILON)).ln();
        Self { log: Normal { mean: mean.ln() - log_variance * 0.5, sd: log_variance.sqrt() }, mean }
    }

    #[inline]
    fn crps(&self, y: f64) -> T {
        let lesser_share = normal::cdf(self.log.sd * -FRAC_1_SQRT_2);
        if y <= 0.0 {
            return self.mean * lesser_share * 2.0 - y;
        }
        let z = (-self.log.mean + ln(y)) / self.log.sd;
        (normal::cdf(z) * y + self.mean * (lesser_share - normal::cdf(z - self.log.sd))) * 2.0 - y
    }

    #[inline]
    fn ln_density(&self, y: f64) -> T {
        let ln_y = ln(y);
        if y > 0.0 { self.log.ln_density(ln_y) - ln_y } else { f64::NEG_INFINITY.into() }
    }

    fn ln_cdf(&self, y: f64) -> T {
        if y > 0.0 { self.log.ln_cdf(ln(y)) } else { f64::NEG_INFINITY.into() }
    }
}

impl Shape for LogNormal {
    fn cdf(&self) -> impl Fn(f64) -> f64 {
        let of_log = self.log.cdf();
        move |x| if x > 0.0 { of_log(ln(x)) } else { 0.0 }
    }

    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        if self.log.sd < LEAST_LOG_SD.into() {
            return self.cdf_into(points, values);
        }
        let standardising = Standardising::new(0.0, exp(self.log.mean), Bounds::NONE);
        standardising.cdf_into(LogNormalCdf { log_sd: self.log.sd }, points, values);
    }

    fn quantile(&self, p: f64) -> f64 {
        exp(self.log.quantile(p))
    }

    fn landmarks(&self) -> Landmarks {
        LANDMARK_SCORES.map(|z| exp(self.log.mean + self.log.sd * z))
    }

    fn scaled(&self, factor: f64) -> Self {
        Self { log: Normal { mean: self.log.mean + ln(factor), ..self.log }, mean: self.mean * factor }
    }

    fn parameters(&self) -> Vec<f64> {
        self.log.parameters()
    }

    fn from_parameters([mean, sd, _]: [f64; 3]) -> Self {
        Self { log: Normal { mean, sd }, mean: exp(mean + 0.5 * sd * sd) }
    }
}
