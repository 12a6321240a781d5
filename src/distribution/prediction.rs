//! Anything with a CDF and quantiles. Scores and charts take each kind alike.

use super::blended::Blended;
use super::combiner::Combiner;
use super::ensemble::Ensemble;
use super::family::Parametric;
use super::weighted_sample::WeightedSample;
use crate::math::sample::mean;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub(crate) enum Prediction<'a> {
    Members(&'a Ensemble),
    Sample(&'a WeightedSample),
    /// A distribution, or a pool of distributions.
    Blended(&'a Blended<'a>),
}

impl Prediction<'_> {
    /// The CDF just below x, and at x.
    pub fn jump(self, x: f64) -> [f64; 2] {
        match self {
            Self::Members(ensemble) => ensemble.counts(x).map(|count| count as f64 / ensemble.members.len() as f64),
            Self::Sample(sample) => sample.jump(x),
            Self::Blended(forecast) => {
                let draws = forecast.jumps(x);
                [0, 1].map(|side| mean(draws.iter().map(|jump| jump[side])))
            }
        }
    }

    pub fn cdf(self, x: f64) -> f64 {
        if let Self::Blended(forecast) = self { forecast.cdf(x) } else { self.jump(x)[1] }
    }

    pub fn quantiles<const N: usize>(self, levels: [f64; N]) -> [f64; N] {
        match self {
            Self::Members(ensemble) => levels.map(|p| ensemble.quantile(p)),
            Self::Sample(sample) => levels.map(|p| sample.quantile(p)),
            Self::Blended(forecast) => forecast.quantiles(levels),
        }
    }

    /// The quantiles at any number of levels.
    pub fn quantiles_at(self, levels: &[f64]) -> Vec<f64> {
        let Self::Blended(forecast) = self else { return levels.iter().map(|&p| self.quantiles([p])[0]).collect() };
        let mut quantiles = vec![0.0; levels.len()];
        forecast.quantiles_into(levels, &mut quantiles);
        quantiles
    }

    pub fn crps(self, y: f64) -> f64 {
        match self {
            Self::Members(ensemble) => ensemble.crps(y),
            Self::Sample(sample) => sample.crps_above(f64::NEG_INFINITY, y),
            Self::Blended(forecast) => forecast.crps(y),
        }
    }

    /// The part of the CRPS integral that lies above a threshold.
    pub fn crps_above(self, threshold: f64, y: f64) -> f64 {
        match self {
            Self::Members(ensemble) => ensemble.crps_above(threshold, y),
            Self::Sample(sample) => sample.crps_above(threshold, y),
            Self::Blended(forecast) => forecast.crps_above(threshold, y),
        }
    }

    /// The chances of an observation strictly below and strictly above the quantile at `level`, if the forecast is
    /// calibrated. Where that quantile holds a mass, they are less than `level` and 1 − `level`.
    pub fn chances_beyond(self, level: f64, quantile: f64, y: f64) -> [f64; 2] {
        match self {
            Self::Members(ensemble) => ensemble.chances_beyond(level, y),
            Self::Blended(forecast) if !forecast.may_jump_at(quantile) => [level, 1.0 - level],
            _ => {
                let [below, at] = self.jump(quantile);
                [below, 1.0 - at]
            }
        }
    }

    /// The mean absolute error that the forecast expects of its median.
    pub fn expected_error(self, median: f64) -> f64 {
        match self {
            Self::Members(ensemble) => ensemble.expected_error(),
            Self::Sample(sample) => sample.mean_distance(median),
            Self::Blended(forecast) => forecast.mean_distance(median),
        }
    }
}

/// A [`Prediction`] that owns what it is made of.
pub(crate) enum OwnedPrediction {
    Members(Ensemble),
    Sample(WeightedSample),
    /// Distributions, with the blend that many forecasts may share.
    Blended(Arc<Combiner>, Vec<Parametric>),
}

impl OwnedPrediction {
    pub fn with<T>(&self, apply: impl FnOnce(Prediction) -> T) -> T {
        match self {
            Self::Members(ensemble) => apply(Prediction::Members(ensemble)),
            Self::Sample(sample) => apply(Prediction::Sample(sample)),
            Self::Blended(combiner, distributions) => apply(Prediction::Blended(&combiner.forecast(distributions))),
        }
    }
}
