//! A forecast distribution, whoever made it.

use crate::Error;

use crate::distribution::{
    Blend, Bounds, Combiner, Ensemble, Family, Form, LARGEST_VALUE, OwnedPrediction, Parametric,
};
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A predictive distribution: one that you make, or the forecast of a [`Model`](crate::Model) or a
/// [`Pool`](crate::Pool). Cloning it is cheap.
///
/// ```
/// use poolcast::Distribution;
///
/// let forecast = Distribution::normal(12.0, 2.0)?;
/// assert!((forecast.cdf(14.0)? - 0.841).abs() < 0.001);
/// assert!((forecast.quantile(0.975)? - 15.92).abs() < 0.01);
/// assert!(forecast.crps(12.5)? < forecast.crps(17.0)?);
/// # Ok::<(), poolcast::Error>(())
/// ```
///
/// Each constructor refuses parameters outside their range, and each method an argument that is NaN, with
/// [`ErrorKind::InvalidInput`](crate::ErrorKind::InvalidInput).
#[derive(Clone)]
pub struct Distribution(pub(super) Arc<OwnedPrediction>);

impl Distribution {
    /// The normal distribution with this mean and standard deviation.
    pub fn normal(mean: f64, sd: f64) -> Result<Self, Error> {
        Self::of_family(Family::Normal, [mean, sd, 0.0])
    }

    /// The logistic distribution with this location and scale.
    pub fn logistic(location: f64, scale: f64) -> Result<Self, Error> {
        Self::of_family(Family::Logistic, [location, scale, 0.0])
    }

    /// A normal distribution with this location and scale, truncated to the values above zero.
    pub fn truncated_normal(location: f64, scale: f64) -> Result<Self, Error> {
        Self::of_family(Family::Tn, [location, scale, 0.0])
    }

    /// The distribution whose logarithm is normal with this mean and standard deviation.
    pub fn log_normal(log_mean: f64, log_sd: f64) -> Result<Self, Error> {
        Self::of_family(Family::Ln, [log_mean, log_sd, 0.0])
    }

    /// A gamma distribution, moved down by `shift`, with all that then lies below zero gathered at zero.
    pub fn censored_gamma(shape: f64, scale: f64, shift: f64) -> Result<Self, Error> {
        Self::of_family(Family::Csg, [shape, scale, shift])
    }

    /// A generalised extreme value distribution, with all that lies below zero gathered at zero.
    pub fn censored_gev(location: f64, scale: f64, shape: f64) -> Result<Self, Error> {
        Self::of_family(Family::Gev, [location, scale, shape])
    }

    /// The distribution through two or more quantiles at rising levels. Between them, and beyond the outermost, it runs
    /// as a normal distribution does. Quantiles that cross are sorted, and equal ones hold a mass.
    pub fn from_quantiles(levels: &[f64], quantiles: &[f64]) -> Result<Self, Error> {
        let are_levels = [&[0.0], levels, &[1.0]].concat().is_sorted_by(|lower, higher| lower < higher);
        if !are_levels || levels.len() < 2 || levels.len() != quantiles.len() {
            return Err(Error::input(
                "Give two or more quantiles, each with its level. The levels must rise between 0 and 1.",
            ));
        }
        let mut row = quantiles.iter().map(|&quantile| finite("quantile", quantile)).collect::<Result<Vec<_>, _>>()?;
        let form = Form::Quantiles(levels.to_vec());
        form.mend(&mut row);
        Ok(Self::alone(form.distribution(&row, Bounds::NONE, false)))
    }

    /// The empirical distribution of an ensemble. Members that are NaN are missing.
    pub fn from_members(members: &[f64]) -> Result<Self, Error> {
        let ensemble = Ensemble::new(members.iter().copied());
        if ensemble.members.is_empty() {
            return Err(Error::input("An ensemble needs at least one member."));
        }
        for &member in &ensemble.members {
            finite("member", member)?;
        }
        Ok(Self::new(OwnedPrediction::Members(ensemble)))
    }

    /// The probability of `x` or less.
    pub fn cdf(&self, x: f64) -> Result<f64, Error> {
        if x.is_infinite() {
            return Ok(f64::from(x > 0.0));
        }
        let x = finite("value", x)?;
        Ok(self.0.with(|prediction| prediction.cdf(x)))
    }

    /// The quantile at a level strictly between 0 and 1. That of an ensemble is interpolated between its members.
    pub fn quantile(&self, level: f64) -> Result<f64, Error> {
        if !(level > 0.0 && level < 1.0) {
            return Err(Error::input(format!("A quantile's level must lie strictly between 0 and 1, not {level}.")));
        }
        Ok(self.0.with(|prediction| prediction.quantiles([level])[0]))
    }

    /// The continuous ranked probability score, in the unit of the observation. Lower is better.
    pub fn crps(&self, observation: f64) -> Result<f64, Error> {
        let observation = finite("observation", observation)?;
        Ok(self.0.with(|prediction| prediction.crps(observation)))
    }

    /// The probability integral transform of an observation, which is uniform if the forecasts are calibrated.
    ///
    /// Where the CDF jumps at the observation, as it does at zero rain, `randomiser` picks the place within the jump.
    /// Pass a fresh uniform draw from 0 to 1 for each case. Elsewhere it plays no part.
    pub fn pit(&self, observation: f64, randomiser: f64) -> Result<f64, Error> {
        let observation = finite("observation", observation)?;
        let randomiser = within("randomiser", randomiser, 0.0..=1.0)?;
        let [below, at] = self.0.with(|prediction| prediction.jump(observation));
        Ok(below + randomiser * (at - below))
    }

    pub(super) fn new(prediction: OwnedPrediction) -> Self {
        Self(Arc::new(prediction))
    }

    fn of_family(family: Family, parameters: [f64; 3]) -> Result<Self, Error> {
        for ((name, range), value) in family.parameter_ranges().iter().zip(parameters) {
            within(name, value, range.clone())?;
        }
        Ok(Self::alone(family.with_parameters(parameters)))
    }

    fn alone(distribution: Parametric) -> Self {
        let combiner = Arc::new(Combiner::new(&Blend::linear(vec![1.0])));
        Self::new(OwnedPrediction::Blended(combiner, vec![distribution]))
    }

    /// The one smooth distribution that it consists of, unless it is a sample or a pool of several.
    pub(super) fn single(&self) -> Option<Parametric> {
        let OwnedPrediction::Blended(combiner, distributions) = &*self.0 else { return None };
        combiner.forecast(distributions).single_distribution().cloned()
    }
}

/// Shows the median and the ends of the central 90% interval.
impl fmt::Debug for Distribution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [q05, q50, q95] = self.0.with(|prediction| prediction.quantiles([0.05, 0.5, 0.95]));
        formatter.debug_struct("Distribution").field("q05", &q05).field("q50", &q50).field("q95", &q95).finish()
    }
}

pub(super) fn finite(name: &str, value: f64) -> Result<f64, Error> {
    within(name, value, -LARGEST_VALUE..=LARGEST_VALUE)
}

pub(super) fn within(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64, Error> {
    if range.contains(&value) {
        return Ok(value);
    }
    Err(Error::input(format!(
        "The {name} must be a number from {:?} to {:?}, not {value:?}.",
        range.start(),
        range.end()
    )))
}
