//! All that a model remembers of its training data, beside what its method has learnt.

use crate::data::{Dataset, Day, Field, Group, MemberOrigin, Position, Variable, check_lead_hours, neighbours};
use crate::distribution::{Bounds, LARGEST_VALUE};
use crate::math::sample::mean;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// The forecasts of the last runs are kept for so many days from the first that the model forecasts.
const DAYS_OF_OLDER_RUNS: i32 = 7;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Layout {
    pub variable: Variable,
    pub bounds: Bounds,
    pub unit: Option<String>,
    pub lead_hours: f64,
    /// The valid time in minutes after midnight, unless the values are for whole days.
    pub time_of_day: Option<u16>,
    /// The stations are sorted by name.
    pub stations: Vec<Station>,
    pub members: Vec<String>,
    pub groups: Vec<Group>,
    pub member_origin: MemberOrigin,
    pub given: Vec<String>,
    pub predictors: Vec<Extent>,
    pub neighbours: Vec<String>,
    /// The least and the largest ensemble mean.
    pub mean_range: [f64; 2],
    /// The first and the last date with an observation.
    pub observed: [Day; 2],
    /// The ensemble means that the last runs gave for the first days to come. A new run takes them as predictors.
    pub older_runs: Vec<(Day, u32, f64)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Station {
    pub name: String,
    pub position: Position,
}

/// A predictor, with its least and its largest value unless it never had one.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Extent {
    pub name: String,
    pub range: Option<[f64; 2]>,
}

pub(super) fn ensemble_mean(dataset: &Dataset, case: usize) -> f64 {
    mean(dataset.members(case).filter(|member| !member.is_nan()))
}

fn range(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.filter(|value| !value.is_nan()).map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

impl Layout {
    /// Describes a record, which has an observation, for a model that forecasts from `first_day` on.
    pub fn of(record: &Dataset, lead_hours: f64, first_day: Day) -> Self {
        let observed = || (0..record.cases()).filter(|&case| !record.observations[case].is_nan());
        let station = |(index, name): (usize, &String)| Station {
            name: name.clone(),
            position: record.station_positions.get(index).copied().unwrap_or_default(),
        };
        let extent = |field: &Field| Extent { name: field.name.clone(), range: range(field.values.iter().copied()) };
        let is_to_come = |(day, ..): &(Day, u32, f64)| (0..DAYS_OF_OLDER_RUNS).contains(&(day.0 - first_day.0));
        Self {
            variable: record.variable,
            bounds: record.bounds,
            unit: record.unit.clone(),
            lead_hours,
            time_of_day: record.time_of_day,
            stations: record.station_names.iter().enumerate().map(station).collect(),
            members: record.member_names.clone(),
            groups: record.groups.clone(),
            member_origin: record.member_origin.clone(),
            given: record.given.iter().map(|given| given.name.clone()).collect(),
            predictors: record.predictors.iter().map(extent).collect(),
            neighbours: record.neighbours.iter().map(|field| field.name.clone()).collect(),
            mean_range: range(observed().map(|case| ensemble_mean(record, case))).unwrap_or_default(),
            observed: [observed().next(), observed().next_back()]
                .map(|case| case.map_or(first_day, |case| record.days[case])),
            older_runs: neighbours::older_runs_to_come(record).filter(is_to_come).collect(),
        }
    }

    /// A dataset of this layout that has no cases, and no columns of given forecasts, predictors or neighbours.
    pub fn dataset(&self) -> Dataset {
        Dataset {
            bounds: self.bounds,
            unit: self.unit.clone(),
            lead_hours: Some(self.lead_hours),
            time_of_day: self.time_of_day,
            station_names: self.stations.iter().map(|station| station.name.clone()).collect(),
            station_positions: self.stations.iter().map(|station| station.position).collect(),
            member_names: self.members.clone(),
            groups: self.groups.clone(),
            member_origin: self.member_origin.clone(),
            ..Dataset::empty(self.variable)
        }
    }

    /// The part that no fit could have written, if there is one.
    pub fn fault(&self) -> Option<&'static str> {
        let is_number = |value: &f64| value.abs() < LARGEST_VALUE;
        let is_range = |&[low, high]: &[f64; 2]| low <= high && [low, high].iter().all(is_number);
        let Bounds { low, high } = self.bounds;
        let mut grouped: Vec<usize> = self.groups.iter().flat_map(|group| group.members.clone()).collect();
        grouped.sort_unstable();
        let has_groups =
            grouped.into_iter().eq(0..self.members.len()) && self.groups.iter().all(|group| !group.members.is_empty());
        let is_placed = |Station { position, .. }: &Station| {
            *position == Position::new(position.coordinates, position.height.filter(is_number))
        };
        let checks = [
            ("bounds", low < high && self.bounds.ends().iter().flatten().all(is_number)),
            (
                "lead time",
                check_lead_hours(self.lead_hours).is_ok() && self.time_of_day.is_none_or(|minutes| minutes < 1440),
            ),
            (
                "stations",
                !self.stations.is_empty()
                    && self.stations.is_sorted_by(|a, b| a.name < b.name)
                    && self.stations.iter().all(is_placed),
            ),
            ("members", !self.members.is_empty() && BTreeSet::from_iter(&self.members).len() == self.members.len()),
            ("groups", has_groups),
            ("ranges", is_range(&self.mean_range) && self.predictors.iter().flat_map(|own| &own.range).all(is_range)),
            ("dates", self.observed.is_sorted() && self.observed.iter().all(|day| day.plus_days(0) == Ok(*day))),
            ("older runs", self.older_runs.iter().all(|(.., mean)| is_number(mean))),
        ];
        checks.into_iter().find(|(_, holds)| !holds).map(|(part, _)| part)
    }
}
