//! EMOS: links from an ensemble to a distribution, and their fit to one training set after another.

mod adaptive;
mod climate;
mod design;
mod effect;
mod fit;
mod gram;
mod guard;
mod mixture;
mod predictors;
mod restarts;
mod scoring;
mod screening;
mod switching;
#[cfg(test)]
mod tests;

pub(crate) use design::{Design, Model};
pub(crate) use fit::{Emos, EmosFit, Known, Options, Status};
pub(crate) use gram::{Regressor, add_scores, gather};
pub(crate) use mixture::Mixture;
pub(crate) use predictors::Predictors;
pub(crate) use screening::{Doubt, Screening};
pub(crate) use switching::Switching;
