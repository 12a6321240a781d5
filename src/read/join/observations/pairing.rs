//! Matches each forecast case with its observation, or says why no case has one.

use super::coverage::Coverage;
use super::reports::{AllReports, Pairing, Report, Reports};
use super::source::Source;
use super::station_files::StationFiles;
use crate::data::{Case, Station};
use crate::read::join::conflicts::CONFLICTS;
use crate::read::join::findings::{Findings, Found};
use crate::read::join::forecasts::daily;
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::join::keyed::{KeyedTable, Row};
use crate::read::join::wanted::shift_minutes;
use crate::read::layout::{ColumnRole, role_flag};
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, ReadResult, Refusal};
use crate::read::words::abridged;
use std::collections::BTreeSet;

/// Matches the observations of all sources with the forecasts' cases.
pub(crate) struct ObservationMatcher<'a> {
    pub(super) coverage: Coverage<'a>,
    /// The first wanted case, which messages give as an example.
    first_case: Option<Case>,
}

impl<'a> ObservationMatcher<'a> {
    pub fn new(
        tables: &'a [KeyedTable<'a>],
        stations: &'a [Station],
        ensemble: &Ensemble,
        options: &'a ReadOptions,
    ) -> Self {
        let coverage = Coverage::new(tables, stations, ensemble, options);
        let first_wanted = ensemble.cases.iter().find(|&&case| coverage.wanted.covers(case));
        Self { first_case: first_wanted.or(ensemble.cases.first()).copied(), coverage }
    }

    /// Gives each case its observation. Returns all observations, so that the checks can try other pairings.
    pub fn attach(&self, ensemble: &mut Ensemble, sources: Vec<Source>) -> ReadResult<Found<AllReports>> {
        let mut own = own_reports(ensemble);
        let Some(first) = sources.first() else {
            shift(&mut own, ensemble, shift_minutes(self.coverage.options));
            return Ok((AllReports::new(vec![own]), Findings::default()));
        };
        let mismatch = self.other_hours(first).unwrap_or_else(|| self.no_match(&first.files));
        let mut all = AllReports::new(sources.into_iter().map(|source| source.reports).collect());
        let found = self.fill_in(ensemble, &all);
        let mut wanted =
            ensemble.cases.iter().zip(&ensemble.observations).filter(|(case, _)| self.coverage.wanted.covers(**case));
        let needs_any = !self.coverage.options.is_for_model && wanted.clone().next().is_some();
        if needs_any && wanted.all(|(_, observation)| observation.is_nan()) {
            return Err(mismatch);
        }
        all.add(own);
        Ok((all, found))
    }

    /// Copies the observations into the cases. Where two sources contradict each other, the case has no observation.
    fn fill_in(&self, ensemble: &mut Ensemble, all: &AllReports) -> Findings {
        let mut found = Findings::default();
        for index in 0..ensemble.cases.len() {
            let case = ensemble.cases[index];
            let reports = || own_report(ensemble, index).into_iter().chain(all.find(case.station, case.minutes()));
            let mut others = reports();
            let Some(first) = others.next() else { continue };
            let agree = others.all(|report| report.value == first.value);
            drop(others);
            if !agree && self.coverage.wanted.covers(case) {
                reports().for_each(|report| found.left_out.name(CONFLICTS, || self.coverage.describe(&report)));
            }
            ensemble.observations[index] = if agree { first.value } else { f64::NAN };
            ensemble.origins[index] = first.origin;
        }
        found
    }

    fn other_hours(&self, source: &Source) -> Option<Refusal> {
        let observed = source.reports.hours();
        let forecast: BTreeSet<i32> = match source.reports.pairing {
            Pairing::Nearest => self.coverage.cases.values().flatten().map(|case| case.series().hour.into()).collect(),
            Pairing::AtHour(hour) => [hour.into()].into(),
            Pairing::ByDay => return None,
        };
        let text = format!(
            "the forecasts are for hour {}, but the observations for {}.",
            abridged(&forecast),
            abridged(&observed)
        );
        let advice = "If they belong together, set --observation-shift, or --daily to pair them by date.";
        let hours = forecast.first()? - observed.first()?;
        let total = self.coverage.options.observation_shift.unwrap_or(0.0) + f64::from(hours);
        let answers = [Answer::new(format!("Move the observations by {hours:+} h"), "observation_shift", total)];
        let refusal = Refusal::at(source.files.layout().name(), text);
        forecast.is_disjoint(&observed).then(|| refusal.offer(advice, answers.into_iter().chain(daily::offers())))
    }

    pub(super) fn no_match(&self, files: &StationFiles) -> Refusal {
        let name = |case: Option<Case>| match case {
            Some(case) => format!("({}, {})", case.day(), self.coverage.stations[case.station as usize].name),
            None => "no date".into(),
        };
        let first_row = files.rows().next().map(Row::case);
        let text = format!(
            "no observation has the date and station of a forecast. The first is for {}, and the first forecast for {}.",
            name(first_row),
            name(self.first_case)
        );
        let refusal = Refusal::at(files.layout().name(), text);
        let is_elsewhere = first_row.is_some_and(|case| !self.coverage.cases.contains_key(&case.station));
        match self.rule_for_one_point().filter(|_| is_elsewhere) {
            Some(rule) => {
                let advice = format!("If the forecasts hold for these stations too, set {}.", role_flag(&rule));
                refusal.offer(advice, [Answer::new("The forecasts hold for these stations", "role", rule)])
            }
            None => refusal,
        }
    }

    /// The entry of the option `role` that ignores the name of the forecasts' one station, which makes it a point that
    /// serves any station.
    fn rule_for_one_point(&self) -> Option<String> {
        let layout =
            self.coverage.tables.iter().find(|table| table.has_forecasts() && self.coverage.cases.len() == 1)?.layout;
        Some(layout.rule(layout.first_with(ColumnRole::Station)?, ColumnRole::Ignore))
    }
}

/// The observation that stood beside a forecast.
fn own_report(ensemble: &Ensemble, index: usize) -> Option<Report> {
    let (case, value, origin) = (ensemble.cases[index], ensemble.observations[index], ensemble.origins[index]);
    (!value.is_nan()).then_some(Report { station: case.station, minutes: case.minutes(), value, origin })
}

/// The observations that stood beside the forecasts. Where several are for one time and station, the first in the files
/// is kept.
pub(super) fn own_reports(ensemble: &Ensemble) -> Reports {
    let mut firsts: Vec<Report> = (0..ensemble.cases.len()).filter_map(|index| own_report(ensemble, index)).collect();
    Reports::sort(&mut firsts);
    firsts.dedup_by_key(|report| report.case());
    Reports::new(firsts, if ensemble.has_hours { Pairing::Nearest } else { Pairing::ByDay }).0
}

fn shift(own: &mut Reports, ensemble: &mut Ensemble, minutes: i32) {
    if minutes != 0 {
        own.list.iter_mut().for_each(|report| report.minutes += minutes);
        ensemble.observations = ensemble.cases.iter().map(|case| own.value(case.station, case.minutes())).collect();
    }
}
