//! The list of simulated examples.

use super::one_lead::simulate;
use super::{ten_days, three_teams};
use crate::data::{Leads, Variable};

/// A simulated example. Links point at these, so their numbers never change.
#[derive(Clone, Copy, Debug, serde::Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Example {
    Wind,
    Precipitation,
    Temperature,
    TenDays,
    ThreeTeams,
}

impl Example {
    pub fn draw(self, seed: u32) -> Leads {
        match self {
            Self::Wind => simulate(Variable::Wind, seed).into(),
            Self::Precipitation => simulate(Variable::Precipitation, seed).into(),
            Self::Temperature => simulate(Variable::Temperature, seed).into(),
            Self::TenDays => ten_days::simulate(seed),
            Self::ThreeTeams => three_teams::simulate(seed).into(),
        }
    }
}
