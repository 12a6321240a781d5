//! Samples observations beside the ensemble's mean, for a plot in which a wrong column, unit or time is plain to the
//! eye.

use crate::data::Dataset;
use crate::read::similarity::mean_of_present;
use serde::{Deserialize, Serialize};

/// This many points show the shape of a scatter plot without crowding it.
const MOST_POINTS: usize = 600;
/// A series of this many dates is short enough for a shift by one day to be seen.
const MOST_DATES: usize = 60;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Agreement {
    pub unit: Option<String>,
    /// Cases from all over the table.
    pub points: Vec<Pair>,
    /// The first cases of the station that has the most observations.
    pub stretch: Vec<Pair>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Pair {
    pub date: String,
    pub station: String,
    pub mean: f64,
    pub observation: f64,
}

pub(crate) fn agreement(dataset: &Dataset) -> Option<Agreement> {
    let observed: Vec<usize> = (0..dataset.cases()).filter(|&case| !dataset.observations[case].is_nan()).collect();
    let mut counts = vec![0; dataset.station_names.len()];
    observed.iter().for_each(|&case| counts[dataset.stations[case] as usize] += 1);
    let station = observed.iter().map(|&case| dataset.stations[case]).rev().max_by_key(|&own| counts[own as usize])?;
    let pair = |&case: &usize| Pair {
        date: dataset.days[case].to_string(),
        station: dataset.station_names[dataset.stations[case] as usize].clone(),
        mean: mean_of_present(&dataset.members(case).collect::<Vec<_>>()),
        observation: dataset.observations[case],
    };
    let shown = observed.len().min(MOST_POINTS);
    Some(Agreement {
        unit: dataset.unit.clone(),
        points: (0..shown)
            .map(|point| pair(&observed[(point as u64 * observed.len() as u64 / shown as u64) as usize]))
            .collect(),
        stretch: observed
            .iter()
            .filter(|&&case| dataset.stations[case] == station)
            .take(MOST_DATES)
            .map(pair)
            .collect(),
    })
}
