//! The times and stations that the forecasts cover, and for which observations are therefore needed.

use super::reports::{Report, Reports};
use crate::data::{Case, MINUTES_PER_DAY, Station, Unit, distinct};
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::join::keyed::{KeyedTable, Row, describe};
use crate::read::join::wanted::Wanted;
use crate::read::options::ReadOptions;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// Reports this far outside the forecasts' period are still read, to see whether they fit better.
const MARGIN: i32 = 3 * MINUTES_PER_DAY;

pub(crate) struct Coverage<'a> {
    pub tables: &'a [KeyedTable<'a>],
    pub stations: &'a [Station],
    pub options: &'a ReadOptions,
    pub wanted: Wanted,
    pub has_hours: bool,
    pub is_rate: bool,
    /// The hours of the day of all forecasts.
    pub hours: BTreeSet<u8>,
    /// For each station with forecasts, its wanted cases.
    pub cases: BTreeMap<u32, Vec<Case>>,
    minutes: RangeInclusive<i32>,
}

impl<'a> Coverage<'a> {
    pub fn new(
        tables: &'a [KeyedTable<'a>],
        stations: &'a [Station],
        ensemble: &Ensemble,
        options: &'a ReadOptions,
    ) -> Self {
        let wanted = Wanted::new(options, ensemble.has_hours);
        let mut of_stations = vec![None::<Vec<Case>>; stations.len()];
        for &case in &ensemble.cases {
            of_stations[case.station as usize].get_or_insert_default().extend(wanted.covers(case).then_some(case));
        }
        let cases = (0..).zip(of_stations).filter_map(|(station, cases)| Some((station, cases?))).collect();
        let hours = distinct(ensemble.cases.iter().map(|case| case.series().hour));
        let times = || ensemble.cases.iter().map(|case| case.minutes());
        let minutes = times().min().unwrap_or(0) - MARGIN..=times().max().unwrap_or(0) + MARGIN;
        let (has_hours, is_rate) = (ensemble.has_hours, ensemble.unit.is_some_and(Unit::is_rate));
        Self { tables, stations, options, wanted, has_hours, is_rate, hours, cases, minutes }
    }

    pub fn holds(&self, row: &Row) -> bool {
        self.minutes.contains(&row.minutes) && self.cases.contains_key(&row.station)
    }

    /// For each wanted case at the stations of these reports, its report.
    pub fn paired<'b>(&self, reports: &'b Reports) -> impl Iterator<Item = Option<&'b Report>> {
        reports.by_station().flat_map(|own| {
            let cases = self.cases.get(&own[0].station).into_iter().flatten();
            cases.map(|case| reports.pairing.find(own, case.minutes()))
        })
    }

    pub fn describe(&self, report: &Report) -> String {
        describe(self.tables, self.stations, report.origin, report.case())
    }
}
