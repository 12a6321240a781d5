//! What the methods that learn from covariates share. Each implements [`CovariateFit`], and so becomes an
//! [`Estimator`] that falls back to a cautious forecast where a window has too little to learn from.

mod design_effect;
mod fallback;
mod seasons;

pub(crate) use design_effect::DesignEffect;
pub(crate) use seasons::Seasons;

use super::training::{Cases, Estimator, FittedModel, Learner, Status, Summary, Target, TrainingData, TrainingSet};
use crate::distribution::StoredDistribution;
use crate::math::sample::{covariance, mean};
use fallback::Fallback;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A narrower set than the region needs this many cases, and this many of them between the bounds.
const AMPLE: [usize; 2] = [40, 10];
/// With fewer than these, the fallback stands in.
const FEWEST: [usize; 2] = [12, 3];

pub(crate) trait CovariateFit {
    type Model: FittedModel;

    /// The names of the coefficients that every fit on such cases reports.
    fn names(cases: &Cases) -> Vec<String>;

    /// Fits a window, starting from the `previous` fit if there is one.
    fn fit(&self, window: &Window, previous: Option<Self::Model>) -> (Self::Model, Report);
}

/// The training rows of one fit. There are at least a dozen, their observations vary, and some lie between the bounds.
pub(crate) struct Window<'a> {
    pub data: &'a TrainingData,
    pub rows: &'a [usize],
    pub set: TrainingSet,
    pub target: &'a Target,
}

/// A [`Summary`] without the names.
pub(crate) struct Report {
    pub status: Status,
    pub training_score: Option<f64>,
    /// The coefficients in the order of [`CovariateFit::names`].
    pub values: Vec<f64>,
}

/// A method's own model, or what stands in for it.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum OrFallback<M> {
    Fitted(M),
    Fallback(Fallback),
}

impl<M: FittedModel> FittedModel for OrFallback<M> {
    fn suits(&self, cases: &Cases) -> bool {
        let has_covariates = !cases.features.covariates.0.is_empty();
        has_covariates && if let Self::Fitted(model) = self { model.suits(cases) } else { true }
    }

    fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution> {
        match self {
            Self::Fitted(model) => model.predict(cases, rows),
            Self::Fallback(fallback) => fallback.predict(cases, rows),
        }
    }
}

impl<F: CovariateFit> Estimator for F {
    type Model = OrFallback<F::Model>;

    fn learner<'a>(
        &'a self,
        data: &'a TrainingData,
        set: TrainingSet,
        rows: &'a [usize],
    ) -> impl Learner<Model = Self::Model> {
        CovariateLearner { method: self, data, set, rows, last_fitted: None }
    }
}

struct CovariateLearner<'a, F: CovariateFit> {
    method: &'a F,
    data: &'a TrainingData,
    set: TrainingSet,
    rows: &'a [usize],
    /// The method's last own model waits here while the fallback stands in.
    last_fitted: Option<F::Model>,
}

impl<F: CovariateFit> CovariateLearner<'_, F> {
    fn can_learn_from(&self, rows: &[usize], needed: [usize; 2]) -> bool {
        let observed = self.data.observations_at(rows);
        let varies = covariance(&observed, &observed).sqrt() > 1e-9 * mean(observed.iter().copied()).abs();
        varies && self.data.holds(rows, needed)
    }
}

impl<F: CovariateFit> Learner for CovariateLearner<'_, F> {
    type Model = OrFallback<F::Model>;

    fn is_ample(&self, window: Range<usize>) -> bool {
        self.can_learn_from(&self.rows[window], AMPLE)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target, previous: Option<Self::Model>) -> (Self::Model, Summary) {
        if let Some(OrFallback::Fitted(model)) = previous {
            self.last_fitted = Some(model);
        }
        let rows = &self.rows[window];
        let names = F::names(&self.data.cases).into_iter();
        if !self.can_learn_from(rows, FEWEST) {
            let summary = Summary::new(Status::Fallback, None, names.map(|name| (name, 0.0)).collect());
            return (OrFallback::Fallback(Fallback::new(self.data, rows)), summary);
        }
        let window = Window { data: self.data, rows, set: self.set, target };
        let (model, Report { status, training_score, values }) = self.method.fit(&window, self.last_fitted.take());
        (OrFallback::Fitted(model), Summary::new(status, training_score, names.zip(values).collect()))
    }
}
