//! The columns that an adaptive fit adds to a distribution's link.

use crate::data::Shared;
use crate::math::newton::Parameter;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Effect {
    /// The station's lasting departure from the region.
    Station,
    /// Its departure in the last weeks.
    Recent,
    /// The variance of its errors.
    Spread,
    /// The square root of the ensemble mean, which lets expected rain rise less than in proportion.
    SqrtMean,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Adaptive {
    pub effect: Effect,
    pub values: Shared,
}

impl Effect {
    pub fn name(self) -> &'static str {
        match self {
            Self::Station => "station",
            Self::Recent => "recent",
            Self::Spread => "b_station",
            Self::SqrtMean => "root",
        }
    }

    pub fn parameter(self, scale: f64) -> Parameter {
        let size = if self == Self::SqrtMean { scale.sqrt() } else { 1.0 };
        Parameter::new(0.0, 3.0 * size, size)
    }
}
