//! The stations that sites may borrow from.

use super::kriging::{Neighbourhood, Place};
use crate::data::{Day, Position};
use serde::{Deserialize, Serialize};

/// New weights are costly, so the stations are chosen anew only once this share of them has changed, or after these days.
const RENEWED_AT_SHARE: f64 = 0.1;
const RENEWED_AFTER_DAYS: i32 = 30;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Network {
    /// The stations' numbers, in rising order.
    stations: Vec<u32>,
    chosen_on: Option<Day>,
    /// Those of the stations that have coordinates, once they were needed.
    #[serde(skip)]
    places: Option<Vec<Place>>,
    /// The neighbourhood of each site that was asked for.
    #[serde(skip)]
    neighbourhoods: Vec<Option<Neighbourhood>>,
}

impl Network {
    /// Takes the stations that have a past of their own on a day, if they differ enough from the present ones.
    pub fn renew(&mut self, stations: Vec<u32>, day: Day) {
        if stations == self.stations {
            return;
        }
        let kept = stations.iter().filter(|station| self.stations.binary_search(station).is_ok()).count();
        let changes = stations.len() + self.stations.len() - 2 * kept;
        let is_old = self.chosen_on.is_none_or(|chosen| day.0.saturating_sub(chosen.0) >= RENEWED_AFTER_DAYS);
        if is_old || changes as f64 > RENEWED_AT_SHARE * self.stations.len() as f64 {
            *self = Self { stations, chosen_on: Some(day), ..Self::default() };
        }
    }

    /// Whether its stations are among so many. A network from a file may hold anything.
    pub fn is_among(&self, stations: usize) -> bool {
        self.stations.is_sorted_by(|a, b| a < b) && self.stations.iter().all(|&own| (own as usize) < stations)
    }

    /// The neighbourhood of one of the sites that have these positions.
    pub fn around(&mut self, site: usize, positions: &[Position]) -> &Neighbourhood {
        let place_of = |&station: &u32| Place::of(station as usize, positions);
        let places = self.places.get_or_insert_with(|| self.stations.iter().filter_map(place_of).collect());
        if self.neighbourhoods.len() <= site {
            self.neighbourhoods.resize(site + 1, None);
        }
        let krige = || Place::of(site, positions).map(|place| Neighbourhood::new(&place, places)).unwrap_or_default();
        self.neighbourhoods[site].get_or_insert_with(krige)
    }
}
