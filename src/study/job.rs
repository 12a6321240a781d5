//! The unit of work. A job holds all that it needs, so any thread or worker can run it and be stopped at any time.

use super::digest::bytes_of;
use super::scores::{BlockScores, Kept};
use super::source::{Origin, Source};
use crate::distribution::Prediction;
use crate::methods::features::Covariate;
use crate::methods::pool::{TermsJob, losses_without_each};
use crate::methods::training::{BlockFits, BlockTerms, LatestModels, TrainingData};
use crate::methods::{AnyEstimator, AnyModel};
use crate::verify::dispersion::Dispersion;
use crate::verify::scenarios::even_quantiles;
use crate::verify::{CaseScore, Exceedance, Scorer};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub(crate) enum Job {
    /// Fits and forecasts each date of a block.
    Fit(AnyEstimator, TrainingData),
    /// Makes the same fits, and keeps the models of the last date.
    KeepModels(AnyEstimator, TrainingData),
    Terms(TermsJob),
    /// Works out what a linear pool loses without each component.
    Importance(TrainingData),
    Verify(VerifyJob),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct VerifyJob {
    pub source: Source,
    /// The observations of the source's cases.
    pub observations: Vec<f64>,
    pub question: Question,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Question {
    /// All scores. Each case has a uniform draw, which randomises its PIT and rank at a tie.
    Scores {
        scorer: Scorer,
        randomisers: Vec<f64>,
        /// The levels of the quantile score, unless they are the usual five.
        levels: Vec<f64>,
        /// Whether the quantiles at those levels are wanted too.
        keeps_quantiles: bool,
    },
    Crps,
    Exceedance {
        threshold: f64,
    },
    Thresholds(Vec<f64>),
    Dispersion,
    /// Evenly spaced quantiles, so many for each case.
    Quantiles {
        counts: Vec<usize>,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Output {
    Fits(Arc<BlockFits>),
    Models(Arc<LatestModels<AnyModel>>),
    Terms(Arc<BlockTerms>),
    Scores(Arc<BlockScores>),
    Exceedances(Arc<PerCase<Exceedance>>),
    Thresholds(Arc<PerCase<Box<[Exceedance]>>>),
    Dispersions(Arc<PerCase<Option<Dispersion>>>),
    Quantiles(Arc<PerCase<Box<[f32]>>>),
    /// The rise in the CRPS without each component.
    Losses(Arc<PerCase<Box<[f32]>>>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct PerCase<T> {
    first_case: usize,
    values: Vec<T>,
}

impl<T> PerCase<T> {
    pub fn of(&self, cases: Range<usize>) -> &[T] {
        &self.values[cases.start - self.first_case..][..cases.len()]
    }
}

impl Job {
    pub fn run(self) -> Output {
        match self {
            Self::Fit(estimator, data) => Output::Fits(Arc::new(estimator.fit_block(&data))),
            Self::KeepModels(estimator, data) => Output::Models(Arc::new(estimator.latest_models(&data))),
            Self::Terms(job) => Output::Terms(Arc::new(job.run())),
            Self::Importance(data) => {
                let first_case = data.first_case + data.targets[0].rows.start;
                Output::Losses(Arc::new(PerCase { first_case, values: losses_without_each(data) }))
            }
            Self::Verify(job) => job.run(),
        }
    }

    /// The covariates are the bulk of a large job, and travel to a worker apart from it, column by column.
    pub fn covariates(&mut self) -> Option<&mut Vec<Covariate>> {
        match self {
            Self::Fit(_, data) | Self::KeepModels(_, data) => Some(&mut data.cases.features.covariates.0),
            Self::Terms(_) | Self::Importance(_) | Self::Verify(_) => None,
        }
    }
}

impl VerifyJob {
    fn run(&self) -> Output {
        let first_case = self.source.cases.start;
        match &self.question {
            Question::Scores { scorer, randomisers, levels, keeps_quantiles } => {
                let scores = self.each(|prediction, y, case| {
                    let score = scorer.score(prediction, y, randomisers[case - first_case], levels);
                    CaseScore { is_fallback: self.source.is_fallback(case), ..score }
                });
                let is_raw = matches!(self.source.origin, Origin::Raw(_));
                let kept = Kept {
                    usual_quantiles: !is_raw,
                    quantile_score: is_raw || !levels.is_empty(),
                    further_quantiles: if *keeps_quantiles { levels.len() } else { 0 },
                };
                Output::Scores(BlockScores::new(first_case, &scores.values, &self.observations, kept).into())
            }
            Question::Crps => {
                let crps = self.each(|prediction, y, _| if y.is_nan() { y } else { prediction.crps(y) });
                Output::Scores(BlockScores::of_crps(first_case, &crps.values).into())
            }
            Question::Exceedance { threshold } => {
                Output::Exceedances(self.each(|prediction, y, _| Exceedance::new(prediction, *threshold, y)))
            }
            Question::Thresholds(thresholds) => {
                Output::Thresholds(self.each(|prediction, y, _| {
                    thresholds.iter().map(|&own| Exceedance::new(prediction, own, y)).collect()
                }))
            }
            Question::Dispersion => Output::Dispersions(self.each(|prediction, y, _| Dispersion::new(prediction, y))),
            Question::Quantiles { counts } => Output::Quantiles(
                self.each(|prediction, _, case| even_quantiles(prediction, counts[case - first_case]).into()),
            ),
        }
    }

    /// `measure` gets a forecast, its observation and its case. A gap gets the default.
    fn each<T: Default>(&self, measure: impl Fn(Prediction, f64, usize) -> T) -> Arc<PerCase<T>> {
        let (all, first_case) = (self.source.cases.clone(), self.source.cases.start);
        let cases: Vec<usize> = all.clone().filter(|&case| self.source.forecasts(case)).collect();
        let measured =
            self.source.map(&cases, |case, prediction| measure(prediction, self.observations[case - first_case], case));
        let mut measured = cases.into_iter().zip(measured).peekable();
        let value = |case: usize| measured.next_if(|(own, _)| *own == case).map(|(_, value)| value).unwrap_or_default();
        Arc::new(PerCase { first_case, values: all.map(value).collect() })
    }
}

impl Output {
    /// About how many bytes it takes in memory.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Fits(fits) => fits.bytes(),
            Self::Models(models) => bytes_of(models).len(),
            Self::Terms(terms) => size_of_val(&terms.values[..]),
            Self::Scores(scores) => scores.bytes(),
            Self::Exceedances(exceedances) => size_of_val(&exceedances.values[..]),
            Self::Thresholds(lists) => lists.values.iter().map(|own| 32 + size_of_val(&**own)).sum(),
            Self::Dispersions(dispersions) => size_of_val(&dispersions.values[..]),
            Self::Quantiles(lists) | Self::Losses(lists) => {
                lists.values.iter().map(|own| 32 + size_of_val(&**own)).sum()
            }
        }
    }
}
