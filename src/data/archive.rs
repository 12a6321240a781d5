//! All runs, lead times, stations and members of one variable.

use super::case::{Case, Series};
use super::dataset::{Dataset, Field, Group};
use super::distinct::distinct;
use super::given::{Given, MemberOrigin};
use super::members::Members;
use super::neighbours;
use super::position::Position;
use super::unit::Unit;
use super::variable::Variable;
use crate::distribution::Bounds;
use crate::math::sample::mean;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Station {
    pub name: String,
    pub position: Position,
}

/// The forecasts and observations of all series. Its cases are sorted, none occurs twice, and each has at least one
/// member.
#[derive(Debug)]
pub(crate) struct Archive {
    pub variable: Variable,
    pub bounds: Bounds,
    pub unit: Option<&'static Unit>,
    /// The stations are sorted by name, and a case's `station` is an index into them.
    pub stations: Vec<Station>,
    pub member_names: Vec<String>,
    pub groups: Vec<Group>,
    /// Whether the files give times of day. If they do not, every case stands at the start of its day.
    pub has_hours: bool,
    pub cases: Vec<Case>,
    /// One observation per case, with NaN where it is missing.
    pub observations: Vec<f64>,
    /// One row of members per case, with NaN where missing.
    pub forecasts: Vec<f64>,
    pub member_origin: MemberOrigin,
    /// The forecasts that the files give as distributions. No two have the same name.
    pub given: Vec<Given>,
    pub predictors: Vec<Field>,
    /// The cases whose observation is impossible. They are in no series, but their forecasts still serve as predictors
    /// for other lead times.
    pub spoilt: BTreeSet<Case>,
}

impl Archive {
    pub fn members(&self, case: usize) -> &[f64] {
        let width = self.member_names.len();
        &self.forecasts[case * width..][..width]
    }

    fn mean(&self, case: usize) -> f64 {
        mean(self.members(case).iter().filter(|member| !member.is_nan()).map(|&member| self.bounds.clamp(member)))
    }

    pub fn unit_label(&self) -> Option<&'static str> {
        let is_in_percent = matches!(self.variable, Variable::Humidity | Variable::Cloud) && self.bounds.high == 100.0;
        self.unit.map(|unit| unit.label).or(is_in_percent.then_some("%"))
    }

    pub fn series(&self) -> BTreeSet<Series> {
        distinct(self.cases.iter().filter(|case| !self.spoilt.contains(case)).map(|case| case.series()))
    }

    pub fn all_cases_of(&self, series: Series) -> Vec<usize> {
        let belongs = |case: Case| case.series() == series && !self.spoilt.contains(&case);
        self.at_lead(series.lead_minutes).filter(|&case| belongs(self.cases[case])).collect()
    }

    fn at_lead(&self, lead_minutes: Option<u32>) -> Range<usize> {
        let start = self.cases.partition_point(|case| case.lead_minutes < lead_minutes);
        start..self.cases.partition_point(|case| case.lead_minutes <= lead_minutes)
    }

    /// The cases of a series. Of several within one hour, the first counts.
    fn cases_of(&self, series: Series) -> Vec<usize> {
        let mut cases = self.all_cases_of(series);
        cases.dedup_by_key(|case| (self.cases[*case].day(), self.cases[*case].station));
        cases
    }

    /// Splits the archive into one dataset for each of `series`, which must be in rising order. The forecasts take most
    /// of the reader's memory, so they are freed lead time by lead time from the end, and the first series reuses what
    /// is left.
    pub fn into_datasets(mut self, series: &[Series]) -> Vec<Dataset> {
        let means = OnceCell::new();
        let mean =
            |case: usize| means.get_or_init(|| Vec::from_iter((0..self.cases.len()).map(|at| self.mean(at))))[case];
        let leads = Vec::from_iter(distinct(self.cases.iter().filter_map(|case| Some(case.lead_minutes? as i32))));
        let outline = |&series: &Series| {
            let cases = self.cases_of(series);
            let (members, neighbours) = (self.members_in(&cases), neighbours::of(&self.cases, &leads, &cases, mean));
            (Dataset { neighbours, ..self.without_forecasts(&cases, &members) }, cases, members)
        };
        let mut outlines: Vec<_> = series.iter().map(outline).collect();

        let width = self.member_names.len();
        for (index, (dataset, cases, members)) in outlines.iter_mut().enumerate().rev() {
            let kept = cases.iter().flat_map(|case| members.iter().map(move |member| case * width + member));
            let mut forecasts = Vec::new();
            if index > 0 {
                forecasts.reserve_exact(cases.len() * members.len());
                forecasts.extend(kept.map(|source| self.forecasts[source]));
                self.forecasts.truncate(width * self.at_lead(series[index - 1].lead_minutes).end);
                self.forecasts.shrink_to_fit();
            } else {
                forecasts = std::mem::take(&mut self.forecasts);
                let is_in_place = members.len() == width && cases.iter().copied().eq(0..cases.len());
                if !is_in_place {
                    kept.enumerate().for_each(|(place, source)| forecasts[place] = forecasts[source]);
                }
                forecasts.truncate(cases.len() * members.len());
                forecasts.shrink_to_fit();
            }
            dataset.forecasts = Members::Plain(forecasts);
        }
        outlines.into_iter().map(|(dataset, ..)| dataset).collect()
    }

    /// Builds a dataset that lacks only its forecasts and neighbours. `cases` must be of one series, and not empty.
    fn without_forecasts(&self, cases: &[usize], members: &[usize]) -> Dataset {
        let first = self.cases[cases[0]];
        let stations = Vec::from_iter(distinct(cases.iter().map(|&case| self.cases[case].station)));
        let renumbered = |case: &usize| stations.partition_point(|&other| other < self.cases[*case].station) as u32;
        Dataset {
            bounds: self.bounds,
            unit: self.unit_label().map(String::from),
            lead_hours: first.lead_minutes.map(|minutes| f64::from(minutes) / 60.0),
            time_of_day: self.has_hours.then(|| (first.minutes() - first.day().first_minute()) as u16),
            station_names: stations.iter().map(|&station| self.stations[station as usize].name.clone()).collect(),
            station_positions: stations.iter().map(|&station| self.stations[station as usize].position).collect(),
            member_names: members.iter().map(|&member| self.member_names[member].clone()).collect(),
            groups: self.groups.iter().filter_map(|group| group.among(members)).collect(),
            days: cases.iter().map(|&case| self.cases[case].day()).collect(),
            stations: cases.iter().map(renumbered).collect(),
            observations: cases.iter().map(|&case| self.observations[case]).collect(),
            predictors: self.predictors.iter().map(|predictor| predictor.select(cases)).collect(),
            member_origin: self.member_origin.clone(),
            given: self.given.iter().map(|given| given.select(cases)).collect(),
            ..Dataset::empty(self.variable)
        }
    }

    /// The members that belong to a series. One that has values in other series only is left out, as the members of a
    /// model with a shorter range are.
    fn members_in(&self, cases: &[usize]) -> Vec<usize> {
        let has_value = |case: usize, member: usize| !self.members(case)[member].is_nan();
        let belongs = |&member: &usize| {
            cases.iter().any(|&case| has_value(case, member))
                || !(0..self.cases.len()).any(|case| has_value(case, member))
        };
        (0..self.member_names.len()).filter(belongs).collect()
    }
}
