//! The ways in which new cases differ from a model's training, gathered over all series and then put into words.

use crate::data::Day;
use std::collections::BTreeSet;

/// A warning names at most this many stations, members or lead times.
const MOST_NAMED: usize = 5;
/// A model is stale for a run that starts more than so many days after its last observation.
const STALE_DAYS: i32 = 30;

#[derive(Default)]
pub(super) struct Mismatches {
    pub unknown_series: Vec<String>,
    pub unknown_stations: BTreeSet<String>,
    pub unknown_members: BTreeSet<String>,
    pub missing_members: BTreeSet<String>,
    pub missing_given: BTreeSet<String>,
    pub missing_predictors: BTreeSet<String>,
    pub missing_neighbours: BTreeSet<String>,
    /// The cases that have none of the members or components that the model needs.
    pub empty_cases: usize,
    /// The number of cases with a value far outside the training's, and the first in words.
    pub outside: (usize, Option<String>),

    /// The start of each run that has steps which the model may not forecast.
    pub early_runs: BTreeSet<i32>,
    pub early_cases: usize,
    /// The start of each run that has steps which are forecast.
    pub forecast_runs: BTreeSet<i32>,
    pub fallbacks: usize,
    pub newer_observations: usize,
    /// The unit of the new cases and that of the model, if they differ.
    pub conversion: Option<[&'static str; 2]>,
}

/// Lists names in quotes, or only the first few.
pub(super) fn some_of<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<&String> = names.into_iter().collect();
    let mut named: Vec<String> = names.iter().take(MOST_NAMED).map(|name| format!("{name:?}")).collect();
    named.extend((names.len() > MOST_NAMED).then(|| format!("and {} more", names.len() - MOST_NAMED)));
    named.join(", ")
}

impl Mismatches {
    pub fn notes(&self) -> Vec<String> {
        let (early, newer) = (self.early_cases, self.newer_observations);
        let notes = [
            self.conversion.map(|[from, to]| format!("The values are converted from {from} to the model's {to}.")),
            (early > 0).then(|| format!("{early} cases lie within the model's training, and are not forecast.")),
            (newer > 0).then(|| {
                format!("{newer} observations are newer than the model, and update any recent errors that it uses.")
            }),
        ];
        notes.into_iter().flatten().collect()
    }

    /// `last_observed` is the last date that the model has learnt from.
    pub fn warnings(&self, last_observed: Day) -> Vec<String> {
        let named = |names: &BTreeSet<String>, sentence: fn(String) -> String| {
            (!names.is_empty()).then(|| sentence(some_of(names)))
        };
        let counted = |count: usize, sentence: &str| (count > 0).then(|| format!("{count} {sentence}"));
        let age = self
            .forecast_runs
            .last()
            .map(|&run| Day::of_minute(run).0 - last_observed.0)
            .filter(|&age| age > STALE_DAYS);
        let is_last_run_cut = self.forecast_runs.last().is_some_and(|run| self.early_runs.contains(run));
        let warnings = [
            age.map(|age| format!("The model is stale: its last observation is of {last_observed}, {age} days before this run. Fit it again.")),
            (!self.unknown_series.is_empty()).then(|| format!("The model does not know the lead times {}, which get no forecast.", some_of(&self.unknown_series))),
            named(&self.unknown_stations, |names| format!("The model has not seen the stations {names}, so their forecasts are less sure.")),
            named(&self.missing_members, |names| format!("The new cases lack the model's members {names}. The others stand in.")),
            named(&self.unknown_members, |names| format!("The model does not know the members {names}, and leaves them out.")),
            named(&self.missing_given, |names| format!("The new cases lack the given forecasts {names}. The others share their weight.")),
            named(&self.missing_predictors, |names| format!("The new cases lack the model's predictors {names}, which count as usual values.")),
            named(&self.missing_neighbours, |names| format!("The new cases lack the other lead times that the model has learnt from ({names}). Give whole runs.")),
            counted(self.empty_cases, "cases have none of the model's members or components, and get no forecast."),
            self.outside.1.as_ref().map(|first| format!("{} cases lie far outside the model's training, such as {first}. Check their unit.", self.outside.0)),
            is_last_run_cut.then(|| "Some steps of the latest run get no forecast, since the model has learnt from observations that came after its start.".into()),
            counted(self.fallbacks, "forecasts are fallbacks, since the model had too little to learn from."),
        ];
        warnings.into_iter().flatten().collect()
    }
}
