//! The check that hides stations in turn. Each method is fitted once more for each fold, without that fold's observations,
//! and scored at the fold's stations.

use crate::Dataset;
use serde::Serialize;

/// A share of the stations. They are dealt out in the order of their names, so neighbours tend to part.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Fold {
    pub number: usize,
    folds: usize,
}

impl Fold {
    /// As many folds as are wanted, but no more than there are stations. A single station cannot be hidden.
    pub fn all(wanted: Option<u32>, dataset: &Dataset) -> Vec<Self> {
        let folds = wanted.map_or(0, |wanted| dataset.station_names.len().min(wanted as usize));
        (0..folds).filter(|_| folds > 1).map(|number| Self { number, folds }).collect()
    }

    pub fn holds(self, station: u32) -> bool {
        station as usize % self.folds == self.number
    }

    /// Takes the observations of its stations as missing.
    pub fn hide(self, stations: &[u32], observations: &mut [f64]) {
        let own = observations.iter_mut().zip(stations).filter(|(_, station)| self.holds(**station));
        own.for_each(|(observation, _)| *observation = f64::NAN);
    }

    /// A copy of the dataset without the observations of its stations.
    pub fn hidden_in(self, dataset: &Dataset) -> Dataset {
        let mut copy = dataset.clone();
        self.hide(&dataset.stations, &mut copy.observations);
        copy
    }
}
