//! Predictive distributions: the parametric families, tables, ensembles, weighted samples and blends.
//!
//! Each family that EMOS can fit has one file here, its kernel in `lanes`, and one line in the list in `family.rs`.

mod blend;
mod blended;
mod bounds;
mod censored;
mod censored_gamma;
mod censored_gev;
mod censored_normal;
mod combiner;
mod ensemble;
mod family;
mod form;
mod gaps;
#[cfg(test)]
mod given_tests;
pub(crate) mod lanes;
pub(crate) mod link;
mod log_normal;
mod logistic;
mod normal;
pub(crate) mod panels;
mod parameters;
mod piecewise;
mod prediction;
mod quantile_average;
mod smoothed;
mod soundness;
mod standard;
mod stored;
pub(crate) mod tabulated;
#[cfg(test)]
pub(crate) mod tests;
mod traits;
mod truncated_normal;
mod weighted_sample;

pub(crate) use blend::{Blend, Draw, Stretch};
pub(crate) use blended::Blended;
pub(crate) use bounds::Bounds;
pub(crate) use combiner::Combiner;
pub(crate) use ensemble::Ensemble;
pub(crate) use family::{Family, Parametric};
pub(crate) use form::{Form, RowFault};
pub(crate) use gaps::{Gaps, MOST_COMPONENTS};
pub(crate) use normal::Normal;
pub(crate) use parameters::LARGEST_VALUE;
pub(crate) use prediction::{OwnedPrediction, Prediction};
pub(crate) use smoothed::Smoothed;
pub(crate) use stored::{StoredDistribution, StoredDistributions};
pub(crate) use traits::Rule;
pub(crate) use weighted_sample::WeightedSample;
