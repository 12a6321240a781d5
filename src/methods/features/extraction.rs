//! Works out a method's features, either for a whole record or for new cases that follow one.

use super::adaptive::StationEffects;
use super::covariates::Covariates;
use super::forecasts::{self, MeanSpread};
use super::past_errors::PastErrors;
use super::predictors::Predictors;
use super::screening::{Screening, Yardsticks};
use super::sites::{SiteCorrection, SiteErrors};
use crate::data::{Dataset, Given, lag_in_days};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// What a method forecasts from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum FeatureKind {
    /// Summaries of the members, such as their mean and variance.
    Summaries,
    /// The summaries, and how each station has departed from the region.
    Adaptive,
    /// Each member by itself.
    Members,
    /// The summaries, the season, each station's past errors, neighbouring lead times and the user's predictors.
    Covariates,
    /// The given forecast with this index.
    Given(usize),
    /// The corrections for sites with few observations or none, which are applied after the fit.
    Sites,
}

/// A kind of features, with the members that they are taken from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FeatureSet {
    pub kind: FeatureKind,
    /// Indices into the dataset's members.
    pub members: Vec<usize>,
}

/// The features of consecutive cases. Copies and slices share their columns.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Features {
    /// These are filled for [`FeatureKind::Summaries`] and [`FeatureKind::Adaptive`].
    pub predictors: Predictors,
    /// These are filled for [`FeatureKind::Members`] and [`FeatureKind::Covariates`].
    pub covariates: Covariates,
    pub given: Option<Given>,
    /// These are filled for [`FeatureKind::Sites`], in the order of their rows.
    pub corrections: Vec<SiteCorrection>,
}

impl Features {
    fn of_predictors(predictors: Predictors) -> Self {
        Self { predictors, ..Self::default() }
    }

    fn of_covariates(covariates: Covariates) -> Self {
        Self { covariates, ..Self::default() }
    }

    fn of_given(dataset: &Dataset, index: usize) -> Self {
        Self { given: Some(dataset.given[index].clone()), ..Self::default() }
    }

    fn of_corrections(corrections: Vec<SiteCorrection>) -> Self {
        Self { corrections, ..Self::default() }
    }

    pub fn correction(&self, row: usize) -> Option<&SiteCorrection> {
        self.corrections.binary_search_by_key(&row, |own| own.row).ok().map(|position| &self.corrections[position])
    }

    pub fn slice(&self, rows: Range<usize>) -> Self {
        let corrections = self.corrections.iter().filter(|own| rows.contains(&own.row));
        Self {
            corrections: corrections.map(|own| SiteCorrection { row: own.row - rows.start, ..*own }).collect(),
            predictors: self.predictors.slice(rows.clone()),
            covariates: self.covariates.slice(rows.clone()),
            given: self.given.as_ref().map(|given| given.slice(rows)),
        }
    }
}

impl FeatureSet {
    /// The summaries of the same members, from which every other kind is worked out.
    pub fn summaries(&self) -> Self {
        Self { kind: FeatureKind::Summaries, members: self.members.clone() }
    }

    pub fn uses_observations(&self) -> bool {
        matches!(self.kind, FeatureKind::Adaptive | FeatureKind::Covariates | FeatureKind::Sites)
    }

    /// The features of every case of a record, each from the observations that are at least `lag` days older.
    pub fn of_record(&self, record: &Dataset, summaries: Predictors, screening: &Screening, lag: i32) -> Features {
        match self.kind {
            FeatureKind::Given(index) => Features::of_given(record, index),
            FeatureKind::Summaries => Features::of_predictors(summaries),
            FeatureKind::Sites => Features::of_corrections(SiteErrors::default().into_corrections(
                record,
                screening,
                &summaries.mean,
                lag,
            )),
            FeatureKind::Adaptive => {
                let effects = StationEffects::new(&summaries, record);
                Features::of_predictors(effects.add_as_known(summaries, record, screening, lag))
            }
            FeatureKind::Members => Features::of_covariates(forecasts::members(record, &summaries, &self.members)),
            FeatureKind::Covariates => {
                let of_ensemble = forecasts::of_ensemble(record, &summaries, &mut MeanSpread::default());
                let of_past = PastErrors::new(record).into_covariates(record, screening, of_ensemble.means(), lag);
                Features::of_covariates(forecasts::completed(of_ensemble, of_past, record, &summaries))
            }
        }
    }
}

