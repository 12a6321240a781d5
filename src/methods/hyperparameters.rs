//! All that a method's constructor may ask about the settings and the data.

use super::emos::Options;
use super::pool::bayesian::Sampling;
use crate::data::Variable;

pub(crate) struct Hyperparameters {
    /// The variable that decides the methods, which differs from the data's where unusual bounds are set.
    pub variable: Variable,
    /// Whether the user set the bounds, and did not leave them to the variable.
    pub has_chosen_bounds: bool,
    pub emos: Options,
    pub switch_threshold: Option<f64>,
    pub shrinkage: f64,
    /// The number of betas in the finite beta mixture.
    pub betas: usize,
    pub sampling: Sampling,
    pub seed: u32,
}
