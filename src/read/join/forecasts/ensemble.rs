//! The forecasts of all cases while they are being joined, with any observations that stood beside them.

use crate::data::{Case, Given, Unit, distinct};
use crate::read::join::keyed::Origin;
use crate::read::limits;
use crate::read::remark::ReadResult;
use std::collections::{BTreeMap, BTreeSet};

/// What the files give in the place of members.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Summaries {
    MeanAndSpread,
    /// The files give this many quantiles.
    Quantiles(usize),
}

/// A given forecast, with the unit that its own columns state.
#[derive(Clone)]
pub(crate) struct GivenInUnit {
    pub given: Given,
    pub unit: Option<&'static Unit>,
}

/// The members and the observation of each case. Cases are sorted, and none occurs twice.
pub(crate) struct Ensemble {
    pub member_names: Vec<String>,
    pub summarised_by: Option<Summaries>,
    pub has_hours: bool,
    pub unit: Option<&'static Unit>,
    pub observation_unit: Option<&'static Unit>,
    pub cases: Vec<Case>,
    /// One row of members per case.
    pub forecasts: Vec<f64>,
    pub observations: Vec<f64>,
    /// For each case, the row with its observation, or else its first row.
    pub origins: Vec<Origin>,
    pub given: Vec<GivenInUnit>,
}

impl Ensemble {
    /// A copy with the same members and units, but no cases and no given forecasts.
    pub fn emptied(&self) -> Self {
        let (cases, forecasts, observations, origins, given) = Default::default();
        Self { member_names: self.member_names.clone(), cases, forecasts, observations, origins, given, ..*self }
    }

    pub fn width(&self) -> usize {
        self.member_names.len()
    }

    pub fn members(&self, case: usize) -> &[f64] {
        &self.forecasts[case * self.width()..][..self.width()]
    }

    pub fn members_mut(&mut self, case: usize) -> &mut [f64] {
        let width = self.width();
        &mut self.forecasts[case * width..][..width]
    }

    pub fn has_members(&self, case: usize) -> bool {
        self.members(case).iter().any(|value| !value.is_nan())
    }

    pub fn has_observations(&self) -> bool {
        self.observations.iter().any(|value| !value.is_nan())
    }

    pub fn leads(&self) -> BTreeSet<u32> {
        distinct(self.cases.iter().filter_map(|case| case.lead_minutes))
    }

    /// The cases of each run at each station, in order of time. Without lead times, a station's cases make one run.
    pub fn runs(&self) -> Vec<Vec<usize>> {
        let mut runs: BTreeMap<(Option<i32>, u32), Vec<usize>> = BTreeMap::new();
        for (index, case) in self.cases.iter().enumerate() {
            runs.entry((case.issue_minutes(), case.station)).or_default().push(index);
        }
        runs.into_values().collect()
    }

    /// Keeps the cases that pass the test. It works in place, since the forecasts take most of the memory.
    pub fn retain(&mut self, mut test: impl FnMut(&Self, usize) -> bool) {
        let (width, mut kept, mut sources) = (self.width(), 0, Vec::new());
        for case in 0..self.cases.len() {
            if !test(self, case) {
                continue;
            }
            sources.extend((!self.given.is_empty()).then_some(case));
            if kept < case {
                self.forecasts.copy_within(case * width..(case + 1) * width, kept * width);
                self.cases[kept] = self.cases[case];
                self.observations[kept] = self.observations[case];
                self.origins[kept] = self.origins[case];
            }
            kept += 1;
        }
        self.forecasts.truncate(kept * width);
        self.cases.truncate(kept);
        self.observations.truncate(kept);
        self.origins.truncate(kept);
        self.select_given(&sources);
    }

    fn select_given(&mut self, cases: &[usize]) {
        self.given.iter_mut().for_each(|own| own.given = own.given.select(cases));
    }

    /// Keeps these members, which must be sorted, and the cases that have any. Without members all cases stay, for
    /// their observations.
    pub fn keep_members(&mut self, members: &[usize]) {
        if members.len() == self.width() {
            return;
        }
        let kept = |case: usize| members.iter().map(move |&member| (case, member));
        self.forecasts =
            (0..self.cases.len()).flat_map(kept).map(|(case, member)| self.members(case)[member]).collect();
        self.member_names = members.iter().map(|&member| self.member_names[member].clone()).collect();
        self.retain(|ensemble, case| members.is_empty() || ensemble.has_members(case));
    }

    /// Replaces the cases by others, each of which takes the values of the old case that it is paired with.
    pub fn relabel(&mut self, mut cases: Vec<(Case, usize)>) {
        cases.sort_unstable();
        self.forecasts = cases.iter().flat_map(|&(_, old)| self.members(old)).copied().collect();
        self.observations = cases.iter().map(|&(_, old)| self.observations[old]).collect();
        self.origins = cases.iter().map(|&(_, old)| self.origins[old]).collect();
        self.select_given(&Vec::from_iter(cases.iter().map(|&(_, old)| old)));
        self.cases = cases.into_iter().map(|(case, _)| case).collect();
    }

    /// Gives each point's forecasts to the stations that it serves.
    pub fn serve(&mut self, served: &BTreeMap<u32, Vec<u32>>, files: &str) -> ReadResult {
        let stations = |case: &Case| served.get(&case.station).map_or(&[][..], Vec::as_slice);
        let count: u64 = self.cases.iter().map(|case| stations(case).len() as u64).sum();
        let given: usize = self.given.iter().map(|own| own.given.form.width()).sum();
        limits::check_cases(files, count, self.width() + given)?;
        let mut copies = Vec::new();
        for (old, case) in self.cases.iter().enumerate() {
            copies.extend(stations(case).iter().map(|&at| (Case::new(case.lead_minutes, case.minutes(), at), old)));
        }
        self.relabel(copies);
        Ok(())
    }
}
