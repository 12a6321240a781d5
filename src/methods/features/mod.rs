//! Features: the numbers that methods forecast from. All of a case's features were known when it was issued.

mod adaptive;
mod covariates;
mod effect;
mod extraction;
mod forecasts;
mod memory;
mod past_errors;
mod predictors;
mod scale;
mod screening;
mod sites;
mod standardised;

pub(crate) use covariates::{Covariate, Covariates, Kind};
pub(crate) use effect::Effect;
pub(crate) use extraction::{Extractor, FeatureKind, FeatureSet, Features};
pub(crate) use forecasts::DAYS_PER_YEAR;
pub(crate) use memory::fading_weights;
pub(crate) use predictors::Predictors;
pub(crate) use scale::Scale;
pub(crate) use screening::{Doubt, Screening};
pub(crate) use sites::SiteCorrection;
pub(crate) use standardised::Standardised;

#[cfg(test)]
mod tests;
