//! The clean table that a study runs on.

use super::day::Day;
use super::given::{Given, MemberOrigin};
use super::members::Members;
use super::position::Position;
use super::shared::Shared;
use super::variable::Variable;
use crate::distribution::Bounds;
use crate::math::random::{Stream, tag};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::path::PathBuf;

/// The name of the station where the data name none.
pub(crate) const LONE_STATION: &str = "station";

/// A named column with one value per case, and NaN where that is missing.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Field {
    pub name: String,
    pub values: Shared,
}

impl Field {
    pub(super) fn select(&self, cases: &[usize]) -> Self {
        Self { name: self.name.clone(), values: cases.iter().map(|&case| self.values[case]).collect() }
    }
}

/// Exchangeable members, which share a slope.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Group {
    pub name: String,
    /// Indices into the dataset's members.
    pub members: Vec<usize>,
}

impl Group {
    /// The group, renumbered for a dataset that has only the sorted `kept` members. It is `None` if none of its own
    /// remain.
    pub(super) fn among(&self, kept: &[usize]) -> Option<Self> {
        let members: Vec<usize> = self.members.iter().filter_map(|member| kept.binary_search(member).ok()).collect();
        (!members.is_empty()).then(|| Self { name: self.name.clone(), members })
    }
}

/// Ensemble forecasts and observations of one variable at one lead time.
///
/// Cases are sorted by date and station, no pair occurs twice, and each case has at least one member.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dataset {
    pub(crate) variable: Variable,
    pub(crate) bounds: Bounds,
    pub(crate) unit: Option<String>,
    /// The lead time, or `None` if neither the files nor the options state it.
    pub(crate) lead_hours: Option<f64>,
    /// The valid time in minutes after midnight, or `None` if the values are for whole days.
    pub(crate) time_of_day: Option<u16>,
    /// The stations' names, in sorted order.
    pub(crate) station_names: Vec<String>,
    /// Each station's position, as far as the files give it. The list is empty for the examples at one lead time.
    pub(crate) station_positions: Vec<Position>,
    pub(crate) member_names: Vec<String>,
    /// Every member is in exactly one group.
    pub(crate) groups: Vec<Group>,
    pub(crate) days: Vec<Day>,
    /// Each case's station, as an index into `station_names`.
    pub(crate) stations: Vec<u32>,
    /// Each case's observation, which is NaN if missing and never lies beyond the bounds.
    pub(crate) observations: Vec<f64>,
    pub(crate) forecasts: Members,
    pub(crate) member_origin: MemberOrigin,
    /// The forecasts that the files give as distributions. No two have the same name.
    pub(crate) given: Vec<Given>,
    /// Further forecast quantities, which the user chose.
    pub(crate) predictors: Vec<Field>,
    /// The ensemble's mean at other lead times of the same model run, and in an older run.
    pub(crate) neighbours: Vec<Field>,
    pub(crate) notes: Vec<String>,
    /// The last of the notes, which put the table in doubt.
    pub(crate) warnings: Vec<String>,
    /// The files that the dataset was read from, which no result may overwrite.
    #[serde(skip)]
    pub(crate) inputs: Vec<PathBuf>,
}

impl Dataset {
    /// A table with no cases or members, to be filled in.
    pub(crate) fn empty(variable: Variable) -> Self {
        Self {
            variable,
            bounds: variable.bounds(),
            unit: None,
            lead_hours: None,
            time_of_day: None,
            station_names: Vec::new(),
            station_positions: Vec::new(),
            member_names: Vec::new(),
            groups: Vec::new(),
            days: Vec::new(),
            stations: Vec::new(),
            observations: Vec::new(),
            forecasts: Members::Plain(Vec::new()),
            member_origin: MemberOrigin::Ensemble,
            given: Vec::new(),
            predictors: Vec::new(),
            neighbours: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            inputs: Vec::new(),
        }
    }

