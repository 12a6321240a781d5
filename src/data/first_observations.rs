//! Tells the sites where nothing has been measured yet.

use super::dataset::Dataset;
use super::day::Day;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FirstObservations {
    /// The days from the last observation that is known to a forecast.
    lag: i32,
    /// Each station's first date with an observation, if it has one.
    days: Vec<Option<Day>>,
}

impl FirstObservations {
    pub fn new(record: &Dataset, lag: i32) -> Self {
        Self { lag, days: Vec::new() }.followed_by(record)
    }

    /// Adds later cases, whose new stations are numbered after the known ones.
    pub fn followed_by(mut self, cases: &Dataset) -> Self {
        self.days.resize(cases.station_names.len(), None);
        for case in (0..cases.cases()).filter(|&case| !cases.observations[case].is_nan()) {
            self.days[cases.stations[case] as usize].get_or_insert(cases.days[case]);
        }
        self
    }

    /// Whether no observation of a case's station was known when the case was issued.
    pub fn is_unobserved_site(&self, cases: &Dataset, case: usize) -> bool {
        self.days[cases.stations[case] as usize]
            .is_none_or(|first| first.0 > cases.days[case].0.saturating_sub(self.lag))
    }
}