/// Gives new cases the features that they would have had at the end of a record. It keeps sums over the record, and
/// none of its cases.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Extractor {
    members: Vec<usize>,
    lag: i32,
    /// These screen newer observations. They are empty if the features use none.
    yardsticks: Yardsticks,
    state: State,
}

/// What each [`FeatureKind`] remembers of a record.
#[derive(Clone, Serialize, Deserialize)]
enum State {
    Summaries,
    Adaptive(StationEffects),
    Members,
    Covariates(MeanSpread, Box<PastErrors>),
    Given(usize),
    Sites(Box<SiteErrors>),
}

impl Extractor {
    /// Learns from all observations of a record.
    pub fn after(set: &FeatureSet, record: &Dataset, screening: &Screening, lag: i32) -> Self {
        let summaries = Predictors::new(record, &set.members);
        let state = match set.kind {
            FeatureKind::Summaries => State::Summaries,
            FeatureKind::Adaptive => State::Adaptive(StationEffects::after(&summaries, record, screening)),
            FeatureKind::Members => State::Members,
            FeatureKind::Sites => State::Sites(SiteErrors::after(record, screening, &summaries.mean).into()),
            FeatureKind::Given(index) => State::Given(index),
            FeatureKind::Covariates => {
                let mut mean_spread = MeanSpread::default();
                let of_ensemble = forecasts::of_ensemble(record, &summaries, &mut mean_spread);
                State::Covariates(mean_spread, PastErrors::after(record, screening, of_ensemble.means()).into())
            }
        };
        let yardsticks = if set.uses_observations() { screening.latest.clone() } else { Yardsticks::default() };
        Self { members: set.members.clone(), lag, yardsticks, state }
    }

    /// Whether it can be applied to a dataset. An extractor from a file may hold anything.
    pub fn suits(&self, dataset: &Dataset) -> bool {
        let has_members =
            self.members.is_sorted_by(|a, b| a < b) && self.members.iter().all(|&own| own < dataset.member_names.len());
        let has_source = match &self.state {
            State::Given(index) => *index < dataset.given.len(),
            State::Sites(errors) => errors.suits(dataset) && !self.members.is_empty(),
            _ => !self.members.is_empty(),
        };
        let has_lag = self.lag == lag_in_days(dataset.lead_hours.unwrap_or_default());
        has_members && has_source && has_lag && self.yardsticks.are_sound()
    }

    /// Whether it reads the dataset's predictors and neighbouring lead times.
    pub fn uses_covariates(&self) -> bool {
        matches!(self.state, State::Covariates(..))
    }

    /// The features of cases whose members, given forecasts, stations and predictors are numbered as the record's were.
    /// New stations have the numbers after those. Any observations must be later than the record's; a case's features
    /// learn from those that are at least `lag` days older.
    pub fn features(&self, cases: &Dataset) -> Features {
        let summaries = Predictors::new(cases, &self.members);
        let screening = || Screening::following(&self.yardsticks, cases);
        match &self.state {
            State::Given(index) => Features::of_given(cases, *index),
            State::Summaries => Features::of_predictors(summaries),
            State::Sites(errors) => Features::of_corrections(errors.clone().into_corrections(
                cases,
                &screening(),
                &summaries.mean,
                self.lag,
            )),
            State::Adaptive(effects) => {
                Features::of_predictors(effects.clone().add_as_known(summaries, cases, &screening(), self.lag))
            }
            State::Members => Features::of_covariates(forecasts::members(cases, &summaries, &self.members)),
            State::Covariates(mean_spread, past_errors) => {
                let of_ensemble = forecasts::of_ensemble(cases, &summaries, &mut mean_spread.clone());
                let of_past = past_errors.clone().into_covariates(cases, &screening(), of_ensemble.means(), self.lag);
                Features::of_covariates(forecasts::completed(of_ensemble, of_past, cases, &summaries))
            }
        }
    }
}
