//! A sample of the ensemble's means, against which candidate observations, units and time shifts are tested.

use super::reports::{AllReports, Reports};
use crate::data::{Case, distinct};
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::similarity::{Pairs, mean_of_present};
use std::collections::BTreeSet;

/// This many cases are enough for a correlation, which is computed anew for each candidate and shift.
const MOST_CASES: usize = 6000;
/// Only this many stations are sampled, so that each gives a longer series.
const MOST_STATIONS: usize = 100;

/// The ensemble's mean for a sample of times and stations. Each is from the shortest lead time, which follows the
/// weather best.
pub(crate) struct MeanSample {
    means: Vec<(Case, f64)>,
    /// The observations, once they are chosen.
    sources: AllReports,
}

impl MeanSample {
    pub fn new(ensemble: &Ensemble, sources: AllReports) -> Self {
        let mut seen = BTreeSet::new();
        let stations = distinct(ensemble.cases.iter().map(|case| case.station));
        let stations = distinct(stations.iter().copied().step_by(stations.len() / MOST_STATIONS + 1));
        let cases = ensemble.cases.iter().enumerate().filter(|(_, case)| stations.contains(&case.station));
        let firsts = cases.filter(|(_, case)| seen.insert((case.station, case.minutes()))).take(MOST_CASES);
        Self { means: firsts.map(|(index, &case)| (case, mean_of_present(ensemble.members(index)))).collect(), sources }
    }

    pub(super) fn cases(&self) -> impl Iterator<Item = Case> {
        self.means.iter().map(|&(case, _)| case)
    }

    pub(super) fn against(&self, reports: &Reports) -> Pairs {
        Pairs::at_stations(
            self.means.iter().map(|&(case, mean)| (case.station, mean, reports.value(case.station, case.minutes()))),
        )
    }

    fn observed(&self, case: Case, shift_minutes: i32) -> f64 {
        self.sources.find(case.station, case.minutes() + shift_minutes).next().map_or(f64::NAN, |report| report.value)
    }

    /// Pairs the means with the observations of their own times.
    pub fn pairs(&self) -> Pairs {
        Pairs::at_stations(self.means.iter().map(|&(case, mean)| (case.station, mean, self.observed(case, 0))))
    }

    /// Pairs the means with the observations of their own times, and with those some hours later, on the cases that
    /// have both.
    pub fn pairs_with_later(&self, hours: i32) -> [Pairs; 2] {
        let both = self
            .means
            .iter()
            .map(|&(case, mean)| (case, mean, [0, 60 * hours].map(|shift| self.observed(case, shift))));
        let both: Vec<_> = both.filter(|(.., observed)| observed.iter().all(|value| !value.is_nan())).collect();
        [0, 1].map(|which| {
            Pairs::at_stations(both.iter().map(|(case, mean, observed)| (case.station, *mean, observed[which])))
        })
    }

    pub fn has_hours(&self) -> bool {
        self.sources.have_hours()
    }
}
