//! The recipe by which several distributions become one forecast. Fitting a pool gives one.

use super::gaps::Gaps;
use crate::math::beta_table::Beta;
use crate::math::sample::mean;
use serde::{Deserialize, Serialize};

/// A linear pool, a mean of beta-transformed ones, or a quantile average.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Blend {
    /// A weighted mean of the components' CDFs, each of which may be stretched first.
    Linear { weights: Vec<f64>, stretch: Stretch },
    /// The mean of linear pools, each passed through its own mixture of beta CDFs.
    Calibrated(Vec<Draw>),
    /// A weighted mean of the components' quantiles.
    Quantiles(Vec<f64>),
}

/// The factor by which the spread-adjusted pool stretches each component, and the point that stays fixed.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Stretch {
    None,
    AboutZero(f64),
    /// This stretch suits variables that can be negative, or have an upper bound.
    AboutMedian(f64),
}

/// One linear pool with its beta transform. A Bayesian pool has one for each posterior draw, and the other calibrated
/// pools have just one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Draw {
    pub weights: Vec<f64>,
    /// The betas of the transform, each with its share.
    pub betas: Vec<(f64, Beta)>,
}

impl Blend {
    pub fn linear(weights: Vec<f64>) -> Self {
        Self::Linear { weights, stretch: Stretch::None }
    }

    pub fn equal(components: usize) -> Self {
        Self::linear(vec![1.0 / components as f64; components])
    }

    /// The draws, which only a calibrated blend has.
    pub fn draws(&self) -> &[Draw] {
        if let Self::Calibrated(draws) = self { draws } else { &[] }
    }

    /// The blend of a case in which some components are missing.
    pub fn sharing(&self, gaps: Gaps) -> Self {
        let of_draw = |draw: &Draw| Draw { weights: gaps.share(&draw.weights), betas: draw.betas.clone() };
        match self {
            Self::Linear { weights, stretch } => Self::Linear { weights: gaps.share(weights), stretch: *stretch },
            Self::Calibrated(draws) => Self::Calibrated(draws.iter().map(of_draw).collect()),
            Self::Quantiles(weights) => Self::Quantiles(gaps.share(weights)),
        }
    }

    /// The components' weights, averaged over the draws where there are several.
    pub fn weights(&self) -> Vec<f64> {
        match self {
            Self::Linear { weights, .. } | Self::Quantiles(weights) => weights.clone(),
            Self::Calibrated(draws) => {
                (0..draws[0].weights.len()).map(|i| mean(draws.iter().map(|draw| draw.weights[i]))).collect()
            }
        }
    }
}
