//! What the methods beyond plain EMOS learn from: a table of numbers that were all known when a case was issued.

mod cautious;
mod crowding;
mod forecasts;
mod model;
mod past;
mod scale;
mod standard;
mod table;
mod thinning;

pub(crate) use cautious::Cautious;
pub(crate) use crowding::Crowding;
pub(crate) use forecasts::members;
pub(crate) use model::{Cases, Model, Summary};
pub(crate) use scale::Scale;
pub(crate) use standard::Standardised;
pub(crate) use table::{Covariate, Covariates, Kind};
pub(crate) use thinning::{AMPLE_CASES, is_among};

use crate::Dataset;
use crate::methods::emos::{Predictors, Screening};

/// For `seasonal` and `forest`.
pub(crate) fn all(dataset: &Dataset, predictors: &Predictors, screening: &Screening, lag: i32) -> Covariates {
    let mut table = forecasts::summaries(dataset, predictors);
    let past = past::of_stations(dataset, screening, table.means(), lag);
    table.0.extend(forecasts::seasons(dataset).into_iter().chain(past));
    table.0.extend(forecasts::further(dataset, predictors));
    table
}
