//! What a fit reports of itself, for the parameter traces, the warnings and later fits.

use crate::distribution::{Bounds, Family};
use serde::{Deserialize, Serialize};
use std::fmt;

/// How a fit went, from best to worst. It displays as in the column `status` of `parameters.csv`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// The search found a minimum.
    Converged,
    /// The search gave up, and the best point that it found is used.
    Unconverged,
    /// The window could not be fitted, and a fallback stands in.
    Fallback,
}

impl Status {
    pub(crate) fn of_search(has_converged: bool) -> Self {
        if has_converged { Self::Converged } else { Self::Unconverged }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Converged => "converged",
            Self::Unconverged => "unconverged",
            Self::Fallback => "fallback",
        })
    }
}

/// The report of one fit.
pub(crate) struct Summary {
    pub status: Status,
    /// The mean over the window of the score that was minimised, where there is a finite one.
    pub training_score: Option<f64>,
    /// The coefficients with their names, as `parameters.csv` lists them.
    pub parameters: Vec<(String, f64)>,
    /// A single EMOS fit hands on its regression, which joint fits start from and the plug-in pool applies.
    pub regression: Option<Regression>,
    pub chain: Option<ChainDiagnostics>,
}

impl Summary {
    pub fn new(status: Status, training_score: Option<f64>, parameters: Vec<(String, f64)>) -> Self {
        Self { status, training_score, parameters, regression: None, chain: None }
    }
}

/// The fitted coefficients of one EMOS distribution, in the order of their design's columns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Regression {
    pub family: Family,
    pub coefficients: Vec<f64>,
    pub centre_floor: f64,
    pub bounds: Bounds,
}

/// How well the Markov chain of a Bayesian fit has mixed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ChainDiagnostics {
    /// The number of betas that hold a case, in each kept draw.
    pub occupied: Vec<f64>,
    pub component_acceptance: f64,
    pub weight_acceptance: Option<f64>,
    /// The smallest effective sample size among the first weight and the calibration curve at three points.
    pub effective_size: f64,
}

impl ChainDiagnostics {
    /// A chain has mixed poorly if its draws are worth less than this share of their number.
    const POOR_EFFECTIVE_SHARE: f64 = 0.1;

    pub fn has_mixed_poorly(&self) -> bool {
        self.effective_size < Self::POOR_EFFECTIVE_SHARE * self.occupied.len() as f64
    }
}
