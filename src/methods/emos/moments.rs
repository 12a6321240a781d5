//! The moments of a training window, and the bounds, start and fallback that they give each EMOS coefficient.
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
/// The scale that is used where the window and the forecast are all zero, so that nothing tells the unit.
const LAST_RESORT_SCALE: f64 = 0.1;
/// A standard deviation up to this share of the mean observation, or up to `LEAST_NOISE`, is only rounding error.
const RELATIVE_NOISE: f64 = 1e-9;
const LEAST_NOISE: f64 = 1e-30;
/// This share of the squared scale is added to both moments of the starting slope, so that constant members give 1.
const SLOPE_RIDGE: f64 = 1e-3;
const LEAST_STARTING_SLOPE: f64 = 0.05;
const LARGEST_STARTING_SLOPE: f64 = 4.0;
/// The residual variance is taken as at least this share of the squared scale.
const LEAST_RESIDUAL_SHARE: f64 = 0.0025;
/// Where the linked spread is a scale parameter, it is taken as this share of the standard deviation.
const SCALE_PER_SD: f64 = 0.6;
/// The spread's intercept may stand for a standard deviation of at most this many scales.
const LARGEST_BASE_SD: f64 = 20.0;
/// The largest slopes of the spread on the members' variance, on their mean (in scales) and on their mean difference.
const LARGEST_SLOPE_ON_VARIANCE: f64 = 400.0;
const LARGEST_SLOPE_ON_MEAN: f64 = 200.0;
const LARGEST_SLOPE_ON_MEAN_DIFFERENCE: f64 = 20.0;
/// The fallback multiplies the members of a non-negative variable by at most this.
const LARGEST_FALLBACK_SLOPE: f64 = 2.0;
/// The fallback's intercept for a non-negative variable is at least this many scales.
const LEAST_FALLBACK_INTERCEPT: f64 = 0.01;
/// The fallback's coefficient ν of the share of dry members, in scales.
const FALLBACK_NU: f64 = -0.35;

pub(super) struct WindowMoments {
    pub window: Range<usize>,
    /// The observations' standard deviation. If they are all the same, the members' error or size stands in for it.
    pub scale: f64,
    /// Whether the observations differ by more than rounding.
    pub varies: bool,
    mean_observation: f64,
    mean_forecast: f64,
    /// The slope of the regression of the observation on the ensemble mean.
    slope: f64,
    residual_variance: f64,
    members: f64,
    wet_cases: f64,
}

impl WindowMoments {
    /// `hint` is the size of the members to be forecast from, for windows that have no scale of their own.
    pub fn new(observations: &[f64], means: &[f64], window: Range<usize>, members: f64, hint: f64) -> Self {
        let (observations, means) = (&observations[window.clone()], &means[window.clone()]);
        let [yy, fy, ff] =
            [(observations, observations), (means, observations), (means, means)].map(|(a, b)| covariance(a, b));
        let [mean_observation, mean_forecast] = [observations, means].map(average);
        let wet_cases = observations.iter().filter(|&&y| y > 0.0).count().max(1) as f64;
        let noise = (RELATIVE_NOISE * mean_observation.abs()).max(LEAST_NOISE);
        let error = (ff + (mean_forecast - mean_observation) * (mean_forecast - mean_observation)).sqrt();
        let scale = [yy.sqrt(), error, hint].into_iter().find(|&scale| scale > noise).unwrap_or(LAST_RESORT_SCALE);
        let ridge = SLOPE_RIDGE * scale * scale;
        let slope = ((fy + ridge) / (ff + ridge)).clamp(LEAST_STARTING_SLOPE, LARGEST_STARTING_SLOPE);
        let residual_variance = (yy - 2.0 * slope * fy + slope * slope * ff).max(LEAST_RESIDUAL_SHARE * scale * scale);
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
        if link.spread == Spread::MeanDifference { SCALE_PER_SD * sd } else { sd * sd }
    }

    /// The bounds and the scale of the coefficient of this column.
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
                Self::spread(link, LARGEST_BASE_SD * scale),
                spread,
            ),
            Role::SpreadSlope => {
                let largest = match link.spread {
                    Spread::Variance => LARGEST_SLOPE_ON_VARIANCE,
                    Spread::Mean => LARGEST_SLOPE_ON_MEAN * scale,
                    Spread::MeanDifference => LARGEST_SLOPE_ON_MEAN_DIFFERENCE,
                };
                Parameter::new(0.0, largest, (spread / self.column_mean(column)).min(0.1 * largest))
            }
            Role::Constant => link.constant.map_or(Parameter::WEIGHT, |own| (own.parameter)(scale, self.wet_cases)),
        }
    }

    /// The value from which the search for this column's coefficient starts. It follows from the window's moments, and
    /// from the given start of the family's constant.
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

    /// This column's coefficient for a window that cannot be fitted. Together they give the ensemble, moved by its mean
    /// error and widened. After a dry window they leave a dry ensemble a chance of rain of about 2%.
    pub fn fallback(&self, link: Link, column: &Column, is_non_negative: bool) -> f64 {
        let (scale, one_case) = (self.scale, self.scale / self.window.len().max(1) as f64);
        let ratio = ((self.mean_observation + one_case) / (self.mean_forecast + one_case)).min(LARGEST_FALLBACK_SLOPE);
        let slope = if is_non_negative { ratio } else { 1.0 };
        let intercept = self.mean_observation - slope * self.mean_forecast;
        let error = if self.varies || !is_non_negative { scale } else { 0.1 * scale + 0.2 * self.mean_observation };
        let least_mean = intercept.max(LEAST_FALLBACK_INTERCEPT * scale);
        match (column.role, link.spread) {
            (Role::Intercept, _) if is_non_negative => least_mean,
            (Role::Intercept, _) => intercept,
            (Role::Slope(_), _) => slope / self.members,
            (Role::DryShare, _) => FALLBACK_NU * scale,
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
