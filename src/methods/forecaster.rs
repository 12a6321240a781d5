//! A fitted method that outlives its training data, and forecasts new cases from their members.

use super::any::AnyModel;
use super::climatology::Climatology;
use super::features::{Extractor, Features, SiteCorrection};
use super::training::{Cases, FittedModel, LatestModels, Requirement, Status};
use crate::data::{Dataset, FirstObservations};
use crate::distribution::{Combiner, Ensemble, Gaps, MOST_COMPONENTS, OwnedPrediction, Parametric, StoredDistribution};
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

/// What the training data tell of the sites that have few observations or none.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Sites {
    pub first_observations: FirstObservations,
    /// It gives the corrections, if any of the models takes them.
    pub extractor: Option<Extractor>,
}

/// The models of one estimator, with what it takes to work out their features.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FittedMethod {
    /// A pool has no features of its own.
    pub extractor: Option<Extractor>,
    pub corrects_sites: bool,
    pub requirement: Requirement,
    pub models: LatestModels<AnyModel>,
}

/// The forecast of one case.
pub(crate) struct Issued {
    pub prediction: Arc<OwnedPrediction>,
    /// Whether something cruder stood in for the method.
    pub is_fallback: bool,
    /// Whether no observation of the station was known.
    pub is_unobserved_site: bool,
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
    ///
    /// Returns `None` if no fit could have made this forecaster, which may come from a stranger's file.
    pub fn predict(&self, dataset: &Dataset, sites: &Sites) -> Option<Vec<Option<Issued>>> {
        let first_observations = sites.first_observations.clone().followed_by(dataset);
        let issued = |case: usize, prediction: OwnedPrediction, is_fallback: bool| Issued {
            prediction: prediction.into(),
            is_fallback,
            is_unobserved_site: first_observations.is_unobserved_site(dataset, case),
        };
        let cases = 0..dataset.cases();
        match self {
            Self::Raw => {
                let members = |case| OwnedPrediction::Members(Ensemble::new(dataset.members(case)));
                Some(cases.map(|case| Some(issued(case, members(case), false))).collect())
            }
            Self::Climatology(climatology) => {
                let of_case = |case: usize| {
                    let (day, station) = (dataset.days[case], dataset.stations[case]);
                    let sample = climatology.predict(day, station, &Vec::from_iter(dataset.members(case)));
                    let is_fallback = climatology.is_fallback(day, station);
                    Some(issued(case, OwnedPrediction::Sample(sample), is_fallback))
                };
                climatology.is_sound(dataset.bounds).then(|| cases.map(of_case).collect())
            }
            Self::Fitted { components, .. } if components.len() > MOST_COMPONENTS => None,
            Self::Fitted { own, components } => {
                let corrections = sites.corrections(dataset)?;
                let own = own.contributions(dataset, &corrections, components.len())?;
                let components: Vec<_> = components
                    .iter()
                    .map(|component| component.contributions(dataset, &corrections, 0))
                    .collect::<Option<_>>()?;
                let of_case = |(case, own)| {
                    let (prediction, is_fallback) = combine(own, components.iter().map(|component| &component[case]))?;
                    Some(issued(case, prediction, is_fallback))
                };
                Some(own.into_iter().enumerate().map(of_case).collect())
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

impl Sites {
    /// The corrections of a dataset's cases, unless the extractor is not sound.
    fn corrections(&self, dataset: &Dataset) -> Option<Vec<SiteCorrection>> {
        match &self.extractor {
            Some(extractor) => extractor.suits(dataset).then(|| extractor.features(dataset).corrections),
            None => Some(Vec::new()),
        }
    }
}

impl FittedMethod {
    /// What it gives each case, unless it is not sound. Only a pool has `components`.
    fn contributions(
        &self,
        dataset: &Dataset,
        corrections: &[SiteCorrection],
        components: usize,
    ) -> Option<Vec<Contribution>> {
        if !self.requirement.suits(dataset) || self.extractor.as_ref().is_some_and(|own| !own.suits(dataset)) {
            return None;
        }
        let features = self.extractor.as_ref().map(|extractor| extractor.features(dataset)).unwrap_or_default();
        let corrections = if self.corrects_sites { corrections.to_vec() } else { Vec::new() };
        let features = Features { corrections, ..features };
        let cases = Cases::new(dataset, 0..dataset.cases(), features, |case| self.requirement.is_met(dataset, case));
        if self.models.all().next().is_none() || !self.models.all().all(|model| model.suits(&cases)) {
            return None;
        }
        let mut contributions = vec![None; dataset.cases()];
        for serving in self.models.serving(&cases.stations) {
            let (blend, stored) = (serving.model.blend(), serving.model.predict_each(&cases, &serving.rows));
            let own = stored.iter().map(Vec::len).max().unwrap_or(0);
            let has_one_kind = own == 0 || components == 0;
            if !has_one_kind
                || !blend.is_sound((own + components).max(1))
                || !stored.iter().flatten().all(StoredDistribution::is_sound)
            {
                return None;
            }
            let combiner = Arc::new(Combiner::new(&blend));
            for (&row, stored) in serving.rows.iter().zip(stored) {
                contributions[row] = Some(Contribution {
                    distributions: stored.into_iter().map(|distribution| distribution.build(cases.bounds)).collect(),
                    combiner: combiner.clone(),
                    status: serving.status,
                    is_too_wide: serving.is_too_wide,
                });
            }
        }
        contributions.into_iter().collect()
    }
}

/// Blends a case's own distributions and its components', and tells whether the result is a fallback.
fn combine<'a>(
    own: Contribution,
    components: impl Iterator<Item = &'a Contribution> + Clone,
) -> Option<(OwnedPrediction, bool)> {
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
    Some((OwnedPrediction::Blended(combiner, distributions), is_fallback))
}
