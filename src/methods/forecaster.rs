//! A fitted method that outlives its training data, and forecasts new cases from their members.

use super::any::AnyModel;
use super::climatology::Climatology;
use super::features::Extractor;
use super::training::{Cases, FittedModel, LatestModels, Requirement, Status};
use crate::data::Dataset;
use crate::distribution::{Combiner, Ensemble, Gaps, OwnedPrediction, Parametric};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Forecaster {
    Raw,
    Climatology(Climatology),
    Fitted {
        own: Box<FittedMethod>,
        /// Only a pool has components.
        components: Vec<FittedMethod>,
    },
}

/// The models of one estimator, with what it takes to work out their features.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FittedMethod {
    /// A pool has no features of its own.
    pub extractor: Option<Extractor>,
    pub requirement: Requirement,
    pub models: LatestModels<AnyModel>,
}

/// The forecast of one case.
pub(crate) struct Issued {
    pub prediction: OwnedPrediction,
    /// Whether something cruder stood in for the method.
    pub is_fallback: bool,
}

/// What one method gives one case, before the case's blend is applied.
#[derive(Clone)]
struct Contribution {
    distributions: Vec<Parametric>,
    combiner: Arc<Combiner>,
    status: Status,
    is_too_wide: bool,
}

impl Forecaster {
    /// Forecasts each case of a dataset whose members, stations and predictors are numbered as in the training data.
    /// Stations that are new have the numbers after those. A case that all components of a pool lack gets no forecast.
    pub fn predict(&self, dataset: &Dataset) -> Vec<Option<Issued>> {
        let cases = 0..dataset.cases();
        match self {
            Self::Raw => {
                let members = |case| OwnedPrediction::Members(Ensemble::new(dataset.members(case)));
                cases.map(|case| Some(Issued { prediction: members(case), is_fallback: false })).collect()
            }
            Self::Climatology(climatology) => {
                let of_case = |case: usize| {
                    let (day, station) = (dataset.days[case], dataset.stations[case]);
                    let sample = climatology.predict(day, station, &Vec::from_iter(dataset.members(case)));
                    let is_fallback = climatology.is_fallback(day, station);
                    Some(Issued { prediction: OwnedPrediction::Sample(sample), is_fallback })
                };
                cases.map(of_case).collect()
            }
            Self::Fitted { own, components } => {
                let components: Vec<_> = components.iter().map(|component| component.contributions(dataset)).collect();
                let of_case = |(case, own)| combine(own, components.iter().map(|component| &component[case]));
                own.contributions(dataset).into_iter().enumerate().map(of_case).collect()
            }
        }
    }

    /// Whether it reads the dataset's predictors and neighbouring lead times.
    pub fn uses_covariates(&self) -> bool {
        let Self::Fitted { own, components } = self else { return false };
        let methods = components.iter().chain([&**own]);
        methods.filter_map(|method| method.extractor.as_ref()).any(Extractor::uses_covariates)
    }
}

impl FittedMethod {
    fn contributions(&self, dataset: &Dataset) -> Vec<Contribution> {
        let features = self.extractor.as_ref().map(|extractor| extractor.features(dataset)).unwrap_or_default();
        let cases = Cases::new(dataset, 0..dataset.cases(), features, |case| self.requirement.is_met(dataset, case));
        let mut contributions = vec![None; dataset.cases()];
        for serving in self.models.serving(&cases.stations) {
            let combiner = Arc::new(Combiner::new(&serving.model.blend()));
            for (&row, stored) in serving.rows.iter().zip(serving.model.predict_each(&cases, &serving.rows)) {
                contributions[row] = Some(Contribution {
                    distributions: stored.into_iter().map(|distribution| distribution.build(cases.bounds)).collect(),
                    combiner: combiner.clone(),
                    status: serving.status,
                    is_too_wide: serving.is_too_wide,
                });
            }
        }
        contributions.into_iter().flatten().collect()
    }
}

/// Blends a case's own distributions and its components'.
fn combine<'a>(own: Contribution, components: impl Iterator<Item = &'a Contribution> + Clone) -> Option<Issued> {
    let Contribution { distributions, combiner, status, is_too_wide } = own;
    let (distributions, gaps) = match distributions.is_empty() {
        true => Gaps::fill(components.clone().map(|component| component.distributions.first().cloned()))?,
        false => (distributions, Gaps::NONE),
    };
    let combiner = if gaps.is_empty() { combiner } else { Arc::new(combiner.sharing(gaps)) };
    let leans_on_fallback = components
        .zip(combiner.weights())
        .any(|(component, weight)| component.status == Status::Fallback && weight > 0.0);
    let is_fallback = status == Status::Fallback || is_too_wide || leans_on_fallback;
    Some(Issued { prediction: OwnedPrediction::Blended(combiner, distributions), is_fallback })
}
