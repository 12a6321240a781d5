//! The three forms of EMOS as estimators: one distribution, a joint mixture, and two regimes.

use super::fit::{EmosFit, Fitter, Options, SeparateFits};
use super::mixture::Mixture;
use super::model::EmosModel;
use super::switching::Switching;
use crate::distribution::Family;
use crate::math::sample::mean;
use crate::methods::features::Predictors;
use crate::methods::training::{Estimator, Learner, Source, Status, Summary, Target, TrainingData, TrainingSet};
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Emos {
    pub family: Family,
    pub options: Options,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct JointMixture {
    pub families: [Family; 2],
    pub options: Options,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RegimeSwitching {
    /// Without a threshold, one is chosen on each window.
    pub threshold: Option<f64>,
    pub options: Options,
}

impl Estimator for Emos {
    type Model = EmosModel;

    fn learner<'a>(
        &'a self,
        data: &'a TrainingData,
        set: TrainingSet,
        rows: &'a [usize],
    ) -> impl Learner<Model = EmosModel> {
        EmosLearner::new(data, set, rows, |predictors, observations| {
            Fitter::new(self.family, &predictors, observations, self.options)
        })
    }
}

impl Estimator for JointMixture {
    type Model = EmosModel;

    fn learner<'a>(
        &'a self,
        data: &'a TrainingData,
        set: TrainingSet,
        rows: &'a [usize],
    ) -> impl Learner<Model = EmosModel> {
        EmosLearner::new(data, set, rows, |predictors, observations| {
            Mixture::new(self.families, &predictors, observations, self.options)
        })
    }
}

impl Estimator for RegimeSwitching {
    type Model = EmosModel;

    fn learner<'a>(
        &'a self,
        data: &'a TrainingData,
        set: TrainingSet,
        rows: &'a [usize],
    ) -> impl Learner<Model = EmosModel> {
        EmosLearner::new(data, set, rows, |predictors, observations| {
            Switching::new(predictors, observations, self.options, self.threshold)
        })
    }
}

/// Each fitter remembers where its last search ended, so none needs the previous model.
struct EmosLearner<'a, F> {
    data: &'a TrainingData,
    set: TrainingSet,
    fitter: F,
}

impl<'a, F> EmosLearner<'a, F> {
    /// `fitter` makes the fitter from the predictors and the observations of the rows.
    fn new(
        data: &'a TrainingData,
        set: TrainingSet,
        rows: &[usize],
        fitter: impl FnOnce(Predictors, &[f64]) -> F,
    ) -> Self {
        let predictors = data.cases.features.predictors.select(rows);
        Self { data, set, fitter: fitter(predictors, &data.observations_at(rows)) }
    }

    /// The size of the members that are to be forecast from, which gives a window of zeros a scale.
    fn hint(&self, target: &Target) -> f64 {
        mean(self.data.cases.features.predictors.mean[target.rows.clone()].iter().map(|mean| mean.abs()))
    }

    /// A single distribution serves narrower sets sooner than two do, and then may have no fit of the region.
    fn separate_fits(&self, target: &Target) -> SeparateFits {
        let of_source = |source: &Source| {
            let fit = source.blocks[0].fit_of(target.date, self.set)?;
            Some(EmosFit { model: fit.regression.clone()?, training_score: fit.training_score, status: fit.status })
        };
        let [first, second] = &self.data.sources[..] else { return None };
        Some([of_source(first)?, of_source(second)?])
    }

    fn summary(&self, model: &EmosModel, status: Status, training_score: Option<f64>) -> Summary {
        Summary::new(status, training_score, model.parameters(&self.data.cases.features.predictors))
    }
}

impl Learner for EmosLearner<'_, Fitter> {
    type Model = EmosModel;

    fn is_ample(&self, window: Range<usize>) -> bool {
        self.fitter.is_ample(window)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target, _: Option<EmosModel>) -> (EmosModel, Summary) {
        let fit = self.fitter.fit(window, self.hint(target));
        let model = EmosModel::Single(fit.model.clone());
        let summary = Summary { regression: Some(fit.model), ..self.summary(&model, fit.status, fit.training_score) };
        (model, summary)
    }
}

impl Learner for EmosLearner<'_, Mixture> {
    type Model = EmosModel;

    fn is_ample(&self, window: Range<usize>) -> bool {
        self.fitter.is_ample(window)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target, _: Option<EmosModel>) -> (EmosModel, Summary) {
        let fit = self.fitter.fit(window, self.hint(target), self.separate_fits(target));
        let model = EmosModel::Mixture { parts: fit.models, weight: fit.weight };
        let summary = self.summary(&model, fit.status, fit.training_score);
        (model, summary)
    }
}

impl Learner for EmosLearner<'_, Switching> {
    type Model = EmosModel;

    fn is_ample(&self, window: Range<usize>) -> bool {
        self.fitter.is_ample(window)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target, _: Option<EmosModel>) -> (EmosModel, Summary) {
        let fit = self.fitter.fit(window, self.hint(target), self.separate_fits(target));
        let model = EmosModel::Switching { parts: fit.models, threshold: fit.threshold };
        let summary = self.summary(&model, fit.status, fit.training_score);
        (model, summary)
    }
}
