//! Where one method's forecasts for one block of dates come from.

use super::climatology::Climatology;
use super::fitted::Forecasts;
use crate::distribution::{Ensemble, Prediction};
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Serialize, Deserialize)]
pub(crate) struct Source {
    pub cases: Range<usize>,
    pub origin: Origin,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Origin {
    /// One row of members per case.
    Raw(Vec<f64>),
    Climatology(Climatology),
    Fitted(Forecasts),
}

impl Source {
    /// Applies a function to the forecast of each of these cases.
    pub fn map<T>(&self, cases: &[usize], mut apply: impl FnMut(usize, Prediction) -> T) -> Vec<T> {
        let positions = cases.iter().map(|&case| (case, case - self.cases.start));
        match &self.origin {
            Origin::Raw(members) => {
                let width = members.len() / self.cases.len();
                let ensemble = |position: usize| Ensemble::new(members[position * width..][..width].iter().copied());
                positions.map(|(case, position)| apply(case, Prediction::Members(&ensemble(position)))).collect()
            }
            Origin::Climatology(past) => {
                positions.map(|(case, position)| apply(case, Prediction::Sample(&past.sample(position)))).collect()
            }
            Origin::Fitted(forecasts) => {
                forecasts.map(cases, |case, forecast| apply(case, Prediction::Blended(forecast)))
            }
        }
    }

    /// Whether something cruder stood in for the method.
    pub fn is_fallback(&self, case: usize) -> bool {
        match &self.origin {
            Origin::Raw(_) => false,
            Origin::Climatology(past) => past.is_fallback(case - self.cases.start),
            Origin::Fitted(forecasts) => forecasts.is_fallback(case),
        }
    }
}
