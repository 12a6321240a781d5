//! The pools, on distributions of the caller's own.

use super::distribution::{Distribution, finite, within};
use crate::data::Variable;
use crate::distribution::{Blend, Bounds, Combiner, Gaps, LARGEST_VALUE, OwnedPrediction, Parametric};
use crate::methods::pool::{History, PoolFit, Pooling};
use crate::methods::{AnyEstimator, Method};
use crate::{Error, Settings};
use std::fmt;
use std::sync::Arc;

/// A way to combine several forecasts of one case into one.
///
/// ```
/// use poolcast::{Distribution, Pool};
///
/// let (cold, warm) = (Distribution::normal(8.0, 1.0)?, Distribution::normal(12.0, 1.0)?);
/// let pooled = Pool::linear(&[0.5, 0.5])?.combine(&[&cold, &warm])?;
/// assert!((pooled.cdf(10.0)? - 0.5).abs() < 1e-12);
/// # Ok::<(), poolcast::Error>(())
/// ```
///
/// Each component is one smooth distribution, such as a constructor of [`Distribution`] or a single EMOS model gives.
/// An ensemble has no density, and a pool cannot be pooled again.
#[derive(Clone)]
pub struct Pool {
    combiner: Arc<Combiner>,
    parameters: Vec<(String, f64)>,
    has_converged: bool,
}

impl Pool {
    /// The linear pool with these weights, which are scaled to sum to 1.
    ///
    /// # Errors
    /// If a weight is negative, or none is positive.
    pub fn linear(weights: &[f64]) -> Result<Self, Error> {
        let mut total = 0.0;
        for &weight in weights {
            total += within("weight", weight, 0.0..=LARGEST_VALUE)?;
        }
        if total == 0.0 {
            return Err(Error::input("A pool needs a positive weight."));
        }
        let blend = Blend::linear(weights.iter().map(|weight| weight / total).collect());
        Ok(Self { combiner: Arc::new(Combiner::new(&blend)), parameters: Vec::new(), has_converged: true })
    }

    /// Fits [`Method::Lp`], [`Method::Slp`], [`Method::Blp`], [`Method::Bm`], [`Method::Bmc`] or [`Method::Qa`] to past cases.
    ///
    /// `components` holds each component's forecasts, one for each observation. They should have been issued before
    /// those observations were known. A case whose observation is NaN is passed over. Of the settings, only those of
    /// the pools and the seed play a part.
    ///
    /// # Errors
    /// If the method is no such pool, the lengths differ, a forecast cannot be a component, every component rules an
    /// observation out, or the cases are too few.
    pub fn fit(
        method: Method,
        components: &[impl AsRef<[Distribution]>],
        observations: &[f64],
        settings: &Settings,
    ) -> Result<Self, Error> {
        settings.check()?;
        let history = history(components, observations)?;
        let fit = pooling(method, settings, history.bounds)?.fit_all(&history).ok_or_else(|| {
            let cases = history.observations.len();
            Error::too_few(format!("{cases} cases are too few to fit {method}, or too few of them lie off the bounds."))
        })?;
        let PoolFit { blend, parameters, converged, .. } = fit;
        Ok(Self { combiner: Arc::new(Combiner::new(&blend)), parameters, has_converged: converged })
    }

    /// The components' weights, which sum to 1.
    pub fn weights(&self) -> Vec<f64> {
        self.combiner.weights()
    }

    /// The other coefficients with their names, as in `parameters.csv`: `c` for SLP, `alpha` and `beta` for BLP.
    pub fn parameters(&self) -> &[(String, f64)] {
        &self.parameters
    }

    /// Whether the search found a minimum. If it gave up, the pool has the best coefficients that it found.
    pub fn has_converged(&self) -> bool {
        self.has_converged
    }

    /// Pools the components' forecasts of one case.
    ///
    /// # Errors
    /// If their number is not that of the weights, or one of them cannot be a component.
    pub fn combine(&self, forecasts: &[&Distribution]) -> Result<Distribution, Error> {
        let (wanted, given) = (self.weights().len(), forecasts.len());
        if given != wanted {
            return Err(Error::input(format!("The pool has {wanted} components, but got {given} forecasts.")));
        }
        let distributions = forecasts.iter().enumerate().map(|(component, forecast)| single(forecast, component));
        Ok(Distribution::new(OwnedPrediction::Blended(self.combiner.clone(), distributions.collect::<Result<_, _>>()?)))
    }
}

impl fmt::Debug for Pool {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Pool").field("weights", &self.weights()).field("parameters", &self.parameters).finish()
    }
}

fn pooling(method: Method, settings: &Settings, bounds: Bounds) -> Result<Pooling, Error> {
    let hyperparameters = settings.hyperparameters(Variable::Other, bounds);
    let of = |method: Method| match (method.fitting()?.constructor)(&hyperparameters)? {
        AnyEstimator::Pooling(pooling) => Some(pooling),
        _ => None,
    };
    of(method).ok_or_else(|| {
        let known: Vec<String> = Method::ALL.iter().filter(|&&own| of(own).is_some()).map(Method::to_string).collect();
        Error::settings(format!("A pool of given distributions must be one of {}, not {method}.", known.join(", ")))
    })
}

fn single(forecast: &Distribution, component: usize) -> Result<Parametric, Error> {
    forecast.single().ok_or_else(|| {
        Error::input(format!("Component {component} is an ensemble or a pool, but must be one smooth distribution."))
    })
}

fn history(components: &[impl AsRef<[Distribution]>], observations: &[f64]) -> Result<History, Error> {
    if components.is_empty() {
        return Err(Error::input("A pool needs at least one component."));
    }
    if let Some(component) = components.iter().position(|own| own.as_ref().len() != observations.len()) {
        let (cases, own) = (observations.len(), components[component].as_ref().len());
        return Err(Error::input(format!(
            "There are {cases} observations, but component {component} has {own} forecasts."
        )));
    }
    let mut history = History::new(components.len(), Bounds::NONE);
    for (case, &y) in observations.iter().enumerate().filter(|(_, y)| !y.is_nan()) {
        finite("observation", y)?;
        let own = components.iter().enumerate().map(|(component, own)| single(&own.as_ref()[case], component));
        let own: Vec<Parametric> = own.collect::<Result<_, _>>()?;
        if own.iter().all(|distribution| distribution.support().clamp(y) != y) {
            return Err(Error::input(format!("Every component rules out the observation {y} of case {case}.")));
        }
        history.push(own, Gaps::NONE, y);
    }
    history.bounds = bounds_of(&history);
    Ok(history)
}

/// The variable is taken to end where a component does, unless an observation lies beyond that.
fn bounds_of(history: &History) -> Bounds {
    let supports = || history.distributions.iter().map(Parametric::support);
    let lows = supports().map(|support| support.low);
    let highs = supports().map(|support| support.high);
    let least = history.observations.iter().copied().fold(f64::INFINITY, f64::min);
    let largest = history.observations.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    Bounds {
        low: lows.filter(|&low| low <= least).fold(f64::NEG_INFINITY, f64::max),
        high: highs.filter(|&high| high >= largest).fold(f64::INFINITY, f64::min),
    }
}
