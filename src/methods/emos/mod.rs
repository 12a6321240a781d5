//! EMOS: links from an ensemble to a distribution, and their fit to one training set after another.

mod design;
mod estimators;
mod fit;
mod gram;
mod guard;
mod mixture;
mod model;
mod moments;
mod restarts;
mod scoring;
mod switching;
#[cfg(test)]
mod tests;

pub(crate) use design::Design;
pub(crate) use estimators::{Emos, JointMixture, RegimeSwitching};
pub(crate) use fit::Options;
pub(crate) use gram::{Regressor, add_scores, gather};
pub(crate) use model::EmosModel;
