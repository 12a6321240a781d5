//! Scores, calibration, and tests of whether one method beats another.

pub(crate) mod bootstrap;
mod case;
pub(crate) mod consistency;
pub(crate) mod decomposition;
pub(crate) mod diebold_mariano;
pub(crate) mod dispersion;
pub(crate) mod event;
#[cfg(test)]
pub(crate) mod known_truth;
pub(crate) mod scenarios;
#[cfg(test)]
mod tests;
pub(crate) mod uncertainty;

pub(crate) use case::DRAW_STEPS;
pub(crate) use case::{
    CaseScore, Detail, Exceedance, LEVELS, Scorer, Verified, chance_column, quantile_column, quantile_score,
};
