//! Named columns, with one row per case.

use crate::data::Shared;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The first column is the ensemble mean.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Covariates(pub Vec<Covariate>);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Covariate {
    pub name: String,
    pub kind: Kind,
    /// A missing value is NaN.
    pub values: Shared,
}

/// What a column may tell, which decides how firmly a fit shrinks its effect.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Kind {
    Mean,
    /// The logarithm of a spread.
    Spread,
    /// Another forecast of the same quantity, less the ensemble mean.
    Forecast,
    /// A yearly wave of this order.
    Season(u8),
    /// From the station's past observations.
    Past,
    /// How the station has differed from the region.
    Station,
    /// A column that the user named.
    Predictor,
    /// A member itself, which belongs to the group of this number.
    Member(usize),
}

impl Covariate {
    pub(super) fn new(name: impl Into<String>, kind: Kind, values: impl IntoIterator<Item = f64>) -> Self {
        Self { name: name.into(), kind, values: values.into_iter().collect() }
    }
}

impl Covariates {
    pub fn means(&self) -> &[f64] {
        &self.0[0].values
    }

    pub fn slice(&self, rows: Range<usize>) -> Self {
        let cut = |own: &Covariate| Covariate { values: own.values.slice(rows.clone()), ..own.clone() };
        Self(self.0.iter().map(cut).collect())
    }
}
