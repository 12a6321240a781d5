//! Scores, calibration, and tests of whether one method beats another.

pub(crate) mod bootstrap;
mod case;
pub(crate) mod diebold_mariano;
mod ensemble;
#[cfg(test)]
mod tests;

pub(crate) use case::{CaseScore, Detail, Exceedance, Scorer, Verified};
pub(crate) use ensemble::Ensemble;