    /// Sentences on how the files were read: each column's role, the groups, and what was left out and why.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The reasons to doubt that the files were read rightly, each with its remedy. The notes end with them too.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The number of cases, with or without an observation.
    pub fn cases(&self) -> usize {
        self.days.len()
    }

    /// The weather variable.
    pub fn variable(&self) -> Variable {
        self.variable
    }

    /// A dataset of the given cases, which must leave it sorted, with the same stations and members.
    pub(crate) fn select(&self, cases: &[usize]) -> Self {
        let fields = |fields: &[Field]| fields.iter().map(|field| field.select(cases)).collect();
        Self {
            days: cases.iter().map(|&case| self.days[case]).collect(),
            stations: cases.iter().map(|&case| self.stations[case]).collect(),
            observations: cases.iter().map(|&case| self.observations[case]).collect(),
            forecasts: Members::Plain(cases.iter().flat_map(|&case| self.members_as_read(case).into_owned()).collect()),
            predictors: fields(&self.predictors),
            neighbours: fields(&self.neighbours),
            unit: self.unit.clone(),
            station_names: self.station_names.clone(),
            station_positions: self.station_positions.clone(),
            member_names: self.member_names.clone(),
            groups: self.groups.clone(),
            member_origin: self.member_origin.clone(),
            given: self.given.iter().map(|given| given.select(cases)).collect(),
            notes: Vec::new(),
            warnings: Vec::new(),
            inputs: Vec::new(),
            ..*self
        }
    }

    pub(crate) fn valid_hour(&self) -> Option<u8> {
        self.time_of_day.map(|minutes| (minutes / 60) as u8)
    }

    /// A case's valid time, in minutes since the start of 1970. A value for a whole day stands at that day's start.
    pub(crate) fn minutes(&self, case: usize) -> i32 {
        self.days[case].first_minute() + i32::from(self.time_of_day.unwrap_or(0))
    }

    /// The start of a case's run, in minutes since the start of 1970.
    pub(crate) fn issue(&self, case: usize, lead_hours: f64) -> i32 {
        self.minutes(case) - (60.0 * lead_hours).round() as i32
    }

    /// A case's own random stream for a purpose, whatever else is in the dataset.
    pub(crate) fn stream(&self, case: usize, lead_hours: f64, seed: u32, purpose: &str) -> Stream {
        let [issue, valid] = [self.issue(case, lead_hours), self.minutes(case)].map(|minutes| minutes as u64);
        Stream::new(seed, &[tag(purpose), issue, valid, tag(self.station(case))])
    }

    pub(crate) fn station(&self, case: usize) -> &str {
        &self.station_names[self.stations[case] as usize]
    }

    /// A case's members in column order, as they were read.
    pub(crate) fn members_as_read(&self, case: usize) -> Cow<'_, [f64]> {
        self.forecasts.row(case, self.member_names.len())
    }

    /// The members of all cases as they were read, one case after another.
    pub(crate) fn all_members_as_read(&self) -> Cow<'_, [f64]> {
        self.forecasts.all(self.member_names.len())
    }

    pub(crate) fn pack_members(&mut self) {
        self.forecasts.pack(self.member_names.len());
    }

    /// Whether the files give distributions alone, so that `raw` is their equal pool.
    pub(crate) fn has_only_given(&self) -> bool {
        self.member_origin == MemberOrigin::EqualPool
    }

    /// The variable by which methods are chosen. The methods for a skewed variable need zero as the only bound, so with
    /// other bounds it is treated as [`Variable::Other`].
    pub(crate) fn treated_as(&self) -> Variable {
        if self.variable.is_skewed() && self.bounds != Bounds::NON_NEGATIVE { Variable::Other } else { self.variable }
    }

    /// A case's members in column order. A missing one is NaN, and one beyond a bound is moved onto it.
    pub(crate) fn members(&self, case: usize) -> impl Iterator<Item = f64> + '_ {
        let row = self.members_as_read(case);
        (0..row.len()).map(move |member| self.bounds.clamp(row[member]))
    }
}
