//! What a case must hold for a method to forecast it.

use crate::data::Dataset;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Requirement {
    /// Where the method's own members are missing, the other members stand in.
    Nothing,
    /// The given forecast with this index.
    Given(usize),
    /// Any of these members, which are those of one model.
    Members(Vec<usize>),
}

impl Requirement {
    /// Whether the dataset has what it names.
    pub fn suits(&self, dataset: &Dataset) -> bool {
        match self {
            Self::Nothing => true,
            Self::Given(index) => *index < dataset.given.len(),
            Self::Members(members) => members.iter().all(|&member| member < dataset.member_names.len()),
        }
    }

    pub fn is_met(&self, dataset: &Dataset, case: usize) -> bool {
        match self {
            Self::Nothing => true,
            Self::Given(index) => dataset.given[*index].forecasts(case),
            Self::Members(members) => {
                let row = dataset.members_as_read(case);
                members.iter().any(|&member| !row[member].is_nan())
            }
        }
    }
}
