//! What a window says before any fit: its scale, and from that each coefficient's bounds, start and fallback.
//!
//! Every bound is relative to the window's own scale, so results do not depend on the unit.

use super::design::{Column, Role};
use crate::distribution::link::{Link, Spread};
use crate::math::newton::Parameter;
use crate::math::sample::{average, covariance};
use std::ops::Range;

/// The most that a group's mean may be multiplied by. Without it, a window of tiny members would give a wild forecast
/// later.
const LARGEST_SLOPE: f64 = 10.0;
/// The scale where window and forecast are all zero, and nothing tells the unit.
const LAST_RESORT_SCALE: f64 = 0.1;

pub(super) struct Climate {
    pub window: Range<usize>,
    /// The observations' standard deviation, unless they are all the same.
    pub scale: f64,
    pub varies: bool,
    mean_observation: f64,
    mean_forecast: f64,
    /// The regression of the observation on the ensemble mean.
    slope: f64,
    residual_variance: f64,
    members: f64,
    wet_cases: f64,
}

impl Climate {
    /// `hint` is the size of the members to be forecast from, for windows that have no scale of their own.
    pub fn new(observations: &[f64], means: &[f64], window: Range<usize>, members: f64, hint: f64) -> Self {
        let (observations, means) = (&observations[window.clone()], &means[window.clone()]);
        let [yy, fy, ff] =
            [(observations, observations), (means, observations), (means, means)].map(|(a, b)| covariance(a, b));
        let [mean_observation, mean_forecast] = [observations, means].map(average);
        let wet_cases = observations.iter().filter(|&&y| y > 0.0).count().max(1) as f64;
        let noise = (1e-9 * mean_observation.abs()).max(1e-30);
        let error = (ff + (mean_forecast - mean_observation) * (mean_forecast - mean_observation)).sqrt();
        let scale = [yy.sqrt(), error, hint].into_iter().find(|&scale| scale > noise).unwrap_or(LAST_RESORT_SCALE);
        let slope = ((fy + 1e-3 * scale * scale) / (ff + 1e-3 * scale * scale)).clamp(0.05, 4.0);
        let residual_variance = (yy - 2.0 * slope * fy + slope * slope * ff).max(0.0025 * scale * scale);
        Self {
            window,
            scale,
            varies: yy.sqrt() > noise,
            mean_observation,
            mean_forecast,
            slope,
            residual_variance,
            members,
            wet_cases,
        }
    }

    fn column_mean(&self, column: &Column) -> f64 {
        average(&column.values[self.window.clone()])
    }

    /// The size of the linked spread where the distribution's standard deviation is `sd`.
    fn spread(link: Link, sd: f64) -> f64 {
        if link.spread == Spread::MeanDifference { 0.6 * sd } else { sd * sd }
    }

    pub fn parameter(&self, link: Link, column: &Column, has_free_slopes: bool) -> Parameter {
        let (scale, spread) = (self.scale, Self::spread(link, self.residual_variance.sqrt()));
        match column.role {
            Role::Intercept if link.has_shift() => {
                Parameter::new(2.0 * link.centre_floor * scale, f64::INFINITY, scale)
            }
            Role::Intercept => Parameter::new(f64::NEG_INFINITY, f64::INFINITY, scale),
            Role::Slope(size) => Parameter::new(
                if has_free_slopes { -LARGEST_SLOPE / size } else { 0.0 },
                LARGEST_SLOPE / size,
                1.0 / size,
            ),
            Role::DryShare => {
                let largest = link.largest_nu.unwrap_or_default() * scale;
                Parameter::new(-largest, largest, 0.5 * scale)
            }
            Role::Adaptive(effect) => effect.parameter(scale),
            Role::SpreadBase => Parameter::new(
                Self::spread(link, (link.least_spread)(self.wet_cases) * scale),
                Self::spread(link, 20.0 * scale),
                spread,
            ),
            Role::SpreadSlope => {
                let largest = match link.spread {
                    Spread::Variance => 400.0,
                    Spread::Mean => 200.0 * scale,
                    Spread::MeanDifference => 20.0,
                };
                Parameter::new(0.0, largest, (spread / self.column_mean(column)).min(0.1 * largest))
            }
            Role::Constant => link.constant.map_or(Parameter::WEIGHT, |own| (own.parameter)(scale, self.wet_cases)),
        }
    }

    /// A start from the window's moments, with the given value of any constant.
    pub fn start(&self, link: Link, column: &Column, constant: f64) -> f64 {
        let spread = Self::spread(link, self.residual_variance.sqrt());
        let intercept = self.mean_observation - self.slope * self.mean_forecast;
        match column.role {
            Role::Intercept if link.has_shift() => intercept.max(0.0) + constant,
            Role::Intercept => intercept,
            Role::Slope(_) => self.slope / self.members,
            Role::DryShare | Role::Adaptive(_) => 0.0,
            Role::SpreadBase => 0.5 * spread,
            Role::SpreadSlope => {
                Some(0.5 * spread / self.column_mean(column)).filter(|slope| slope.is_finite()).unwrap_or(0.0)
            }
            Role::Constant => constant,
        }
    }

    /// Cautious coefficients for a window that cannot be fitted: the ensemble, moved by its mean error and widened.
    /// After a dry window they leave a dry ensemble a chance of rain of about 2%.
    pub fn fallback(&self, link: Link, column: &Column, is_non_negative: bool) -> f64 {
        let (scale, one_case) = (self.scale, self.scale / self.window.len().max(1) as f64);
        let ratio = ((self.mean_observation + one_case) / (self.mean_forecast + one_case)).min(2.0);
        let slope = if is_non_negative { ratio } else { 1.0 };
        let intercept = self.mean_observation - slope * self.mean_forecast;
        let error = if self.varies || !is_non_negative { scale } else { 0.1 * scale + 0.2 * self.mean_observation };
        let least_mean = intercept.max(0.01 * scale);
        match (column.role, link.spread) {
            (Role::Intercept, _) if is_non_negative => least_mean,
            (Role::Intercept, _) => intercept,
            (Role::Slope(_), _) => slope / self.members,
            (Role::DryShare, _) => -0.35 * scale,
            (Role::Adaptive(_), _) => 0.0,
            (Role::SpreadBase, Spread::Mean) => scale * least_mean,
            (Role::SpreadBase, _) => Self::spread(link, error),
            (Role::SpreadSlope, Spread::Mean) => scale * slope,
            (Role::SpreadSlope, _) => slope.min(1.0),
            (Role::Constant, _) => {
                link.constant.map_or(0.0, |own| own.fallback * if own.is_shift { scale } else { 1.0 })
            }
        }
    }
}
